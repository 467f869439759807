//! From a table to jobs in whole numbers.

use std::collections::HashMap;

use pwc_table::{
    Body, Cell, Column, DecimalMark, Header, Ratio, ReadError, Remarks, Source, Table, Unit,
    listed, quoted,
};

use super::columns::{self, Layout};
use super::dates::Dates;
use super::list::{JobList, UnusedDueDates};
use super::options::{ReadOptions, Step};
use super::scale::{due_steps, round, scale};
use super::times::{TOO_FINE, Times};
use crate::Objective;

pub(super) fn read(
    table: &Table,
    options: &ReadOptions,
    mut remarks: Remarks,
) -> Result<JobList, ReadError> {
    let (own_machines, own_unit) = settings(table, &mut remarks)?;
    if table.is_empty_list() {
        let machines = options.machine_count(own_machines, &mut remarks)?;
        let (instance, units) = scale(machines, [&[]; 3], None, options.unit.or(own_unit), None)?;
        let (instance, unused_due_dates) =
            (instance.with_objective(options.objective), UnusedDueDates::None);
        return Ok(JobList {
            instance,
            names: None,
            unused_due_dates,
            units,
            remarks,
            semicolons: false,
        });
    }
    let score = |row: &[Cell]| columns::roles_named(row, options);
    let header = Header::find(table, &score).ok_or_else(|| ReadError::new("the file is empty"))?;
    let layout = columns::layout(&header, options, &mut remarks)?;
    let semicolons = *table.source() == Source::Delimited(b';');
    let mut body = Body::new(&header, layout.duration, &mut remarks)?;
    body.drop_total(layout.job, "a job", &mut remarks);
    let used_due = layout.due.filter(|_| options.objective != Objective::Completion);
    let numeric: Vec<_> = [Some(layout.duration), layout.weight, layout.release, used_due]
        .into_iter()
        .flatten()
        .collect();
    // With no evidence, `1.250` is a decimal unless semicolons hint otherwise; `1,250` is refused.
    let has_comma =
        numeric.iter().any(|&column| body.cells(column).any(|cell| cell.text().contains(',')));
    body.settle_mark(
        &numeric,
        options.decimal,
        (!semicolons && !has_comma).then_some(DecimalMark::Point),
    );

    let names = layout.job.map(|column| names(&body, column, &mut remarks)).transpose()?;
    let (times, mut lengths) = durations(&body, &layout, own_unit, options, &mut remarks)?;
    let weights = weights(&body, layout.weight, options, &mut remarks)?;
    let dates = Dates { body: &body, times: &times };
    // Releases and due dates are written alike, so either may show whether the day comes first.
    let order = |columns: [Option<Column>; 2]| {
        options
            .date_order
            .or_else(|| columns.into_iter().flatten().find_map(|column| body.date_order(column)))
    };
    let (from, release_order) = (options.from.as_deref(), order([layout.release, used_due]));
    let (mut releases, origin) =
        dates.releases(layout.release, from, release_order, &mut remarks)?;
    let due_dates = |column, remarks: &mut Remarks| {
        let mut dues =
            dates.due_dates(column, origin, order([layout.due, layout.release]), remarks)?;
        if let Some(Step(step)) = options.round {
            round(&body, column, dues.iter_mut().map(Option::as_mut), step, remarks)?;
        }
        Ok::<_, ReadError>(dues)
    };
    if let Some(Step(step)) = options.round {
        round(&body, layout.duration, lengths.iter_mut().map(Some), step, &mut remarks)?;
        if let Some(column) = layout.release {
            round(&body, column, releases.iter_mut().map(Some), step, &mut remarks)?;
        }
    }
    let dues = used_due.map(|column| due_dates(column, &mut remarks)).transpose()?;
    let machines = options.machine_count(own_machines, &mut remarks)?;
    let values = [&lengths[..], &weights, &releases];
    let (instance, units) = scale(machines, values, dues.as_deref(), times.unit, origin)?;
    let unused_due_dates = match layout.due.filter(|_| used_due.is_none()) {
        Some(column) => (due_dates(column, &mut Remarks::default()).ok())
            .and_then(|dues| {
                dues.into_iter().map(|due| due_steps(due, units.steps_per_unit)).collect()
            })
            .map_or(UnusedDueDates::Unknown, UnusedDueDates::Known),
        None => UnusedDueDates::None,
    };
    if let [others @ .., last] = instance.jobs()
        && others.len() >= 4
        && last.length > 0
        && last.length == others.iter().map(|job| job.length).sum::<i64>()
    {
        let what = "read as a job, though its duration is the total of all others";
        body.warn(&[others.len()], what, &mut remarks);
    }
    Ok(JobList { instance, names, unused_due_dates, units, remarks, semicolons })
}

