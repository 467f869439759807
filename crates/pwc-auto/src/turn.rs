//! One turn of a block: the heuristics that are due, and a step of its stage.

use std::sync::Arc;

use pwc_instance::{Incumbent, Instance, StopReason};

use crate::polish;
use crate::stage::Stage;
use crate::step::{Resources, Step};
use crate::subproblems::Subproblems;
use crate::tuning::SIDE_MEMORY_DIVISOR;

/// The heuristics need only the incumbent, and mostly one thread. So with more, they run beside the
/// stage, on a copy.
pub(crate) fn take(
    stage: Stage,
    subproblems: &mut Subproblems,
    instance: &Arc<Instance>,
    step: &mut Step,
) -> Result<Stage, StopReason> {
    let (resources, before) = (step.resources, step.record);
    if !polish::is_due(step) && !subproblems.is_due(step) {
        return stage.advance(instance, step);
    }
    let mut heuristics =
        |step: &mut Step| polish::polish(step).and_then(|()| subproblems.improve(step));
    if resources.threads.count() == 1 {
        return heuristics(step).map(|()| stage);
    }
    let mut copy = Incumbent::new(instance, step.best.schedule().clone());
    copy.raise_bound(step.best.bound());
    let memory = resources.memory / SIDE_MEMORY_DIVISOR;
    step.resources.memory -= memory;
    let (mut side, span) =
        (Step::new(&mut copy, Resources { memory, ..resources }, before), tracing::Span::current());
    let (next, ended) = resources
        .threads
        .join(|| stage.advance(instance, step), || span.in_scope(|| heuristics(&mut side)));
    let after = side.finish();
    let has_found = step.best.offer(copy.schedule().clone());
    step.record.absorb(before, after, has_found);
    ended.and(next)
}
