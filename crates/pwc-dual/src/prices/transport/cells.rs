//! The horizon in a few hundred cells.

use std::ops::Range;

use pwc_model::{Instance, Job, JobId, Kind, Run, Schedule, Time};

use crate::numeric::sorted;
use crate::prices::grid::distinct;

/// Spans of time that follow each other. The last stands for all later time, which has no price. Each
/// kind has a cell for each, and the cells of all kinds are counted kind by kind.
pub(super) struct Cells {
    /// One more than there are spans.
    pub(super) edges: Vec<Time>,
    middles: Vec<Time>,
    /// For each cell, the time that its machines can work.
    capacities: Vec<f64>,
    /// The times at which many jobs are released or due at once, rising. Prices jump there.
    pub(super) jumps: Vec<Time>,
}

impl Cells {
    /// About `count` spans, in each of which as many jobs of the schedule end, and one more for each jump.
    pub(super) fn new(instance: &Instance, schedule: &Schedule, count: usize) -> Self {
        let jobs = instance.jobs();
        let each = jobs.len().div_ceil(count);
        let ends = sorted((0..jobs.len()).map(|job| schedule.run(instance, job).end));
        let releases = sorted(jobs.iter().map(|job| job.release));
        let dues = sorted(jobs.iter().map(|job| job.due));
        let (first, last) = (releases[0], ends[ends.len() - 1]);
        let batches = [&releases, &dues].into_iter().flat_map(|times| times.chunk_by(Time::eq));
        let batches = batches.filter(|batch| batch.len() > each).map(|batch| batch[0]);
        let jumps = distinct(batches.filter(|time| (first..last).contains(time)));
        // A first schedule in which jobs wait may leave time idle that a better one needs.
        let even = if instance.objective().rewards_waiting() { count as Time / 2 } else { 0 };
        let stride = if even > 0 { 2 * each } else { each };
        let even = (1..even)
            .map(|cell| first + ((last - first) as i128 * cell as i128 / even as i128) as Time);
        let inner = ends.iter().skip(stride - 1).step_by(stride).chain(&jumps).copied().chain(even);
        let beyond = last + ((last - first) / count as Time).max(1);
        let edges = distinct(inner.chain([first, last, beyond]));
        let middles = edges.array_windows().map(|&[from, to]| from.midpoint(to)).collect();
        let capacities = instance.kinds().flat_map(|kind| {
            let open = move |&[from, to]: &[Time; 2]| {
                if to == beyond { to - from } else { kind.time_open(from..to) }
            };
            edges.array_windows().map(move |span| open(span) as f64 * kind.count() as f64)
        });
        Self { capacities: capacities.collect(), edges, middles, jumps }
    }

    /// Of one kind.
    #[inline]
    pub(super) fn spans(&self) -> usize {
        self.middles.len()
    }

    #[inline]
    pub(super) fn capacities(&self) -> &[f64] {
        &self.capacities
    }

    pub(super) fn has_price(&self, cell: usize) -> bool {
        !(cell + 1).is_multiple_of(self.spans()) && self.capacities[cell] > 0.0
    }

    /// The spans that the job can touch on a kind.
    #[inline]
    pub(super) fn spans_for(&self, kind: &Kind, id: JobId, job: &Job) -> Range<usize> {
        let first = self.edges[1..self.spans()].partition_point(|&edge| edge <= job.release);
        let last = kind.last_start(id, job.length);
        if last >= self.edges[self.spans()] {
            return first..self.spans();
        }
        let end = kind
            .run_without_limits(id, last)
            .filter(|_| last >= job.release)
            .map_or(0, |run| run.end);
        first..self.edges[..self.spans()].partition_point(|&edge| edge < end).max(first)
    }

    /// For each of these spans, the run with which the job has its middle in the span's.
    #[inline]
    pub(super) fn runs(&self, job: &Job, spans: Range<usize>) -> impl Iterator<Item = Run> {
        let (length, half) = (job.length, job.length / 2);
        self.middles[spans]
            .iter()
            .map(move |middle| Run::new(middle - half, middle - half + length))
    }

    /// A kind's prices joined by lines, but not across a jump or a break, at the middles of a finer grid.
    pub(super) fn interpolate(&self, prices: &[f64], kind: usize, grid: &[Time]) -> Vec<f64> {
        let [prices, capacities] =
            [prices, &self.capacities].map(|all| &all[kind * self.spans()..]);
        let middle = |cell: usize| (self.edges[cell] as f64).midpoint(self.edges[cell + 1] as f64);
        let slope_before = |cell: usize| {
            let is_joined = cell > 0
                && self.jumps.binary_search(&self.edges[cell]).is_err()
                && capacities[cell - 1].min(capacities[cell]) > 0.0;
            is_joined.then(|| (prices[cell] - prices[cell - 1]) / (middle(cell) - middle(cell - 1)))
        };
        let (mut cell, last) = (0, self.spans() - 1);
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
