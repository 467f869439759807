//! The result for a person: a summary, then the schedule.

use std::fmt::Write as _;
use std::io::{self, Write};

use console::measure_text_width;

use crate::report::{Report, Run, Sink};
use crate::words::{counted, percent, printable};

const HEADINGS: [&str; 7] = ["Machine", "Job", "Start", "End", "Release", "Wait", "Weight"];
const NAME_COLUMN: usize = 1;
/// One very long name must not push every row's times off the screen.
const WIDEST_COLUMN: usize = 40;

pub(crate) fn write(report: &Report, out: &mut Sink) -> io::Result<()> {
    write_summary(report, out)?;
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
    writeln!(out)?;
    write_row(&HEADINGS.map(String::from), &widths, out)?;
    for (index, runs) in report.machines().enumerate() {
        if index > 0 {
            writeln!(out)?;
        }
        for run in runs {
            fill(&mut cells, report, run);
            write_row(&cells, &widths, out)?;
        }
    }
    Ok(())
}

pub(crate) fn write_summary(report: &Report, out: &mut Sink) -> io::Result<()> {
    let (outcome, units) = (report.outcome, report.list.units());
    let unit = report.unit_suffix();
    let method = report.method;
    writeln!(out, "{} ({method}, {:.2} s)\n", report.headline(), report.seconds)?;
    let from = if units.moments_are_numbers() { "" } else { ", from the first release" };
    let (cost, bound) = (units.cost(outcome.cost), units.cost(outcome.lower_bound));
    writeln!(out, "Cost          {cost}{unit} (total weighted completion time{from})")?;
    writeln!(out, "Lower bound   {bound}{unit} (gap {})", percent(outcome.gap()))?;
    let (flow_time, gap) = (units.cost(report.flow_time), percent(report.flow_time_gap()));
    writeln!(out, "Flow time     {flow_time}{unit} (weighted, from release to end; gap {gap})")?;
    let Some(longest) = report.runs.iter().max_by_key(|run| run.wait()) else { return Ok(()) };
    match report.runs.iter().filter(|run| run.wait() > 0).count() {
        0 => writeln!(out, "Waiting       no job waits")?,
        waiting => writeln!(
            out,
            "Waiting       {waiting} of {}; mean of all {:.2}{unit}, longest {}{unit} (job {})",
            counted(report.runs.len(), "job"),
            report.mean_wait(),
            units.length(longest.wait()),
            printable(&report.list.name(longest.id)),
        )?,
    }
    let busy = report.machine_use(&report.runs, report.list.instance().machines());
    let [first, last] = [report.span.0, report.span.1].map(|time| report.readable(time));
    writeln!(out, "Machine use   {busy:.0}% from {first} to {last}")
}

fn fill(cells: &mut [String; 7], report: &Report, run: &Run) {
    cells.iter_mut().for_each(String::clear);
    let [machine, name, start, end, release, wait, weight] = cells;
    name.push_str(&printable(&report.list.name(run.id)));
    report.push_readable(run.start, start);
    report.push_readable(run.end(), end);
    report.push_readable(run.job.release, release);
    // Writing to a string cannot fail.
    let _ = write!(machine, "{}", run.machine);
    let _ = write!(wait, "{}", report.list.units().length(run.wait()));
    let _ = write!(weight, "{}", report.list.units().weight(run.job.weight));
}

fn write_row(cells: &[String; 7], widths: &[usize; 7], out: &mut Sink) -> io::Result<()> {
    for (column, (cell, widest)) in cells.iter().zip(widths).enumerate() {
        let padding = &[b' '; WIDEST_COLUMN][..widest.saturating_sub(width(cell))];
        let cell = cell.as_bytes();
        let [left, right] = if column == NAME_COLUMN { [cell, padding] } else { [padding, cell] };
        out.write_all(left)?;
        out.write_all(right)?;
        out.write_all(if column + 1 == cells.len() { b"\n" } else { b"  " })?;
    }
    Ok(())
}

fn width(cell: &str) -> usize {
    if cell.is_ascii() { cell.len() } else { measure_text_width(cell) }
}
