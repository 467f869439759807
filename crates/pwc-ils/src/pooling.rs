//! Dispatch on machines that differ, where each job waits for any of the kinds that suit it.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use pwc_model::{Instance, JobId, Objective, Schedule, Time};

use crate::dispatch::dispatch_towards;
use crate::tuning::PRESSING_LENGTHS;

/// [`dispatch_towards`] where a job runs only on the `kinds` at these places, unless none are given.
/// Without due dates, a machine takes the job of least `p / w`. The result may break a hard limit.
#[doc(hidden)]
pub fn dispatch_on_kinds(instance: &Instance, targets: &[Time], kinds: &[Vec<usize>]) -> Schedule {
    if instance.is_core() {
        return dispatch_towards(instance, targets);
    }
    let jobs = instance.jobs();
    let mut upcoming = Vec::from_iter(0..jobs.len());
    upcoming.sort_by_key(|&job| Reverse(jobs[job].release));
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
        if let Some(job) = upcoming.pop_if(|job| jobs[*job].release <= turn) {
            now = now.max(jobs[job].release);
            for &kind in kinds.get(job).map_or(&[0][..], |own| own) {
                pools[kind].join(instance, kind, (job, targets[job]));
                turns.insert((pools[kind].first_free(), kind));
            }
            continue;
        }
        let (_, kind) = turns.pop_first().expect("a job is waiting");
        now = turn;
        if let Some(job) = pools[kind].take(now, &is_placed) {
            let run = instance.kind(kind).run_without_limits(job, now).expect("the kind suits it");
            *pools[kind].free.peek_mut().expect("a kind has a machine") = Reverse(run.end);
            turns.insert((pools[kind].first_free(), kind));
            is_placed[job] = true;
            order.push((job, Some(kind)));
        }
    }
    Schedule::from_order_on_kinds(instance, order)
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

    fn join(&mut self, instance: &Instance, kind: usize, (id, target): (JobId, Time)) {
        let kind = instance.kind(kind);
        let job = kind.job(id).expect("the kind suits it");
        let ratio = (job.length as f64 / job.weight as f64).to_bits() as i64;
        let is_linear = instance.objective() == Objective::Completion;
        self.waiting.push(Reverse((if is_linear { ratio } else { target }, id)));
        let last = kind.last_start(id, job.length);
        self.pressing.extend(
            (last < Time::MAX).then(|| Reverse((last - PRESSING_LENGTHS * job.length, id))),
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
