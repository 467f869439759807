//! Where the fractional solution starts each job.

use pwc_diagram::{Diagram, SoftLabels};
use pwc_instance::{Instance, JobId, Schedule, Time};

use crate::tuning::{FINE_STARTS, LEAST_START_SHARE};

pub(crate) struct Fractional {
    /// For each job, rising starts with their shares.
    starts: Vec<Vec<(u32, f64)>>,
}

impl Fractional {
    /// `distribution` is over the paths of `core`, and has its flow.
    pub(crate) fn new(core: &Diagram, distribution: &SoftLabels, machines: usize) -> Self {
        let mut starts = vec![Vec::new(); core.jobs()];
        for (id, vertex) in core.vertices().iter().enumerate().rev() {
            let share = distribution.arc_flows(id)[0] * machines as f64;
            if let Some((job, _)) = core.start_of(vertex).filter(|_| share > LEAST_START_SHARE) {
                starts[job].push((vertex.start, share));
            }
        }
        Self { starts }
    }

    pub(crate) fn starts(&self, job: JobId) -> &[(u32, f64)] {
        &self.starts[job]
    }

    /// The jobs in the order of their mean starts.
    pub(crate) fn rounded(&self, instance: &Instance) -> Schedule {
        Schedule::from_starts(instance, |job| {
            let total: f64 = self.starts[job].iter().map(|&(_, share)| share).sum();
            let moment: f64 =
                self.starts[job].iter().map(|&(start, share)| share * f64::from(start)).sum();
            if total > 0.0 { (FINE_STARTS * moment / total) as Time } else { Time::MAX }
        })
    }
}
