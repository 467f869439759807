//! How far a schedule departs from the order of an old plan.

use crate::{JobId, Placement, Schedule};

impl Schedule {
    /// Marks the fewest jobs of an `old` plan to take out, so that all its others keep their machine and their order.
    #[doc(hidden)]
    pub fn reordered(&self, old: &[Option<Placement>]) -> Vec<bool> {
        let old = |job: JobId| old.get(job).copied().flatten();
        let mut is_reordered =
            Vec::from_iter((0..self.placements().len()).map(|job| old(job).is_some()));
        for (machine, jobs) in self.sequences().into_iter().enumerate() {
            let stayed =
                |job: JobId| old(job).filter(|at| at.machine == machine).map(|at| (at.start, job));
            let mut starts = Vec::from_iter(jobs.into_iter().filter_map(stayed));
            // Jobs that start together, as those without a length may, are in any order.
            starts.sort_by_key(|&(start, job)| (self.placements()[job].start, start));
            // For each length, the place at which a rising run of that length ends lowest.
            let (mut ends, mut before) = (Vec::<usize>::new(), Vec::new());
            for (place, &(start, _)) in starts.iter().enumerate() {
                let length = ends.partition_point(|&end| starts[end].0 <= start);
                before.push(length.checked_sub(1).map(|shorter| ends[shorter]));
                ends.splice(length..ends.len().min(length + 1), [place]);
            }
            for place in std::iter::successors(ends.last().copied(), |&place| before[place]) {
                is_reordered[starts[place].1] = false;
            }
        }
        is_reordered
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_job_that_jumps_the_queue_is_one_reordered_job() {
        let at = |(machine, start)| Placement::new(machine, start);
        let mut old = [(0, 0), (0, 1), (0, 2), (0, 3), (0, 4), (0, 5)].map(at).map(Some);
        old[5] = None;
        let new = Schedule::new([(0, 5), (0, 6), (0, 8), (0, 1), (1, 4), (0, 7)].map(at).into());
        assert_eq!(new.reordered(&old), [false, false, false, true, true, false]);
    }
}
