//! Releases and due dates, counted from one origin.

use pwc_table::{Body, Cell, DateOrder, Fault, Moment, Ratio, ReadError, Remarks, quoted};

use super::calendar::Calendar;
use super::columns::Source;
use super::options::ReadOptions;
use super::origin::Origin;
use super::time_column::{self, MIXED, NO_UNIT, Role, TimeColumn};
use super::times::Times;

pub(super) const CALENDAR_NEEDS_DATES: &str = "--hours and --closed need a job list with dates: \
    releases such as 2027-03-01 08:00 or, in a list without releases, a start such as --from \"2027-03-01 08:00\"";

pub(super) struct Dates<'a> {
    pub(super) body: &'a Body<'a>,
    pub(super) times: &'a Times,
}

/// A column of points in time.
pub(super) struct Points {
    /// In the unit of the results; none for an empty cell.
    pub(super) values: Vec<Option<Ratio>>,
    /// Under a calendar, as the file has them: all of a closed time has one value.
    pub(super) moments: Vec<Option<Moment>>,
}

impl Dates<'_> {
    /// The releases, and the origin from which they count.
    pub(super) fn releases(
        &self,
        source: Option<Source>,
        options: &ReadOptions,
        order: Option<DateOrder>,
        remarks: &mut Remarks,
    ) -> Result<(Points, Option<Origin>), ReadError> {
        let Self { body, times } = *self;
        let (from, calendar) =
            (options.from.as_deref(), options.calendar().filter(|_| body.row_count() > 0));
        let bad_from = |fault: Fault| {
            ReadError::new(format!("--from {} {fault}", quoted(from.unwrap_or_default())))
        };
        let from =
            from.map(|text| times.unit.ok_or(NO_UNIT).and(Cell::of(text.trim()).moment(order)));
        let from = from.transpose().map_err(bad_from)?;
        let numbers = |values, first| {
            Ok((Points { values, moments: Vec::new() }, origin(first, calendar.clone())?))
        };
        let Some(source) =
            source.filter(|source| from.is_none() || body.cells(source.column).next().is_some())
        else {
            return numbers(vec![None; body.row_count()], from);
        };
        let role = Role::Release(if from.is_some() { "--from" } else { "the earliest release" });
        let (mut moments, kind) =
            match time_column::read(body, (source, role), times, order, remarks)? {
                TimeColumn::Numbers(_) if from.is_some() => return Err(bad_from(MIXED)),
                TimeColumn::Numbers(values) => return numbers(values, None),
                TimeColumn::Moments(moments, kind) => (moments, kind),
            };
        let Some(&first) = moments.iter().flatten().next() else {
            return numbers(vec![None; body.row_count()], from);
        };
        if calendar.is_some() && moments.iter().flatten().any(|own| own.offset() != first.offset())
        {
            remarks.warnings.push(format!(
                "{source} has several UTC offsets, and the working hours keep to that of {first}; \
                 to follow the clock on the wall, leave the offsets out"
            ));
        }
        if let Some(from) = from.map(|from| from.on_clock_of(first)) {
            from.nanos_since(first).ok_or(MIXED).map_err(bad_from)?;
            let is_later = |moment: &Moment| moment.nanos_since(from) > Some(0);
            moments.iter_mut().for_each(|moment| *moment = moment.filter(is_later).or(Some(from)));
        }
        let earliest =
            moments.iter().flatten().filter_map(|moment| moment.nanos_since(first)).min();
        let earliest = first.plus_nanos(earliest.unwrap_or(0));
        let how = match (&calendar, first.offset()) {
            (None, _) => "around the clock",
            (_, None) => "in working hours",
            _ => "in working hours on that clock",
        };
        remarks.notes.push(format!("{source} holds {kind}; time counts from {earliest}, {how}"));
        let origin = origin(Some(earliest), calendar)?.expect("it has a moment");
        Ok((self.since(&origin, source, moments)?, Some(origin)))
    }

    /// The due dates, counted from the releases' origin.
    pub(super) fn due_dates(
        &self,
        source: Source,
        origin: Option<&Origin>,
        order: Option<DateOrder>,
        remarks: &mut Remarks,
    ) -> Result<Points, ReadError> {
        let (body, column) = (self.body, source.column);
        let role = Role::Due(origin.map(|origin| origin.moment));
        match (time_column::read(body, (source, role), self.times, order, remarks)?, origin) {
            (TimeColumn::Numbers(values), _) => match values.iter().position(Option::is_some) {
                Some(row) if origin.is_some() => {
                    Err(body.error(row, column, format!("the number {MIXED}")))
                }
                _ => Ok(Points { values, moments: Vec::new() }),
            },
            (TimeColumn::Moments(moments, _), Some(origin)) => {
                let is_day = |cell: Cell| !cell.has_time_of_day() && cell.number().is_err();
                if source.time_of_day.is_none() && body.cells(column).any(is_day) {
                    remarks.notes.push(format!(
                        "a date without a time in {source} is due at the end of that day"
                    ));
                }
                self.since(origin, source, moments)
            }
            (TimeColumn::Moments(_, kind), None) => Err(ReadError::new(format!(
                "{source} holds {kind}, so the plan needs a start of that kind; write the releases so, \
                 or, in a list without releases, give the start, as in --from \"2027-03-01 08:00\""
            ))),
        }
    }

    fn since(
        &self,
        origin: &Origin,
        source: Source,
        moments: Vec<Option<Moment>>,
    ) -> Result<Points, ReadError> {
        let far =
            |row| self.body.error(row, source.column, format!("the time {}", Fault::OutOfRange));
        let value = |(row, moment): (usize, &Option<Moment>)| {
            moment
                .map(|moment| self.times.between(origin, moment).ok_or_else(|| far(row)))
                .transpose()
        };
        let values = moments.iter().enumerate().map(value).collect::<Result<_, _>>()?;
        let are_kept = origin.calendar.is_some() && !self.times.will_round;
        Ok(Points { values, moments: if are_kept { moments } else { Vec::new() } })
    }
}

fn origin(first: Option<Moment>, calendar: Option<Calendar>) -> Result<Option<Origin>, ReadError> {
    if calendar.is_some() && !first.is_some_and(Moment::has_date) {
        return Err(ReadError::new(CALENDAR_NEEDS_DATES));
    }
    Ok(first.map(|moment| Origin::new(moment, calendar)))
}
