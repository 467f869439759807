//! What one job pays on one kind of machine, and the search for its cheap starts there.

use std::ops::{Range, RangeInclusive};

use pwc_model::{Cost, Instance, Job, JobId, Kind, Pausing, Penalty, Run, Time};

use super::hulls::Hulls;
use super::tariff::Tariff;
use crate::numeric::wide;

pub(super) struct Buyer<'a> {
    tariff: &'a Tariff,
    pub(super) kind: Kind<'a>,
    id: JobId,
    /// As it is on the kind.
    job: Job,
    penalty: Penalty,
}

/// What a job pays for one run, with the cells in which that starts and ends, counted over all kinds.
#[derive(Clone, Copy)]
pub(super) struct Quote {
    pub(super) run: Run,
    /// Without the price of its time, and in whole units.
    pub(super) own: Cost,
    pub(super) cost: i128,
    pub(super) cells: [u32; 2],
}

/// Starts of a job at which its own cost is at least linear.
struct Side {
    starts: RangeInclusive<Time>,
    /// The cells that such a run can touch.
    cells: Range<usize>,
    /// The cost is at least this times the end less the due date.
    slope: i64,
}

impl<'a> Buyer<'a> {
    /// `None` if the job may not run on the kind.
    #[inline]
    pub(super) fn new(tariff: &'a Tariff, kind: Kind<'a>, id: JobId) -> Option<Self> {
        Some(Self { tariff, job: kind.job(id)?, penalty: kind.instance().penalty(id), kind, id })
    }

    /// For its first run from this time on.
    #[inline]
    pub(super) fn quote(&self, free: Time) -> Option<Quote> {
        self.kind.run(self.id, free).map(|run| self.quote_for(run))
    }

    #[inline]
    fn quote_for(&self, run: Run) -> Quote {
        let (tariff, own) = (self.tariff, self.kind.instance().cost(self.id, run));
        let [from, to] = [run.start, run.end].map(|time| tariff.cell(time));
        let cost = wide(own, tariff.scale) + tariff.total_in(to, run.end)
            - tariff.total_in(from, run.start);
        Quote { run, own, cost, cells: [from, to].map(|cell| (tariff.cells_before + cell) as u32) }
    }

    /// Visits some of the starts, in order. Among them is every local minimum of the cost up to `limit`.
    pub(super) fn quotes(&self, limit: i128, mut visit: impl FnMut(Quote)) {
        self.spans(limit, |span, _| self.walk(span, &mut visit));
    }

    /// Runs near the cheapest ones.
    pub(super) fn guesses(&self) -> impl Iterator<Item = Quote> {
        self.sides().filter_map(|side| {
            let mut best = (i128::MAX, 0);
            let (hulls, value) = self.values(side.slope);
            hulls.lowest(&side.cells, &value, &mut best);
            let start = self.times(side.slope)[best.1] - self.job.length / 2;
            self.quote(start.clamp(*side.starts.start(), *side.starts.end()))
        })
    }

    /// Every start of cost `limit` or less in a packed schedule, and some more.
    pub(super) fn window(&self, limit: i128) -> RangeInclusive<Time> {
        let late = limit.checked_div(wide(self.penalty.late, self.tariff.scale));
        let latest = late.map_or(i128::MAX, |late| late + i128::from(self.job.due));
        let latest = latest.min(self.kind.instance().latest_end().into());
        let (mut first, mut last) = (Time::MAX, 0);
        self.spans(limit, |span, open| {
            first = first.min(*span.start());
            last = if open { self.last_start() } else { *span.end() };
        });
        first..=last.min(latest as Time - self.kind.shortest_run(self.id, self.job.length))
    }

    /// Visits, in order, the runs within `span` at which the cost's slope changes or which begin or
    /// end a sequence of like runs.
    pub(super) fn walk(&self, span: RangeInclusive<Time>, visit: &mut impl FnMut(Quote)) {
        let Tariff { grid, prices, scale, cells_before, .. } = self.tariff;
        let cell_end = |cell: usize| grid.get(cell + 1).copied().unwrap_or(Time::MAX);
        for (run, last) in self.kind.runs(self.id, span) {
            let (mut quote, length) = (self.quote_for(run), run.end - run.start);
            let bend = self.job.due.saturating_sub(length);
            visit(quote);
            if self.runs_on()
                && last > run.start
                && self.kind.run(self.id, last).is_some_and(|it| it.end == run.end)
            {
                let edges = &grid[self.tariff.cell(run.start) + 1..];
                let starts = edges.iter().copied().take_while(|&edge| edge < last).chain([last]);
                starts.for_each(|start| visit(self.quote_for(Run::new(start, run.end))));
                continue;
            }
            while quote.run.start < last {
                let ([from, to], start) =
                    (quote.cells.map(|cell| cell as usize - cells_before), quote.run.start);
                let edges = [cell_end(from), cell_end(to) - length];
                let corner = if start == bend && self.penalty.jump > 0 { bend + 1 } else { bend };
                let next = edges[0]
                    .min(edges[1])
                    .min(if start < corner { corner } else { last })
                    .min(last);
                let run = Run::new(next, next + length);
                let own = self.kind.instance().cost(self.id, run);
                let cost = quote.cost
                    + wide(own - quote.own, *scale)
                    + wide(prices[to] - prices[from], next - start);
                let cells = [0, 1].map(|side| quote.cells[side] + u32::from(edges[side] == next));
                quote = Quote { run, own, cost, cells };
                visit(quote);
            }
        }
    }

