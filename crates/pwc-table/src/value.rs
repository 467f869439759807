//! Values that come with their type.

use std::fmt::{self, Display, Write};

use crate::moment::Moment;
use crate::unit::Unit;

/// What a cell holds, where that is known and need not be told from its spelling.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Value<'a> {
    /// Text, which is read as a typed cell is.
    Text(&'a str),
    /// A whole number.
    Integer(i64),
    /// Any other number.
    Float(f64),
    /// A number with more digits than a float may hold, or with digits that matter, as in `1.10`.
    Decimal(&'a str),
    /// A clock time, or a date with a time.
    Moment(Moment),
    /// A date without a time, in days after 1 January 1970.
    Date(i32),
    /// The midnight that starts such a day, from a program that has no other way to hold a date.
    Midnight(i32),
    /// A length of time, in nanoseconds.
    Duration(i128),
}

impl<'a> Value<'a> {
    /// As it displays, but faster for what a large table has most of.
    pub(crate) fn spelled<'b>(self, buffer: &'b mut String) -> &'b str
    where
        'a: 'b,
    {
        buffer.clear();
        let written = match self {
            Self::Text(text) | Self::Decimal(text) => return text,
            Self::Float(number) if (number as i32) as f64 == number => {
                write!(buffer, "{}", number as i32)
            }
            Self::Float(number) if (1e-4..1e9).contains(&number) => {
                write!(buffer, "{}", serde_json::Value::from(number))
            }
            _ => write!(buffer, "{self}"),
        };
        written.expect("a string takes any text");
        buffer
    }

    pub(crate) fn moment(self) -> Option<Moment> {
        match self {
            Self::Moment(moment) => Some(moment),
            Self::Date(day) | Self::Midnight(day) => Some(midnight(day)),
            _ => None,
        }
    }
}

fn midnight(day: i32) -> Moment {
    Moment::local(i128::from(day) * Unit::Day.nanos())
}

/// As it would be typed.
impl Display for Value<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Text(text) | Self::Decimal(text) => out.write_str(text),
            Self::Integer(number) => number.fmt(out),
            Self::Float(number) => number.fmt(out),
            Self::Moment(moment) => moment.fmt(out),
            Self::Date(day) => midnight(day).date_time().date().fmt(out),
            Self::Midnight(day) => midnight(day).fmt(out),
            Self::Duration(nanos) => {
                // With its seconds, it cannot be taken for minutes and seconds.
                let seconds = if nanos % Unit::Minute.nanos() == 0 { ":00" } else { "" };
                write!(out, "{}{seconds}", Moment::clock(nanos))
            }
        }
    }
}
