//! Annealing, in rounds over the stretches of a schedule that take ever more moves.

use pwc_ils::Stretch;
use pwc_model::{Incumbent, Objective, Schedule, StopReason};

use super::tuning::*;
use crate::step::Step;
use crate::tuning::{LONG_QUEUE, Work};

/// Whether it is the block's local search. Where the cost is linear or the queue is short, descents
/// and beams do better.
pub(crate) fn is_used(step: &Step) -> bool {
    let instance = step.best.instance();
    instance.objective() != Objective::Completion && instance.jobs().len() > LONG_QUEUE
}

/// Anneals the incumbent's next stretches; of very many jobs, one for each thread. If it takes all, it starts
/// from the `draft` instead, which may have made a better choice of the jobs that are late.
pub(crate) fn anneal(step: &mut Step, draft: Option<Schedule>) -> Result<(), StopReason> {
    let (instance, seed, stop) = (step.best.instance(), step.seed(), step.resources.stop);
    let (jobs, threads) = (instance.jobs().len(), step.resources.threads);
    let on_a_machine = jobs / instance.machines();
    let parts = threads.parts(on_a_machine, SHORTEST_STRETCH);
    let count = (on_a_machine / USUAL_STRETCH).clamp(1, MOST_STRETCHES).next_multiple_of(parts);
    let at_once = if jobs > WHOLE_ROUND_JOBS { parts } else { count };
    let (round, done) = (step.record.swept / count, step.record.swept % count);
    // Each round cuts elsewhere.
    let first = if count == 1 { jobs } else { jobs * (12 - round % 3) / (12 * count) };
    let size = (jobs - first).div_ceil((count - 1).max(1)).max(1);
    let moves = FIRST_MOVES << round;

    let from = draft.filter(|_| count == at_once).unwrap_or_else(|| step.best.schedule().clone());
    let stretches = Stretch::all(instance, &from, first, size);
    let due = stretches.iter().skip(done).take(at_once).collect();
    let found = threads.map(due, |own| own.anneal(instance, (WINDOW_DEPTH, moves), seed, stop));
    step.record.swept += at_once;

    let mut starts: Vec<_> = from.placements().iter().map(|at| at.start).collect();
    let (mut best, mut work) = (Incumbent::new(instance, from), 0);
    for (new, priced) in found {
        let mut joined = starts.clone();
        new.iter().for_each(|&(job, start)| joined[job] = start);
        if best.offer(Schedule::from_starts(instance, |job| joined[job])) {
            starts = joined;
        }
        work += priced / PRICED_JOBS_PER_WORK + SORTING_WORK * jobs as Work;
    }
    let has_found = step.best.offer(best.schedule().clone());
    step.record.work += work;
    step.record.polish.spend(work, has_found);
    tracing::debug!(moves, has_found, gap = step.best.cost() - step.best.bound(), "annealed");
    stop.check()
}
