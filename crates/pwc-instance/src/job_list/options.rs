//! What the user may say about a file.

use std::str::FromStr;

use super::ratio::Ratio;
use super::{ReadError, Unit, number};

/// How to read a file. The default leaves everything to the file itself.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The number of machines; it replaces the file's own.
    pub machines: Option<usize>,
    /// The unit of the results, and of numbers whose cell and header name none.
    pub unit: Option<Unit>,
    /// The headers of columns that do not have a usual name.
    pub columns: Columns,
    /// The sheet of a workbook.
    pub sheet: Option<String>,
    /// Round durations and releases to the nearest multiple of this, and weights to six places.
    pub round: Option<Step>,
    /// How to read a date such as `03/04/2027`.
    pub date_order: Option<DateOrder>,
    /// How to read a number such as `1,250`.
    pub decimal: Option<DecimalMark>,
    /// The encoding of text without a byte-order mark, such as `windows-1250`.
    pub encoding: Option<String>,
}

/// The headers of the columns. An empty one leaves that column out.
/// Parses from `job=NAME,duration=NAME,weight=NAME,release=NAME`, or any part of that.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Columns {
    /// The jobs' ids.
    pub job: Option<String>,
    /// The processing times.
    pub duration: Option<String>,
    /// The weights.
    pub weight: Option<String>,
    /// The earliest starts.
    pub release: Option<String>,
}

/// A step to round to, in the unit of the results. Parses from `0.01` or `1/60`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step(pub(super) Ratio);

/// The order of day and month in dates that end with the year.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DateOrder {
    /// `03/04/2027` is 3 April.
    DayFirst,
    /// `03/04/2027` is 4 March.
    MonthFirst,
}

/// The mark before a number's fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DecimalMark {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

impl FromStr for Columns {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self, ReadError> {
        let fault = || {
            ReadError("expected job=NAME,duration=NAME,weight=NAME,release=NAME, or some of them, each once".into())
        };
        let mut names: [Option<String>; 4] = Default::default();
        let mut last = None;
        for part in text.split(',') {
            if let Some((role, name)) = part.split_once('=') {
                let roles = super::columns::ROLES;
                let index = roles.iter().position(|known| role.trim().eq_ignore_ascii_case(known));
                let index = index.filter(|&index| names[index].is_none()).ok_or_else(fault)?;
                names[index] = Some(name.to_owned());
                last = Some(index);
            } else {
                // A header may hold a comma.
                names[last.ok_or_else(fault)?].get_or_insert_default().extend([",", part]);
            }
        }
        let [job, duration, weight, release] = names.map(|name| Some(name?.trim().to_owned()));
        Ok(Self { job, duration, weight, release })
    }
}

impl FromStr for Step {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self, ReadError> {
        let (above, below) = text.split_once('/').unwrap_or((text, "1"));
        let [above, below] = [above, below].map(|part| number::parse(part.trim(), None).ok());
        let step = above.zip(below).and_then(|(above, below)| above.divided_by(below));
        step.filter(|step| step.num > 0 && step.is_simple()).map(Self).ok_or_else(|| {
            ReadError("expected a step of 0.000001 or more, such as 0.01 or 1/60".into())
        })
    }
}
