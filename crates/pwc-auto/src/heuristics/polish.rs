//! Local search: which one suits a block, and its share of the block's work.

use pwc_ils::LocalSearch;
use pwc_model::{Instance, Schedule, StopReason};
use pwc_search::Part;

use super::anneal::{self, Guide, anneal};
use super::restart;
use super::tuning::*;
use crate::step::Step;
use crate::tuning::{LONG_QUEUE, MANY_JOBS, MOST_DIAGRAM_JOBS, STEP_DIVISOR, Work};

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
    match is_due(step) {
        false => Ok(()),
        true if !descents_suit(step.best.instance()) => in_rounds(step, None),
        true => search(step, &step.best.schedule().clone(), allowance(step)),
    }
}

/// Where the queue is short, and in the core problem with a linear cost, descents and beams do better than
/// [rounds](in_rounds), as long as the cost is a ramp and there are no changeovers.
pub(crate) fn descents_suit(instance: &Instance) -> bool {
    instance.objective().is_ramp()
        && !instance.has_changeovers()
        && (instance.properties().is_linear_core || instance.jobs().len() <= LONG_QUEUE)
}

/// The next step of a search whose rounds grow ever longer.
pub(crate) fn in_rounds(step: &mut Step, guide: Option<Guide>) -> Result<(), StopReason> {
    if restart::suits(step.best.instance()) {
        return restart::search(step);
    }
    let round = anneal::round(step);
    if !step.best.instance().objective().jumps() {
        anneal(step, guide)?;
        while is_nearly_on_time(step) && relieve(step, round)? {}
        return Ok(());
    }
    // Where costs jump, only prices tell what a window's end is worth.
    match guide.filter(|guide| guide.price.is_some()) {
        Some(guide) => anneal(step, Some(guide))?,
        None => anneal::skip_round(step),
    }
    admit(step, round)
}

pub(crate) fn is_due(step: &Step) -> bool {
    let least = SORTING_WORK * step.best.instance().jobs().len() as Work;
    allowance(step) > least.max(step.record.polish.work / STEP_DIVISOR)
}

fn is_long(step: &Step) -> bool {
    step.best.instance().jobs().len() > MOST_DIAGRAM_JOBS
}

fn allowance(step: &Step) -> Work {
    let rates = match step.best.instance().properties().is_linear_core {
        true => LINEAR_POLISH_RATES,
        false if is_long(step) => USUAL_RATES,
        false => POLISH_RATES,
    };
    // On a long queue, descents gain less than the search on prices does with their time.
    let pays = !(is_long(step) && descents_suit(step.best.instance()));
    match pays && step.uses(Part::LocalSearch) {
        true => step.record.polish.allowance(step.work(), rates),
        false => 0,
    }
}

/// Descends from a feasible schedule, and kicks for so much work.
pub(crate) fn search(step: &mut Step, from: &Schedule, allowance: Work) -> Result<(), StopReason> {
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
    step.polished("kicks", work(&search, kicks), has_found);
    ended
}

/// Whether few jobs are late, and nothing shows that any has to be.
fn is_nearly_on_time(step: &Step) -> bool {
    let (instance, schedule) = (step.best.instance(), step.best.schedule());
    let late = (0..instance.jobs().len())
        .filter(|&job| instance.is_delayed(job, schedule.run(instance, job)));
    instance.objective().is_ramp()
        && step.best.bound() == instance.no_wait_cost()
        && late.count() * JOBS_PER_LATE_JOB <= instance.jobs().len()
}

/// Anneals under weights that grow for those jobs, for as long as a round of so many doublings. It says
/// whether that has paid.
fn relieve(step: &mut Step, doublings: usize) -> Result<bool, StopReason> {
    step.best.check()?;
    let (instance, stop) = (step.best.instance(), step.resources.stop);
    let passes = anneal::doubled(1, doublings, step.work());
    let (schedule, priced) =
        pwc_ils::relieve(instance, step.best.schedule(), passes, step.seed(), stop);
    let has_found = step.best.offer(schedule);
    step.polished("relief", priced / PRICED_JOBS_PER_WORK, has_found);
    stop.check().map(|()| has_found)
}

/// Finds room for late jobs, in a step for each job and so many doublings.
fn admit(step: &mut Step, doublings: usize) -> Result<(), StopReason> {
    step.best.check()?;
    let (instance, stop) = (step.best.instance(), step.resources.stop);
    let steps = anneal::doubled(instance.jobs().len().min(MANY_JOBS), doublings, step.work());
    let (schedule, priced) =
        pwc_ils::admit(instance, step.best.schedule(), steps, step.seed(), stop);
    let has_found = step.best.offer(schedule);
    step.polished("admission", priced / 2, has_found);
    stop.check()
}
