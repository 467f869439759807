//! Units of time, and their names.

use std::fmt::{self, Display};
use std::time::Duration;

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

impl Unit {
    /// The unit's length.
    #[inline]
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

    /// The unit's length in nanoseconds.
    #[inline]
    pub fn nanos(self) -> i128 {
        self.duration().as_nanos() as i128
    }

    /// The unit that a word in lower case names, such as `h` or `minutes`.
    pub fn named(word: &str) -> Option<Self> {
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
