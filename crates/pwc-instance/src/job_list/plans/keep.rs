//! Planning again: what an old plan has started stays, and the rest of it is where the search begins.

use pwc_table::{Cell, Fault, Moment, Ratio, ReadError, Remarks, quoted};

use super::rows::{self, Ids, OTHER_KIND, PlanRows, StatedMachine, words_for};
use crate::job_list::headers::roles::PLAN;
use crate::job_list::model::shop::ShopValues;
use crate::job_list::names::{Miss, Names};
use crate::job_list::options::ReadOptions;
use crate::job_list::options::table::SideTable;
use crate::job_list::sides::place::{Label, Opened, Place};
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

pub(crate) fn open<'a>(
    given: &'a SideTable,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Opened<'a>, ReadError> {
    if options.from.is_none() {
        return Err(ReadError::new(
            "⟦keep⟧ needs the time from which to plan again, as in ⟦from 2027-03-04 10:00⟧",
        ));
    }
    Place::Given(given).open((PLAN, &|row| rows::score(row, options)), options, remarks)
}

impl<'a> OldRows<'a> {
    /// `None` if the plan is empty. The list has so many `jobs` with these ids, and so many `machines` with
    /// these names, if any.
    pub(crate) fn new(
        (Opened { table, label }, options): (&'a Opened, &ReadOptions),
        (ids, jobs): (Ids, usize),
        (names, machines): (Option<&Names>, usize),
        remarks: &mut Remarks,
    ) -> Result<Option<Self>, ReadError> {
        let Some(plan) = label.on(remarks, |remarks| PlanRows::new(table, options, remarks))?
        else {
            return Ok(None);
        };
        if ids.0.is_none() && plan.jobs.len() != jobs {
            remarks.warn("the jobs have no ids, so ⟦keep⟧ knows them by their positions");
        }
        // A name beats a number, since machines may have come and gone.
        let machine = |stated: StatedMachine| {
            stated.name.map_or(stated.place, |name| name.1).filter(|&it| it < machines)
        };
        let stated = plan.find_machines(names).map_err(|error| label.before(error))?;
        let found = plan.find_jobs(ids, jobs);
        let mut old = Self { label, places: vec![None; jobs], plan };
        for (row, (job, stated)) in found.into_iter().zip(stated).enumerate() {
            match job {
                Ok(job) if old.places[job].replace((row, machine(stated))).is_none() => {}
                Ok(_) => return Err(old.error(row, "is placed twice")),
                Err(Miss::Unknown) => {}
                Err(miss) => return Err(old.error(row, words_for(miss))),
            }
        }
        let known = || old.places.iter().flatten();
        let lack = match known().next() {
            None if jobs > 0 && !old.plan.jobs.is_empty() => {
                Some("no job in it matches one of the list")
            }
            Some(_) if known().all(|place| place.1.is_none()) => {
                Some("no machine in it matches one of the list")
            }
            _ => None,
        };
        label.on(remarks, |remarks| Ok(lack.map(|lack| remarks.warn(lack))))?;
        Ok(Some(old))
    }

    /// Each job's old start, if it is before `from`. `place` puts a moment on the clock of that.
    pub(crate) fn begun_before(
        &self,
        from: Moment,
        place: impl Fn(Moment) -> Moment,
    ) -> Result<Vec<Option<Moment>>, ReadError> {
        let starts = self.starts(|cell| {
            let start = place(self.plan.moment(cell, from).map_err(|_| OTHER_KIND)?);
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
            None => Ok((
                self.plan.number(cell, limits.times.unit, unrounded).or(Err(OTHER_KIND))?,
                false,
            )),
            Some(origin) => {
                let start = origin.shown(self.plan.moment(cell, origin.moment)?);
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
        let starts = self
            .label
            .on(&mut Remarks::default(), |remarks| body.values(*start, None, remarks, read))?;
        Ok(self.places.iter().map(|place| place.map(|(row, _)| starts[row])).collect())
    }

    fn error(&self, row: usize, what: &str) -> ReadError {
        let cause = format!("job {} {what}", quoted(self.plan.jobs[row]));
        self.label.before(self.plan.body.row_error(row, cause))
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
