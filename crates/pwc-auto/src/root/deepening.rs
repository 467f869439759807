//! Passes of the frontier search that each prove a higher bound, for a few times the work.

use pwc_frontier::Aim;
use pwc_model::{Cost, StopReason};
use pwc_search::Part;

use super::tuning::*;
use crate::relaxation::{Relaxation, Searched};
use crate::step::Step;
use crate::tuning::{
    LEAST_TEMPERATURE, MINOR_SHARE, NEGLIGIBLE_SHARE, RETRY_GROWTH, WIDE, WORK_RATIO, Work,
};

#[derive(Default)]
pub(crate) struct Deepening {
    /// The last pass, and the one before.
    passes: [Option<Searched>; 2],
    /// Whether the last pass was too narrow for its target.
    fell_short: bool,
    /// Whether openings that were tried after a peak were of no use.
    must_get_through: bool,
    is_out_of_memory: bool,
    /// After a plateau, the block's work at which the passes go on.
    paused_until: Work,
    work: Work,
    /// The part of that which the last pass had.
    last_work: Work,
}

impl Deepening {
    /// One pass. It says whether that has narrowed the diagram so much that all starts anew.
    pub(crate) fn pass(
        &mut self,
        relaxation: &mut Relaxation,
        step: &mut Step,
    ) -> Result<bool, StopReason> {
        let (cost, before) = (step.best.cost(), step.work());
        let from = self.passes[0].map_or(0, |last| reach(last, relaxation).ceil() as Cost);
        let (target, width) = match self.passes[0].zip(self.gain_per_doubling()) {
            None => (cost, FIRST_WIDTH),
            Some((last, gain)) => {
                let nearly_there = !self.is_far(relaxation, step);
                let gain = (DOUBLINGS * gain) as Cost;
                let target = if nearly_there { cost } else { from + gain.max(1) };
                // The width only guards against a wrong forecast.
                let growth = match (self.fell_short, nearly_there) {
                    (true, _) => RETRY_GROWTH,
                    (false, true) => QUICK_WIDTH_GROWTH,
                    (false, false) => WIDTH_GROWTH,
                };
                (
                    target.min(cost),
                    (QUICK_WIDTH_GROWTH * last.widest.max(FIRST_WIDTH))
                        .min(WIDE + growth * last.widest),
                )
            }
        };
        let after_peak = if self.must_get_through { usize::MAX } else { GROWTH_AFTER_PEAK };
        let searched = relaxation.search(step, Aim::Bound, target, (width, after_peak))?;
        self.last_work = step.work() - before;
        self.work += self.last_work;
        if searched.has_narrowed {
            *self = Self::default();
            return Ok(true);
        }
        if searched.has_outgrown_peak {
            self.must_get_through = true;
            return Ok(false);
        }
        self.fell_short = searched.bound < target.min(step.best.cost());
        let plateau = searched.widest == width
            && self.passes[0].is_some()
            && ((searched.bound - from) as f64) < PLATEAU * (target - from) as f64;
        self.is_out_of_memory = self.fell_short && width >= relaxation.most_width(step);
        if self.fell_short && plateau {
            self.paused_until = step.work() + WORK_RATIO * self.last_work;
        }
        // New duals can clear away what held the last pass up, and then its gain is no guide.
        let is_outdated = |last: Searched| {
            searched.value() > last.value() + 1.0
                && OUTDATED_WIDTH * searched.widest < last.widest.min(FIRST_WIDTH)
        };
        self.passes = match self.passes[0] {
            Some(last) if is_outdated(last) => [None; 2],
            last => [Some(searched), last],
        };
        Ok(false)
    }

    /// Whether the smoothing costs a notable part of the gap, or of what a wider pass gains.
    pub(crate) fn wants_colder(&self, relaxation: &Relaxation, step: &Step) -> bool {
        let gap = (step.best.cost() - relaxation.bound) as f64;
        let doubling = self.gain_per_doubling().unwrap_or(gap).max(NEGLIGIBLE_SHARE * gap);
        step.uses(Part::Newton)
            && relaxation.point.temperature > LEAST_TEMPERATURE
            && relaxation.smoothing_loss() > doubling.min(MINOR_SHARE * gap)
    }

    pub(crate) fn work(&self) -> Work {
        self.work
    }

    /// A forecast of the next pass's work, if that pass is to be the proof.
    pub(crate) fn work_of_proof(&self, relaxation: &Relaxation, step: &Step) -> Work {
        match self.needs_help(relaxation, step) {
            true => 0,
            false => (self.last_work as f64 * self.doublings_left(relaxation, step).exp2()) as Work,
        }
    }

    /// Of the last pass.
    pub(crate) fn widest(&self) -> usize {
        self.passes[0].map_or(1, |last| last.widest)
    }

    /// The passes pause where far more width gave little, since many partial schedules have next to
    /// no slack.
    pub(crate) fn can_pass(&self, step: &Step) -> bool {
        self.has_room(step) && step.work() >= self.paused_until
    }

    pub(crate) fn has_room(&self, step: &Step) -> bool {
        step.uses(Part::Frontier) && !self.is_out_of_memory
    }

    /// A forecast of what the bound gains if the search doubles.
    fn gain_per_doubling(&self) -> Option<f64> {
        let last = self.passes[0]?;
        let gained = last.gained.max(1.0);
        let before = self.passes[1]
            .filter(|before| last.widest > before.widest && last.gained > before.gained);
        let measured = before.map(|before| {
            // A later peak shows in the states before it is the widest.
            let widening = last.widest as f64 / before.widest as f64;
            (last.gained - before.gained)
                / widening.max(last.states as f64 / before.states as f64).log2()
        });
        let [least, usual, most] = GAIN_PER_DOUBLING.map(|share| share * gained);
        Some(measured.unwrap_or(usual).clamp(least, most))
    }

    /// Whether passes alone promise no proof soon.
    pub(crate) fn needs_help(&self, relaxation: &Relaxation, step: &Step) -> bool {
        self.is_far(relaxation, step) || !self.can_pass(step)
    }

    /// Whether the next pass is unlikely to be the proof.
    pub(crate) fn is_far(&self, relaxation: &Relaxation, step: &Step) -> bool {
        self.doublings_left(relaxation, step) > NEAR_DOUBLINGS
    }

    /// A forecast of the doublings that a proof needs.
    fn doublings_left(&self, relaxation: &Relaxation, step: &Step) -> f64 {
        let last = self.passes[0].zip(self.gain_per_doubling());
        last.map_or(0.0, |(last, gain)| (step.best.cost() as f64 - reach(last, relaxation)) / gain)
    }

    /// Whether a proof seems to need no more than this width.
    pub(crate) fn can_prove(&self, width: usize, relaxation: &Relaxation, step: &Step) -> bool {
        self.widest() as f64 * self.doublings_left(relaxation, step).exp2()
            <= width.min(relaxation.most_width(step)) as f64
    }
}

/// What a pass like the last is taken to prove at the present duals.
fn reach(last: Searched, relaxation: &Relaxation) -> f64 {
    let value = relaxation.value();
    value.max(last.bound as f64 + SHARED_GAIN * (value - last.value()))
}
