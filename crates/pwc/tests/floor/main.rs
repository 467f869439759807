//! Planning again, from an old plan and from what really happened.

mod dated;
mod events;
mod oracle;
mod rules;
mod simulation;
mod ties;

use pwc::{Error, Format, Given, Plan, Problem, Request, Severity, Source};
use serde_json::Value;

/// `settings` has `name=value` with `|` between. A value of several lines is a table.
fn read(jobs: &str, settings: &str, old: Option<&[u8]>) -> Result<Problem, Error> {
    let mut request = Request::new(Source::of_file("", jobs.as_bytes()))?;
    for (name, value) in settings.split('|').filter_map(|pair| pair.split_once('=')) {
        match value.contains('\n') {
            true => request.set(name, Source::of_file(name, value.as_bytes()))?,
            false => request.set(name, Given::from(value))?,
        };
    }
    if let Some(old) = old {
        request.set("keep", Source::of_file("old", old))?;
    }
    request.read()
}

fn written(plan: &Plan, format: Format) -> Vec<u8> {
    let mut bytes = Vec::new();
    plan.write(format, &mut bytes).unwrap();
    bytes
}

fn json(plan: &Plan) -> Value {
    serde_json::from_slice(&written(plan, Format::Json)).unwrap()
}

/// Each job as `name machine start-end`, in the plan's order, and the warnings; or nothing, and the error.
fn outcome(jobs: &str, settings: &str) -> [String; 2] {
    match read(jobs, settings, None).and_then(|problem| Ok((problem.solve()?, problem))) {
        Ok((plan, problem)) => {
            let row = |it: &pwc::Row| format!("{} {} {}-{}", it.job, it.machine, it.start, it.end);
            let warnings = problem.remarks().iter().filter(|it| it.severity == Severity::Warning);
            let rows = Vec::from_iter(plan.rows().iter().map(row)).join(", ");
            [
                rows.replace("2027-03-01T", ""),
                Vec::from_iter(warnings.map(|it| it.with_flags())).join("\n"),
            ]
        }
        Err(error) => [String::new(), error.remark().with_flags()],
    }
}

/// Each case has its jobs, its settings, its rows, and words of a warning or an error, or none if there is neither.
#[track_caller]
fn check(cases: &[(&str, &str, &str, &str)]) {
    let wrong = (1..).zip(cases).filter_map(|(number, &(jobs, settings, rows, alarm))| {
        let [found, said] = outcome(jobs, settings);
        let said =
            said.lines().filter(|line| !line.starts_with("columns not used")).collect::<String>();
        let is_said = if alarm.is_empty() { said.is_empty() } else { said.contains(alarm) };
        (found != rows || !is_said).then(|| format!("case {number}: {found}; {said}"))
    });
    let wrong = Vec::from_iter(wrong);
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}
