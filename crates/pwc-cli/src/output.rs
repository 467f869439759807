//! Where results go, and in which form.

use std::io::{self, Write};
use std::path::Path;
use std::time::Duration;

use pwc_instance::job_list::JobList;
use pwc_instance::job_list::setting::Choices;
use pwc_output::{OutputFile, Place};
use pwc_report::{Format, Report};

use crate::failure::Failure;
use crate::input::ending;

/// The forms of a result by name.
pub const FORMATS: Choices<Format> = &[
    ("text", Format::Text, ""),
    ("json", Format::Json, ""),
    ("csv", Format::Csv, ""),
    ("xlsx", Format::Xlsx, ""),
    ("work-lists", Format::WorkLists, "A page to print, with each machine's jobs in order"),
    ("why-late", Format::WhyLate, "Why each late job is late"),
];
/// Kept back from the time limit for each job, to check the schedule and write it.
const WRITING_TIME: Duration = Duration::from_micros(2);
const WORKBOOK_TIME: Duration = Duration::from_micros(40);

/// A file that could be written when it was tried, and the form of the report that it gets.
pub struct Target {
    pub(crate) file: OutputFile,
    format: Format,
    is_misnamed: bool,
}

impl Target {
    /// The result's and the chart's, for those that have a path. Neither may replace the other.
    pub fn for_solve(
        (result, format): (Option<&Path>, Option<Format>),
        chart: Option<&Path>,
        keep: &[Place],
    ) -> Result<[Option<Self>; 2], Failure> {
        let in_use = Vec::from_iter(keep.iter().cloned().chain(result.map(Place::of)));
        Ok([
            result.map(|path| Self::for_result(path, format, keep)).transpose()?,
            chart.map(|path| Self::for_chart(path, &in_use)).transpose()?,
        ])
    }

    /// As `--output` has it: without a `format`, the ending decides. `keep` are files that it must
    /// not replace.
    pub fn for_result(
        path: &Path,
        format: Option<Format>,
        keep: &[Place],
    ) -> Result<Self, Failure> {
        let format = format.unwrap_or(match ending(path).as_str() {
            "json" => Format::Json,
            "csv" => Format::Csv,
            "xlsx" => Format::Xlsx,
            _ => Format::Text,
        });
        let is_misnamed = format == Format::Text && ["xls", "ods"].contains(&&*ending(path));
        Ok(Self { file: file(path, keep)?, format, is_misnamed })
    }

    /// As `--gantt` has it.
    pub fn for_chart(path: &Path, keep: &[Place]) -> Result<Self, Failure> {
        let format = match ending(path).as_str() {
            "svg" => Format::Svg,
            "html" | "htm" => Format::Html,
            _ => {
                return Err(Failure::bad_input("the name after ⟦gantt⟧ must end in .svg or .html"));
            }
        };
        Ok(Self { file: file(path, keep)?, format, is_misnamed: false })
    }

    /// The form of the report.
    pub fn format(&self) -> Format {
        self.format
    }

    /// What the user should know before the work begins.
    pub fn warning(&self) -> Option<&'static str> {
        self.is_misnamed
            .then_some("the result is plain text; for a workbook, let its name end in .xlsx")
    }

    /// Writes the file whole or not at all. If that fails, the report goes to another file, which the
    /// failure names.
    pub fn write(&self, report: &Report) -> Result<(), Failure> {
        let written = self.file.write(|out| report.write(self.format, out));
        written.map_err(|error| rescue(report, self.format, error.into()))
    }
}

/// Keeps a report that could not be written, in its form or else as JSON, and says where.
pub(crate) fn rescue(report: &Report, format: Format, failure: Failure) -> Failure {
    let keep = |format| {
        let ending = match format {
            Format::Json => "json",
            Format::Csv => "csv",
            Format::Xlsx => "xlsx",
            Format::Svg => "svg",
            Format::Html | Format::WorkLists => "html",
            _ => "txt",
        };
        pwc_output::write_elsewhere("pwc-plan-", ending, |out| report.write(format, out))
    };
    match keep(format).or_else(|| keep(Format::Json)) {
        Some(path) => {
            Failure::failed(format!("{failure}; the plan is in {} instead", path.display()))
        }
        None => Failure::failed(format!(
            "{failure}; nor can the temporary or the current folder take the plan"
        )),
    }
}

/// What a time limit must leave for reports in these forms.
pub fn writing_time(list: &JobList, formats: impl IntoIterator<Item = Format>) -> Duration {
    let for_each_job = |format| if format == Format::Xlsx { WORKBOOK_TIME } else { WRITING_TIME };
    formats.into_iter().map(for_each_job).sum::<Duration>() * list.instance().jobs().len() as u32
}

pub(crate) fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    Ok(pwc_output::print(write)?)
}

/// Tries the path before the work begins.
pub(crate) fn file(path: &Path, keep: &[Place]) -> Result<OutputFile, Failure> {
    OutputFile::new(path, keep).map_err(Failure::bad_input)
}
