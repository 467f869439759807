//! The order in which jobs join the queue, and the order in which they leave it.

use crate::{Instance, JobId, Time};

/// The jobs that have a length, by release date, each with its rank: all that a rule which serves
/// a queue needs to have sorted.
#[derive(Clone, Debug)]
pub struct Arrivals {
    by_rank: Vec<JobId>,
    by_release: Vec<(Time, usize)>,
}

impl Arrivals {
    /// Sorts the jobs of the instance.
    pub fn new(instance: &Instance) -> Self {
        let by_rank = instance.ranked();
        let releases = by_rank.iter().map(|&job| instance.jobs()[job].release);
        let mut by_release: Vec<_> = releases.zip(0..).collect();
        by_release.sort_unstable();
        Self { by_rank, by_release }
    }

    /// Each job's release date and its place in [`Instance::ranked`], rising.
    #[inline]
    pub fn by_release(&self) -> &[(Time, usize)] {
        &self.by_release
    }

    /// The job of this rank.
    #[inline]
    pub fn job(&self, rank: usize) -> JobId {
        self.by_rank[rank]
    }
}
