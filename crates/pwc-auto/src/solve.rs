//! The entry point over the methods that need no HiGHS.

use pwc_dual::mean_busy_time_bound;
use pwc_model::{Instance, StopReason};
use pwc_search::{Method, Observer, Outcome, Progress, Search, Settings, SolveError, Summary};

use crate::blocks;

/// Solves the instance by [`Method::Auto`], [`Method::Ils`] or [`Method::Wspt`]. At any limit it
/// returns the best schedule and bound that it has.
pub fn solve(instance: &Instance, settings: &Settings) -> Result<Outcome, SolveError> {
    solve_with_progress(instance, settings, |_| {})
}

/// As [`solve`], calling `observer` at the start and whenever the cost or the bound improves.
pub fn solve_with_progress(
    instance: &Instance,
    settings: &Settings,
    mut observer: impl FnMut(Progress) + Send,
) -> Result<Outcome, SolveError> {
    solve_observed(instance, settings, &mut |progress, _| observer(progress))
}

#[doc(hidden)]
pub fn solve_observed(
    instance: &Instance,
    settings: &Settings,
    observer: Observer,
) -> Result<Outcome, SolveError> {
    let method: fn(Search, &Settings) -> Summary = match settings.method {
        Method::Auto => blocks::solve,
        Method::Ils => |Search { best, stop, .. }, settings| {
            Summary::new(pwc_ils::search(best, settings.seed, stop))
        },
        Method::Wspt => |_, _| Summary::new(StopReason::Finished),
        other => return Err(SolveError::NeedsHighs(other)),
    };
    pwc_search::run_observed(instance, settings, observer, |search| {
        search.best.raise_bound(mean_busy_time_bound(search.best.instance(), &search.arrivals));
        Ok(method(search, settings))
    })
}
