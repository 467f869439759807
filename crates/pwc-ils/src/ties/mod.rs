//! Many schedules cost the same. Of those a planner wants the one with few re-ordered jobs, then few shifted ones,
//! then little changeover time, and then early ends.

mod early_ends;
mod holding;
mod relabelling;
mod score;
mod walk;

use std::time::Duration;

use pwc_model::{Cost, Instance, Job, JobId, Kind, Placement, Run, Schedule, Stop};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

pub use self::early_ends::break_ties;
use self::holding::held_runs;
use self::relabelling::relabelled;
use self::score::{Score, Scorer};
use self::walk::Walk;
use crate::chance::surprise;
use crate::tuning::*;

/// A search for the schedule that a planner likes best, among those that cost no more than the cheapest one known.
#[doc(hidden)]
pub struct Settling<'a> {
    pub instance: &'a Instance,
    /// Each job's place in an old plan, or nothing.
    pub old: &'a [Option<Placement>],
    /// What a schedule may cost if it re-orders fewer jobs than one of this cost.
    pub allowance: &'a dyn Fn(Cost) -> Cost,
    pub seed: u64,
    pub stop: &'a Stop,
}

/// What a run of the search lowers.
#[derive(Clone, Copy, PartialEq)]
enum Aim {
    Reordering,
    Changeovers,
    /// It takes only moves that are no worse.
    All,
}

struct Search<'a> {
    task: &'a Settling<'a>,
    random: ChaCha8Rng,
    cheapest: Cost,
    /// With each machine's jobs that take time.
    best: (Score, Vec<Vec<JobId>>),
    /// It has the places of the other jobs.
    first: &'a Schedule,
}

impl Settling<'_> {
    /// `cheapest` is feasible. `refitted` has the order of the old plan, and may miss a hard limit.
    pub fn run(&self, cheapest: &Schedule, refitted: Option<&Schedule>) -> Schedule {
        let cheapest = &relabelled(self.instance, cheapest, self.old);
        let (walk, random) = (self.walk(cheapest), ChaCha8Rng::seed_from_u64(self.seed));
        let best = (walk.score(), walk.sequences());
        let mut search =
            Search { task: self, random, cheapest: best.0.cost, best, first: cheapest };
        // The search leaves jobs without a length where they are, so both must have the same.
        let takes_time = |schedule: &Schedule, job| !schedule.run(self.instance, job).is_instant();
        let is_alike = |other: &&Schedule| {
            (0..self.instance.jobs().len())
                .all(|job| takes_time(other, job) == takes_time(cheapest, job))
        };
        let old_order =
            refitted.filter(is_alike).map(|it| search.schedule(&self.walk(it).sequences()));
        if let Some(walk) =
            old_order.as_ref().map(|it| self.walk(it)).filter(|it| search.is_new_best(it.score()))
        {
            search.best = (walk.score(), walk.sequences());
        }
        let mut runs = Vec::from_iter(old_order.as_ref().map(|it| (Aim::Reordering, Some(it))));
        runs.extend(refitted.map(|_| (Aim::Reordering, Some(cheapest))));
        runs.extend(self.instance.has_changeovers().then_some((Aim::Changeovers, None)));
        let pairs = (self.instance.jobs().len() as u64).pow(2);
        let steps = pairs.saturating_mul(SETTLING_STEPS_PER_PAIR).min(MOST_SETTLING_STEPS);
        for (place, &(aim, start)) in runs.iter().enumerate() {
            let Score { reordered, changeover, .. } = search.best.0;
            let can_gain = if aim == Aim::Reordering { reordered > 0 } else { changeover > 0 };
            if can_gain {
                // The last descent needs only a small share.
                let time = self
                    .stop
                    .remaining()
                    .map(|time| time.div_f64((runs.len() - place) as f64 + 0.2));
                search.run(aim, start, (steps / runs.len() as u64, time));
            }
        }
        search.run(Aim::All, None, (steps / 8, self.stop.remaining()));
        let found = [search.schedule(&search.best.1), search.with_old_starts()];
        self.favourite([cheapest].into_iter().chain(refitted).chain(&found))
    }

    fn walk(&self, schedule: &Schedule) -> Walk<'_> {
        Walk::new(Scorer::new(self.instance, self.old), schedule)
    }

    /// The best of the feasible ones, by the times that they really have.
    fn favourite<'s>(&self, schedules: impl Iterator<Item = &'s Schedule>) -> Schedule {
        let instance = self.instance;
        let feasible =
            Vec::from_iter(schedules.filter_map(|it| Some((it.check(instance).ok()?, it))));
        let most = (self.allowance)(
            feasible.iter().map(|it| it.0).min().expect("the cheapest is feasible"),
        );
        let rank = |&(cost, schedule): &(Cost, &Schedule)| {
            let reordered = schedule.reordered(self.old).into_iter().filter(|&it| it).count();
            let placed = self.old.iter().zip(schedule.placements());
            let shifted = placed.filter(|(old, new)| old.is_some_and(|old| old != **new)).count();
            let changeover: i64 = schedule.changeovers(instance).iter().map(|it| it.0).sum();
            let end = |(id, job): (usize, &Job)| {
                i128::from(job.weight) * i128::from(schedule.run(instance, id).end)
            };
            (
                cost > most,
                reordered,
                cost,
                shifted,
                changeover,
                instance.jobs().iter().enumerate().map(end).sum::<i128>(),
            )
        };
        feasible.into_iter().min_by_key(rank).expect("the cheapest is feasible").1.clone()
    }
}

