//! A program's value for one cell.

use std::time::Duration;

use jiff::ZonedDateTime;
use jiff::civil::{Date, DateTime};
use pwc_table::Moment;

const EPOCH: DateTime = DateTime::constant(1970, 1, 1, 0, 0, 0, 0);

/// A number, a [`Duration`], a date or a time of [`jiff`], or a text that is read as a typed cell is, such as `1h 30min`.
///
/// A plain number counts in the request's [unit](crate::ReadOptions::unit). A job that is due on a [`Date`] is due at the
/// end of that day.
#[derive(Clone, Debug)]
pub struct Value(Held);

#[derive(Clone, Debug)]
enum Held {
    Text(String),
    Typed(pwc_table::Value<'static>),
}

impl Value {
    pub(super) fn borrowed(&self) -> pwc_table::Value<'_> {
        match &self.0 {
            Held::Text(text) => pwc_table::Value::Text(text),
            Held::Typed(value) => *value,
        }
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        Self(Held::Text(text))
    }
}

macro_rules! typed {
    ($($type:ty => $variant:ident($make:expr);)*) => {$(
        impl From<$type> for Value {
            fn from(value: $type) -> Self {
                Self(Held::Typed(pwc_table::Value::$variant($make(value))))
            }
        }
    )*};
}

typed! {
    i32 => Integer(i64::from);
    u32 => Integer(i64::from);
    i64 => Integer(i64::from);
    f64 => Float(f64::from);
    Duration => Duration(|length: Duration| length.as_nanos() as i128);
    Date => Date(|day: Date| (day.duration_since(EPOCH.date()).as_hours() / 24) as i32);
    DateTime => Moment(local);
    &ZonedDateTime => Moment(|time: &ZonedDateTime| local(time.datetime()).at_offset(time.offset().seconds()));
}

fn local(time: DateTime) -> Moment {
    Moment::local(time.duration_since(EPOCH).as_nanos())
}
