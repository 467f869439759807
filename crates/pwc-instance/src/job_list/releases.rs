//! The release column: numbers, lengths of time, Unix times, clock times or dates, but one kind.

use std::ops::Range;

use pwc_table::{
    Body, Cell, Column, DateOrder, Fault, Moment, Ratio, ReadError, Remarks, Unit, quoted,
};

use super::times::{TOO_FINE, Times};

/// The years 1985 to 2103.
const UNIX_SECONDS: Range<f64> = 5e8..4.2e9;
/// The years 1982 to 2064, as a spreadsheet numbers their days.
const DAY_SERIALS: Range<f64> = 30_000.0..60_000.0;
const SERIAL: Fault = Fault::Other(
    "looks like a spreadsheet's number for a date; format the column as dates and save again",
);
const MIXED: Fault = Fault::Other(
    "is not of the kind of the other releases; \
    write all as numbers, all as clock times, or all as dates, with or without a UTC offset",
);
const NO_UNIT: Fault = Fault::Other(
    "is a time or a date, but the durations have no unit; give it with --unit s, min, h or d",
);

/// The releases in the unit of the results, and the moment from which they count.
pub(super) fn read(
    body: &Body,
    column: Column,
    times: &Times,
    asked_order: Option<DateOrder>,
    remarks: &mut Remarks,
) -> Result<(Vec<Ratio>, Option<Moment>), ReadError> {
    let order = asked_order.or_else(|| body.date_order(column));
    let lead = column.unit_before_colon();
    let all = |test: &dyn Fn(Cell) -> bool| {
        body.cells(column).next().is_some() && body.cells(column).all(test)
    };
    let all_within = |range: Range<f64>, scale: f64| {
        all(&|cell| cell.number().is_ok_and(|value| range.contains(&(value.approximate() / scale))))
    };
    let unix = [(Unit::Second, 1.0), (Unit::Millisecond, 1e3)]
        .into_iter()
        .find(|&(unit, scale)| {
            column.unit.is_none_or(|own| own == unit) && all_within(UNIX_SECONDS, scale)
        })
        .map(|(unit, _)| unit);
    let compact = column.unit.is_none()
        && all(&|cell| {
            cell.text().len() == 8 && cell.text().starts_with("20") && cell.moment(None).is_ok()
        });
    let is_moment = |cell: Cell| {
        cell.number().is_err()
            && lead == Unit::Hour
            && !matches!(cell.moment(order), Err(Fault::NotAMoment))
    };
    let serials = column.unit.is_none() && all_within(DAY_SERIALS, 1.0);
    let name = quoted(column.header);

    if !(compact || unix.is_some() && times.unit.is_some() || body.cells(column).any(is_moment)) {
        if unix.is_some() {
            remarks.warnings.push(format!(
                "{name} looks like Unix times, and is read as plain numbers in the durations' unit; give --unit to get dates"
            ));
        } else if serials {
            remarks.warnings.push(format!(
                "{name} is read as plain numbers; if they are a spreadsheet's dates, format them as dates and save again"
            ));
        }
        let bare = column.unit.or(times.bare_release);
        let values = body.values(column, Some((Ratio::whole(0), "0")), remarks, |cell| {
            times.read(cell, bare, lead).map_err(|fault| match fault {
                Fault::NotADuration => Fault::NotAMoment,
                TOO_FINE if serials => SERIAL,
                _ => fault,
            })
        })?;
        return Ok((values, None));
    }

    let mut first: Option<Moment> = None;
    let after_first =
        body.values(column, Some((None, "the earliest release")), remarks, |cell| {
            let moment = match (unix, cell.number()) {
                (Some(unit), Ok(count)) => Moment::from_unix(count, unit),
                (_, Ok(_)) if !compact => return Err(MIXED),
                _ => cell.moment(order)?,
            };
            let nanos = moment.nanos_since(*first.get_or_insert(moment)).ok_or(MIXED)?;
            times.unit.ok_or(NO_UNIT)?;
            Ok(Some(nanos))
        })?;
    let earliest = after_first.iter().flatten().copied().min().unwrap_or(0);
    let origin = first.expect("a cell showed that the column holds moments").plus_nanos(earliest);
    let kind = match (unix, origin.has_date()) {
        (Some(_), _) => "Unix times",
        (None, true) => "dates",
        (None, false) => "clock times of one day",
    };
    remarks.notes.push(format!("{name} holds {kind}; time counts from {origin}, around the clock"));
    let unit = times.unit.map_or(1, Unit::nanos);
    let values = after_first.iter().enumerate().map(|(row, nanos)| {
        let value = Ratio::new(nanos.unwrap_or(earliest) - earliest, unit);
        value.ok_or_else(|| body.error(row, column, format!("the time {}", Fault::OutOfRange)))
    });
    Ok((values.collect::<Result<_, _>>()?, Some(origin)))
}
