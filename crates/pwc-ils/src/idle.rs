//! Tardiness does not mind a job that waits beside an idle machine, but a planner does.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use pwc_model::{Instance, Job, JobId, Schedule, Time};

use crate::gaps;
use crate::tuning::{FIRST_TRIAL_STEPS, TRIAL_STEPS_PER_JOB};

/// A feasible schedule in which no job costs more than in this feasible one, and no machine idles
/// through a gap that a later job fits.
///
/// A job that does not fit goes into the gap too, if that makes no job later than its due date.
/// The work for finding this out grows in proportion to the jobs.
///
/// Beyond the [core problem](Instance::is_core), a job only takes a gap that it fits and in which it ends
/// earlier, and among very many it may miss one. With changeovers, the jobs only start as early as their order allows.
pub fn fill_idle_time(instance: &Instance, schedule: &Schedule) -> Schedule {
    if instance.has_changeovers() {
        return Schedule::packed(instance, |job| schedule.placements()[job]);
    }
    if !instance.is_core() {
        return gaps::fill(instance, schedule);
    }
    let jobs = instance.jobs();
    let (mut order, instant): (Vec<JobId>, Vec<JobId>) =
        schedule.start_order().into_iter().partition(|&id| jobs[id].length > 0);
    let mut sweep = Sweep {
        jobs,
        free: vec![Reverse(0); instance.machines().min(order.len())].into(),
        latest: schedule.placements().iter().map(|at| at.start).collect(),
        placed: vec![false; jobs.len()],
        steps_left: FIRST_TRIAL_STEPS + TRIAL_STEPS_PER_JOB * jobs.len(),
    };
    let mut unplaced = Unplaced::new(jobs, &order);
    let (old_order, mut at) = (std::mem::take(&mut order), 0);
    while let Some(&next) = old_order.get(at) {
        if sweep.placed[next] {
            at += 1;
            continue;
        }
        let Reverse(now) = *sweep.free.peek().expect("there is a job, so there is a machine");
        let filler = (now < jobs[next].release)
            .then(|| unplaced.first_to_end(now, &sweep.placed))
            .filter(|&filler| jobs[filler].release < jobs[next].release)
            .filter(|&filler| sweep.admits(filler, &old_order[at..]));
        let job = filler.unwrap_or(next);
        run(&mut sweep.free, &jobs[job]);
        sweep.placed[job] = true;
        order.push(job);
    }
    Schedule::from_order(instance, order.into_iter().chain(instant))
}

type FreeTimes = BinaryHeap<Reverse<Time>>;

/// List scheduling, some way through the old order.
struct Sweep<'a> {
    jobs: &'a [Job],
    free: FreeTimes,
    /// Starts of the unplaced jobs that are feasible after the placed ones, and cost no more than
    /// the old ones.
    latest: Vec<Time>,
    placed: Vec<bool>,
    steps_left: usize,
}

impl Sweep<'_> {
    /// Whether `filler` may go before the rest, and if so, makes room for it.
    fn admits(&mut self, filler: JobId, rest: &[JobId]) -> bool {
        let Reverse(now) = *self.free.peek().expect("a machine");
        // Until this time, machines may be in use that `latest` does not count on.
        let mut disturbed = now.max(self.jobs[filler].release) + self.jobs[filler].length;
        if disturbed <= self.latest[rest[0]] {
            return true;
        }
        let Some(left) = self.steps_left.checked_sub(self.free.len()) else { return false };
        self.steps_left = left;
        let (mut free, mut moved) = (self.free.clone(), Vec::new());
        run(&mut free, &self.jobs[filler]);
        let mut last_start = 0;
        for &id in rest.iter().filter(|&&id| id != filler && !self.placed[id]) {
            let (job, latest) = (&self.jobs[id], self.latest[id]);
            if latest >= disturbed {
                break;
            }
            // Starts stay in order, so that list scheduling keeps to them.
            last_start = run_from(&mut free, job, latest.max(last_start));
            if last_start > latest.max(job.last_on_time()) || self.steps_left == 0 {
                return false;
            }
            self.steps_left -= 1;
            if last_start > latest {
                disturbed = disturbed.max(last_start + job.length);
                moved.push((id, last_start));
            }
        }
        moved.into_iter().for_each(|(id, start)| self.latest[id] = start);
        true
    }
}

