//! Local search on a schedule that is too long to search whole, a stretch at a time.

use pwc_ils::Stretch;
use pwc_model::{Schedule, StopReason};

use super::tuning::*;
use crate::step::Step;
use crate::tuning::Work;

/// Improves the next stretches of the incumbent.
pub(crate) fn sweep(step: &mut Step) -> Result<(), StopReason> {
    let (instance, seed, stop) = (step.best.instance(), step.seed(), step.resources.stop);
    let jobs = instance.jobs().len();
    let size = LEAST_STRETCH.max(STRETCH_PER_MACHINE * instance.machines()).min(jobs);
    let (round, done) = (step.record.swept / jobs, step.record.swept % jobs);
    // Each round cuts elsewhere, and searches longer.
    let first = size - round * size * 3 / 8 % size;
    let kicks = round * size / JOBS_PER_KICK;
    let stretches = Stretch::all(instance, step.best.schedule(), first, size);
    let count = (WHOLE_ROUND_JOBS * step.resources.threads.count() / size / (1 + round)).max(1);
    let due = stretches.iter().skip(done / size).take(count).collect();
    let found = step.resources.threads.map(due, |stretch| match stop.check() {
        Ok(()) => stretch.improve(instance, kicks, seed, stop),
        Err(_) => Default::default(),
    });
    step.record.swept += (count * size).min(jobs - done);

    let mut starts: Vec<_> = step.best.schedule().placements().iter().map(|at| at.start).collect();
    found.iter().flat_map(|(starts, _)| starts).for_each(|&(job, start)| starts[job] = start);
    let has_found = step.best.offer(Schedule::from_starts(instance, |job| starts[job]));
    let work = MOVE_WORK * found.iter().map(|(_, moves)| moves).sum::<Work>()
        + SORTING_WORK * jobs as Work;
    step.polished("stretches", work, has_found);
    stop.check()
}
