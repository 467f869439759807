//! The cells of a file, whatever its format, packed so that millions of them stay small.

use std::fmt::Display;
use std::ops::Range;

use crate::cell::{Cell, Kind};
use crate::message::{ReadError, quoted, too_many};
use crate::number::DecimalMark;
use crate::remark::{Remark, Severity};
use crate::value::Value;
use crate::zone::Zone;

pub(crate) const MAX_COLUMNS: usize = 16_384;
pub(crate) const MAX_CELLS: usize = 1 << 25;
/// The header is among this many rows that are not empty.
pub(crate) const HEADER_ROWS: usize = 100;

/// The rows of a file that are not empty. A [`Header`](crate::Header) leads to their cells.
#[derive(Clone, Debug)]
pub struct Table {
    pub(crate) source: Source,
    pub(crate) rows: Vec<Row>,
    pub(crate) settings: Vec<(String, String)>,
    pub(crate) other_sheets: Box<[String]>,
    /// The numbers of the rows that a spreadsheet does not show, rising.
    pub(crate) hidden: Vec<Range<u32>>,
    /// Of the columns whose dates a program holds in one.
    pub(crate) zones: Vec<(usize, Zone)>,
    text: String,
    cells: Vec<Stored>,
    /// The times that a program gave, and up to the last of them each cell's place among them.
    times: Vec<Value<'static>>,
    time_of_cell: Vec<u32>,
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
    /// A program's [values](Table::of_values).
    Values,
}

#[derive(Clone, Debug)]
pub(crate) struct Row {
    /// As the user would count it, from one.
    pub(crate) number: u32,
    /// The number of fields of a delimited line, empty ones included.
    pub(crate) width: u32,
    cells: Range<u32>,
}

#[derive(Clone, Debug)]
struct Stored {
    end: u32,
    column: u16,
    kind: Kind,
}

impl Table {
    /// The size of the largest file that is read, and of the text in its cells.
    pub const MAX_BYTES: usize = 256 << 20;
    /// The number of rows under a header for which there is always room.
    pub const MAX_ROWS: usize = 5_000_000;

