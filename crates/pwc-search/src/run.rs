//! The one wrapper around every method.

use pwc_model::{Instance, Schedule, Stop};

use crate::limits::feasible_schedule;
use crate::sum::{Search, Summary, improve};
use crate::{BestSoFar, Observer, Outcome, Progress, Settings, SolveError, ties, worst};

/// Lets `method` improve a first schedule, and returns the result checked against `instance`.
/// `observer` is called at the start, and whenever the cost or the bound improves.
///
/// It refuses all but the [core problem](Instance::is_core), which the method may therefore count on.
pub fn run(
    instance: &Instance,
    settings: &Settings,
    mut observer: impl FnMut(Progress) + Send,
    method: impl FnOnce(Search) -> Result<Summary, SolveError>,
) -> Result<Outcome, SolveError> {
    instance.require_core(format_args!("the method `{}`", settings.method))?;
    let mut method = Some(method);
    run_observed(instance, settings, &mut |progress, _| observer(progress), |search| {
        method.take().expect("without hard limits, a method runs once")(search)
    })
}

/// [`run`] for a method that takes any instance. If no schedule within the hard limits is at hand,
/// the method first gets the [overrun](Instance::overrun) to minimise, unobserved. It gets only
/// objectives that are sums: the lateness and the makespan come to it as a series of tardiness problems.
#[doc(hidden)]
pub fn run_observed(
    instance: &Instance,
    settings: &Settings,
    observer: Observer,
    mut method: impl FnMut(Search) -> Result<Summary, SolveError>,
) -> Result<Outcome, SolveError> {
    instance.require_no_links("a solver for one stage")?;
    let whole = Stop::on(settings.cancel.clone()).within(settings.time_limit);
    let stop = whole.within(settings.search_time(ties::needs_a_search(instance, settings)));
    let _span = tracing::info_span!("solve", method = ?settings.method).entered();
    let warm_start = settings.checked_start(instance)?;
    let old = (!settings.old_plan.is_empty()).then(|| pwc_ils::refit(instance, &settings.old_plan));
    // The old starts may have waits that nothing calls for any more.
    let packed = old.as_ref().map(|old| Schedule::from_sequences(instance, old.sequences()));
    let starts = warm_start
        .into_iter()
        .chain(&old)
        .chain(&packed)
        .filter_map(|it| Some((it.check(instance).ok()?, it)));
    let found;
    let start = match starts.min_by_key(|&(cost, _)| cost) {
        Some((_, schedule)) => Some(schedule),
        None if instance.has_hard_limits() => {
            let minimise = |overrun: &_, first: &_| {
                // By how much a forbidden changeover misses says nothing, so a proof that one is needed is enough.
                let is_enough = |progress: Progress, _: BestSoFar| {
                    progress.lower_bound > 0 && instance.has_forbidden_changeovers()
                };
                improve(overrun, Some(first), (&stop, None), is_enough, &mut method)
            };
            found = feasible_schedule(instance, &stop, minimise)?;
            Some(&found)
        }
        None => None,
    };
    let watcher = |progress: Progress, best: BestSoFar| {
        observer(progress, best);
        progress.gap_beyond(settings.sunk_cost) <= settings.gap
    };
    let outcome = match instance.objective().is_sum() {
        true => improve(instance, start, (&stop, None), watcher, method)?,
        false => worst::minimise(instance, start, (settings, &stop), watcher, method)?,
    };
    Ok(ties::settle(instance, outcome, old.as_ref(), (settings, &whole)))
}
