//! The schedule of one machine, as a column of the master.

use pwc_graph::{JobArc, Windows};
use pwc_model::{Cost, Instance, Schedule};
use smallvec::SmallVec;

use crate::{Duals, Fixed};

/// Job arcs that do not overlap, by start time. A job may occur more than once.
/// Collect one from [`JobArc`]s in any order.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Column(SmallVec<[JobArc; 8]>);

impl Column {
    /// The column of each machine that a feasible schedule uses.
    ///
    /// # Panics
    /// Unless [`Instance::is_core`].
    pub fn all_of(instance: &Instance, schedule: &Schedule) -> Vec<Self> {
        instance.assert_core("a column");
        let arc = |job| JobArc::new(job, schedule.placements()[job].start);
        let timed = |arc: &JobArc| instance.jobs()[arc.job].length > 0;
        let column = |jobs: Vec<_>| jobs.into_iter().map(arc).filter(timed).collect::<Self>();
        schedule.sequences().into_iter().map(column).filter(|column| !column.0.is_empty()).collect()
    }

    /// The arcs, by start time.
    pub fn arcs(&self) -> &[JobArc] {
        &self.0
    }

    /// The costs of all the arcs. Repeats can take it past any [`Cost`].
    pub fn cost(&self, instance: &Instance) -> i128 {
        let cost = |arc: &JobArc| -> Cost { instance.jobs()[arc.job].cost_at(arc.start) };
        self.0.iter().map(|arc| i128::from(cost(arc))).sum()
    }

    /// The cost less the dual of each arc's job: the reduced cost, but for the machines' dual.
    pub fn value(&self, instance: &Instance, duals: &Duals) -> Fixed {
        let value = |arc: &JobArc| {
            Fixed::from(instance.jobs()[arc.job].cost_at(arc.start)) - duals.of(arc.job)
        };
        self.0.iter().map(value).sum()
    }

    /// Whether all the arcs are within the windows.
    pub fn fits(&self, windows: &Windows) -> bool {
        self.0.iter().all(|&arc| windows.allow(arc))
    }
}

impl FromIterator<JobArc> for Column {
    fn from_iter<I: IntoIterator<Item = JobArc>>(arcs: I) -> Self {
        let mut arcs: SmallVec<_> = arcs.into_iter().collect();
        arcs.sort_unstable();
        Self(arcs)
    }
}
