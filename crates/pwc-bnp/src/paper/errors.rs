//! The errors of the paper's crates, as a solve reports them.

use pwc_graph::{GraphError, TooLarge};
use pwc_master::HighsError;
use pwc_model::StopReason;
use pwc_search::SolveError;

/// A stop while the graph is built ends the search; any other failure is an error.
pub(crate) fn stop_reason(error: GraphError) -> Result<StopReason, SolveError> {
    match error {
        GraphError::Stopped(reason) => Ok(reason),
        other => Err(SolveError::TooLarge(other.to_string())),
    }
}

pub(crate) fn too_large(error: TooLarge) -> SolveError {
    SolveError::TooLarge(error.to_string())
}

pub(crate) fn failed(error: HighsError) -> SolveError {
    SolveError::Failed(error.to_string())
}
