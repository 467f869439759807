//! A clock on the wall, through its changes to summer time.

use std::fmt::{self, Display};
use std::str::FromStr;

use jiff::Timestamp;
use jiff::tz::{AmbiguousOffset, Offset, TimeZone, TimeZoneDatabase};

use crate::dates::without_offset;
use crate::message::{ReadError, quoted};
use crate::moment::Moment;

/// A time zone. Parses from its name in the IANA database, such as `Europe/Berlin` or `UTC`, or from an offset such as `UTC+01:00`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Zone(TimeZone);

impl Zone {
    /// The moment on this clock, with the offset that it has then. A local date-time is a reading of
    /// this clock: of two the first, and one that it skips as if it had not been put forward yet.
    /// A clock time stays.
    pub fn place(&self, moment: Moment) -> Moment {
        let moment = match moment.offset() {
            _ if !moment.has_date() => return moment,
            Some(_) => moment,
            None => moment.at_offset(match self.offsets(moment) {
                AmbiguousOffset::Unambiguous { offset } => offset.seconds(),
                AmbiguousOffset::Gap { before, .. } | AmbiguousOffset::Fold { before, .. } => {
                    before.seconds()
                }
            }),
        };
        moment.seen_from(self.0.to_offset(instant(moment)).seconds())
    }

    /// Whether this clock shows the moment's reading twice or never, as when summer time ends or begins.
    pub fn is_unclear(&self, moment: Moment) -> bool {
        moment.has_date() && !matches!(self.offsets(moment), AmbiguousOffset::Unambiguous { .. })
    }

    /// The moments after this one at which the offset may change, in order, each with the new offset.
    pub fn changes_after(&self, moment: Moment) -> impl Iterator<Item = Moment> {
        self.0.following(instant(self.place(moment))).map(|change| {
            let utc = Moment::local(change.timestamp().as_nanosecond()).at_offset(0);
            utc.seen_from(change.offset().seconds())
        })
    }

    fn offsets(&self, moment: Moment) -> AmbiguousOffset {
        self.0.to_ambiguous_timestamp(moment.date_time()).offset()
    }
}

fn instant(moment: Moment) -> Timestamp {
    let [first, last] = [Timestamp::MIN, Timestamp::MAX].map(Timestamp::as_nanosecond);
    let nanos = moment.seen_from(0).local_nanos().clamp(first, last);
    Timestamp::from_nanosecond(nanos).expect("it is in range")
}

/// The zone that keeps one offset, written as `UTC+1` or `GMT-03:30`.
fn fixed(name: &str) -> Option<TimeZone> {
    let name = name.to_lowercase().replace(' ', "");
    let (rest, east) = without_offset(&name).filter(|_| name.starts_with(['u', 'g']))?;
    rest.is_empty().then_some(TimeZone::fixed(Offset::from_seconds(east?).ok()?))
}

impl FromStr for Zone {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self, ReadError> {
        let name = text.trim();
        let named = TimeZone::get(name).or_else(|_| TimeZoneDatabase::bundled().get(name));
        let known = named.ok().filter(|zone| zone.iana_name().is_some()).or_else(|| fixed(name));
        known.map(Self).ok_or_else(|| {
            let name = quoted(text);
            ReadError::new(format!(
                "{name} is not a time zone; name one like Europe/Berlin, America/New_York or UTC"
            ))
        })
    }
}

impl Display for Zone {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(name) = self.0.iana_name() {
            return out.write_str(name);
        }
        let minutes = self.0.to_offset(Timestamp::UNIX_EPOCH).seconds() / 60;
        let (sign, minutes) = (if minutes < 0 { '-' } else { '+' }, minutes.abs());
        write!(out, "UTC{sign}{:02}:{:02}", minutes / 60, minutes % 60)
    }
}
