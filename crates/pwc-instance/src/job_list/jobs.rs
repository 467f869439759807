//! From a table to jobs in whole numbers.

use std::collections::HashMap;

use super::columns::{self, Column, Layout};
use super::duration;
use super::number::{self, Fault, OUT_OF_RANGE};
use super::ratio::{Ratio, common_denominator};
use super::sheet::Sheet;
use super::table::{Source, Table, listed, quoted};
use super::units::Origin;
use super::{
    DecimalMark, JobList, ReadError, ReadOptions, Remarks, Step, Unit, Units, machine_count,
    releases,
};
use crate::{Instance, InstanceError, Job};

/// Finer steps than these would leave no range for the costs.
const MOST_STEPS_PER_UNIT: i64 = 1_000_000_000_000;
pub(super) const TOO_FINE: Fault = "has more than six decimal places, and no small unit divides it; \
    to round, give a step such as --round 0.01 or --round 1/60";
const NO_UNIT: Fault =
    "has no unit, while other times have one; add it, or give --unit s, min, h or d";

pub(super) fn read(
    table: &Table,
    options: &ReadOptions,
    mut remarks: Remarks,
) -> Result<JobList, ReadError> {
    let (own_machines, own_unit) = settings(table, &mut remarks)?;
    if table.source == Source::Json && table.rows.len() == 1 {
        let machines = machine_count(own_machines, options, &mut remarks)?;
        let (instance, units) = scale(machines, [&[]; 3], options.unit.or(own_unit), Origin::Zero)?;
        return Ok(JobList { instance, names: None, units, remarks, semicolons: false });
    }
    let layout = columns::layout(table, &options.columns, &mut remarks)?;
    let semicolons = table.source == Source::Delimited(b';');
    let mut sheet = Sheet::new(table, layout.header, layout.duration, &mut remarks)?;
    sheet.drop_total(layout.job, &mut remarks);
    let numeric: Vec<_> =
        [Some(layout.duration), layout.weight, layout.release].into_iter().flatten().collect();
    // With no evidence, `1.250` is a decimal unless semicolons hint otherwise; `1,250` is refused.
    let has_comma =
        numeric.iter().any(|&column| sheet.cells(column).any(|cell| cell.text.contains(',')));
    sheet.settle_mark(
        &numeric,
        options.decimal,
        (!semicolons && !has_comma).then_some(DecimalMark::Point),
    );

    let names = layout.job.map(|column| names(&sheet, column, &mut remarks)).transpose()?;
    let (times, mut lengths) = durations(&sheet, &layout, own_unit, options, &mut remarks)?;
    let weights = weights(&sheet, layout.weight, options, &mut remarks)?;
    let (mut releases, origin) = match layout.release {
        Some(column) => releases::read(&sheet, column, &times, options.date_order, &mut remarks)?,
        None => (vec![Ratio::whole(0); lengths.len()], Origin::Zero),
    };
    if let Some(Step(step)) = options.round {
        round(&sheet, layout.duration, &mut lengths, step, &mut remarks)?;
        if let Some(column) = layout.release {
            round(&sheet, column, &mut releases, step, &mut remarks)?;
        }
    }
    let machines = machine_count(own_machines, options, &mut remarks)?;
    let (instance, units) = scale(machines, [&lengths, &weights, &releases], times.unit, origin)?;
    if let [others @ .., last] = instance.jobs()
        && others.len() >= 4
        && last.length > 0
        && last.length == others.iter().map(|job| job.length).sum::<i64>()
    {
        let what = "read as a job, though its duration is the total of all others";
        sheet.warn(&sheet.rows[others.len()..], what, &mut remarks);
    }
    Ok(JobList { instance, names, units, remarks, semicolons })
}

/// How lengths of time become numbers in the unit of the results.
pub(super) struct Times {
    pub(super) unit: Option<Unit>,
    /// The unit of a release that names none, in its cell or its header.
    pub(super) bare_release: Option<Unit>,
    will_round: bool,
}

impl Times {
    /// `bare` is the unit of a plain number, and `lead` the unit before the colon of `1:30`.
    pub(super) fn read(
        &self,
        text: &str,
        mark: Option<DecimalMark>,
        bare: Option<Unit>,
        lead: Unit,
    ) -> Result<Ratio, Fault> {
        let amount = duration::parse(text, mark, lead)?;
        if !amount.simple && !self.will_round {
            return Err(TOO_FINE);
        }
        match (amount.unit.or(bare), self.unit) {
            _ if amount.value.num == 0 => Ok(amount.value),
            (None, None) => Ok(amount.value),
            (Some(from), Some(to)) => duration::convert(amount.value, from, to).ok_or(OUT_OF_RANGE),
            (None, Some(_)) => Err(NO_UNIT),
            (Some(_), None) => Err(
                "has a unit, but the durations have none; give theirs with --unit s, min, h or d",
            ),
        }
    }
}

