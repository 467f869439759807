//! The root of the branch-and-price tree alone, as in the paper's tables on pricing.

use std::time::Duration;

use pwc_diagram::BuildError;
use pwc_graph::Graph;
use pwc_master::{Effort, Ending, Master};
use pwc_model::{Cancel, Instance, Stop, StopReason};
use pwc_search::{Reduction, Settings, SolveError};

use crate::paper::errors::{failed, stop_reason};
use crate::paper::pricers::{self, Heuristic, Pricing};

/// Solves the linear relaxation of the set covering model by column generation, starting from
/// the WSPT schedule's columns.
pub fn bound(instance: &Instance, settings: &BoundSettings) -> Result<RootBound, SolveError> {
    let &BoundSettings { pricing, heuristic, time_limit, memory_limit, .. } = settings;
    let stop = Stop::on(settings.cancel.clone()).within(time_limit);
    let _span = tracing::info_span!("bound", ?pricing, ?heuristic).entered();
    instance.require_core("column generation")?;
    let reduction = Reduction::new(instance);
    let reduced = reduction.instance();
    let spare = pricers::spare_memory(reduced, pricing, heuristic, memory_limit)?;
    let stopped = |reason| {
        let no_wait = reduction.original_value(reduced.no_wait_cost() as f64);
        RootBound::new(no_wait, reason, &Effort::default())
    };
    let graph = match Graph::new(reduced, memory_limit, &stop) {
        Ok(graph) => graph,
        Err(error) => return stop_reason(error).map(stopped),
    };
    let spare = if pricing == Pricing::Ordered { spare / 2 } else { spare };
    let mut pricers = match pricers::exact(&graph, pricing, spare, &stop) {
        Ok(exact) => pricers::with_heuristic(exact, &graph, heuristic),
        Err(BuildError::Stopped(reason)) => return Ok(stopped(reason)),
        Err(_) => {
            return Err(SolveError::TooLarge(
                "the ordered diagram needs more than half of the memory limit".into(),
            ));
        }
    };
    let mut master = Master::new(reduced, &pwc_ils::dispatch(reduced), spare).map_err(failed)?;
    let root = master.generate(&mut pricers, &stop, |_| false).map_err(failed)?;
    let reason = match root.ending {
        Ending::Stopped(reason) => reason,
        _ => StopReason::Finished,
    };
    Ok(RootBound::new(reduction.original_value(root.value), reason, master.effort()))
}

/// How to compute a [`RootBound`]. Start from [`BoundSettings::default`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BoundSettings {
    /// The exact pricing, which decides the bound; LC_2l by default.
    pub pricing: Pricing,
    /// The heuristic pricing that runs first; none by default.
    pub heuristic: Heuristic,
    /// The time allowed, counted from the call; 60 s by default.
    pub time_limit: Duration,
    /// The memory that the run may take, in bytes; 2 GiB by default.
    pub memory_limit: u64,
    /// Keep a clone of this to end the run from another thread.
    pub cancel: Cancel,
}

/// What column generation at the root reached.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RootBound {
    /// The relaxation's value, not rounded; without convergence, the best Vanderbeck-Wolsey bound.
    pub lower_bound: f64,
    /// Whether exact pricing found no more columns.
    pub converged: bool,
    /// [`StopReason::Finished`] after convergence, or else the limit that ended the run.
    pub stop_reason: StopReason,
    /// The columns that pricing generated.
    pub columns: usize,
    /// Those of them that exact pricing generated.
    pub exact_columns: usize,
    /// The time in the restricted master.
    pub lp_time: Duration,
    /// The time in pricing.
    pub pricing_time: Duration,
}

impl RootBound {
    fn new(lower_bound: f64, stop_reason: StopReason, effort: &Effort) -> Self {
        let &Effort { columns, exact_columns, lp_time, pricing_time, .. } = effort;
        let converged = stop_reason == StopReason::Finished;
        Self { lower_bound, converged, stop_reason, columns, exact_columns, lp_time, pricing_time }
    }
}

impl Default for BoundSettings {
    fn default() -> Self {
        let Settings { time_limit, memory_limit, cancel, .. } = Settings::default();
        let (pricing, heuristic) = Default::default();
        Self { pricing, heuristic, time_limit, memory_limit, cancel }
    }
}
