//! Randomised variable neighbourhood descent (RVND), around the jobs whose surroundings changed.

use std::collections::VecDeque;

use pwc_model::{Instance, JobId, Pace, StopReason};
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

use crate::neighbourhood::{Neighbourhood, Site, below};
use crate::plan::{Exchange, Plan};

pub(crate) struct Descent {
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

impl Descent {
    pub(crate) fn new(instance: &Instance, seed: u64) -> Self {
        let all = instance.jobs();
        Self {
            random: ChaCha8Rng::seed_from_u64(seed),
            jobs: (0..all.len()).filter(|&id| all[id].length > 0).collect(),
            queue: VecDeque::new(),
            queued: vec![false; all.len()],
            site: Site::default(),
            moves: 0,
            most_moves: u64::MAX,
        }
    }

    /// Descends from every job.
    pub(crate) fn everywhere(
        &mut self,
        plan: &mut Plan,
        pace: &mut Pace,
    ) -> Result<(), StopReason> {
        self.jobs.shuffle(&mut self.random);
        (0..self.jobs.len()).for_each(|at| self.wake(self.jobs[at]));
        let result = self.descend(plan, pace);
        plan.accept();
        result
    }

    /// One iteration of the ILS: a few random moves close together, then a descent around them.
    /// The plan keeps the result unless it is dearer.
    pub(crate) fn kick(&mut self, plan: &mut Plan, pace: &mut Pace) -> Result<(), StopReason> {
        if self.jobs.is_empty() {
            return pace.spend(1);
        }
        let before = plan.cost();
        self.perturb(plan);
        // Where no move is allowed, nothing else looks at the clock.
        let result = self.descend(plan, pace).and_then(|()| pace.spend(1));
        if plan.cost() <= before {
            plan.accept();
        } else {
            plan.reject();
        }
        result
    }

    /// A few random moves close together. With links, one is large enough.
    pub(crate) fn perturb(&mut self, plan: &mut Plan) {
        let mut job = self.jobs[below(self.jobs.len(), &mut self.random)];
        for _ in 0..1 + below(if plan.has_links(0) { 1 } else { 3 }, &mut self.random) {
            self.site.locate(plan, job, &mut self.random);
            let exchange = self.site.random_move(plan, &mut self.random);
            if plan.allows(&exchange) {
                self.apply(plan, &exchange);
                job = self.queue[below(self.queue.len(), &mut self.random)];
            }
        }
    }

    /// For each waiting job, takes the best move of the first neighbourhood, in random order,
    /// that has an improving one.
    fn descend(&mut self, plan: &mut Plan, pace: &mut Pace) -> Result<(), StopReason> {
        let mut neighbourhoods = Neighbourhood::ALL;
        // Applying a move rebuilds whole machines, and pricing one may scan them.
        let work = 1000 + 20 * self.jobs.len() / plan.machines().len();
        while let Some(job) = self.queue.pop_front_if(|_| self.moves < self.most_moves) {
            self.queued[job] = false;
            pace.spend(work)?;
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
                self.apply(plan, &exchange);
            }
        }
        Ok(())
    }

    /// Applies the move, and wakes the jobs on both sides of each cut.
    fn apply(&mut self, plan: &mut Plan, exchange: &Exchange) {
        for block in [&exchange.0, &exchange.1] {
            let order = plan.machines()[block.machine].order();
            for cut in [block.jobs.start, block.jobs.end] {
                let beside = &order[cut.saturating_sub(1)..order.len().min(cut + 1)];
                beside.iter().for_each(|&job| self.wake(job));
            }
        }
        plan.apply(exchange);
    }

    fn wake(&mut self, job: JobId) {
        if !std::mem::replace(&mut self.queued[job], true) {
            self.queue.push_back(job);
        }
    }
}
