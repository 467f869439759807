//! Points in time, and how they are written back.

use std::fmt::{self, Display};
use std::time::Duration;

use jiff::SignedDuration;
use jiff::civil::{Date, DateTime};

use crate::ratio::Ratio;
use crate::unit::Unit;

const EPOCH: DateTime = DateTime::constant(1970, 1, 1, 0, 0, 0, 0);
const NANOS: i128 = 1_000_000_000;

/// A point in time, of one of three kinds: a clock time, a local date-time, or a date-time with a
/// UTC offset.
///
/// Displays as a clock time whose hours run on past 24, or in ISO 8601.
#[derive(Clone, Copy, Debug)]
pub struct Moment {
    /// After midnight for a clock time, else after [`EPOCH`]; with an offset, in UTC.
    nanos: i128,
    kind: Kind,
}

#[derive(Clone, Copy, Debug)]
enum Kind {
    Clock,
    Local,
    /// Seconds east of UTC.
    Offset(i32),
}

impl Moment {
    /// The date-time in UTC that lies `count` units after the start of 1970.
    #[inline]
    pub fn from_unix(count: Ratio, unit: Unit) -> Self {
        let nanos = i128::from(count.numerator()) * unit.nanos() / i128::from(count.denominator());
        Self { nanos, kind: Kind::Offset(0) }
    }

    /// The clock time that lies `nanos` after midnight.
    pub fn clock(nanos: i128) -> Self {
        Self { nanos, kind: Kind::Clock }
    }

    /// The local date-time that lies `nanos` after the start of 1970.
    pub fn local(nanos: i128) -> Self {
        Self { nanos, kind: Kind::Local }
    }

    /// The same reading of a clock that is so many seconds east of UTC.
    pub fn at_offset(self, east: i32) -> Self {
        let nanos = self.local_nanos().saturating_sub(i128::from(east) * NANOS);
        Self { nanos, kind: Kind::Offset(east) }
    }

    /// The same instant on a clock that is so many seconds east of UTC. It has an offset.
    pub(crate) fn seen_from(self, east: i32) -> Self {
        Self { kind: Kind::Offset(east), ..self }
    }

    /// Its seconds east of UTC, if it has an offset.
    pub fn offset(self) -> Option<i32> {
        if let Kind::Offset(east) = self.kind { Some(east) } else { None }
    }

    /// What its own clock reads: the nanoseconds after the start of 1970, or for a clock time
    /// after midnight.
    #[inline]
    pub fn local_nanos(self) -> i128 {
        self.nanos.saturating_add(i128::from(self.offset().unwrap_or(0)) * NANOS)
    }

    /// How much later this is than `other`; `None` if they are of different kinds.
    #[inline]
    pub fn nanos_since(self, other: Self) -> Option<i128> {
        let alike = std::mem::discriminant(&self.kind) == std::mem::discriminant(&other.kind);
        alike.then(|| self.nanos.saturating_sub(other.nanos))
    }

    /// The moment that is so much later, of the same kind and with the same offset.
    #[inline]
    pub fn plus_nanos(self, nanos: i128) -> Self {
        Self { nanos: self.nanos.saturating_add(nanos), ..self }
    }

    /// A local date-time read on the clock of `other`, with its UTC offset. Other moments stay.
    pub fn on_clock_of(self, other: Self) -> Self {
        match (self.kind, other.kind) {
            (Kind::Local, Kind::Offset(east)) => self.at_offset(east),
            _ => self,
        }
    }

    /// Whether it has a date, and is not a clock time alone.
    pub fn has_date(self) -> bool {
        !matches!(self.kind, Kind::Clock)
    }

    /// How far its own clock is past midnight.
    pub fn time_of_day(self) -> Duration {
        Duration::from_nanos(self.local_nanos().rem_euclid(Unit::Day.nanos()) as u64)
    }

    /// Whether it lies in the last day of the year 9999 or later, where it may display wrongly.
    pub fn is_past_calendar(self) -> bool {
        let last_day = DateTime::MAX.duration_since(EPOCH).as_nanos() - Unit::Day.nanos();
        self.has_date() && self.nanos >= last_day
    }

    /// `nanos` after the local midnight that starts `day`.
    pub(crate) fn on(day: Date, nanos: i128, offset: Option<i32>) -> Self {
        let local = Self::local(day.duration_since(EPOCH.date()).as_nanos() + nanos);
        offset.map_or(local, |east| local.at_offset(east))
    }

    /// What its own clock reads. A clock time is on 1 January 1970.
    pub fn date_time(self) -> DateTime {
        let local = self.local_nanos();
        let seconds = i64::try_from(local / NANOS).unwrap_or(i64::MAX / 2);
        EPOCH.saturating_add(SignedDuration::new(seconds, (local % NANOS) as i32))
    }
}

impl Display for Moment {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.has_date() {
            return write_clock(out, self.nanos);
        }
        write!(out, "{}", self.date_time())?;
        match self.kind {
            Kind::Clock | Kind::Local => Ok(()),
            Kind::Offset(0) => out.write_str("Z"),
            Kind::Offset(east) => {
                let (sign, minutes) = (if east < 0 { '-' } else { '+' }, east.abs() / 60);
                write!(out, "{sign}{:02}:{:02}", minutes / 60, minutes % 60)
            }
        }
    }
}

fn write_clock(out: &mut fmt::Formatter<'_>, nanos: i128) -> fmt::Result {
    let (seconds, fraction) = ((nanos / NANOS).abs(), (nanos % NANOS).abs());
    let sign = if nanos < 0 { "-" } else { "" };
    write!(out, "{sign}{:02}:{:02}", seconds / 3600, seconds / 60 % 60)?;
    match (seconds % 60, fraction) {
        (0, 0) => Ok(()),
        (seconds, 0) => write!(out, ":{seconds:02}"),
        (seconds, _) => {
            write!(out, ":{seconds:02}.{}", format!("{fraction:09}").trim_end_matches('0'))
        }
    }
}
