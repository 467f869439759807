//! One pass of a rule from the textbooks, as a yardstick that shares no code with the solver's own dispatch.

use pwc_instance::{Cost, Free, Instance, JobId, Run, Schedule, Time};

/// The cost of ATCS, or with hard limits of due dates into gaps. `None` if that misses a limit.
pub(crate) fn cost(instance: &Instance) -> Option<Cost> {
    let sequences = if instance.has_hard_limits() { into_gaps(instance) } else { atcs(instance) };
    Schedule::from_sequences(instance, sequences).check(instance).ok()
}

/// Apparent tardiness cost with set-ups (Lee, Bhaskaran and Pinedo, 1997). The machine that is free first takes the released job
/// with the highest `w / p · exp(-slack / (k₁ p̄)) · exp(-changeover / (k₂ s̄))`.
fn atcs(instance: &Instance) -> Vec<Vec<JobId>> {
    const K: [f64; 2] = [2.0, 0.5];
    let jobs = instance.jobs();
    let mean = |of: &dyn Fn(JobId) -> Time| {
        ((0..jobs.len()).map(of).sum::<Time>() as f64 / jobs.len() as f64).max(1.0)
    };
    let mean_length = mean(&|job| jobs[job].length);
    let mean_changeover = mean(&|job| {
        instance.kind(0).changeover(instance.family((job + 1) % jobs.len()), instance.family(job))
    });
    let mut waiting = Vec::from_iter(0..jobs.len());
    waiting.sort_by_key(|&job| jobs[job].release);
    let mut free = Vec::from_iter(
        (0..instance.machines()).map(|machine| instance.kind_of(machine).at_first()),
    );
    let (mut sequences, mut turns) = (vec![Vec::new(); free.len()], vec![0; free.len()]);
    while !waiting.is_empty() {
        let (machine, &now) =
            turns.iter().enumerate().min_by_key(|&(_, turn)| turn).expect("there is a machine");
        let (kind, released) =
            (instance.kind_of(machine), waiting.partition_point(|&job| jobs[job].release <= now));
        let index = |(place, &job): (usize, &JobId)| {
            let length = kind.length(job)?;
            let (slack, changeover) = (
                (jobs[job].due - length - now).max(0),
                kind.changeover(free[machine].family, kind.family(job)),
            );
            let urgency = (jobs[job].weight as f64 / length as f64).ln()
                - slack as f64 / (K[0] * mean_length);
            Some((urgency - changeover as f64 / (K[1] * mean_changeover), place))
        };
        match waiting[..released]
            .iter()
            .enumerate()
            .filter_map(index)
            .max_by(|a, b| a.0.total_cmp(&b.0))
        {
            Some((_, place)) => {
                let job = waiting.remove(place);
                free[machine] =
                    kind.after(job, kind.follow(job, free[machine]).expect("it has no limit"));
                turns[machine] = free[machine].time;
                sequences[machine].push(job);
            }
            None => {
                turns[machine] = waiting.get(released).map_or(Time::MAX, |&next| jobs[next].release)
            }
        }
    }
    sequences
}

/// The jobs with a fixed start, and then the others by due date, each in the gap in which it ends first.
fn into_gaps(instance: &Instance) -> Vec<Vec<JobId>> {
    let mut order = Vec::from_iter(0..instance.jobs().len());
    order.sort_by_key(|&job| {
        instance.fixed_start(job).map_or((1, instance.jobs()[job].due), |start| (0, start))
    });
    let mut booked = vec![Vec::<(JobId, Run)>::new(); instance.machines()];
    for job in order {
        let first_gap = |(machine, runs): (usize, &Vec<(JobId, Run)>)| {
            let kind = instance.kind_of(machine);
            let released =
                runs.partition_point(|(_, run)| run.start < instance.jobs()[job].release);
            (released..=runs.len()).find_map(|place| {
                let free: Free = runs[..place]
                    .last()
                    .map_or(kind.at_first(), |&(before, run)| kind.after(before, run));
                let run = kind.follow_without_limits(job, free)?;
                let stays = |&(next, old): &(JobId, Run)| {
                    kind.follow_without_limits(next, kind.after(job, run))
                        .is_some_and(|new| new.start <= old.start)
                };
                runs.get(place).is_none_or(stays).then_some((machine, place, run))
            })
        };
        let gaps = booked.iter().enumerate().filter_map(first_gap);
        let (machine, place, run) =
            gaps.min_by_key(|(.., run)| run.end).expect("a job has a machine");
        booked[machine].insert(place, (job, run));
    }
    booked.into_iter().map(|runs| runs.into_iter().map(|(job, _)| job).collect()).collect()
}

#[cfg(test)]
mod tests {
    use pwc_instance::{Changeovers, Job, Machine, Needs, Objective};

    use super::*;

    fn on_one_machine(jobs: [Job; 3], need: impl Fn(usize, &mut Needs)) -> Instance {
        let mut needs = [(); 3].map(|()| Needs::default());
        needs.iter_mut().enumerate().for_each(|(job, needs)| need(job, needs));
        let mut changeovers = Changeovers::default();
        changeovers.usual = 9;
        let instance = Instance::with_changeovers(
            vec![Machine::default()],
            jobs.into_iter().zip(needs).collect(),
            changeovers,
        );
        instance.unwrap().with_objective(Objective::Tardiness)
    }

    #[test]
    fn atcs_stays_with_a_family_unless_another_job_is_far_heavier() {
        let order = |weight| {
            let jobs = [Job::new(1, 1000, 0), Job::new(5, 1, 0), Job::new(5, weight, 0)];
            atcs(&on_one_machine(jobs, |job, needs| needs.family = Some(job / 2))).concat()
        };
        assert_eq!([2, 100].map(order), [[0, 1, 2], [0, 2, 1]]);
    }

    #[test]
    fn a_later_due_date_takes_the_gap_before_a_fixed_start() {
        let jobs = [
            Job::new(6, 1, 0).due_at(11),
            Job::new(2, 1, 0).due_at(6),
            Job::new(4, 1, 0).due_at(13),
        ];
        let instance =
            on_one_machine(jobs, |job, needs| needs.fixed_start = (job == 1).then_some(4));
        assert_eq!((into_gaps(&instance).concat(), cost(&instance)), (vec![2, 1, 0], Some(1)));
    }
}
