//! Finding the header among a table's first rows.

use std::fmt::Display;

use crate::cell::Cell;
use crate::message::ReadError;
use crate::names::words;
use crate::remark::Severity;
use crate::table::{HEADER_ROWS, Table};
use crate::unit::Unit;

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
        self.sample(cell).next()
    }

    /// The cells under this one in the next hundred rows.
    #[doc(hidden)]
    pub fn sample(&self, cell: Cell) -> impl Iterator<Item = Cell<'a>> + use<'a> {
        let (table, column) = (self.table, cell.column);
        let rows = table.rows[self.row + 1..].iter().take(HEADER_ROWS);
        rows.filter_map(move |row| table.cell(row, column))
    }

    /// The unit of time that a title above it names, as `Changeovers (min)` and `All times in minutes` do.
    #[doc(hidden)]
    pub fn unit_of_title(&self) -> Option<Unit> {
        let titles = self.table.rows[..self.row].iter().rev().flat_map(|row| self.table.cells(row));
        let named = |title: &str| {
            let words = words(&title.replace(['(', '[', ':'], " in "));
            // `Plan (week 9)` names none.
            let units = (1..words.len()).filter(|&at| {
                words[at - 1] == "in"
                    && words.get(at + 1).is_none_or(|next| next.parse::<u32>().is_err())
            });
            units.filter_map(|at| Unit::named(&words[at])).next().or(Unit::named(&words.concat()))
        };
        titles.filter_map(|cell| named(cell.text)).next()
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
