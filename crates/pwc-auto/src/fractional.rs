//! Where and when the fractional solution starts each job.

use std::ops::Range;

use pwc_diagram::{Diagram, SoftLabels};
use pwc_model::{Instance, JobId, Time};

use crate::tuning::{LEAST_MAIN_SHARE, NO_CHANCE};

pub(crate) struct Fractional {
    /// For each job, by time.
    starts: Vec<Vec<Start>>,
}

/// A job's share of a start on one kind.
#[derive(Clone, Copy)]
pub(crate) struct Start {
    pub(crate) time: u32,
    pub(crate) kind: u32,
    pub(crate) share: f64,
}

impl Fractional {
    /// `distribution` is over the paths of `core`, and has its flow.
    pub(crate) fn new(core: &Diagram, distribution: &SoftLabels, machines: usize) -> Self {
        let mut starts = vec![Vec::<Start>::new(); core.jobs()];
        for (id, vertex) in core.vertices().iter().enumerate().rev() {
            let share = distribution.arc_flows(id)[0] * machines as f64;
            if let Some((job, _)) = core.start_of(vertex).filter(|_| share > NO_CHANCE) {
                let (time, kind) = (vertex.start, core.kind_of(id) as u32);
                match starts[job].last_mut() {
                    // The two vertices of one bucket come in any order.
                    Some(last) if last.time >= time && last.kind == kind => last.share += share,
                    _ => starts[job].push(Start { time, kind, share }),
                }
            }
        }
        Self { starts }
    }

    pub(crate) fn starts(&self, job: JobId) -> &[Start] {
        &self.starts[job]
    }

    /// The spans for which a job works from its starts with a notable share, if it never pauses. There is
    /// at least one, and their shares add up to one.
    pub(crate) fn main_runs(&self, instance: &Instance, job: JobId) -> Vec<(Range<Time>, f64)> {
        let main = || self.starts[job].iter().filter(|start| start.share > LEAST_MAIN_SHARE);
        let total: f64 = main().map(|start| start.share).sum();
        let scaled = main().map(|&Start { time, kind, share }| {
            let length = instance.kind(kind as usize).length(job).expect("it has a vertex there");
            (time.into()..Time::from(time) + length, share / total)
        });
        scaled.chain((total == 0.0).then_some((0..instance.jobs()[job].length, 1.0))).collect()
    }

    pub(crate) fn mean_start(&self, job: JobId) -> Time {
        let total: f64 = self.starts[job].iter().map(|start| start.share).sum();
        let moment: f64 =
            self.starts[job].iter().map(|start| start.share * f64::from(start.time)).sum();
        if total > 0.0 { (moment / total) as Time } else { Time::MAX }
    }
}
