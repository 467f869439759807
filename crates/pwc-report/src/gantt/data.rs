//! A plan as the data that `chart.js` draws, whose types say what each field means. Times count in steps from the chart's left edge.

use std::io::{self, Write};
use std::ops::Range;

use pwc_instance::Time;
use pwc_instance::job_list::{Calendar, Moment, Unit, Units};
use serde_json::{Map, Value, json};

use super::axis::{Axis, CLOCK_STEPS, MOST_STEP_WITHIN_DAYS};
use super::labels::focuses;
use super::style::*;
use crate::change::News;
use crate::report::{Report, Run};
use crate::words::readable;

/// With more machines, those without a job get no lane.
const MOST_LANES: usize = 500;

impl Report<'_> {
    /// As JSON in which no name can end a script or open a comment.
    #[doc(hidden)]
    pub fn write_chart_data(&self, out: &mut dyn Write) -> io::Result<()> {
        write(self, out)
    }
}

fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let (list, units, first) = (report.list, report.list.units(), report.span.0);
    let (axis, weights) = (Axis::new(units), Weights::new(report));
    let families = list.family_names();
    let style = json!({
        "headline": report.headline(),
        "figures": figures(report),
        "weights": weights.legend(report),
        "shades": SHADES,
        "keptShade": report.word_for_begun().map(|_| KEPT_SHADE),
        "keptWords": report.word_for_begun(),
        "now": report.list.now().map(|now| json!({"time": now - first, "colour": NOW_COLOUR})),
        "stockColour": STOCK_COLOUR,
        "outageColours": OUTAGE_COLOURS,
        "families": report.list.has_changeovers().then(|| json!({
            "names": families, "fills": Vec::from_iter((0..families.len()).map(family_fill)), "ink": FAMILY_INK, "changeover": CHANGEOVER_COLOUR,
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
    write!(out, r#"{{"style":{},"lanes":["#, inert(&style))?;
    let names = Vec::from_iter((0..report.runs.len()).map(|job| list.name(job)));
    let focus = focuses(names.iter().map(AsRef::as_ref));
    let mut lanes = Vec::from_iter(report.machines().map(|runs| (runs[0].machine - 1, runs)));
    if list.instance().machines() <= MOST_LANES {
        let runs =
            |machine| lanes.iter().find(|lane| lane.0 == machine).map_or(&[][..], |lane| lane.1);
        lanes =
            Vec::from_iter((0..list.instance().machines()).map(|machine| (machine, runs(machine))));
    }
    let labels = Vec::from_iter(lanes.iter().map(|lane| report.machine_label(lane.0)));
    for (place, (&(machine, runs), label_focus)) in
        lanes.iter().zip(focuses(labels.iter().map(String::as_str))).enumerate()
    {
        let outages = report
            .outages(machine, runs)
            .into_iter()
            .map(|(from, to, why)| (from - first, to - first, why));
        write!(
            out,
            r#"{}{{"machine":{machine},"name":{},"focus":{label_focus},"outages":{},"busy":{:.0},"rows":["#,
            if place > 0 { ",\n" } else { "" },
            inert(&labels[place].as_str().into()),
            json!(Vec::from_iter(outages)),
            report.machine_use(runs, 1)
        )?;
        for (place, run @ Run { id, job, .. }) in runs.iter().enumerate() {
            write!(
                out,
                "{}[{id},{},{},{},{},{},{},{},{},{},{},{},{}]",
                if place > 0 { ",\n" } else { "" },
                inert(&names[*id].as_ref().into()),
                focus[*id],
                run.start - first,
                run.end() - first,
                job.release - first,
                json!(run.due().map(|due| due.saturating_sub(first))),
                units.weight(job.weight),
                json!((!run.has_begun()).then(|| weights.shade(job.weight))),
                json!(list.family(*id)),
                run.changeover.0,
                run.changeover.1 - first,
                inert(&more(report, run))
            )?;
        }
        write!(out, "]}}")?;
    }
    let stocks = report.stocks().into_iter().filter(|stock| !stock.uses.is_empty()).map(|stock| {
        let uses = Vec::from_iter(stock.uses.iter().map(|it| (it.run.id, it.unit, it.span[0] - first, it.span[1] - first)));
        json!({"name": stock.name, "units": stock.peak(), "busy": report.use_of(&stock).round(), "uses": uses})
    });
    write!(out, r#"],"stocks":{}}}"#, inert(&stocks.collect()))
}

/// What only some jobs have.
fn more(report: &Report, run: &Run) -> Value {
    let (list, units, mut more) = (report.list, report.list.units(), Map::new());
    if units.calendar().is_some() || units.zone().is_some() {
        // In closed time, or before the clocks changed, the steps do not tell what the list says.
        let given = [Some(list.release(run.id)), list.due(run.id)];
        more.insert("given".into(), json!(given.map(|point| point.map(readable))));
    }
    if run.runs_on && run.job.length > 0 {
        more.insert("runsOn".into(), json!([run.job.length, readable(report.end(run))]));
    }
    more.extend(list.order(run.id).map(|order| ("order".into(), order.into())));
    if let Some(web) = list.instance().web() {
        let after =
            Vec::from_iter(web.waits(run.id).iter().map(|wait| json!([wait.after, wait.lag])));
        let lists = [
            ("after", after),
            ("tools", report.tools_of(run.id).into_iter().map(Value::from).collect()),
        ];
        more.extend(
            lists
                .into_iter()
                .filter(|(_, all)| !all.is_empty())
                .map(|(key, all)| (key.into(), all.into())),
        );
    }
    if let Some(old) = list.old_plan() {
        let news = News::ALL.into_iter().filter(|&(news, _)| report.is_in_the(news, run));
        more.insert("news".into(), news.map(|(_, words)| words).collect());
        let before = old.placements[run.id].map(|at| json!([at.machine, at.start - report.span.0]));
        more.extend(before.map(|before| ("before".into(), before)));
    }
    more.into()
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
