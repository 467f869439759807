//! Job lists as people keep them: CSV, TSV, xlsx and JSON, with names, decimals, units and dates.
//!
//! A [`JobList`] holds an [`Instance`] in whole numbers, and the way back to the file's terms.
//! What could be read in two ways is refused, with the place, the cause and a remedy. Remedies
//! name the flags of the `pwc` command, which are the fields of [`ReadOptions`].
//!
//! ```
//! use pwc_instance::job_list::{JobList, ReadOptions};
//!
//! let mut options = ReadOptions::default();
//! options.machines = Some(2);
//! let list = JobList::read(b"Task;Duration (h);Ready\nLid;1,5;08:00\nHinge;0,25;08:30", &options)?;
//! let hinge = list.instance().jobs()[1];
//! assert_eq!(list.name(1), "Hinge");
//! assert_eq!(list.units().moment(hinge.release + hinge.length).to_string(), "08:45");
//! # Ok::<(), pwc_instance::job_list::ReadError>(())
//! ```

mod columns;
mod decode;
mod delimited;
mod duration;
mod jobs;
mod json;
mod moment;
mod number;
mod options;
mod ratio;
mod releases;
mod schedule;
mod sheet;
mod table;
mod units;
mod workbook;

use std::borrow::Cow;

pub use options::{Columns, DateOrder, DecimalMark, ReadOptions, Step};
pub use schedule::ScheduleError;
pub use units::{Unit, Units};

use crate::{Instance, JobId};
use table::Table;

/// An [`Instance`] with the names and units of the file that it came from.
#[derive(Clone, Debug)]
pub struct JobList {
    instance: Instance,
    names: Option<Vec<Box<str>>>,
    units: Units,
    remarks: Remarks,
    semicolons: bool,
}

/// Why a file cannot be read: the place, the cause and, where there is one, the remedy.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ReadError(String);

#[derive(Clone, Debug, Default)]
struct Remarks {
    notes: Vec<String>,
    warnings: Vec<String>,
}

impl JobList {
    /// The size of the largest file that is read.
    pub const MAX_FILE_BYTES: usize = 256 << 20;

    /// Reads a job list or a text instance. The content tells which, not the file's name.
    pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<Self, ReadError> {
        let mut remarks = Remarks::default();
        let header_score = |table: &Table| columns::best_header(table, &options.columns).1;
        let table = if workbook::is_workbook(bytes) {
            workbook::read(bytes, options.sheet.as_deref(), &header_score, &mut remarks)?
        } else {
            let text = decode::text(bytes, options.encoding.as_deref(), &mut remarks)?;
            if text.trim().is_empty() {
                return Err(ReadError("line 1: the file is empty".into()));
            }
            if options.sheet.is_some() {
                remarks.warnings.push("--sheet has no effect: this is not a workbook".into());
            }
            if json::is_json(&text) {
                json::read(&text, &["jobs", "tasks"])?
            } else if delimited::is_text_instance(&text, &header_score) {
                return Self::from_text(&text, options, remarks);
            } else {
                delimited::read(&text, &header_score)?
            }
        };
        jobs::read(&table, options, remarks)
    }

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
    #[doc(hidden)]
    pub fn has_semicolons(&self) -> bool {
        self.semicolons
    }

    fn from_text(
        text: &str,
        options: &ReadOptions,
        mut remarks: Remarks,
    ) -> Result<Self, ReadError> {
        let mut instance = text.parse::<Instance>().map_err(|e| ReadError(e.to_string()))?;
        let machines = machine_count(Some(instance.machines()), options, &mut remarks)?;
        if machines != instance.machines() {
            instance = Instance::new(machines, instance.jobs().to_vec())
                .map_err(|error| ReadError(error.to_string()))?;
        }
        if options.columns != Columns::default() || options.round.is_some() {
            remarks.warnings.push("--columns and --round have no effect on a text instance".into());
        }
        let units = Units { unit: options.unit, ..Units::default() };
        Ok(Self { instance, names: None, units, remarks, semicolons: false })
    }
}

fn machine_count(
    in_file: Option<usize>,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<usize, ReadError> {
    if let Some((asked, own)) = options.machines.zip(in_file).filter(|(asked, own)| asked != own) {
        remarks.notes.push(format!("--machines {asked} replaces the file's {own}"));
    }
    options.machines.or(in_file).ok_or_else(|| {
        ReadError(
            "the file does not give the number of machines; add it, as in --machines 2".into(),
        )
    })
}

fn check_size(bytes: &[u8]) -> Result<(), ReadError> {
    if bytes.len() > JobList::MAX_FILE_BYTES {
        let limit = JobList::MAX_FILE_BYTES >> 20;
        return Err(ReadError(format!("the file is larger than the limit of {limit} MiB")));
    }
    Ok(())
}
