//! The last tie: jobs end early, and heavy ones first. Sorting settles most of it, at any size.

use std::collections::BinaryHeap;

use pwc_model::{Instance, Job, JobId, Kind, Pace, Run, Schedule, Stop, Timer};

use crate::descent::Descent;
use crate::tuning::TIE_STEPS;
use crate::{dispatch, fill_idle_time};

/// A schedule that costs no more than this feasible one, with a low total weighted completion time. The work
/// is that of a few sorts, and some hundredths of a second.
#[doc(hidden)]
pub fn break_ties(instance: &Instance, schedule: &Schedule, seed: u64) -> Schedule {
    let cost = schedule.check(instance).expect("the schedule is feasible");
    let limited = instance.completion_by(schedule, |job| {
        let due = Some(instance.jobs()[job].due).filter(|&due| due != Job::NEVER_DUE)?;
        let (run, counts) = (schedule.run(instance, job), instance.jobs()[job].weight > 0);
        match instance.objective() {
            objective if objective.jumps() => (counts && run.end <= due).then_some(due),
            objective if objective.is_sum() => counts.then_some(due.max(run.end)),
            _ => Some(due + cost),
        }
    });
    let Some(limited) = limited else { return schedule.clone() };
    let mut sequences = fill_idle_time(&limited, schedule).sequences();
    for (machine, jobs) in sequences.iter_mut().enumerate().filter(|_| !limited.has_changeovers()) {
        jobs.sort_by_key(|&job| limited.length(job, machine) > Some(0));
        let first = jobs.partition_point(|&job| limited.length(job, machine) == Some(0));
        reorder(&limited.kind_of(machine), &mut jobs[first..]);
    }
    let firsts = [Schedule::from_sequences(&limited, sequences), dispatch(&limited)];
    let first =
        firsts.iter().filter_map(|schedule| Some((schedule.check(&limited).ok()?, schedule)));
    let (_, first) = first.min_by_key(|costed| costed.0).expect("the first is feasible");
    let mut descent = Descent::new(&limited, first, seed);
    descent.most_moves = TIE_STEPS / (1 + limited.jobs().len() / limited.machines()) as u64;
    let _ = descent.everywhere(&mut Pace::new(&Stop::default()));
    fill_idle_time(&limited, &descent.schedule())
}

/// Smith's rule for latest ends, on each stretch of a machine's jobs that are all released by its start.
fn reorder(kind: &Kind, mut jobs: &mut [JobId]) {
    let runs = |jobs: &[JobId], free| {
        let runs = jobs.iter().scan(free, |free, &job| {
            kind.run_without_limits(job, *free).inspect(|run| *free = run.end)
        });
        Vec::from_iter(runs)
    };
    let (all, mut free) = (kind.instance().jobs(), 0);
    while let Some(&first) = jobs.first() {
        let start = all[first].release.max(free);
        let stretch;
        let count = jobs.iter().take_while(|&&job| all[job].release <= start).count();
        (stretch, jobs) = jobs.split_at_mut(count);
        let old = runs(stretch, free);
        let end = old[count - 1].end;
        if let Some(order) = from_the_end(kind, stretch, end) {
            let new: Vec<Run> = runs(&order, free);
            if new[count - 1].end <= end
                && Timer::rating(kind, &order, &new) < Timer::rating(kind, stretch, &old)
            {
                stretch.copy_from_slice(&order);
            }
        }
        free = end;
    }
}

/// Of the jobs that may end last, the one of most `p / w` does. `None` if at some time none may.
fn from_the_end(kind: &Kind, jobs: &[JobId], mut end: i64) -> Option<Vec<JobId>> {
    let limit = |id: JobId| {
        kind.job(id).map(|job| (kind.last_start(id, job.length).saturating_add(job.length), id))
    };
    let mut barred: Vec<_> = jobs.iter().map(|&id| limit(id)).collect::<Option<_>>()?;
    barred.sort_unstable();
    let (mut allowed, mut order) = (BinaryHeap::new(), vec![0; jobs.len()]);
    for place in order.iter_mut().rev() {
        while let Some((_, id)) = barred.pop_if(|(latest, _)| *latest >= end) {
            let job = kind.job(id)?;
            allowed.push(((job.length as f64 / job.weight as f64).to_bits(), id));
        }
        *place = allowed.pop()?.1;
        end = kind.start_to_end_by((*place, kind.length(*place)?), end);
    }
    Some(order)
}
