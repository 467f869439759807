//! The iterated local search, a step at a time.

use pwc_model::{Cost, Instance, Pace, Schedule, Stop, StopReason};

use crate::descent::Descent;

/// A schedule under search. Its cost never rises, also where a [`Stop`] cuts a step short.
pub struct LocalSearch<'a> {
    descent: Descent<'a>,
    pace: Pace<'a>,
    /// The first schedule and its cost, if the descent has found worse times for its order.
    first: Option<(Cost, Schedule)>,
}

impl<'a> LocalSearch<'a> {
    /// Starts from a feasible schedule.
    ///
    /// # Panics
    /// Unless the objective [is a sum](pwc_model::Objective::is_sum).
    pub fn new(instance: &'a Instance, schedule: &Schedule, seed: u64, stop: &'a Stop) -> Self {
        let descent = Descent::new(instance, schedule, seed);
        let cost = instance.objective().rewards_waiting().then(|| schedule.check(instance).ok());
        let first = cost
            .flatten()
            .filter(|&cost| cost < descent.cost())
            .map(|cost| (cost, schedule.clone()));
        Self { descent, pace: Pace::new(stop), first }
    }

    /// Descends from every job.
    pub fn descend(&mut self) -> Result<(), StopReason> {
        self.descent.everywhere(&mut self.pace)
    }

    /// Makes a few random moves close together and descends around them. It keeps the result unless
    /// that is dearer.
    pub fn kick(&mut self) -> Result<(), StopReason> {
        self.descent.kick(&mut self.pace)
    }

    /// Leaves the schedule for another, which so many perturbations make of it, whatever that costs.
    #[doc(hidden)]
    #[must_use]
    pub fn shaken(mut self, count: usize) -> Self {
        (0..count).for_each(|_| self.descent.perturb());
        self
    }

    /// Descends and kicks, unless it is stopped first.
    pub(crate) fn iterate(&mut self, kicks: usize) {
        let _ = self.descend().and_then(|()| (0..kicks).try_for_each(|_| self.kick()));
    }

    /// The best schedule so far.
    pub fn schedule(&self) -> Schedule {
        self.better_first().map_or_else(|| self.descent.schedule(), |first| first.1.clone())
    }

    /// Its cost.
    pub fn cost(&self) -> Cost {
        self.better_first().map_or(self.descent.cost(), |first| first.0)
    }

    fn better_first(&self) -> Option<&(Cost, Schedule)> {
        self.first.as_ref().filter(|first| first.0 < self.descent.cost())
    }

    /// The moves priced so far: a measure of work that repeats exactly.
    pub fn moves(&self) -> u64 {
        self.descent.moves
    }
}
