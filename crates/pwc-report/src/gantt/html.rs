//! The chart as one page that needs no other file: the plan as data, and a script that draws it.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::axis::{Axis, CLOCK_STEPS};
use super::style::{LATE_COLOUR, SHADES, Weights, figures};
use crate::report::{Report, Sink};

pub(crate) fn write(report: &Report, out: &mut Sink) -> io::Result<()> {
    let (units, first) = (report.list.units(), report.span.0);
    let (axis, weights) = (Axis::new(units), Weights::new(report));
    let plan = json!({
        "headline": report.headline(),
        "figures": figures(report),
        "weights": weights.legend(report),
        "shades": SHADES,
        "lateColour": report.has_due_dates().then_some(LATE_COLOUR),
        "span": report.span.1 - first,
        "unit": report.unit_suffix(),
        "stepsPerUnit": units.steps_per_unit(),
        "atZero": axis.at_zero + first as f64 * axis.per_step,
        "perStep": axis.per_step,
        "clockSteps": axis.is_clock.then_some(CLOCK_STEPS),
        "firstDay": axis.first_day.map(|day| day.to_string()),
    });
    write!(
        out,
        "{}<script>\nconst plan = {};\nconst lanes = [",
        include_str!("page.html"),
        inert(&plan)
    )?;
    for runs in report.machines() {
        writeln!(
            out,
            "{{machine: {}, busy: {:.0}, jobs: [",
            runs[0].machine,
            report.machine_use(runs, 1)
        )?;
        for run in runs {
            let (name, job) = (inert(&report.list.name(run.id).into()), run.job);
            let (start, release) = (run.start - first, job.release - first);
            let (weight, shade) = (units.weight(job.weight), weights.shade(job.weight));
            let due =
                run.due().map(|due| format!(",{}", due.saturating_sub(first))).unwrap_or_default();
            writeln!(out, "[{name},{start},{},{release},{weight},{shade}{due}],", job.length)?;
        }
        write!(out, "]}},")?;
    }
    writeln!(out, "];\n{}</script>\n</html>", include_str!("page.js"))
}

/// JSON in which no name can end the script or open a comment.
fn inert(value: &Value) -> String {
    value.to_string().replace('<', "\\u003c")
}
