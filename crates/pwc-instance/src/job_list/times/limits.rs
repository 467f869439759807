//! Points in time that bind a machine or a job, read once the releases have set the list's kind of time.

use pwc_table::{Body, Cell, Column, DateOrder, Fault, Moment, Ratio, Unit};

use super::column::MIXED;
use super::lengths::Times;
use crate::job_list::clock::origin::Origin;

const NEEDS_START: Fault = Fault::Other(
    "is a time or a date, so the plan needs a start of that kind; write the releases so, \
     or, in a list without releases, give the start, as in ⟦from 2027-03-01 08:00⟧",
);

#[derive(Clone, Copy)]
pub(crate) struct Limits<'a> {
    pub(crate) times: &'a Times,
    pub(crate) origin: Option<&'a Origin>,
    pub(crate) order: Option<DateOrder>,
    /// The unit of a plain number.
    pub(crate) bare: Option<Unit>,
}

/// Which end of a day a date without a time stands for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Side {
    Start,
    End,
}

impl Limits<'_> {
    /// With what a column's header and its dates say.
    pub(crate) fn of(self, body: &Body, column: Column) -> Self {
        let order = self.order.or_else(|| body.date_order(column));
        Self { order, bare: column.unit.or(self.bare), ..self }
    }

    /// In the unit of the results. Before the plan starts, it is negative.
    pub(crate) fn point(self, cell: Cell, side: Side) -> Result<Ratio, Fault> {
        match self.origin {
            Some(origin) => {
                self.times.between(origin, self.moment(origin, cell, side)?).ok_or(MIXED)
            }
            None if cell.number().is_err() && cell.moment(self.order).is_ok() => Err(NEEDS_START),
            None => self.times.read(cell, self.bare, Unit::Hour).map_err(|fault| match fault {
                Fault::NotADuration => Fault::NotAMoment,
                _ => fault,
            }),
        }
    }

    pub(crate) fn is_day(self, cell: Cell) -> bool {
        !cell.has_time_of_day() && cell.moment(self.order).is_ok_and(Moment::has_date)
    }

    /// Whether no job can start then, because work has stopped or is just stopping.
    pub(crate) fn is_closed(self, cell: Cell) -> bool {
        self.origin.is_some_and(|origin| {
            self.moment(origin, cell, Side::Start).is_ok_and(|moment| {
                origin.nanos_until(moment) == origin.nanos_until(moment.plus_nanos(1))
            })
        })
    }

    fn moment(self, origin: &Origin, cell: Cell, side: Side) -> Result<Moment, Fault> {
        let moment = cell.moment(self.order);
        let moment = moment.map_err(|fault| if cell.number().is_ok() { MIXED } else { fault })?;
        Ok(origin.shown(match side == Side::End && self.is_day(cell) {
            true => Moment::local(moment.local_nanos() + Unit::Day.nanos()),
            false => moment,
        }))
    }
}
