//! The classical bounds on the lateness, and so on the makespan.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use pwc_model::{Cost, Instance, Job, Kind, Time};

/// Paces are rounded up to this many binary places.
const PACE_BITS: u32 = 20;
/// With more jobs times kinds, each machine counts as the fastest.
const MOST_PAIRS: usize = 1 << 24;

pub(super) fn classical(instance: &Instance) -> Cost {
    let first_free = instance.kinds().map(|kind| kind.from()).min().unwrap_or(0);
    let counted = instance.jobs().iter().filter(|job| job.length > 0 && job.due != Job::NEVER_DUE);
    let mut jobs = Vec::from_iter(counted.copied());
    jobs.iter_mut().for_each(|job| job.release = job.release.max(first_free));
    let bounds = [fluid(&mut jobs, pace(instance)), crowding(&mut jobs, instance.machines())];
    bounds.into_iter().flatten().fold(instance.no_wait_cost(), Cost::max)
}

/// The most that all machines do in a unit of time, in the jobs' least lengths.
fn pace(instance: &Instance) -> i128 {
    let (jobs, one) = (instance.jobs(), 1 << PACE_BITS);
    let of = |kind: Kind| {
        let own = |job: usize| {
            let length =
                kind.shortest_run(job, kind.length(job).filter(|&length| length > 0)?) as u128;
            Some(((jobs[job].length as u128) << PACE_BITS).div_ceil(length) as i128)
        };
        let is_weighed = jobs.len() * instance.kinds().len() <= MOST_PAIRS;
        let each =
            if is_weighed { (0..jobs.len()).filter_map(own).max().unwrap_or(0) } else { one };
        each * kind.count() as i128
    };
    instance.kinds().map(of).sum()
}

/// The earliest due date first, with preemption, on one machine of that pace.
fn fluid(jobs: &mut [Job], pace: i128) -> Option<Cost> {
    jobs.sort_unstable_by_key(|job| job.release);
    let (mut waiting, mut worst) = (BinaryHeap::new(), None);
    for (place, job) in jobs.iter().enumerate() {
        waiting.push(Reverse((job.due, i128::from(job.length) << PACE_BITS)));
        let next = jobs.get(place + 1).map_or(i128::MAX, |next| i128::from(next.release) * pace);
        let mut now = i128::from(job.release) * pace;
        while now < next
            && let Some(Reverse((due, left))) = waiting.pop()
        {
            let done = left.min(next - now);
            now += done;
            if done < left {
                waiting.push(Reverse((due, left - done)));
            } else {
                worst = worst.max(Some(((now + pace - 1) / pace) as Time - due));
            }
        }
    }
    worst
}

/// Of the `k m + 1` longest jobs, some machine has `k + 1`.
fn crowding(jobs: &mut [Job], machines: usize) -> Option<Cost> {
    jobs.sort_unstable_by_key(|job| Reverse(job.length));
    let (mut sums, mut release, mut due, mut worst) = (vec![0], Time::MAX, Time::MIN, None);
    for (place, job) in jobs.iter().enumerate() {
        sums.push(sums[place] + job.length);
        (release, due) = (job.release.min(release), job.due.max(due));
        if place % machines == 0 {
            worst =
                worst.max(Some(release + sums[place + 1] - sums[place - place / machines] - due));
        }
    }
    worst
}
