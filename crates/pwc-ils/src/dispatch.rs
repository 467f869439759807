//! The paper's initial heuristic (section 4.1), and its like for due dates.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use pwc_model::{Arrivals, Instance, Job, JobId, Objective, Placement, Schedule, Time, Where};

use crate::batching::in_batches;
use crate::queue::{AtcQueue, KeyQueue, Queue};
use crate::tuning::ATC_SHARE;

/// The machine that is free first takes the most urgent released job, and waits only when no job
/// is released. It takes `O(n log n)` time.
///
/// Without due dates, that is the job of least `p / w` (WSPT). With them, it is the job of the
/// highest apparent tardiness cost (ATC): `w / p`, discounted while the job can still wait.
///
/// For the lateness and the makespan, it is the job that is due first, and of those the longest. For
/// late jobs, the better of that rule and ATC counts. Just in
/// time, no job goes before one that is due to start earlier, unless ATC with a short look ahead does better.
///
/// Where machines differ, that rule gives the order, and each job takes the machine on which it
/// ends first. With changeovers, later jobs of its family follow it as far as that pays. The result may break a hard limit.
pub fn dispatch(instance: &Instance) -> Schedule {
    dispatch_arrivals(instance, &Arrivals::new(instance))
}

/// [`dispatch`] for a caller that has the instance's [`Arrivals`] already.
pub fn dispatch_arrivals(instance: &Instance, arrivals: &Arrivals) -> Schedule {
    by_the_objectives_rule(instance, arrivals, &[])
}

/// Starts the jobs of `prefix` in that order, and [dispatches](dispatch) the others. Those of the
/// prefix have a length, and differ.
pub fn dispatch_after(instance: &Instance, prefix: &[JobId]) -> Schedule {
    by_the_objectives_rule(instance, &Arrivals::new(instance), prefix)
}

/// The machine that is free first takes the released job with the earliest of these `targets`, of
/// which each job has one.
pub fn dispatch_towards(instance: &Instance, targets: &[Time]) -> Schedule {
    let arrivals = Arrivals::new(instance);
    serve(instance, &arrivals, &[], KeyQueue::new(|rank| targets[arrivals.job(rank)]))
}

fn by_the_objectives_rule(instance: &Instance, arrivals: &Arrivals, prefix: &[JobId]) -> Schedule {
    let by_due_date = || {
        let key = |job: Job| (job.due, Reverse(job.length));
        let queue = KeyQueue::new(|rank| key(instance.jobs()[arrivals.job(rank)]));
        serve(instance, arrivals, prefix, queue)
    };
    let by_urgency =
        || serve(instance, arrivals, prefix, AtcQueue::new(instance, arrivals, ATC_SHARE));
    let cheaper =
        |first, second| std::cmp::min_by_key(first, second, |it: &Schedule| it.rating(instance));
    match instance.objective() {
        Objective::Completion => serve(instance, arrivals, prefix, KeyQueue::new(|_| ())),
        objective if !objective.is_sum() => by_due_date(),
        objective if objective.jumps() => cheaper(by_due_date(), by_urgency()),
        // With a short look ahead, few jobs are taken long before they are due, so its own order may stand.
        objective if objective.rewards_waiting() => {
            let near = listed(instance, arrivals, prefix, AtcQueue::new(instance, arrivals, 0.0));
            cheaper(by_urgency(), in_order_of(instance, near, |_| 0))
        }
        _ => by_urgency(),
    }
}

fn serve(
    instance: &Instance,
    arrivals: &Arrivals,
    prefix: &[JobId],
    waiting: impl Queue,
) -> Schedule {
    let wanted =
        |job: JobId| instance.penalty(job).worth_waiting_until() - instance.jobs()[job].length;
    in_order_of(instance, listed(instance, arrivals, prefix, waiting), wanted)
}

