//! The search for a short makespan with changeovers, by ruin and recreate (after Christiaens and Vanden Berghe, 2020).
//!
//! A job pays only where it is quick and follows the right job, so a single move nearly always makes a machine too long. Each
//! step therefore takes a few runs of jobs out of machines that could take each other's, and puts each back where it adds least.

use pwc_model::{Family, Instance, JobId, Kind, Pace, Schedule, Stop, Time};
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};

use crate::chance::{below, surprise};
use crate::tuning::*;

/// A feasible schedule that ends no later than this one, after about so much work, or once it ends by `enough`. It cools
/// faster if the time limit would cut it. All jobs take time on each of their machines.
#[doc(hidden)]
pub fn shorten(
    instance: &Instance,
    (schedule, enough): (&Schedule, Time),
    (effort, seed): (u64, u64),
    stop: &Stop,
) -> Schedule {
    let mut search = Shortening::new(instance, schedule, seed);
    let (mut best, mut pace, time_left) = (search.lanes.clone(), Pace::new(stop), stop.remaining());
    let stake =
        search.lanes.iter().map(|lane| lane.end as f64).sum::<f64>() / instance.jobs().len() as f64;
    let (mut temperature, mut steps, [first, last]) = (0.0, 0_u64, SHORTENING_HEATS);
    while search.target >= enough {
        if steps.is_multiple_of(256) {
            let by_time = time_left
                .zip(stop.remaining())
                .map_or(0.0, |(whole, left)| 1.0 - left.div_duration_f64(whole));
            let progress = (search.work as f64 / effort as f64).max(by_time);
            if progress >= 1.0 {
                break;
            }
            temperature = stake * first * (last / first).powf(progress);
        }
        let before = search.work;
        search.step(temperature);
        steps += 1;
        if search.late == 0 {
            best.clone_from(&search.lanes);
            search.aim_lower();
        }
        if pace.spend((search.work - before) as usize).is_err() {
            break;
        }
    }
    Schedule::from_sequences(instance, best.into_iter().map(|lane| lane.jobs))
}

#[derive(Clone, Default)]
struct Lane {
    jobs: Vec<JobId>,
    /// While a step is under way, it is only a guess.
    end: Time,
}

struct Shortening<'a> {
    kinds: Vec<Kind<'a>>,
    lanes: Vec<Lane>,
    /// For each job, its length on each machine that can run it and that machine, rising.
    choices: Vec<Vec<(Time, usize)>>,
    /// The end by which all machines are to be done, and the number that are not.
    target: Time,
    late: usize,
    /// The lanes that this step has changed, as they were; and some more, for their memory.
    saved: Vec<(usize, Lane)>,
    changed: usize,
    pool: Vec<JobId>,
    random: Xoshiro256PlusPlus,
    work: u64,
}

impl<'a> Shortening<'a> {
    fn new(instance: &'a Instance, schedule: &Schedule, seed: u64) -> Self {
        let kinds =
            Vec::from_iter((0..instance.machines()).map(|machine| instance.kind_of(machine)));
        let mut orders = schedule.sequences();
        orders.resize(kinds.len(), Vec::new());
        let lane = |(jobs, kind): (Vec<JobId>, &Kind)| Lane {
            end: end_of(kind, &jobs).expect("the schedule is feasible"),
            jobs,
        };
        let choices = (0..instance.jobs().len()).map(|job| {
            let mut choices = Vec::from_iter(
                kinds.iter().zip(0..).filter_map(|(kind, at)| Some((kind.length(job)?, at))),
            );
            choices.sort_unstable_by_key(|&(length, at)| (length, (at + job) % kinds.len()));
            choices
        });
        let (choices, lanes) =
            (choices.collect(), orders.into_iter().zip(&kinds).map(lane).collect());
        let (saved, pool, random) = (Vec::new(), Vec::new(), SeedableRng::seed_from_u64(seed));
        let mut search = Self {
            kinds,
            lanes,
            choices,
            target: 0,
            late: 0,
            saved,
            changed: 0,
            pool,
            random,
            work: 0,
        };
        search.aim_lower();
        search
    }

    fn aim_lower(&mut self) {
        self.target = self.lanes.iter().map(|lane| lane.end).max().unwrap_or(0) - 1;
        self.late = self.lanes.iter().filter(|lane| lane.end > self.target).count();
    }

    /// Of a machine that ends then. All its time counts, since what one saves, another can use. Time past the target counts twice.
    #[inline]
    fn price(&self, end: Time) -> Time {
        end + (end - self.target).max(0)
    }

    fn step(&mut self, temperature: f64) {
        self.changed = 0;
        self.ruin();
        self.pool.shuffle(&mut self.random);
        let limit = (temperature * surprise(self.random.next_u32())) as Time;
        while let Some(job) = self.pool.pop() {
            self.insert(job);
        }
        let rise = |search: &Self| {
            let each = search.saved[..search.changed].iter();
            each.map(|(at, old)| search.price(search.lanes[*at].end) - search.price(old.end))
                .sum::<Time>()
        };
        let is_kept =
            rise(self) <= limit && self.time_changed_lanes().is_some() && rise(self) <= limit;
        for (at, old) in &mut self.saved[..self.changed] {
            match is_kept {
                true => {
                    self.late = self.late + usize::from(self.lanes[*at].end > self.target)
                        - usize::from(old.end > self.target)
                }
                false => std::mem::swap(&mut self.lanes[*at], old),
            }
        }
    }

