//! Weights, as numbers or as words.

use std::str::FromStr;

use pwc_table::{Body, Cell, Column, Fault, Ratio, ReadError, Remarks, quoted};

use super::times::TOO_FINE;

const NO_NUMBER: Fault = Fault::Other(
    "is not a number; to give words their weights, use --weights low=1,normal=3,urgent=10",
);
const UNLISTED: Fault = Fault::Other("has no weight; add it to --weights");

/// The weight of each word of a priority column, in any letter case. Parses from
/// `low=1,normal=3,urgent=10`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WeightWords(Vec<(String, Ratio)>);

impl FromStr for WeightWords {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self, ReadError> {
        let mut words: Vec<(String, _)> = Vec::new();
        for part in text.trim_end_matches([',', ' ']).split(',') {
            let error = |cause| {
                let example = "--weights low=1,normal=3,urgent=10";
                ReadError::new(format!("{} {cause}; write them like {example}", quoted(part)))
            };
            let pair = part.rsplit_once('=').and_then(|(word, weight)| {
                // Commas part the words, so a point is decimal, as it is before an exponent.
                let weight = format!("{}e0", weight.trim())
                    .parse::<Ratio>()
                    .or_else(|_| weight.trim().parse());
                Some((plain(word), weight.ok().filter(|weight| weight.is_simple())?))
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
}

/// Each row's weight. Numbers may be finer than six places if they `will_round`.
pub(super) fn read(
    body: &Body,
    column: Column,
    words: Option<&WeightWords>,
    will_round: bool,
    remarks: &mut Remarks,
) -> Result<Vec<Ratio>, ReadError> {
    body.values(column, Some((Ratio::whole(1), "1")), remarks, |cell: Cell| match words {
        Some(WeightWords(words)) => {
            let word = plain(cell.text());
            words.iter().find(|(known, _)| *known == word).map(|pair| pair.1).ok_or(UNLISTED)
        }
        None => match cell.number_or_percentage() {
            Ok(weight) if !weight.is_simple() && !will_round => Err(TOO_FINE),
            Err(Fault::NotANumber) => Err(NO_NUMBER),
            weight => weight,
        },
    })
}

fn plain(word: &str) -> String {
    Vec::from_iter(word.split_whitespace()).join(" ").to_lowercase()
}
