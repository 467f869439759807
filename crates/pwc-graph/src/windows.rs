//! Time windows, by which branching removes arcs (the paper's section 4.7).

use std::ops::RangeInclusive;

use pwc_model::{Instance, JobId, Time};

use crate::JobArc;

/// The start times that each job may still take.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Windows(Vec<RangeInclusive<Time>>);

impl Windows {
    /// Each job may start from its release date, and must end by the horizon. A job of length
    /// zero has no arcs, so its window is empty.
    pub fn new(instance: &Instance) -> Self {
        let horizon = instance.horizon();
        let last = |length| if length == 0 { -1 } else { horizon - length };
        Self(instance.jobs().iter().map(|job| job.release..=last(job.length)).collect())
    }

    /// The start times left to `job`.
    #[inline]
    pub fn of(&self, job: JobId) -> RangeInclusive<Time> {
        self.0[job].clone()
    }

    /// Whether the arc is left.
    #[inline]
    pub fn allow(&self, arc: JobArc) -> bool {
        self.0[arc.job].contains(&arc.start)
    }

    /// Removes the arcs of `job` that do not start within `starts`.
    pub fn narrow(&mut self, job: JobId, starts: RangeInclusive<Time>) {
        let (first, last) = self.of(job).into_inner();
        self.0[job] = first.max(*starts.start())..=last.min(*starts.end());
    }
}
