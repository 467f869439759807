//! The cells of a file, whatever its format, packed so that millions of them stay small.

use std::fmt::Display;
use std::ops::Range;

use super::{JobList, ReadError};
use crate::Instance;

pub(super) const MAX_COLUMNS: usize = 16_384;
const MAX_CELLS: usize = 1 << 25;
/// The header is among this many rows that are not empty.
pub(super) const HEADER_ROWS: usize = 100;

/// Rates the best header in a table's first rows; zero if there is none.
pub(super) type HeaderScore<'a> = &'a dyn Fn(&Table) -> usize;

/// Only rows and cells that are not empty are kept.
pub(super) struct Table {
    pub(super) source: Source,
    pub(super) rows: Vec<Row>,
    /// The plain values beside the list in a JSON object.
    pub(super) settings: Vec<(String, String)>,
    text: String,
    cells: Vec<Stored>,
    open_row: u32,
}

#[derive(PartialEq)]
pub(super) enum Source {
    Delimited(u8),
    Sheet(String),
    /// The first row holds the keys.
    Json,
}

pub(super) struct Row {
    /// As the user would count it, from one.
    pub(super) number: u32,
    /// The number of fields of a delimited line, empty ones included.
    pub(super) width: u32,
    cells: Range<u32>,
}

#[derive(Clone, Copy)]
pub(super) struct Cell<'a> {
    pub(super) text: &'a str,
    pub(super) column: usize,
    /// The file's format holds it as a number, so a point in it is decimal.
    pub(super) typed: bool,
}

struct Stored {
    end: u32,
    column: u16,
    typed: bool,
}

impl Table {
    pub(super) fn new(source: Source) -> Self {
        let (rows, settings, text, cells) = Default::default();
        Self { source, rows, settings, text, cells, open_row: 0 }
    }

    /// Adds a cell to the row that [`Table::end_row`] will close.
    pub(super) fn push(&mut self, column: usize, text: &str, typed: bool) -> Result<(), ReadError> {
        let text = text
            .trim_matches(|c: char| c.is_whitespace() || "\u{feff}\u{200b}\u{200e}".contains(c));
        if text.is_empty() {
            return Ok(());
        }
        if column >= MAX_COLUMNS {
            return Err(too_many(MAX_COLUMNS, "columns"));
        }
        if self.cells.len() == MAX_CELLS {
            return Err(too_many(MAX_CELLS, "filled cells"));
        }
        if self.text.len() + text.len() > JobList::MAX_FILE_BYTES {
            return Err(too_many(JobList::MAX_FILE_BYTES >> 20, "MiB of text"));
        }
        self.text.push_str(text);
        self.cells.push(Stored { end: self.text.len() as u32, column: column as u16, typed });
        Ok(())
    }

    pub(super) fn end_row(&mut self, number: u32, width: usize) -> Result<(), ReadError> {
        let cells = self.open_row..self.cells.len() as u32;
        self.open_row = cells.end;
        if !cells.is_empty() || self.source == Source::Json {
            self.rows.push(Row { number, width: width as u32, cells });
        }
        if self.rows.len() > Instance::MAX_JOBS + HEADER_ROWS {
            return Err(too_many(Instance::MAX_JOBS, "rows"));
        }
        Ok(())
    }

    pub(super) fn cells(&self, row: &Row) -> impl Iterator<Item = Cell<'_>> + Clone + use<'_> {
        row.cells.clone().map(|index| self.stored(index as usize))
    }

    pub(super) fn cell(&self, row: &Row, column: usize) -> Option<Cell<'_>> {
        let mut indices = row.cells.start as usize..row.cells.end as usize;
        indices
            .find(|&index| usize::from(self.cells[index].column) == column)
            .map(|index| self.stored(index))
    }

    /// The row as the user would look for it.
    pub(super) fn place(&self, row: &Row) -> String {
        match &self.source {
            Source::Delimited(_) => format!("row {}", row.number),
            Source::Sheet(name) => format!("sheet {}, row {}", quoted(name), row.number),
            Source::Json => format!("entry {}", row.number),
        }
    }

    fn stored(&self, index: usize) -> Cell<'_> {
        let start = index.checked_sub(1).map_or(0, |before| self.cells[before].end);
        let Stored { end, column, typed } = self.cells[index];
        Cell { text: &self.text[start as usize..end as usize], column: column.into(), typed }
    }
}

/// A value for a message, cut short if it is long.
pub(super) fn quoted(text: &str) -> String {
    format!("`{text:.60}{}`", if text.chars().nth(60).is_some() { "…" } else { "" })
}

/// The first few values, for a message.
pub(super) fn listed(values: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let mut values = values.into_iter();
    let shown: Vec<_> = values.by_ref().take(12).map(|value| quoted(value.as_ref())).collect();
    match values.count() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

pub(super) fn too_many(limit: usize, what: impl Display) -> ReadError {
    ReadError(format!("the file holds more than the limit of {limit} {what}"))
}
