//! How good the plan is, in a few lines.

use std::io::{self, Write};

use pwc_instance::job_list::OldPlan;
use pwc_instance::{Objective, Time};

use crate::change::{Change, News};
use crate::report::{Report, Run, Sink};
use crate::words::{counted, percent, printable, readable};

const MOST_NAMED: usize = 8;

pub(crate) fn write(report: &Report, out: &mut Sink) -> io::Result<()> {
    writeln!(out, "{} ({}, {:.2} s)\n", report.headline(), report.method, report.seconds)?;
    lines(report).into_iter().try_for_each(|(label, text)| writeln!(out, "{label:14}{text}"))
}

impl Report<'_> {
    /// The lines of the summary, each with its label.
    #[doc(hidden)]
    pub fn lines(&self) -> Vec<(&'static str, String)> {
        lines(self)
    }
}

/// Each line's label and text.
pub(crate) fn lines(report: &Report) -> Vec<(&'static str, String)> {
    let (outcome, units, unit) = (report.outcome, report.list.units(), report.unit_suffix());
    let (cost, bound) = (report.cost(outcome.cost), report.cost(outcome.lower_bound));
    let mut lines = vec![
        ("Cost", format!("{cost} ({})", meaning_of_cost(report))),
        ("Lower bound", format!("{bound} (gap {})", percent(report.gap()))),
    ];
    lines
        .extend(report.has_due_dates().then(|| ("Late", off_time(report, "late", Run::tardiness))));
    lines.extend(
        report.counts_earliness().then(|| ("Early", off_time(report, "early", Run::early))),
    );
    let gap = report.flow_time_gap().map(|gap| format!("; gap {}", percent(gap)));
    let (flow_time, gap) = (report.flow_time(), gap.unwrap_or_default());
    lines.push(("Flow time", format!("{flow_time}{unit} (weighted, from release to end{gap})")));
    if let Some(longest) = report.runs.iter().max_by_key(|run| run.wait()) {
        let busy = report.machine_use(&report.runs, report.list.instance().machines());
        lines.push(("Waiting", waiting(report, longest)));
        lines.push(("Machine use", format!("{busy:.0}% from {}", report.period())));
    }
    if let Some((count, time)) = report.changeovers() {
        lines.push((
            "Changeovers",
            format!("{count}, which take {}{unit} in all", units.length(time)),
        ));
    }
    lines.extend(stocks(report));
    lines.extend(named(report, report.runs_with(&[Change::Running])).map(|jobs| ("Running", jobs)));
    if let Some(old) = report.list.old_plan() {
        lines.extend([("Kept", kept(report, old)), ("Moved", moved(report))]);
        let line = |(news, label)| Some((label, named(report, report.runs_in_the(news))?));
        lines.extend(News::ALL.into_iter().filter_map(line));
    }
    if let Some(calendar) = units.shifts() {
        let counted = if units.calendar().is_some() {
            "no other time counts above"
        } else {
            "all time counts above"
        };
        lines.push(("Working time", format!("{} ({counted})", calendar.hours())));
        let closed = calendar.closed();
        lines.extend((!closed.is_empty()).then(|| ("Closed", closed.to_string())));
    }
    lines.extend(units.zone().map(|zone| ("Clock", zone.to_string())));
    lines
}

pub(crate) fn meaning_of_cost(report: &Report) -> &'static str {
    match (report.list.instance().objective(), report.list.units().moments_are_numbers()) {
        (Objective::Completion, true) => "total weighted completion time",
        (Objective::Completion, false) => "total weighted completion time, from the first release",
        (Objective::JustInTime, _) => "total weighted time early and late",
        (Objective::LateJobs, _) => "total weight of the late jobs",
        (Objective::Lateness, _) => "largest lateness",
        (Objective::Makespan, true) => "last end",
        (Objective::Makespan, false) => "last end, from the first release",
        _ => "total weighted tardiness",
    }
}