    /// A table of so many rows under these names, with `value(row, column)` in each cell. Messages
    /// call the rows entries, and count them from one.
    pub fn of_values<'a>(
        names: &[impl AsRef<str>],
        rows: usize,
        mut value: impl FnMut(usize, usize) -> Option<Value<'a>>,
    ) -> Result<Self, ReadError> {
        let mut table = Self::new(Source::Values);
        for (column, name) in names.iter().enumerate() {
            table.push(column, name.as_ref(), Kind::Text)?;
        }
        table.keep_row(0, 0)?;
        let mut text = String::new();
        for row in 0..rows {
            for column in 0..names.len() {
                let Some(value) = value(row, column) else { continue };
                let (kind, time) = match value {
                    Value::Text(_) => (Kind::Text, None),
                    Value::Integer(_) | Value::Float(_) | Value::Decimal(_) => (Kind::Number, None),
                    Value::Moment(moment) => (Kind::Time, Some(Value::Moment(moment))),
                    Value::Date(day) => (Kind::Time, Some(Value::Date(day))),
                    Value::Midnight(day) => (Kind::Midnight, Some(Value::Midnight(day))),
                    Value::Duration(nanos) => (Kind::Time, Some(Value::Duration(nanos))),
                };
                table.push(column, value.spelled(&mut text), kind)?;
                if let Some(time) = time {
                    table.time_of_cell.resize(table.cells.len(), table.times.len() as u32);
                    table.times.push(time);
                }
            }
            table.end_row(row as u32 + 1, 0)?;
        }
        Ok(table)
    }

    /// Says that the dates of a column are in this zone.
    pub fn set_zone(&mut self, column: usize, zone: Zone) {
        self.zones.push((column, zone));
    }

    /// What it was read from.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The values beside the list in a JSON object, as text, each after its key in lower case.
    pub fn settings(&self) -> &[(String, String)] {
        &self.settings
    }

    /// The names of the other sheets of its workbook.
    pub fn other_sheets(&self) -> &[String] {
        &self.other_sheets
    }

    /// Whether it is a JSON list, or a list of values, without entries, which is sound though it names no columns.
    pub fn is_empty_list(&self) -> bool {
        self.has_keys() && self.rows.len() == 1
    }

    pub(crate) fn new(source: Source) -> Self {
        let (rows, settings, hidden, zones, text, cells, times, time_of_cell) = Default::default();
        Self {
            source,
            rows,
            settings,
            other_sheets: Box::default(),
            hidden,
            zones,
            text,
            cells,
            times,
            time_of_cell,
            open_row: 0,
        }
    }

    /// Whether the first row is the header, and every other an entry.
    pub(crate) fn has_keys(&self) -> bool {
        matches!(self.source, Source::Json | Source::Values)
    }

    pub(crate) fn cell_count(&self) -> usize {
        self.cells.len()
    }

    /// Adds a cell to the row that [`Table::end_row`] will close.
    pub(crate) fn push(&mut self, column: usize, text: &str, kind: Kind) -> Result<(), ReadError> {
        let is_blank =
            |c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{200e}');
        let text = text.trim_matches(is_blank);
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
        self.cells.push(Stored { end: self.text.len() as u32, column: column as u16, kind });
        Ok(())
    }

    /// Closes the row, and keeps it unless it is empty.
    pub(crate) fn end_row(&mut self, number: u32, width: usize) -> Result<(), ReadError> {
        if self.open_row as usize == self.cells.len() {
            Ok(())
        } else {
            self.keep_row(number, width)
        }
    }

    pub(crate) fn keep_row(&mut self, number: u32, width: usize) -> Result<(), ReadError> {
        let cells = self.open_row..self.cells.len() as u32;
        self.open_row = cells.end;
        self.rows.push(Row { number, width: width as u32, cells });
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
        // In a row without gaps, the first try finds it.
        let (start, end) = (row.cells.start as usize, row.cells.end as usize);
        let past = end.min(start + column + 1);
        let mut indices = (start..past).rev().chain(past..end);
        indices
            .find(|&index| usize::from(self.cells[index].column) == column)
            .map(|index| self.stored(index))
    }

    pub(crate) fn is_hidden(&self, row: &Row) -> bool {
        let next = self.hidden.partition_point(|rows| rows.end <= row.number);
        self.hidden.get(next).is_some_and(|rows| rows.contains(&row.number))
    }

    /// The row as the user would look for it.
    pub(crate) fn place(&self, row: &Row) -> String {
        match &self.source {
            Source::Delimited(_) => format!("row {}", row.number),
            Source::Sheet(name) => format!("sheet {}, row {}", quoted(name), row.number),
            Source::Json | Source::Values => format!("entry {}", row.number),
        }
    }

    /// A remark on a row. `detail` follows its place, and may name a column.
    pub(crate) fn remark(
        &self,
        (row, detail): (&Row, &str),
        severity: Severity,
        cause: impl Display,
    ) -> Remark {
        Remark {
            sheet: if let Source::Sheet(name) = &self.source { Some(name.clone()) } else { None },
            row: Some(row.number as usize),
            place: format!("{}{detail}: ", self.place(row)),
            ..Remark::new(severity, cause.to_string())
        }
    }

    #[inline]
    fn stored(&self, index: usize) -> Cell<'_> {
        let start = index.checked_sub(1).map_or(0, |before| self.cells[before].end);
        let Stored { end, column, kind } = self.cells[index];
        let time = self.time_of_cell.get(index).filter(|_| kind.is_time());
        Cell {
            text: &self.text[start as usize..end as usize],
            column: column.into(),
            row: 0,
            power: 0,
            kind,
            mark: matches!(kind, Kind::Number | Kind::Doubtful).then_some(DecimalMark::Point),
            time: time.map(|&place| &self.times[place as usize]),
        }
    }
}
