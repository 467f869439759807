//! The one wrapper around every method: reduce, search, and check what comes back.

use pwc_model::{Arrivals, Incumbent, Instance, Schedule, Stop, StopReason};

use crate::limits::feasible_schedule;
use crate::{Outcome, Progress, Reduction, Settings, SolveError};

/// What [`run`] hands a method.
#[non_exhaustive]
pub struct Search<'a, 'b> {
    /// On the [reduced](Reduction) instance: dispatch or the warm start, whichever is better.
    pub best: &'a mut Incumbent<'b>,
    /// The arrivals of the reduced instance.
    pub arrivals: Arrivals,
    /// The time limit and the cancel switch of the settings.
    pub stop: &'a Stop,
}

/// What a method reports beside the incumbent, in the reduced instance's terms.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Summary {
    /// Why the method ended. A proof, or a gap that is small enough, takes its place.
    pub stop_reason: StopReason,
    /// The bound of the root relaxation, if the method has one.
    pub root_bound: Option<f64>,
    /// The nodes that were solved below the root.
    pub nodes: u64,
}

impl Summary {
    /// The summary of a method without a relaxation or a tree.
    pub fn new(stop_reason: StopReason) -> Self {
        Self { stop_reason, root_bound: None, nodes: 0 }
    }

    /// The same with a root bound and a count of nodes.
    #[must_use]
    pub fn with_tree(self, root_bound: Option<f64>, nodes: u64) -> Self {
        Self { root_bound, nodes, ..self }
    }
}

/// Lets `method` improve a first schedule, and returns the result checked against `instance`.
/// `observer` is called at the start, and whenever the cost or the bound improves.
///
/// It refuses all but the [core problem](Instance::is_core), which the method may therefore count on.
pub fn run(
    instance: &Instance,
    settings: &Settings,
    observer: impl FnMut(Progress) + Send,
    method: impl FnOnce(Search) -> Result<Summary, SolveError>,
) -> Result<Outcome, SolveError> {
    instance.require_core(format_args!("the method `{}`", settings.method))?;
    let mut method = Some(method);
    run_on_any(instance, settings, observer, |search| {
        method.take().expect("without hard limits, a method runs once")(search)
    })
}

/// [`run`] for a method that takes any instance. If no schedule within the hard limits is at hand,
/// the method first gets the [overrun](Instance::overrun) to minimise, unobserved.
pub fn run_on_any(
    instance: &Instance,
    settings: &Settings,
    observer: impl FnMut(Progress) + Send,
    mut method: impl FnMut(Search) -> Result<Summary, SolveError>,
) -> Result<Outcome, SolveError> {
    let stop = Stop::on(settings.cancel.clone()).within(settings.time_limit);
    let _span = tracing::info_span!("solve", method = ?settings.method).entered();
    if settings.gap.is_nan() || settings.gap < 0.0 {
        return Err(SolveError::Gap);
    }
    let mut starts = Vec::new();
    if let Some(schedule) = &settings.warm_start {
        starts.push((schedule.check(instance).map_err(SolveError::WarmStart)?, schedule));
    }
    let old = (!settings.old_plan.is_empty()).then(|| pwc_ils::refit(instance, &settings.old_plan));
    let old = old.and_then(|schedule| Some((schedule.check(instance).ok()?, schedule)));
    starts.extend(old.as_ref().map(|(cost, schedule)| (*cost, schedule)));
    let found;
    let start = match starts.into_iter().min_by_key(|&(cost, _)| cost) {
        Some((_, schedule)) => Some(schedule),
        None if instance.has_hard_limits() => {
            let minimise = |overrun: &_| improve(overrun, None, (0.0, &stop), |_| {}, &mut method);
            found = feasible_schedule(instance, minimise)?;
            Some(&found)
        }
        None => None,
    };
    let mut outcome = improve(instance, start, (settings.gap, &stop), observer, method)?;
    if let Some((_, schedule)) = old.filter(|&(cost, _)| cost == outcome.cost) {
        outcome.schedule = schedule;
    }
    Ok(outcome)
}

/// `start` is feasible, and there is one if the instance has hard limits.
fn improve(
    instance: &Instance,
    start: Option<&Schedule>,
    (gap, stop): (f64, &Stop),
    mut observer: impl FnMut(Progress) + Send,
    method: impl FnOnce(Search) -> Result<Summary, SolveError>,
) -> Result<Outcome, SolveError> {
    let reduction = Reduction::new(instance);
    let (reduced, arrivals) = (reduction.instance(), Arrivals::new(reduction.instance()));
    let dispatched = Some(pwc_ils::dispatch_arrivals(reduced, &arrivals))
        .filter(|schedule| !reduced.has_hard_limits() || schedule.check(reduced).is_ok());
    let mut firsts = dispatched.into_iter().chain(start.map(|start| reduction.reduce(start)));
    let mut best = Incumbent::new(reduced, firsts.next().expect("one of the two is feasible"));
    firsts.for_each(|schedule| _ = best.offer(schedule));
    let mut best = best.watched(|cost, bound| {
        let [cost, lower_bound] = [cost, bound].map(|value| reduction.original_cost(value));
        let progress = Progress { cost, lower_bound };
        tracing::debug!(cost, lower_bound, "improved");
        observer(progress);
        progress.gap() <= gap
    });

    let summary = method(Search { best: &mut best, arrivals, stop })?;

    let schedule = reduction.restore(best.schedule());
    let cost = schedule.check(instance).expect("the restored schedule is feasible");
    let lower_bound = reduction.original_cost(best.bound());
    let range = lower_bound..=reduction.original_cost(best.cost());
    assert!(range.contains(&cost), "the restored schedule costs {cost}, outside {range:?}");
    let stop_reason = match cost == lower_bound {
        true => StopReason::Proved,
        false => best.check().err().unwrap_or(summary.stop_reason),
    };
    assert_eq!(stop_reason == StopReason::Proved, cost == lower_bound);
    Ok(Outcome {
        schedule,
        cost,
        lower_bound,
        stop_reason,
        root_bound: summary.root_bound.map(|bound| reduction.original_value(bound)),
        nodes: summary.nodes,
    })
}
