//! Planning again: what an old plan has started stays, and the rest of it is where the search begins.

use std::borrow::Cow;
use std::collections::HashMap;

use pwc_table::{Cell, Fault, Moment, Ratio, ReadError, Remarks, Table, quoted};

use super::finder::{Finder, Ids, UNKNOWN};
use super::rows::{self, OTHER_KIND, PlanRows, bare_name};
use crate::job_list::model::shop::ShopValues;
use crate::job_list::options::ReadOptions;
use crate::job_list::options::table::SideTable;
use crate::job_list::sides::place::{Label, labelled};
use crate::job_list::times::limits::Limits;
use crate::{JobId, Placement, Time};

/// A plan writes a number to ten places, unless fewer are exact.
const LAST_PLACE: f64 = 1e-10;

/// What [`ReadOptions::keep`](crate::job_list::ReadOptions::keep) said of the list's jobs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct OldPlan {
    /// Each job's, in the instance's time. A job has none if it is new, or its machine is gone.
    pub placements: Vec<Option<Placement>>,
    /// No job starts before this time, but for those that the old plan did. They stay as they were.
    pub from: Time,
    /// For each job, whether the old plan lacks it.
    pub is_new: Vec<bool>,
    /// How many of its jobs have left the list.
    pub dropped_jobs: usize,
}

/// An old plan's rows, by the jobs of the list.
pub(crate) struct OldRows<'a> {
    label: &'a Label,
    plan: PlanRows<'a>,
    /// For each job, its row, and its machine if that is still there.
    places: Vec<Option<(usize, Option<usize>)>>,
}

/// The plan's table, and what goes before a message about it.
pub(crate) fn open<'a>(
    given: &'a SideTable,
    options: &ReadOptions,
) -> Result<(Label, Cow<'a, Table>), ReadError> {
    if options.from.is_none() {
        return Err(ReadError::new(
            "⟦keep⟧ needs the time from which to plan again, as in ⟦from 2027-03-04 10:00⟧",
        ));
    }
    let label = Label { table: "keep", words: format!("the plan in {}: ", given.name) };
    let table = labelled(&label, &mut Remarks::default(), |_| {
        given.table(|bytes| rows::table(bytes, options))
    })?;
    Ok((label, table))
}

impl<'a> OldRows<'a> {
    /// `None` if the plan is empty. The list has so many `jobs` with these ids, and so many `machines` with
    /// these names, if any.
    pub(crate) fn new(
        (label, table, options): (&'a Label, &'a Table, &ReadOptions),
        (ids, jobs): (Ids, usize),
        (names, machines): (&[Box<str>], usize),
        remarks: &mut Remarks,
    ) -> Result<Option<Self>, ReadError> {
        let Some(plan) = labelled(label, remarks, |_| PlanRows::new(table, options))? else {
            return Ok(None);
        };
        let finder = Finder::new(ids, jobs, &plan);
        if ids.0.is_none() && plan.jobs.len() != jobs {
            remarks.warn("the jobs have no ids, so ⟦keep⟧ knows them by their positions");
        }
        let named: HashMap<_, _> = names.iter().map(|name| bare_name(name)).zip(0..).collect();
        let machine = |row: usize| {
            let number = Some(plan.machines[row]).filter(|&number| number < machines);
            let Some(name) = plan.machine_name(row).map(bare_name).filter(|_| !names.is_empty())
            else {
                return number;
            };
            number.filter(|&number| bare_name(&names[number]) == name).or(named.get(&name).copied())
        };
        let machines = Vec::from_iter((0..plan.jobs.len()).map(machine));
        let mut old = Self { label, places: vec![None; jobs], plan };
        for (row, machine) in machines.into_iter().enumerate() {
            match finder.find(old.plan.jobs[row]) {
                Ok(job) if old.places[job].replace((row, machine)).is_none() => {}
                Ok(_) => return Err(old.error(row, "is placed twice")),
                Err(UNKNOWN) => {}
                Err(cause) => return Err(old.error(row, cause)),
            }
        }
        Ok(Some(old))
    }

    /// Each job's old start, if it is before `from`. `place` puts a moment on the clock of that.
    pub(crate) fn begun_before(
        &self,
        from: Moment,
        place: impl Fn(Moment) -> Moment,
    ) -> Result<Vec<Option<Moment>>, ReadError> {
        let starts = self.starts(|cell| {
            let start = place(self.plan.moment(cell).map_err(|_| OTHER_KIND)?);
            Ok((start.nanos_since(from).ok_or(OTHER_KIND)? < 0).then_some(start))
        })?;
        Ok(starts.into_iter().map(Option::flatten).collect())
    }

