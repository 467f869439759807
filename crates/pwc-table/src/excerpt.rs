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
        let mut looks = vec![None::<Look>; self.headers.len()];
        let is_untyped = matches!(self.table.source, Source::Delimited(_));
        let point = if self.table.source == Source::Delimited(b';') { ',' } else { '.' };
        let rows = || self.table.rows.iter().map(|row| self.table.cells(row));
        for cell in rows().flatten().filter(|_| is_untyped) {
            let (look, of_cell) = (&mut looks[cell.column], Look::of(cell, point));
            *look = Some(look.map_or(of_cell, |look| look.and(of_cell)));
        }
        let typed = move |cell: Cell<'_>| looks[cell.column].map_or(cell.kind, Look::kind);
        rows().map(move |cells| cells.map(|cell| (cell.column, value(cell, typed(cell)))).collect())
    }
}

impl Table {
    /// Each row's number, from one, with the places and values of its cells. The keys of JSON are the first row. Text without
    /// types stays text, but for a number that is written as a program would.
    #[doc(hidden)]
    pub fn values(&self) -> impl Iterator<Item = (usize, Vec<(usize, Value<'_>)>)> {
        let typed = |cell: Cell<'_>| match self.source {
            Source::Delimited(separator) => {
                let is_plain = cell
                    .text
                    .parse::<f64>()
                    .is_ok_and(|it| it.is_finite() && it.to_string() == cell.text);
                let is_doubtful = separator == b';' && cell.text.contains('.')
                    || cell.text.len() > LONGEST_NUMBER;
                if is_plain && !is_doubtful { Kind::Number } else { Kind::Text }
            }
            _ => cell.kind,
        };
        self.rows.iter().map(move |row| {
            let cells = self.cells(row).map(|cell| (cell.column, value(cell, typed(cell))));
            (row.number as usize + usize::from(self.has_keys()), cells.collect())
        })
    }
}

/// What the cells of a column without types seem to be.
#[derive(Clone, Copy)]
struct Look {
    kind: Kind,
    /// The decimal places, if all have as many.
    places: Option<usize>,
    /// Whether some fraction ends in a zero.
    is_padded: bool,
}

impl Look {
    fn of(cell: Cell, point: char) -> Self {
        let size = cell.text.strip_prefix('-').unwrap_or(cell.text);
        let (whole, fraction) = size.split_once(point).map_or((size, None), |(a, b)| (a, Some(b)));
        let are_digits = |part: &str| !part.is_empty() && part.bytes().all(|b| b.is_ascii_digit());
        let is_code = whole.len() > 1 && whole.starts_with('0') || size.len() > LONGEST_NUMBER;
        let kind = if are_digits(whole) && fraction.is_none_or(are_digits) && !is_code {
            Kind::Number
        } else if cell.text.find('-') == Some(4) && cell.moment(None).is_ok() {
            Kind::Time
        } else {
            Kind::Text
        };
        let fraction = fraction.unwrap_or_default();
        Self { kind, places: Some(fraction.len()), is_padded: fraction.ends_with('0') }
    }

    fn and(self, other: Self) -> Self {
        Self {
            kind: if self.kind == other.kind { self.kind } else { Kind::Text },
            places: self.places.filter(|_| self.places == other.places),
            is_padded: self.is_padded || other.is_padded,
        }
    }

    /// Prices are all padded alike. Beside `1.1`, the zero of `1.10` has a meaning.
    fn kind(self) -> Kind {
        let loses_zeros = self.kind == Kind::Number && self.is_padded && self.places.is_none();
        if loses_zeros { Kind::Text } else { self.kind }
    }
}

fn value(cell: Cell<'_>, kind: Kind) -> Value<'_> {
    let number = || {
        let integer = cell.text.parse().map(Value::Integer);
        let float = || {
            let text = cell.text.replace(',', ".");
            let is_short = text.bytes().filter(u8::is_ascii_digit).count() <= f64::DIGITS as usize;
            text.parse().ok().filter(|float: &f64| is_short || float.to_string() == text)
        };
        integer.ok().or_else(|| float().map(Value::Float))
    };
    let time = || {
        let moment = cell.moment(None).ok()?;
        let day = (moment.local_nanos() / Unit::Day.nanos()) as i32;
        Some(if cell.has_time_of_day() { Value::Moment(moment) } else { Value::Date(day) })
    };
    let typed = match kind {
        Kind::Number | Kind::Doubtful => number(),
        Kind::Time | Kind::Midnight => time(),
        _ => None,
    };
    typed.unwrap_or(Value::Text(cell.text))
}