    /// Visits disjoint spans, in order, that hold every start of cost `limit` or less. The last
    /// may be open: past its end the cost only rises.
    ///
    /// On a side of slope `w`, the cost is at least `w (p/2 - d)` plus the mean of `p·price(s) + w·s` over
    /// the time that the job works, so some cell of that has the sum at `limit - w (p/2 - d)` or less.
    fn spans(&self, limit: i128, mut visit: impl FnMut(RangeInclusive<Time>, bool)) {
        let (job, grid) = (&self.job, &self.tariff.grid);
        let (mut span, mut open) = (None::<(Time, Time)>, false);
        let rises_from = match self.penalty.early {
            0 => 0,
            _ => self.kind.start_for(job.due, job.length) + 1,
        };
        // Such a job works where time is free, so only its own cost rules a start out.
        if self.runs_on() {
            let late = limit.checked_div(wide(self.penalty.late, self.tariff.scale));
            let dear = late.map_or(i128::MAX, |late| late.saturating_add(job.due.into()));
            let rising =
                grid[grid.len() - 1].max(self.penalty.worth_waiting_until()).max(job.release);
            open = i128::from(rising) <= dear;
            let last = if open { rising } else { dear.max(job.release.into()) as Time };
            span = Some((job.release, last.min(self.last_start()))).filter(|span| span.0 <= span.1);
        }
        for Side { starts, cells, slope } in self.sides().filter(|_| !self.runs_on()) {
            let level = limit - wide(slope, job.length) / 2 + wide(slope, job.due);
            let (hulls, value) = self.values(slope);
            hulls.below(&cells, level, &value, &mut |cell| {
                open = cell + 1 == grid.len();
                let on_side = |start: Time| start.clamp(*starts.start(), *starts.end());
                let first = on_side(self.kind.start_for(grid[cell], job.length));
                let last = on_side(if open { grid[cell].max(rises_from) } else { grid[cell + 1] });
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
            let beyond = self.kind.run(self.id, end).filter(|_| open);
            visit(start..=beyond.map_or(end, |run| run.start), open);
        }
    }

    /// The starts that are on time, if there is more than one, and those that are late.
    fn sides(&self) -> impl Iterator<Item = Side> {
        let (Self { tariff, job, kind, .. }, last) = (self, self.last_start());
        // Past the grid and every schedule, the cost of a job that is still on time is flat.
        let far = kind.instance().latest_end().max(tariff.grid[tariff.grid.len() - 1]);
        let turn = kind.start_for(job.due, job.length).min(far).min(last).max(job.release);
        let side = move |first: Time, last: Time, slope| {
            let end = (last < Time::MAX).then(|| kind.run_without_limits(self.id, last)).flatten();
            let end = end.map_or(tariff.grid.len(), |run| tariff.cell(run.end - 1) + 1);
            Side { starts: first..=last, cells: tariff.cell(first)..end, slope }
        };
        // A pause would make such a bound too high.
        let early = if kind.may_pause() { 0 } else { self.penalty.early };
        let on_time = (turn > job.release).then(|| side(job.release, turn, -early * tariff.scale));
        on_time
            .into_iter()
            .chain((turn <= last).then(|| side(turn, last, self.penalty.late * tariff.scale)))
    }

    #[inline]
    fn runs_on(&self) -> bool {
        self.kind.pausing(self.id) == Pausing::RunsOn
    }

    /// A limit far beyond the range of an instance is none.
    fn last_start(&self) -> Time {
        let last = self.kind.last_start(self.id, self.job.length);
        if last > 2 * Instance::MAX_COST { Time::MAX } else { last }
    }

    /// For each cell, the time at which a line of this slope is lowest.
    fn times(&self, slope: i64) -> &[Time] {
        self.tariff.by_end.as_ref().filter(|_| slope < 0).map_or(&self.tariff.grid, |own| &own.0)
    }

    fn values(&self, slope: i64) -> (&Hulls, impl Fn(usize) -> i128) {
        let (prices, times, length) =
            (self.tariff.hull_prices(), self.times(slope), self.job.length);
        let hulls = self
            .tariff
            .by_end
            .as_ref()
            .filter(|_| slope < 0)
            .map_or(&self.tariff.hulls, |own| &own.1);
        (hulls, move |cell| wide(length, prices[cell]) + wide(slope, times[cell]))
    }
}