/// The machine count and the unit that a JSON object gives beside its jobs.
fn settings(
    table: &Table,
    remarks: &mut Remarks,
) -> Result<(Option<usize>, Option<Unit>), ReadError> {
    let (mut machines, mut unit, mut unused) = (None, None, Vec::new());
    for (key, value) in table.settings().iter().filter(|(_, value)| !value.is_empty()) {
        let fault = |what| ReadError::new(format!("key {}: {} {what}", quoted(key), quoted(value)));
        let repeated = match key.trim() {
            "machines" | "m" => {
                let count =
                    value.trim().parse::<Ratio>().ok().filter(|count| count.denominator() == 1);
                let count = count.and_then(|count| usize::try_from(count.numerator()).ok());
                machines.replace(count.ok_or_else(|| fault("is not a whole number"))?).is_some()
            }
            "unit" => {
                let named = Unit::named(&value.trim().to_lowercase());
                unit.replace(named.ok_or_else(|| fault("is not s, min, h or d"))?).is_some()
            }
            _ => {
                unused.push(key);
                false
            }
        };
        if repeated {
            return Err(fault("is the second value for this key; keep one"));
        }
    }
    if !unused.is_empty() {
        remarks.notes.push(format!("keys not used: {}", listed(unused)));
    }
    Ok((machines, unit))
}

fn names(body: &Body, column: Column, remarks: &mut Remarks) -> Result<Vec<Box<str>>, ReadError> {
    let names = body.values(column, None, remarks, |cell| Ok(cell.text()))?;
    let mut seen = HashMap::with_capacity(names.len());
    for (row, &name) in names.iter().enumerate() {
        if let Some(earlier) = seen.insert(name, row) {
            let (name, earlier) = (quoted(name), body.place(earlier));
            let remedy = "make the ids differ, or number the jobs by position with --columns job=";
            return Err(body.error(
                row,
                column,
                format!("the id {name} is also in {earlier}; {remedy}"),
            ));
        }
    }
    drop(seen);
    Ok(names.into_iter().map(Box::from).collect())
}

fn durations(
    body: &Body,
    layout: &Layout,
    own_unit: Option<Unit>,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<(Times, Vec<Ratio>), ReadError> {
    let column = layout.duration;
    let lead = column.unit_before_colon();
    let bare = column.unit.or(own_unit).or(options.unit);
    let worded =
        || body.cells(column).filter(|cell| !cell.text().bytes().all(|byte| byte.is_ascii_digit()));
    let in_cells = || worded().filter_map(|cell| cell.duration(lead).ok()?.unit);
    let unit = options.unit.or(bare).or_else(|| in_cells().min());
    let has_colon = worded().any(|cell| cell.text().contains(':'));
    let shared = || unit.filter(|&unit| !has_colon && in_cells().all(|own| own == unit));
    let times =
        Times { unit, bare_release: bare.or_else(shared), will_round: options.round.is_some() };

    let name = quoted(column.header);
    if let Some(cell) = worded().find(|cell| {
        cell.text().matches(':').count() == 1 && !cell.text().ends_with(char::is_alphabetic)
    }) {
        remarks.notes.push(match lead {
            Unit::Hour => format!(
                "{} is read as hours:minutes; for minutes:seconds, put (mm:ss) in the header",
                quoted(cell.text())
            ),
            _ => format!("{} is read as minutes:seconds", quoted(cell.text())),
        });
    }
    match (bare, unit) {
        (Some(own), Some(unit)) if own != unit => {
            remarks.warnings.push(format!(
                "plain numbers are read in {own}, as the file says of {name}; results are in {unit}"
            ));
        }
        (_, Some(unit)) if options.unit.is_none() => {
            remarks.notes.push(format!("results are in {unit}, from {name}"))
        }
        _ => {}
    }
    let lengths = body.values(column, None, remarks, |cell| times.read(cell, bare, lead))?;
    Ok((times, lengths))
}

fn weights(
    body: &Body,
    column: Option<Column>,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Vec<Ratio>, ReadError> {
    let one = Ratio::whole(1);
    let Some(column) = column else { return Ok(vec![one; body.row_count()]) };
    let mut weights = body.values(column, Some((one, "1")), remarks, |cell| {
        let weight = cell.number_or_percentage()?;
        if weight.is_simple() || options.round.is_some() { Ok(weight) } else { Err(TOO_FINE) }
    })?;
    if options.round.is_some() {
        round(body, column, weights.iter_mut().map(Some), Ratio::FINEST, remarks)?;
    }
    Ok(weights)
}
