//! The result for a person: a summary, then the schedule.

use std::fmt::Write as _;
use std::io::{self, Write};

use console::measure_text_width;
use pwc_instance::Time;

use super::{Report, Run, percent, stop_reason};
use crate::args::{METHODS, name_of};
use crate::output::Sink;
use crate::terminal::printable;

const HEADINGS: [&str; 7] = ["Machine", "Job", "Start", "End", "Release", "Wait", "Weight"];
const NAME_COLUMN: usize = 1;
/// One very long name must not push every row's times off the screen.
const WIDEST_COLUMN: usize = 40;

pub(super) fn write(report: &Report, out: &mut Sink) -> io::Result<()> {
    report.write_summary(out)?;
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

impl Report<'_> {
    /// What was solved and how the search ended, in a line.
    pub(crate) fn headline(&self) -> String {
        let jobs = counted(self.runs.len(), "job");
        let machines = counted(self.list.instance().machines(), "machine");
        format!("{jobs} on {machines}: {}", stop_reason(self.outcome.stop_reason).1)
    }

    pub(crate) fn write_summary(&self, out: &mut Sink) -> io::Result<()> {
        let (outcome, units) = (self.outcome, self.list.units());
        let unit = self.unit_suffix();
        let method = name_of(METHODS, self.method);
        writeln!(out, "{} ({method}, {:.2} s)\n", self.headline(), self.seconds)?;
        let from = if units.moments_are_numbers() { "" } else { ", from the first release" };
        let (cost, bound) = (units.cost(outcome.cost), units.cost(outcome.lower_bound));
        writeln!(out, "Cost          {cost}{unit} (total weighted completion time{from})")?;
        writeln!(out, "Lower bound   {bound}{unit} (gap {})", percent(outcome.gap()))?;
        let (flow_time, gap) = (units.cost(self.flow_time), percent(self.flow_time_gap()));
        writeln!(
            out,
            "Flow time     {flow_time}{unit} (weighted, from release to end; gap {gap})"
        )?;
        let Some(longest) = self.runs.iter().max_by_key(|run| run.wait()) else { return Ok(()) };
        match self.runs.iter().filter(|run| run.wait() > 0).count() {
            0 => writeln!(out, "Waiting       no job waits")?,
            waiting => writeln!(
                out,
                "Waiting       {waiting} of {}; mean of all {:.2}{unit}, longest {}{unit} (job {})",
                counted(self.runs.len(), "job"),
                self.mean_wait(),
                units.length(longest.wait()),
                printable(&self.list.name(longest.id)),
            )?,
        }
        let busy = self.machine_use(&self.runs, self.list.instance().machines());
        let [first, last] = [self.span.0, self.span.1].map(|time| self.readable(time));
        writeln!(out, "Machine use   {busy:.0}% from {first} to {last}")
    }

    /// The unit, to follow a number; empty if there is none.
    pub(crate) fn unit_suffix(&self) -> String {
        self.list.units().unit().map(|unit| format!(" {unit}")).unwrap_or_default()
    }

    /// A point in time without the ISO `T` and idle seconds.
    pub(crate) fn readable(&self, time: Time) -> String {
        let mut text = String::new();
        self.push_readable(time, &mut text);
        text
    }

    fn push_readable(&self, time: Time, text: &mut String) {
        let _ = write!(text, "{}", self.list.units().moment(time));
        if text.get(10..11) == Some("T") {
            text.replace_range(10..11, " ");
            if text.get(16..19) == Some(":00") && text.get(19..20) != Some(".") {
                text.replace_range(16..19, "");
            }
        }
    }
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

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
