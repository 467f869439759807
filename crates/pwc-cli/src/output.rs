//! Where results go, and in which form.

use std::io::{self, Write};
use std::path::Path;

use pwc_output::{OutputFile, Place};
use pwc_report::{Format, Report};

use crate::failure::Failure;

/// A file that could be written when it was tried, and the form of the report that it gets.
pub struct Target {
    pub(crate) file: OutputFile,
    format: Format,
}

impl Target {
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
        Ok(Self { file: file(path, keep)?, format })
    }

    /// As `--gantt` has it.
    pub fn for_chart(path: &Path, keep: &[Place]) -> Result<Self, Failure> {
        let format = match ending(path).as_str() {
            "svg" => Format::Svg,
            "html" | "htm" => Format::Html,
            _ => {
                return Err(Failure::bad_input("the name after --gantt must end in .svg or .html"));
            }
        };
        Ok(Self { file: file(path, keep)?, format })
    }

    /// The form of the report.
    pub fn format(&self) -> Format {
        self.format
    }

    /// Writes the file whole or not at all.
    pub fn write(&self, report: &Report) -> Result<(), Failure> {
        Ok(self.file.write(|out| report.write(self.format, out))?)
    }
}

pub(crate) fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    Ok(pwc_output::print(write)?)
}

/// Tries the path before the work begins.
pub(crate) fn file(path: &Path, keep: &[Place]) -> Result<OutputFile, Failure> {
    OutputFile::new(path, keep).map_err(Failure::bad_input)
}

/// The ending of a file name, in lower case.
pub(crate) fn ending(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
