//! The search for few late jobs, by ruin and recreate (after Christiaens and Vanden Berghe, 2020). Each step takes
//! a few runs of jobs out near a late one, and puts as many of them and of the late ones back as fit.
//!
//! Nearly every small move leaves this cost as it is, so annealing them would only wander.

mod line;

use std::collections::BTreeSet;

use pwc_model::{Cost, Instance, JobId, Pace, Schedule, Stop, Time};
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use self::line::{Line, Visit};
use crate::neighbourhood::below;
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
    let Admission { lines, work, .. } = admission;
    let mut is_parked = vec![true; jobs.len()];
    lines.iter().flat_map(|line| &line.visits).for_each(|visit| is_parked[visit.job] = false);
    let parked = (0..jobs.len()).filter(|&job| is_parked[job]);
    let lines = lines.iter().map(|line| Vec::from_iter(line.visits.iter().map(|visit| visit.job)));
    (Schedule::from_sequences(instance, lines.chain([parked.collect()])), work)
}

struct Admission<'a> {
    instance: &'a Instance,
    lines: Vec<Line<'a>>,
    is_late: Vec<bool>,
    /// Those that are parked and could be on time alone, by due date.
    hopeful: BTreeSet<(Time, JobId)>,
    /// The lines that this step has changed, as they were.
    saved: Vec<(usize, Vec<Visit>)>,
    spare: Vec<Vec<Visit>>,
    /// Whether this step has left a line in disorder.
    has_failed: bool,
    mean_length: Time,
    random: Xoshiro256PlusPlus,
    work: u64,
}

impl<'a> Admission<'a> {
    fn new(instance: &'a Instance, schedule: &Schedule, seed: u64) -> Self {
        let (jobs, machines) = (instance.jobs(), instance.siding().unwrap_or(instance.machines()));
        let is_late = Vec::from_iter(
            (0..jobs.len()).map(|job| schedule.run(instance, job).end > jobs[job].due),
        );
        let mut sequences = schedule.sequences();
        sequences.resize(machines, Vec::new());
        let lines = sequences.into_iter().enumerate().map(|(machine, order)| {
            let visit = |job| Visit::new(job, if is_late[job] { Time::MAX } else { jobs[job].due });
            let mut line = Line { kind: instance.kind_of(machine), visits: Vec::new() };
            line.splice(0..0, &Vec::from_iter(order.into_iter().map(visit)))
                .expect("the schedule is feasible");
            line
        });
        let is_hopeful = |&job: &JobId| {
            Some(schedule.placements()[job].machine) == instance.siding()
                && instance.least_cost(job) == 0
        };
        let hopeful = (0..jobs.len()).filter(is_hopeful).map(|job| (jobs[job].due, job)).collect();
        let length: Time = jobs.iter().map(|job| job.length).sum();
        Self {
            instance,
            lines: lines.collect(),
            is_late,
            hopeful,
            saved: Vec::new(),
            spare: Vec::new(),
            has_failed: false,
            mean_length: length / jobs.len().max(1) as Time,
            random: SeedableRng::seed_from_u64(seed),
            work: jobs.len() as u64,
        }
    }

    fn some_late_job(&mut self) -> Option<JobId> {
        let (jobs, last) = (self.instance.jobs(), self.hopeful.last()?);
        let near = below(jobs.len(), &mut self.random);
        Some(self.hopeful.range((jobs[near].due, near)..).next().unwrap_or(last).1)
    }

