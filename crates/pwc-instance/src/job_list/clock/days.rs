//! Days and runs of days, as the user writes them.

use std::fmt::{self, Display};
use std::ops::RangeInclusive;
use std::str::FromStr;

use pwc_model::spans::union;
use pwc_table::{Cell, ReadError, Unit, Value, quoted};

pub(crate) const CLOSED_EXAMPLE: &str = "⟦closed 2027-03-26..2027-03-29,2027-05-01⟧";

/// Days on which no shift starts. Parses from `2027-03-26..2027-03-29,2027-05-01`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ClosedDays(
    /// Days after the start of 1970, rising, with an open day between each two runs.
    pub(crate) Vec<RangeInclusive<i64>>,
);

impl ClosedDays {
    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl FromStr for ClosedDays {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self, ReadError> {
        let parts = text.split([',', ';', '\n']).map(str::trim).filter(|part| !part.is_empty());
        let runs = parts.map(|part| match run_of_days(part) {
            Ok(run) => Ok(*run.start()..run.end() + 1),
            Err(cause) => Err(ReadError::new(format!(
                "{} {cause}; write them like {CLOSED_EXAMPLE}",
                quoted(part)
            ))),
        });
        let apart = union(runs.collect::<Result<_, _>>()?);
        Ok(Self(apart.into_iter().map(|run| run.start..=run.end - 1).collect()))
    }
}

impl Display for ClosedDays {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, run) in self.0.iter().enumerate() {
            let [first, last] = [run.start(), run.end()].map(|&day| Value::Date(day as i32));
            write!(out, "{}{first}", if index == 0 { "" } else { "," })?;
            if run.start() < run.end() {
                write!(out, "..{last}")?;
            }
        }
        Ok(())
    }
}

/// A date, or two with `..` between, in days after the start of 1970.
pub(crate) fn run_of_days(text: &str) -> Result<RangeInclusive<i64>, &'static str> {
    let day = |text: &str| {
        let cell = Cell::of(text.trim());
        let moment = cell.moment(None).ok().filter(|_| !cell.has_time_of_day())?;
        Some((moment.local_nanos() / Unit::Day.nanos()) as i64)
    };
    let (first, last) = text.split_once("..").unwrap_or((text, text));
    match day(first).zip(day(last)) {
        Some((first, last)) if first <= last => Ok(first..=last),
        Some(_) => Err("ends before it starts"),
        None => Err("is not a date, or two with `..` between"),
    }
}
