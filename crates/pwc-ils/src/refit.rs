//! An old plan, made to fit a list that has changed.

use pwc_model::{Cost, Free, Instance, JobId, Kind, Placement, Run, Schedule, Time};

use crate::tuning::{FIRST_TRIAL_STEPS, TRIAL_STEPS_PER_JOB};

/// The jobs that have an `old` placement keep their machines, their order and, if they can, their
/// starts. One that would make another miss its fixed start goes after that. Each other job goes where it adds least to the cost, and then where it moves the fewest.
///
/// The result may break a hard limit. With very many new jobs, the later ones only go last.
pub fn refit(instance: &Instance, old: &[Option<Placement>]) -> Schedule {
    if !instance.objective().is_sum() {
        return refit(&instance.tardiness_beyond(instance.no_wait_cost()), old);
    }
    let jobs = instance.jobs();
    let old = |job: JobId| {
        old.get(job).copied().flatten().filter(|at| instance.length(job, at.machine).is_some())
    };
    let at_release =
        |job| Placement::new(instance.quickest_machine(job), instance.instant(job).start);
    let mut placements = Vec::from_iter((0..jobs.len()).map(at_release));
    let mut known = Vec::from_iter((0..jobs.len()).filter_map(|job| Some((old(job)?, job))));
    known.sort_by_key(|(at, _)| at.start);
    // An old plan may wait for no reason, but not so long that a cost is out of range.
    let farthest =
        Instance::MAX_COST / (0..jobs.len()).map(|job| instance.steepest(job)).sum::<Cost>().max(1);
    let mut lanes = vec![Vec::<(JobId, Run)>::new(); instance.machines()];
    // For each machine, its jobs with a fixed start, the last one first.
    let mut pinned = vec![Vec::new(); instance.machines()];
    let is_pinned = |&mut (at, job): &mut (Placement, JobId)| {
        instance.fixed_start(job).is_some() && instance.length(job, at.machine) > Some(0)
    };
    for (at, job) in known.extract_if(.., is_pinned) {
        pinned[at.machine].extend(instance.fixed_start(job).map(|start| (start, job)));
    }
    pinned.iter_mut().for_each(|jobs| jobs.sort_unstable_by(|a, b| b.cmp(a)));
    for (at, job) in known {
        let (kind, lane) = (instance.kind_of(at.machine), &mut lanes[at.machine]);
        let start = instance.fixed_start(job).unwrap_or(at.start.clamp(0, farthest));
        let mut run = run_after(&kind, lane, job, start);
        while let Some((fixed, first)) = pinned[at.machine].pop_if(|&mut (fixed, next)| {
            !run.is_instant()
                && run_from(&kind, next, kind.held(kind.after(job, run), next, fixed)).start > fixed
        }) {
            lane.push((first, run_after(&kind, lane, first, fixed)));
            run = run_after(&kind, lane, job, start);
        }
        match run.is_instant() {
            true => placements[job] = Placement::new(at.machine, start.max(jobs[job].release)),
            false => lane.push((job, run)),
        }
    }
    for (machine, (lane, rest)) in lanes.iter_mut().zip(pinned).enumerate() {
        for (fixed, job) in rest.into_iter().rev() {
            lane.push((job, run_after(&instance.kind_of(machine), lane, job, fixed)));
        }
    }
    let mut new = instance.ranked();
    new.retain(|&job| old(job).is_none());
    new.sort_by_key(|&job| !instance.has_limit(job));
    let mut steps_left = FIRST_TRIAL_STEPS + TRIAL_STEPS_PER_JOB * jobs.len();
    for job in new {
        insert(instance, &mut lanes, job, &mut steps_left);
    }
    for (machine, lane) in lanes.into_iter().enumerate() {
        lane.into_iter()
            .for_each(|(job, run)| placements[job] = Placement::new(machine, run.start));
    }
    Schedule::new(placements)
}

