//! The methods of Kramer, Dell'Amico, Feillet and Iori (2020), with nothing added.

mod branching;
pub(crate) mod errors;
pub(crate) mod pricers;
#[cfg(test)]
mod tests;
mod tree;

use pwc_graph::Graph;
use pwc_master::{Master, Pricers};
use pwc_milp::{Formulation, MilpError, Model, Report};
use pwc_model::{Incumbent, Stop, StopReason};
use pwc_pricing::Lc2l;
use pwc_search::{Search, Settings, SolveError, Summary};

use self::errors::{failed, stop_reason, too_large};
use self::pricers::{Heuristic, Pricing};

/// B&P_h or B&P_1, by the heuristic pricing that runs before LC_2l.
pub(crate) fn branch_and_price(
    Search { best, stop, .. }: Search,
    heuristic: Heuristic,
    settings: &Settings,
) -> Result<Summary, SolveError> {
    let instance = best.instance();
    let spare = pricers::spare_memory(instance, Pricing::Lc2l, heuristic, settings.memory_limit)?;
    if let Err(reason) = upper_bound(best, settings, stop) {
        return Ok(Summary::new(reason));
    }
    grow_tree(best, heuristic, spare, settings, stop)
}

fn grow_tree(
    best: &mut Incumbent,
    heuristic: Heuristic,
    spare: u64,
    settings: &Settings,
    stop: &Stop,
) -> Result<Summary, SolveError> {
    let instance = best.instance();
    let graph = match Graph::new(instance, settings.memory_limit, stop) {
        Ok(graph) => graph,
        Err(error) => return stop_reason(error).map(Summary::new),
    };
    let mut master = Master::new(instance, &pwc_ils::dispatch(instance), spare).map_err(failed)?;
    let mut pricers = pricers::with_heuristic(Pricers::new(Lc2l::new(&graph)), &graph, heuristic);
    tree::search(best, &mut master, &mut pricers, stop).map_err(failed)
}

/// The arc-flow or time-indexed model on HiGHS.
pub(crate) fn milp(
    Search { best, stop, .. }: Search,
    formulation: Formulation,
    settings: &Settings,
) -> Result<Summary, SolveError> {
    let model = Model::solvable(best.instance(), formulation, settings.memory_limit, stop);
    let report = model.and_then(|model| {
        upper_bound(best, settings, stop).map_err(MilpError::Stopped)?;
        model.solve(best, stop)
    });
    match report {
        Ok(Report { mut stop_reason, lp_bound, nodes, .. }) => {
            if stop_reason == StopReason::Finished && best.instance().is_core() {
                // The costs are too large for HiGHS's floating-point bound to be a proof.
                let (heuristic, limit) = (Heuristic::Elem, settings.memory_limit);
                let spare = pricers::spare_memory(best.instance(), Pricing::Lc2l, heuristic, limit);
                stop_reason = match spare {
                    Ok(spare) => grow_tree(best, heuristic, spare, settings, stop)?.stop_reason,
                    Err(_) => StopReason::MemoryLimit,
                };
            }
            Ok(Summary::new(stop_reason).with_tree(lp_bound, nodes))
        }
        Err(MilpError::Stopped(reason)) => Ok(Summary::new(reason)),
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
