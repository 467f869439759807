//! The entry point over every method.

use pwc_milp::Formulation;
use pwc_model::Instance;
use pwc_search::{Method, Outcome, Progress, Search, Settings, SolveError};

use crate::paper::pricers::Heuristic;
use crate::paper::{branch_and_price, milp};

/// Solves the instance. At any limit it returns the best schedule and bound that it has.
pub fn solve(instance: &Instance, settings: &Settings) -> Result<Outcome, SolveError> {
    solve_with_progress(instance, settings, |_| {})
}

/// As [`solve`], calling `observer` at the start and whenever the cost or the bound improves.
pub fn solve_with_progress(
    instance: &Instance,
    settings: &Settings,
    observer: impl FnMut(Progress) + Send,
) -> Result<Outcome, SolveError> {
    let method: fn(Search, &Settings) -> _ = match settings.method {
        Method::BpH => |search, settings| branch_and_price(search, Heuristic::Elem, settings),
        Method::Bp1 => |search, settings| branch_and_price(search, Heuristic::OneCycle, settings),
        Method::ArcFlow => |search, settings| milp(search, Formulation::ArcFlow, settings),
        Method::TimeIndexed => |search, settings| milp(search, Formulation::TimeIndexed, settings),
        _ => return pwc_auto::solve_with_progress(instance, settings, observer),
    };
    pwc_search::run(instance, settings, observer, |search| method(search, settings))
}
