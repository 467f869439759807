//! One cell, and the values that it can be read as.

use crate::dates::{self, DateOrder};
use crate::duration::{self, Amount};
use crate::message::Fault;
use crate::moment::Moment;
use crate::names;
use crate::number::{self, DecimalMark};
use crate::ratio::Ratio;
use crate::unit::Unit;
use crate::value::Value;

/// What spreadsheets show for a formula that failed, and save in CSV.
const ERRORS: [&str; 12] = [
    "#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#ERROR!",
    "#NV", "#BEZUG!", "#WERT!",
];

/// A cell that is not empty.
#[derive(Clone, Copy, Debug)]
pub struct Cell<'a> {
    pub(crate) text: &'a str,
    pub(crate) column: usize,
    pub(crate) row: usize,
    pub(crate) kind: Kind,
    /// A point if the file's format holds the cell as a number; else what its body has settled.
    pub(crate) mark: Option<DecimalMark>,
    /// As its [column](crate::Column::power)'s.
    pub(crate) power: i8,
    /// The time that a program gave for it.
    pub(crate) time: Option<&'a Value<'static>>,
}

/// What the file's format says of a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Text,
    /// A point in it is decimal.
    Number,
    /// A date, a clock time or a length of time.
    Time,
    /// A date with the time 00:00, where that is also how days are held.
    Midnight,
    Error,
    /// A formula without a result.
    Uncalculated,
    /// A formula's zero that may stand in for a result.
    Doubtful,
}

impl Kind {
    #[inline]
    pub(crate) fn is_time(self) -> bool {
        matches!(self, Self::Time | Self::Midnight)
    }
}

impl<'a> Cell<'a> {
    /// A cell that stands in no table, such as the value of a flag.
    pub fn of(text: &'a str) -> Self {
        Self { text, column: 0, row: 0, kind: Kind::Text, mark: None, power: 0, time: None }
    }

    /// A cell that holds only this part of its text, under the same header.
    #[doc(hidden)]
    pub fn part(self, text: &str) -> Cell<'_> {
        Cell { power: self.power, ..Cell::of(text) }
    }

    /// The cell as it would be typed, without the space around it.
    #[inline]
    pub fn text(self) -> &'a str {
        self.text
    }

    /// The position of its column, from zero.
    #[inline]
    pub fn column(self) -> usize {
        self.column
    }

    /// The position of its row in the [`Body`](crate::Body) that gave it.
    #[inline]
    pub fn row(self) -> usize {
        self.row
    }

    /// The cell as a header, without case, spacing, brackets and unit: `Run time [min]` gives
    /// `runtime`.
    pub fn key(self) -> String {
        names::key(self.text)
    }

    /// Whether its [key](Cell::key) is `name`, whatever the case and spacing of that.
    pub fn is_named(self, name: &str) -> bool {
        !name.is_empty() && self.key() == names::words(name).concat()
    }

    /// A number that is not negative: `1.5`, `1,5`, `1 250` or `2e3`. Digits past the fifteenth
    /// are a float's noise, `0.333333333333333` is a third, and `1,250` needs a
    /// [settled](crate::Body::settle_mark) decimal mark.
    #[inline]
    pub fn number(self) -> Result<Ratio, Fault> {
        if self.kind.is_time() {
            return Err(Fault::NotANumber);
        }
        self.scaled(number::parse(self.text, self.mark)?)
    }

    /// A [number](Cell::number) that may have a minus in front.
    #[inline]
    pub fn signed_number(self) -> Result<Ratio, Fault> {
        let Some(size) = self.text.strip_prefix('-') else { return self.number() };
        self.scaled(number::parse(size, self.mark)?)?.times(-1, 1).ok_or(Fault::OutOfRange)
    }

    /// A [number](Cell::number) that may be a percentage: `150%` is 1.5.
    #[inline]
    pub fn number_or_percentage(self) -> Result<Ratio, Fault> {
        let Some(percent) = self.text.strip_suffix('%') else { return self.number() };
        number::parse(percent.trim_end(), self.mark)?.times(1, 100).ok_or(Fault::OutOfRange)
    }

    /// A length of time: `90`, `1.5 h`, `1h 30min`, `PT1H30M`, `1-02:00:00` or `1:30`. The last
    /// needs hours or minutes as its [unit before the colon](crate::Column::unit_before_colon).
    #[inline]
    pub fn duration(self, before_colon: Unit) -> Result<Amount, Fault> {
        match self.time {
            Some(&Value::Duration(nanos)) => Amount::of_nanos(nanos),
            _ => duration::parse(self.text, self.mark, before_colon).and_then(|amount| {
                let value =
                    if amount.unit.is_none() { self.scaled(amount.value)? } else { amount.value };
                Ok(Amount { value, ..amount })
            }),
        }
    }

    /// A clock time, a date or both: `1:05 PM`, `4.3.2027`, `2027-03-04T08:30+01:00`. `03/04/2027`
    /// needs an `order`.
    #[inline]
    pub fn moment(self, order: Option<DateOrder>) -> Result<Moment, Fault> {
        match self.time {
            Some(time) => time.moment().ok_or(Fault::NotAMoment),
            None => dates::parse(self.text, order),
        }
    }

    /// Whether its [moment](Cell::moment) names a time of day, and is not a date alone.
    pub fn has_time_of_day(self) -> bool {
        self.text.contains([':', '：'])
    }

    /// Whether it is a midnight of a workbook or a [frame](Value::Midnight), which holds a day so too.
    pub fn may_be_a_day(self) -> bool {
        self.kind == Kind::Midnight
    }

    #[inline]
    fn scaled(self, number: Ratio) -> Result<Ratio, Fault> {
        if self.power == 0 {
            return Ok(number);
        }
        let [above, below] =
            [self.power, -self.power].map(|power| 10_i128.pow(power.max(0) as u32));
        number.times(above, below).ok_or(Fault::OutOfRange)
    }

    #[inline]
    pub(crate) fn is_error(self) -> bool {
        self.kind == Kind::Error || self.text.starts_with('#') && ERRORS.contains(&self.text)
    }
}
