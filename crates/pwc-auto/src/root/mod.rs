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
use crate::tuning::Work;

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

/// A step of the root.
#[derive(Clone, Copy)]
enum Task {
    Begin,
    Refine,
    Cool,
    Beam,
    Cut,
    Pass,
}

impl Root {
    pub(crate) fn new(relaxation: Relaxation, prices: Prices, step: &Step) -> Self {
        let refinement = Refinement::new(&relaxation, prices, step);
        let (deepening, cutting, beams) = Default::default();
        Self { relaxation, refinement, deepening, cutting, beams }
    }

    /// Takes a step, and says whether it had one to take.
    pub(crate) fn improve(&mut self, leave: Leave, step: &mut Step) -> Result<bool, StopReason> {
        let more =
            self.due(leave, step).map_or(Ok(false), |task| self.perform(task, step).map(|()| true));
        step.record.root_bound = step.record.root_bound.max(self.relaxation.value());
        step.best.raise_bound(self.relaxation.bound.min(step.best.cost()));
        step.best.check().and(more)
    }

    /// Whether the relaxation is final, a proof by passes is far off, and a node fits.
    pub(crate) fn is_worth_a_tree(&self, step: &Step) -> bool {
        let Self { relaxation, deepening, cutting, .. } = self;
        step.uses(Part::Tree)
            && self.beams.has_begun()
            && relaxation.diagram.grain() == 1
            && relaxation.node_bytes() <= step.resources.memory
            && !cutting.has_hope(relaxation, step)
            && deepening.needs_help(relaxation, step)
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

    /// The first task of this list that is due.
    fn due(&self, leave: Leave, step: &Step) -> Option<Task> {
        let Self { relaxation, refinement, deepening, cutting, beams } = self;
        let are_cuts_due = self.are_cuts_due(step);
        // A proof from a poor incumbent is dear, so the beams get their share of it beforehand.
        let ahead = deepening.work_of_proof(relaxation, step);
        let tasks = [
            (Task::Begin, !beams.has_begun()),
            (Task::Refine, refinement.is_due(relaxation, deepening, step)),
            (Task::Cool, deepening.wants_colder(relaxation, step)),
            // Cuts make the beams better.
            (Task::Cut, are_cuts_due && cutting.is_gaining(step)),
            (Task::Beam, deepening.work() > 0 && beams.is_due(relaxation, ahead, step)),
            (Task::Cut, are_cuts_due),
            (Task::Pass, self.may_pass(leave, step)),
            (Task::Beam, leave == Leave::Alone && beams.can_widen(relaxation, step)),
            (Task::Refine, leave == Leave::Alone && refinement.fits(relaxation, step)),
        ];
        tasks.into_iter().find_map(|(task, is_due)| is_due.then_some(task))
    }

    fn perform(&mut self, task: Task, step: &mut Step) -> Result<(), StopReason> {
        let Self { relaxation, refinement, deepening, cutting, beams } = self;
        match task {
            Task::Begin => {
                relaxation.settle(step, &[relaxation.point.temperature])?;
                beams.begin(relaxation, step)?;
            }
            Task::Refine => {
                refinement.refine(relaxation, step)?;
                *deepening = Deepening::default();
                beams.forget_guide();
            }
            Task::Cool => relaxation.cool(step)?,
            Task::Beam => beams.search(relaxation, step)?,
            Task::Cut => cutting.round(relaxation, step)?,
            Task::Pass => {
                if deepening.pass(relaxation, step)? {
                    *cutting = Cutting::default();
                    beams.restart();
                }
            }
        }
        relaxation.fix(step);
        Ok(())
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

    fn are_cuts_due(&self, step: &Step) -> bool {
        let Self { relaxation, deepening, cutting, .. } = self;
        let has_searched = deepening.work() > WORK_BEFORE_A_TRY * relaxation.diagram.size() as Work;
        let is_stuck =
            has_searched && deepening.is_far(relaxation, step) || !deepening.can_pass(step);
        cutting.has_hope(relaxation, step) && (is_stuck || step.resources.settings.eager)
    }
}
