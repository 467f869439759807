//! A column of points in time: numbers, lengths of time, Unix times, clock times or dates, but one kind.

use std::ops::Range;

use pwc_table::{
    Body, Cell, Column, DateOrder, Fault, Moment, Ratio, ReadError, Remarks, Unit, Zone, quoted,
};

use super::lengths::Times;
use super::midnights::Midnights;
use crate::job_list::headers::source::Source;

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
pub(crate) const MIXED: Fault = Fault::Other(
    "is not of the kind of the other releases and due dates; \
    write all as numbers, all as clock times, or all as dates, with or without a UTC offset",
);
pub(crate) const NO_UNIT: Fault = Fault::Other(
    "is a time or a date, but the durations have no unit; give it with ⟦unit⟧ s, min, h or d",
);

/// A value for each row; none for an empty cell.
pub(crate) enum TimeColumn {
    /// In the unit of the results.
    Numbers(Vec<Option<Ratio>>),
    Moments(Moments),
}

pub(crate) struct Moments {
    /// All of one kind. In a zone, they are on its clock.
    pub(crate) values: Vec<Option<Moment>>,
    /// Which of them are the ends of due days.
    pub(crate) days: Vec<bool>,
    pub(crate) kind: &'static str,
}

impl TimeColumn {
    /// Takes the later of each row's two times. It fails with the first row in which they are of different kinds.
    pub(crate) fn raise_to(&mut self, other: Self) -> Result<(), usize> {
        match (self, other) {
            (Self::Numbers(ours), Self::Numbers(theirs)) => {
                for (ours, theirs) in ours.iter_mut().zip(theirs) {
                    *ours =
                        theirs.filter(|&time| ours.is_none_or(|it| it.is_below(time))).or(*ours);
                }
            }
            (Self::Moments(ours), Self::Moments(theirs)) => {
                let model = ours.values.iter().flatten().next().copied();
                for (row, theirs) in theirs.values.into_iter().enumerate() {
                    let Some(time) = theirs.map(|it| it.on_clock_of(model.unwrap_or(it))) else {
                        continue;
                    };
                    let held = ours.values[row];
                    let since = time.nanos_since(held.or(model).unwrap_or(time)).ok_or(row)?;
                    ours.values[row] = held.filter(|_| since <= 0).or(Some(time));
                }
            }
            (_, Self::Numbers(theirs)) => {
                theirs.iter().position(Option::is_some).map_or(Ok(()), Err)?
            }
            (_, Self::Moments(theirs)) => {
                theirs.values.iter().position(Option::is_some).map_or(Ok(()), Err)?
            }
        }
        Ok(())
    }
}

/// How dates are read.
#[derive(Clone, Copy)]
pub(crate) struct Clock<'a> {
    pub(crate) order: Option<DateOrder>,
    pub(crate) zone: Option<&'a Zone>,
}

impl Clock<'_> {
    #[inline]
    pub(crate) fn place(self, moment: Moment) -> Moment {
        self.zone.map_or(moment, |zone| zone.place(moment))
    }
}

