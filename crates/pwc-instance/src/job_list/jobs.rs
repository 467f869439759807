//! From a table to jobs in whole numbers.

use std::collections::HashMap;

use pwc_table::{
    Body, Cell, Column, DecimalMark, Header, Ratio, ReadError, Remarks, Source, Table, Unit,
    listed, quoted,
};

use super::columns;
use super::dates::{self, Dates};
use super::hours::Hours;
use super::keep::{self, OldRows};
use super::limits::Limits;
use super::list::{JobList, UnusedDueDates};
use super::machine_rows::MachineRows;
use super::machines::{self, Found};
use super::midnights::Midnights;
use super::options::ReadOptions;
use super::scale::{Values, due_steps, round, scale, steps};
use super::shop::ShopValues;
use super::{durations, headers, own_hours, plans, weights};

pub(super) fn read(
    table: &Table,
    machines: Option<&Found>,
    options: &ReadOptions,
    mut remarks: Remarks,
) -> Result<JobList, ReadError> {
    let (own_machines, own_unit) = settings(table, &mut remarks)?;
    let named =
        machines.map(|found| MachineRows::new(found, options.decimal, &mut remarks)).transpose()?;
    let machine_names = named.as_ref().map(|rows| rows.names.clone()).unwrap_or_default();
    let own_hours = named.as_ref().and_then(|rows| rows.hours(options.hours.as_ref()));
    let widened = own_hours
        .as_ref()
        .map(|all| ReadOptions { hours: Some(Hours::any_of(all)), ..options.clone() });
    let options = widened.as_ref().unwrap_or(options);
    let count = |remarks: &mut Remarks| match machine_names.len() {
        0 => options.machine_count(own_machines, remarks),
        count => Ok(count),
    };
    if table.is_empty_list() {
        let (machines, unit) = ((count(&mut remarks)?, None), options.unit.or(own_unit));
        let (instance, units) =
            scale(machines, &Values::default(), options.objective, (unit, None), &mut remarks)?;
        let bare = JobList::bare(instance, units, remarks);
        return Ok(JobList { machine_names, ..bare });
    }
    let score = |row: &[Cell]| headers::roles_named(row, options);
    let header = Header::find(table, &score).ok_or_else(|| ReadError::new("the file is empty"))?;
    let layout = columns::layout(&header, named.as_ref(), options, &mut remarks)?;
    let semicolons = *table.source() == Source::Delimited(b';');
    let mut body = Body::new(&header, layout.duration, &mut remarks)?;
    body.drop_total(layout.job, "a job", &mut remarks);
    if let Some(listing) = &layout.slurm {
        listing.skip_steps(&mut body, &mut remarks);
    }
    let used_due = layout.due.filter(|_| options.objective.uses_due_dates());
    let [release_column, due_column, used_due_column] =
        [layout.release, layout.due, used_due].map(|source| Some(source?.column));
    let numeric =
        [Some(layout.duration), layout.weight, release_column, used_due_column, layout.earliness];
    let numeric = Vec::from_iter(numeric.into_iter().flatten().chain(layout.needs.numeric()));
    // With no evidence, `1.250` is a decimal unless semicolons hint otherwise; `1,250` is refused.
    let has_comma =
        numeric.iter().any(|&column| body.cells(column).any(|cell| cell.text().contains(',')));
    body.settle_mark(
        &numeric,
        options.decimal,
        (!semicolons && !has_comma).then_some(DecimalMark::Point),
    );

    let names = match layout.job.map(|column| names(&body, column, &mut remarks)).transpose() {
        Err(error) if layout.has_loose_ids => {
            remarks.warnings.push(format!("the jobs go by their positions, because of {error}"));
            None
        }
        names => names?,
    };
    let (times, mut lengths) = durations::read(&body, &layout, own_unit, options, &mut remarks)?;
    let [weights, earliness] = weights::read(&body, &layout, options, &mut remarks)?;
    let step = options.round.map(|step| step.in_unit(times.unit)).transpose()?;
    let own_zone = || {
        let stated =
            table.settings().iter().find(|(key, _)| key == "zone").filter(|_| layout.is_plan);
        let mut columns = [release_column, used_due_column].into_iter().flatten();
        stated
            .and_then(|(_, name)| name.parse().ok())
            .or_else(|| columns.find_map(|column| body.zone(column)))
    };
    let zone = options.zone.clone().or_else(own_zone);
    let machine_count = count(&mut remarks)?;
    let kept = options.keep.as_ref().map(|given| keep::open(given, options)).transpose()?;
    let old = kept.as_ref().map(|(label, table)| {
        let ids = (names.as_deref(), layout.has_loose_ids);
        OldRows::new(
            (label, table, options),
            (ids, body.row_count()),
            (&machine_names, machine_count),
            &mut remarks,
        )
    });
    let old = old.transpose()?.flatten();
    let dates = Dates { body: &body, times: &times, zone: zone.as_ref(), old: old.as_ref() };
    // Releases and due dates are written alike, so either may show whether the day comes first.
    let order = |columns: [Option<Column>; 2]| {
        options
            .date_order
            .or_else(|| columns.into_iter().flatten().find_map(|column| body.date_order(column)))
    };
    let (releases, origin) = dates.releases(
        layout.release,
        options,
        order([release_column, used_due_column]),
        &mut remarks,
    )?;
    match (origin.as_ref().and_then(|origin| origin.zone.as_ref()), &options.zone) {
        (Some(zone), None) => {
            remarks.notes.push(format!("the clock is that of {zone}, as the dates say"))
        }
        (None, Some(_)) => {
            remarks.warnings.push("--zone has no effect: the list has no dates".into())
        }
        _ => {}
    }
    options.hours.iter().for_each(|hours| hours.remark(&mut remarks));
    let midnights = Midnights { asked: options.due_at, are_exact: layout.is_plan };
    let (mut moments, mut due_days) = ([releases.moments, Vec::new()], Vec::new());
    let mut releases =
        Vec::from_iter(releases.values.into_iter().map(|value| value.unwrap_or(Ratio::whole(0))));
    let mut due_dates = |source, remarks: &mut Remarks| {
        let mut dues = dates.due_dates(
            source,
            origin.as_ref(),
            (order([due_column, release_column]), midnights),
            remarks,
        )?;
        if let Some(step) = step {
            round(&body, source.column, dues.values.iter_mut().map(Option::as_mut), step, remarks)?;
        }
        (moments[1], due_days) = (dues.moments, dues.days);
        Ok::<_, ReadError>(dues.values)
    };
    if let Some(step) = step {
        round(&body, layout.duration, lengths.iter_mut().map(Option::as_mut), step, &mut remarks)?;
        if let Some(column) = release_column {
            round(&body, column, releases.iter_mut().map(Some), step, &mut remarks)?;
        }
    }
    let dues = used_due.map(|source| due_dates(source, &mut remarks)).transpose()?;
    let limits = Limits {
        times: &times,
        origin: origin.as_ref(),
        order: order([release_column, used_due_column]),
        bare: times.bare_release,
    };
    let shop = named.as_ref().filter(|_| body.row_count() > 0).map(|rows| {
        let usual = (layout.duration, &lengths[..]);
        let jobs = layout.needs.read((&body, rows), usual, (limits, step), &mut remarks)?;
        Ok::<_, ReadError>(ShopValues { jobs, machines: rows.values(limits, &mut remarks)? })
    });
    let mut shop = shop.transpose()?;
    let from = dates::start_of_plan(options, limits)?.filter(|_| origin.is_none() || old.is_some());
    let old_starts = old.as_ref().zip(from).map(|(old, from)| {
        let shop = shop.get_or_insert_with(|| ShopValues::plain(machine_count, releases.len()));
        old.pin((limits, from), shop, &mut releases)
    });
    let old_starts = old_starts.transpose()?;
    for (job, release) in releases.iter_mut().enumerate() {
        let is_kept = shop.as_ref().is_some_and(|shop| shop.jobs[job].kept_start.is_some());
        *release = from.filter(|&from| !is_kept && release.is_below(from)).unwrap_or(*release);
    }
    let lengths = Vec::from_iter(lengths.into_iter().map(|own| own.unwrap_or(Ratio::whole(0))));
    let values =
        Values { lengths, weights, releases, due_dates: dues.unwrap_or_default(), earliness };
    let hours_known_until = match (&mut shop, &own_hours, origin.as_ref().zip(times.unit)) {
        (Some(shop), Some(hours), Some(clock)) => {
            let awaited =
                values.due_dates.iter().flatten().filter(|_| options.objective.rewards_waiting());
            let starts = Vec::from_iter(values.releases.iter().chain(awaited).copied());
            own_hours::close(shop, hours, [&values.lengths, &starts], clock)?
        }
        _ => None,
    };
    let (machines, clock) = ((machine_count, shop.as_ref()), (times.unit, origin.clone()));
    let (instance, units) = scale(machines, &values, options.objective, clock, &mut remarks)?;
    let releases = values.releases.into_iter().filter(|_| instance.has_hard_limits());
    let releases = releases.filter_map(|own| steps(own, units.steps_per_unit)).collect();
    if layout.is_plan && shop.as_ref().is_some_and(ShopValues::has_own_lengths) {
        remarks.warnings.push("a plan has each job's duration on the machine that it chose, which is now taken as its usual one; solve the job list instead".into());
    }
    let unused_due_dates = match layout.due.filter(|_| used_due.is_none()) {
        Some(source) => (due_dates(source, &mut Remarks::default()).ok())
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
    let unserving_ids = layout.job.filter(|_| names.is_none());
    let mut others = Vec::from_iter(unserving_ids.into_iter().chain(layout.others));
    if layout.is_plan && matches!(unused_due_dates, UnusedDueDates::Known(_)) {
        // The next plan has them as its own.
        others.retain(|other| due_column.is_none_or(|due| due.index != other.index));
    }
    let others = body.excerpt(&others)?;
    let old_plan = old.zip(old_starts).zip(from);
    let old_plan =
        old_plan.map(|((old, starts), from)| old.finish(&starts, from, units.steps_per_unit));
    let has_loose_ids = layout.has_loose_ids;
    Ok(JobList {
        instance,
        names,
        has_loose_ids,
        machine_names,
        releases,
        old_plan,
        hours_known_until: hours_known_until.and_then(|time| steps(time, units.steps_per_unit)),
        moments,
        due_days,
        others,
        unused_due_dates,
        units,
        remarks,
        semicolons,
    })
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
            _ if machines::is_list(key, value) => false,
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
    if !unused.is_empty() && !unused.iter().any(|key| *key == plans::MARK) {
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
