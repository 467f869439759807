//! The entry point: reduce, run the method, and check what comes back.

use pwc_instance::{Incumbent, Instance, Stop, StopReason};
use pwc_master::prices::mean_busy_time_bound;
use pwc_milp::Formulation;

use crate::outcome::Search;
use crate::reduction::Reduction;
use crate::{Heuristic, Method, Outcome, Progress, Settings, SolveError, paper};

/// Solves the instance. At any limit it returns the best schedule and bound that it has.
pub fn solve(instance: &Instance, settings: &Settings) -> Result<Outcome, SolveError> {
    solve_with_progress(instance, settings, |_| {})
}

/// As [`solve`], calling `observer` at the start and whenever the cost or the bound improves.
pub fn solve_with_progress(
    instance: &Instance,
    settings: &Settings,
    mut observer: impl FnMut(Progress) + Send,
) -> Result<Outcome, SolveError> {
    let stop = Stop::on(settings.cancel.clone()).within(settings.time_limit);
    let _span = tracing::info_span!("solve", method = ?settings.method).entered();
    if settings.gap.is_nan() || settings.gap < 0.0 {
        return Err(SolveError::Gap);
    }
    let reduction = Reduction::new(instance);
    let mut best = Incumbent::new(reduction.instance(), pwc_ils::dispatch(reduction.instance()));
    if let Some(schedule) = &settings.warm_start {
        schedule.check(instance).map_err(SolveError::WarmStart)?;
        best.offer(reduction.reduce(schedule));
    }
    let mut best = best.watched(|cost, bound| {
        let [cost, lower_bound] = [cost, bound].map(|value| reduction.original_cost(value));
        let progress = Progress { cost, lower_bound };
        tracing::debug!(cost, lower_bound, "improved");
        observer(progress);
        progress.gap() <= settings.gap
    });

    let search = run_method(&mut best, settings, &stop)?;

    let schedule = reduction.restore(best.schedule());
    let cost = reduction.original_cost(best.cost());
    assert_eq!(schedule.check(instance), Ok(cost), "the restored schedule must keep its cost");
    let stop_reason = best.check().err().unwrap_or(search.stop_reason);
    assert_eq!(stop_reason == StopReason::Proved, best.bound() == best.cost());
    Ok(Outcome {
        schedule,
        cost,
        lower_bound: reduction.original_cost(best.bound()),
        stop_reason,
        root_bound: search.root_bound.map(|bound| reduction.original_value(bound)),
        nodes: search.nodes,
    })
}

fn run_method(
    best: &mut Incumbent,
    settings: &Settings,
    stop: &Stop,
) -> Result<Search, SolveError> {
    if matches!(settings.method, Method::Auto | Method::Ils | Method::Wspt) {
        best.raise_bound(mean_busy_time_bound(best.instance()));
    }
    match settings.method {
        Method::BpH => paper::branch_and_price(best, Heuristic::Elem, settings, stop),
        Method::Bp1 => paper::branch_and_price(best, Heuristic::OneCycle, settings, stop),
        Method::ArcFlow => paper::milp(best, Formulation::ArcFlow, settings, stop),
        Method::TimeIndexed => paper::milp(best, Formulation::TimeIndexed, settings, stop),
        Method::Ils => Ok(Search::without_tree(pwc_ils::search(best, settings.seed, stop))),
        Method::Wspt => Ok(Search::without_tree(StopReason::Finished)),
        Method::Auto => Ok(crate::auto::solve(best, settings, stop)),
    }
}
