//! Columns that are only carried along.

use crate::cell::{Cell, Kind};
use crate::column::Column;
use crate::message::ReadError;
use crate::table::{MAX_COLUMNS, Row, Source, Table};
use crate::unit::Unit;
use crate::value::Value;

/// A longer run of digits is a code, which a spreadsheet would show with an exponent.
const LONGEST_NUMBER: usize = 11;

/// A copy of some columns of a [`Body`](crate::Body).
#[derive(Clone, Debug)]
pub struct Excerpt {
    headers: Vec<String>,
    table: Table,
}

impl Default for Excerpt {
    fn default() -> Self {
        Self { headers: Vec::new(), table: Table::new(Source::Values) }
    }
}

impl Excerpt {
    pub(crate) fn new(table: &Table, rows: &[&Row], columns: &[Column]) -> Result<Self, ReadError> {
        let headers = columns.iter().map(|column| column.header.to_owned()).collect();
        let mut excerpt = Self { headers, table: Table::new(table.source.clone()) };
        if columns.is_empty() {
            return Ok(excerpt);
        }
        let mut places = vec![None; MAX_COLUMNS];
        (0..columns.len()).for_each(|place| places[columns[place].index] = Some(place));
        for row in rows {
            for cell in table.cells(row).filter(|cell| cell.kind != Kind::Uncalculated) {
                if let Some(place) = places[cell.column] {
                    excerpt.table.push(place, cell.text, cell.kind)?;
                }
            }
            excerpt.table.keep_row(row.number, 0)?;
        }
        Ok(excerpt)
    }

    /// The columns' headers.
    pub fn headers(&self) -> &[String] {
        &self.headers
    }

    /// For each row of the body, the places and values of its cells. In text without types, a
    /// column has numbers or dates if all its cells are such, and nothing is lost that way.
    pub fn rows(&self) -> impl Iterator<Item = Vec<(usize, Value<'_>)>> {
        let mut kinds = vec![None; self.headers.len()];
        let is_untyped = matches!(self.table.source, Source::Delimited(_));
        let point = if self.table.source == Source::Delimited(b';') { ',' } else { '.' };
        let rows = || self.table.rows.iter().map(|row| self.table.cells(row));
        for cell in rows().flatten().filter(|_| is_untyped) {
            let (kind, own) = (&mut kinds[cell.column], apparent_kind(cell, point));
            *kind = Some(if kind.is_none_or(|kind| kind == own) { own } else { Kind::Text });
        }
        let typed = move |cell: Cell<'_>| kinds[cell.column].unwrap_or(cell.kind);
        rows().map(move |cells| cells.map(|cell| (cell.column, value(cell, typed(cell)))).collect())
    }
}

fn apparent_kind(cell: Cell, point: char) -> Kind {
    let size = cell.text.strip_prefix('-').unwrap_or(cell.text);
    let (whole, fraction) = size.split_once(point).unwrap_or((size, "0"));
    let are_digits = |part: &str| !part.is_empty() && part.bytes().all(|b| b.is_ascii_digit());
    let is_code = whole.len() > 1 && whole.starts_with('0') || size.len() > LONGEST_NUMBER;
    if are_digits(whole) && are_digits(fraction) && !is_code {
        Kind::Number
    } else if cell.text.find('-') == Some(4) && cell.moment(None).is_ok() {
        Kind::Time
    } else {
        Kind::Text
    }
}

fn value(cell: Cell<'_>, kind: Kind) -> Value<'_> {
    let number = || {
        let integer = cell.text.parse().map(Value::Integer);
        integer.or_else(|_| cell.text.replace(',', ".").parse().map(Value::Float)).ok()
    };
    let time = || {
        let moment = cell.moment(None).ok()?;
        let day = (moment.local_nanos() / Unit::Day.nanos()) as i32;
        Some(if cell.has_time_of_day() { Value::Moment(moment) } else { Value::Date(day) })
    };
    let typed = match kind {
        Kind::Number | Kind::Doubtful => number(),
        Kind::Time => time(),
        _ => None,
    };
    typed.unwrap_or(Value::Text(cell.text))
}
