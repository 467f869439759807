//! Where the fractional solution starts each job.

use pwc_diagram::{Diagram, SoftLabels};
use pwc_model::{JobId, Time};

use crate::tuning::{FINE_STARTS, LEAST_MAIN_SHARE, LEAST_START_SHARE};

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
                match starts[job].last_mut() {
                    // The two vertices of one bucket come in any order.
                    Some((start, sum)) if *start >= vertex.start => *sum += share,
                    _ => starts[job].push((vertex.start, share)),
                }
            }
        }
        Self { starts }
    }

    pub(crate) fn starts(&self, job: JobId) -> &[(u32, f64)] {
        &self.starts[job]
    }

    /// The starts that have a notable share, scaled to add up to one. There is at least one.
    pub(crate) fn main_starts(&self, job: JobId) -> Vec<(Time, f64)> {
        let main = || self.starts[job].iter().filter(|&&(_, share)| share > LEAST_MAIN_SHARE);
        let total: f64 = main().map(|&(_, share)| share).sum();
        let scaled = main().map(|&(start, share)| (start.into(), share / total));
        scaled.chain((total == 0.0).then_some((0, 1.0))).collect()
    }

    /// In fractions of a time unit.
    pub(crate) fn mean_start(&self, job: JobId) -> Time {
        let total: f64 = self.starts[job].iter().map(|&(_, share)| share).sum();
        let moment: f64 =
            self.starts[job].iter().map(|&(start, share)| share * f64::from(start)).sum();
        if total > 0.0 { (FINE_STARTS * moment / total) as Time } else { Time::MAX }
    }
}
