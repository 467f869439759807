//! A job list, once it is read.

use std::borrow::Cow;

use pwc_table::{Remarks, Table};

use super::units::Units;
use crate::{Instance, Job, JobId, Objective, Time};

/// An [`Instance`] with the names and units of the file that it came from.
#[derive(Clone, Debug)]
pub struct JobList {
    pub(super) instance: Instance,
    pub(super) names: Option<Vec<Box<str>>>,
    /// Where the instance does not hold them, because its objective is completion time.
    pub(super) unused_due_dates: UnusedDueDates,
    pub(super) units: Units,
    pub(super) remarks: Remarks,
    pub(super) semicolons: bool,
}

#[derive(Clone, Debug)]
pub(super) enum UnusedDueDates {
    None,
    /// They cannot be read, or fall between the instance's time steps.
    Unknown,
    Known(Vec<Time>),
}

impl JobList {
    /// The size of the largest file that is read.
    pub const MAX_FILE_BYTES: usize = Table::MAX_BYTES;

    /// The jobs in whole numbers: times in steps of the file's unit, weights scaled likewise.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// The job's id as typed, or its position from one where the file has no ids.
    ///
    /// # Panics
    /// May panic if the instance has no such job.
    pub fn name(&self, job: JobId) -> Cow<'_, str> {
        match &self.names {
            Some(names) => Cow::Borrowed(&names[job]),
            None => (job + 1).to_string().into(),
        }
    }

    /// Each job's due date under either objective, with [`Job::NEVER_DUE`] for a job without one.
    /// `None` if the objective is completion time, and the file's due dates cannot be read or fall
    /// between the instance's time steps.
    pub fn due_dates(&self) -> Option<impl Fn(JobId) -> Time> {
        let is_known = !matches!(self.unused_due_dates, UnusedDueDates::Unknown);
        is_known.then_some(|job: JobId| match (&self.unused_due_dates, self.instance.objective()) {
            (UnusedDueDates::Known(dues), _) => dues[job],
            (_, Objective::Completion) => Job::NEVER_DUE,
            _ => self.instance.jobs()[job].due,
        })
    }

    /// The way back to the file's units and calendar.
    pub fn units(&self) -> &Units {
        &self.units
    }

    /// How the file was read: which columns, in which units.
    pub fn notes(&self) -> &[String] {
        &self.remarks.notes
    }

    /// What was left out, filled in or rounded. Show these to the user.
    pub fn warnings(&self) -> &[String] {
        &self.remarks.warnings
    }

    /// Whether the file is CSV with semicolons, as spreadsheets with a decimal comma write it.
    /// A CSV file for the same user should then have semicolons and decimal commas too.
    pub fn has_semicolons(&self) -> bool {
        self.semicolons
    }
}
