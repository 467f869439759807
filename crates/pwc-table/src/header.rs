//! Finding the header among a table's first rows.

use std::fmt::Display;

use crate::cell::Cell;
use crate::message::ReadError;
use crate::remark::Severity;
use crate::table::{HEADER_ROWS, Table};

/// Rates a row as a header, by the number of the caller's columns that it names.
pub type HeaderScore<'a> = &'a dyn Fn(&[Cell]) -> usize;

/// The row that names a table's columns.
#[derive(Debug)]
pub struct Header<'a> {
    pub(crate) table: &'a Table,
    pub(crate) row: usize,
    cells: Vec<Cell<'a>>,
}

impl<'a> Header<'a> {
    /// The first of the top hundred rows with the best score, or the fullest if none scores. In
    /// JSON it holds the keys. `None` if the table has no rows.
    pub fn find(table: &'a Table, score: HeaderScore) -> Option<Self> {
        let row = match best_row(table, score)? {
            (_, 0) => best_row(table, &|cells| cells.len())?.0,
            (row, _) => row,
        };
        Some(Self { table, row, cells: table.cells(&table.rows[row]).collect() })
    }

    /// Its cells, from left to right.
    pub fn cells(&self) -> &[Cell<'a>] {
        &self.cells
    }

    /// The first cell under this one, if the next hundred rows have any.
    pub fn first_below(&self, cell: Cell) -> Option<Cell<'a>> {
        let rows = self.table.rows[self.row + 1..].iter().take(HEADER_ROWS);
        rows.filter_map(|row| self.table.cell(row, cell.column)).next()
    }

    /// An error that names the header's place, if it has one.
    pub fn error(&self, cause: impl Display) -> ReadError {
        match self.table.has_keys() {
            true => ReadError::new(cause.to_string()),
            false => {
                self.table.remark((&self.table.rows[self.row], ""), Severity::Error, cause).into()
            }
        }
    }
}

pub(crate) fn best_score(table: &Table, score: HeaderScore) -> usize {
    best_row(table, score).map_or(0, |(_, score)| score)
}

/// The first of the top rows with the best score, and that score.
pub(crate) fn best_row(table: &Table, score: HeaderScore) -> Option<(usize, usize)> {
    let count = if table.has_keys() { 1 } else { HEADER_ROWS };
    let rows = table.rows.iter().take(count);
    let scores = rows.map(|row| score(&table.cells(row).collect::<Vec<_>>()));
    scores.enumerate().rev().max_by_key(|&(_, score)| score)
}
