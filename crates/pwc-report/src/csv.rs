//! The schedule as CSV for a spreadsheet.

use std::fmt::Display;
use std::io::{self, Write};

use crate::report::{Report, Sink};

pub(crate) fn write(report: &Report, out: &mut Sink) -> io::Result<()> {
    let (list, units) = (report.list, report.list.units());
    // Without the mark, Excel takes UTF-8 for the local code page.
    if (0..report.runs.len()).any(|job| !list.name(job).is_ascii()) {
        write!(out, "\u{feff}")?;
    }
    // A spreadsheet that saves with semicolons also opens only such files, with decimal commas.
    let (separator, point) = if list.has_semicolons() { (";", b',') } else { (",", b'.') };
    let header = ["job", "machine", "start", "end", "duration", "weight", "release", "wait"];
    writeln!(out, "{}", header.join(separator))?;
    let mut numbers = Vec::new();
    for run in &report.runs {
        let name = list.name(run.id);
        // The apostrophe keeps a spreadsheet from running the name as a formula.
        let guard = if name.starts_with(['=', '+', '-', '@', '\'']) { "'" } else { "" };
        if name.contains([',', ';', '\t', '"', '\n', '\r']) {
            write!(out, "\"{guard}{}\"", name.replace('"', "\"\""))?;
        } else {
            write!(out, "{guard}{name}")?;
        }
        let cells: [&dyn Display; 7] = [
            &run.machine,
            &units.moment(run.start),
            &units.moment(run.end()),
            &units.length(run.job.length),
            &units.weight(run.job.weight),
            &units.moment(run.job.release),
            &units.length(run.wait()),
        ];
        numbers.clear();
        cells.iter().try_for_each(|cell| write!(numbers, "{separator}{cell}"))?;
        numbers.iter_mut().filter(|byte| **byte == b'.').for_each(|byte| *byte = point);
        numbers.push(b'\n');
        out.write_all(&numbers)?;
    }
    Ok(())
}
