//! The master problem on a block's diagram: cooled, refined and cut, with ever wider frontier
//! searches in between.

pub(crate) mod building;
pub(crate) mod deepening;
mod refinement;
mod tuning;

use pwc_dual::Prices;
use pwc_model::StopReason;
use pwc_search::Part;

use self::deepening::Deepening;
use self::refinement::Refinement;
use self::tuning::*;
use crate::cuts::Cutting;
use crate::heuristics::beam::Beams;
use crate::relaxation::Relaxation;
use crate::step::Step;
use crate::tuning::{LONG_QUEUE, Work};

pub(crate) struct Root {
    relaxation: Relaxation,
    refinement: Refinement,
    deepening: Deepening,
    cutting: Cutting,
    beams: Beams,
}

/// What the root may do beside what is due in any case.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Leave {
    /// Nothing.
    Waiting,
    /// A pass for the bound.
    Passing,
    /// That, or else whatever is left, since nothing else is at work.
    Alone,
}

impl Root {
    pub(crate) fn new(relaxation: Relaxation, prices: Prices, step: &Step) -> Self {
        let refinement = Refinement::new(&relaxation, prices, step);
        let (deepening, cutting, beams) = Default::default();
        Self { relaxation, refinement, deepening, cutting, beams }
    }

    /// Takes a step, and says whether it had one to take.
    pub(crate) fn improve(&mut self, leave: Leave, step: &mut Step) -> Result<bool, StopReason> {
        let more = self.do_what_is_due(leave, step);
        step.record.root_bound = step.record.root_bound.max(self.relaxation.value());
        step.best.raise_bound(self.relaxation.bound.min(step.best.cost()));
        step.best.check().and(more)
    }

    /// Whether the relaxation is final, a proof by passes is far off, and a node fits.
    pub(crate) fn is_worth_a_tree(&self, step: &Step) -> bool {
        let Self { relaxation, deepening, cutting, .. } = self;
        let is_far = CUTTING_PER_PROOF_WORK * deepening.work() > cutting.work
            && deepening.doublings_left(relaxation, step) > DOUBLINGS_WORTH_A_TREE;
        step.uses(Part::Tree)
            && self.beams.has_begun()
            && relaxation.diagram.grain() == 1
            && relaxation.node_bytes() <= step.resources.memory
            && !cutting.has_hope(relaxation, step)
            && (is_far || !deepening.can_pass(step))
    }

    pub(crate) fn relaxation(&self) -> &Relaxation {
        &self.relaxation
    }

    /// What the passes for the bound have had.
    pub(crate) fn proof_work(&self) -> Work {
        self.deepening.work()
    }

    pub(crate) fn widest_pass(&self) -> usize {
        self.deepening.widest()
    }

    pub(crate) fn bytes(&self) -> usize {
        self.relaxation.bytes() + self.beams.bytes()
    }

    fn do_what_is_due(&mut self, leave: Leave, step: &mut Step) -> Result<bool, StopReason> {
        let (is_beam_due, are_cuts_due) = (self.is_beam_due(step), self.are_cuts_due(step));
        let may_pass = self.may_pass(leave, step);
        let Self { relaxation, refinement, deepening, cutting, beams } = self;
        if !beams.has_begun() {
            relaxation.settle(step, &[relaxation.point.temperature])?;
            beams.search_if_warm(relaxation, step)?;
        } else if refinement.is_due(relaxation, deepening, step) {
            refinement.refine(relaxation, step)?;
            *deepening = Deepening::default();
            beams.forget_guide();
        } else if deepening.wants_colder(relaxation, step) {
            relaxation.cool(step)?;
            beams.search_if_warm(relaxation, step)?;
        } else if is_beam_due {
            beams.search(relaxation, step)?;
        } else if are_cuts_due {
            cutting.round(relaxation, deepening.gain_per_doubling().unwrap_or(0.0), step)?;
        } else if may_pass {
            if deepening.pass(relaxation, step)? {
                *cutting = Cutting::default();
                beams.restart();
            }
        } else if leave == Leave::Alone && beams.can_widen(relaxation, step) {
            beams.search(relaxation, step)?;
        } else if leave == Leave::Alone && refinement.fits(relaxation, step) {
            refinement.refine(relaxation, step)?;
            *deepening = Deepening::default();
        } else {
            return Ok(false);
        }
        relaxation.fix(step);
        Ok(true)
    }

    fn may_pass(&self, leave: Leave, step: &Step) -> bool {
        let Self { relaxation, deepening, beams, .. } = self;
        match leave {
            Leave::Waiting => false,
            // Nothing else would do the work that ends a pause.
            Leave::Alone if !beams.can_widen(relaxation, step) => deepening.has_room(step),
            Leave::Passing | Leave::Alone => deepening.can_pass(step),
        }
    }

    fn is_beam_due(&self, step: &Step) -> bool {
        let Self { relaxation, deepening, cutting, beams, .. } = self;
        // Cuts make the beams better, so they go first for as long as they gain faster.
        let waits = self.are_cuts_due(step)
            && cutting.work < CUTTING_PER_BEAM_WORK * beams.share.work
            && cutting.rate.is_none_or(|rate| rate > beams.rate);
        deepening.work() > 0 && !waits && beams.is_due(relaxation, step)
    }

    fn are_cuts_due(&self, step: &Step) -> bool {
        let Self { relaxation, deepening, .. } = self;
        let doublings = deepening.doublings_left(relaxation, step);
        let has_searched =
            deepening.work() > PROOF_WORK_BEFORE_CUTS * relaxation.diagram.size() as Work;
        let is_far = doublings > HOPELESS_DOUBLINGS && relaxation.diagram.jobs() > LONG_QUEUE
            || doublings > DOUBLINGS_WORTH_CUTS && has_searched;
        // What a pass gains comes on top of the cuts, so it keeps a share.
        let is_pass_due = CUTTING_PER_PASS_WORK * deepening.work() < self.cutting.work;
        self.cutting.has_hope(relaxation, step)
            && (!deepening.can_pass(step)
                || step.resources.settings.eager
                || is_far && !is_pass_due)
    }
}
