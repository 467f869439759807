//! Points in time that bind a machine or a job, read once the releases have set the list's kind of time.

use pwc_table::{Body, Cell, Column, DateOrder, Fault, Moment, Ratio, Remarks, Unit, Zone, quoted};

use super::column::{MIXED, unclear_time};
use super::lengths::Times;
use super::midnights::Midnights;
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
    pub(crate) midnights: Midnights,
}

/// The same with what one column's header and dates say.
pub(crate) struct LimitColumn<'a> {
    limits: Limits<'a>,
    zone: Option<Zone>,
    /// Whether its midnights stand for whole days.
    has_days: bool,
}

/// Which end of a day a date without a time stands for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Edge {
    Start,
    End,
}

impl<'a> Limits<'a> {
    /// For a column of starts or of ends. It warns of the times there that could mean two things.
    pub(crate) fn of(
        self,
        (body, column): (&Body, Column),
        edge: Edge,
        remarks: &mut Remarks,
    ) -> LimitColumn<'a> {
        let order = self.order.or_else(|| body.date_order(column));
        let limits = Self { order, bare: column.unit.or(self.bare), ..self };
        let is_midnight = |cell: Cell| {
            cell.has_time_of_day()
                && !cell.text().contains("24:00")
                && cell.moment(order).is_ok_and(|it| it.has_date() && it.time_of_day().is_zero())
        };
        let (name, cells) = (quoted(column.header), || body.cells(column));
        let has_days = edge == Edge::End
            && cells().next().is_some()
            && cells().all(is_midnight)
            && Midnights { are_exact: false, ..self.midnights }.are_days(
                &name,
                cells().all(Cell::may_be_a_day),
                remarks,
            );
        let times = LimitColumn { limits, zone: body.zone(column), has_days };
        if let Some(zone) = times.clock() {
            let unclear =
                Vec::from_iter(cells().filter(|&cell| times.is_unclear(cell)).map(Cell::row));
            body.warn_in(column, &unclear, unclear_time(&name, zone), remarks);
        }
        times
    }

    /// The start that the setting of this name gives, with the same warning.
    pub(crate) fn setting(
        self,
        name: &str,
        text: &str,
        remarks: &mut Remarks,
    ) -> Result<Ratio, Fault> {
        let (times, cell) =
            (LimitColumn { limits: self, zone: None, has_days: false }, Cell::of(text.trim()));
        if let Some(zone) = times.clock().filter(|_| times.is_unclear(cell)) {
            remarks.warn(unclear_time(&format!("⟦{name}⟧"), zone));
        }
        times.point(cell, Edge::Start)
    }
}

impl LimitColumn<'_> {
    /// In the unit of the results. Before the plan starts, it is negative.
    pub(crate) fn point(&self, cell: Cell, edge: Edge) -> Result<Ratio, Fault> {
        let Limits { times, origin, order, bare, .. } = self.limits;
        match origin {
            Some(origin) => times.between(origin, self.moment(origin, cell, edge)?).ok_or(MIXED),
            None if cell.number().is_err() && cell.moment(order).is_ok() => Err(NEEDS_START),
            None => times.read(cell, bare, Unit::Hour).map_err(|fault| match fault {
                Fault::NotADuration => Fault::NotAMoment,
                _ => fault,
            }),
        }
    }

    pub(crate) fn is_day(&self, cell: Cell) -> bool {
        (self.has_days || !cell.has_time_of_day())
            && cell.moment(self.limits.order).is_ok_and(Moment::has_date)
    }

    /// Whether no job can start then, because work has stopped or is just stopping.
    pub(crate) fn is_closed(&self, cell: Cell, edge: Edge) -> bool {
        let is_closed = |origin: &Origin| {
            let (moment, working) = (self.moment(origin, cell, edge).ok()?, origin.counting(false));
            Some(working.nanos_until(moment) == working.nanos_until(moment.plus_nanos(1)))
        };
        self.limits.origin.and_then(is_closed) == Some(true)
    }

    /// That of its dates without an offset.
    fn clock(&self) -> Option<&Zone> {
        self.zone.as_ref().or(self.limits.origin?.zone.as_ref())
    }

    /// Whether the cell, or an end of a span in it, is a time that the clock skips or shows twice.
    fn is_unclear(&self, cell: Cell) -> bool {
        let parts = cell.text().split([',', ';']).flat_map(|span| span.split(".."));
        parts.map(|part| Cell::of(part.trim())).chain([cell]).any(|time| {
            let moment = time.moment(self.limits.order).ok().filter(|it| it.offset().is_none());
            time.has_time_of_day()
                && moment.zip(self.clock()).is_some_and(|(it, zone)| zone.is_unclear(it))
        })
    }

    fn moment(&self, origin: &Origin, cell: Cell, edge: Edge) -> Result<Moment, Fault> {
        let moment = cell.moment(self.limits.order);
        let mut moment =
            moment.map_err(|fault| if cell.number().is_ok() { MIXED } else { fault })?;
        if edge == Edge::End && self.is_day(cell) {
            moment = Moment::local(moment.local_nanos() + Unit::Day.nanos());
        }
        Ok(origin.shown(self.zone.as_ref().map_or(moment, |zone| zone.place(moment))))
    }
}
