//! The search for few late jobs, by ruin and recreate (after Christiaens and Vanden Berghe, 2020). Each step takes
//! a few runs of jobs out near a late one, and puts as many of them and of the late ones back as fit.
//!
//! Nearly every small move leaves this cost as it is, so annealing them would only wander.

use std::collections::BTreeSet;
use std::ops::Range;

use pwc_model::{Cost, Instance, Job, JobId, Pace, Schedule, Stop, Time};
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use crate::chance::{below, surprise};
use crate::sequence::Sequence;
use crate::tuning::*;

/// Takes so many `steps` from a feasible schedule of an instance with a [siding](Instance::with_siding). It
/// returns a feasible one, which may cost more, and its work in jobs priced.
#[doc(hidden)]
pub fn admit(
    instance: &Instance,
    schedule: &Schedule,
    steps: usize,
    seed: u64,
    stop: &Stop,
) -> (Schedule, u64) {
    let (mut admission, mut pace) = (Admission::new(instance, schedule, seed), Pace::new(stop));
    let jobs = instance.jobs();
    let mean_weight = jobs.iter().map(|job| job.weight as f64).sum::<f64>() / jobs.len() as f64;
    let time_worth = TIME_WORTH * mean_weight / admission.mean_length.max(1) as f64;
    for step in 0..steps {
        let (before, left) = (admission.work, 1.0 - step as f64 / steps as f64);
        let Some(late) = admission.some_late_job() else { break };
        admission.step(late, time_worth * left);
        if pace.spend((admission.work - before) as usize).is_err() {
            break;
        }
    }
    let Admission { sequences, is_parked, work, .. } = admission;
    let parked = (0..jobs.len()).filter(|&job| is_parked[job]);
    let orders = sequences.iter().map(|sequence| Vec::from_iter(sequence.jobs()));
    (Schedule::from_sequences(instance, orders.chain([parked.collect()])), work)
}

struct Admission<'a> {
    instance: &'a Instance,
    /// Of all machines but the siding.
    sequences: Vec<Sequence<'a>>,
    /// Whether each job is in none of those.
    is_parked: Vec<bool>,
    /// The parked jobs that could be on time alone, by due date.
    hopeful: BTreeSet<(Time, JobId)>,
    /// The sequences that this step has changed, as they were.
    saved: Vec<(usize, Sequence<'a>)>,
    /// How much more machine time the jobs take than before this step.
    time_taken: Time,
    mean_length: Time,
    random: Xoshiro256PlusPlus,
    work: u64,
}

impl<'a> Admission<'a> {
    fn new(instance: &'a Instance, schedule: &Schedule, seed: u64) -> Self {
        let (jobs, machines) = (instance.jobs(), instance.siding().unwrap_or(instance.machines()));
        let mut orders = schedule.sequences();
        orders.resize(machines, Vec::new());
        let sequences = orders.iter().enumerate().map(|(machine, order)| {
            Sequence::strict(instance.kind_of(machine), order).expect("the schedule is feasible")
        });
        let is_parked =
            Vec::from_iter(schedule.placements().iter().map(|at| at.machine == machines));
        let is_hopeful = |&job: &JobId| is_parked[job] && instance.least_cost(job) == 0;
        let hopeful = (0..jobs.len()).filter(is_hopeful).map(|job| (jobs[job].due, job)).collect();
        Self {
            instance,
            sequences: sequences.collect(),
            is_parked,
            hopeful,
            saved: Vec::new(),
            time_taken: 0,
            mean_length: instance.mean_length() as Time,
            random: SeedableRng::seed_from_u64(seed),
            work: jobs.len() as u64,
        }
    }

    fn some_late_job(&mut self) -> Option<JobId> {
        let (jobs, last) = (self.instance.jobs(), self.hopeful.last()?);
        let near = below(jobs.len(), &mut self.random);
        Some(self.hopeful.range((jobs[near].due, near)..).next().unwrap_or(last).1)
    }

    /// Keeps what ruin and recreate make of the jobs near a late one, unless that is worse.
    fn step(&mut self, late: JobId, time_worth: f64) {
        let Some(outcomes) = self.recreate(late, time_worth) else {
            return self.saved.drain(..).for_each(|(machine, old)| self.sequences[machine] = old);
        };
        self.saved.clear();
        for (job, is_parked) in outcomes {
            self.is_parked[job] = is_parked;
            let key = (self.instance.jobs()[job].due, job);
            _ = if is_parked { self.hopeful.insert(key) } else { self.hopeful.remove(&key) };
        }
    }

    /// The jobs that it tried, each with whether it is parked now. `None` if the result is infeasible or worse.
    /// A unit of machine time counts `time_worth`, so that of two equal weights the shorter job stays.
    fn recreate(&mut self, late: JobId, time_worth: f64) -> Option<Vec<(JobId, bool)>> {
        let (jobs, random) = (self.instance.jobs(), &mut self.random);
        let (due, first_end) = (jobs[late].due, jobs[late].release + jobs[late].length);
        let reach = if random.random() { 2 * self.mean_length } else { due };
        let time =
            random.random_range(first_end.clamp(due - reach, due)..=due) - jobs[late].length / 2;
        let count = 1 + below(RUIN, random);
        let mut ruined = Vec::from_iter((0..count).map(|_| below(self.sequences.len(), random)));
        ruined.sort_unstable();
        ruined.dedup();
        let (mut pool, mut cost) = (Vec::new(), 0);
        self.time_taken = 0;
        for &machine in &ruined {
            let (sequence, count) = (&self.sequences[machine], 1 + below(RUIN, &mut self.random));
            let first = ended_by(sequence, time).saturating_sub(below(count, &mut self.random));
            let taken = first..sequence.len().min(first + count);
            pool.extend(sequence.segment(taken.clone()).jobs());
            cost += self.splice(machine, taken, &[])?;
        }
        pool.extend(self.hopeful.range((due, late)..).take(RUIN).map(|key| key.1));
        pool.extend(self.hopeful.range(..(due, late)).rev().take(RUIN / 2).map(|key| key.1));
        self.order(&mut pool, late);
        let mut outcomes = Vec::with_capacity(pool.len());
        for job in pool {
            let mut place = self.place((job, jobs[job].due), (time, &ruined));
            if place.is_none() && self.instance.slot(job).is_none() {
                place = Some(self.place((job, Time::MAX), (time, &ruined))?);
            }
            if let Some((machine, position)) = place {
                cost += self.splice(machine, position..position, &[job])?;
            }
            cost +=
                jobs[job].weight * (Cost::from(place.is_none()) - Cost::from(self.is_parked[job]));
            outcomes.push((job, place.is_none()));
        }
        let forgiven = FORGIVEN_LENGTHS * self.mean_length as f64 * surprise(self.random.random());
        (cost as f64 + time_worth * (self.time_taken as f64 - forgiven) <= 0.0).then_some(outcomes)
    }

