//! What can go wrong with a model.

use pwc_graph::{GraphError, TooLarge};
use pwc_highs::HighsError;
use pwc_model::{StopReason, Unsupported};

/// Why a [`Model`](crate::Model) cannot be built, relaxed or solved.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum MilpError {
    /// It would not fit in the memory limit.
    #[error(transparent)]
    TooLarge(#[from] TooLarge),
    /// The [`Stop`](pwc_model::Stop) came before there was anything to return.
    #[error("stopped before the model was ready")]
    Stopped(StopReason),
    /// HiGHS or the operating system failed; the text says how.
    #[error("{0}")]
    Failed(String),
    /// The arc-flow model knows only the core problem, and a run of HiGHS only objectives that are sums.
    #[error(transparent)]
    Unsupported(#[from] Unsupported),
}

impl From<GraphError> for MilpError {
    fn from(error: GraphError) -> Self {
        match error {
            GraphError::TooLarge(size) => Self::TooLarge(size),
            GraphError::Stopped(reason) => Self::Stopped(reason),
            GraphError::Unsupported(refusal) => Self::Unsupported(refusal),
            other => Self::Failed(other.to_string()),
        }
    }
}

impl From<HighsError> for MilpError {
    fn from(error: HighsError) -> Self {
        Self::Failed(error.to_string())
    }
}
