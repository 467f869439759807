//! The cells of a file, whatever its format, packed so that millions of them stay small.

use std::ops::Range;

use crate::cell::Cell;
use crate::message::{ReadError, quoted, too_many};
use crate::number::DecimalMark;

pub(crate) const MAX_COLUMNS: usize = 16_384;
const MAX_CELLS: usize = 1 << 25;
/// The header is among this many rows that are not empty.
pub(crate) const HEADER_ROWS: usize = 100;

/// The rows of a file that are not empty. A [`Header`](crate::Header) leads to their cells.
#[derive(Debug)]
pub struct Table {
    pub(crate) source: Source,
    pub(crate) rows: Vec<Row>,
    pub(crate) settings: Vec<(String, String)>,
    text: String,
    cells: Vec<Stored>,
    open_row: u32,
}

/// What a table was read from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Source {
    /// Text with this byte between its fields.
    Delimited(u8),
    /// A workbook's sheet of this name.
    Sheet(String),
    /// A list of JSON objects, whose keys make the first row.
    Json,
}

#[derive(Debug)]
pub(crate) struct Row {
    /// As the user would count it, from one.
    pub(crate) number: u32,
    /// The number of fields of a delimited line, empty ones included.
    pub(crate) width: u32,
    cells: Range<u32>,
}

#[derive(Debug)]
struct Stored {
    end: u32,
    column: u16,
    /// The file's format holds it as a number, so a point in it is decimal.
    typed: bool,
}

impl Table {
    /// The size of the largest file that is read, and of the text in its cells.
    pub const MAX_BYTES: usize = 256 << 20;
    /// The number of rows under a header for which there is always room.
    pub const MAX_ROWS: usize = 5_000_000;

    /// What it was read from.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The values beside the list in a JSON object, as text, each after its key in lower case.
    pub fn settings(&self) -> &[(String, String)] {
        &self.settings
    }

    /// Whether it is a JSON list without entries, which is sound though it names no columns.
    pub fn is_empty_list(&self) -> bool {
        self.source == Source::Json && self.rows.len() == 1
    }

    pub(crate) fn new(source: Source) -> Self {
        let (rows, settings, text, cells) = Default::default();
        Self { source, rows, settings, text, cells, open_row: 0 }
    }

    /// Adds a cell to the row that [`Table::end_row`] will close.
    pub(crate) fn push(&mut self, column: usize, text: &str, typed: bool) -> Result<(), ReadError> {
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
        if self.text.len() + text.len() > Self::MAX_BYTES {
            return Err(too_many(Self::MAX_BYTES >> 20, "MiB of text"));
        }
        self.text.push_str(text);
        self.cells.push(Stored { end: self.text.len() as u32, column: column as u16, typed });
        Ok(())
    }

    pub(crate) fn end_row(&mut self, number: u32, width: usize) -> Result<(), ReadError> {
        let cells = self.open_row..self.cells.len() as u32;
        self.open_row = cells.end;
        if !cells.is_empty() || self.source == Source::Json {
            self.rows.push(Row { number, width: width as u32, cells });
        }
        if self.rows.len() > Self::MAX_ROWS + HEADER_ROWS {
            return Err(too_many(Self::MAX_ROWS, "rows"));
        }
        Ok(())
    }

    pub(crate) fn cells(&self, row: &Row) -> impl Iterator<Item = Cell<'_>> + Clone + use<'_> {
        row.cells.clone().map(|index| self.stored(index as usize))
    }

    #[inline]
    pub(crate) fn cell(&self, row: &Row, column: usize) -> Option<Cell<'_>> {
        let mut indices = row.cells.start as usize..row.cells.end as usize;
        indices
            .find(|&index| usize::from(self.cells[index].column) == column)
            .map(|index| self.stored(index))
    }

    /// The row as the user would look for it.
    pub(crate) fn place(&self, row: &Row) -> String {
        match &self.source {
            Source::Delimited(_) => format!("row {}", row.number),
            Source::Sheet(name) => format!("sheet {}, row {}", quoted(name), row.number),
            Source::Json => format!("entry {}", row.number),
        }
    }

    #[inline]
    fn stored(&self, index: usize) -> Cell<'_> {
        let start = index.checked_sub(1).map_or(0, |before| self.cells[before].end);
        let Stored { end, column, typed } = self.cells[index];
        let mark = typed.then_some(DecimalMark::Point);
        Cell { text: &self.text[start as usize..end as usize], column: column.into(), mark }
    }
}
