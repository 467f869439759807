//! What the page is told, as JSON. `page/server.js` has the types.

use std::collections::BTreeSet;

use pwc::solving::SOLVING;
use pwc::{Error, Figure, Plan, ReadOptions, Remark, Severity};
use pwc_instance::job_list::setting::{Form, Setting};
use pwc_instance::job_list::{SETTINGS_SHEET, survey};
use pwc_report::{percent, readable};
use serde_json::{Value, json};

use crate::board::State;
use crate::book::{Book, Sheet};
use crate::search::all_cores;
use crate::step::Step;
use crate::words::{label, sentence, worded};

/// The effect of a move names at most so many jobs.
const MOST_NAMED: usize = 5;
/// The page has other controls for these: each table says what it holds.
const SET_BY_TABLES: [&str; 4] = ["keep", "rates", "tools", "sheet"];

fn with_unit(figure: Figure) -> String {
    let number = (figure.number() * 100.0).round() / 100.0;
    figure.unit().map_or(number.to_string(), |unit| format!("{number} {unit}"))
}

fn late_jobs(plan: &Plan) -> BTreeSet<usize> {
    let (list, schedule) = (plan.list(), &plan.outcome().schedule);
    let Some(due) = list.due_dates() else { return BTreeSet::new() };
    (0..schedule.placements().len())
        .filter(|&job| schedule.run(list.instance(), job).end > due(job))
        .collect()
}

/// The cost and the late orders, in words.
pub(crate) fn figures(plan: &Plan) -> String {
    format!("cost {}, {} late", with_unit(plan.cost()), late_jobs(plan).len())
}

/// All that is small, and changes often.
pub(crate) fn state(state: &State, changes: u64) -> Value {
    let step = state.step();
    let of_plan =
        step.planned.as_ref().map(|it| (it.plan.cost(), it.plan.lower_bound(), it.plan.gap()));
    let figures = state.search.as_ref().and_then(|search| search.figures).or(of_plan);
    let [undo, redo] = state.labels();
    json!({
        "changes": changes,
        "revision": state.revision,
        "bookRevision": state.book_revision,
        "planRevision": state.plan_revision,
        "undo": undo,
        "redo": redo,
        "doing": state.search.as_ref().map(|search| search.doing),
        "figures": figures.map(|(cost, bound, gap)| json!({"cost": with_unit(cost), "bound": with_unit(bound), "gap": percent(gap), "isBest": gap == 0.0})),
        "how": step.planned.as_ref().map(|it| &it.how),
        "isStale": step.planned.is_some() && step.fresh_plan().is_none(),
        "messages": Vec::from_iter(state.unsaved.iter().chain(&state.messages)),
        "promise": state.promise.as_ref().map(|promise| json!({
            "job": promise.job,
            "words": promise.to_string(),
            "end": readable(promise.end),
            "earlier": promise.earlier.as_ref().filter(|it| it.plan.is_some()).map(|it| readable(it.by)),
        })),
    })
}

/// The tables and the settings, with how they were read.
pub(crate) fn book(step: &Step, opening: &[String]) -> Value {
    let (book, options) = (&*step.book, step.book.options());
    let remarks = match &*step.problem {
        _ if book.sheets.is_empty() => Vec::new(),
        Ok(problem) => problem
            .remarks()
            .iter()
            .filter(|it| !it.to_string().starts_with("settings from a file"))
            .cloned()
            .collect(),
        Err(error) => vec![error.remark().clone()],
    };
    let opening = opening.iter().map(|text| Remark::new(Severity::Warning, text));
    let mut remarks = Vec::from_iter(opening.chain(remarks));
    remarks.sort_by_key(|remark| std::cmp::Reverse(remark.severity));
    let (name, keep) = (
        book.file_name(),
        if book.keeps_a_plan() { format!(" --keep {}", book.file_name()) } else { String::new() },
    );
    let threads = if book.settings.contains_key("threads") {
        String::new()
    } else {
        format!(" --threads {}", all_cores())
    };
    json!({
        "name": book.name,
        "sheets": Vec::from_iter(book.sheets.iter().map(|it| sheet(it, step, &options))),
        "settings": book.settings,
        "pins": Vec::from_iter(book.pins.keys()),
        "before": book.before.as_ref().filter(|_| book.keeps_a_plan()),
        "remarks": Vec::from_iter(remarks.iter().map(|it| remark(it, book))),
        "isRead": step.problem.is_ok(),
        "fileName": name,
        "commands": [format!("pwc solve {name}{keep}{threads} --output plan.xlsx"), format!("pwc check {name} plan.xlsx{keep}")],
    })
}

