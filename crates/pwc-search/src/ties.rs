//! After the search: the choice among the schedules that cost as little as its best.

use std::time::Duration;

use pwc_ils::Settling;
use pwc_model::{Cost, Instance, Schedule, Stop};

use crate::{Method, Outcome, Settings, SolveError};

/// The share of the time limit that the search leaves to this: for changeovers alone, for an old plan, and if the plan may cost more.
const KEPT_BACK: [f64; 3] = [0.01, 0.1, 0.25];
/// The most that this takes of the time limit, where the search ends early.
const MOST_TIME: f64 = 0.25;

/// What the solvers of this workspace ask of the settings.
#[doc(hidden)]
impl Settings {
    /// The part of the time limit that the search may take, if another search `has_ties` to break after it or not.
    pub fn search_time(&self, has_ties: bool) -> Duration {
        let share = match self.old_plan.is_empty() {
            _ if !has_ties => return self.time_limit,
            true => KEPT_BACK[0],
            false => KEPT_BACK[1 + usize::from(self.steady > 0.0)],
        };
        self.time_limit - self.time_limit.mul_f64(share)
    }

    /// The most that such a search takes.
    pub fn settling_time(&self) -> Duration {
        self.time_limit.mul_f64(MOST_TIME)
    }

    /// What the result may cost, if the best schedule found has this cost.
    pub fn allowance(&self, cost: Cost) -> Cost {
        let more = (cost - self.sunk_cost).abs() as f64 * self.steady / 100.0;
        cost + (more as Cost).min(Instance::MAX_COST)
    }

    /// The warm start, if there is one. It fails if that, or a percentage, cannot be.
    pub fn checked_start(&self, instance: &Instance) -> Result<Option<&Schedule>, SolveError> {
        if [self.gap, self.steady].iter().any(|percent| percent.is_nan() || *percent < 0.0) {
            return Err(SolveError::Gap);
        }
        self.warm_start
            .iter()
            .try_for_each(|it| it.check(instance).map(drop).map_err(SolveError::WarmStart))?;
        Ok(self.warm_start.as_ref())
    }
}

/// `refitted` is the old plan, if there is one.
pub(crate) fn settle(
    instance: &Instance,
    mut outcome: Outcome,
    refitted: Option<&Schedule>,
    (settings, stop): (&Settings, &Stop),
) -> Outcome {
    let objective = instance.objective();
    let is_dispatch = settings.method == Method::Wspt && !instance.properties().has_many_ties;
    let sorts = !(objective.is_linear() || objective.rewards_waiting() || is_dispatch);
    if !sorts && !needs_a_search(instance, settings) {
        return outcome;
    }
    let allowance = |cost: Cost| settings.allowance(cost);
    if sorts {
        outcome.schedule = pwc_ils::break_ties(instance, &outcome.schedule, settings.seed);
    }
    if needs_a_search(instance, settings) {
        let stop = &stop.within(settings.settling_time());
        let (old, seed) = (&settings.old_plan[..], settings.seed);
        outcome.schedule = Settling { instance, old, allowance: &allowance, seed, stop }
            .run(&outcome.schedule, refitted);
    }
    let cost = outcome.schedule.check(instance).expect("breaking ties keeps the limits");
    assert!(
        (outcome.lower_bound..=allowance(outcome.cost)).contains(&cost),
        "breaking ties costs {cost}"
    );
    let reason = outcome.stop_reason;
    Outcome { cost, ..outcome }.ended_by(reason)
}

/// Otherwise only early ends are at stake, and sorting finds those.
pub(crate) fn needs_a_search(instance: &Instance, settings: &Settings) -> bool {
    let is_more_at_stake = instance.has_changeovers() || instance.objective().rewards_waiting();
    !settings.old_plan.is_empty() || is_more_at_stake && settings.method != Method::Wspt
}
