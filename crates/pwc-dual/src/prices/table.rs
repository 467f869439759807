//! What each job pays at each start, in exact integers.

use std::collections::BTreeMap;
use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use pwc_model::{Cost, Instance, Job, JobId, Stop, StopReason, Time};
use pwc_search::Threads;

use super::hulls::Hulls;
use crate::numeric::wide;
use crate::tuning::JOBS_PER_THREAD;

/// Prices in fixed point, each job's cheapest start under them, and the bound that follows.
/// Costs here are exact integers, in units of `1 / scale`.
pub struct Prices {
    pub(super) instance: Arc<Instance>,
    /// Cell `k` runs from `grid[k]` to the next point; the last has no end and no price.
    pub(super) grid: Vec<Time>,
    pub(super) scale: i64,
    pub(super) prices: Vec<i64>,
    /// The price of all time before each grid point.
    totals: Vec<i128>,
    hulls: Hulls,
    /// The cell of each time that is a multiple of `2^index_shift` after the first.
    index: Vec<u32>,
    index_shift: u32,
    pub(super) cheapest: Vec<(Time, i128)>,
    pub(super) bound: i128,
}

/// Starts of a job at which its own cost is linear.
struct Side {
    starts: RangeInclusive<Time>,
    /// The cells that such a run can touch.
    cells: Range<usize>,
    /// The cost is this times the end less the due date.
    slope: i64,
}

/// A job's cost at one start, with the cells in which it starts and ends.
#[derive(Clone, Copy)]
pub(super) struct Quote {
    pub(super) start: Time,
    pub(super) cost: i128,
    pub(super) cells: [usize; 2],
}

impl Prices {
    /// `grid` rises from the first release date or before, and `hint` gives feasible starts near
    /// the cheapest ones.
    pub(super) fn new(
        instance: &Arc<Instance>,
        (grid, prices): (&[Time], &[f64]),
        hint: impl Fn(JobId) -> Time + Sync,
        threads: Threads,
        stop: &Stop,
    ) -> Result<Self, StopReason> {
        let total_weight = instance.jobs().iter().map(|job| job.weight).sum::<i64>().max(1);
        let scale = 1 << ((1 << 61) / total_weight).min(1 << 30).ilog2();
        let fixed = |price: &f64| ((price * scale as f64) as i64).clamp(0, total_weight * scale);
        let prices: Vec<i64> = prices[..grid.len() - 1].iter().map(fixed).chain([0]).collect();
        let mut totals = vec![0];
        for (cell, price) in grid.windows(2).zip(&prices) {
            totals.push(totals[totals.len() - 1] + wide(cell[1] - cell[0], *price));
        }
        let bound = -(instance.machines() as i128) * totals[totals.len() - 1];
        let hulls = Hulls::new(grid, &prices);
        let span = grid[grid.len() - 1] - grid[0];
        let index_shift = (span / grid.len() as Time + 1).ilog2() + 1;
        let mut cell = 0;
        let cell_of = |step: Time| {
            cell += grid[cell + 1..]
                .iter()
                .take_while(|&&point| point - grid[0] <= step << index_shift)
                .count();
            cell as u32
        };
        let index = (0..=(span >> index_shift) + 1).map(cell_of).collect();
        let (grid, cheapest) = (grid.to_vec(), Vec::new());
        let mut priced = Self {
            instance: instance.clone(),
            grid,
            scale,
            prices,
            totals,
            hulls,
            index,
            index_shift,
            cheapest,
            bound,
        };
        let jobs = instance.jobs().len();
        // Jobs of one rank are about as hard, so the threads take many short runs.
        let run = if threads.count() > 1 { JOBS_PER_THREAD } else { jobs.max(1) };
        let runs = (0..jobs).step_by(run).map(|first| first..jobs.min(first + run));
        for found in threads.map(runs.collect(), |ids| priced.find_cheapest(ids, &hint, stop)) {
            match priced.cheapest.is_empty() {
                true => priced.cheapest = found?,
                false => priced.cheapest.extend(found?),
            }
        }
        priced.bound += priced.cheapest.iter().map(|&(_, cost)| cost).sum::<i128>();
        Ok(priced)
    }

    /// Other prices, which are near these.
    pub(super) fn moved(
        &self,
        prices: (&[Time], &[f64]),
        threads: Threads,
        stop: &Stop,
    ) -> Result<Self, StopReason> {
        Self::new(&self.instance, prices, |job| self.cheapest_start(job), threads, stop)
    }