    /// By `w / p`, by the room that they have, or at random; half of the time with `late` first. Jobs that
    /// cannot be parked go before all others.
    fn order(&mut self, pool: &mut [JobId], late: JobId) {
        let jobs = self.instance.jobs();
        pool.shuffle(&mut self.random);
        match below(4, &mut self.random) {
            0 => pool.sort_by(|&a, &b| jobs[a].wspt_cmp(&jobs[b])),
            1 => pool.sort_by_key(|&job| {
                (self.is_parked[job], jobs[job].last_on_time() - jobs[job].release)
            }),
            2 => pool.sort_by_key(|&job| (self.is_parked[job], -jobs[job].length)),
            _ => {}
        }
        let is_forced: bool = self.random.random();
        pool.sort_by_key(|&job| (self.instance.slot(job).is_some(), !(is_forced && job == late)));
    }

    /// The machine and the position, near `time` or the job's deadline, at which it takes the least room.
    fn place(
        &mut self,
        (job, deadline): (JobId, Time),
        (time, ruined): (Time, &[usize]),
    ) -> Option<(usize, usize)> {
        let count = self.sequences.len();
        let first = below(count, &mut self.random);
        let others = (first..first + count.min(CHOICES))
            .map(|at| at % count)
            .filter(|at| !ruined.contains(at));
        let tried =
            ruined.iter().copied().chain(others).inspect(|_| self.work += 2 * REACH_BETWEEN as u64);
        let places = tried.filter_map(|machine| {
            let (room, position) = best_position(&self.sequences[machine], (job, deadline), time)?;
            Some((room, (machine, position)))
        });
        places.min_by_key(|&(room, _)| room).map(|(_, place)| place)
    }

    /// The rise in the cost, or `None` if a job then misses a hard limit.
    fn splice(&mut self, machine: usize, replaced: Range<usize>, jobs: &[JobId]) -> Option<Cost> {
        let sequence = &mut self.sequences[machine];
        if self.saved.iter().all(|&(saved, _)| saved != machine) {
            self.saved.push((machine, sequence.clone()));
        }
        let (before, new) = (sequence.price(), replaced.start..replaced.start + jobs.len());
        self.time_taken -= time_taken(sequence, replaced.clone());
        self.work += (sequence.splice(replaced, jobs)? + sequence.len() / 16) as u64;
        self.time_taken += time_taken(sequence, new);
        Some(sequence.price() - before)
    }
}

/// The lengths of some jobs, with the changeovers before, between and after them.
fn time_taken(sequence: &Sequence, jobs: Range<usize>) -> Time {
    let (kind, links) = (sequence.kind(), jobs.start..sequence.len().min(jobs.end + 1));
    let changeovers =
        links.map(|at| kind.changeover(sequence.prefix(at).free.family, sequence.family(at)));
    sequence.segment(jobs).jobs().filter_map(|job| kind.length(job)).chain(changeovers).sum()
}

/// The number of jobs that end by `time`.
#[inline]
fn ended_by(sequence: &Sequence, time: Time) -> usize {
    let begun = sequence.position_at(time);
    begun - usize::from(begun > 0 && sequence.prefix(begun).free.time > time)
}

/// Of a few positions near `time` and near the job's deadline, the one in which it takes the least room, after that room.
#[inline]
fn best_position(
    sequence: &Sequence,
    (job, deadline): (JobId, Time),
    time: Time,
) -> Option<(Time, usize)> {
    let kind = sequence.kind();
    let Job { release, length, .. } = kind.job(job)?;
    let end = ended_by(sequence, deadline - length) + 1;
    let last = end.saturating_sub(2 * REACH_BETWEEN);
    let near = ended_by(sequence, time.max(release)).saturating_sub(REACH_BETWEEN);
    let room_taken = |position: usize| {
        let (free, is_last) = (sequence.prefix(position).free, position == sequence.len());
        let last_start = if is_last { Time::MAX } else { sequence.last_start(position) };
        if free.time.max(release) + length > last_start {
            return None;
        }
        let run = kind.follow(job, free).filter(|run| run.end <= deadline)?;
        if is_last {
            return Some(run.end - free.time);
        }
        let pushed = kind.follow(sequence.job(position), kind.after(job, run))?;
        let delay = pushed.end - sequence.prefix(position + 1).free.time;
        (pushed.start <= last_start).then_some(delay + run.start - free.time)
    };
    let positions = (near..last.min(near + 2 * REACH_BETWEEN)).chain(last..end).rev();
    positions.filter_map(|at| Some((room_taken(at)?, at))).min_by_key(|&(room, _)| room)
}