    /// `None` if a job misses a hard limit.
    fn time_changed_lanes(&mut self) -> Option<()> {
        self.saved[..self.changed].iter().try_for_each(|&(at, _)| {
            self.work += 2 * self.lanes[at].jobs.len() as u64;
            end_of(&self.kinds[at], &self.lanes[at].jobs).map(|end| self.lanes[at].end = end)
        })
    }

    /// Takes out a run of jobs, in every other step from a late machine, and then one or two more on the machines where one of those is quick.
    fn ruin(&mut self) {
        let mut machine = below(self.lanes.len(), &mut self.random);
        if below(2, &mut self.random) == 0 {
            let mut around = (machine..self.lanes.len()).chain(0..machine);
            machine = around.find(|&at| self.lanes[at].end > self.target).unwrap_or(machine);
        }
        for _ in 0..2 + below(2, &mut self.random) {
            let count = self.lanes[machine].jobs.len();
            let length = count.min(1 + below(LONGEST_RUN + 1, &mut self.random));
            let first = below(count - length + 1, &mut self.random);
            self.save(machine);
            let (kind, lane) = (&self.kinds[machine], &mut self.lanes[machine]);
            let [mut family, after] = [
                family_before(kind, &lane.jobs, first),
                family_at(kind, &lane.jobs, first + length),
            ];
            lane.end += kind.changeover(family, after);
            for job in lane.jobs.drain(first..first + length) {
                lane.end -=
                    kind.length(job).unwrap_or(0) + kind.changeover(family, kind.family(job));
                family = kind.family(job);
                self.pool.push(job);
            }
            lane.end -= kind.changeover(family, after);
            let Some(&job) = self.pool.get(below(self.pool.len().max(1), &mut self.random)) else {
                return;
            };
            let choices = &self.choices[job];
            let is_near = |&&(length, _): &&(Time, usize)| length == choices[0].0;
            let near = choices.iter().take_while(is_near).count().max(RUIN).min(choices.len());
            machine = choices[below(near, &mut self.random)].1;
            self.work += 20;
        }
    }

    /// Puts the job where it seems to add least, but now and then overlooks that place.
    fn insert(&mut self, job: JobId) {
        let mut best = (Time::MAX, 0, 0, 0);
        for &(length, machine) in &self.choices[job] {
            let (kind, Lane { jobs, end }) = (&self.kinds[machine], &self.lanes[machine]);
            if length >= best.0 {
                break;
            }
            self.work += 2;
            if self.price(end + length) - self.price(*end) >= best.0 {
                continue;
            }
            let (family, overlooked) =
                (kind.family(job), below(RARE_MOVE.max(jobs.len() + 1), &mut self.random));
            let (mut before, mut least) = (kind.at_first().family, (Time::MAX, 0));
            for position in 0..=jobs.len() {
                let after = family_at(kind, jobs, position);
                let added = kind.changeover(before, family) + kind.changeover(family, after)
                    - kind.changeover(before, after);
                if added < least.0 && (position != overlooked || jobs.is_empty()) {
                    least = (added, position);
                }
                before = after;
            }
            self.work += 4 + jobs.len() as u64;
            best = best.min((
                self.price(end + length + least.0) - self.price(*end),
                machine,
                least.1,
                length + least.0,
            ));
        }
        let (_, machine, position, added) = best;
        self.save(machine);
        self.lanes[machine].jobs.insert(position, job);
        self.lanes[machine].end += added;
    }

    fn save(&mut self, machine: usize) {
        if self.saved[..self.changed].iter().all(|&(at, _)| at != machine) {
            self.saved.resize_with(self.saved.len().max(self.changed + 1), Default::default);
            let (at, old) = &mut self.saved[self.changed];
            old.jobs.clone_from(&self.lanes[machine].jobs);
            (*at, old.end) = (machine, self.lanes[machine].end);
            self.changed += 1;
        }
    }
}

/// When a machine is done with these jobs. `None` if one misses a hard limit.
fn end_of(kind: &Kind, jobs: &[JobId]) -> Option<Time> {
    let free = jobs
        .iter()
        .try_fold(kind.at_first(), |free, &job| Some(kind.after(job, kind.follow(job, free)?)));
    free.map(|free| free.time)
}

#[inline]
fn family_before(kind: &Kind, jobs: &[JobId], position: usize) -> Family {
    position.checked_sub(1).map_or(kind.at_first().family, |last| kind.family(jobs[last]))
}

/// None after the last job.
#[inline]
fn family_at(kind: &Kind, jobs: &[JobId], position: usize) -> Family {
    jobs.get(position).map_or_else(Family::default, |&job| kind.family(job))
}