    /// A unit of machine time counts `time_worth`, so that of two equal weights the shorter job stays.
    fn step(&mut self, late: JobId, time_worth: f64) {
        let (jobs, random) = (self.instance.jobs(), &mut self.random);
        let (due, first_end) = (jobs[late].due, jobs[late].release + jobs[late].length);
        let reach = if random.random() { 2 * self.mean_length } else { due };
        let time =
            random.random_range(first_end.clamp(due - reach, due)..=due) - jobs[late].length / 2;
        let mut machines =
            Vec::from_iter((0..1 + below(RUIN, random)).map(|_| below(self.lines.len(), random)));
        machines.sort_unstable();
        machines.dedup();

        let (mut pool, mut rise) = (Vec::new(), 0.0);
        for &machine in &machines {
            let (line, count) = (&self.lines[machine], 1 + below(RUIN, &mut self.random));
            let first = line.place_at(time).saturating_sub(below(count, &mut self.random));
            let taken = first..line.visits.len().min(first + count);
            for visit in &line.visits[taken.clone()] {
                rise -= time_worth * line.kind.length(visit.job).unwrap_or(0) as f64;
                pool.push(visit.job);
            }
            self.splice(machine, taken, &[]);
        }
        pool.extend(self.hopeful.range((due, late)..).take(RUIN).map(|own| own.1));
        pool.extend(self.hopeful.range(..(due, late)).rev().take(RUIN / 2).map(|own| own.1));
        self.order(&mut pool, late);

        let outcomes = pool.iter().map(|&job| {
            let (is_late, length) = self.insert(job, (time, &machines))?;
            let change = jobs[job].weight * (Cost::from(is_late) - Cost::from(self.is_late[job]));
            rise += change as f64 + time_worth * length as f64;
            Some(is_late)
        });
        let outcomes = outcomes.collect::<Option<Vec<_>>>().filter(|_| rise <= 1e-9);
        let has_failed = std::mem::take(&mut self.has_failed);
        let outcomes = outcomes.filter(|_| !has_failed);
        for (machine, mut visits) in self.saved.drain(..) {
            if outcomes.is_none() {
                std::mem::swap(&mut self.lines[machine].visits, &mut visits);
            }
            self.spare.push(visits);
        }
        for (job, is_late) in pool.into_iter().zip(outcomes.unwrap_or_default()) {
            self.is_late[job] = is_late;
            match is_late && self.instance.slot(job).is_some() {
                true => self.hopeful.insert((jobs[job].due, job)),
                false => self.hopeful.remove(&(jobs[job].due, job)),
            };
        }
    }

    /// By `w / p`, by the room that they have, or at random; half of the time with `late` first. Jobs that
    /// cannot be parked go before all others.
    fn order(&mut self, pool: &mut [JobId], late: JobId) {
        let jobs = self.instance.jobs();
        pool.shuffle(&mut self.random);
        match below(4, &mut self.random) {
            0 => pool.sort_by(|&a, &b| jobs[a].wspt_cmp(&jobs[b])),
            1 => pool.sort_by_key(|&job| {
                (self.is_late[job], jobs[job].last_on_time() - jobs[job].release)
            }),
            2 => pool.sort_by_key(|&job| (self.is_late[job], -jobs[job].length)),
            _ => {}
        }
        let is_forced: bool = self.random.random();
        pool.sort_by_key(|&job| (self.instance.slot(job).is_some(), !(is_forced && job == late)));
    }

    /// Whether the job is late, and the machine time that it takes. `None` if it has no place at all.
    fn insert(&mut self, job: JobId, near: (Time, &[usize])) -> Option<(bool, Time)> {
        if self.has_failed {
            return None;
        }
        let on_time = self.place(Visit::new(job, self.instance.jobs()[job].due), near);
        match on_time {
            Some(length) => Some((false, length)),
            None if self.instance.slot(job).is_some() => Some((true, 0)),
            None => Some((true, self.place(Visit::new(job, Time::MAX), near)?)),
        }
    }

    /// Puts the job where it takes the least room, near `time` or its deadline, and returns its length there.
    fn place(&mut self, visit: Visit, (time, ruined): (Time, &[usize])) -> Option<Time> {
        let count = self.lines.len();
        let first = below(count, &mut self.random);
        let others = (first..first + count.min(PARTNERS))
            .map(|at| at % count)
            .filter(|at| !ruined.contains(at));
        let tried =
            ruined.iter().copied().chain(others).inspect(|_| self.work += TRIED_PLACES as u64);
        let places = tried
            .filter_map(|machine| Some((self.lines[machine].best_place(visit, time)?, machine)));
        let ((_, place), machine) = places.min_by_key(|own| own.0.0)?;
        self.splice(machine, place..place, &[visit]);
        self.lines[machine].kind.length(visit.job)
    }

    fn splice(&mut self, machine: usize, old: std::ops::Range<usize>, new: &[Visit]) {
        let line = &mut self.lines[machine];
        if self.saved.iter().all(|own| own.0 != machine) {
            let mut copy = self.spare.pop().unwrap_or_default();
            copy.clone_from(&line.visits);
            self.saved.push((machine, copy));
        }
        let steps = line.splice(old, new);
        self.has_failed |= steps.is_none();
        self.work += (steps.unwrap_or(0) + line.visits.len() / 16) as u64;
    }
}
