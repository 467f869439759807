//! The result as JSON. It is written as a stream, with decimals that never pass through a float.

use std::fmt::{self, Display};
use std::io::{self, Write};

use pwc_instance::Objective;
use pwc_instance::job_list::{Calendar, Given};
use serde_json::{Value, json};

use crate::change::Change;
use crate::report::{Report, Run, Sink};
use crate::words::stop_name;

/// The version of the JSON results. Fields may be added without raising it.
pub const FORMAT_VERSION: u32 = 1;

pub(crate) fn write(report: &Report, out: &mut Sink) -> io::Result<()> {
    let (units, known) = (report.list.units(), report.knows_due_dates);
    write_figures(report, out)?;
    let quote = if units.moments_are_numbers() { "" } else { "\"" };
    for (place, (name, [first, last])) in report.orders().into_iter().enumerate() {
        let (start, end, due) =
            (report.start(first), report.end(last), or_null(report.list.due(last.id), quote));
        let tardiness = or_null(known.then(|| units.length(last.tardiness())), "");
        write!(out, "{}\n    ", if place == 0 { ",\n  \"orders\": [" } else { "," })?;
        write!(
            out,
            r#"{{"order": {}, "start": {quote}{start}{quote}, "end": {quote}{end}{quote}, "due": {due}, "tardiness": {tardiness}}}"#,
            json!(name)
        )?;
    }
    write!(out, "{},\n  \"schedule\": [", if report.orders().is_empty() { "" } else { "\n  ]" })?;
    for (index, run) in report.runs.iter().enumerate() {
        write!(out, "{}\n    {{\"job\": ", if index == 0 { "" } else { "," })?;
        serde_json::to_writer(&mut *out, &report.list.name(run.id))?;
        let (machine, start, end) = (run.machine, report.start(run), report.end(run));
        write!(out, r#", "machine": {machine}, "start": {quote}{start}{quote}"#)?;
        write!(out, r#", "end": {quote}{end}{quote}"#)?;
        let due = or_null(report.list.due(run.id), quote);
        let tardiness = or_null(known.then(|| units.length(run.tardiness())), "");
        write!(out, r#", "due": {due}, "tardiness": {tardiness}"#)?;
        let (length, weight) = (units.length(run.job.length), units.weight(run.job.weight));
        let release = report.list.release(run.id);
        write!(
            out,
            r#", "duration": {length}, "weight": {weight}, "release": {quote}{release}{quote}"#
        )?;
        if report.counts_earliness() {
            let earliness = units.weight(report.list.instance().earliness(run.id));
            write!(out, r#", "earliness": {earliness}, "early": {}"#, units.length(run.early()))?;
        }
        if let Some(name) = report.machine_name(run) {
            write!(out, r#", "machine_name": {}"#, json!(name))?;
        }
        if report.list.has_changeovers() {
            write!(
                out,
                r#", "family": {}, "changeover": {}"#,
                json!(report.family(run)),
                units.length(run.changeover.0)
            )?;
        }
        if report.list.has_routes() {
            write!(out, r#", "order": {}"#, json!(report.list.order(run.id)))?;
        }
        if report.list.now().is_some() {
            write!(out, r#", "change": {}"#, json!(run.change.map(Change::name)))?;
        }
        if report.list.old_plan().is_some() {
            write!(out, r#", "reordered": {}"#, run.is_reordered)?;
        }
        if report.list.now().is_some() && report.list.has_changeovers() {
            write!(out, r#", "previous_family": {}"#, json!(report.previous_family(run)))?;
        }
        write!(out, "}}")?;
    }
    writeln!(out, "\n  ]\n}}")
}

pub(crate) fn write_summary(report: &Report, out: &mut Sink) -> io::Result<()> {
    write_figures(report, out)?;
    writeln!(out, "\n}}")
}

/// Leaves the object open.
fn write_figures(report: &Report, out: &mut Sink) -> io::Result<()> {
    let (outcome, units) = (report.outcome, report.list.units());
    let machines = report.list.instance().machines();
    let longest_wait = report.runs.iter().map(Run::wait).max().unwrap_or(0);
    let known = report.knows_due_dates;
    let most_late = report.runs.iter().map(Run::tardiness).max().unwrap_or(0);
    let closed = units.shifts().map(Calendar::closed);
    let (old, changeovers) = (report.list.old_plan(), report.changeovers());
    let changed = |changes: &[Change]| json!(old.map(|_| report.runs_with(changes).count()));
    let fields: &[(&str, &dyn Display)] = &[
        ("format_version", &FORMAT_VERSION),
        ("status", &json!(if outcome.is_optimal() { "optimal" } else { "feasible" })),
        ("stop_reason", &json!(stop_name(outcome.stop_reason))),
        ("objective_kind", &json!(report.list.instance().objective().name())),
        ("objective", &units.cost(outcome.cost)),
        ("lower_bound", &units.cost(outcome.lower_bound)),
        ("gap", &json!(report.gap())),
        ("seconds", &format!("{:.6}", report.seconds)),
        ("method", &json!(report.method.name())),
        ("root_bound", &json!(outcome.root_bound.map(|bound| units.fractional_cost(bound)))),
        ("nodes", &outcome.nodes),
        ("jobs", &report.runs.len()),
        ("machines", &machines),
        ("machine_names", &json!(Some(report.list.machine_names()).filter(|all| !all.is_empty()))),
        ("unit", &json!(units.unit().map(|unit| unit.to_string()))),
        ("working_hours", &json!(units.shifts().map(|calendar| calendar.hours().to_string()))),
        ("closed_days", &json!(closed.filter(|days| !days.is_empty()).map(ToString::to_string))),
        ("zone", &json!(units.zone().map(ToString::to_string))),
        ("flow_time", &report.flow_time()),
        (
            "flow_time_bound",
            &or_null(
                report
                    .flow_time_bound
                    .map(|bound| units.cost_difference(Objective::Completion, bound)),
                "",
            ),
        ),
        ("flow_time_gap", &json!(report.flow_time_gap())),
        ("mean_wait", &json!(report.mean_wait())),
        ("max_wait", &units.length(longest_wait)),
        ("late_jobs", &or_null(known.then(|| report.late_runs().count()), "")),
        ("max_tardiness", &or_null(known.then(|| units.length(most_late)), "")),
        ("early_jobs", &json!(report.counts_earliness().then(|| report.early_runs().count()))),
        ("machine_use", &json!(report.machine_use(&report.runs, machines))),
        ("changeovers", &json!(changeovers.map(|own| own.0))),
        ("changeover_time", &or_null(changeovers.map(|own| units.length(own.1)), "")),
        ("kept_jobs", &changed(&[Change::Kept])),
        ("moved_jobs", &changed(Change::MOVED)),
        ("new_jobs", &changed(&[Change::New])),
        ("dropped_jobs", &json!(old.map(|old| old.dropped_jobs))),
        (
            "reordered_jobs",
            &json!(old.map(|_| report.runs.iter().filter(|run| run.is_reordered).count())),
        ),
        (
            "running_jobs",
            &json!(report.list.now().map(|_| report.runs_with(&[Change::Running]).count())),
        ),
        (
            "settings",
            &Value::from_iter(report.settings().map(|(name, value)| (*name, of_setting(value)))),
        ),
    ];
    for (index, (name, value)) in fields.iter().enumerate() {
        write!(out, "{}\n  \"{name}\": {value}", if index == 0 { "{" } else { "," })?;
    }
    Ok(())
}

fn of_setting(value: &Given) -> Value {
    match value {
        Given::List(items) => items.iter().map(of_setting).collect(),
        Given::Pairs(pairs)
            if (1..pairs.len()).all(|at| pairs[..at].iter().all(|it| it.0 != pairs[at].0)) =>
        {
            pairs.iter().map(|(name, value)| (name.as_str(), of_setting(value))).collect()
        }
        // An object cannot hold a name twice.
        Given::Pairs(pairs) => {
            pairs.iter().map(|(name, value)| format!("{name}={value}")).collect()
        }
        other => other.to_string().into(),
    }
}

fn or_null(value: Option<impl Display>, quote: &str) -> impl Display {
    fmt::from_fn(move |out| match &value {
        Some(value) => write!(out, "{quote}{value}{quote}"),
        None => out.write_str("null"),
    })
}
