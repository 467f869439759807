//! Working time as it passes, on a clock that may be put forward and back.

use pwc_table::{Moment, Unit, Zone};

use super::calendar::Calendar;

/// A calendar on a clock. Instants count nanoseconds from the start of 1970 in UTC, or on the one
/// clock of dates without an offset.
#[derive(Debug)]
pub(crate) struct Timeline {
    pub(crate) calendar: Calendar,
    /// The first has no beginning.
    eras: Vec<Era>,
}

/// A time in which the clock keeps its offset.
#[derive(Clone, Copy, Debug)]
struct Era {
    /// Its first instant, and the working time by then.
    from: i128,
    worked: i128,
    east: i128,
    /// The calendar's working time that the clock has skipped so far, less what it has shown twice.
    skipped: i128,
}

impl Timeline {
    /// The clock is the zone's, or else that of the moment.
    pub(crate) fn new(calendar: Calendar, moment: Moment, zone: Option<&Zone>) -> Self {
        let long_ago = Moment::local(-100_000 * Unit::Day.nanos());
        let first = zone.map_or(moment, |zone| zone.place(long_ago));
        let mut eras =
            vec![Era { from: i128::MIN, worked: i128::MIN, east: east(first), skipped: 0 }];
        for change in zone.into_iter().flat_map(|zone| zone.changes_after(long_ago)) {
            let (from, last) = (instant(change), eras[eras.len() - 1]);
            let worked = calendar.worked(from + last.east) - last.skipped;
            let skipped = calendar.worked(change.local_nanos()) - worked;
            eras.push(Era { from, worked, east: east(change), skipped });
        }
        Self { calendar, eras }
    }

    /// The working time up to an instant.
    #[inline]
    pub(crate) fn worked(&self, instant: i128) -> i128 {
        let era = &self.eras[self.eras[1..].partition_point(|era| era.from <= instant)];
        self.calendar.worked(instant.saturating_add(era.east)) - era.skipped
    }

    /// The last instant at this working time: where work stops, when it goes on.
    pub(crate) fn resumption(&self, worked: i128) -> i128 {
        let era = &self.eras[self.era_at(worked)];
        self.calendar.resumption(worked + era.skipped) - era.east
    }

    /// The first instant at this working time: where work stops, the closing.
    pub(crate) fn closing(&self, worked: i128) -> i128 {
        self.resumption(worked - 1) + 1
    }

    /// The working time at which work next stops after this one, if it ever does.
    pub(crate) fn next_stop(&self, mut worked: i128) -> Option<i128> {
        loop {
            let at = self.era_at(worked);
            let skipped = self.eras[at].skipped;
            let stop = self.calendar.next_stop(worked + skipped).map(|stop| stop - skipped);
            worked = stop.into_iter().chain(self.eras.get(at + 1).map(|next| next.worked)).min()?;
            if self.closing(worked) < self.resumption(worked) {
                return Some(worked);
            }
        }
    }

    fn era_at(&self, worked: i128) -> usize {
        self.eras[1..].partition_point(|era| era.worked <= worked)
    }
}

#[inline]
pub(crate) fn instant(moment: Moment) -> i128 {
    moment.local_nanos().saturating_sub(east(moment))
}

#[inline]
fn east(moment: Moment) -> i128 {
    i128::from(moment.offset().unwrap_or(0)) * Unit::Second.nanos()
}