fn sheet(sheet: &Sheet, step: &Step, options: &ReadOptions) -> Value {
    let (header, key) = (sheet.header(options), sheet.key.as_deref());
    let uses = step.problem().map(|problem| problem.columns()).unwrap_or_default();
    let uses =
        Vec::from_iter(uses.iter().filter(|it| Some(it.table.unwrap_or(crate::book::JOBS)) == key));
    let columns = header.roles.iter().enumerate().map(|(column, &named)| {
        let taken = uses.iter().find(|it| it.column == column + 1);
        let role = taken.and_then(|it| it.role);
        let unit = pwc_table::Heading::of(sheet.text(header.row, column)).unit.map(|unit| unit.to_string());
        let role_or_name = role.or(named);
        let is_time = role_or_name.is_some_and(|role| role == "duration on" || survey::holds_times(key.unwrap_or_default(), role));
        json!({"role": role_or_name, "isUsed": role.is_some() || taken.is_none() && named.is_some(), "unit": unit, "isTime": is_time})
    });
    let roles = Vec::from_iter(survey::roles_of(key.unwrap_or_default()));
    json!({"name": sheet.name, "key": key, "rows": sheet.rows, "header": header.row, "columns": Vec::from_iter(columns), "roles": roles})
}

fn remark(remark: &Remark, book: &Book) -> Value {
    let (sheet, is_a_setting) =
        (remark.sheet.as_deref(), remark.sheet.as_deref() == Some(SETTINGS_SHEET));
    let stated = remark
        .row
        .filter(|_| is_a_setting)
        .and_then(|row| book.setting_rows().into_iter().nth(row.checked_sub(2)?));
    let stated = stated.map(|(name, _)| json!({"name": name}));
    let mentioned = remark
        .settings()
        .filter(|it| !SET_BY_TABLES.contains(&it.name))
        .map(|it| json!({"name": it.name, "value": it.value}));
    json!({
        "severity": format!("{:?}", remark.severity).to_lowercase(),
        "text": if is_a_setting { sentence(remark.cause(label)) } else { worded(remark) },
        "sheet": book.sheets.iter().position(|it| Some(&*it.name) == sheet),
        "row": remark.row.map(|row| row.saturating_sub(1)),
        "column": remark.column.map(|column| column.saturating_sub(1)),
        "settings": stated.map_or_else(|| mentioned.collect(), |stated| vec![stated]),
    })
}

pub(crate) fn plan(step: &Step) -> Result<Vec<u8>, Error> {
    let Some(planned) = &step.planned else { return Ok(b"null".into()) };
    let (report, mut out) = (planned.plan.report(), Vec::new());
    let (list, products) = (planned.plan.list(), planned.plan.list().carried("product"));
    let rows = Vec::from_iter((0..list.instance().jobs().len()).map(|job| list.row_number(job)));
    out.extend(
        format!(
            r#"{{"lines":{},"products":{},"rows":{},"chart":"#,
            json!(report.lines()),
            json!(products),
            json!(rows)
        )
        .bytes(),
    );
    report.write_chart_data(&mut out).map_err(Error::bad_input)?;
    out.push(b'}');
    Ok(out)
}

/// What a move of this job would change.
pub(crate) fn effect([old, new]: [&Plan; 2], job: usize) -> Value {
    let (list, at, [was_late, is_late]) =
        (new.list(), new.outcome().schedule.placements()[job], [old, new].map(late_jobs));
    let units = list.units();
    let change = new.outcome().cost - old.outcome().cost;
    let amount = with_unit(units.cost_difference(list.instance().objective(), change.abs()));
    let mut lines = vec![
        format!("{} to {}", readable(units.moment(at.start)), readable(list.end(job, at))),
        [format!("Saves {amount}"), "Costs the same".into(), format!("Costs {amount} more")]
            [(change.signum() + 1) as usize]
            .clone(),
    ];
    for (words, jobs) in
        [("Makes late", &is_late - &was_late), ("Now on time", &was_late - &is_late)]
    {
        let mut names =
            Vec::from_iter(jobs.iter().take(MOST_NAMED).map(|&job| list.name(job).into_owned()));
        names.extend(
            (jobs.len() > MOST_NAMED).then(|| format!("and {} more", jobs.len() - MOST_NAMED)),
        );
        lines.extend((!names.is_empty()).then(|| format!("{words}: {}", names.join(", "))));
    }
    let run = new.outcome().schedule.run(list.instance(), job);
    json!({"start": run.start, "end": run.end, "lines": lines})
}

/// Every setting that has a control.
pub(crate) fn settings() -> Value {
    fn described<T: Default>(settings: &[Setting<T>], group: &str) -> Vec<Value> {
        let shown =
            settings.iter().filter(|it| !it.help.is_empty() && !SET_BY_TABLES.contains(&it.name));
        let describe = |setting: &Setting<T>| {
            let usual = (setting.get)(&T::default()).map(|value| value.to_string());
            let usual =
                if setting.name == "threads" { Some(all_cores().to_string()) } else { usual };
            json!({
                "name": setting.name, "help": setting.help, "group": group, "usual": usual,
                "choices": (setting.choices)(), "hasLines": setting.form == Form::Repeated,
            })
        };
        shown.map(describe).collect()
    }
    [described(ReadOptions::SETTINGS, "reading"), described(SOLVING, "solving")].concat().into()
}
