//! An error as the command words it, and its exit status.

use std::fmt::{self, Display};

use pwc::{Error, ErrorKind};
use pwc_output::WriteError;

/// Why a command has no result. Displays as the message, with settings as flags.
#[doc(hidden)]
#[derive(Debug)]
pub struct Failure(pub(crate) Error);

impl Failure {
    pub fn into_error(self) -> Error {
        self.0
    }

    /// Bad usage or bad input.
    pub(crate) fn bad_input(message: impl Display) -> Self {
        Self(Error::bad_input(message))
    }

    /// A fault of the system.
    pub(crate) fn failed(message: impl Display) -> Self {
        Self(Error::new(ErrorKind::Failed, message))
    }

    pub(crate) fn exit_status(&self) -> i32 {
        match self.0.kind() {
            ErrorKind::BadInput => 2,
            ErrorKind::NoPlan { .. } => 3,
            _ => 1,
        }
    }
}

impl Display for Failure {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0.remark().with_flags())
    }
}

impl std::error::Error for Failure {}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self(error)
    }
}

impl From<pwc_search::SolveError> for Failure {
    fn from(error: pwc_search::SolveError) -> Self {
        Self(error.into())
    }
}

impl From<WriteError> for Failure {
    fn from(error: WriteError) -> Self {
        Self::failed(error)
    }
}
