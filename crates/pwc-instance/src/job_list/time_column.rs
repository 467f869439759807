//! A column of points in time: numbers, lengths of time, Unix times, clock times or dates, but one kind.

use std::ops::Range;

use pwc_table::{
    Body, Cell, Column, DateOrder, Fault, Moment, Ratio, ReadError, Remarks, Unit, quoted,
};

use super::columns::Source;
use super::times::Times;

/// The years 1985 to 2103.
const UNIX_SECONDS: Range<f64> = 5e8..4.2e9;
/// The years 1982 to 2064, as a spreadsheet numbers their days.
const DAY_SERIALS: Range<f64> = 30_000.0..60_000.0;
/// Five digits, a mark and six places.
const LONGEST_PLAIN_NUMBER: usize = 12;
const SERIAL: Fault = Fault::Other(
    "looks like a spreadsheet's number for a date; format the column as dates and save again",
);
const TWO_TIMES: Fault =
    Fault::Other("has a time of day, and so has the column for that; keep one");
pub(super) const MIXED: Fault = Fault::Other(
    "is not of the kind of the other releases and due dates; \
    write all as numbers, all as clock times, or all as dates, with or without a UTC offset",
);
pub(super) const NO_UNIT: Fault = Fault::Other(
    "is a time or a date, but the durations have no unit; give it with --unit s, min, h or d",
);

/// A value for each row; none for an empty cell.
pub(super) enum TimeColumn {
    /// In the unit of the results.
    Numbers(Vec<Option<Ratio>>),
    /// All of one kind, which the words name.
    Moments(Vec<Option<Moment>>, &'static str),
}

/// What tells releases from due dates.
#[derive(Clone, Copy)]
pub(super) enum Role<'a> {
    /// With what an empty cell is taken as, if the others are moments.
    Release(&'a str),
    /// With the moment from which time counts. A number may be negative, and a date without a time
    /// is the end of that day.
    Due(Option<Moment>),
}

pub(super) fn read(
    body: &Body,
    (Source { column, time_of_day }, role): (Source, Role),
    times: &Times,
    order: Option<DateOrder>,
    remarks: &mut Remarks,
) -> Result<TimeColumn, ReadError> {
    let (is_due, [empty_number, empty_moment]) = match role {
        Role::Release(words) => (false, ["0", words]),
        Role::Due(_) => (true, ["no due date"; 2]),
    };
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

    if !(time_of_day.is_some()
        || compact
        || unix.is_some() && times.unit.is_some()
        || body.cells(column).any(is_moment))
    {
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
        let values = body.values(column, Some((None, empty_number)), remarks, |cell| {
            if serials && !times.will_round && cell.text().len() > LONGEST_PLAIN_NUMBER {
                return Err(SERIAL);
            }
            let value = match is_due {
                true => times.read_signed(cell, bare, lead),
                false => times.read(cell, bare, lead),
            };
            value.map(Some).map_err(|fault| match fault {
                Fault::NotADuration => Fault::NotAMoment,
                _ => fault,
            })
        })?;
        return Ok(TimeColumn::Numbers(values));
    }

    let empty_time = if is_due { "the end of the day" } else { "the start of the day" };
    let clocks = time_of_day
        .map(|time| clock_times(body, [column, time], empty_time, remarks))
        .transpose()?;
    let mut model = if let Role::Due(origin) = role { origin } else { None };
    let moments = body.values(column, Some((None, empty_moment)), remarks, |cell| {
        let clock = clocks.as_ref().and_then(|clocks| clocks[cell.row()]);
        let moment = match (unix, cell.number()) {
            (Some(unit), Ok(count)) => Moment::from_unix(count, unit),
            (_, Ok(_)) if !compact => return Err(MIXED),
            _ if let Some(nanos) = clock => {
                let day = cell.moment(order).and_then(|day| {
                    if day.has_date() && day.time_of_day().is_zero() {
                        Ok(day)
                    } else {
                        Err(TWO_TIMES)
                    }
                });
                day?.plus_nanos(nanos)
            }
            _ if is_due && !cell.has_time_of_day() => {
                let end_of_day = cell.moment(order)?.plus_nanos(Unit::Day.nanos());
                end_of_day.on_clock_of(model.unwrap_or(end_of_day))
            }
            _ => cell.moment(order)?,
        };
        moment.nanos_since(*model.get_or_insert(moment)).ok_or(MIXED)?;
        times.unit.ok_or(NO_UNIT)?;
        Ok(Some(moment))
    })?;
    let kind = match (unix, model.is_some_and(Moment::has_date)) {
        (Some(_), _) => "Unix times",
        (None, true) => "dates",
        (None, false) => "clock times of one day",
    };
    Ok(TimeColumn::Moments(moments, kind))
}

/// For each row, the nanoseconds after midnight that the second column adds to the date in the first.
fn clock_times(
    body: &Body,
    [date, time]: [Column; 2],
    if_empty: &str,
    remarks: &mut Remarks,
) -> Result<Vec<Option<i128>>, ReadError> {
    body.values(time, Some((None, if_empty)), remarks, |cell| {
        body.cell(cell.row(), date).ok_or(Fault::Other("has no date beside it"))?;
        let clock = cell.moment(None).ok().filter(|clock| !clock.has_date());
        let nanos = clock.map(Moment::local_nanos).filter(|&nanos| nanos <= Unit::Day.nanos());
        nanos.map(Some).ok_or(Fault::Other("is not a time of day; write it like 08:30"))
    })
}
