//! The search as a caller sees it: in schedules and costs, not in orders and slack.

use pwc_diagram::{Arch, Diagram, Labels};
use pwc_dual::Prices;
use pwc_instance::{Cost, Instance, Schedule, Stop, StopReason, Time};
use pwc_search::Threads;

use crate::diagram_guide::DiagramGuide;
use crate::layer::{Layer, Move};
use crate::lookahead::LookaheadSettings;
use crate::pass::{Aim, Pass, PassEnd};
use crate::price_guide::PriceGuide;
use crate::rolling;
use crate::tuning::*;

/// One pass of the search, on an instance whose jobs are by rank and have a length and a weight.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Frontier<'a> {
    instance: &'a Instance,
    aim: Aim,
    width: usize,
    /// The bytes that the layers may take; no limit by default.
    pub memory: usize,
    /// One by default.
    pub threads: Threads,
    /// The vector instructions; the best there are by default.
    pub arch: Arch,
    /// From this many partial schedules on one set of jobs, a proof on a diagram looks ahead for
    /// stronger bounds.
    pub lookahead_from: Option<usize>,
}

/// What a pass found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Findings {
    /// The best schedule below the target, if the pass met one.
    pub schedule: Option<Schedule>,
    /// If a schedule that the relaxation holds is below both the target and the one found, it
    /// costs at least this.
    pub bound: Cost,
    /// The partial schedules expanded.
    pub states: u64,
    /// The most that a layer had.
    pub widest: usize,
}

impl<'a> Frontier<'a> {
    /// A pass with at most `width` partial schedules in a layer.
    pub fn new(instance: &'a Instance, aim: Aim, width: usize) -> Self {
        let (memory, threads, arch) = (usize::MAX, Threads::ONE, Arch::new());
        let lookahead_from = Some(LOOKAHEAD_LEAST_MOVES);
        Self { instance, aim, width, memory, threads, arch, lookahead_from }
    }

    /// The widest pass over so many jobs that fits in `memory` bytes.
    pub fn most_width(jobs: usize, machines: usize, memory: usize) -> usize {
        let history = 4 * jobs;
        let layers = 2 * Layer::bytes_per_state(jobs, machines);
        memory / (history + layers + 2 * HELD_MOVES * size_of::<Move>())
    }

    /// Searches the schedules that are made of the diagram's paths and cost less than `target`.
    pub fn on_diagram(
        &self,
        diagram: &Diagram,
        labels: &Labels,
        target: Cost,
        stop: &Stop,
    ) -> Result<Findings, StopReason> {
        let guide = DiagramGuide::new(diagram, labels, self.lookahead());
        let free = vec![0; self.instance.machines()];
        let end = self.pass(&free, labels.budget(target - 1)).run(&guide, stop)?;
        Ok(self.findings(labels.bound_with(end.least_slack), end))
    }

    /// Searches all schedules that cost less than `target`, under prices of machine time.
    pub fn on_prices(
        &self,
        prices: &Prices,
        target: Cost,
        stop: &Stop,
    ) -> Result<Findings, StopReason> {
        let (jobs, budget) = (self.instance.jobs(), prices.budget(target - 1));
        let ids = Vec::from_iter(0..jobs.len());
        let guide = PriceGuide::new(prices, (jobs, &ids), (0, self.instance.horizon()), budget);
        let free = vec![0; self.instance.machines()];
        let end = self.pass(&free, guide.narrow(budget)).run(&guide, stop)?;
        Ok(self.findings(prices.bound_with(guide.widen(end.least_slack)), end))
    }

    /// Rebuilds a schedule of this cost from its start, a window of jobs at a time, with the prices
    /// standing in for the jobs beyond. It takes any number of jobs, and proves nothing. If it is
    /// stopped, the rest of the jobs follow in their old order.
    pub fn by_windows(&self, prices: &Prices, old: (&Schedule, Cost), stop: &Stop) -> Findings {
        let (schedule, cost) = old;
        let pass = self.pass(&[], 0);
        let (order, states) =
            rolling::rebuild(self.instance, schedule, (prices, prices.budget(cost)), pass, stop);
        let schedule = Some(Schedule::from_order(self.instance, order));
        Findings { schedule, bound: prices.bound(), states, widest: self.width }
    }

    fn pass<'p>(&'p self, free: &'p [Time], budget: i64) -> Pass<'p> {
        let Self { instance, aim, width, threads, .. } = *self;
        let jobs = instance.jobs();
        let most = Self::most_width(jobs.len(), instance.machines(), self.memory).max(1);
        let (width, each) =
            (width.min(most), if aim == Aim::Bound { PROOF_MOVES } else { BEAM_MOVES });
        let moves = (each * width).min(HELD_MOVES * most);
        Pass { jobs, free, depth: jobs.len(), budget, width, moves, aim, threads }
    }

    fn lookahead(&self) -> Option<LookaheadSettings> {
        let jobs = self.instance.jobs();
        let mean_length = jobs.iter().map(|job| job.length).sum::<Time>() / jobs.len() as Time;
        let span = LOOKAHEAD_HALF_LENGTHS * mean_length / 2;
        Some(LookaheadSettings { span, least_moves: self.lookahead_from?, arch: self.arch })
    }

    fn findings(&self, bound: Cost, end: PassEnd) -> Findings {
        let schedule = end.order.map(|order| Schedule::from_order(self.instance, order));
        Findings { schedule, bound, states: end.states, widest: end.widest }
    }
}
