//! Where time starts, and how it counts from there.

use std::sync::Arc;

use pwc_table::Moment;

use super::calendar::Calendar;

/// The moment from which time counts, and how it counts.
#[derive(Clone, Debug)]
pub(super) struct Origin {
    pub(super) moment: Moment,
    /// With its working time at that moment.
    pub(super) calendar: Option<(Arc<Calendar>, i128)>,
}

/// Which end of a stretch of closed time stands for it.
pub(super) type Side = fn(&Calendar, i128) -> i128;

impl Origin {
    /// A calendar is read on the moment's clock.
    pub(super) fn new(moment: Moment, calendar: Option<Calendar>) -> Self {
        let worked = calendar.as_ref().map(|calendar| calendar.worked(moment.local_nanos()));
        Self { moment, calendar: calendar.map(Arc::new).zip(worked) }
    }

    /// The time that counts up to a moment of the same kind.
    #[inline]
    pub(super) fn nanos_until(&self, moment: Moment) -> Option<i128> {
        let passed = moment.nanos_since(self.moment)?;
        Some(match &self.calendar {
            Some((calendar, at_origin)) => {
                calendar.worked(self.moment.local_nanos() + passed) - at_origin
            }
            None => passed,
        })
    }

    /// Whether work has stopped before a moment of the same kind, and goes on only after it.
    pub(super) fn is_closed_at(&self, moment: Moment) -> bool {
        let around = [-1, 1].map(|nanos| self.nanos_until(moment.plus_nanos(nanos)));
        around[0] == around[1]
    }

    pub(super) fn after(&self, nanos: i128, side: Side) -> Moment {
        self.moment.plus_nanos(match &self.calendar {
            Some((calendar, at_origin)) => {
                side(calendar, at_origin + nanos) - self.moment.local_nanos()
            }
            None => nanos,
        })
    }
}
