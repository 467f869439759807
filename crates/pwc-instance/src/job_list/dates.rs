//! Releases and due dates, counted from one origin.

use pwc_table::{Body, Cell, Column, DateOrder, Fault, Moment, Ratio, ReadError, Remarks, quoted};

use super::time_column::{self, MIXED, NO_UNIT, Role, TimeColumn};
use super::times::Times;

pub(super) struct Dates<'a> {
    pub(super) body: &'a Body<'a>,
    pub(super) times: &'a Times,
}

impl Dates<'_> {
    /// The releases in the unit of the results, and the moment from which they count. `from` is
    /// the earliest that any may be.
    pub(super) fn releases(
        &self,
        column: Option<Column>,
        from: Option<&str>,
        order: Option<DateOrder>,
        remarks: &mut Remarks,
    ) -> Result<(Vec<Ratio>, Option<Moment>), ReadError> {
        let Self { body, times } = *self;
        let bad_from = |fault: Fault| {
            ReadError::new(format!("--from {} {fault}", quoted(from.unwrap_or_default())))
        };
        let from =
            from.map(|text| times.unit.ok_or(NO_UNIT).and(Cell::of(text.trim()).moment(order)));
        let from = from.transpose().map_err(bad_from)?;
        let zeros = || vec![Ratio::whole(0); body.row_count()];
        let Some(column) =
            column.filter(|&column| from.is_none() || body.cells(column).next().is_some())
        else {
            return Ok((zeros(), from));
        };
        let role = Role::Release(if from.is_some() { "--from" } else { "the earliest release" });
        let (mut moments, kind) =
            match time_column::read(body, (column, role), times, order, remarks)? {
                TimeColumn::Numbers(_) if from.is_some() => return Err(bad_from(MIXED)),
                TimeColumn::Numbers(values) => {
                    return Ok((
                        values.into_iter().map(|value| value.unwrap_or(Ratio::whole(0))).collect(),
                        None,
                    ));
                }
                TimeColumn::Moments(moments, kind) => (moments, kind),
            };
        let first = *moments.iter().flatten().next().expect("a cell showed that these are moments");
        if let Some(from) = from.map(|from| from.on_clock_of(first)) {
            from.nanos_since(first).ok_or(MIXED).map_err(bad_from)?;
            let is_later = |moment: &Moment| moment.nanos_since(from) > Some(0);
            moments.iter_mut().for_each(|moment| *moment = moment.filter(is_later).or(Some(from)));
        }
        let earliest =
            moments.iter().flatten().filter_map(|moment| moment.nanos_since(first)).min();
        let (origin, name) = (first.plus_nanos(earliest.unwrap_or(0)), quoted(column.header));
        remarks
            .notes
            .push(format!("{name} holds {kind}; time counts from {origin}, around the clock"));
        let values = self.since(origin, column, moments)?.into_iter();
        Ok((values.map(|value| value.unwrap_or(Ratio::whole(0))).collect(), Some(origin)))
    }

    /// The due dates in the unit of the results, counted from the releases' origin.
    pub(super) fn due_dates(
        &self,
        column: Column,
        origin: Option<Moment>,
        order: Option<DateOrder>,
        remarks: &mut Remarks,
    ) -> Result<Vec<Option<Ratio>>, ReadError> {
        let (body, name) = (self.body, quoted(column.header));
        match (
            time_column::read(body, (column, Role::Due(origin)), self.times, order, remarks)?,
            origin,
        ) {
            (TimeColumn::Numbers(values), _) => match values.iter().position(Option::is_some) {
                Some(row) if origin.is_some() => {
                    Err(body.error(row, column, format!("the number {MIXED}")))
                }
                _ => Ok(values),
            },
            (TimeColumn::Moments(moments, _), Some(origin)) => {
                if body.cells(column).any(|cell| cell.number().is_err() && !cell.has_time_of_day())
                {
                    remarks.notes.push(format!(
                        "a date without a time in {name} is due at the end of that day"
                    ));
                }
                self.since(origin, column, moments)
            }
            (TimeColumn::Moments(_, kind), None) => Err(ReadError::new(format!(
                "{name} holds {kind}, so the plan needs a start of that kind; write the releases so, \
                 or, in a list without releases, give the start, as in --from \"2027-03-01 08:00\""
            ))),
        }
    }

    fn since(
        &self,
        origin: Moment,
        column: Column,
        moments: Vec<Option<Moment>>,
    ) -> Result<Vec<Option<Ratio>>, ReadError> {
        let far = |row| self.body.error(row, column, format!("the time {}", Fault::OutOfRange));
        let value = |(row, moment): (usize, Option<Moment>)| {
            moment
                .map(|moment| self.times.between(origin, moment).ok_or_else(|| far(row)))
                .transpose()
        };
        moments.into_iter().enumerate().map(value).collect()
    }
}
