//! What each format of workbook offers.

use std::fmt::Display;

use crate::header::HeaderScore;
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

pub(super) fn damaged(cause: impl Display) -> ReadError {
    ReadError(format!(
        "this is not a readable workbook ({cause}); save it again as xlsx or CSV, without a password"
    ))
}
