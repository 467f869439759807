//! One search for the least sum of the jobs' costs: reduce, search, and check what comes back.

use pwc_model::{Arrivals, Incumbent, Instance, Schedule, Stop, StopReason};

use crate::{BestSoFar, Outcome, Progress, Reduction, SolveError};

/// What [`run`](crate::run) hands a method.
#[non_exhaustive]
pub struct Search<'a, 'b> {
    /// On the [reduced](Reduction) instance: dispatch or the warm start, whichever is better.
    pub best: &'a mut Incumbent<'b>,
    /// The arrivals of the reduced instance.
    pub arrivals: Arrivals,
    /// The time limit and the cancel switch of the settings.
    pub stop: &'a Stop,
    /// A method that counts its work ends after about this much, as at a time limit.
    #[doc(hidden)]
    pub effort: Option<u64>,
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

/// `start` is feasible, and there is one if the instance has hard limits. `watcher` says whether the
/// progress is enough.
pub(crate) fn improve(
    instance: &Instance,
    start: Option<&Schedule>,
    (stop, effort): (&Stop, Option<u64>),
    mut watcher: impl FnMut(Progress, BestSoFar) -> bool + Send,
    method: impl FnOnce(Search) -> Result<Summary, SolveError>,
) -> Result<Outcome, SolveError> {
    let reduction = Reduction::new(instance);
    let (reduced, arrivals) = (reduction.instance(), Arrivals::new(reduction.instance()));
    let dispatched = Some(pwc_ils::dispatch_arrivals(reduced, &arrivals))
        .filter(|schedule| !reduced.has_hard_limits() || schedule.check(reduced).is_ok());
    let mut firsts = dispatched.into_iter().chain(start.map(|start| reduction.reduce(start)));
    let mut best = Incumbent::new(reduced, firsts.next().expect("one of the two is feasible"));
    firsts.for_each(|schedule| _ = best.offer(schedule));
    let mut best = best.observed(|cost, bound, schedule| {
        let [cost, lower_bound] = [cost, bound].map(|value| reduction.original_cost(value));
        let progress = Progress { cost, lower_bound };
        tracing::debug!(cost, lower_bound, "improved");
        watcher(progress, &|| reduction.restore(schedule))
    });

    let summary = method(Search { best: &mut best, arrivals, stop, effort })?;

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
