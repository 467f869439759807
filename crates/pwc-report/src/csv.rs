//! The schedule as CSV for a spreadsheet.

use std::fmt::Display;
use std::io::{self, Write};

use crate::report::{Report, Sink};

pub(crate) const HEADER: [&str; 10] =
    ["job", "machine", "start", "end", "duration", "weight", "release", "wait", "due", "tardiness"];
pub(crate) const DUE_COLUMNS: usize = 2;
/// It follows those where machines are named.
pub(crate) const MACHINE_NAME: &str = "machine_name";

pub(crate) fn write(report: &Report, out: &mut Sink) -> io::Result<()> {
    let (list, units) = (report.list, report.list.units());
    let machines = list.machine_names();
    // Without the mark, Excel takes UTF-8 for the local code page.
    if (0..report.runs.len()).any(|job| !list.name(job).is_ascii())
        || machines.iter().any(|name| !name.is_ascii())
    {
        write!(out, "\u{feff}")?;
    }
    // A spreadsheet that saves with semicolons also opens only such files, with decimal commas.
    let (separator, point) = if list.has_semicolons() { (";", b',') } else { (",", b'.') };
    let columns = HEADER.len() - if report.minimises_tardiness() { 0 } else { DUE_COLUMNS };
    let last: &[&str] = if machines.is_empty() { &[] } else { &[MACHINE_NAME] };
    writeln!(out, "{}", [&HEADER[..columns], last].concat().join(separator))?;
    let mut numbers = Vec::new();
    for run in &report.runs {
        write_name(&list.name(run.id), out)?;
        let cells: [&dyn Display; HEADER.len() - 1] = [
            &run.machine,
            &report.start(run),
            &report.end(run),
            &units.length(run.job.length),
            &units.weight(run.job.weight),
            &list.release(run.id),
            &units.length(run.wait()),
            &report.due(run),
            &units.length(run.tardiness()),
        ];
        numbers.clear();
        cells[..columns - 1].iter().try_for_each(|cell| write!(numbers, "{separator}{cell}"))?;
        numbers.iter_mut().filter(|byte| **byte == b'.').for_each(|byte| *byte = point);
        out.write_all(&numbers)?;
        if let Some(name) = report.machine_name(run) {
            write!(out, "{separator}").and_then(|()| write_name(name, out))?;
        }
        out.write_all(b"\n")?;
    }
    Ok(())
}

fn write_name(name: &str, out: &mut Sink) -> io::Result<()> {
    // The apostrophe keeps a spreadsheet from running the name as a formula.
    let guard = if name.starts_with(['=', '+', '-', '@', '\'']) { "'" } else { "" };
    if name.contains([',', ';', '\t', '"', '\n', '\r']) {
        write!(out, "\"{guard}{}\"", name.replace('"', "\"\""))
    } else {
        write!(out, "{guard}{name}")
    }
}
