//! Where the diagram does not fit, streamed labels give nearly its bound. They also guide the searches: by a draft, by
//! the worth of machine time, and by a narrow diagram.

mod narrow;
mod spread;
mod tuning;

use pwc_dual::{Prices, StreamAscent};
use pwc_model::{Cost, Instance, Schedule, StopReason};

use self::narrow::NarrowBeams;
use self::spread::spread_prices;
use self::tuning::*;
use crate::heuristics::anneal::Guide;
use crate::heuristics::polish;
use crate::step::Step;
use crate::tuning::Work;

pub(crate) struct Stream {
    ascent: StreamAscent,
    /// What it labels in place of the instance. Near a closing the kernels are slow, and short jobs lose little there.
    relaxed: Option<Instance>,
    /// The schedule that follows the last duals, until a search takes it.
    draft: Option<Schedule>,
    /// The best of its own.
    bound: Option<Cost>,
    beams: NarrowBeams,
    /// The block's, when it began.
    first_work: Work,
    no_wait_cost: Cost,
}

impl Stream {
    /// `None` if the instance is too large for it.
    pub(crate) fn new(prices: &Prices, step: &mut Step) -> Result<Option<Self>, StopReason> {
        let instance = step.best.instance();
        let spread = if instance.has_changeovers() { spread_prices(step)? } else { None };
        let (spread, draft) = spread.map_or((None, None), |(prices, draft)| (Some(prices), draft));
        let relaxed = instance
            .with_all_pausing(SHORT_OF_A_STRETCH)
            .filter(|_| !step.resources.settings.eager);
        let ascent = StreamAscent::new(
            relaxed.as_ref().unwrap_or(instance),
            spread.as_ref().unwrap_or(prices),
            step.best.schedule(),
            step.resources.memory,
        );
        Ok(ascent.map(|ascent| Self {
            ascent,
            relaxed,
            draft,
            bound: None,
            beams: NarrowBeams::default(),
            first_work: step.work(),
            no_wait_cost: instance.no_wait_cost(),
        }))
    }

    /// Whether a round is within its share of the work, once the others have had so much `more`.
    pub(crate) fn is_due(&self, step: &Step, more: Work) -> bool {
        // The first waits for a search from the draft, since the gap sets its temperature.
        if self.draft.is_some() && self.ascent.work() == 0 {
            return false;
        }
        let (used, next) = (self.ascent.work(), self.ascent.round_work(step.best.instance()));
        let others = (step.work() - self.first_work).saturating_sub(used);
        let promise = self.promise(step);
        let credit =
            promise * head_start(step) as f64 + promise.max(LEAST_PROMISE) * (others + more) as f64;
        // Without a bound, all that it gives is a guide for annealing.
        let is_of_use = self.may_bound(step) || !polish::descents_suit(step.best.instance());
        is_of_use && !self.is_over(step) && used.saturating_add(next) as f64 <= credit
    }

    /// From zero to one, what it may do for the gap. Where the first prices are far below the cost, its bound will be
    /// too, and the searches have more to gain.
    fn promise(&self, step: &Step) -> f64 {
        let hoped = self.ascent.first_bound().max(step.best.bound());
        let [hoped, cost] =
            [hoped, step.best.cost()].map(|value| (value - self.no_wait_cost).max(0) as f64);
        match self.may_bound(step) {
            true if step.resources.settings.eager => 1.0,
            true => (hoped / cost.max(1.0)).min(1.0).powi(2),
            false => 0.0,
        }
    }

    /// In fine time, an exact pass is out of reach.
    fn may_bound(&self, step: &Step) -> bool {
        let has_failed = self.bound.is_none() && !self.ascent.settled().is_empty();
        !has_failed && self.ascent.size(1) <= head_start(step) + step.work()
    }

    pub(crate) fn is_over(&self, step: &Step) -> bool {
        self.ascent.is_over(step.gap())
    }

    /// Whether it has a better bound to come soon, so that neither prices nor a diagram should take its time.
    pub(crate) fn is_promising(&self, step: &Step) -> bool {
        let is_quick = self.ascent.round_work(step.best.instance()) <= 2 * head_start(step);
        !self.is_over(step) && self.may_bound(step) && is_quick
    }

    /// Whether its bound is above that of the prices.
    pub(crate) fn is_above(&self, prices: &Prices) -> bool {
        self.bound > Some(prices.bound())
    }

    /// Its last duals, if they are better than those of the prices.
    pub(crate) fn duals(&self, prices: &Prices) -> Option<&[f64]> {
        self.ascent.settled().last().filter(|_| self.is_above(prices)).map(|point| &point.duals[..])
    }

    /// A round of steps; and once they have settled, a bound and a draft.
    pub(crate) fn improve(&mut self, step: &mut Step) -> Result<(), StopReason> {
        let (instance, before) = (step.best.instance(), self.ascent.work());
        let known = ([step.best.bound(), step.best.cost()], step.work());
        let bound = self.ascent.improve(
            self.relaxed.as_ref().unwrap_or(instance),
            known,
            step.resources.means(),
        )?;
        step.record.work += self.ascent.work() - before;
        if let Some(bound) = bound {
            self.bound = self.bound.max(Some(bound));
            step.relaxed(bound)?;
            tracing::debug!(bound, gap = step.gap(), "streamed");
        }
        if let Some((starts, kinds)) = self.ascent.targets(instance) {
            let draft = pwc_ils::dispatch_on_kinds(instance, &starts, &kinds);
            step.best.offer_if_in_time(self.draft.insert(draft).clone());
        }
        step.best.check()
    }

    /// Follows a narrow diagram if that is due, and says whether it was.
    pub(crate) fn try_beam(&mut self, step: &mut Step) -> Result<bool, StopReason> {
        let is_due = self.may_bound(step) && self.beams.is_due(&self.ascent, step);
        if is_due {
            self.beams.search(&self.ascent, step)?;
        }
        step.best.check().map(|()| is_due)
    }

    /// What it has for the next search, unless the prices know as much.
    pub(crate) fn guide(&mut self, step: &Step) -> Option<Guide<'static>> {
        let knows_more =
            step.best.instance().has_changeovers() || !self.ascent.settled().is_empty();
        let worth = knows_more.then(|| self.ascent.worth().clone())?;
        Some(Guide {
            draft: self.draft.take(),
            price: Some(Box::new(move |kind, time| worth.at(kind, time))),
        })
    }

    pub(crate) fn bytes(&self) -> usize {
        self.ascent.bytes() + self.draft.as_ref().map_or(0, |draft| size_of_val(draft.placements()))
    }
}

fn head_start(step: &Step) -> Work {
    HEAD_START * step.best.instance().jobs().len().min(HEAD_START_JOBS) as Work
}