    /// Pins each job that began before `from` to its machine and start, and returns all old starts.
    pub(crate) fn pin(
        &self,
        (limits, from): (Limits, Ratio),
        shop: &mut ShopValues,
        releases: &mut [Ratio],
    ) -> Result<Vec<Option<Ratio>>, ReadError> {
        let starts = self.starts(|cell| match limits.origin {
            None => cell
                .signed_number()
                .map(unrounded)
                .map(|start| (start, false))
                .map_err(|_| OTHER_KIND),
            Some(origin) => {
                let start = origin.shown(self.plan.moment(cell)?);
                Ok((
                    limits.times.between(origin, start).ok_or(OTHER_KIND)?,
                    origin.is_closed_at(start),
                ))
            }
        })?;
        for (job, (start, place)) in starts.iter().zip(&self.places).enumerate() {
            let (Some((start, is_closed)), Some((row, machine))) = (*start, *place) else {
                continue;
            };
            if !start.is_below(from) {
                continue;
            }
            let fault = |cause| self.error(row, &format!("started before ⟦from⟧, but {cause}"));
            let (needs, machine) = (
                &mut shop.jobs[job],
                machine.ok_or_else(|| fault("its machine is gone; take the job off the list"))?,
            );
            if is_closed || start.numerator() < 0 {
                return Err(fault("not within the working time"));
            }
            if needs.fixed_start.is_some_and(|fixed| fixed != start) {
                return Err(fault("not at its fixed start"));
            }
            if !needs.machines.is_empty() && !needs.machines.contains(&machine) {
                return Err(fault("on a machine that cannot run it"));
            }
            (needs.machines, needs.kept_start) = (vec![machine], Some(start));
            // What it was set up for at first is past, and the list may say what it is now.
            shop.machines[machine].family = None;
            releases[job] = if start.is_below(releases[job]) { start } else { releases[job] };
        }
        Ok(starts.into_iter().map(|start| Some(start?.0)).collect())
    }

    /// `starts` and `from` are rounded up to the instance's time steps.
    pub(crate) fn finish(
        &self,
        starts: &[Option<Ratio>],
        from: Ratio,
        steps_per_unit: i64,
    ) -> OldPlan {
        let steps = |time: Ratio| {
            let steps = i128::from(time.numerator().max(0)) * i128::from(steps_per_unit);
            (steps as u128).div_ceil(time.denominator() as u128).try_into().unwrap_or(Time::MAX)
        };
        let placement =
            |job: JobId| Some(Placement::new(self.places[job]?.1?, steps(starts[job]?)));
        let known = self.places.iter().flatten().count();
        OldPlan {
            placements: (0..starts.len()).map(placement).collect(),
            from: steps(from),
            is_new: self.places.iter().map(Option::is_none).collect(),
            dropped_jobs: self.plan.jobs.len() - known,
        }
    }

    /// What `read` makes of each job's start.
    fn starts<T: Copy>(
        &self,
        read: impl Fn(Cell) -> Result<T, Fault>,
    ) -> Result<Vec<Option<T>>, ReadError> {
        let PlanRows { body, start, .. } = &self.plan;
        let starts = labelled(self.label, &mut Remarks::default(), |remarks| {
            body.values(*start, None, remarks, read)
        })?;
        Ok(self.places.iter().map(|place| place.map(|(row, _)| starts[row])).collect())
    }

    fn error(&self, row: usize, what: &str) -> ReadError {
        let cause = format!("job {} {what}", quoted(self.plan.jobs[row]));
        let remark = self.plan.body.row_error(row, cause).remark().clone();
        remark.about(Some(self.label.table), &self.label.words).into()
    }
}

/// The simple fraction that a plan has rounded to this number, such as a third; or else the number.
fn unrounded(number: Ratio) -> Ratio {
    let (mut rest, mut last, mut before) =
        ((number.numerator(), number.denominator()), (1, 0), (0, 1));
    while !number.is_simple() && rest.1 != 0 {
        let whole = i128::from(rest.0 / rest.1);
        (last, before, rest) = (
            (whole * last.0 + before.0, whole * last.1 + before.1),
            last,
            (rest.1, rest.0 % rest.1),
        );
        let (exact, denominator) =
            (i128::from(number.numerator()), i128::from(number.denominator()));
        let error =
            (last.0 * denominator - exact * last.1).abs() as f64 / (denominator * last.1) as f64;
        // A float in a workbook has fifteen digits.
        if error <= LAST_PLACE.max(1e-14 * number.approximate()) {
            return Ratio::new(last.0, last.1).unwrap_or(number);
        }
    }
    number
}