/// The machine count and the unit that a JSON object gives beside its jobs.
fn settings(
    table: &Table,
    remarks: &mut Remarks,
) -> Result<(Option<usize>, Option<Unit>), ReadError> {
    let (mut machines, mut unit, mut unused) = (None, None, Vec::new());
    for (key, value) in table.settings.iter().filter(|(_, value)| !value.is_empty()) {
        let fault = |what| ReadError(format!("key {}: {} {what}", quoted(key), quoted(value)));
        let repeated = match key.trim() {
            "machines" | "m" => {
                let count = number::parse(value.trim(), None).ok().filter(|count| count.den == 1);
                let count = count.and_then(|count| usize::try_from(count.num).ok());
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

fn names(sheet: &Sheet, column: Column, remarks: &mut Remarks) -> Result<Vec<Box<str>>, ReadError> {
    let names = sheet.values(column, None, remarks, |cell| Ok(cell.text))?;
    let mut seen = HashMap::with_capacity(names.len());
    for (&name, &row) in names.iter().zip(&sheet.rows) {
        if let Some(earlier) = seen.insert(name, row) {
            let (name, earlier) = (quoted(name), sheet.table.place(earlier));
            let remedy = "make the ids differ, or number the jobs by position with --columns job=";
            return Err(sheet.fault(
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
    sheet: &Sheet,
    layout: &Layout,
    own_unit: Option<Unit>,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<(Times, Vec<Ratio>), ReadError> {
    let column = layout.duration;
    let lead = column.lead();
    let bare = column.unit.or(own_unit).or(options.unit);
    let worded =
        || sheet.cells(column).filter(|cell| !cell.text.bytes().all(|byte| byte.is_ascii_digit()));
    let in_cells = || {
        worded().filter_map(|cell| duration::parse(cell.text, sheet.mark(cell), lead).ok()?.unit)
    };
    let unit = options.unit.or(bare).or_else(|| in_cells().min());
    let has_colon = worded().any(|cell| cell.text.contains(':'));
    let shared = || unit.filter(|&unit| !has_colon && in_cells().all(|own| own == unit));
    let times =
        Times { unit, bare_release: bare.or_else(shared), will_round: options.round.is_some() };

    let name = quoted(column.header);
    if let Some(cell) = worded().find(|cell| {
        cell.text.matches(':').count() == 1 && !cell.text.ends_with(char::is_alphabetic)
    }) {
        remarks.notes.push(match lead {
            Unit::Hour => format!(
                "{} is read as hours:minutes; for minutes:seconds, put (mm:ss) in the header",
                quoted(cell.text)
            ),
            _ => format!("{} is read as minutes:seconds", quoted(cell.text)),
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
    let lengths = sheet.values(column, None, remarks, |cell| {
        times.read(cell.text, sheet.mark(cell), bare, lead)
    })?;
    Ok((times, lengths))
}

fn weights(
    sheet: &Sheet,
    column: Option<Column>,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Vec<Ratio>, ReadError> {
    let one = Ratio::whole(1);
    let Some(column) = column else { return Ok(vec![one; sheet.rows.len()]) };
    let mut weights = sheet.values(column, Some((one, "1")), remarks, |cell| {
        let weight = match cell.text.strip_suffix('%') {
            Some(percent) => number::parse(percent.trim_end(), sheet.mark(cell))?
                .times(1, 100)
                .ok_or(OUT_OF_RANGE)?,
            None => number::parse(cell.text, sheet.mark(cell))?,
        };
        if weight.is_simple() || options.round.is_some() { Ok(weight) } else { Err(TOO_FINE) }
    })?;
    if options.round.is_some() {
        round(sheet, column, &mut weights, Ratio::FINEST, remarks)?;
    }
    Ok(weights)
}

fn round(
    sheet: &Sheet,
    column: Column,
    values: &mut [Ratio],
    step: Ratio,
    remarks: &mut Remarks,
) -> Result<(), ReadError> {
    let (mut changed, mut most) = (Vec::new(), 0.0_f64);
    for (value, &row) in values.iter_mut().zip(&sheet.rows) {
        let rounded = value
            .rounded_to(step)
            .ok_or_else(|| sheet.fault(row, column, format!("the value {OUT_OF_RANGE}")))?;
        if rounded != *value {
            most = most.max((rounded.approximate() - value.approximate()).abs());
            changed.push(row);
            *value = rounded;
        }
    }
    let step = if Ratio::FINEST.den % step.den == 0 {
        step.approximate().to_string()
    } else {
        format!("{}/{}", step.num, step.den)
    };
    let most = if most < 1e-4 { format!("{most:.1e}") } else { format!("{most:.4}") };
    sheet.warn(
        &changed,
        format!("{} is rounded to the nearest {step}, by {most} at most", quoted(column.header)),
        remarks,
    );
    Ok(())
}

/// Multiplies times, and weights, by the least number that makes them all whole.
fn scale(
    machines: usize,
    [lengths, weights, releases]: [&[Ratio]; 3],
    unit: Option<Unit>,
    origin: Origin,
) -> Result<(Instance, Units), ReadError> {
    let range = || ReadError(format!("{}, or round times with --round", InstanceError::Range));
    let steps_per_unit = common_denominator(lengths.iter().chain(releases), MOST_STEPS_PER_UNIT)
        .ok_or_else(range)?;
    let steps_per_weight = common_denominator(weights, MOST_STEPS_PER_UNIT).ok_or_else(range)?;
    let jobs = lengths.iter().zip(weights).zip(releases).map(|((length, weight), release)| {
        Some(Job::new(
            length.steps(steps_per_unit)?,
            weight.steps(steps_per_weight)?,
            release.steps(steps_per_unit)?,
        ))
    });
    let instance = Instance::new(machines, jobs.collect::<Option<_>>().ok_or_else(range)?)
        .map_err(|error| {
            if error == InstanceError::Range { range() } else { ReadError(error.to_string()) }
        })?;
    let units = Units { unit, steps_per_unit, steps_per_weight, origin };
    if !units.can_write(instance.latest_end()) {
        return Err(ReadError(
            "the plan could run past the year 9999; check the durations' unit".into(),
        ));
    }
    Ok((instance, units))
}
