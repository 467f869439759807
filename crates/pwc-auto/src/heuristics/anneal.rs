//! Annealing, in rounds over the stretches of a schedule that take ever more moves.

use pwc_dual::Prices;
use pwc_ils::Stretch;
use pwc_model::{Cost, Instance, Schedule, StopReason, Time};

use super::tuning::*;
use crate::step::Step;
use crate::tuning::Work;

/// Whether a schedule is a poor guide to what machine time is worth. The prices know nothing of changeovers.
pub(crate) fn needs_prices(instance: &Instance) -> bool {
    (!instance.has_one_kind() || instance.objective().rewards_waiting())
        && !instance.has_changeovers()
}

/// Anneals the incumbent's next stretches; of very many jobs, one for each thread. If it takes all, it starts
/// from the `draft` instead, which may have made a better choice of the jobs that are late.
pub(super) fn anneal(
    step: &mut Step,
    draft: Option<Schedule>,
    prices: Option<&Prices>,
) -> Result<(), StopReason> {
    let (instance, seed, stop) = (step.best.instance(), step.seed(), step.resources.stop);
    let (jobs, threads) = (instance.jobs().len(), step.resources.threads);
    let (parts, count) = stretches(step);
    let at_once = if jobs > WHOLE_ROUND_JOBS { parts } else { count };
    let (round, done) = (step.record.swept / count, step.record.swept % count);
    // Each round cuts elsewhere.
    let first = if count == 1 { jobs } else { jobs * (12 - round % 3) / (12 * count) };
    let size = (jobs - first).div_ceil((count - 1).max(1)).max(1);
    let (depth, doublings) = match instance.objective() {
        objective if objective.is_ramp() && instance.has_changeovers() => (CHANGEOVER_DEPTH, round),
        objective if objective.is_ramp() => (WINDOW_DEPTH, round),
        objective if objective.jumps() => (SHALLOW_DEPTH, round),
        _ => ([WINDOW_DEPTH, SHALLOW_DEPTH][round % 2], round / 2),
    };
    let moves = doubled(FIRST_MOVES, doublings, step.work() / jobs as Work);
    let from = draft.filter(|_| count == at_once).unwrap_or_else(|| step.best.schedule().clone());
    let stretches = Stretch::all(instance, &from, first, size);
    let due = stretches.into_iter().skip(done).take(at_once);
    let due = match prices.filter(|_| needs_prices(instance)) {
        Some(prices) => due.map(|stretch| priced(stretch, instance, prices)).collect(),
        None => due.collect(),
    };
    let found = threads.map(due, |own| own.anneal_on_kinds(instance, (depth, moves), seed, stop));
    step.record.swept += at_once;

    let (mut placements, mut work) = (from.placements().to_vec(), 0);
    let mut best = (rating(instance, &from), from);
    for (new, priced) in found {
        let mut joined = placements.clone();
        new.iter().for_each(|&(job, at)| joined[job] = at);
        let schedule = Schedule::packed(instance, |job| joined[job]);
        let rating = rating(instance, &schedule);
        if rating < best.0 {
            (placements, best) = (joined, (rating, schedule));
        }
        work += priced / PRICED_JOBS_PER_WORK + SORTING_WORK * jobs as Work;
    }
    let has_found = step.best.offer_if_in_time(best.1);
    step.polished("annealing", work, has_found);
    stop.check()
}

/// The round that is under way.
pub(super) fn round(step: &Step) -> usize {
    step.record.swept / stretches(step).1
}

pub(super) fn skip_round(step: &mut Step) {
    step.record.swept += stretches(step).1;
}

/// How many the threads take at once, and how many a round has.
fn stretches(step: &Step) -> (usize, usize) {
    let instance = step.best.instance();
    // They would have to agree on the families at their ends.
    if instance.has_changeovers() {
        return (1, 1);
    }
    let on_a_machine = instance.jobs().len() / instance.machines();
    let parts = step.resources.threads.parts(on_a_machine, SHORTEST_STRETCH);
    (parts, (on_a_machine / USUAL_STRETCH).clamp(1, MOST_STRETCHES).next_multiple_of(parts))
}

/// A round that has nothing to do takes no work, so the doubling alone would run away.
pub(super) fn doubled(first: usize, doublings: usize, most_more: Work) -> usize {
    first.saturating_mul(2_usize.saturating_pow(doublings as u32)).min(first + most_more as usize)
}

/// Each kind's price is a mean over a mean length each way.
fn priced(stretch: Stretch, instance: &Instance, prices: &Prices) -> Stretch {
    let work: Time = instance.jobs().iter().map(|job| job.length).sum();
    let reach = work / instance.jobs().len() as Time;
    stretch.priced(instance, |kind, time| prices.working_price(kind, time - reach..time + reach))
}

/// A draft may miss a hard limit, which then counts before the cost.
fn rating(instance: &Instance, schedule: &Schedule) -> (Time, Cost) {
    let costs =
        (0..instance.jobs().len()).map(|job| instance.cost(job, schedule.run(instance, job)));
    (schedule.overrun(instance), costs.sum())
}
