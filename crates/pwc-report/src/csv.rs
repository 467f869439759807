//! The schedule as CSV for a spreadsheet.

use std::io::{self, Write};

use crate::columns::{Column, Entry, JOB};
use crate::report::{Report, Sink};

pub(crate) fn write(report: &Report, out: &mut Sink) -> io::Result<()> {
    let (list, units) = (report.list, report.list.units());
    let machines = list.machine_names();
    // Without the mark, Excel takes UTF-8 for the local code page.
    if (0..report.runs.len()).any(|job| !list.name(job).is_ascii())
        || machines.iter().chain(list.family_names()).any(|name| !name.is_ascii())
    {
        write!(out, "\u{feff}")?;
    }
    // A spreadsheet that saves with semicolons also opens only such files, with decimal commas.
    let (separator, point) = if list.has_semicolons() { (";", b',') } else { (",", b'.') };
    let columns = Column::of(list, report.counts_due_dates());
    let headers = [JOB].into_iter().chain(columns.iter().map(|column| column.header()));
    writeln!(out, "{}", Vec::from_iter(headers).join(separator))?;
    let mut number = Vec::new();
    for run in &report.runs {
        write_name(&list.name(run.id), out)?;
        for column in &columns {
            out.write_all(separator.as_bytes())?;
            match column.entry(report, run) {
                Entry::Name(name) => write_name(name, out)?,
                entry => {
                    number.clear();
                    write!(number, "{}", entry.shown(units))?;
                    number.iter_mut().filter(|byte| **byte == b'.').for_each(|byte| *byte = point);
                    out.write_all(&number)?;
                }
            }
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
