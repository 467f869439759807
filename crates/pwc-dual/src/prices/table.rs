//! Each job's cheapest run under prices of machine time, and the bound that follows.

use std::collections::BTreeMap;
use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use pwc_model::{Cost, Instance, Job, JobId, Run, Stop, StopReason, Time};
use pwc_search::Threads;

use super::buyer::{Buyer, Quote};
use super::tariff::{Curve, Tariff};
use crate::numeric::wide;
use crate::tuning::JOBS_PER_THREAD;

/// Prices in fixed point, each job's cheapest start under them, and the bound that follows.
/// Costs here are exact integers, in units of `1 / scale`.
///
/// Each kind of machine has prices of its own. A call that names no kind is for the
/// [core problem](Instance::is_core), and panics on another.
pub struct Prices {
    pub(crate) instance: Arc<Instance>,
    pub(super) scale: i64,
    /// By kind.
    pub(super) tariffs: Vec<Tariff>,
    pub(super) cheapest: Vec<Cheapest>,
    pub(super) bound: i128,
}

#[derive(Clone, Copy)]
pub(super) struct Cheapest {
    pub(super) cost: i128,
    pub(super) start: Time,
    pub(super) kind: usize,
}

impl Prices {
    /// Each kind's grid rises from the first release date or before, and `hint` gives feasible kinds and
    /// starts near the cheapest ones.
    pub(super) fn new(
        instance: &Arc<Instance>,
        curves: &[Curve],
        hint: impl Fn(JobId) -> (usize, Time) + Sync,
        threads: Threads,
        stop: &Stop,
    ) -> Result<Self, StopReason> {
        let jobs = instance.jobs().len();
        let total_weight = (0..jobs).map(|job| instance.steepest(job)).sum::<i64>().max(1);
        let scale = 1 << ((1 << 61) / total_weight).min(1 << 30).ilog2();
        let (mut tariffs, mut cells, mut bound) = (Vec::new(), 0, 0);
        for (kind, curve) in instance.kinds().zip(curves) {
            let tariff = Tariff::new(&kind, curve, (scale, total_weight * scale), cells);
            (cells, bound) =
                (cells + tariff.grid.len(), bound - kind.count() as i128 * tariff.whole());
            tariffs.push(tariff);
        }
        let mut priced =
            Self { instance: instance.clone(), scale, tariffs, cheapest: Vec::new(), bound };
        // Jobs of one rank are about as hard, so the threads take many short runs.
        let run = if threads.count() > 1 { JOBS_PER_THREAD } else { jobs.max(1) };
        let runs = (0..jobs).step_by(run).map(|first| first..jobs.min(first + run));
        for found in threads.map(runs.collect(), |ids| priced.find_cheapest(ids, &hint, stop)) {
            match priced.cheapest.is_empty() {
                true => priced.cheapest = found?,
                false => priced.cheapest.extend(found?),
            }
        }
        priced.bound += priced.cheapest.iter().map(|own| own.cost).sum::<i128>();
        Ok(priced)
    }

    /// Other prices, which are near these.
    pub(super) fn moved(
        &self,
        curves: &[Curve],
        threads: Threads,
        stop: &Stop,
    ) -> Result<Self, StopReason> {
        let hint = |job: JobId| (self.cheapest[job].kind, self.cheapest[job].start);
        Self::new(&self.instance, curves, hint, threads, stop)
    }

    fn find_cheapest(
        &self,
        ids: Range<JobId>,
        hint: impl Fn(JobId) -> (usize, Time),
        stop: &Stop,
    ) -> Result<Vec<Cheapest>, StopReason> {
        let mut cheapest = Vec::with_capacity(ids.len());
        // By length, a job of the current due date and ratio, and its cheapest start.
        let mut alike: BTreeMap<Time, (&Job, Cheapest)> = BTreeMap::new();
        for id in ids {
            if id % 64 == 0 {
                stop.check()?;
            }
            let job = &self.instance.jobs()[id];
            let differs = |other: &Job| other.due != job.due || other.wspt_cmp(job).is_ne();
            if !self.instance.is_core()
                || alike.values().next().is_some_and(|(other, _)| differs(other))
            {
                alike.clear();
            }
            let best = match alike.get(&job.length) {
                Some(&(other, best)) if (other.release..=best.start).contains(&job.release) => best,
                _ => self.search_cheapest(id, hint(id)),
            };
            alike.insert(job.length, (job, best));
            cheapest.push(best);
        }
        Ok(cheapest)
    }