    fn find_cheapest(
        &self,
        ids: Range<JobId>,
        hint: impl Fn(JobId) -> Time,
        stop: &Stop,
    ) -> Result<Vec<(Time, i128)>, StopReason> {
        let mut cheapest = Vec::with_capacity(ids.len());
        // By length, a job of the current due date and ratio, and its cheapest start.
        let mut alike: BTreeMap<Time, (&Job, (Time, i128))> = BTreeMap::new();
        for id in ids {
            if id % 64 == 0 {
                stop.check()?;
            }
            let job = &self.instance.jobs()[id];
            let differs = |other: &Job| other.due != job.due || other.wspt_cmp(job).is_ne();
            if alike.values().next().is_some_and(|(other, _)| differs(other)) {
                alike.clear();
            }
            let best = match alike.get(&job.length) {
                Some(&(other, best)) if (other.release..=best.0).contains(&job.release) => best,
                _ => self.search_cheapest(job, hint(id)),
            };
            alike.insert(job.length, (job, best));
            cheapest.push(best);
        }
        Ok(cheapest)
    }

    fn search_cheapest(&self, job: &Job, hint: Time) -> (Time, i128) {
        let quoted = |start| (start, self.cost(job, start));
        let guesses = self.guesses(job).map(quoted);
        let mut best = guesses.fold(quoted(hint), |a, b| if b.1 < a.1 { b } else { a });
        self.quotes(job, best.1 - 1, |quote| {
            if quote.cost < best.1 {
                best = (quote.start, quote.cost);
            }
        });
        best
    }

    /// No schedule costs less.
    pub fn bound(&self) -> Cost {
        self.bound_with(0)
    }

    /// The bound for schedules whose regrets and idle time come to `slack` or more.
    pub fn bound_with(&self, slack: i128) -> Cost {
        let scale = i128::from(self.scale);
        (self.bound + slack + scale - 1).div_euclid(scale).clamp(0, Cost::MAX.into()) as Cost
    }

    /// The most slack that a schedule of cost `target` or less can have.
    pub fn budget(&self, target: Cost) -> i128 {
        wide(target, self.scale) - self.bound
    }

    /// What a job pays at its cheapest start: its dual in the master problem.
    pub fn dual(&self, job: JobId) -> f64 {
        self.cheapest[job].1 as f64 / self.scale as f64
    }

    /// A job's cheapest start.
    #[inline]
    pub fn cheapest_start(&self, job: JobId) -> Time {
        self.cheapest[job].0
    }

    /// How much more a job pays at `start` than at its cheapest.
    #[inline]
    pub fn regret(&self, job: JobId, start: Time) -> i128 {
        self.cost(&self.instance.jobs()[job], start) - self.cheapest[job].1
    }

    /// Calls `visit(start, regret)`, in order, wherever the slope of a job's regret changes within
    /// `span`, and at the span's two ends.
    pub fn regrets(
        &self,
        job: JobId,
        span: RangeInclusive<Time>,
        mut visit: impl FnMut(Time, i128),
    ) {
        self.walk(&self.instance.jobs()[job], span, &mut |quote| {
            visit(quote.start, quote.cost - self.cheapest[job].1);
        });
    }

    /// The price of one machine's time before `time`.
    #[inline]
    pub fn total(&self, time: Time) -> i128 {
        let cell = self.cell(time);
        self.totals[cell] + wide(self.prices[cell], time - self.grid[cell])
    }

    /// The mean price of machine time in a span.
    pub fn mean_price(&self, span: RangeInclusive<Time>) -> f64 {
        let (first, end) = (*span.start(), *span.end() + 1);
        let from = self.total(first.max(self.grid[0]));
        (self.total(end.max(self.grid[0])) - from) as f64 / self.scale as f64 / (end - first) as f64
    }

    /// Every start that a job can have in a schedule of cost `target` or less, and some more.
    pub fn window(&self, id: JobId, target: Cost) -> RangeInclusive<Time> {
        let job = &self.instance.jobs()[id];
        let limit = self.cheapest[id].1 + self.budget(target).max(0);
        let latest = limit / wide(job.weight, self.scale) + i128::from(job.due);
        let latest = latest.min(self.instance.latest_end().into());
        let (mut first, mut last) = (Time::MAX, 0);
        self.spans(job, limit, |span, open| {
            first = first.min(*span.start());
            last = if open { Time::MAX } else { *span.end() };
        });
        first..=last.min(latest as Time - job.length)
    }

    /// Visits some of a job's starts, in order. Among them is every local minimum of its cost up
    /// to `limit`.
    pub(super) fn quotes(&self, job: &Job, limit: i128, mut visit: impl FnMut(Quote)) {
        self.spans(job, limit, |span, _| self.walk(job, span, &mut visit));
    }

