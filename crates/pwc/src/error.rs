//! Why there is no problem, or no plan.

use std::fmt::{self, Display};

use pwc_instance::job_list::{JobList, ScheduleError};
use pwc_report::printable;
use pwc_search::SolveError;
use pwc_table::{ReadError, Remark, Severity};

/// A message names at most so many late jobs.
const MOST_NAMED: usize = 20;

/// Why a request has no result. Displays as its [`Remark`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<(ErrorKind, Remark)>);

/// Whose fault an [`Error`] is.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A table or a setting cannot be used.
    BadInput,
    /// A plan can be read, but breaks a rule.
    Rejected,
    /// No plan keeps the hard limits, or none was found that does.
    #[non_exhaustive]
    NoPlan {
        /// Whether none exists.
        is_proved: bool,
        /// The names of the jobs that miss a limit in the best attempt.
        late: Vec<String>,
    },
    /// The solver or the system failed.
    Failed,
}

impl Error {
    /// Whose fault it is.
    pub fn kind(&self) -> &ErrorKind {
        &self.0.0
    }

    /// Its place, its cause, and the settings that would mend it.
    pub fn remark(&self) -> &Remark {
        &self.0.1
    }
}

/// For the doors of this workspace.
#[doc(hidden)]
impl Error {
    pub fn new(kind: ErrorKind, cause: impl Display) -> Self {
        Self((kind, Remark::new(Severity::Error, cause.to_string())).into())
    }

    pub fn bad_input(cause: impl Display) -> Self {
        Self::new(ErrorKind::BadInput, cause)
    }

    /// The error as one in the table of this name, if that has any.
    #[must_use]
    pub fn within(self, name: &str) -> Self {
        let (kind, remark) = *self.0;
        let label = if name.is_empty() { String::new() } else { format!("{name}: ") };
        Self((kind, remark.about(None, &label)).into())
    }

    /// `what` is not in a build without the feature `highs`.
    pub fn needs_highs(what: impl Display) -> Self {
        Self::bad_input(format!(
            "{what} needs the HiGHS solver, which this build of pwc leaves out; to get it, \
             run `cargo xtask build` in the checkout (some minutes, once), or turn on the feature \
             `highs` of the crate or the Python package"
        ))
    }

    /// The best plan has the job of this name far beyond any that is of use.
    pub(crate) fn without_a_shift(name: &str) -> Self {
        let cause = format!(
            "no plan was found in which `{}` has a shift within a year of all other work",
            printable(name)
        );
        Self::new(ErrorKind::NoPlan { is_proved: false, late: vec![name.into()] }, cause)
    }

    /// The error of solving this list, in the list's terms.
    pub fn of_solve(error: SolveError, list: &JobList) -> Self {
        match error {
            SolveError::NoSchedule { is_proved, late, .. } => {
                let late = Vec::from_iter(late.into_iter().map(|job| list.name(job).into_owned()));
                let cause = no_plan(is_proved, &late, list);
                Self::new(ErrorKind::NoPlan { is_proved, late }, cause)
            }
            SolveError::Unsupported(_) => Self::bad_input(format!("{error}; leave out ⟦method⟧")),
            other => other.into(),
        }
    }
}

fn no_plan(is_proved: bool, late: &[String], list: &JobList) -> String {
    let verdict = match is_proved {
        true => "no plan exists that keeps",
        false => "no plan was found, though one may exist, that keeps",
    };
    let mut names =
        Vec::from_iter(late.iter().take(MOST_NAMED).map(|name| format!("`{}`", printable(name))));
    names
        .extend((late.len() > MOST_NAMED).then(|| format!("and {} more", late.len() - MOST_NAMED)));
    let names = names.join(", ");
    let (jobs, [has_ends, has_starts]) = (|| 0..list.instance().jobs().len(), list.stated_limits());
    let stated = match (has_ends, has_starts) {
        (true, true) => Some("every latest end and fixed start"),
        (true, false) => Some("every latest end"),
        (false, true) => Some("every fixed start"),
        (false, false) => None,
    };
    let has_kept = list.old_plan().is_some_and(|old| old.is_kept.contains(&true));
    let limits = [
        stated,
        list.instance()
            .has_forbidden_changeovers()
            .then_some("clear of the changeovers that are forbidden"),
        jobs().any(|job| list.is_running(job)).then_some("the running jobs first"),
        jobs().any(|job| list.is_frozen(job)).then_some("the order that ⟦freeze⟧ holds"),
        has_kept.then_some("what the old plan has started"),
    ];
    let limits = Vec::from_iter(limits.into_iter().flatten()).join(", and ");
    let remedy = if has_kept {
        "; if things did not go as it says, give ⟦now⟧ in place of ⟦from⟧"
    } else {
        ""
    };
    let fails = if list.instance().has_forbidden_changeovers() { "fails" } else { "is late" };
    format!("{verdict} {limits}; the best attempt {fails} with {names}{remedy}")
}

impl Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.remark().fmt(out)
    }
}

impl std::error::Error for Error {}

impl From<ReadError> for Error {
    fn from(error: ReadError) -> Self {
        Self((ErrorKind::BadInput, error.remark().clone()).into())
    }
}

impl From<ScheduleError> for Error {
    fn from(error: ScheduleError) -> Self {
        match error {
            ScheduleError::Unreadable(error) => error.into(),
            _ => Self::new(ErrorKind::Rejected, error),
        }
    }
}

impl From<SolveError> for Error {
    fn from(error: SolveError) -> Self {
        match error {
            SolveError::Failed(_) => Self::new(ErrorKind::Failed, error),
            SolveError::NeedsHighs(method) => Self::needs_highs(format!("⟦method {method}⟧")),
            _ => Self::bad_input(error),
        }
    }
}
