//! Where results go, and in which form.

use std::io::{self, Write};
use std::path::Path;

use pwc_output::{OutputFile, Place};
use pwc_report::Format;

use crate::failure::Failure;

pub(crate) fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    Ok(pwc_output::print(write)?)
}

/// Tries the path before the work begins. `keep` are files that it must not replace.
pub(crate) fn file(path: &Path, keep: &[Place]) -> Result<OutputFile, Failure> {
    OutputFile::new(path, keep).map_err(Failure::bad_input)
}

/// The form of a result under this name.
pub(crate) fn result_format(path: &Path) -> Format {
    match ending(path).as_str() {
        "json" => Format::Json,
        "csv" => Format::Csv,
        "xlsx" => Format::Xlsx,
        _ => Format::Text,
    }
}

/// The form of a chart under this name.
pub(crate) fn chart_format(path: &Path) -> Result<Format, Failure> {
    match ending(path).as_str() {
        "svg" => Ok(Format::Svg),
        "html" | "htm" => Ok(Format::Html),
        _ => Err(Failure::bad_input("the name after --gantt must end in .svg or .html")),
    }
}

/// The ending of a file name, in lower case.
pub(crate) fn ending(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