fn insert(
    instance: &Instance,
    lanes: &mut [Vec<(JobId, Run)>],
    job: JobId,
    steps_left: &mut usize,
) {
    let mut best = None;
    for (machine, lane) in
        lanes.iter().enumerate().filter(|&(at, _)| instance.length(job, at).is_some())
    {
        let first = lane.partition_point(|(_, run)| run.end <= instance.jobs()[job].release);
        for place in if *steps_left > 0 { first } else { lane.len() }..=lane.len() {
            let (mut overrun, mut cost, mut moved, mut end) = (0, 0, 0, None);
            for (id, run, before) in pushed(instance, (machine, lane), (job, place)) {
                let rating =
                    |run| (instance.kind_of(machine).overrun(id, run), instance.cost(id, run));
                let [new, old] = [rating(run), before.map_or((0, 0), rating)];
                (overrun, cost, moved) = (overrun + new.0 - old.0, cost + new.1 - old.1, moved + 1);
                end.get_or_insert(run.end);
            }
            *steps_left = steps_left.saturating_sub(moved);
            let trial = (overrun, cost, moved, end, machine, place);
            best = Some(best.map_or(trial, |best| trial.min(best)));
        }
    }
    let (.., machine, place) = best.expect("a job has a machine");
    let runs = Vec::from_iter(pushed(instance, (machine, &lanes[machine]), (job, place)));
    lanes[machine]
        .splice(place..place + runs.len() - 1, runs.into_iter().map(|(id, run, _)| (id, run)));
}

/// The job's run if it goes before this place, and those of the jobs that must then start later, each
/// with the run that it had.
fn pushed(
    instance: &Instance,
    (machine, lane): (usize, &[(JobId, Run)]),
    (job, place): (JobId, usize),
) -> impl Iterator<Item = (JobId, Run, Option<Run>)> {
    let kind = instance.kind_of(machine);
    // A job that gains by waiting does so as far as the next one lets it.
    let next_start = lane.get(place).map_or(Time::MAX, |next| next.1.start);
    let end = instance.penalty(job).worth_waiting_until().min(next_start);
    let inserted = run_from(
        &kind,
        job,
        kind.held(after(&kind, &lane[..place]), job, end - kind.length(job).unwrap_or(0)),
    );
    let first = if inserted.is_instant() {
        after(&kind, &lane[..place])
    } else {
        kind.after(job, inserted)
    };
    let later = lane[place..].iter().scan(first, move |free, &(id, before)| {
        let run = Some(run_from(&kind, id, kind.held(*free, id, before.start)))
            .filter(|&run| run != before)?;
        *free = kind.after(id, run);
        Some((id, run, Some(before)))
    });
    [(job, inserted, None)].into_iter().chain(later)
}

/// The job's run after a lane, no earlier than `start`.
fn run_after(kind: &Kind, lane: &[(JobId, Run)], job: JobId, start: Time) -> Run {
    run_from(kind, job, kind.held(after(kind, lane), job, start))
}

fn after(kind: &Kind, lane: &[(JobId, Run)]) -> Free {
    lane.last().map_or(kind.at_first(), |&(job, run)| kind.after(job, run))
}

fn run_from(kind: &Kind, job: JobId, free: Free) -> Run {
    kind.follow_without_limits(job, free).expect("the machine can run the job")
}

#[cfg(test)]
mod tests {
    use pwc_model::testing::Sketch;

    use super::*;

    #[test]
    fn a_new_job_takes_a_gap_before_it_moves_another_and_moves_another_before_it_is_late() {
        let starts = |new: &str| {
            let instance: Instance = format!("3 1\n2 1 0 20\n2 1 0 20\n{new}").parse().unwrap();
            let old = [1, 6].map(|start| Some(Placement::new(0, start)));
            Vec::from_iter(refit(&instance, &old).placements().iter().map(|at| at.start))
        };
        assert_eq!(
            ["3 1 0 9", "4 1 0 12", "4 1 0 11"].map(starts),
            [[1, 6, 3], [1, 6, 8], [4, 6, 0]]
        );
    }

    #[test]
    fn a_plan_that_fits_stays_and_any_other_breaks_at_most_a_hard_limit() {
        for seed in 0..2000 {
            let instance = Sketch::draw(8, seed);
            let instance =
                if seed % 2 == 0 { instance } else { instance.with_changeovers(seed) }.instance();
            let first = crate::dispatch(&instance);
            let mut old = Vec::from_iter(first.placements().iter().copied().map(Some));
            assert!(
                first.check(&instance).is_err() || refit(&instance, &old) == first,
                "seed {seed}"
            );
            (old[0], old[3], old[5]) = (None, None, Some(Placement::new(seed as usize % 4, 2)));
            assert!(refit(&instance, &old).check(&instance.overrun()).is_ok(), "seed {seed}");
        }
    }
}
