//! What a pass has learned of how the schedules within its budget begin.

use pwc_diagram::Diagram;
use pwc_model::{Job, JobId, Time};

use crate::history::History;
use crate::job_set::members;
use crate::layer::Layer;

/// The starts that are left, by the last layer from which nothing was cut off.
#[derive(Clone, Debug)]
pub struct Openings {
    /// For each job, rising, its starts in the partial schedules of that layer.
    placed: Vec<Vec<Time>>,
    /// For each job, the earliest start in those that lack it.
    open_from: Vec<Time>,
}

impl Openings {
    pub(crate) fn new(jobs: &[Job], free: &[Time], layer: &Layer, history: &mut History) -> Self {
        let mut placed = vec![Vec::new(); jobs.len()];
        history.starts(jobs, free).into_iter().for_each(|(job, start)| placed[job].push(start));
        placed.iter_mut().for_each(|starts| starts.sort_unstable());
        let mut by_time: Vec<usize> = (0..layer.len()).collect();
        by_time.sort_unstable_by_key(|&state| layer.state(state).next.0);
        let (mut open_from, mut seen) =
            (vec![Time::MAX; jobs.len()], vec![0; layer.unplaced(0).len()]);
        for state in by_time {
            let unplaced = layer.unplaced(state);
            let first_seen = unplaced.iter().zip(&seen).map(|(unplaced, seen)| unplaced & !seen);
            members(first_seen).for_each(|job| open_from[job] = layer.state(state).next.0);
            seen.iter_mut().zip(unplaced).for_each(|(seen, unplaced)| *seen |= unplaced);
        }
        Self { placed, open_from }
    }

    /// The diagram without the starts that no opening has.
    pub fn narrow(&self, diagram: &Diagram) -> Diagram {
        let allows = |(job, first): (JobId, Time)| {
            let (placed, last) = (&self.placed[job], first | (diagram.grain() - 1));
            let next = placed.get(placed.partition_point(|&start| start < first));
            self.open_from[job] <= last || next.is_some_and(|&start| start <= last)
        };
        diagram.filter(|_, vertex| [diagram.start_of(vertex).is_none_or(allows), true])
    }
}
