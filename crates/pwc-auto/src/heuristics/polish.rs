//! Local search, with its share of a block's work.

use pwc_ils::LocalSearch;
use pwc_model::{Schedule, StopReason};
use pwc_search::Part;

use super::anneal::{self, anneal};
use super::sweep::sweep;
use super::tuning::*;
use crate::step::Step;
use crate::tuning::{MOST_DIAGRAM_JOBS, Work};

/// Offers the schedule, or what a descent makes of it if there is work to spare.
pub(crate) fn offer(step: &mut Step, schedule: Schedule) -> Result<(), StopReason> {
    if allowance(step) > 0 && !is_long(step) {
        return search(step, &schedule, 0);
    }
    step.best.offer(schedule);
    Ok(())
}

/// Searches from the incumbent, if that is due.
pub(crate) fn polish(step: &mut Step) -> Result<(), StopReason> {
    match (is_due(step), is_long(step)) {
        (false, _) => Ok(()),
        (true, _) if anneal::is_used(step) => anneal(step, None, None),
        (true, true) => sweep(step),
        (true, false) => search(step, &step.best.schedule().clone(), allowance(step)),
    }
}

pub(crate) fn is_due(step: &Step) -> bool {
    let least = SORTING_WORK * step.best.instance().jobs().len() as Work;
    allowance(step) > least.max(step.record.polish.work / POLISH_STEP_DIVISOR)
}

fn is_long(step: &Step) -> bool {
    step.best.instance().jobs().len() > MOST_DIAGRAM_JOBS
}

fn allowance(step: &Step) -> Work {
    let is_linear = step.best.instance().objective().is_linear();
    let total = step.work().saturating_sub(if is_linear { POLISH_DELAY } else { 0 });
    let rates = if is_long(step) { USUAL_RATES } else { POLISH_RATES };
    if step.uses(Part::LocalSearch) { step.record.polish.allowance(total, rates) } else { 0 }
}

fn search(step: &mut Step, from: &Schedule, allowance: Work) -> Result<(), StopReason> {
    let mut search = LocalSearch::new(step.best.instance(), from, step.seed(), step.resources.stop);
    let mut ended = search.descend();
    let (mut kicks, bound) = (0, step.best.bound());
    // Beyond the core problem, a move walks along the rest of two machines.
    let instance = step.best.instance();
    let walked = if instance.is_core() { 0 } else { instance.jobs().len() / instance.machines() };
    let work =
        |search: &LocalSearch, kicks| (MOVE_WORK + walked as Work / 2) * (search.moves() + kicks);
    while ended.is_ok() && work(&search, kicks) < allowance && search.cost() > bound {
        ended = search.kick();
        kicks += 1;
    }
    let has_found = search.cost() < step.best.cost() && step.best.offer(search.schedule());
    step.record.work += work(&search, kicks);
    step.record.polish.spend(work(&search, kicks), has_found);
    tracing::debug!(kicks, has_found, gap = search.cost() - bound, "polished");
    ended
}
