//! The jobs' releases and due dates, and the clock that they set.

use pwc_table::{Body, Column, DateOrder, Moment, Ratio, ReadError, Remarks, Table, Zone};

use super::dates::Dates;
use super::limits::Limits;
use super::midnights::Midnights;
use crate::job_list::clock::origin::Origin;
use crate::job_list::headers::layout::Layout;
use crate::job_list::headers::source::Source;
use crate::job_list::model::scale::round;
use crate::job_list::options::ReadOptions;

pub(crate) struct Points<'a> {
    dates: Dates<'a>,
    midnights: Midnights,
    step: Option<Ratio>,
    /// That of the releases, and that of the due dates.
    orders: [Option<DateOrder>; 2],
    pub(crate) origin: Option<Origin>,
    /// As [`JobList`](crate::job_list::JobList) holds them.
    pub(crate) moments: [Vec<Option<Moment>>; 2],
    pub(crate) due_days: Vec<bool>,
}

/// The one that the user asks for, or else that of a plan or of the dates.
pub(crate) fn zone(
    table: &Table,
    body: &Body,
    layout: &Layout,
    options: &ReadOptions,
) -> Option<Zone> {
    let stated = table.settings().iter().find(|(key, _)| key == "zone").filter(|_| layout.is_plan);
    let in_headers =
        || layout.dates().chain(layout.needs.numeric()).find_map(|column| body.zone(column));
    options
        .zone
        .clone()
        .or_else(|| stated.and_then(|(_, name)| name.parse().ok()))
        .or_else(in_headers)
}

impl<'a> Points<'a> {
    /// Reads the releases, which it also returns. They are rounded to the `step`, as the due dates will be.
    pub(crate) fn new(
        dates: Dates<'a>,
        layout: &Layout,
        (options, step): (&ReadOptions, Option<Ratio>),
        remarks: &mut Remarks,
    ) -> Result<(Self, Vec<Ratio>), ReadError> {
        // Releases and due dates are written alike, so either may show whether the day comes first.
        let order = |sources: [Option<Source>; 2]| {
            let shown = |column: Column| dates.body.date_order(column);
            options.date_order.or_else(|| {
                sources
                    .into_iter()
                    .chain([layout.material])
                    .flatten()
                    .find_map(|source| shown(source.column))
            })
        };
        let orders =
            [order([layout.release, layout.used_due]), order([layout.due, layout.release])];
        let (releases, origin) =
            dates.releases([layout.release, layout.material], options, orders[0], remarks)?;
        match (origin.as_ref().and_then(|origin| origin.zone.as_ref()), &options.zone) {
            (Some(zone), None) => {
                remarks.note(format!("the clock is that of {zone}, as the dates say"))
            }
            (None, Some(_)) => remarks.warn("⟦zone⟧ has no effect: the list has no dates"),
            _ => {}
        }
        options.hours.iter().for_each(|hours| hours.remark(remarks));
        let mut values = Vec::from_iter(
            releases.values.into_iter().map(|release| release.unwrap_or(Ratio::whole(0))),
        );
        if let Some((step, source)) = step.zip(layout.release) {
            round(dates.body, source.column, values.iter_mut().map(Some), step, remarks)?;
        }
        let midnights = Midnights { asked: options.due_at, are_exact: layout.is_plan };
        let moments = [releases.moments, Vec::new()];
        Ok((Self { dates, midnights, step, orders, origin, moments, due_days: Vec::new() }, values))
    }

    /// For the other points in time.
    pub(crate) fn limits(&self) -> Limits<'_> {
        let (times, midnights) = (self.dates.times, self.midnights);
        Limits {
            times,
            origin: self.origin.as_ref(),
            order: self.orders[0],
            bare: times.bare_release,
            midnights,
        }
    }

    /// Moves the origin back to the `start` of the plan, which is before it, and the `releases` with it.
    pub(crate) fn begin_at(&mut self, start: Ratio, releases: &mut [Ratio]) -> Option<()> {
        let nanos = -i128::from(start.numerator()) * self.dates.times.unit?.nanos()
            / i128::from(start.denominator());
        self.origin = Some(self.origin.as_ref()?.earlier(nanos));
        releases
            .iter_mut()
            .try_for_each(|release| release.minus(start).map(|later| *release = later))
    }

    pub(crate) fn due_dates(
        &mut self,
        source: Source,
        remarks: &mut Remarks,
    ) -> Result<Vec<Option<Ratio>>, ReadError> {
        let mut dues = self.dates.due_dates(
            source,
            self.origin.as_ref(),
            (self.orders[1], self.midnights),
            remarks,
        )?;
        if let Some(step) = self.step {
            round(
                self.dates.body,
                source.column,
                dues.values.iter_mut().map(Option::as_mut),
                step,
                remarks,
            )?;
        }
        (self.moments[1], self.due_days) = (dues.moments, dues.days);
        Ok(dues.values)
    }
}
