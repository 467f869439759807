//! What went wrong, and the exit status that says so.

use std::fmt::{self, Display};

use pwc_instance::job_list::JobList;
use pwc_output::WriteError;
use pwc_report::printable;
use pwc_search::SolveError;

use crate::terminal;

const MOST_NAMED: usize = 20;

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

    /// Whether no plan keeps the hard limits, or none was found that does.
    pub fn is_no_plan(&self) -> bool {
        self.status == 3
    }

    /// The error of solving this list, in the list's terms.
    pub fn of_solve(error: SolveError, list: &JobList) -> Self {
        match error {
            SolveError::NoSchedule { is_proved, late, .. } => {
                let verdict = match is_proved {
                    true => "no plan exists that keeps",
                    false => "no plan was found, though one may exist, that keeps",
                };
                let mut names = Vec::from_iter(
                    late.iter()
                        .take(MOST_NAMED)
                        .map(|&job| format!("`{}`", printable(&list.name(job)))),
                );
                names.extend(
                    (late.len() > MOST_NAMED)
                        .then(|| format!("and {} more", late.len() - MOST_NAMED)),
                );
                let names = names.join(", ");
                let kept = list.old_plan().map_or("", |_| ", and what the old plan has started");
                let message = format!(
                    "{verdict} every latest end and fixed start{kept}; the best attempt is late with {names}"
                );
                Self { status: 3, message }
            }
            SolveError::Unsupported(_) => Self::bad_input(format!("{error}; leave out --method")),
            other => other.into(),
        }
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
