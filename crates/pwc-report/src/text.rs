//! The result for a person: a summary, then the schedule.

use std::fmt::Write as _;
use std::io::{self, Write};

use console::measure_text_width;
use pwc_instance::Time;

use crate::report::{Report, Run, Sink};
use crate::words::{counted, percent, printable};

const HEADINGS: [&str; 9] =
    ["Machine", "Job", "Start", "End", "Release", "Wait", "Weight", "Due", "Late"];
const DUE_COLUMNS: usize = 2;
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
    let widths =
        &widths[..HEADINGS.len() - if report.minimises_tardiness() { 0 } else { DUE_COLUMNS }];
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

pub(crate) fn write_summary(report: &Report, out: &mut Sink) -> io::Result<()> {
    let (outcome, units) = (report.outcome, report.list.units());
    let unit = report.unit_suffix();
    let method = report.method;
    writeln!(out, "{} ({method}, {:.2} s)\n", report.headline(), report.seconds)?;
    let meaning = match (report.minimises_tardiness(), units.moments_are_numbers()) {
        (true, _) => "tardiness",
        (false, true) => "completion time",
        (false, false) => "completion time, from the first release",
    };
    let (cost, bound) = (units.cost(outcome.cost), units.cost(outcome.lower_bound));
    writeln!(out, "Cost          {cost}{unit} (total weighted {meaning})")?;
    writeln!(out, "Lower bound   {bound}{unit} (gap {})", percent(outcome.gap()))?;
    if report.has_due_dates() {
        write_lateness(report, out)?;
    }
    let gap = report.flow_time_gap().map(|gap| format!("; gap {}", percent(gap)));
    let (flow_time, gap) = (units.cost(report.flow_time), gap.unwrap_or_default());
    writeln!(out, "Flow time     {flow_time}{unit} (weighted, from release to end{gap})")?;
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

fn write_lateness(report: &Report, out: &mut Sink) -> io::Result<()> {
    let Some(worst) = report.late_runs().max_by_key(|run| run.tardiness()) else {
        return writeln!(out, "Late          no job is late");
    };
    let (units, unit) = (report.list.units(), report.unit_suffix());
    writeln!(
        out,
        "Late          {} of {}, by {}{unit} in all; most {}{unit} (job {})",
        report.late_runs().count(),
        counted(report.runs.len(), "job"),
        units.length(report.late_runs().map(Run::tardiness).fold(0, Time::saturating_add)),
        units.length(worst.tardiness()),
        printable(&report.list.name(worst.id)),
    )
}

fn fill(cells: &mut [String; HEADINGS.len()], report: &Report, run: &Run) {
    cells.iter_mut().for_each(String::clear);
    let [machine, name, start, end, release, wait, weight, due, late] = cells;
    name.push_str(&printable(&report.list.name(run.id)));
    report.push_readable(run.start, start);
    report.push_readable(run.end(), end);
    report.push_readable(run.job.release, release);
    // Writing to a string cannot fail.
    let _ = write!(machine, "{}", run.machine);
    let _ = write!(wait, "{}", report.list.units().length(run.wait()));
    let _ = write!(weight, "{}", report.list.units().weight(run.job.weight));
    if let Some(time) = run.due().filter(|_| report.minimises_tardiness()) {
        report.push_readable(time, due);
    }
    if run.tardiness() > 0 {
        let _ = write!(late, "{}", report.list.units().length(run.tardiness()));
    }
}

fn write_row(cells: &[String], widths: &[usize], out: &mut Sink) -> io::Result<()> {
    let filled = cells[..widths.len()].iter().rposition(|cell| !cell.is_empty());
    let cells = &cells[..=filled.unwrap_or(0)];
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
