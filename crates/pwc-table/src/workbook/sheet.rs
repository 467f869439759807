//! From a sheet's cells, in any format, to a table.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use calamine::{DataRef, ExcelDateTime};

use super::times;
use crate::cell::Kind;
use crate::message::ReadError;
use crate::moment::Moment;
use crate::table::{Source, Table};
use crate::unit::Unit;

/// A row and a column, from zero.
pub(super) type Position = (u32, u32);
/// A cell's text as it would be typed, and its kind.
pub(super) type Content<'a> = (Cow<'a, str>, Kind);

pub(super) const UNCALCULATED: Content = (Cow::Borrowed("="), Kind::Uncalculated);
pub(super) const DOUBTFUL_ZERO: Content = (Cow::Borrowed("0"), Kind::Doubtful);

pub(super) struct Sheet {
    table: Table,
    open_row: u32,
    /// For the first cell of each merged area, its last row.
    merged: HashMap<Position, u32>,
}

impl Sheet {
    pub(super) fn new(name: &str) -> Self {
        Self {
            table: Table::new(Source::Sheet(name.to_owned())),
            open_row: 0,
            merged: HashMap::new(),
        }
    }

    /// The rows that are not empty, before the one that is being filled.
    pub(super) fn row_count(&self) -> usize {
        self.table.rows.len()
    }

    pub(super) fn cell_count(&self) -> usize {
        self.table.cell_count()
    }

    /// Cells come row by row.
    pub(super) fn push(
        &mut self,
        (row, column): Position,
        (text, kind): &Content,
    ) -> Result<(), ReadError> {
        if row != self.open_row {
            self.table.end_row(self.open_row.saturating_add(1), 0)?;
            self.open_row = row;
        }
        self.table.push(column as usize, text, *kind)
    }

    pub(super) fn merge(&mut self, first: Position, last_row: u32) {
        if last_row > first.0 {
            self.merged.insert(first, last_row);
        }
    }

    pub(super) fn hide(&mut self, rows: Range<u32>) {
        self.table.hidden.push(rows.start.saturating_add(1)..rows.end.saturating_add(1));
    }

    /// A merged cell gives its value to each row that it covers, unless that row has no cell of
    /// its own, and so only makes the row above it taller.
    pub(super) fn finish(mut self) -> Result<Table, ReadError> {
        self.table.end_row(self.open_row.saturating_add(1), 0)?;
        self.table.hidden.sort_by_key(|rows| rows.start);
        if self.merged.is_empty() {
            return Ok(self.table);
        }
        let mut filled = Table::new(self.table.source.clone());
        // By column, each cell with the last row that it covers.
        let mut cells = BTreeMap::new();
        for row in &self.table.rows {
            let index = row.number - 1;
            cells.retain(|_, &mut (_, last_row)| last_row >= index);
            for cell in self.table.cells(row) {
                let last_row = self.merged.get(&(index, cell.column as u32)).unwrap_or(&index);
                cells.entry(cell.column).or_insert((cell, *last_row));
            }
            cells
                .values()
                .try_for_each(|(cell, _)| filled.push(cell.column, cell.text, cell.kind))?;
            filled.end_row(row.number, 0)?;
        }
        filled.hidden = self.table.hidden;
        Ok(filled)
    }
}

/// A value of an Excel workbook, in a cell whose format has a time of day or not.
pub(super) fn content<'a>(value: &'a DataRef, shows_time: impl FnOnce() -> bool) -> Content<'a> {
    match value {
        DataRef::Int(value) => (value.to_string().into(), Kind::Number),
        DataRef::Float(value) => (value.to_string().into(), Kind::Number),
        DataRef::String(text) => (text.into(), Kind::Text),
        DataRef::SharedString(text) => ((*text).into(), Kind::Text),
        DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => (text.into(), Kind::Time),
        DataRef::Bool(value) => (if *value { "TRUE" } else { "FALSE" }.into(), Kind::Text),
        DataRef::DateTime(time) => time_content(time, shows_time()),
        DataRef::Error(error) => (error.to_string().into(), Kind::Error),
        DataRef::Empty => ("".into(), Kind::Text),
    }
}

/// Whether it is zero, in any number format.
pub(super) fn is_zero(value: &DataRef) -> bool {
    match value {
        DataRef::DateTime(time) => time.as_f64() == 0.0,
        _ => matches!(value, DataRef::Int(0) | DataRef::Float(0.0)),
    }
}

fn time_content(time: &ExcelDateTime, shows_time: bool) -> Content<'static> {
    let (days, day) = (time.as_f64(), Unit::Day.nanos());
    if !(0.0..2_957_000.0).contains(&days) {
        return ("#TIME!".into(), Kind::Time);
    }
    let nanos = days as i128 * day + (days.fract() * day as f64).round() as i128;
    if time.is_duration() || nanos < times::FIRST_DATE * day {
        return times::length(nanos);
    }
    // Only the library knows which of the two epochs the workbook has, and they are four years apart.
    let year = 1900.0 + days / 365.2425;
    let epoch = if f64::from(time.to_ymd_hms_milli().0) > year + 1.5 { -24_107 } else { -25_569 };
    times::date(Moment::local(epoch * day + nanos), shows_time)
}
