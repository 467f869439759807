//! Why a file or a value cannot be read, and the user's values within a message.

use crate::mention::{MARKS, with_flags};
use crate::remark::{Remark, Severity};

/// Why a file cannot be read: the place, the cause and, where there is one, the remedy. It displays settings as
/// the flags of the `pwc` command.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", .0.with_flags())]
#[non_exhaustive]
pub struct ReadError(Box<Remark>);

/// Why a value cannot be read, worded to follow the value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// It does not have the form of a number.
    #[error("is not a number")]
    NotANumber,
    /// It does not have the form of a length of time.
    #[error("is not a length of time; write it like 90, 1.5 h or 1:30")]
    NotADuration,
    /// It does not have the form of a clock time or a date.
    #[error("is not a number, a time or a date; write it like 90, 08:30 or 2027-01-04 08:30")]
    NotAMoment,
    /// It is too large or too fine to be held exactly.
    #[error("is out of range")]
    OutOfRange,
    /// Any other cause, such as `is negative`, or a rule of the caller's.
    #[error("{}", with_flags(.0))]
    Other(&'static str),
}

impl ReadError {
    /// An error with this message.
    pub fn new(message: impl Into<String>) -> Self {
        Remark::new(Severity::Error, message).into()
    }

    /// Whether the file is past a limit, so that no other way to read it would help.
    #[doc(hidden)]
    pub fn is_past_a_limit(&self) -> bool {
        self.0.cause.contains(" than the limit of ")
    }

    /// The error as data.
    pub fn remark(&self) -> &Remark {
        &self.0
    }
}

impl From<Remark> for ReadError {
    fn from(remark: Remark) -> Self {
        Self(remark.into())
    }
}

impl Fault {
    /// The cause as a part of a [`Remark`]'s text.
    #[doc(hidden)]
    pub fn marked(self) -> String {
        if let Self::Other(cause) = self { cause.into() } else { self.to_string() }
    }
}

/// A value for a message, cut short if it is long.
pub fn quoted(text: &str) -> String {
    let cut = if text.chars().nth(60).is_some() { "…" } else { "" };
    format!("`{text:.60}{cut}`").replace(MARKS[0], "[").replace(MARKS[1], "]")
}

/// The first few values, for a message.
pub fn listed(values: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let mut values = values.into_iter();
    let shown: Vec<_> = values.by_ref().take(12).map(|value| quoted(value.as_ref())).collect();
    match values.count() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

pub(crate) fn too_many(limit: usize, what: &str) -> ReadError {
    ReadError::new(format!("the file holds more than the limit of {limit} {what}"))
}