/// The jobs that are late, or early, `by` some time.
fn off_time(report: &Report, word: &str, by: fn(&Run) -> Time) -> String {
    let runs = || report.runs.iter().filter(|run| by(run) > 0);
    let loose = report.runs.iter().filter(|run| report.list.order(run.id).is_none()).count();
    let (count, noun) =
        (report.orders().len() + loose, if report.list.has_routes() { "order" } else { "job" });
    let Some(worst) = runs().max_by_key(|run| by(run)) else {
        return format!("no {noun} is {word}");
    };
    let (units, unit) = (report.list.units(), report.unit_suffix());
    format!(
        "{} of {}, by {}{unit} in all; most {}{unit} ({noun} {})",
        runs().count(),
        counted(count, noun),
        units.length(runs().map(by).fold(0, Time::saturating_add)),
        units.length(by(worst)),
        printable(report.list.order(worst.id).unwrap_or(&report.list.name(worst.id))),
    )
}

/// The busiest tools, and the setters.
fn stocks(report: &Report) -> Vec<(&'static str, String)> {
    let mut tools = report.stocks();
    let setters = tools.split_off(report.list.tool_names().len().min(tools.len()));
    tools.sort_by(|a, b| report.use_of(b).total_cmp(&report.use_of(a)));
    let busiest = Vec::from_iter(
        tools.iter().take(3).map(|tool| format!("{} {:.0}%", tool.name, report.use_of(tool))),
    );
    let tools = (!tools.is_empty())
        .then(|| ("Tools", format!("{}; in most use: {}", tools.len(), busiest.join(", "))));
    tools
        .into_iter()
        .chain(setters.iter().map(|it| {
            ("Setters", format!("{}, at work for {:.0}% of the time", it.count, report.use_of(it)))
        }))
        .collect()
}

fn kept(report: &Report, old: &OldPlan) -> String {
    let (kept, new) =
        (report.runs_with(Change::BEGUN).count(), report.runs_in_the(News::New).count());
    let (kept, from) = (counted(kept, "job"), readable(report.list.units().moment(old.from)));
    let is_from_now = report.settings().any(|setting| setting.0 == "now");
    let (dropped, done) = (old.dropped_jobs, if is_from_now { "done or " } else { "" });
    format!("{kept} begun before {from}; {new} new, {dropped} {done}no longer listed")
}

fn moved(report: &Report) -> String {
    let count = |changes: &[Change]| report.runs_with(changes).count();
    let (moved, same) = (count(Change::MOVED), count(&[Change::Same]));
    if moved == 0 {
        return "no job".into();
    }
    let (others, transferred) = (counted(moved + same, "other job"), count(&[Change::Transferred]));
    let names = first_names(report, report.runs_with(Change::MOVED));
    format!("{moved} of {others}, {transferred} to another machine: {names}")
}

/// Their count and their names, if there are any.
fn named<'a>(report: &Report, runs: impl Iterator<Item = &'a Run>) -> Option<String> {
    let runs = Vec::from_iter(runs);
    let names = first_names(report, runs.iter().copied());
    (!runs.is_empty()).then(|| format!("{}: {names}", counted(runs.len(), "job")))
}

fn first_names<'a>(report: &Report, mut runs: impl Iterator<Item = &'a Run>) -> String {
    let name = |run: &Run| printable(&report.list.name(run.id)).into_owned();
    let mut names = Vec::from_iter(runs.by_ref().take(MOST_NAMED).map(name));
    names.extend(runs.next().map(|_| "and more".into()));
    names.join(", ")
}

fn waiting(report: &Report, longest: &Run) -> String {
    let unit = report.unit_suffix();
    match report.runs.iter().filter(|run| run.wait() > 0).count() {
        0 => "no job waits".into(),
        waiting => format!(
            "{waiting} of {}; mean of all {:.2}{unit}, longest {}{unit} (job {})",
            counted(report.runs.len(), "job"),
            report.mean_wait(),
            report.list.units().length(longest.wait()),
            printable(&report.list.name(longest.id)),
        ),
    }
}