/// The list schedule, as if the machines were identical and always ready.
fn listed(
    instance: &Instance,
    arrivals: &Arrivals,
    prefix: &[JobId],
    mut waiting: impl Queue,
) -> Vec<Placement> {
    let jobs = instance.jobs();
    let mut placements: Vec<_> = jobs.iter().map(|job| Placement::new(0, job.release)).collect();
    let used = instance.siding().unwrap_or(instance.machines()).min(arrivals.by_release().len());
    let mut machines: BinaryHeap<_> = (0..used).map(|machine| Reverse((0, machine))).collect();
    let mut is_placed = vec![false; if prefix.is_empty() { 0 } else { jobs.len() }];
    for &job in prefix {
        let mut first = machines.peek_mut().expect("there is a job, so there is a machine");
        let Reverse((free, machine)) = &mut *first;
        placements[job] = Placement::new(*machine, jobs[job].release.max(*free));
        (*free, is_placed[job]) = (placements[job].start + jobs[job].length, true);
    }
    let is_left =
        |&(_, rank): &(Time, usize)| is_placed.is_empty() || !is_placed[arrivals.job(rank)];
    let mut upcoming = arrivals.by_release().iter().copied().filter(is_left).peekable();
    let mut now = 0;
    while let Some(mut first) = machines.peek_mut() {
        let Reverse((free, machine)) = &mut *first;
        now = now.max(*free);
        if let (true, Some(&(release, _))) = (waiting.is_empty(), upcoming.peek()) {
            now = now.max(release);
        }
        while let Some((_, rank)) = upcoming.next_if(|&(release, _)| release <= now) {
            waiting.join(rank, now);
        }
        let Some(rank) = waiting.take(now) else { break };
        let job = arrivals.job(rank);
        placements[job] = Placement::new(*machine, now);
        let is_parked = now > jobs[job].last_on_time() && instance.slot(job).is_some();
        *free = now + if is_parked { 0 } else { jobs[job].length };
    }
    placements
}

/// The schedule on the real machines, in the order of these starts or of the `wanted` ones that are later.
fn in_order_of(
    instance: &Instance,
    placements: Vec<Placement>,
    wanted: impl Fn(JobId) -> Time,
) -> Schedule {
    if instance.is_core() {
        return Schedule::new(placements);
    }
    let start = |job: JobId| placements[job].start.max(wanted(job));
    // A job with a fixed start goes before the others that start then.
    let key = |job| instance.fixed_start(job).map_or(start(job), |fixed| fixed - 1);
    match instance.has_changeovers() {
        true => in_batches(instance, &Vec::from_iter((0..placements.len()).map(key)), |_| {
            Where::Anywhere
        }),
        false => Schedule::from_starts(instance, key),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn takes_the_least_ratio_among_released_jobs_on_the_first_free_machine() {
        let instance: Instance = "5 2\n6 1 0\n4 2 0\n5 1 0\n1 9 1\n2 1 20".parse().unwrap();
        let placements = [(0, 5), (0, 0), (1, 0), (0, 4), (1, 20)];
        let expected = placements.map(|(machine, start)| Placement::new(machine, start));
        assert_eq!(dispatch(&instance).placements(), expected);
    }

    #[test]
    fn targets_order_the_released_jobs_and_leave_no_machine_idle() {
        let instance: Instance = "3 1\n5 9 0\n5 1 0\n5 1 2".parse().unwrap();
        let schedule = dispatch_towards(&instance, &[30, 20, 10]);
        assert_eq!(schedule.start_order(), [1, 2, 0]);
    }

    #[test]
    fn just_in_time_a_long_queue_of_daily_batches_gets_the_short_look_ahead() {
        let lines = String::from_iter((0..5000).map(|job| {
            let (release, lead) = (job / 10 * 480, [480, 960, 4800][job % 3]);
            format!("\n{} {} {release} {}", 5 + job * 37 % 101, 1 + job % 7, release + lead)
        }));
        let instance: Instance = format!("5000 1{lines}").parse().unwrap();
        let instance = instance.with_objective(Objective::JustInTime);
        let arrivals = Arrivals::new(&instance);
        let far = serve(&instance, &arrivals, &[], AtcQueue::new(&instance, &arrivals, ATC_SHARE));
        assert!(dispatch(&instance).check(&instance).unwrap() < far.check(&instance).unwrap());
    }

    #[test]
    fn a_job_that_can_wait_gives_way_until_its_due_date_is_near() {
        let starts = |due| {
            let instance: Instance = format!("3 1\n5 1 0 0\n5 1 0 0\n5 2 0 {due}").parse().unwrap();
            dispatch(&instance).placements()[2].start
        };
        assert_eq!(["5", "11", "inf"].map(starts), [0, 5, 10]);
    }
}
