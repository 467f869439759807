//! Releases and due dates, counted from one origin.

use pwc_table::{Body, Cell, DateOrder, Fault, Moment, Ratio, ReadError, Remarks, Zone, quoted};

use super::column::{self, Clock, MIXED, Moments, NO_UNIT, Role, TimeColumn};
use super::lengths::Times;
use super::limits::Limits;
use super::midnights::Midnights;
use crate::job_list::clock::calendar::Calendar;
use crate::job_list::clock::origin::Origin;
use crate::job_list::headers::source::Source;
use crate::job_list::options::ReadOptions;
use crate::job_list::options::plain::Count;
use crate::job_list::plans::keep::OldRows;

pub(crate) const CALENDAR_NEEDS_DATES: &str = "⟦hours⟧ and ⟦closed⟧ need a job list with dates, and so do a machine's own hours: \
    releases such as 2027-03-01 08:00 or, in a list without releases, a start such as ⟦from 2027-03-01 08:00⟧";

pub(crate) struct Dates<'a> {
    /// Then most rows need no due date.
    pub(crate) has_waits: bool,
    pub(crate) body: &'a Body<'a>,
    pub(crate) times: &'a Times,
    pub(crate) zone: Option<&'a Zone>,
    /// If the jobs that it has begun are kept.
    pub(crate) old: Option<&'a OldRows<'a>>,
}

/// A column of points in time.
#[derive(Default)]
pub(crate) struct Points {
    /// In the unit of the results; none for an empty cell.
    pub(crate) values: Vec<Option<Ratio>>,
    /// Under a calendar, as the file has them: all of a closed time has one value.
    pub(crate) moments: Vec<Option<Moment>>,
    /// Which of them are the ends of due days; or none at all.
    pub(crate) days: Vec<bool>,
}

