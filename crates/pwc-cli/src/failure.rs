//! What went wrong, and the exit status that says so.

use std::fmt::{self, Display};

use pwc_output::WriteError;
use pwc_search::SolveError;

use crate::terminal;

/// Why a command has no result. Displays as the message.
#[derive(Debug)]
pub struct Failure {
    status: i32,
    message: String,
}

impl Failure {
    /// Whether it is bad usage or bad input, and not a rejected schedule or a fault.
    pub fn is_bad_input(&self) -> bool {
        self.status == 2
    }

    /// Bad usage or bad input.
    pub(crate) fn bad_input(message: impl Display) -> Self {
        Self { status: 2, message: message.to_string() }
    }

    /// A rejected schedule, or a fault of the solver or the system.
    pub(crate) fn failed(message: impl Display) -> Self {
        Self { status: 1, message: message.to_string() }
    }

    /// `what` is not in a build without the feature `highs`.
    pub(crate) fn needs_highs(what: impl Display) -> Self {
        Self::bad_input(format!(
            "{what} needs the HiGHS solver, which this build of pwc leaves out; to get it, \
             run `cargo xtask build` in the checkout (some minutes, once), or install pwc-cli or \
             the Python package with the feature `highs`"
        ))
    }

    /// Prints the message and returns the exit status.
    pub(crate) fn report(self) -> i32 {
        terminal::tell("error", &self.message);
        self.status
    }
}

impl Display for Failure {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.message)
    }
}

impl std::error::Error for Failure {}

impl From<SolveError> for Failure {
    fn from(error: SolveError) -> Self {
        match error {
            SolveError::Failed(_) => Self::failed(error),
            SolveError::NeedsHighs(method) => Self::needs_highs(format!("--method {method}")),
            _ => Self::bad_input(error),
        }
    }
}

impl From<WriteError> for Failure {
    fn from(error: WriteError) -> Self {
        Self::failed(error)
    }
}
