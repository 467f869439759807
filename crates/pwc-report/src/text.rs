//! The result for a person: a summary, then the schedule.

use std::fmt::Write as _;
use std::io::{self, Write};

use console::measure_text_width;

use crate::columns::Column;
use crate::report::{Report, Run, Sink};
use crate::summary;
use crate::words::{printable, write_readable};

const HEADINGS: [&str; 12] = [
    "Machine",
    "Job",
    "Family",
    "Changeover",
    "Start",
    "End",
    "Release",
    "Wait",
    "Weight",
    "Due",
    "Late",
    "Early",
];
/// These are aligned left.
const NAME_COLUMNS: [usize; 2] = [1, 2];
/// One very long name must not push every row's times off the screen.
const WIDEST_COLUMN: usize = 40;

pub(crate) fn write(report: &Report, out: &mut Sink) -> io::Result<()> {
    summary::write(report, out)?;
    if report.runs.is_empty() {
        return Ok(());
    }
    let mut cells = HEADINGS.map(String::from);
    let mut widths = HEADINGS.map(str::len);
    for run in &report.runs {
        fill(&mut cells, report, run);
        for (widest, cell) in widths.iter_mut().zip(&cells) {
            *widest = width(cell).min(WIDEST_COLUMN).max(*widest);
        }
    }
    let is_shown = |heading: &str| match heading {
        "Family" => report.list.has_families(),
        "Changeover" => report.list.has_changeovers(),
        "Due" | "Late" => report.counts_due_dates(),
        "Early" => report.counts_earliness(),
        _ => true,
    };
    let widths =
        &Vec::from_iter(widths.into_iter().enumerate().filter(|own| is_shown(HEADINGS[own.0])));
    writeln!(out)?;
    write_row(&HEADINGS.map(String::from), widths, out)?;
    for (index, runs) in report.machines().enumerate() {
        if index > 0 {
            writeln!(out)?;
        }
        for run in runs {
            fill(&mut cells, report, run);
            write_row(&cells, widths, out)?;
        }
    }
    Ok(())
}

fn fill(cells: &mut [String; HEADINGS.len()], report: &Report, run: &Run) {
    cells.iter_mut().for_each(String::clear);
    let [machine, name, family, changeover, start, end, release, wait, weight, due, late, early] =
        cells;
    name.push_str(&printable(&report.list.name(run.id)));
    family.push_str(&printable(report.family(run).unwrap_or_default()));
    write_readable(report.start(run), start);
    write_readable(report.end(run), end);
    write_readable(report.list.release(run.id), release);
    // Writing to a string cannot fail.
    let _ = match report.machine_name(run) {
        Some(name) => write!(machine, "{}", printable(name)),
        None => write!(machine, "{}", run.machine),
    };
    let _ = write!(wait, "{}", report.list.units().length(run.wait()));
    let _ = write!(weight, "{}", report.list.units().weight(run.job.weight));
    if report.counts_due_dates() {
        write_readable(Column::Due.entry(report, run).shown(report.list.units()), due);
    }
    for (cell, time) in
        [(late, run.tardiness()), (early, run.early()), (changeover, run.changeover.0)]
    {
        if time > 0 {
            let _ = write!(cell, "{}", report.list.units().length(time));
        }
    }
}

/// `widths` has each column that is shown, with its width.
fn write_row(cells: &[String], widths: &[(usize, usize)], out: &mut Sink) -> io::Result<()> {
    let last = widths.iter().rposition(|&(column, _)| !cells[column].is_empty()).unwrap_or(0);
    for &(column, widest) in &widths[..=last] {
        let cell = &cells[column];
        let padding = &[b' '; WIDEST_COLUMN][..widest.saturating_sub(width(cell))];
        let cell = cell.as_bytes();
        let [left, right] =
            if NAME_COLUMNS.contains(&column) { [cell, padding] } else { [padding, cell] };
        out.write_all(left)?;
        out.write_all(right)?;
        out.write_all(if column == widths[last].0 { b"\n" } else { b"  " })?;
    }
    Ok(())
}

fn width(cell: &str) -> usize {
    if cell.is_ascii() { cell.len() } else { measure_text_width(cell) }
}