    fn search_cheapest(&self, id: JobId, (kind, start): (usize, Time)) -> Cheapest {
        let hinted = self.buyer(kind, id).and_then(|buyer| buyer.quote(start));
        let mut best = Cheapest { cost: hinted.expect("the hint is feasible").cost, start, kind };
        let lower = |best: &mut Cheapest, buyer: &Buyer, quote: Quote| {
            if quote.cost < best.cost {
                *best =
                    Cheapest { cost: quote.cost, start: quote.run.start, kind: buyer.kind.place() };
            }
        };
        // A schedule says little of where a job with a due date or a choice of kinds is cheapest, and a
        // poor first quote makes for a long search.
        if self.instance.jobs()[id].due > 0 || self.tariffs.len() > 1 {
            for buyer in self.buyers(id) {
                buyer.guesses().for_each(|quote| lower(&mut best, &buyer, quote));
            }
        }
        for buyer in self.buyers(id) {
            buyer.quotes(best.cost - 1, |quote| lower(&mut best, &buyer, quote));
        }
        best
    }

    #[inline]
    pub(super) fn buyer(&self, kind: usize, job: JobId) -> Option<Buyer<'_>> {
        Buyer::new(&self.tariffs[kind], self.instance.kind(kind), job)
    }

    #[inline]
    pub(super) fn buyers(&self, job: JobId) -> impl Iterator<Item = Buyer<'_>> {
        (0..self.tariffs.len()).filter_map(move |kind| self.buyer(kind, job))
    }

    /// Of all kinds together.
    pub(super) fn cells(&self) -> usize {
        self.tariffs.iter().map(|tariff| tariff.grid.len()).sum()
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
        self.cheapest[job].cost as f64 / self.scale as f64
    }

    /// A job's cheapest start.
    #[inline]
    pub fn cheapest_start(&self, job: JobId) -> Time {
        self.cheapest[job].start
    }
}

/// Each takes the kind at a place among [`Instance::kinds`].
#[doc(hidden)]
impl Prices {
    /// How much more a job pays in this run than at its cheapest.
    #[inline]
    pub fn regret_on(&self, kind: usize, job: JobId, run: Run) -> i128 {
        let (tariff, own) = (&self.tariffs[kind], self.instance.cost(job, run));
        wide(own, self.scale) + tariff.total(run.end)
            - tariff.total(run.start)
            - self.cheapest[job].cost
    }

    /// Calls `visit(start, regret)`, in order, wherever the slope of a job's regret changes within
    /// `span`, and at the span's two ends.
    pub fn regrets_on(
        &self,
        kind: usize,
        job: JobId,
        span: RangeInclusive<Time>,
        mut visit: impl FnMut(Time, i128),
    ) {
        if let Some(buyer) = self.buyer(kind, job) {
            buyer.walk(span, &mut |quote| {
                visit(quote.run.start, quote.cost - self.cheapest[job].cost)
            });
        }
    }

    /// The price of one machine's time before `time`.
    #[inline]
    pub fn total_on(&self, kind: usize, time: Time) -> i128 {
        self.tariffs[kind].total(time)
    }

    /// The price of one machine's time from `time` on.
    #[inline]
    pub fn rest_on(&self, kind: usize, time: Time) -> i128 {
        self.tariffs[kind].whole() - self.total_on(kind, time)
    }

    /// The mean price of machine time in a span.
    pub fn mean_price_on(&self, kind: usize, span: RangeInclusive<Time>) -> f64 {
        self.tariffs[kind].mean_price(span)
    }

    /// The mean price of the time in a span in which the machines work, or else just after it.
    pub fn working_price(&self, kind: usize, span: Range<Time>) -> f64 {
        self.tariffs[kind].working_price(span)
    }

    /// Every start that a job can have there in a schedule of cost `target` or less, and some more. `None` if it may
    /// not run there.
    pub fn window_on(&self, kind: usize, job: JobId, target: Cost) -> Option<RangeInclusive<Time>> {
        Some(self.buyer(kind, job)?.window(self.cheapest[job].cost + self.budget(target).max(0)))
    }
}
