//! The durations, and the unit that they give the results.

use pwc_table::{Body, Cell, Column, Ratio, ReadError, Remarks, Unit, quoted};

use crate::job_list::headers::layout::Layout;
use crate::job_list::headers::pace::Pace;
use crate::job_list::options::ReadOptions;
use crate::job_list::sides::rates::RateRows;
use crate::job_list::times::lengths::{DAYS_IN_SHIFTS, Times};

/// A job may lack a duration only if the list has durations by machine, or quantities.
pub(crate) fn read(
    (body, rates): (&Body, Option<&RateRows>),
    layout: &Layout,
    own_unit: Option<Unit>,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<(Times, Vec<Option<Ratio>>), ReadError> {
    let (column, lead) = (layout.duration, layout.lead);
    let is_filled = |column| body.cells(column).next().is_some();
    let has_own = !layout.needs.durations.is_empty()
        || layout.has_durations && (is_filled(column) || column.unit.is_some());
    let pace = layout.orders.filter(|_| !has_own).and_then(|orders| {
        let listed = rates.map(|rates| (&rates.body, rates.paces[0]));
        orders
            .pace
            .filter(|own| listed.is_none() || is_filled(own.column))
            .map(|own| (body, own))
            .or(listed)
    });
    let times = match pace {
        Some((body, Pace { column, .. })) => {
            let asked = options.unit.or(own_unit);
            let (mut own, mut source) = (options.clone(), column);
            (own.unit, source.unit) = (asked, asked.or(column.unit));
            let times = times(body, (source, column.unit_before_colon()), None, &own, remarks);
            Times { bare_release: times.unit, ..times }
        }
        None => times(body, (column, lead), own_unit, options, remarks),
    };
    let (bare, mut lengths) =
        (column.unit.or(own_unit).or(options.unit), vec![None; body.row_count()]);
    let read =
        |cell: Cell| times.read(cell, bare, lead).map(|length| lengths[cell.row()] = Some(length));
    match layout.needs.durations.is_empty() && layout.orders.is_none() {
        true => body.values(column, None, remarks, read).map(drop)?,
        false if layout.has_durations => body.each(column, remarks, read)?,
        false => {}
    }
    if let Some(unit) = times.unit.filter(|&unit| times.in_shifts && unit >= Unit::Day) {
        return Err(ReadError::new(format!("the unit {unit} {}", DAYS_IN_SHIFTS.marked())));
    }
    Ok((times, lengths))
}

/// What a column of lengths says of units. `lead` is its unit before a colon.
fn times(
    body: &Body,
    (column, lead): (Column, Unit),
    own_unit: Option<Unit>,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Times {
    let bare = column.unit.or(own_unit).or(options.unit);
    let worded =
        || body.cells(column).filter(|cell| !cell.text().bytes().all(|byte| byte.is_ascii_digit()));
    let in_cells = || worded().filter_map(|cell| cell.duration(lead).ok()?.unit);
    let unit = options.unit.or(bare).or_else(|| in_cells().min());
    let has_colon = worded().any(|cell| cell.text().contains(':'));
    let shared = || unit.filter(|&unit| !has_colon && in_cells().all(|own| own == unit));
    let times = Times {
        unit,
        bare_release: bare.or_else(shared),
        will_round: options.round.is_some(),
        in_shifts: options.hours.is_some(),
    };

    let name = quoted(column.header);
    if let Some(cell) = worded().find(|cell| {
        cell.text().matches(':').count() == 1
            && !cell.text().contains('-')
            && !cell.text().ends_with(char::is_alphabetic)
    }) {
        remarks.note(match lead {
            Unit::Hour => format!(
                "{} is read as hours:minutes; for minutes:seconds, put (mm:ss) in the header",
                quoted(cell.text())
            ),
            _ => format!("{} is read as minutes:seconds", quoted(cell.text())),
        });
    }
    match (bare, unit) {
        (Some(own), Some(unit)) if own != unit => {
            remarks.warn(format!(
                "plain numbers are read in {own}, as the file says of {name}; results are in {unit}"
            ));
        }
        (_, Some(unit)) if options.unit.is_none() => {
            remarks.note(format!("results are in {unit}, from {name}"))
        }
        _ => {}
    }
    times
}
