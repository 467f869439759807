//! Randomised variable neighbourhood descent (RVND), around the jobs whose surroundings changed.

use std::collections::VecDeque;

use pwc_model::{Cost, Instance, JobId, Pace, Schedule, StopReason};
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

use crate::chance::below;
use crate::neighbourhood::{Neighbourhood, Site};
use crate::plan::{Exchange, Plan};
use crate::terms::Ending;

/// A schedule under search, with the way back to the last one that was accepted.
pub(crate) struct Descent<'a> {
    instance: &'a Instance,
    plan: Plan<'a>,
    cost: Cost,
    /// The machines that have changed since that one, each with the order that it had.
    accepted: Vec<(usize, Vec<JobId>)>,
    has_changed: Vec<bool>,
    pub(crate) random: ChaCha8Rng,
    /// The jobs that take up a machine.
    jobs: Vec<JobId>,
    queue: VecDeque<JobId>,
    queued: Vec<bool>,
    site: Site,
    /// The moves priced so far.
    pub(crate) moves: u64,
    /// No descent goes on beyond so many.
    pub(crate) most_moves: u64,
}

impl<'a> Descent<'a> {
    /// Starts from a feasible schedule.
    pub(crate) fn new(instance: &'a Instance, schedule: &Schedule, seed: u64) -> Self {
        let (all, plan) = (instance.jobs(), Plan::of(instance, schedule));
        Self {
            instance,
            cost: plan.cost(),
            accepted: Vec::new(),
            has_changed: vec![false; plan.sequences().len()],
            plan,
            random: ChaCha8Rng::seed_from_u64(seed),
            jobs: (0..all.len()).filter(|&id| all[id].length > 0).collect(),
            queue: VecDeque::new(),
            queued: vec![false; all.len()],
            site: Site::default(),
            moves: 0,
            most_moves: u64::MAX,
        }
    }

    /// Goes on from another feasible schedule.
    pub(crate) fn restart(&mut self, schedule: &Schedule) {
        self.plan = Plan::of(self.instance, schedule);
        self.cost = self.plan.cost();
    }

    pub(crate) fn schedule(&self) -> Schedule {
        self.plan.schedule()
    }

    pub(crate) fn cost(&self) -> Cost {
        self.cost
    }

    /// Descends from every job.
    pub(crate) fn everywhere(&mut self, pace: &mut Pace) -> Result<(), StopReason> {
        self.jobs.shuffle(&mut self.random);
        (0..self.jobs.len()).for_each(|at| self.wake(self.jobs[at]));
        let result = self.descend(pace);
        self.settle(true);
        result
    }

    /// One iteration of the ILS: a few random moves close together, then a descent around them.
    /// It keeps the result unless that is dearer.
    pub(crate) fn kick(&mut self, pace: &mut Pace) -> Result<(), StopReason> {
        if self.jobs.is_empty() {
            return pace.spend(1);
        }
        let before = self.cost;
        self.perturb();
        // Where no move is allowed, nothing else looks at the clock.
        let result = self.descend(pace).and_then(|()| pace.spend(1));
        self.settle(self.cost <= before);
        result
    }

    pub(crate) fn perturb(&mut self) {
        let mut job = self.jobs[below(self.jobs.len(), &mut self.random)];
        for _ in 0..1 + below(3, &mut self.random) {
            self.site.locate(&self.plan, job, &mut self.random);
            let exchange = self.site.random_move(&self.plan, &mut self.random);
            if self.plan.allows(&exchange) {
                self.apply(&exchange);
                job = self.queue[below(self.queue.len(), &mut self.random)];
            }
        }
    }

    /// For each waiting job, takes the best move of the first neighbourhood, in random order,
    /// that has an improving one.
    fn descend(&mut self, pace: &mut Pace) -> Result<(), StopReason> {
        let mut neighbourhoods = Neighbourhood::ALL;
        // Applying a move rebuilds whole machines, and pricing one may scan them.
        let work = 1000 + 20 * self.jobs.len() / self.plan.sequences().len();
        while let Some(job) = self.queue.pop_front_if(|_| self.moves < self.most_moves) {
            self.queued[job] = false;
            pace.spend(work)?;
            let plan = &self.plan;
            self.site.locate(plan, job, &mut self.random);
            neighbourhoods.shuffle(&mut self.random);
            let mut all =
                neighbourhoods.into_iter().chain(Neighbourhood::for_changeovers(plan, &self.site));
            let improving = all.find_map(|neighbourhood| {
                let (mut least, mut best) = (0, None);
                neighbourhood.moves(plan, &self.site, |exchange| {
                    self.moves += 1;
                    if let Some(change) = plan.change_below(&exchange, least) {
                        (least, best) = (change, Some(exchange));
                    }
                });
                best
            });
            if let Some(exchange) = improving {
                self.apply(&exchange);
            }
        }
        Ok(())
    }

    /// Applies the move, and wakes the jobs on both sides of each cut.
    fn apply(&mut self, exchange: &Exchange) {
        for block in &exchange.blocks {
            let sequence = &self.plan.sequences()[block.machine];
            if !std::mem::replace(&mut self.has_changed[block.machine], true) {
                self.accepted.push((block.machine, sequence.jobs().collect()));
            }
            let len = sequence.len();
            for cut in [block.jobs.start, block.jobs.end] {
                for at in cut.saturating_sub(1)..len.min(cut + 1) {
                    self.wake(self.plan.sequences()[block.machine].job(at));
                }
            }
        }
        self.cost += self.plan.apply(exchange).0;
    }

    /// Makes this the accepted schedule, or else goes back to that.
    fn settle(&mut self, is_accepted: bool) {
        for (machine, order) in self.accepted.drain(..) {
            self.has_changed[machine] = false;
            if !is_accepted {
                let all = 0..self.plan.sequences()[machine].len();
                self.cost += self.plan.splice(machine, (all, &order), Ending::default()).0;
            }
        }
    }

    fn wake(&mut self, job: JobId) {
        if !std::mem::replace(&mut self.queued[job], true) {
            self.queue.push_back(job);
        }
    }
}
