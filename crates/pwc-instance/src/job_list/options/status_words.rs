//! What the words in a column of statuses mean.

use std::collections::HashMap;
use std::str::FromStr;

use pwc_table::{ReadError, quoted};

use super::given::Given;
use super::setting::Settable;
use crate::job_list::words::{folded, is_among};

/// These count also beside other words, as in `REL CNF TECO`.
const WORDS: [(State, &str); 3] = [
    (
        State::Running,
        "running started inprogress inprocess pcnf wip underway ongoing begun inarbeit",
    ),
    (
        State::Done,
        "done complete completed finished closed cnf teco clsd erledigt fertig abgeschlossen",
    ),
    (State::Cancelled, "cancelled canceled cancel void voided storniert"),
];
/// These count only alone, since `material delivered` is no finished job.
const WHOLE_CELLS: [(State, &str); 3] = [
    (State::Running, "active inproduction paused interrupted"),
    (State::Done, "shipped delivered"),
    (State::Cancelled, "rejected scrapped"),
];
const DENIALS: &str = "not no non never to until awaiting nicht";
const PARTLY: &str = "partly partially partial part almost nearly half teilweise";
const NAMES: [(State, &str); 3] =
    [(State::Waiting, "waiting"), (State::Running, "running"), (State::Done, "done")];

/// How far a job has come. The furthest is the greatest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum State {
    #[default]
    Waiting,
    Running,
    Done,
    /// It needs no plan either, but no machine has run it.
    Cancelled,
}

/// A list's own words for its statuses, in any letter case. They add to the usual ones. Parses from
/// `done=Klar,Färdig,running=Pågår`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct StatusWords(Vec<(String, State)>);

impl State {
    pub(crate) fn name(self) -> &'static str {
        NAMES.iter().find(|it| it.0 == self).map_or("done", |it| it.1)
    }
}

impl StatusWords {
    /// What each cell says. A column has few different cells, so each is looked at once.
    pub(crate) fn remembering(&self) -> impl FnMut(&str) -> State {
        let mut known = HashMap::new();
        move |text| match known.get(text) {
            Some(&state) => state,
            None => *known.entry(text.to_owned()).or_insert(self.state_of(text)),
        }
    }

    fn state_of(&self, text: &str) -> State {
        let text = folded(text);
        let of_parts = || text.split([',', ';', '/', '|']).map(|it| self.of_part(it.trim())).max();
        self.given_for(&text).or_else(of_parts).unwrap_or_default()
    }

    fn of_part(&self, part: &str) -> State {
        let words = part.split(|sign: char| !sign.is_alphanumeric());
        let words = Vec::from_iter(words.filter(|word| !word.is_empty()));
        let among = |lists: &[(State, &str)], word: &str| {
            lists.iter().find(|it| is_among(word, it.1)).map(|it| it.0)
        };
        if let Some(state) = self.given_for(part).or_else(|| among(&WHOLE_CELLS, &words.concat())) {
            return state;
        }
        let affirmed = words.split(|word| is_among(word, DENIALS)).next().unwrap_or_default();
        let phrases = affirmed.windows(2).map(<[_]>::concat);
        let phrases = phrases.chain(affirmed.iter().map(|&word| word.into()));
        let states = phrases.filter_map(|it| self.given_for(&it).or_else(|| among(&WORDS, &it)));
        match states.max().unwrap_or_default() {
            State::Done if words.iter().any(|word| is_among(word, PARTLY)) => State::Running,
            state => state,
        }
    }

    fn given_for(&self, word: &str) -> Option<State> {
        self.0.iter().find(|it| it.0 == word).map(|it| it.1)
    }

    /// A word without the name of a state belongs to that of the word before.
    fn of_words<'a>(
        words: impl Iterator<Item = (Option<&'a str>, String)>,
    ) -> Result<Self, ReadError> {
        let mut all: Vec<(String, State)> = Vec::new();
        for (name, word) in words {
            let state = match name.map(folded) {
                Some(name) => NAMES.iter().find(|it| it.1 == name).map(|it| it.0),
                None => all.last().map(|it| it.1),
            };
            let state = state.ok_or_else(|| {
                ReadError::new(format!(
                    "{} is not done, running or waiting; write them like ⟦status done=Klar,running=Pågår⟧",
                    quoted(name.unwrap_or(&word))
                ))
            })?;
            if all.iter().any(|it| it.0 == folded(&word) && it.1 != state) {
                return Err(ReadError::new(format!("{} has two meanings", quoted(&word))));
            }
            all.push((folded(&word), state));
        }
        Ok(Self(all))
    }
}

impl FromStr for StatusWords {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self, ReadError> {
        let parts = text.split(',').filter(|part| !part.trim().is_empty());
        Self::of_words(parts.map(|part| match part.split_once('=') {
            Some((name, word)) => (Some(name), word.into()),
            None => (None, part.into()),
        }))
    }
}

impl Settable for StatusWords {
    fn of(given: &Given) -> Result<Self, ReadError> {
        let Given::Pairs(pairs) = given else { return given.text()?.parse() };
        Self::of_words(pairs.iter().flat_map(|(name, words)| {
            let words = match words {
                Given::List(words) => words,
                word => std::slice::from_ref(word),
            };
            words.iter().map(|word| (Some(name.as_str()), word.to_string()))
        }))
    }

    fn given(&self) -> Option<Given> {
        let pairs = self.0.iter().map(|(word, state)| (state.name().into(), word.as_str().into()));
        (!self.0.is_empty()).then(|| Given::Pairs(pairs.collect()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_furthest_word_counts_unless_it_is_denied() {
        let words: StatusWords = "done=Klar,Färdig,running=Pågår,waiting=closed".parse().unwrap();
        for (state, cells) in [
            (
                State::Waiting,
                "Open|Not started|not yet done|To be completed|Incomplete|REL|Closed|",
            ),
            (State::Waiting, "Material delivered|Ready to run"),
            (State::Running, "In-Progress|REL PCNF|PÅGÅR|Partly done|Started, not done|in_process"),
            (State::Done, "REL CNF TECO|färdig|Completed|Delivered|started; done"),
            (State::Cancelled, "Cancelled|REL canceled"),
        ] {
            cells.split('|').for_each(|cell| assert_eq!(words.state_of(cell), state, "{cell}"));
        }
        assert!(
            ["Klar", "over=Klar", "done=A,running=a"]
                .iter()
                .all(|it| it.parse::<StatusWords>().is_err())
        );
    }
}
