//! Tables of figures, and the formats that they are printed in.

mod csv;
mod latex;
mod markdown;
mod model;

use anyhow::Result;

use crate::files;
pub(crate) use model::{Cell, Group, Report, Row, Table, geometric_mean, mean};

#[derive(Clone, Copy, clap::ValueEnum)]
pub(crate) enum Format {
    Markdown,
    Latex,
    Csv,
}

impl Table {
    /// Prints it as Markdown, below a paragraph on how it was measured.
    pub(crate) fn print(self, preface: String) -> Result<()> {
        files::print(&markdown::render(&Report { preface: vec![preface], tables: vec![self] }))
    }
}

impl Report {
    pub(crate) fn render(&self, format: Format) -> Result<String> {
        match format {
            Format::Markdown => Ok(markdown::render(self)),
            Format::Latex => Ok(latex::render(self)),
            Format::Csv => csv::render(self),
        }
    }
}
