//! Prices of machine time for a bound, and schedules that follow them: by annealing, or by the
//! frontier search. It takes any size.

mod race;
mod tuning;

use std::sync::Arc;

use pwc_dual::{PriceAscent, Prices};
use pwc_frontier::{Aim, Frontier};
use pwc_model::{Arrivals, Instance, JobId, Schedule, StopReason, Time};
use pwc_search::Part;

use self::race::Race;
use self::tuning::*;
use crate::heuristics::anneal::{self, Guide};
use crate::heuristics::polish;
use crate::step::Step;
use crate::tuning::{
    FIRST_BEAM, LONG_QUEUE, MANY_JOBS, MINOR_SHARE, MOST_DIAGRAM_JOBS, NARROW_BEAM,
    NEGLIGIBLE_SHARE, PRICED_STATE_WORK, RETRY_GROWTH, Work,
};

pub(crate) struct PriceStage {
    ascent: PriceAscent,
    /// The share of the gap that better prices may still close.
    promise: f64,
    /// The schedule that follows the last prices, until it is annealed.
    draft: Option<Schedule>,
    width: usize,
    search_work: Work,
    race: Race,
    /// The jobs that the search by windows has placed at this width.
    prefix: Vec<JobId>,
    /// The block's work at which to try for a diagram again, once it has failed to fit.
    next_try: Option<Work>,
    is_alone: bool,
}

impl PriceStage {
    pub(crate) fn new(
        instance: &Arc<Instance>,
        arrivals: &Arrivals,
        step: &mut Step,
    ) -> Result<Self, StopReason> {
        let (jobs, stop) = (instance.jobs().len(), step.resources.stop);
        stop.check()?;
        if PriceAscent::BYTES_PER_JOB * jobs > step.resources.memory {
            return Err(StopReason::MemoryLimit);
        }
        let ascent = PriceAscent::new(instance, arrivals, step.best.schedule(), stop)?;
        let ascent = ascent.on(step.resources.arch(), step.resources.threads);
        step.relaxed(ascent.prices().bound())?;
        let width = NARROW_BEAM;
        let mut stage = Self {
            ascent,
            promise: 1.0,
            draft: None,
            width,
            search_work: 0,
            race: Race::default(),
            prefix: Vec::new(),
            next_try: None,
            is_alone: false,
        };
        if is_for_a_beam(instance) && step.uses(Part::Beams) {
            stage.width = FIRST_BEAM;
            stage.search(None, step)?;
        }
        Ok(stage)
    }

    /// A round of prices or a search. That follows the `guide` of a better relaxation, if there is one.
    pub(crate) fn improve(
        &mut self,
        guide: impl FnOnce(&Step) -> Option<Guide<'static>>,
        step: &mut Step,
    ) -> Result<(), StopReason> {
        if self.wants_better_prices(step) {
            self.ascend(step)
        } else {
            self.search(guide(step), step)
        }
    }

    pub(crate) fn search(
        &mut self,
        guide: Option<Guide>,
        step: &mut Step,
    ) -> Result<(), StopReason> {
        let (before, gap) = (step.work(), step.gap());
        let instance = step.best.instance();
        let prefers_annealing = !polish::descents_suit(instance)
            && step.uses(Part::LocalSearch)
            && !is_for_a_beam(instance);
        if prefers_annealing || instance.objective().rewards_waiting() {
            let draft = self.draft.take();
            polish::in_rounds(
                step,
                guide.or_else(|| Some(Guide { draft, ..self.guide(instance) })),
            )?;
        } else {
            self.beam(step)?;
        }
        self.search_work += step.work() - before;
        self.race.searched(gap - step.gap(), step.work() - before);
        step.best.check()
    }

