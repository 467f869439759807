//! Where time starts, and how it counts from there.

use std::sync::Arc;

use pwc_table::{Moment, Zone};

use super::calendar::Calendar;
use super::hours::Hours;
use super::timeline::{Timeline, instant};

/// The moment from which time counts, and how it counts.
#[derive(Clone, Debug)]
pub(crate) struct Origin {
    pub(crate) moment: Moment,
    /// The clock of the results. Without one, it is that of the moment.
    pub(crate) zone: Option<Zone>,
    /// When any machine works, with its working time at that moment.
    pub(crate) shifts: Option<(Arc<Timeline>, i128)>,
    /// Whether closed time counts too.
    counts_all: bool,
}

/// Which end of a stretch of closed time stands for it.
pub(crate) type Side = fn(&Timeline, i128) -> i128;

impl Origin {
    /// With a zone, the moment has an offset.
    pub(crate) fn new(
        moment: Moment,
        zone: Option<Zone>,
        calendar: Option<Calendar>,
        counts_all: bool,
    ) -> Self {
        let timeline = calendar.map(|calendar| Timeline::new(calendar, moment, zone.as_ref()));
        let worked = timeline.as_ref().map(|timeline| timeline.worked(instant(moment)));
        Self { moment, zone, shifts: timeline.map(Arc::new).zip(worked), counts_all }
    }

    /// The shifts, if no other time counts.
    #[inline]
    pub(crate) fn timeline(&self) -> Option<&(Arc<Timeline>, i128)> {
        self.shifts.as_ref().filter(|_| !self.counts_all)
    }

    /// The same with all time counted, or only working time.
    pub(crate) fn counting(&self, counts_all: bool) -> Self {
        Self { counts_all, ..self.clone() }
    }

    /// The instant after so much time that counts.
    pub(crate) fn instant_after(&self, nanos: i128, side: Side) -> i128 {
        self.timeline().map_or(instant(self.moment) + nanos, |(timeline, at_origin)| {
            side(timeline, at_origin + nanos)
        })
    }

    /// The time that counts up to an instant.
    pub(crate) fn nanos_to(&self, until: i128) -> i128 {
        self.timeline().map_or(until - instant(self.moment), |(timeline, at_origin)| {
            timeline.worked(until) - at_origin
        })
    }

    /// The same clock, with so much more time that counts before the moment.
    pub(crate) fn earlier(&self, nanos: i128) -> Self {
        let calendar = self.shifts.as_ref().map(|(timeline, _)| timeline.calendar.clone());
        Self::new(
            self.after(-nanos, Timeline::resumption),
            self.zone.clone(),
            calendar,
            self.counts_all,
        )
    }

    /// That of a machine with its own hours, on this clock and with the same closed days.
    pub(crate) fn timeline_with(&self, hours: &Hours) -> Timeline {
        let closed = self.shifts.as_ref().map(|(shared, _)| shared.calendar.closed().clone());
        let calendar = Calendar::new(hours.clone(), closed.unwrap_or_default());
        Timeline::new(calendar, self.moment, self.zone.as_ref())
    }

    /// The time that counts up to a moment of the same kind.
    #[inline]
    pub(crate) fn nanos_until(&self, moment: Moment) -> Option<i128> {
        let passed = moment.nanos_since(self.moment)?;
        Some(match self.timeline() {
            Some((timeline, at_origin)) => timeline.worked(instant(moment)) - at_origin,
            None => passed,
        })
    }

    /// Whether work has stopped before a moment of the same kind, and goes on only after it.
    pub(crate) fn is_closed_at(&self, moment: Moment) -> bool {
        let around = [-1, 1].map(|nanos| self.nanos_until(moment.plus_nanos(nanos)));
        around[0] == around[1]
    }

    pub(crate) fn after(&self, nanos: i128, side: Side) -> Moment {
        self.shown(self.moment.plus_nanos(self.instant_after(nanos, side) - instant(self.moment)))
    }

    /// On the clock of the results, of which a date without an offset is a reading.
    #[inline]
    pub(crate) fn shown(&self, moment: Moment) -> Moment {
        if let Some(zone) = &self.zone {
            return zone.place(moment);
        }
        let moment = moment.on_clock_of(self.moment);
        moment.nanos_since(self.moment).map_or(moment, |nanos| self.moment.plus_nanos(nanos))
    }
}
