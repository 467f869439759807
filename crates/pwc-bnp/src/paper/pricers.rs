//! From the names of pricing algorithms to the algorithms and their memory.

use pwc_diagram::BuildError;
use pwc_graph::Graph;
use pwc_master::Pricers;
use pwc_model::{Instance, Stop};
use pwc_pricing::{HElem, HOneCycle, Lc2l, LcA, LcP};
use pwc_search::SolveError;

use super::errors::too_large;
use crate::ordered::Ordered;

/// An exact pricing algorithm.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pricing {
    /// LC_A: a column may repeat jobs freely.
    LcA,
    /// LC_P: no job directly follows itself; one label for each last job.
    LcP,
    /// LC_2l: the same bound as LC_P, with two labels.
    #[default]
    Lc2l,
    /// The ordering rules of [`Method::Auto`](crate::Method::Auto), whose bound is at least
    /// LC_2l's. A heuristic's columns need not obey them, and may lower it.
    Ordered,
}

/// A heuristic pricing algorithm.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Heuristic {
    /// Exact pricing from the start.
    #[default]
    None,
    /// H_elem: no job twice.
    Elem,
    /// H_1-cycle: no job directly after itself.
    OneCycle,
}

/// What a job's row and artificial column take in the master.
const JOB_BYTES: u64 = 1000;

pub(crate) fn with_heuristic<'a>(
    exact: Pricers<'a>,
    graph: &'a Graph,
    heuristic: Heuristic,
) -> Pricers<'a> {
    match heuristic {
        Heuristic::None => exact,
        Heuristic::Elem => exact.with_heuristic(HElem::new(graph)),
        Heuristic::OneCycle => exact.with_heuristic(HOneCycle::new(graph)),
    }
}

/// Only ordered pricing can fail: it builds a diagram, in up to `memory` bytes.
pub(crate) fn exact<'a>(
    graph: &'a Graph,
    pricing: Pricing,
    memory: u64,
    stop: &Stop,
) -> Result<Pricers<'a>, BuildError> {
    Ok(match pricing {
        Pricing::LcA => Pricers::new(LcA::new(graph)),
        Pricing::LcP => Pricers::new(LcP::new(graph)),
        Pricing::Lc2l => Pricers::new(Lc2l::new(graph)),
        Pricing::Ordered => Pricers::new(Ordered::new(graph.instance(), memory, stop)?),
    })
}

/// The bytes that the graph, the labels and the master's rows leave for columns and nodes.
pub(crate) fn spare_memory(
    instance: &Instance,
    pricing: Pricing,
    heuristic: Heuristic,
    limit: u64,
) -> Result<u64, SolveError> {
    let exact = match pricing {
        Pricing::LcA => LcA::BYTES_PER_TIME,
        Pricing::LcP => LcP::bytes_per_time(instance),
        Pricing::Lc2l => Lc2l::BYTES_PER_TIME,
        Pricing::Ordered => 0,
    };
    let heuristic = match heuristic {
        Heuristic::None => 0,
        Heuristic::Elem => HElem::bytes_per_time(instance),
        Heuristic::OneCycle => HOneCycle::BYTES_PER_TIME,
    };
    let tables = Graph::check_size(instance, exact + heuristic, limit).map_err(too_large)?;
    let jobs = instance.jobs().len() as u64;
    let bytes = tables.saturating_add(JOB_BYTES * jobs);
    pwc_graph::TooLarge::check(format_args!("a master for {jobs} jobs"), bytes.into(), limit)
        .map_err(too_large)?;
    Ok(limit - bytes)
}
