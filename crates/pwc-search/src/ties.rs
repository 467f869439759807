//! After the search: the choice among the schedules that cost as little as its best.

use std::time::Duration;

use pwc_ils::Settling;
use pwc_model::{Cost, Instance, Schedule, Stop, StopReason};

use crate::{Method, Outcome, Settings};

/// The share of the time limit that the search leaves to this: for changeovers alone, for an old plan, and if the plan may cost more.
const KEPT_BACK: [f64; 3] = [0.01, 0.1, 0.25];
/// The most that this takes of the time limit, where the search ends early.
const MOST_TIME: f64 = 0.25;

/// The part of the time limit that the search may take.
pub(crate) fn search_time(instance: &Instance, settings: &Settings) -> Duration {
    let share = match settings.old_plan.is_empty() {
        _ if !needs_a_search(instance, settings) => return settings.time_limit,
        true => KEPT_BACK[0],
        false => KEPT_BACK[1 + usize::from(settings.steady > 0.0)],
    };
    settings.time_limit - settings.time_limit.mul_f64(share)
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
    let allowance = |cost: Cost| {
        let more = (cost - settings.sunk_cost).abs() as f64 * settings.steady / 100.0;
        cost + (more as Cost).min(Instance::MAX_COST)
    };
    if sorts {
        outcome.schedule = pwc_ils::break_ties(instance, &outcome.schedule, settings.seed);
    }
    if needs_a_search(instance, settings) {
        let stop = &stop.within(settings.time_limit.mul_f64(MOST_TIME));
        let (old, seed) = (&settings.old_plan[..], settings.seed);
        outcome.schedule = Settling { instance, old, allowance: &allowance, seed, stop }
            .run(&outcome.schedule, refitted);
    }
    let cost = outcome.schedule.check(instance).expect("breaking ties keeps the limits");
    assert!(
        (outcome.lower_bound..=allowance(outcome.cost)).contains(&cost),
        "breaking ties costs {cost}"
    );
    outcome.cost = cost;
    outcome.stop_reason = match outcome.stop_reason {
        _ if outcome.is_optimal() => StopReason::Proved,
        StopReason::Proved => StopReason::GapReached,
        reason => reason,
    };
    outcome
}

/// Otherwise only early ends are at stake, and sorting finds those.
fn needs_a_search(instance: &Instance, settings: &Settings) -> bool {
    let is_more_at_stake = instance.has_changeovers() || instance.objective().rewards_waiting();
    !settings.old_plan.is_empty() || is_more_at_stake && settings.method != Method::Wspt
}
