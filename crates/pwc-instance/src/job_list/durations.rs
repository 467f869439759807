//! The durations, and the unit that they give the results.

use pwc_table::{Body, Cell, Ratio, ReadError, Remarks, Unit, quoted};

use super::columns::Layout;
use super::options::ReadOptions;
use super::times::{DAYS_IN_SHIFTS, Times};

/// A job may lack a duration only if the list has durations by machine.
pub(super) fn read(
    body: &Body,
    layout: &Layout,
    own_unit: Option<Unit>,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<(Times, Vec<Option<Ratio>>), ReadError> {
    let (column, lead) = (layout.duration, layout.lead);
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
    let mut lengths = vec![None; body.row_count()];
    let read =
        |cell: Cell| times.read(cell, bare, lead).map(|length| lengths[cell.row()] = Some(length));
    match layout.needs.durations.first() {
        None => body.values(column, None, remarks, read).map(drop)?,
        Some((_, first)) if first.index != column.index => body.each(column, remarks, read)?,
        Some(_) => {}
    }
    if let Some(unit) = unit.filter(|&unit| times.in_shifts && unit >= Unit::Day) {
        return Err(ReadError::new(format!("the unit {unit} {DAYS_IN_SHIFTS}")));
    }
    Ok((times, lengths))
}