impl Dates<'_> {
    /// The releases, which are no earlier than the material, and the origin from which they count.
    pub(crate) fn releases(
        &self,
        [source, material]: [Option<Source>; 2],
        options: &ReadOptions,
        order: Option<DateOrder>,
        remarks: &mut Remarks,
    ) -> Result<(Points, Option<Origin>), ReadError> {
        let Self { body, times, zone, .. } = *self;
        let clock = Clock { order, zone };
        let (from, calendar) = (
            options.start().map(|start| start.1),
            options.calendar().filter(|_| body.row_count() > 0),
        );
        let bad_from = |fault: Fault| bad_from(options, fault);
        let from = from.map(|text| Cell::of(text.trim())).map(|cell| {
            match times.unit.ok_or(NO_UNIT).and(cell.moment(order)) {
                Err(_) if cell.number().is_ok() => Ok(None),
                moment => moment.map(Some),
            }
        });
        let from = from.transpose().map_err(bad_from)?.flatten().map(|from| clock.place(from));
        let numbers = |values, first| {
            Ok((
                Points { values, ..Points::default() },
                origin(first, zone, calendar.clone(), options)?,
            ))
        };
        let is_filled = |source: &Source| body.cells(source.column).next().is_some();
        let (source, material) = match material.filter(is_filled) {
            Some(material) if !source.is_some_and(|it| is_filled(&it)) => (Some(material), None),
            material => (source, material),
        };
        let Some(source) = source.filter(|source| from.is_none() || is_filled(source)) else {
            let (Some(from), Some(_)) = (from, self.old) else {
                return numbers(vec![None; body.row_count()], from);
            };
            let mut moments = vec![None; body.row_count()];
            self.raise(&mut moments, from, clock)?;
            let origin =
                origin(Some(clock.place(earliest(&moments, from))), zone, calendar, options)?
                    .expect("it has a moment");
            let values = moments.iter().map(|moment| times.between(&origin, (*moment)?)).collect();
            return Ok((Points { values, ..Points::default() }, Some(origin)));
        };
        let start = if options.now.is_some() { "⟦now⟧" } else { "⟦from⟧" };
        let role = Role::Release(Some(if from.is_some() { start } else { "the earliest release" }));
        let mut releases = column::read(body, (source, role), times, clock, remarks)?;
        if let Some(material) = material {
            let arrivals =
                column::read(body, (material, Role::Release(None)), times, clock, remarks)?;
            let mixed = |row| body.error(row, material.column, format!("the time {MIXED}"));
            releases.raise_to(arrivals).map_err(mixed)?;
        }
        let (mut moments, kind) = match releases {
            TimeColumn::Numbers(_) if from.is_some() => return Err(bad_from(MIXED)),
            TimeColumn::Numbers(values) => return numbers(values, None),
            TimeColumn::Moments(Moments { values, kind, .. }) => (values, kind),
        };
        let Some(&first) = moments.iter().flatten().next() else {
            return numbers(vec![None; body.row_count()], from);
        };
        self.warn_of_offsets(source, first, &moments, remarks);
        if options.start().is_some() {
            let from = from
                .map(|from| from.on_clock_of(first))
                .filter(|from| from.nanos_since(first).is_some());
            self.raise(&mut moments, from.ok_or_else(|| bad_from(MIXED))?, clock)?;
        }
        let earliest = clock.place(earliest(&moments, first));
        let how =
            match (calendar.as_ref().filter(|_| options.count == Count::Working), first.offset()) {
                (None, _) => "around the clock",
                (_, None) => "in working hours",
                _ if zone.is_some() => "in working hours",
                _ => "in working hours on that clock",
            };
        remarks.note(format!("{source} holds {kind}; time counts from {earliest}, {how}"));
        let origin = origin(Some(earliest), zone, calendar, options)?.expect("it has a moment");
        Ok((self.since(&origin, source, moments)?, Some(origin)))
    }

    /// No job is released before `from`, but for one that the old plan has started by then.
    fn raise(
        &self,
        releases: &mut [Option<Moment>],
        from: Moment,
        clock: Clock,
    ) -> Result<(), ReadError> {
        let place = |start| {
            if clock.zone.is_some() { clock.place(start) } else { Moment::on_clock_of(start, from) }
        };
        let begun = self.old.map(|old| old.begun_before(from, place)).transpose()?;
        for (job, release) in releases.iter_mut().enumerate() {
            *release = match begun.as_ref().and_then(|begun| begun[job]) {
                Some(start) => {
                    release.filter(|release| release.nanos_since(start) < Some(0)).or(Some(start))
                }
                None => {
                    release.filter(|release| release.nanos_since(from) > Some(0)).or(Some(from))
                }
            };
        }
        Ok(())
    }

    /// The due dates, counted from the releases' origin.
    pub(crate) fn due_dates(
        &self,
        source: Source,
        origin: Option<&Origin>,
        (order, midnights): (Option<DateOrder>, Midnights),
        remarks: &mut Remarks,
    ) -> Result<Points, ReadError> {
        let (body, column) = (self.body, source.column);
        let (role, clock) = (
            Role::Due(
                origin.map(|origin| origin.moment),
                midnights,
                (!self.has_waits).then_some("no due date"),
            ),
            Clock { order, zone: self.zone },
        );
        match (column::read(body, (source, role), self.times, clock, remarks)?, origin) {
            (TimeColumn::Numbers(values), _) => match values.iter().position(Option::is_some) {
                Some(row) if origin.is_some() => {
                    Err(body.error(row, column, format!("the number {MIXED}")))
                }
                _ => Ok(Points { values, ..Points::default() }),
            },
            (TimeColumn::Moments(Moments { values, days, .. }), Some(origin)) => {
                let is_day = |cell: Cell| !cell.has_time_of_day() && cell.number().is_err();
                if source.time_of_day.is_none() && body.cells(column).any(is_day) {
                    remarks.note(format!(
                        "a date without a time in {source} is due at the end of that day"
                    ));
                }
                self.warn_of_offsets(source, origin.moment, &values, remarks);
                Ok(Points { days, ..self.since(origin, source, values)? })
            }
            (TimeColumn::Moments(Moments { kind, .. }), None) => Err(ReadError::new(format!(
                "{source} holds {kind}, so the plan needs a start of that kind; write the releases so, \
                 or, in a list without releases, give the start, as in ⟦from 2027-03-01 08:00⟧"
            ))),
        }
    }

    fn warn_of_offsets(
        &self,
        source: Source,
        first: Moment,
        moments: &[Option<Moment>],
        remarks: &mut Remarks,
    ) {
        if self.zone.is_none()
            && moments.iter().flatten().any(|moment| moment.offset() != first.offset())
        {
            remarks.warn(format!(
                "{source} has other UTC offsets than {first}, whose clock the results, days and \
                 working hours keep to; to follow summer time, name the zone, as in ⟦zone Europe/Berlin⟧"
            ));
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
        let are_kept = origin.timeline().is_some() && !self.times.will_round;
        Ok(Points {
            values,
            moments: if are_kept { moments } else { Vec::new() },
            days: Vec::new(),
        })
    }
}

/// The start of the plan in the unit of the results, once the releases have set the list's kind of time.
pub(crate) fn start_of_plan(
    options: &ReadOptions,
    limits: Limits,
    remarks: &mut Remarks,
) -> Result<Option<Ratio>, ReadError> {
    let from = options.start().map(|(name, text)| limits.setting(name, text, remarks));
    from.transpose().map_err(|fault| bad_from(options, fault))
}

fn bad_from(options: &ReadOptions, fault: Fault) -> ReadError {
    let (name, text) = options.start().unwrap_or_default();
    ReadError::new(format!("⟦{name}⟧ {} {}", quoted(text), fault.marked()))
}

/// The moments are of the kind of `any`, which it is if there are none.
fn earliest(moments: &[Option<Moment>], any: Moment) -> Moment {
    any.plus_nanos(
        moments.iter().flatten().filter_map(|moment| moment.nanos_since(any)).min().unwrap_or(0),
    )
}

fn origin(
    first: Option<Moment>,
    zone: Option<&Zone>,
    calendar: Option<Calendar>,
    options: &ReadOptions,
) -> Result<Option<Origin>, ReadError> {
    if calendar.is_some() && !first.is_some_and(Moment::has_date) {
        return Err(ReadError::new(CALENDAR_NEEDS_DATES));
    }
    Ok(first.map(|moment| {
        Origin::new(
            moment,
            zone.filter(|_| moment.has_date()).cloned(),
            calendar,
            options.count == Count::Clock,
        )
    }))
}