/// What tells releases from due dates.
#[derive(Clone, Copy)]
pub(crate) enum Role<'a> {
    /// With what an empty cell is taken as if the others are moments, unless cells may well be empty.
    Release(Option<&'a str>),
    /// With the moment from which time counts. A number may be negative, and a date without a time
    /// is the end of that day. Last comes what an empty cell is taken as, unless cells may well be empty.
    Due(Option<Moment>, Midnights, Option<&'a str>),
}

pub(crate) fn read(
    body: &Body,
    (source, role): (Source, Role),
    times: &Times,
    clock: Clock,
    remarks: &mut Remarks,
) -> Result<TimeColumn, ReadError> {
    let (Source { column, time_of_day }, order) = (source, clock.order);
    let (is_due, [empty_number, empty_moment]) = match role {
        Role::Release(words) => (false, [words.and(Some("0")), words]),
        Role::Due(.., words) => (true, [words; 2]),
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
            column.unit.is_none_or(|stated| stated == unit) && all_within(UNIX_SECONDS, scale)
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
            remarks.warn(format!(
                "{name} looks like Unix times, and is read as plain numbers in the durations' unit; give ⟦unit⟧ to get dates"
            ));
        } else if serials {
            remarks.warn(format!(
                "{name} is read as plain numbers; if they are a spreadsheet's dates, format them as dates and save again"
            ));
        }
        let bare = column.unit.or(times.bare_release);
        let values = values_or_none((body, column), empty_number, remarks, |cell| {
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
    let parse = |cell: Cell| {
        let time = clocks.as_ref().map(|clocks| clocks[cell.row()]);
        match (unix, cell.number()) {
            (Some(unit), Ok(count)) => Ok((Moment::from_unix(count, unit), Written::Moment)),
            (_, Ok(_)) if !compact => Err(MIXED),
            _ => written(cell, time, order),
        }
    };
    let is_midnight = |cell: Cell| {
        parse(cell).is_ok_and(|(moment, written)| {
            written == Written::Moment && moment.has_date() && moment.time_of_day().is_zero()
        })
    };
    let (mut model, are_days) = match role {
        Role::Release(_) => (None, false),
        Role::Due(origin, midnights, _) if all(&is_midnight) && !midnights.are_exact => {
            let holds_days_so = time_of_day.is_none() && all(&|cell| cell.may_be_a_day());
            (origin, midnights.are_days(source, holds_days_so, remarks))
        }
        Role::Due(origin, midnights, _) => {
            if midnights.asked.is_some() {
                remarks.note(format!(
                    "⟦due-at⟧ has no effect on {source}, which tells its days from its moments"
                ));
            }
            (origin, false)
        }
    };
    let own_zone = body.zone(column);
    let read_on = own_zone.as_ref().or(clock.zone);
    let (mut days, mut unclear) =
        (vec![false; if is_due { body.row_count() } else { 0 }], Vec::new());
    let values = values_or_none((body, column), empty_moment, remarks, |cell| {
        let (mut moment, written) = parse(cell)?;
        if is_due && (are_days || written == Written::Day) {
            moment = Moment::local(moment.local_nanos() + Unit::Day.nanos());
            if read_on.is_none() {
                moment = moment.on_clock_of(model.unwrap_or(moment));
            }
        }
        if is_due && (are_days || written != Written::Moment) {
            days[cell.row()] = true;
        } else if moment.offset().is_none()
            && written == Written::Moment
            && read_on.is_some_and(|zone| zone.is_unclear(moment))
        {
            unclear.push(cell.row());
        }
        let moment = clock.place(Clock { zone: own_zone.as_ref(), ..clock }.place(moment));
        moment.nanos_since(*model.get_or_insert(moment)).ok_or(MIXED)?;
        times.unit.ok_or(NO_UNIT)?;
        Ok(Some(moment))
    })?;
    read_on
        .into_iter()
        .for_each(|zone| body.warn_in(column, &unclear, unclear_time(&name, zone), remarks));
    let kind = match (unix, model.is_some_and(Moment::has_date)) {
        (Some(_), _) => "Unix times",
        (None, true) => "dates",
        (None, false) => "clock times of one day",
    };
    Ok(TimeColumn::Moments(Moments { values, days, kind }))
}

/// An empty cell gets a warning if there are words for what it is `taken_as`.
fn values_or_none<T: Copy>(
    (body, column): (&Body, Column),
    taken_as: Option<&str>,
    remarks: &mut Remarks,
    mut read: impl FnMut(Cell) -> Result<Option<T>, Fault>,
) -> Result<Vec<Option<T>>, ReadError> {
    match taken_as {
        Some(words) => body.values(column, Some((None, words)), remarks, read),
        None => {
            let mut values = vec![None; body.row_count()];
            body.each(column, remarks, |cell| read(cell).map(|value| values[cell.row()] = value))?;
            Ok(values)
        }
    }
}

/// The warning for such a time in the column or setting of this name.
pub(crate) fn unclear_time(name: &str, zone: &Zone) -> String {
    format!(
        "{name} is a time that {zone} skips or has twice, and is read as before the clocks change; add its UTC offset"
    )
}

#[derive(Clone, Copy, PartialEq)]
enum Written {
    /// Without a time.
    Day,
    /// With the time 24:00.
    EndOfDay,
    Moment,
}

/// The cell's moment. `time` is what a column for the time of day holds beside it, if there is one.
fn written(
    cell: Cell,
    time: Option<Option<i128>>,
    order: Option<DateOrder>,
) -> Result<(Moment, Written), Fault> {
    let moment = cell.moment(order)?;
    let is_midnight = moment.has_date() && moment.time_of_day().is_zero();
    Ok(match time {
        Some(Some(_)) if !is_midnight => return Err(TWO_TIMES),
        Some(Some(nanos)) if nanos == Unit::Day.nanos() => {
            (moment.plus_nanos(nanos), Written::EndOfDay)
        }
        Some(Some(nanos)) => (moment.plus_nanos(nanos), Written::Moment),
        _ if is_midnight && cell.text().contains("24:00") => (moment, Written::EndOfDay),
        Some(None) if is_midnight => (moment, Written::Day),
        _ if cell.has_time_of_day() => (moment, Written::Moment),
        _ => (moment, Written::Day),
    })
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
