//! What a pass has learned of how the schedules within its budget begin.

use pwc_diagram::Diagram;
use pwc_model::{JobId, Time};

use crate::fleet::Fleet;
use crate::history::History;
use crate::job_set::members;
use crate::layer::Layer;

/// The starts that are left, by the last layer from which nothing was cut off.
#[derive(Clone, Debug)]
pub struct Openings {
    /// For each job, rising, its kinds and starts in the partial schedules of that layer.
    placed: Vec<Vec<(usize, Time)>>,
    /// For each kind and job, the earliest start in those that lack it.
    open_from: Vec<Vec<Time>>,
}

impl Openings {
    pub(crate) fn new(fleet: &Fleet, layer: &Layer, history: &mut History) -> Self {
        let mut placed = vec![Vec::new(); fleet.jobs.len()];
        history
            .starts(fleet)
            .into_iter()
            .for_each(|(job, kind, start)| placed[job].push((fleet.place_of(kind), start)));
        placed.iter_mut().for_each(|starts| starts.sort_unstable());
        let open_from = |kind: usize| {
            let next =
                |state: usize| layer.nexts(state).get(kind).unwrap_or(&layer.state(state).next).0;
            let mut by_time: Vec<usize> = (0..layer.len()).collect();
            by_time.sort_unstable_by_key(|&state| next(state));
            let (mut open_from, mut seen) =
                (vec![Time::MAX; fleet.jobs.len()], vec![0; layer.unplaced(0).len()]);
            for state in by_time {
                let unplaced = layer.unplaced(state);
                let first_seen =
                    unplaced.iter().zip(&seen).map(|(unplaced, seen)| unplaced & !seen);
                members(first_seen).for_each(|job| open_from[job] = next(state));
                seen.iter_mut().zip(unplaced).for_each(|(seen, unplaced)| *seen |= unplaced);
            }
            open_from
        };
        let mut all = vec![vec![Time::MAX; fleet.jobs.len()]; fleet.places()];
        for kind in 0..fleet.kinds() {
            all[fleet.place_of(kind)]
                .iter_mut()
                .zip(open_from(kind))
                .for_each(|(all, own)| *all = own.min(*all));
        }
        Self { placed, open_from: all }
    }

    /// The diagram without the starts that no opening has.
    pub fn narrow(&self, diagram: &Diagram) -> Diagram {
        let allows = |kind: usize, (job, first): (JobId, Time)| {
            let (placed, last) = (&self.placed[job], first | (diagram.grain() - 1));
            let next = placed.get(placed.partition_point(|&start| start < (kind, first)));
            self.open_from[kind][job] <= last || next.is_some_and(|&start| start <= (kind, last))
        };
        diagram.filter(|id, vertex| {
            [diagram.start_of(vertex).is_none_or(|start| allows(diagram.kind_of(id), start)), true]
        })
    }
}
