//! One turn of a block: local search if it is due, and a step of its stage.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use pwc_model::{Cancel, Instance, StopReason};

use crate::heuristics::polish;
use crate::stage::Stage;
use crate::step::Step;
use crate::tuning::LONG_QUEUE;

/// Local search needs only the incumbent, and mostly one thread. So with more, it runs beside the
/// stage, on a copy.
pub(crate) fn take(
    stage: Stage,
    instance: &Arc<Instance>,
    step: &mut Step,
) -> Result<Stage, StopReason> {
    let resources = step.resources;
    if stage.is_urgent(step) || !polish::is_due(step) {
        return stage.advance(instance, step);
    }
    if resources.threads.count() == 1 {
        return polish::polish(step).map(|()| stage);
    }
    // A proof at the root has work for all threads, so a search that has begun ends with its step.
    let is_proving = matches!(stage, Stage::Root(_)) && instance.jobs().len() <= LONG_QUEUE;
    let (step_ended, has_begun) = (Cancel::default(), AtomicBool::new(false));
    let with_step = is_proving.then(|| resources.stop.or_on(step_ended.clone()));
    let stop = with_step.as_ref().unwrap_or(resources.stop);
    let advance = |step: &mut Step| {
        let next = stage.advance(instance, step);
        if has_begun.load(Relaxed) {
            step_ended.cancel();
        }
        next
    };
    let (next, ended) = step.beside(stop, advance, |side| {
        has_begun.store(true, Relaxed);
        polish::polish(side)
    });
    if is_proving { next } else { ended.and(next) }
}