    /// Starts near the cheapest ones, for a job with a due date: a schedule says little of where
    /// such a job is cheapest, and a poor first quote makes for a long search.
    fn guesses<'a>(&'a self, job: &'a Job) -> impl Iterator<Item = Time> + 'a {
        self.sides(job).filter(|_| job.due > 0).map(|side| {
            let mut best = (i128::MAX, 0);
            self.hulls.lowest(&side.cells, &self.value(job, side.slope), &mut best);
            (self.grid[best.1] - job.length / 2).clamp(*side.starts.start(), *side.starts.end())
        })
    }

    /// Visits disjoint spans, in order, that hold every start of cost `limit` or less. The last
    /// may be open: past its end the cost only rises.
    ///
    /// On a side of slope `w`, the cost is `w (p/2 - d)` plus the mean of `p·price(s) + w·s` over
    /// the job's run, so some cell of the run has that sum at `limit - w (p/2 - d)` or less.
    fn spans(&self, job: &Job, limit: i128, mut visit: impl FnMut(RangeInclusive<Time>, bool)) {
        let (mut span, mut open) = (None::<(Time, Time)>, false);
        for Side { starts, cells, slope } in self.sides(job) {
            let level = limit - wide(slope, job.length) / 2 + wide(slope, job.due);
            self.hulls.below(&cells, level, &self.value(job, slope), &mut |cell| {
                open = cell + 1 == self.grid.len();
                let on_side = |start: Time| start.clamp(*starts.start(), *starts.end());
                let first = on_side(self.grid[cell] - job.length);
                let last = on_side(self.grid[if open { cell } else { cell + 1 }]);
                span = match span {
                    Some((start, end)) if first <= end => Some((start, last.max(end))),
                    Some((start, end)) => {
                        visit(start..=end, false);
                        Some((first, last))
                    }
                    None => Some((first, last)),
                };
            });
        }
        if let Some((start, end)) = span {
            visit(start..=end, open);
        }
    }

    /// The starts that are on time, if there is more than one, and those that are late.
    fn sides(&self, job: &Job) -> impl Iterator<Item = Side> {
        // Past the grid and every schedule, the cost of a job that is still on time is flat.
        let far = self.instance.latest_end().max(self.grid[self.grid.len() - 1]);
        let turn = job.last_on_time().min(far).max(job.release);
        let on_time = (turn > job.release).then(|| Side {
            starts: job.release..=turn,
            cells: self.cell(job.release)..self.cell(turn + job.length - 1) + 1,
            slope: 0,
        });
        let (cells, slope) = (self.cell(turn)..self.grid.len(), job.weight * self.scale);
        on_time.into_iter().chain([Side { starts: turn..=Time::MAX, cells, slope }])
    }

    fn value(&self, job: &Job, slope: i64) -> impl Fn(usize) -> i128 {
        move |cell| wide(job.length, self.prices[cell]) + wide(slope, self.grid[cell])
    }

    pub(super) fn walk(
        &self,
        job: &Job,
        span: RangeInclusive<Time>,
        visit: &mut impl FnMut(Quote),
    ) {
        let start = *span.start();
        let cells = [self.cell(start), self.cell(start + job.length)];
        let mut quote = Quote { start, cost: self.cost(job, start), cells };
        let cell_end = |cell: usize| self.grid.get(cell + 1).copied().unwrap_or(Time::MAX);
        loop {
            visit(quote);
            if quote.start >= *span.end() {
                return;
            }
            let [from, to] = quote.cells;
            let edges = [cell_end(from), cell_end(to) - job.length];
            let (weight, bend) = match quote.start < job.last_on_time() {
                true => (0, job.last_on_time()),
                false => (job.weight, Time::MAX),
            };
            let next = edges[0].min(edges[1]).min(bend).min(*span.end());
            let slope = weight * self.scale + self.prices[to] - self.prices[from];
            quote.cost += wide(slope, next - quote.start);
            quote.cells =
                [from + usize::from(edges[0] == next), to + usize::from(edges[1] == next)];
            quote.start = next;
        }
    }

    #[inline]
    fn cost(&self, job: &Job, start: Time) -> i128 {
        let end = start + job.length;
        wide(job.cost_at(start), self.scale) + self.total(end) - self.total(start)
    }

    #[inline]
    fn cell(&self, time: Time) -> usize {
        let step = ((time - self.grid[0]) >> self.index_shift) as usize;
        match self.index.get(step..).and_then(<[_]>::first_chunk) {
            Some(&[first, last]) => {
                let later = &self.grid[first as usize + 1..=last as usize];
                first as usize + later.partition_point(|&point| point <= time)
            }
            None => self.grid.len() - 1,
        }
    }
}
