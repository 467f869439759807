//! The forms that a report can take.

use std::io::{self, BufWriter, Write};

use pwc_instance::job_list::JobList;

use crate::report::Report;
use crate::{csv, gantt, json, lateness, summary, text, work_lists, xlsx};

/// A form of a [`Report`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// The few lines at the top of [`Format::Text`].
    Summary,
    /// The summary and the schedule, for a person.
    Text,
    /// All figures and the schedule, for a program.
    Json,
    /// The same without the schedule.
    JsonSummary,
    /// The schedule, for a spreadsheet.
    Csv,
    /// A workbook: the schedule with the list's other columns, the summary, and the work lists.
    Xlsx,
    /// A Gantt chart as a still picture.
    Svg,
    /// A Gantt chart as a page with zoom and details, which needs no other file.
    Html,
    /// Each machine's jobs in order, as a page that prints them on sheets of their own.
    WorkLists,
    /// Why each late job is late, for a person.
    WhyLate,
}

impl Format {
    /// Whether the form has room for a plan of this list, and else why not. Ask before solving.
    pub fn admits(self, list: &JobList) -> Result<(), &'static str> {
        if self == Self::Xlsx { xlsx::admits(list) } else { Ok(()) }
    }
}

impl Report<'_> {
    /// Writes the report, through a buffer of its own.
    pub fn write(&self, format: Format, mut out: impl Write) -> io::Result<()> {
        let write = match format {
            Format::Summary => summary::write,
            Format::Text => text::write,
            Format::Json => json::write,
            Format::JsonSummary => json::write_summary,
            Format::Csv => csv::write,
            Format::Xlsx => xlsx::write,
            Format::Svg => gantt::svg::write,
            Format::Html => gantt::html::write,
            Format::WorkLists => work_lists::write,
            Format::WhyLate => lateness::write,
        };
        let mut out = BufWriter::with_capacity(1 << 16, &mut out as &mut dyn Write);
        write(self, &mut out)?;
        out.flush()
    }
}
