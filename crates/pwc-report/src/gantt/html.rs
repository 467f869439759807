//! The chart as one page that needs no other file: the plan as data, and a script that draws it.

use std::io::{self, Write};
use std::ops::Range;

use pwc_instance::Time;
use pwc_instance::job_list::{Calendar, Moment, Unit, Units};
use serde_json::{Value, json};

use super::axis::{Axis, CLOCK_STEPS, MOST_STEP_WITHIN_DAYS};
use super::style::*;
use crate::report::{Report, Sink};
use crate::words::readable;

pub(crate) fn write(report: &Report, out: &mut Sink) -> io::Result<()> {
    let (units, first) = (report.list.units(), report.span.0);
    let (axis, weights) = (Axis::new(units), Weights::new(report));
    let plan = json!({
        "headline": report.headline(),
        "figures": figures(report),
        "weights": weights.legend(report),
        "shades": SHADES,
        "keptShade": report.word_for_begun().map(|_| KEPT_SHADE),
        "keptWords": report.word_for_begun(),
        "now": report.list.now().map(|now| json!({"time": now - first, "colour": NOW_COLOUR})),
        "outageColours": OUTAGE_COLOURS,
        "families": report.list.has_changeovers().then(|| json!({
            "names": report.list.family_names(), "fills": FAMILY_FILLS, "ink": FAMILY_INK, "changeover": CHANGEOVER_COLOUR,
        })),
        "lateColour": report.has_due_dates().then_some(LATE_COLOUR),
        "earlyColour": report.counts_earliness().then_some(EARLY_COLOUR),
        "span": report.span.1 - first,
        "unit": report.unit_suffix(),
        "stepsPerUnit": units.steps_per_unit(),
        "atZero": axis.at_zero,
        "first": first,
        "perStep": axis.per_step,
        "clockSteps": axis.is_clock.then_some(CLOCK_STEPS),
        "firstDay": axis.first_day.map(|day| day.to_string()),
        "calendar": units.calendar().zip(units.moment(0).on_clock()).map(|(calendar, zero)| {
            calendar_data(calendar, zero.local_nanos().div_euclid(Unit::Day.nanos()) as i64)
        }),
        "changes": clock_changes(units, report.span.1),
    });
    write!(
        out,
        "{}<script>\nconst plan = {};\nconst lanes = [",
        include_str!("page.html"),
        inert(&plan)
    )?;
    for runs in report.machines() {
        let outages =
            report.outages(runs).into_iter().map(|(from, to, why)| (from - first, to - first, why));
        // By their starts: the work and the end of the jobs that run on, which the steps do not tell.
        let running_on = runs.iter().filter(|run| run.runs_on && run.job.length > 0);
        let running_on = running_on.map(|run| {
            ((run.start - first).to_string(), json!([run.job.length, readable(report.end(run))]))
        });
        writeln!(
            out,
            "{{name: {}, outages: {}, runningOn: {}, busy: {:.0}, jobs: [",
            inert(&report.machine_label(&runs[0]).into()),
            json!(Vec::from_iter(outages)),
            Value::Object(running_on.collect()),
            report.machine_use(runs, 1)
        )?;
        for run in runs {
            let (name, job) = (inert(&report.list.name(run.id).into()), run.job);
            let (start, release) = (run.start - first, job.release - first);
            let is_kept = run.has_begun();
            let (weight, shade) =
                (units.weight(job.weight), json!((!is_kept).then(|| weights.shade(job.weight))));
            let due =
                run.due().map(|due| format!(",{}", due.saturating_sub(first))).unwrap_or_default();
            write!(
                out,
                "[{name},{start},{},{release},{weight},{shade}{due}",
                run.end() - run.start
            )?;
            let has_given = units.calendar().is_some() || units.zone().is_some();
            if has_given {
                // In closed time, or before the clocks changed, the steps do not tell what the list says.
                let given = [Some(report.list.release(run.id)), report.list.due(run.id)];
                write!(
                    out,
                    "{},{}",
                    if due.is_empty() { "," } else { "" },
                    json!(given.map(|point| point.map(readable)))
                )?;
            }
            if let Some(family) = report.list.family(run.id) {
                let missing = if has_given { 0 } else { 1 + usize::from(due.is_empty()) };
                write!(
                    out,
                    "{},{family},{},{}",
                    ",".repeat(missing),
                    run.changeover.0,
                    run.changeover.1 - first
                )?;
            }
            writeln!(out, "],")?;
        }
        write!(out, "]}},")?;
    }
    writeln!(
        out,
        "];\n{}{}</script>\n</html>",
        include_str!("calendar.js"),
        include_str!("page.js")
    )
}

/// With days counted from `first_day`.
fn calendar_data(calendar: &Calendar, first_day: i64) -> Value {
    let pairs = |open: &[Range<i64>]| Vec::from_iter(open.iter().map(|own| [own.start, own.end]));
    let week = (0..7).map(|day| pairs(calendar.open_seconds(first_day + day, false, false)));
    let unusual = (calendar.unusual_days())
        .map(|(days, open)| (days.start - first_day, days.end - first_day, pairs(open)));
    json!({
        "week": Vec::from_iter(week),
        "unusual": Vec::from_iter(unusual),
        "colour": CLOSED_COLOUR,
        "mostFolds": MOST_FOLDS,
        "mostStepWithinDays": MOST_STEP_WITHIN_DAYS,
    })
}

/// What the clock reads just before and after each change of its offset up to `last`, in seconds from
/// the first midnight.
fn clock_changes(units: &Units, last: Time) -> Vec<[i64; 2]> {
    let [zero, last] = [0, last].map(|time| units.moment(time).on_clock());
    let Some((zone, (zero, last))) = units.zone().zip(zero.zip(last)) else { return Vec::new() };
    let midnight = zero.local_nanos() - zero.time_of_day().as_nanos() as i128;
    let changes = zone.changes_after(zero).take_while(|change| change.nanos_since(last) <= Some(0));
    let readings = |change: Moment| [zone.place(change.plus_nanos(-1)).plus_nanos(1), change];
    let seconds =
        |reading: Moment| ((reading.local_nanos() - midnight) / Unit::Second.nanos()) as i64;
    changes.map(|change| readings(change).map(seconds)).collect()
}

/// JSON in which no name can end the script or open a comment.
fn inert(value: &Value) -> String {
    value.to_string().replace('<', "\\u003c")
}
