//! The search as a caller sees it: in schedules and costs, not in orders and slack.

use pwc_diagram::{Arch, Diagram, Labels, SoftLabels};
use pwc_dual::Prices;
use pwc_model::{Cost, Instance, JobId, Schedule, Stop, StopReason, Time, Where};
use pwc_search::Threads;

use crate::beam;
use crate::diagram_guide::DiagramGuide;
use crate::fleet::Fleet;
use crate::history::History;
use crate::layer::Layer;
use crate::lookahead::LookaheadSettings;
use crate::openings::Openings;
use crate::pass::{Aim, NO_BUDGET, Pass, PassEnd};
use crate::price_guide::PriceGuide;
use crate::rolling;
use crate::soft_guide::SoftGuide;
use crate::state::Move;
use crate::tuning::*;

/// One pass of the search, on an instance whose jobs are by rank and have a length, and in the core
/// problem a weight.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Frontier<'a> {
    pub(crate) instance: &'a Instance,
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
    /// If set, a pass for the bound that has got past a peak ends at a layer that is too wide, or this many
    /// times as wide as the peak. Its [`Openings`] are then worth more than its bound.
    pub after_peak: Option<usize>,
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
    /// Whether it came to a last layer with all jobs.
    pub is_complete: bool,
    /// If a pass for the bound was too narrow: the starts that such a schedule can have.
    pub openings: Option<Openings>,
    /// Whether it ended at a layer that had outgrown the peak, but not the width.
    pub has_outgrown_peak: bool,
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
        Self { instance, aim, width, memory, threads, arch, lookahead_from, after_peak: None }
    }

    /// The widest pass over so many jobs, machines and cuts that fits in `memory` bytes.
    pub fn most_width(jobs: usize, machines: usize, cuts: usize, memory: usize) -> usize {
        let history = History::LINK_BYTES * History::layers_held(jobs, machines);
        let layers = 2 * Layer::bytes_per_state(jobs, machines, cuts);
        (memory / (history + layers + 2 * HELD_MOVES * size_of::<Move>())).max(1)
    }

    /// The same on an instance's machines. Each of several kinds takes as much as one more, and so does
    /// each machine with changeovers.
    #[doc(hidden)]
    pub fn most_width_on(instance: &Instance, jobs: usize, cuts: usize, memory: usize) -> usize {
        let turns = if instance.has_changeovers() {
            instance.machines()
        } else {
            instance.kinds().len() - 1
        };
        Self::most_width(jobs, instance.machines() + turns, cuts, memory)
    }

    /// Searches the schedules that are made of the diagram's paths and cost less than `target`.
    pub fn on_diagram(
        &self,
        diagram: &Diagram,
        labels: &Labels,
        target: Cost,
        stop: &Stop,
    ) -> Result<Findings, StopReason> {
        let fleet = Fleet::new(self.instance);
        let guide = DiagramGuide::new(&fleet, diagram, labels, self.lookahead());
        let end =
            self.pass(&fleet, diagram.cuts().len(), labels.budget(target - 1)).run(&guide, stop)?;
        Ok(self.findings(&fleet, labels.bound_with(end.least_slack), end))
    }

    /// A beam along the likely paths of a `distribution` over the diagram, which has its flow. Where
    /// it runs out of moves, the other jobs follow by `key`, unless that misses a hard limit. It proves nothing.
    pub fn on_distribution(
        &self,
        diagram: &Diagram,
        distribution: &SoftLabels,
        key: impl Fn(JobId) -> Time,
        stop: &Stop,
    ) -> Result<Findings, StopReason> {
        let fleet = Fleet::new(self.instance);
        let end = self.beam(&fleet, (diagram, distribution), false, stop)?;
        let mut order =
            Vec::from_iter((0..fleet.jobs.len()).map(|job| (key(job), (job, Where::Anywhere, 0))));
        (Time::MIN..)
            .zip(&end.order)
            .for_each(|(key, &choice)| order[choice.0] = (key, fleet.placed(choice)));
        order.sort_unstable();
        let schedule = Schedule::from_holds(self.instance, order.into_iter().map(|(_, own)| own));
        Ok(Findings::new(Some(schedule).filter(|own| own.overrun(self.instance) == 0), 0, end))
    }

    /// That beam. One that `may_miss` jobs goes on without them, and does not widen at a dead end.
    pub(crate) fn beam(
        &self,
        fleet: &Fleet,
        (diagram, distribution): (&Diagram, &SoftLabels),
        may_miss: bool,
        stop: &Stop,
    ) -> Result<PassEnd, StopReason> {
        let guide = SoftGuide::new(fleet, diagram, distribution, may_miss);
        // Its history forgets nothing, and it holds two more layers.
        let most = Self::most_width_on(self.instance, diagram.jobs(), 0, self.memory / 3)
            .min(1 + self.memory / 2 / (History::LINK_BYTES * diagram.jobs()));
        let pass = Pass { width: self.width.min(most), ..self.pass(fleet, 0, NO_BUDGET) };
        beam::run(pass, (most, may_miss), &guide, stop)
    }

    /// Searches all schedules that cost less than `target`, under prices of machine time.
    /// Just in time it finds nothing, since it tries only the first start of each job.
    pub fn on_prices(
        &self,
        prices: &Prices,
        target: Cost,
        stop: &Stop,
    ) -> Result<Findings, StopReason> {
        if self.instance.objective().rewards_waiting() {
            return Ok(self.without_proof(None, prices, 0));
        }
        let (fleet, budget) = (Fleet::new(self.instance), prices.budget(target - 1));
        let ids = Vec::from_iter(0..fleet.jobs.len());
        let horizons = Vec::from_iter(self.instance.kinds().map(|kind| kind.horizon()));
        let guide = PriceGuide::new(prices, (&fleet, &ids), (0, &horizons), budget);
        let end = self.pass(&fleet, 0, guide.narrow(budget)).run(&guide, stop)?;
        Ok(self.findings(&fleet, prices.bound_with(guide.widen(end.least_slack)), end))
    }

    /// Builds a schedule from its start, a window of jobs at a time, with the prices standing in for the
    /// jobs beyond. It takes any number of jobs, and proves nothing.
    ///
    /// It adds about `count` jobs to the start order `prefix`, fewer if it is stopped, and dispatches
    /// the rest. `old` is a schedule with its cost, which says what jobs a window needs.
    /// Beyond the core problem it finds nothing.
    pub fn by_windows(
        &self,
        prices: &Prices,
        (schedule, cost): (&Schedule, Cost),
        (prefix, count): (&mut Vec<JobId>, usize),
        stop: &Stop,
    ) -> Findings {
        if !self.instance.is_core() {
            return self.without_proof(None, prices, 0);
        }
        let fleet = Fleet::new(self.instance);
        let (pass, prices) = (self.pass(&fleet, 0, 0), (prices, prices.budget(cost)));
        let states = rolling::extend(self.instance, schedule, prices, (prefix, count), pass, stop);
        let schedule = Some(pwc_ils::dispatch_after(self.instance, prefix));
        let is_complete = prefix.len() == self.instance.jobs().len();
        Findings { is_complete, ..self.without_proof(schedule, prices.0, states) }
    }

    /// Those of a search that adds nothing to the bound of the prices.
    fn without_proof(&self, schedule: Option<Schedule>, prices: &Prices, states: u64) -> Findings {
        Findings {
            schedule,
            bound: prices.bound(),
            openings: None,
            has_outgrown_peak: false,
            is_complete: false,
            states,
            widest: self.width,
        }
    }

    fn pass<'p>(&'p self, fleet: &'p Fleet, cuts: usize, budget: i64) -> Pass<'p> {
        let Self { instance, aim, width, threads, after_peak, .. } = *self;
        let jobs = instance.jobs();
        let most = Self::most_width_on(instance, jobs.len(), cuts, self.memory);
        let (width, each) =
            (width.min(most), if aim == Aim::Bound { PROOF_MOVES } else { BEAM_MOVES });
        let moves = (each * width).min(HELD_MOVES * most);
        Pass { fleet, depth: jobs.len(), budget, width, moves, aim, after_peak, threads }
    }

    fn lookahead(&self) -> Option<LookaheadSettings> {
        let mean_length = self.instance.mean_length().floor();
        let spans = LOOKAHEAD_LENGTHS.map(|lengths| (lengths * mean_length) as Time);
        Some(LookaheadSettings { spans, least_moves: self.lookahead_from?, arch: self.arch })
    }

    fn findings(&self, fleet: &Fleet, bound: Cost, end: PassEnd) -> Findings {
        let order = end.order.iter().map(|&choice| fleet.placed(choice));
        let schedule = end.is_complete.then(|| Schedule::from_holds(self.instance, order));
        Findings::new(schedule, bound, end)
    }
}

impl Findings {
    fn new(schedule: Option<Schedule>, bound: Cost, end: PassEnd) -> Self {
        let PassEnd { is_complete, openings, has_outgrown_peak, states, widest, .. } = end;
        Self { schedule, bound, is_complete, openings, has_outgrown_peak, states, widest }
    }
}
