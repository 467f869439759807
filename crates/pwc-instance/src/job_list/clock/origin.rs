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
    /// With its working time at that moment.
    pub(crate) timeline: Option<(Arc<Timeline>, i128)>,
}

/// Which end of a stretch of closed time stands for it.
pub(crate) type Side = fn(&Timeline, i128) -> i128;

impl Origin {
    /// With a zone, the moment has an offset.
    pub(crate) fn new(moment: Moment, zone: Option<Zone>, calendar: Option<Calendar>) -> Self {
        let timeline = calendar.map(|calendar| Timeline::new(calendar, moment, zone.as_ref()));
        let worked = timeline.as_ref().map(|timeline| timeline.worked(instant(moment)));
        Self { moment, zone, timeline: timeline.map(Arc::new).zip(worked) }
    }

    /// The same clock, with so much more time that counts before the moment.
    pub(crate) fn earlier(&self, nanos: i128) -> Self {
        let calendar = self.timeline.as_ref().map(|(timeline, _)| timeline.calendar.clone());
        Self::new(self.after(-nanos, Timeline::resumption), self.zone.clone(), calendar)
    }

    /// That of a machine with its own hours, on this clock and with the same closed days.
    pub(crate) fn timeline_with(&self, hours: &Hours) -> Timeline {
        let closed = self.timeline.as_ref().map(|(shared, _)| shared.calendar.closed().clone());
        let calendar = Calendar::new(hours.clone(), closed.unwrap_or_default());
        Timeline::new(calendar, self.moment, self.zone.as_ref())
    }

    /// The time that counts up to a moment of the same kind.
    #[inline]
    pub(crate) fn nanos_until(&self, moment: Moment) -> Option<i128> {
        let passed = moment.nanos_since(self.moment)?;
        Some(match &self.timeline {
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
        self.shown(self.moment.plus_nanos(match &self.timeline {
            Some((timeline, at_origin)) => side(timeline, at_origin + nanos) - instant(self.moment),
            None => nanos,
        }))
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
