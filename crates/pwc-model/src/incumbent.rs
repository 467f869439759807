//! The one place that takes new schedules and bounds.

use crate::{Cost, Instance, Schedule, StopReason};

type Watcher<'a> = Box<dyn FnMut(Cost, Cost, &Schedule) -> bool + Send + 'a>;

/// The best checked schedule and the best proved bound of a search.
///
/// An infeasible schedule, or a bound above a schedule's cost, is a fault in a solver. Either
/// panics here, because an exact method must not carry on from it.
pub struct Incumbent<'a> {
    instance: &'a Instance,
    schedule: Schedule,
    cost: Cost,
    bound: Cost,
    watcher: Watcher<'a>,
    good_enough: bool,
}

impl<'a> Incumbent<'a> {
    /// Starts from a feasible schedule and [`Instance::no_wait_cost`].
    pub fn new(instance: &'a Instance, schedule: Schedule) -> Self {
        let cost = cost_of(&schedule, instance);
        let bound = instance.no_wait_cost();
        Self {
            instance,
            schedule,
            cost,
            bound,
            watcher: Box::new(|_, _, _| false),
            good_enough: false,
        }
    }

    /// Calls `watcher(cost, bound)` now and after each improvement. It returns whether the pair
    /// is good enough to stop at.
    #[must_use]
    pub fn watched(self, mut watcher: impl FnMut(Cost, Cost) -> bool + Send + 'a) -> Self {
        self.observed(move |cost, bound, _| watcher(cost, bound))
    }

    /// The same for a watcher that also gets the schedule.
    #[doc(hidden)]
    #[must_use]
    pub fn observed(
        mut self,
        watcher: impl FnMut(Cost, Cost, &Schedule) -> bool + Send + 'a,
    ) -> Self {
        self.watcher = Box::new(watcher);
        self.announce();
        self
    }

    /// Checks the schedule, keeps it if it is cheaper, and says whether it was.
    pub fn offer(&mut self, schedule: Schedule) -> bool {
        let cost = cost_of(&schedule, self.instance);
        let cheaper = cost < self.cost;
        if cheaper {
            (self.schedule, self.cost) = (schedule, cost);
            self.announce();
        }
        cheaper
    }

    /// [`Self::offer`] for a schedule that may miss a hard limit, and is then dropped.
    pub fn offer_if_in_time(&mut self, schedule: Schedule) -> bool {
        schedule.overrun(self.instance) == 0 && self.offer(schedule)
    }

    /// Takes a proof that no schedule costs less than `bound`.
    pub fn raise_bound(&mut self, bound: Cost) {
        if bound > self.bound {
            self.bound = bound;
            self.announce();
        }
    }

    /// Fails once there is nothing left to search for, so that `?` ends the search.
    pub fn check(&self) -> Result<(), StopReason> {
        if self.bound == self.cost {
            Err(StopReason::Proved)
        } else if self.good_enough {
            Err(StopReason::GapReached)
        } else {
            Ok(())
        }
    }

    /// The instance that is being solved.
    pub fn instance(&self) -> &'a Instance {
        self.instance
    }

    /// The best schedule so far.
    pub fn schedule(&self) -> &Schedule {
        &self.schedule
    }

    /// The best schedule's cost.
    pub fn cost(&self) -> Cost {
        self.cost
    }

    /// The best lower bound so far.
    pub fn bound(&self) -> Cost {
        self.bound
    }

    fn announce(&mut self) {
        assert!(
            self.bound <= self.cost,
            "bound {} is above a schedule's {}",
            self.bound,
            self.cost
        );
        self.good_enough = (self.watcher)(self.cost, self.bound, &self.schedule);
    }
}

fn cost_of(schedule: &Schedule, instance: &Instance) -> Cost {
    schedule.check(instance).unwrap_or_else(|fault| panic!("infeasible schedule: {fault}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn instance() -> Instance {
        "2 1\n3 1 0\n2 5 1".parse().unwrap()
    }

    #[test]
    fn keeps_the_best_and_stops_at_the_gap_then_the_proof() {
        let instance = instance();
        let mut best = Incumbent::new(&instance, Schedule::from_order(&instance, [0, 1]))
            .watched(|cost, bound| cost - bound <= 1);
        assert!(best.offer(Schedule::from_order(&instance, [1, 0])));
        assert!(!best.offer(Schedule::from_order(&instance, [0, 1])));
        assert_eq!((best.cost(), best.bound(), best.check()), (21, 18, Ok(())));
        best.raise_bound(20);
        assert_eq!(best.check(), Err(StopReason::GapReached));
        best.raise_bound(21);
        assert_eq!(best.check(), Err(StopReason::Proved));
    }

    #[test]
    #[should_panic(expected = "is above")]
    fn a_bound_above_a_schedule_stops_the_solver() {
        let instance = instance();
        Incumbent::new(&instance, Schedule::from_order(&instance, [1, 0])).raise_bound(22);
    }
}
