//! Branching on completion times (section 4.7), after van den Akker, Hoogeveen and van de Velde.

use std::cmp::Reverse;
use std::ops::RangeInclusive;

use pwc_graph::{JobArc, Windows};
use pwc_model::{Instance, JobId, Time};

/// In one child `job` starts by `last_early`, and in the other after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Split {
    pub(super) job: JobId,
    last_early: Time,
}

impl Split {
    /// The paper's rule: halve the widest spread `b_j - a_j` over all occurrences of a job in the
    /// positive columns. There is none if each job has one completion time.
    pub(super) fn of_solution(instance: &Instance, arcs: &[JobArc]) -> Option<Self> {
        let mut spreads = vec![(Time::MAX, Time::MIN); instance.jobs().len()];
        for arc in arcs {
            let (first, last) = &mut spreads[arc.job];
            (*first, *last) = (arc.start.min(*first), arc.start.max(*last));
        }
        Self::of_widest(spreads.into_iter())
    }

    /// Halves the widest window. This goes on where rounding kept a node with nothing else to
    /// branch on from closing. There is none if each job has one start left.
    pub(super) fn of_windows(instance: &Instance, windows: &Windows) -> Option<Self> {
        Self::of_widest((0..instance.jobs().len()).map(|job| windows.of(job).into_inner()))
    }

    /// The job's start times in the two children.
    pub(super) fn sides(self) -> [RangeInclusive<Time>; 2] {
        [self.last_early + 1..=Time::MAX, 0..=self.last_early]
    }

    fn of_widest(spreads: impl Iterator<Item = (Time, Time)>) -> Option<Self> {
        let open = spreads.enumerate().filter(|(_, (first, last))| first < last);
        let (job, (first, last)) = open.min_by_key(|(_, (first, last))| Reverse(last - first))?;
        Some(Self { job, last_early: first.midpoint(last) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_spread_ranges_over_all_occurrences_and_the_sides_part_it() {
        let instance = "2 1\n2 1 0\n3 1 0".parse().unwrap();
        let arcs = [(0, 0), (1, 2), (0, 5), (1, 3)].map(|(job, start)| JobArc::new(job, start));
        let split = Split::of_solution(&instance, &arcs).unwrap();
        assert_eq!((split.job, split.sides()), (0, [3..=Time::MAX, 0..=2]));
        assert_eq!(Split::of_solution(&instance, &arcs[..2]), None);
    }
}
