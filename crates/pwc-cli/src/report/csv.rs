//! The schedule as CSV for a spreadsheet.

use std::io::{self, Write};

use super::Report;
use crate::output::Sink;

pub(super) fn write(report: &Report, out: &mut Sink) -> io::Result<()> {
    let (list, units) = (report.list, report.list.units());
    // Without the mark, Excel takes UTF-8 for the local code page.
    if (0..report.runs.len()).any(|job| !list.name(job).is_ascii()) {
        write!(out, "\u{feff}")?;
    }
    writeln!(out, "job,machine,start,end,duration,weight,release,wait")?;
    for run in &report.runs {
        let name = list.name(run.id);
        // The apostrophe keeps a spreadsheet from running the name as a formula.
        let guard = if name.starts_with(['=', '+', '-', '@', '\'']) { "'" } else { "" };
        if name.contains([',', ';', '\t', '"', '\n', '\r']) {
            write!(out, "\"{guard}{}\"", name.replace('"', "\"\""))?;
        } else {
            write!(out, "{guard}{name}")?;
        }
        let [start, end, release] =
            [run.start, run.end(), run.job.release].map(|t| units.moment(t));
        let [length, wait] = [run.job.length, run.wait()].map(|time| units.length(time));
        let weight = units.weight(run.job.weight);
        writeln!(out, ",{},{start},{end},{length},{weight},{release},{wait}", run.machine)?;
    }
    Ok(())
}
