//! The words by which the user chooses rows.

use std::fmt::{self, Display};
use std::str::FromStr;

use pwc_table::{Cell, ReadError, for_a_shell};

use super::given::Given;
use super::setting::{Form, Settable};
use crate::job_list::words::matching;

/// The rows that have one of some words in a column, in any letter case. Parses from
/// `status=Done,Cancelled`. An empty word stands for an empty cell.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RowChoice {
    pub(crate) column: String,
    pub(crate) words: Vec<String>,
    /// The text that the words were split from, if it may be one word with commas. It is if any row has it.
    pub(crate) unsplit: Option<String>,
}

impl RowChoice {
    pub(crate) fn new(column: &str, words: impl Iterator<Item = impl Display>) -> Self {
        let words = words.map(|word| word.to_string().trim().into()).collect();
        Self { column: column.trim().into(), words, unsplit: None }
    }

    /// Whether it chooses by the column of this header.
    pub(crate) fn looks_at(&self, header: Cell) -> bool {
        !matching(&[header], &self.column).is_empty()
    }

    /// As it parses.
    pub(crate) fn text(&self) -> String {
        format!("{}={}", self.column, self.words.join(","))
    }
}

impl FromStr for RowChoice {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self, ReadError> {
        let parts = text.split_once('=').filter(|(column, _)| !column.trim().is_empty());
        let (column, words) = parts.ok_or_else(|| {
            ReadError::new("expected a column and its words, such as status=Done,Cancelled")
        })?;
        Ok(Self::new(column, words.split(',')))
    }
}

/// As a shell takes it.
impl Display for RowChoice {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&for_a_shell(&self.text()))
    }
}

impl Settable for Vec<RowChoice> {
    const FORM: Form = Form::Repeated;

    fn of(given: &Given) -> Result<Self, ReadError> {
        let of_pair = |(column, words): &(String, Given)| match words {
            Given::List(words) => Ok(RowChoice::new(column, words.iter())),
            _ => words.text().map(|text| RowChoice {
                unsplit: Some(text.clone()),
                ..RowChoice::new(column, text.split(','))
            }),
        };
        match given {
            Given::Pairs(pairs) => pairs.iter().map(of_pair).collect(),
            Given::List(choices) => choices.iter().map(|choice| choice.text()?.parse()).collect(),
            _ => Ok(vec![given.text()?.parse()?]),
        }
    }

    fn given(&self) -> Option<Given> {
        let pair = |choice: &RowChoice| {
            let words = choice.unsplit.clone().map(Given::Text);
            (choice.column.clone(), words.unwrap_or(choice.words.iter().cloned().collect()))
        };
        (!self.is_empty()).then(|| Given::Pairs(self.iter().map(pair).collect()))
    }
}
