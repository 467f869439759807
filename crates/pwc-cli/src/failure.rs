//! What went wrong, and the exit status that says so.

use std::fmt::Display;

use pwc_bnp::SolveError;

use crate::terminal;

pub(crate) struct Failure {
    status: i32,
    message: String,
}

impl Failure {
    /// Bad usage or bad input.
    pub(crate) fn bad_input(message: impl Display) -> Self {
        Self { status: 2, message: message.to_string() }
    }

    /// A rejected schedule, or a fault of the solver or the system.
    pub(crate) fn failed(message: impl Display) -> Self {
        Self { status: 1, message: message.to_string() }
    }

    /// Prints the message and returns the exit status.
    pub(crate) fn report(self) -> i32 {
        terminal::tell("error", &self.message);
        self.status
    }
}

impl From<SolveError> for Failure {
    fn from(error: SolveError) -> Self {
        match error {
            SolveError::Failed(_) => Self::failed(error),
            _ => Self::bad_input(error),
        }
    }
}
