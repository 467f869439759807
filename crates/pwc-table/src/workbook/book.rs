//! What each format of workbook offers.

use std::fmt::Display;

use calamine::{SheetType, SheetVisible};

use crate::header::{HeaderScore, best_score};
use crate::message::ReadError;
use crate::table::Table;

pub(super) trait Book {
    /// The sheets, in order. The visible ones are rated, if there is a score to rate them by.
    fn tabs(&mut self, score: Option<HeaderScore>) -> Result<Vec<Tab>, ReadError>;

    fn read(&mut self, name: &str) -> Result<Table, ReadError>;
}

pub(super) struct Tab {
    pub(super) name: String,
    /// That of its best header.
    pub(super) score: Option<usize>,
}

/// [`Book::tabs`] of the sheets that the library lists. `top` gives a sheet's first rows.
pub(super) fn tabs(
    sheets: Vec<calamine::Sheet>,
    score: Option<HeaderScore>,
    mut top: impl FnMut(&str) -> Result<Table, ReadError>,
) -> Result<Vec<Tab>, ReadError> {
    let tab = |sheet: calamine::Sheet| {
        let score = score.filter(|_| sheet.visible == SheetVisible::Visible);
        let score = score.map(|score| top(&sheet.name).map(|table| best_score(&table, score)));
        Ok(Tab { score: score.transpose()?, name: sheet.name })
    };
    sheets.into_iter().filter(|sheet| sheet.typ == SheetType::WorkSheet).map(tab).collect()
}

pub(super) fn damaged(cause: impl Display) -> ReadError {
    ReadError::new(format!(
        "this is not a readable workbook ({cause}); save it again as xlsx or CSV, without a password"
    ))
}
