//! The methods of Kramer, Dell'Amico, Feillet and Iori (2020), with nothing added.

mod branching;
pub(crate) mod pricers;
#[cfg(test)]
mod tests;
mod tree;

use pwc_graph::{Graph, GraphError, TooLarge};
use pwc_instance::{Incumbent, Stop, StopReason};
use pwc_master::{HighsError, Master, Pricers};
use pwc_milp::{Formulation, MilpError, Model, Report};
use pwc_pricing::Lc2l;

use crate::outcome::Search;
use crate::{Heuristic, Pricing, Settings, SolveError};

/// B&P_h or B&P_1, by the heuristic pricing that runs before LC_2l.
pub(crate) fn branch_and_price(
    best: &mut Incumbent,
    heuristic: Heuristic,
    settings: &Settings,
    stop: &Stop,
) -> Result<Search, SolveError> {
    let instance = best.instance();
    let spare = pricers::spare_memory(instance, Pricing::Lc2l, heuristic, settings.memory_limit)?;
    if let Err(reason) = upper_bound(best, settings, stop) {
        return Ok(Search::without_tree(reason));
    }
    grow_tree(best, heuristic, spare, settings, stop)
}

fn grow_tree(
    best: &mut Incumbent,
    heuristic: Heuristic,
    spare: u64,
    settings: &Settings,
    stop: &Stop,
) -> Result<Search, SolveError> {
    let instance = best.instance();
    let graph = match Graph::new(instance, settings.memory_limit, stop) {
        Ok(graph) => graph,
        Err(error) => return stop_reason(error).map(Search::without_tree),
    };
    let mut master = Master::new(instance, &pwc_ils::dispatch(instance), spare).map_err(failed)?;
    let mut pricers = pricers::with_heuristic(Pricers::new(Lc2l::new(&graph)), &graph, heuristic);
    tree::search(best, &mut master, &mut pricers, stop).map_err(failed)
}

/// The arc-flow or time-indexed model on HiGHS.
pub(crate) fn milp(
    best: &mut Incumbent,
    formulation: Formulation,
    settings: &Settings,
    stop: &Stop,
) -> Result<Search, SolveError> {
    let model = Model::solvable(best.instance(), formulation, settings.memory_limit, stop);
    let report = model.and_then(|model| {
        upper_bound(best, settings, stop).map_err(MilpError::Stopped)?;
        model.solve(best, stop)
    });
    match report {
        Ok(Report { mut stop_reason, lp_bound, nodes, .. }) => {
            if stop_reason == StopReason::Finished {
                // The costs are too large for HiGHS's floating-point bound to be a proof.
                let (heuristic, limit) = (Heuristic::Elem, settings.memory_limit);
                let spare = pricers::spare_memory(best.instance(), Pricing::Lc2l, heuristic, limit);
                stop_reason = match spare {
                    Ok(spare) => grow_tree(best, heuristic, spare, settings, stop)?.stop_reason,
                    Err(_) => StopReason::MemoryLimit,
                };
            }
            Ok(Search { stop_reason, root_bound: lp_bound, nodes })
        }
        Err(MilpError::Stopped(reason)) => Ok(Search::without_tree(reason)),
        Err(MilpError::TooLarge(size)) => Err(too_large(size)),
        Err(other) => Err(SolveError::Failed(other.to_string())),
    }
}

/// Section 5.2: the exact methods start from the ILS, which gets a quarter of the time at most.
/// A schedule that is already proved does not end them, since they still owe their root bound.
fn upper_bound(best: &mut Incumbent, settings: &Settings, stop: &Stop) -> Result<(), StopReason> {
    let share = stop.remaining().map_or_else(|| stop.clone(), |left| stop.within(left / 4));
    match pwc_ils::search(best, settings.seed, &share) {
        StopReason::GapReached => Err(StopReason::GapReached),
        _ => stop.check(),
    }
}

/// A stop while the graph is built ends the search; any other failure is an error.
pub(crate) fn stop_reason(error: GraphError) -> Result<StopReason, SolveError> {
    match error {
        GraphError::Stopped(reason) => Ok(reason),
        other => Err(SolveError::TooLarge(other.to_string())),
    }
}

fn too_large(error: TooLarge) -> SolveError {
    SolveError::TooLarge(error.to_string())
}

pub(crate) fn failed(error: HighsError) -> SolveError {
    SolveError::Failed(error.to_string())
}
