//! Guides the frontier search by prices of machine time, where there is no diagram.

use pwc_dual::Prices;
use pwc_model::{Job, JobId, Time};

use crate::guide::{Guide, Position};
use crate::job_set::members;
use crate::job_slacks::{IMPOSSIBLE, JobSlacks, JobSlacksBuilder};

/// A move's slack is the job's regret at its start, and the price of the idle time before it.
pub(crate) struct PriceGuide<'a> {
    prices: &'a Prices,
    jobs: &'a [Job],
    /// The instance's id of each of the pass's jobs.
    ids: &'a [JobId],
    /// Slack is shifted right by this much, rounding down, so that it fits the search's integers.
    shift: u32,
    /// For each job, a time before which it has at least this slack; both fall.
    earliness: Vec<Vec<(Time, i64)>>,
    job_slacks: JobSlacks,
}

impl<'a> PriceGuide<'a> {
    /// For a pass that starts no job before `first` or after `last`, and wants no more slack
    /// than `budget`.
    pub(crate) fn new(
        prices: &'a Prices,
        (jobs, ids): (&'a [Job], &'a [JobId]),
        (first, last): (Time, Time),
        budget: i128,
    ) -> Self {
        let shift = budget.max(1).ilog2().saturating_sub(56);
        let narrow = |slack: i128| (slack >> shift).min(IMPOSSIBLE.into()) as i64;
        let mut job_slacks = JobSlacksBuilder::new(jobs.len());
        let mut earliness = Vec::new();
        let mut corners = Vec::new();
        for (job, &id) in ids.iter().enumerate() {
            let first = first.max(jobs[job].release);
            corners.clear();
            prices.regrets(id, first..=last.max(first), |start, regret| {
                corners.push((start, narrow(regret)))
            });
            // The regret is linear between corners, so the lesser of two holds in between.
            let cheapest = prices.cheapest_start(id);
            if cheapest > last.max(first) {
                job_slacks.add(job, cheapest, 0);
            }
            for (index, &(start, regret)) in corners.iter().enumerate().rev() {
                let next = corners.get(index + 1).map_or(start, |&(next, _)| next - 1);
                job_slacks.add(job, next, regret);
            }
            let mut stairs = vec![(first, IMPOSSIBLE)];
            for &(start, regret) in &corners {
                match stairs.last_mut() {
                    Some((time, least)) if regret >= *least => *time = start,
                    _ => stairs.push((start, regret)),
                }
            }
            earliness.push(stairs);
        }
        Self { prices, jobs, ids, shift, earliness, job_slacks: job_slacks.build() }
    }

    /// Slack in the prices' units, as the search counts it.
    pub(crate) fn narrow(&self, slack: i128) -> i64 {
        (slack >> self.shift).min(IMPOSSIBLE.into()) as i64
    }

    /// The search's slack in the prices' units.
    pub(crate) fn widen(&self, slack: i64) -> i128 {
        i128::from(slack) << self.shift
    }
}

impl Guide for PriceGuide<'_> {
    fn first_mark(&self) -> u32 {
        0
    }

    fn moves(
        &self,
        from: Position,
        room: i64,
        mut offer: impl FnMut(JobId, Time, u32, i64) -> bool,
    ) {
        let paid = self.prices.total(from.free);
        let mut too_late = Time::MAX;
        for job in members(from.unplaced.iter().copied()) {
            let start = self.jobs[job].release.max(from.free);
            if start >= too_late {
                continue;
            }
            too_late = too_late.min(start + self.jobs[job].length);
            let stairs = &self.earliness[job];
            let step = stairs.get(stairs.partition_point(|&(time, _)| time < start).max(1));
            if step.is_some_and(|&(_, least)| least > room) {
                continue;
            }
            let idle = if start > from.free { self.prices.total(start) - paid } else { 0 };
            let slack = self.narrow(self.prices.regret(self.ids[job], start) + idle);
            if slack <= room {
                offer(job, start, 0, slack);
            }
        }
    }

    fn job_slacks(&self) -> &JobSlacks {
        &self.job_slacks
    }
}