fn run(free: &mut FreeTimes, job: &Job) {
    run_from(free, job, job.release);
}

/// Puts the job on the machine that is free first, and returns its start.
fn run_from(free: &mut FreeTimes, job: &Job, earliest: Time) -> Time {
    let mut first = free.peek_mut().expect("a machine");
    let start = first.0.max(earliest);
    first.0 = start + job.length;
    start
}

/// The jobs by the time at which each could end. Placed ones stay until they come to the top.
struct Unplaced<'a> {
    jobs: &'a [Job],
    /// By falling release date.
    upcoming: Vec<JobId>,
    by_length: BinaryHeap<Reverse<(Time, JobId)>>,
    by_first_end: BinaryHeap<Reverse<(Time, JobId)>>,
}

impl<'a> Unplaced<'a> {
    fn new(jobs: &'a [Job], ids: &[JobId]) -> Self {
        let mut upcoming = ids.to_vec();
        upcoming.sort_by_cached_key(|&id| Reverse(jobs[id].release));
        let first_ends = ids.iter().map(|&id| Reverse((jobs[id].release + jobs[id].length, id)));
        Self { jobs, upcoming, by_length: BinaryHeap::new(), by_first_end: first_ends.collect() }
    }

    /// The job that ends first on a machine that is free at `now`, which never falls.
    fn first_to_end(&mut self, now: Time, placed: &[bool]) -> JobId {
        let jobs = self.jobs;
        while let Some(id) = self.upcoming.pop_if(|id| jobs[*id].release <= now) {
            self.by_length.extend((!placed[id]).then_some(Reverse((jobs[id].length, id))));
        }
        while self.by_length.peek().is_some_and(|&Reverse((_, id))| placed[id]) {
            self.by_length.pop();
        }
        let is_gone =
            |&Reverse((_, id)): &Reverse<(Time, JobId)>| placed[id] || jobs[id].release <= now;
        while self.by_first_end.peek().is_some_and(is_gone) {
            self.by_first_end.pop();
        }
        let released = self.by_length.peek().map(|&Reverse((length, id))| (now + length, id));
        let later = self.by_first_end.peek().map(|&Reverse(first)| first);
        released.into_iter().chain(later).min().expect("a job is left").1
    }
}

#[cfg(test)]
mod tests {
    use pwc_model::testing::{Draws, Family, with_due_dates};

    use super::*;

    fn starts(text: &str) -> Vec<Time> {
        let instance: Instance = text.parse().unwrap();
        let filled = fill_idle_time(&instance, &Schedule::from_order(&instance, [0, 1]));
        filled.placements().iter().map(|at| at.start).collect()
    }

    #[test]
    fn a_waiting_job_takes_a_gap_unless_that_makes_another_late() {
        assert_eq!(starts("2 1\n2 1 5 7\n5 1 0 inf"), [5, 0]);
        assert_eq!(starts("2 1\n2 1 5 8\n6 1 0 inf"), [6, 0]);
        assert_eq!(starts("2 1\n2 1 5 7\n6 1 0 inf"), [5, 7]);
    }

    #[test]
    fn no_job_gets_dearer_and_none_is_left_that_fits_a_gap() {
        for seed in 0..2000 {
            let instance = with_due_dates(&Family::of_seed(seed).instance(12, seed), seed);
            let (jobs, mut draws) = (instance.jobs(), Draws::new(seed));
            let keys: Vec<Time> = jobs.iter().map(|_| draws.between(0, 99)).collect();
            let before = Schedule::from_starts(&instance, |job| keys[job]);
            let after = fill_idle_time(&instance, &before);
            assert!(after.check(&instance).is_ok());
            let start = |job: JobId| after.placements()[job].start;
            for (id, job) in jobs.iter().enumerate() {
                assert!(job.cost_at(start(id)) <= job.cost_at(before.placements()[id].start));
            }
            for sequence in after.sequences() {
                let mut free = 0;
                for next in sequence.into_iter().filter(|&id| jobs[id].length > 0) {
                    let fits = |id: &JobId| {
                        let earlier = free.max(jobs[*id].release);
                        earlier < start(*id) && earlier + jobs[*id].length <= start(next)
                    };
                    assert_eq!((0..jobs.len()).find(fits), None, "seed {seed}");
                    free = start(next) + jobs[next].length;
                }
            }
        }
    }
}
