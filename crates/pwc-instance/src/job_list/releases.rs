//! The release column: numbers, lengths of time, Unix times, clock times or dates, but one kind.

use std::ops::Range;

use super::columns::Column;
use super::duration::NOT_A_DURATION;
use super::jobs::{TOO_FINE, Times};
use super::moment::{self, NOT_A_MOMENT};
use super::number::{self, Fault, OUT_OF_RANGE};
use super::ratio::Ratio;
use super::sheet::Sheet;
use super::table::{Cell, quoted};
use super::units::Origin;
use super::{DateOrder, ReadError, Remarks, Unit};

/// The years 1985 to 2103.
const UNIX_SECONDS: Range<f64> = 5e8..4.2e9;
/// The years 1982 to 2064, as a spreadsheet numbers their days.
const DAY_SERIALS: Range<f64> = 30_000.0..60_000.0;
const SERIAL: Fault =
    "looks like a spreadsheet's number for a date; format the column as dates and save again";
const MIXED: Fault = "is not of the kind of the other releases; \
    write all as numbers, all as clock times, or all as dates, with or without a UTC offset";

/// The releases in the unit of the results, and the moment from which they count.
pub(super) fn read(
    sheet: &Sheet,
    column: Column,
    times: &Times,
    asked_order: Option<DateOrder>,
    remarks: &mut Remarks,
) -> Result<(Vec<Ratio>, Origin), ReadError> {
    let order = asked_order.or_else(|| sheet.date_order(column));
    let number = |cell: Cell| number::parse(cell.text, sheet.mark(cell));
    let all = |test: &dyn Fn(Cell) -> bool| {
        sheet.cells(column).next().is_some() && sheet.cells(column).all(test)
    };
    let all_within = |range: Range<f64>, scale: f64| {
        all(&|cell| number(cell).is_ok_and(|value| range.contains(&(value.approximate() / scale))))
    };
    let unix = [(Unit::Second, 1.0), (Unit::Millisecond, 1e3)]
        .into_iter()
        .find(|&(unit, scale)| {
            column.unit.is_none_or(|own| own == unit) && all_within(UNIX_SECONDS, scale)
        })
        .map(|(unit, _)| unit);
    let compact = column.unit.is_none()
        && all(&|cell| {
            cell.text.len() == 8
                && cell.text.starts_with("20")
                && moment::parse(cell.text, None).is_ok()
        });
    let is_moment = |cell: Cell| {
        number(cell).is_err()
            && column.lead() == Unit::Hour
            && moment::parse(cell.text, order) != Err(NOT_A_MOMENT)
    };
    let serials = column.unit.is_none() && all_within(DAY_SERIALS, 1.0);
    let name = quoted(column.header);

    if !(compact || unix.is_some() && times.unit.is_some() || sheet.cells(column).any(is_moment)) {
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
        let values = sheet.values(column, Some((Ratio::whole(0), "0")), remarks, |cell| {
            times.read(cell.text, sheet.mark(cell), bare, column.lead()).map_err(
                |fault| match fault {
                    NOT_A_DURATION => NOT_A_MOMENT,
                    TOO_FINE if serials => SERIAL,
                    _ => fault,
                },
            )
        })?;
        return Ok((values, Origin::Zero));
    }

    let mut first: Option<Origin> = None;
    let instants = sheet.values(column, Some((None, "the earliest release")), remarks, |cell| {
        let moment = match (unix, number(cell)) {
            (Some(unit), Ok(value)) => {
                Origin::Date(i128::from(value.num) * unit.nanos() / i128::from(value.den), Some(0))
            }
            (_, Ok(_)) if !compact => return Err(MIXED),
            _ => moment::parse(cell.text, order)?,
        };
        let nanos = nanos_like(moment, *first.get_or_insert(moment)).ok_or(MIXED)?;
        times.unit.ok_or("is a time or a date, but the durations have no unit; give it with --unit s, min, h or d")?;
        Ok(Some(nanos))
    })?;
    let earliest = instants.iter().flatten().copied().min().unwrap_or(0);
    let (origin, kind) = match first {
        Some(Origin::Date(_, offset)) if unix.is_some() => {
            (Origin::Date(earliest, offset), "Unix times")
        }
        Some(Origin::Date(_, offset)) => (Origin::Date(earliest, offset), "dates"),
        _ => (Origin::Clock(earliest), "clock times of one day"),
    };
    let from = super::Units { origin, ..Default::default() };
    remarks.notes.push(format!(
        "{name} holds {kind}; time counts from {}, around the clock",
        from.moment(0)
    ));
    let unit = times.unit.map_or(1, Unit::nanos);
    let values = instants.iter().zip(&sheet.rows).map(|(instant, row)| {
        let value = Ratio::new(instant.unwrap_or(earliest) - earliest, unit);
        value.ok_or_else(|| sheet.fault(row, column, format!("the time {OUT_OF_RANGE}")))
    });
    Ok((values.collect::<Result<_, _>>()?, origin))
}

/// The moment's nanoseconds, if it is of the same kind as `model`.
pub(super) fn nanos_like(moment: Origin, model: Origin) -> Option<i128> {
    match (moment, model) {
        (Origin::Date(nanos, own), Origin::Date(_, other)) if own.is_some() == other.is_some() => {
            Some(nanos)
        }
        (Origin::Clock(nanos), Origin::Clock(_)) => Some(nanos),
        _ => None,
    }
}
