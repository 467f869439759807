//! The search for prices, a round at a time: coarse ones first, and then fine ones.

use std::sync::Arc;

use pulp::Arch;
use pwc_model::{Arrivals, Cost, Instance, JobId, Schedule, Stop, StopReason, Time};
use pwc_search::Threads;

use super::climb::Climb;
use super::fluid::fluid_curves;
use super::grid;
use super::round::{Round, Setting};
use super::table::Prices;
use super::targets::Targets;
use super::transport::Transport;
use crate::tuning::*;

/// Prices that start from the fluid relaxation and improve a round at a time.
pub struct PriceAscent {
    best: Prices,
    /// The prices that the next round starts from, if they are not the best ones.
    latest: Option<Prices>,
    /// Rounds on a transport problem come first, unless the fluid prices are its duals already.
    transport: Option<Transport>,
    climb: Climb,
    targets: Targets,
    arch: Arch,
    threads: Threads,
    work: u64,
}

impl PriceAscent {
    /// The memory that an ascent takes for each job, beside a round's options.
    pub const BYTES_PER_JOB: usize = 400;

    /// The feasible `schedule` says where prices may change. Lengths are positive.
    ///
    /// # Panics
    /// Unless the objective [is a sum](pwc_model::Objective::is_sum).
    pub fn new(
        instance: &Arc<Instance>,
        arrivals: &Arrivals,
        schedule: &Schedule,
        stop: &Stop,
    ) -> Result<Self, StopReason> {
        instance.assert_sum("a price of machine time");
        // There the fluid relaxation knows all but that jobs are whole.
        let is_linear = instance.properties().is_linear_core;
        let transport = if is_linear { None } else { Transport::new(instance, schedule) };
        let grids = match &transport {
            Some(transport) => vec![transport.edges().to_vec(); instance.kinds().len()],
            None => grid::fine(instance, schedule),
        };
        stop.check()?;
        let first = fluid_curves(instance, (arrivals, schedule), grids);
        let hint = |job: JobId| {
            let at = schedule.placements()[job];
            (instance.kind_of(at.machine).place(), at.start)
        };
        let best = Prices::new(instance, &first, hint, Threads::ONE, stop)?;
        Ok(Self {
            best,
            latest: None,
            transport,
            climb: Climb::new(!is_linear),
            targets: Targets::default(),
            arch: Arch::new(),
            threads: Threads::ONE,
            work: 0,
        })
    }

    /// The same ascent on these vector instructions and threads.
    #[must_use]
    pub fn on(self, arch: Arch, threads: Threads) -> Self {
        Self { arch, threads, ..self }
    }

    /// Whether the next round is on the transport problem. Such rounds are quick, and gain most.
    pub fn is_coarse(&self) -> bool {
        self.transport.is_some()
    }

    /// For each job, the start that the last round suggests. There are none for the core problem
    /// without due dates.
    pub fn targets(&self) -> &[Time] {
        &self.targets.starts
    }

    /// The same for the places of the kinds that suit it. There are none unless the kinds are several.
    #[doc(hidden)]
    pub fn target_kinds(&self) -> &[Vec<usize>] {
        &self.targets.kinds
    }

    /// The prices with the best bound so far.
    pub fn prices(&self) -> &Prices {
        &self.best
    }

    /// Ends the ascent with the best prices.
    pub fn finish(self) -> Prices {
        self.best
    }

    /// The work done so far, in starts weighed.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// The most memory that is held between rounds.
    pub fn bytes(&self) -> usize {
        let points = self.latest.as_ref().map_or(0, Prices::cells);
        points.max(self.best.cells()) * (100 + 16 * SECANTS) + self.best.cheapest.len() * 72
    }

    /// Runs one round in `memory` bytes. It returns the share of the gap to `schedule`, of cost
    /// `cost`, that later rounds may still gain, roughly.
    pub fn improve(
        &mut self,
        schedule: &Schedule,
        cost: Cost,
        memory: usize,
        stop: &Stop,
    ) -> Result<f64, StopReason> {
        let (bound, arch, threads) = (self.best.bound(), self.arch, self.threads);
        let setting = Setting { schedule, cost, bound, memory, arch, threads, stop };
        let from = self.latest.as_ref().unwrap_or(&self.best);
        let round = threads.awake(|| match &mut self.transport {
            Some(transport) => transport.round(from, &setting),
            None => self.climb.round(from, &setting),
        });
        let Round { prices, is_worth_going_on_from, targets, promise, work } = round?;
        self.transport.take_if(|transport| transport.is_cold());
        (self.targets, self.work) = (targets, self.work + work);
        if prices.bound > self.best.bound {
            (self.best, self.latest) = (prices, None);
        } else if is_worth_going_on_from {
            self.latest = Some(prices);
        }
        Ok(promise)
    }
}
