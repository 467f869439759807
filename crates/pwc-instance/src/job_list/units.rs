//! The way back from an instance's whole numbers to the user's units and calendar.

use std::fmt::{self, Display};
use std::time::Duration;

use jiff::SignedDuration;
use jiff::civil::DateTime;

use crate::{Cost, Time, Weight};

/// Writes an instance's numbers in the units of its file: exactly where a decimal can, and else
/// to ten places.
#[derive(Clone, Debug)]
pub struct Units {
    pub(super) unit: Option<Unit>,
    pub(super) steps_per_unit: i64,
    pub(super) steps_per_weight: i64,
    pub(super) origin: Origin,
}

/// A unit of time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Unit {
    /// Milliseconds.
    Millisecond,
    /// Seconds.
    Second,
    /// Minutes.
    Minute,
    /// Hours.
    Hour,
    /// Days of 24 hours.
    Day,
    /// Weeks of seven days.
    Week,
}

/// What time zero stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Origin {
    Zero,
    /// Nanoseconds after midnight.
    Clock(i128),
    /// Nanoseconds after [`EPOCH`]; with an offset, in seconds east, they count in UTC.
    Date(i128, Option<i32>),
}

pub(super) const EPOCH: DateTime = DateTime::constant(1970, 1, 1, 0, 0, 0, 0);
pub(super) const NANOS: i128 = 1_000_000_000;

impl Default for Units {
    fn default() -> Self {
        Self { unit: None, steps_per_unit: 1, steps_per_weight: 1, origin: Origin::Zero }
    }
}

impl Units {
    /// The unit of lengths and costs, if the file or the options name one.
    pub fn unit(&self) -> Option<Unit> {
        self.unit
    }

    /// How many of the instance's time steps make one unit of the file.
    pub fn steps_per_unit(&self) -> Time {
        self.steps_per_unit
    }

    /// Whether [`Units::moment`] writes numbers, and not clock times or dates.
    pub fn moments_are_numbers(&self) -> bool {
        self.origin == Origin::Zero
    }

    /// How far time zero is past midnight; zero where moments are numbers.
    #[doc(hidden)]
    pub fn time_of_day_at_zero(&self) -> Duration {
        let local = match self.origin {
            Origin::Zero => 0,
            Origin::Clock(nanos) => nanos,
            Origin::Date(nanos, offset) => nanos + i128::from(offset.unwrap_or(0)) * NANOS,
        };
        Duration::from_nanos(local.rem_euclid(Unit::Day.nanos()) as u64)
    }

    /// A length of time.
    pub fn length(&self, length: Time) -> impl Display + use<> {
        decimal(length, self.steps_per_unit.into())
    }

    /// A weight.
    pub fn weight(&self, weight: Weight) -> impl Display + use<> {
        decimal(weight, self.steps_per_weight.into())
    }

    /// A cost.
    pub fn cost(&self, cost: Cost) -> impl Display + use<> {
        decimal(cost, self.steps_per_cost())
    }

    /// A cost that need not be whole, such as the value of a relaxation.
    pub fn fractional_cost(&self, cost: f64) -> f64 {
        cost / self.steps_per_cost() as f64
    }

    /// A point in time, of the kind that the releases are: a number, a clock time whose hours run
    /// on past 24, or an ISO 8601 date-time.
    pub fn moment(&self, time: Time) -> impl Display {
        fmt::from_fn(move |out| match self.origin {
            Origin::Zero => self.length(time).fmt(out),
            Origin::Clock(origin) => write_clock(out, origin + self.nanos(time)),
            Origin::Date(origin, offset) => write_date(out, origin + self.nanos(time), offset),
        })
    }

    /// Whether the calendar reaches this far.
    pub(super) fn can_write(&self, time: Time) -> bool {
        let Origin::Date(origin, _) = self.origin else { return true };
        origin + self.nanos(time)
            < DateTime::MAX.duration_since(EPOCH).as_nanos() - Unit::Day.nanos()
    }

    fn steps_per_cost(&self) -> i128 {
        i128::from(self.steps_per_unit) * i128::from(self.steps_per_weight)
    }

    fn nanos(&self, time: Time) -> i128 {
        let unit = self.unit.map_or(NANOS, Unit::nanos);
        i128::from(time) * unit / i128::from(self.steps_per_unit)
    }
}

impl Unit {
    /// The unit's length.
    pub fn duration(self) -> Duration {
        Duration::from_millis(match self {
            Self::Millisecond => 1,
            Self::Second => 1000,
            Self::Minute => 60_000,
            Self::Hour => 3_600_000,
            Self::Day => 86_400_000,
            Self::Week => 604_800_000,
        })
    }

    pub(super) fn nanos(self) -> i128 {
        self.duration().as_nanos() as i128
    }

    /// The unit that a word in lower case names.
    pub(super) fn named(word: &str) -> Option<Self> {
        Some(match word {
            "ms" | "msec" | "millisecond" | "milliseconds" => Self::Millisecond,
            "s" | "sec" | "secs" | "second" | "seconds" => Self::Second,
            "m" | "min" | "mins" | "minute" | "minutes" | "minuten" => Self::Minute,
            "h" | "hr" | "hrs" | "hour" | "hours" | "std" | "stunden" => Self::Hour,
            "d" | "day" | "days" | "tage" => Self::Day,
            "wk" | "wks" | "week" | "weeks" => Self::Week,
            _ => return None,
        })
    }
}

impl Display for Unit {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Millisecond => "ms",
            Self::Second => "s",
            Self::Minute => "min",
            Self::Hour => "h",
            Self::Day => "d",
            Self::Week => "wk",
        })
    }
}

fn decimal(value: i64, divisor: i128) -> impl Display {
    fmt::from_fn(move |out| {
        if divisor == 1 {
            return write!(out, "{value}");
        }
        let size = i128::from(value).abs();
        let exact = (0..=18).find(|&places| size * 10_i128.pow(places) % divisor == 0);
        let places = exact.unwrap_or(10);
        let one = 10_i128.pow(places);
        let scaled = (size * one + divisor / 2) / divisor;
        write!(out, "{}{}", if value < 0 { "-" } else { "" }, scaled / one)?;
        match places as usize {
            0 => Ok(()),
            places => write!(out, ".{:0places$}", scaled % one),
        }
    })
}

fn write_clock(out: &mut fmt::Formatter<'_>, nanos: i128) -> fmt::Result {
    let minutes = nanos / (60 * NANOS);
    write!(out, "{:02}:{:02}", minutes / 60, minutes % 60)?;
    match nanos % (60 * NANOS) {
        0 => Ok(()),
        rest if rest < 10 * NANOS => write!(out, ":0{}", decimal(rest as i64, NANOS)),
        rest => write!(out, ":{}", decimal(rest as i64, NANOS)),
    }
}

fn write_date(out: &mut fmt::Formatter<'_>, nanos: i128, offset: Option<i32>) -> fmt::Result {
    let local = nanos + i128::from(offset.unwrap_or(0)) * NANOS;
    let seconds = i64::try_from(local / NANOS).unwrap_or(i64::MAX / 2);
    write!(out, "{}", EPOCH.saturating_add(SignedDuration::new(seconds, (local % NANOS) as i32)))?;
    match offset {
        None => Ok(()),
        Some(0) => out.write_str("Z"),
        Some(east) => {
            let (sign, minutes) = (if east < 0 { '-' } else { '+' }, east.abs() / 60);
            write!(out, "{sign}{:02}:{:02}", minutes / 60, minutes % 60)
        }
    }
}
