//! Guides the frontier search by prices of machine time, where there is no diagram.

use pwc_dual::Prices;
use pwc_model::{JobId, Time};

use crate::fleet::Fleet;
use crate::guide::{Guide, Position};
use crate::job_set::members;
use crate::job_slacks::{IMPOSSIBLE, JobSlacks, JobSlacksBuilder};

/// A move's slack is the job's regret at its start, and the price of the idle time before it.
pub(crate) struct PriceGuide<'a> {
    prices: &'a Prices,
    fleet: &'a Fleet<'a>,
    /// The instance's id of each of the pass's jobs.
    ids: &'a [JobId],
    /// Slack is shifted right by this much, rounding down, so that it fits the search's integers.
    shift: u32,
    /// For each job and kind, a time before which it has at least this slack; both fall.
    earliness: Vec<Vec<(Time, i64)>>,
    job_slacks: JobSlacks,
}

impl<'a> PriceGuide<'a> {
    /// For a pass that starts no job before `first`, or after its kind's `last`, and wants no more slack
    /// than `budget`.
    pub(crate) fn new(
        prices: &'a Prices,
        (fleet, ids): (&'a Fleet, &'a [JobId]),
        (first, lasts): (Time, &[Time]),
        budget: i128,
    ) -> Self {
        let shift = budget.max(1).ilog2().saturating_sub(56);
        let narrow = |slack: i128| (slack >> shift).min(IMPOSSIBLE.into()) as i64;
        let mut job_slacks = JobSlacksBuilder::new(ids.len());
        let (mut earliness, mut corners, mut untils) = (Vec::new(), Vec::new(), Vec::new());
        for (job, &id) in ids.iter().enumerate() {
            let (first, cheapest) = (first.max(fleet.jobs[job].release), prices.cheapest_start(id));
            untils.clear();
            for (kind, &last) in lasts.iter().enumerate() {
                corners.clear();
                prices.regrets_on(kind, id, first..=last.max(first), |start, regret| {
                    corners.push((start, narrow(regret)))
                });
                let mut stairs = vec![(first, IMPOSSIBLE)];
                for &(start, regret) in &corners {
                    match stairs.last_mut() {
                        Some((time, least)) if regret >= *least => *time = start,
                        _ => stairs.push((start, regret)),
                    }
                }
                earliness.push(stairs);
                // The regret is linear between corners, so the lesser of two holds in between.
                for (index, &(start, regret)) in corners.iter().enumerate() {
                    untils.push((
                        corners.get(index + 1).map_or(start, |&(next, _)| next - 1),
                        regret,
                    ));
                }
            }
            if lasts.iter().all(|&last| cheapest > last.max(first)) {
                untils.push((cheapest, 0));
            }
            untils.sort_by_key(|&(until, _)| until);
            untils.iter().rev().for_each(|&(until, regret)| job_slacks.add(job, until, regret));
        }
        Self { prices, fleet, ids, shift, earliness, job_slacks: job_slacks.build() }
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
    fn first_mark(&self, _: usize) -> u32 {
        0
    }

    fn stop_slack(&self, from: Position) -> i64 {
        self.narrow(self.prices.rest_on(self.fleet.place_of(from.kind), from.free.time))
    }

    fn moves(
        &self,
        from: Position,
        room: i64,
        mut offer: impl FnMut(JobId, Time, u32, i64) -> bool,
    ) {
        let (kind, free) = (self.fleet.place_of(from.kind), from.free.time);
        let (paid, mut too_late) = (self.prices.total_on(kind, free), Time::MAX);
        for job in members(from.unplaced.iter().copied()) {
            let Some(run) =
                self.fleet.run(from.kind, job, from.free).filter(|run| run.start < too_late)
            else {
                continue;
            };
            let start = run.start;
            if !self.fleet.has_turns() {
                too_late = too_late.min(run.end);
            }
            let stairs = &self.earliness[job * self.fleet.places() + kind];
            let step = stairs.get(stairs.partition_point(|&(time, _)| time < start).max(1));
            if step.is_some_and(|&(_, least)| least > room) {
                continue;
            }
            let idle = if start > free { self.prices.total_on(kind, start) - paid } else { 0 };
            let slack = self.narrow(self.prices.regret_on(kind, self.ids[job], run) + idle);
            if slack <= room {
                offer(job, start, 0, slack);
            }
        }
    }

    fn job_slacks(&self) -> &JobSlacks {
        &self.job_slacks
    }
}
