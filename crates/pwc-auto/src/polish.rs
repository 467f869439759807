//! Local search, with a fixed share of a block's work.

use pwc_ils::LocalSearch;
use pwc_instance::{Objective, Schedule, StopReason};
use pwc_search::Part;

use crate::fractional::Fractional;
use crate::step::{Step, Work};
use crate::tuning::*;

/// Searches from the rounded fractional solution, if there is work to spare.
pub(crate) fn round(step: &mut Step, solution: &Fractional) -> Result<(), StopReason> {
    match allowance(step) {
        0 => Ok(()),
        allowance => search(step, &solution.rounded(step.best.instance()), allowance / 2),
    }
}

/// Searches from the incumbent, if that is due.
pub(crate) fn polish(step: &mut Step) -> Result<(), StopReason> {
    let allowance = allowance(step);
    if allowance <= step.record.polish_work / POLISH_STEP_DIVISOR {
        return Ok(());
    }
    search(step, &step.best.schedule().clone(), allowance)
}

fn allowance(step: &Step) -> Work {
    let head_start = match step.best.instance().objective() {
        Objective::Completion => POLISH_DELAY,
        _ => 0,
    };
    let others = (step.work() - step.record.polish_work).saturating_sub(head_start);
    let share = if step.uses(Part::LocalSearch) { others / WORK_PER_POLISH } else { 0 };
    share.saturating_sub(step.record.polish_work)
}

fn search(step: &mut Step, from: &Schedule, allowance: Work) -> Result<(), StopReason> {
    let seed = step.resources.settings.seed.wrapping_add(step.work());
    let mut search = LocalSearch::new(step.best.instance(), from, seed, step.resources.stop);
    let mut ended = search.descend();
    let (mut kicks, bound) = (0, step.best.bound());
    let work = |search: &LocalSearch, kicks| MOVE_WORK * (search.moves() + kicks);
    while ended.is_ok() && work(&search, kicks) < allowance && search.cost() > bound {
        ended = search.kick();
        kicks += 1;
    }
    step.record.work += work(&search, kicks);
    step.record.polish_work += work(&search, kicks);
    tracing::debug!(kicks, gap = search.cost() - bound, "polished");
    if search.cost() < step.best.cost() {
        step.best.offer(search.schedule());
    }
    ended
}