impl Search<'_> {
    /// Anneals from a schedule, or else from the best so far, for so many steps and at most so long.
    fn run(&mut self, aim: Aim, start: Option<&Schedule>, (steps, time): (u64, Option<Duration>)) {
        let (instance, start) =
            (self.task.instance, start.cloned().unwrap_or_else(|| self.schedule(&self.best.1)));
        let (mut walk, deadline) =
            (self.task.walk(&start), time.map(|time| self.task.stop.within(time)));
        let (stop, mut score) = (deadline.as_ref().unwrap_or(self.task.stop), walk.score());
        let changeovers = start.changeovers(instance).iter().filter(|it| it.0 > 0).count().max(1);
        let [hot, cold] = match aim {
            Aim::Reordering => REORDERING_HEAT,
            _ => CHANGEOVER_HEAT.map(|share| share * score.changeover as f64 / changeovers as f64),
        };
        let mut price = hot / self.excess(aim, score).max(instance.mean_length()).max(1.0);
        for round in 0..SETTLING_ROUNDS {
            let time_left =
                stop.remaining().zip(time).map_or(1.0, |(left, all)| left.div_duration_f64(all));
            // The clock counts only in coarse steps, so that a run with time to spare repeats exactly.
            let by_the_clock = ((1.0 - time_left) * 8.0).floor() / 8.0;
            let progress = (round as f64 / SETTLING_ROUNDS as f64).max(by_the_clock);
            let heat = hot + (cold - hot) * progress;
            let (until, mut draws) = (steps * (round + 1) / SETTLING_ROUNDS, 0_u32);
            while walk.work < until {
                if draws % 64 == 0 && stop.check().is_err()
                    || aim == Aim::Reordering && self.best.0.reordered == 0
                {
                    return;
                }
                draws += 1;
                let Some(()) = walk.draw(&mut self.random) else { continue };
                let room = heat * surprise(self.random.random()) + price * self.excess(aim, score);
                if aim == Aim::Changeovers && walk.added_changeover() as f64 > room {
                    continue;
                }
                let next = walk.time();
                let is_best = self.is_new_best(next);
                let is_taken = is_best
                    || match aim {
                        Aim::All => self.rank(next) <= self.rank(score),
                        Aim::Reordering => {
                            next.reordered as f64 - score.reordered as f64
                                + price * self.excess(aim, next)
                                <= room
                        }
                        Aim::Changeovers => {
                            next.reordered <= self.best.0.reordered
                                && next.shifted <= self.best.0.shifted.max(score.shifted)
                                && (next.changeover - score.changeover) as f64
                                    + price * self.excess(aim, next)
                                    <= room
                        }
                    };
                if is_taken {
                    walk.accept();
                    score = next;
                }
                if is_best {
                    self.best = (next, walk.sequences());
                }
            }
            price *= if self.excess(aim, score) > 0.0 {
                EXCESS_PRICE_STEP
            } else {
                EXCESS_PRICE_STEP.recip()
            };
        }
    }

    /// What costs too much comes last.
    fn rank(&self, score: Score) -> (bool, Score) {
        (score.overrun > 0 || score.cost > (self.task.allowance)(self.cheapest), score)
    }

    /// A cheaper schedule also lowers what the others may cost.
    fn is_new_best(&mut self, score: Score) -> bool {
        if score.overrun == 0 {
            self.cheapest = self.cheapest.min(score.cost);
        }
        self.rank(score) < self.rank(self.best.0)
    }

    /// By how much the score costs more than it may, with the time by which it misses hard limits.
    fn excess(&self, aim: Aim, score: Score) -> f64 {
        let most = if aim == Aim::Reordering {
            (self.task.allowance)(self.cheapest)
        } else {
            self.best.0.cost
        };
        (score.cost - most).max(0) as f64 + score.overrun as f64
    }

    fn schedule(&self, sequences: &[Vec<JobId>]) -> Schedule {
        self.timed(sequences, |scorer, (_, kind), jobs| scorer.runs(kind, jobs).to_vec())
    }

    /// The best so far, where each job has its old start if that is free.
    fn with_old_starts(&self) -> Schedule {
        let instance = self.task.instance;
        let most = Some(self.best.0.cost).filter(|_| !instance.objective().is_sum());
        let held = self
            .timed(&self.best.1, |scorer, machine, jobs| held_runs(scorer, machine, jobs, most));
        let (scorer, mut placements) =
            (Scorer::new(instance, self.task.old), held.placements().to_vec());
        for job in (0..placements.len()).filter(|&job| held.run(instance, job).is_instant()) {
            let most = most.unwrap_or_else(|| scorer.cost(job, held.run(instance, job)));
            let is_free = |at: &Placement| {
                let run = Run::new(at.start, at.start);
                instance.length(job, at.machine) == Some(0)
                    && at.start >= instance.jobs()[job].release
                    && instance.fixed_start(job).is_none_or(|fixed| fixed == at.start)
                    && instance.kind_of(at.machine).overrun(job, run) == 0
                    && scorer.may_cost(job, run, most)
            };
            placements[job] = scorer.old(job).filter(is_free).unwrap_or(placements[job]);
        }
        Schedule::new(placements)
    }

    fn timed(
        &self,
        sequences: &[Vec<JobId>],
        runs: impl Fn(&mut Scorer, (usize, &Kind), &[JobId]) -> Vec<Run>,
    ) -> Schedule {
        let (instance, mut placements) = (self.task.instance, self.first.placements().to_vec());
        let mut scorer = Scorer::new(instance, self.task.old);
        for (machine, jobs) in sequences.iter().enumerate() {
            for (&job, run) in
                jobs.iter().zip(runs(&mut scorer, (machine, &instance.kind_of(machine)), jobs))
            {
                placements[job] = Placement::new(machine, run.start);
            }
        }
        Schedule::new(placements)
    }
}