    /// The prices know nothing of changeovers.
    fn guide(&self, instance: &Instance) -> Guide<'_> {
        let reach = instance.mean_length() as Time;
        let price =
            move |kind, time: Time| self.prices().working_price(kind, time - reach..time + reach);
        Guide { draft: None, price: (!instance.has_changeovers()).then(|| Box::new(price) as _) }
    }

    /// Whether it has done what comes before a diagram, and there is none.
    pub(crate) fn lacks_diagram(&self, step: &Step) -> bool {
        let instance = step.best.instance();
        let is_due = match hopes_for_diagram(step) {
            true if instance.is_core() || instance.jobs().len() <= LONG_QUEUE => {
                self.next_try.is_some()
            }
            _ if step.resources.settings.eager => true,
            // One round gives a bound until the stream has a better one.
            _ if instance.has_changeovers() => self.ascent.work() > 0 || !self.is_coarse(step),
            // A long queue beyond the core problem has a large diagram, which can wait until the gap is small.
            _ => self.search_work > 0,
        };
        // In the core problem, prices come near the stream's bound far sooner than it does.
        let is_cheaper =
            instance.is_core() && self.promise > NEGLIGIBLE_SHARE && !step.resources.settings.eager;
        // Where costs jump, the steps on a stream do not settle.
        is_due && !is_cheaper && !self.is_alone && !instance.objective().jumps()
    }

    /// From now on, it does not [lack a diagram](Self::lacks_diagram) for anything else to stand in.
    pub(crate) fn go_on_alone(&mut self) {
        self.is_alone = true;
    }

    /// Whether a search from the incumbent would be wasted: a draft is about to replace it, or annealing
    /// needs the prices of the kinds.
    pub(crate) fn searches_alone(&self, step: &Step) -> bool {
        let instance = step.best.instance();
        let has_prices = anneal::needs_prices(instance) && !instance.has_changeovers();
        self.is_coarse(step) || !polish::descents_suit(instance) && has_prices
    }

    fn is_coarse(&self, step: &Step) -> bool {
        step.uses(Part::PriceAscent) && self.ascent.is_coarse()
    }

    pub(crate) fn is_ready_for_diagram(&self, step: &Step) -> bool {
        !self.wants_better_prices(step) && self.may_try_diagram(step)
    }

    /// The same whatever its prices may still gain.
    pub(crate) fn may_try_diagram(&self, step: &Step) -> bool {
        hopes_for_diagram(step)
            && (self.search_work > 0 || !step.uses(Part::Beams))
            && self.next_try.is_none_or(|work| step.work() >= work)
    }

    /// Goes on for a while, until a smaller gap or more work makes a diagram worth another try.
    pub(crate) fn do_without_diagram(&mut self, step: &Step) {
        self.next_try = Some(RETRY_GROWTH as Work * step.work());
    }

    pub(crate) fn prices(&self) -> &Prices {
        self.ascent.prices()
    }

    pub(crate) fn finish(self) -> Prices {
        self.ascent.finish()
    }

    pub(crate) fn bytes(&self) -> usize {
        let draft = self.draft.as_ref().map_or(0, |draft| size_of_val(draft.placements()));
        self.ascent.bytes() + size_of_val(&self.prefix[..]) + draft
    }

    fn wants_better_prices(&self, step: &Step) -> bool {
        let jobs = step.best.instance().jobs().len();
        // Newton's method finishes rough prices faster than more rounds would. With changeovers, even the best say little.
        let rough = hopes_for_diagram(step) && self.next_try.is_none()
            || step.best.instance().has_changeovers();
        let head_start = if jobs > MANY_JOBS { 0 } else { PRICE_HEAD_START * jobs as Work };
        let is_behind = self.ascent.work() < head_start + PRICE_WORK_PER_SEARCH * self.search_work;
        let is_due = step.uses(Part::PriceAscent)
            && self.prefix.is_empty()
            && self.promise > if rough { MINOR_SHARE } else { NEGLIGIBLE_SHARE }
            && (is_behind || !rough && self.race.favours_prices());
        is_due || self.is_coarse(step)
    }

    fn ascend(&mut self, step: &mut Step) -> Result<(), StopReason> {
        let (before, gap) = (self.ascent.work(), step.gap());
        let (best, resources) = (&step.best, step.resources);
        self.promise =
            self.ascent.improve(best.schedule(), best.cost(), resources.memory, resources.stop)?;
        step.record.work += self.ascent.work() - before;
        step.relaxed(self.prices().bound())?;
        if !self.ascent.targets().is_empty() {
            let draft = pwc_ils::dispatch_on_kinds(
                step.best.instance(),
                self.ascent.targets(),
                self.ascent.target_kinds(),
            );
            self.draft = Some(draft.clone());
            step.best.offer_if_in_time(draft);
        }
        self.race.priced(gap - step.gap(), self.ascent.work() - before);
        tracing::debug!(gap = step.gap(), "priced");
        step.best.check()
    }

    fn beam(&mut self, step: &mut Step) -> Result<(), StopReason> {
        let (instance, stop) = (step.best.instance(), step.resources.stop);
        let (jobs, memory) = (instance.jobs().len(), step.resources.memory);
        let most = Frontier::most_width_on(instance, jobs.min(LONG_QUEUE), 0, memory);
        if self.search_work > 0 && self.width >= RETRY_GROWTH * most {
            return Err(StopReason::MemoryLimit);
        }
        let (frontier, best) = (step.frontier(Aim::Schedule, self.width.min(most)), &mut step.best);
        let findings = match jobs <= LONG_QUEUE || !instance.is_core() {
            true => frontier.on_prices(self.prices(), best.cost(), stop)?,
            false => {
                let old = (best.schedule(), best.cost());
                frontier.by_windows(self.ascent.prices(), old, (&mut self.prefix, MANY_JOBS), stop)
            }
        };
        let has_found = findings.schedule.is_some_and(|schedule| best.offer(schedule));
        best.raise_bound(findings.bound.min(best.cost()));
        tracing::debug!(
            self.width,
            placed = self.prefix.len(),
            gap = step.gap(),
            "searched by prices"
        );
        let work = PRICED_STATE_WORK * findings.states.max(1);
        // Most is gained where the queue begins, so of very many jobs the rest may not be worth a search.
        if self.prefix.is_empty() || self.prefix.len() == jobs || !has_found {
            self.width *= RETRY_GROWTH;
            self.prefix.clear();
        }
        step.record.work += work;
        Ok(())
    }
}

/// Whether so few jobs are there that a beam is likely to prove. Just in time, only a diagram does.
fn is_for_a_beam(instance: &Instance) -> bool {
    instance.jobs().len() <= FEW_JOBS && !instance.objective().rewards_waiting()
}

pub(crate) fn hopes_for_diagram(step: &Step) -> bool {
    step.uses(Part::Diagram) && step.best.instance().jobs().len() <= MOST_DIAGRAM_JOBS
}
