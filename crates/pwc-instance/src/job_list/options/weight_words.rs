//! The weights of the words in a priority column.

use std::str::FromStr;

use pwc_table::{Ratio, ReadError, quoted};

use super::given::Given;
use super::setting::Settable;
use crate::job_list::words::folded;

/// The weight of each word of a priority column, in any letter case. Parses from
/// `low=1,normal=3,urgent=10`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WeightWords(Vec<(String, Ratio)>);

impl FromStr for WeightWords {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self, ReadError> {
        Self::of_parts(text.trim_end_matches([',', ' ']).split(',').map(Into::into))
    }
}

impl Settable for WeightWords {
    fn of(given: &Given) -> Result<Self, ReadError> {
        let Given::Pairs(pairs) = given else { return given.text()?.parse() };
        Self::of_parts(pairs.iter().map(|(word, weight)| format!("{word}={weight}")))
    }

    fn given(&self) -> Option<Given> {
        let pair = |(word, weight): &(String, Ratio)| {
            (word.clone(), weight.approximate().to_string().into())
        };
        Some(Given::Pairs(self.0.iter().map(pair).collect()))
    }
}

impl WeightWords {
    /// Each part is `word=weight`.
    fn of_parts(parts: impl Iterator<Item = String>) -> Result<Self, ReadError> {
        let mut words: Vec<(String, _)> = Vec::new();
        for part in parts {
            let error = |cause| {
                let example = "⟦weights low=1,normal=3,urgent=10⟧";
                ReadError::new(format!("{} {cause}; write them like {example}", quoted(&part)))
            };
            let pair = part.rsplit_once('=').and_then(|(word, weight)| {
                // Commas part the words, so a point is decimal, as it is before an exponent.
                let weight = format!("{}e0", weight.trim())
                    .parse::<Ratio>()
                    .or_else(|_| weight.trim().parse());
                Some((folded(word), weight.ok().filter(|weight| weight.is_simple())?))
            });
            let (word, weight) = pair
                .filter(|pair| !pair.0.is_empty())
                .ok_or_else(|| error("is not a word with its weight"))?;
            if words.iter().any(|(earlier, _)| *earlier == word) {
                return Err(error("repeats a word"));
            }
            words.push((word, weight));
        }
        Ok(Self(words))
    }

    pub(crate) fn weight_of(&self, word: &str) -> Option<Ratio> {
        let word = folded(word);
        self.0.iter().find(|(known, _)| *known == word).map(|pair| pair.1)
    }
}
