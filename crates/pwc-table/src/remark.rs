//! Notes, warnings and errors as data.

use std::fmt::{self, Display};

use crate::mention::{self, Mention};
use crate::unit::Unit;

/// Something to tell the user about an input: where, why, and which settings would mend it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Remark {
    /// How much it matters.
    pub severity: Severity,
    /// The table, such as `machines`; none for the jobs, and for the input as a whole.
    pub table: Option<&'static str>,
    /// The sheet of a workbook.
    pub sheet: Option<String>,
    /// The row or entry as the user counts it, from one; of several, the first.
    pub row: Option<usize>,
    /// The column, from one.
    pub column: Option<usize>,
    /// Those four in words, and a colon; or nothing.
    pub(crate) place: String,
    pub(crate) cause: String,
}

/// How much a [`Remark`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Severity {
    /// It says how the input was read.
    Note,
    /// Something was left out, filled in, guessed or changed.
    Warning,
    /// There is no result.
    Error,
}

/// How a column was taken.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ColumnUse {
    /// As in a [`Remark`].
    pub table: Option<&'static str>,
    /// Its position, from one.
    pub column: usize,
    /// Its header, as typed.
    pub header: String,
    /// What it was taken for, such as `duration`; none if it is not used.
    pub role: Option<&'static str>,
    /// The unit of time that its header names.
    pub unit: Option<Unit>,
}

/// What there is to say about a file that can be read.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Remarks {
    /// How the file was read, with settings as the flags of the `pwc` command.
    pub notes: Vec<String>,
    /// Likewise what was left out, filled in or changed.
    pub warnings: Vec<String>,
    /// Both as data, in the order in which they were made.
    pub all: Vec<Remark>,
    /// How each column was taken.
    pub columns: Vec<ColumnUse>,
}

impl Remark {
    /// The whole message, with each setting as `word` puts it.
    pub fn worded(&self, word: impl Fn(Mention) -> String) -> String {
        mention::worded(&self.marked(), word)
    }

    /// The same without its place.
    pub fn cause(&self, word: impl Fn(Mention) -> String) -> String {
        mention::worded(&self.cause, word)
    }

    /// The settings that it names, mostly as remedies.
    pub fn settings(&self) -> impl Iterator<Item = Mention<'_>> {
        mention::parts(&self.cause).filter_map(|(_, setting)| setting)
    }
}

/// For the readers and the doors of this workspace, whose texts mark settings as `⟦name value⟧`.
#[doc(hidden)]
impl Remark {
    pub fn new(severity: Severity, cause: impl Into<String>) -> Self {
        let (table, sheet, row, column, place) = Default::default();
        Self { severity, table, sheet, row, column, place, cause: cause.into() }
    }

    /// The remark as a part of another's text.
    pub fn marked(&self) -> String {
        format!("{}{}", self.place, self.cause)
    }

    pub fn with_flags(&self) -> String {
        mention::with_flags(&self.marked())
    }

    /// Another remark on the same place.
    #[must_use]
    pub fn saying(&self, severity: Severity, cause: impl Into<String>) -> Self {
        Self { severity, cause: cause.into(), ..self.clone() }
    }

    /// The remark as one on a `table`, with `label` before its place.
    #[must_use]
    pub fn about(self, table: Option<&'static str>, label: &str) -> Self {
        Self { table: table.or(self.table), place: format!("{label}{}", self.place), ..self }
    }
}

/// With settings as a [`Mention`] displays.
impl Display for Remark {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.worded(|setting| setting.to_string()))
    }
}

#[doc(hidden)]
impl Remarks {
    pub fn note(&mut self, cause: impl Into<String>) {
        self.add(Remark::new(Severity::Note, cause));
    }

    pub fn warn(&mut self, cause: impl Into<String>) {
        self.add(Remark::new(Severity::Warning, cause));
    }

    pub fn add(&mut self, remark: Remark) {
        let texts =
            if remark.severity == Severity::Note { &mut self.notes } else { &mut self.warnings };
        texts.push(remark.with_flags());
        self.all.push(remark);
    }

    /// Takes those on another table, as by [`Remark::about`].
    pub fn append(&mut self, others: Self, table: Option<&'static str>, label: &str) {
        others.all.into_iter().for_each(|remark| self.add(remark.about(table, label)));
        self.columns.extend(others.columns.into_iter().map(|taken| ColumnUse { table, ..taken }));
    }
}
