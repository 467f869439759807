//! A call that HiGHS refused.

use highs_sys::{HighsInt, kHighsStatusError};

/// HiGHS refused a call, or ended in a state that says nothing about the model.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("HiGHS could not {0}")]
pub struct HighsError(pub(crate) String);

impl HighsError {
    /// `action` completes "HiGHS could not".
    pub fn new(action: impl Into<String>) -> Self {
        Self(action.into())
    }
}

pub(crate) fn succeed(action: &str, code: HighsInt) -> Result<(), HighsError> {
    if code == kHighsStatusError { Err(HighsError::new(action)) } else { Ok(()) }
}
