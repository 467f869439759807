//! The horizon in a few hundred cells.

use pwc_model::{Instance, Job, Schedule, Time};

use crate::numeric::sorted;
use crate::prices::grid::distinct;

/// Spans of time that follow each other. The last stands for all later time, which has no price.
pub(super) struct Cells {
    /// One more than there are cells.
    pub(super) edges: Vec<Time>,
    middles: Vec<Time>,
    lengths: Vec<f64>,
    /// The times at which many jobs are released or due at once, rising. Prices jump there.
    pub(super) jumps: Vec<Time>,
}

impl Cells {
    /// About `count` cells, in each of which as many jobs of the schedule end, and one more for each jump.
    pub(super) fn new(instance: &Instance, schedule: &Schedule, count: usize) -> Self {
        let jobs = instance.jobs();
        let each = jobs.len().div_ceil(count);
        let placed = jobs.iter().zip(schedule.placements());
        let ends = sorted(placed.map(|(job, at)| at.start + job.length));
        let releases = sorted(jobs.iter().map(|job| job.release));
        let dues = sorted(jobs.iter().map(|job| job.due));
        let (first, last) = (releases[0], ends[ends.len() - 1]);
        let batches = [&releases, &dues].into_iter().flat_map(|times| times.chunk_by(Time::eq));
        let batches = batches.filter(|batch| batch.len() > each).map(|batch| batch[0]);
        let jumps = distinct(batches.filter(|time| (first..last).contains(time)));
        let inner = ends.iter().skip(each - 1).step_by(each).chain(&jumps).copied();
        let beyond = last + ((last - first) / count as Time).max(1);
        let edges = distinct(inner.chain([first, last, beyond]));
        let middles = edges.array_windows().map(|&[from, to]| from.midpoint(to)).collect();
        let lengths = edges.array_windows().map(|&[from, to]| (to - from) as f64).collect();
        Self { edges, middles, lengths, jumps }
    }

    #[inline]
    pub(super) fn count(&self) -> usize {
        self.middles.len()
    }

    #[inline]
    pub(super) fn lengths(&self) -> &[f64] {
        &self.lengths
    }

    /// The first cell in which the job may run.
    #[inline]
    pub(super) fn first_for(&self, job: &Job) -> usize {
        self.middles.partition_point(|&middle| middle < job.release)
    }

    /// For each cell from `first` on, the start with which the job has its middle in the cell's.
    #[inline]
    pub(super) fn starts(&self, job: &Job, first: usize) -> impl Iterator<Item = Time> + Clone {
        let half = job.length / 2;
        self.middles[first..].iter().map(move |middle| middle - half)
    }

    /// The cells' prices joined by lines, but not across a jump, at the middles of a finer grid.
    pub(super) fn interpolate(&self, prices: &[f64], grid: &[Time]) -> Vec<f64> {
        let middle = |cell: usize| self.edges[cell] as f64 + self.lengths[cell] / 2.0;
        let slope_before = |cell: usize| {
            let is_joined = cell > 0 && self.jumps.binary_search(&self.edges[cell]).is_err();
            is_joined.then(|| (prices[cell] - prices[cell - 1]) / (middle(cell) - middle(cell - 1)))
        };
        let (mut cell, last) = (0, self.count() - 1);
        let price = |&[from, to]: &[Time; 2]| {
            let time = (from as f64).midpoint(to as f64);
            while cell < last && self.edges[cell + 1] as f64 <= time {
                cell += 1;
            }
            if cell == last {
                return 0.0;
            }
            let [left, right] = [cell, cell + 1].map(slope_before);
            let slope = if time < middle(cell) { left.or(right) } else { right.or(left) };
            prices[cell] + slope.unwrap_or(0.0) * (time - middle(cell))
        };
        grid.array_windows().map(price).chain([0.0]).collect()
    }
}
