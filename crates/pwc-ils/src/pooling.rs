//! Dispatch on machines that differ, where each job waits for any of the kinds that suit it.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use pwc_model::{Free, Instance, JobId, Schedule, Time, Where};

use crate::batching::in_batches;
use crate::dispatch::dispatch_towards;
use crate::tuning::{CHOICES, REACH_WITHIN};

/// [`dispatch_towards`] where a job runs only on the `kinds` at these places, unless none are given.
/// Without due dates, a machine takes the job of least `p / w`. The result may break a hard limit.
#[doc(hidden)]
pub fn dispatch_on_kinds(instance: &Instance, targets: &[Time], kinds: &[Vec<usize>]) -> Schedule {
    if instance.is_core() {
        return dispatch_towards(instance, targets);
    }
    if let Some(relaxed) = instance.with_all_pausing(1.0).filter(|_| !instance.has_hard_limits()) {
        return around_closings(instance, &dispatch_on_kinds(&relaxed, targets, kinds));
    }
    let mut margins = Vec::from_iter(instance.jobs().iter().map(|job| job.length));
    let mut order = pooled(instance, (targets, kinds), &margins);
    if instance.has_changeovers() {
        order.sort_unstable();
        let starts = Vec::from_iter(order.iter().map(|entry| entry.2));
        let place = |job: JobId| match kinds.get(job).map(Vec::as_slice) {
            Some(&[kind]) if instance.kind(kind).is_siding() => Where::Kind(kind),
            _ => Where::Anywhere,
        };
        return in_batches(instance, &starts, place);
    }
    let mut schedule = Schedule::from_holds(instance, order);
    for _ in 0..if instance.has_hard_limits() { CHOICES } else { 0 } {
        let mut is_in_time = true;
        for (job, (margin, at)) in margins.iter_mut().zip(schedule.placements()).enumerate() {
            let missed = instance.kind_of(at.machine).overrun(job, schedule.run(instance, job));
            if missed > 0 {
                (*margin, is_in_time) =
                    ((2 * (*margin + missed)).min(instance.latest_end()), false);
            }
        }
        if is_in_time {
            break;
        }
        schedule = Schedule::from_holds(instance, pooled(instance, (targets, kinds), &margins));
    }
    schedule
}

/// The schedule in which all jobs may pause, where the next job that can goes before one that would wait for a closing to pass.
fn around_closings(instance: &Instance, relaxed: &Schedule) -> Schedule {
    let sequences = relaxed.sequences().into_iter().enumerate().map(|(machine, mut jobs)| {
        let (kind, starts) = (
            instance.kind_of(machine),
            Vec::from_iter(jobs.iter().map(|&job| relaxed.placements()[job].start)),
        );
        let (mut free, mut relaxed_end) = (kind.at_first(), 0);
        for (position, start) in starts.into_iter().enumerate() {
            // Idle time stays where it was.
            let first = jobs[position];
            free = if start > relaxed_end { kind.held(free, first, start) } else { free };
            relaxed_end = start + kind.length(first).unwrap_or(0);
            let is_ready = |&job: &JobId| {
                let ready = free.time + kind.changeover(free.family, kind.family(first));
                kind.follow(job, free).is_some_and(|run| run.start <= ready.max(start))
            };
            let ahead = jobs[position..].iter().take(REACH_WITHIN).position(is_ready).unwrap_or(0);
            jobs[position..=position + ahead].rotate_right(1);
            free = kind.append(jobs[position], free).map_or(free, |appended| appended.free);
        }
        jobs
    });
    Schedule::from_sequences(instance, sequences)
}

