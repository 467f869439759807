//! The forms that a report can take.

use std::io::{self, BufWriter, Write};

use crate::report::Report;
use crate::{csv, gantt, json, text};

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
    /// The schedule, for a spreadsheet.
    Csv,
    /// A Gantt chart as a still picture.
    Svg,
    /// A Gantt chart as a page with zoom and details, which needs no other file.
    Html,
}

impl Report<'_> {
    /// Writes the report, through a buffer of its own.
    pub fn write(&self, format: Format, mut out: impl Write) -> io::Result<()> {
        let write = match format {
            Format::Summary => text::write_summary,
            Format::Text => text::write,
            Format::Json => json::write,
            Format::Csv => csv::write,
            Format::Svg => gantt::svg::write,
            Format::Html => gantt::html::write,
        };
        let mut out = BufWriter::with_capacity(1 << 16, &mut out as &mut dyn Write);
        write(self, &mut out)?;
        out.flush()
    }
}