/// A job goes first once its hard limits leave it only its margin to wait. It returns the jobs in order, each with
/// its kind and its start, if there were no changeovers.
fn pooled(
    instance: &Instance,
    (targets, kinds): (&[Time], &[Vec<usize>]),
    margins: &[Time],
) -> Vec<(JobId, Where, Time)> {
    let jobs = instance.jobs();
    let ready = |job: JobId| {
        let limit = || {
            instance.kinds().filter_map(|kind| Some(kind.last_start(job, kind.length(job)?))).max()
        };
        let wanted = targets[job].min(instance.waits_until(job));
        let may_wait = wanted > jobs[job].release && instance.has_limit(job);
        jobs[job].release.max(
            may_wait.then(limit).flatten().map_or(wanted, |last| wanted.min(last - margins[job])),
        )
    };
    let mut upcoming = Vec::from_iter((0..jobs.len()).map(|job| (ready(job), job)));
    upcoming.sort_by_key(|&(ready, _)| Reverse(ready));
    let mut pools = Vec::from_iter(instance.kinds().map(|kind| Pool {
        free: vec![Reverse(kind.from()); kind.count()].into(),
        waiting: BinaryHeap::new(),
        pressing: BinaryHeap::new(),
    }));
    // The kinds that have had a job waiting, by their first free time.
    let (mut turns, mut order) = (BTreeSet::new(), Vec::new());
    let (mut now, mut is_placed) = (0, vec![false; jobs.len()]);
    while order.len() < jobs.len() {
        let turn = turns.first().map_or(Time::MAX, |&(free, _)| now.max(free));
        if let Some((ready, job)) = upcoming.pop_if(|(ready, _)| *ready <= turn) {
            now = now.max(ready);
            for &kind in kinds.get(job).map_or(&[0][..], |allowed| allowed) {
                pools[kind].join(instance, kind, job, (targets[job], margins[job]));
                turns.insert((pools[kind].first_free(), kind));
            }
            continue;
        }
        let (_, kind) = turns.pop_first().expect("a job is waiting");
        now = turn;
        if let Some(job) = pools[kind].take(now, &is_placed) {
            let next = instance
                .kind(kind)
                .append(job, Free::default().held_until(now))
                .expect("the kind suits it");
            *pools[kind].free.peek_mut().expect("a kind has a machine") =
                Reverse(if instance.kind(kind).is_siding() { now } else { next.free.time });
            turns.insert((pools[kind].first_free(), kind));
            is_placed[job] = true;
            order.push((job, Where::Kind(kind), next.run.start));
        }
    }
    order
}

/// A kind's machines and the jobs that wait for them. A job stays until it comes to the top, even if
/// another kind has taken it.
struct Pool {
    free: BinaryHeap<Reverse<Time>>,
    waiting: BinaryHeap<Reverse<(i64, JobId)>>,
    /// The jobs with a hard limit, by the time from which they can hardly wait for another.
    pressing: BinaryHeap<Reverse<(Time, JobId)>>,
}

impl Pool {
    fn first_free(&self) -> Time {
        self.free.peek().expect("a kind has a machine").0
    }

    fn join(
        &mut self,
        instance: &Instance,
        kind: usize,
        id: JobId,
        (target, margin): (Time, Time),
    ) {
        let kind = instance.kind(kind);
        let job = kind.job(id).expect("the kind suits it");
        let ratio = (job.length as f64 / job.weight as f64).to_bits() as i64;
        let is_linear = instance.objective().is_linear();
        self.waiting.push(Reverse((if is_linear { ratio } else { target }, id)));
        let last = kind.last_start(id, job.length);
        self.pressing.extend(
            (last < Time::MAX && instance.slot(id).is_none()).then(|| Reverse((last - margin, id))),
        );
    }

    fn take(&mut self, now: Time, is_placed: &[bool]) -> Option<JobId> {
        for queue in [&mut self.waiting, &mut self.pressing] {
            while queue.peek().is_some_and(|&Reverse((_, job))| is_placed[job]) {
                queue.pop();
            }
        }
        let pressing = self.pressing.peek().filter(|&&Reverse((from, _))| from <= now);
        pressing.or(self.waiting.peek()).map(|&Reverse((_, job))| job)
    }
}
