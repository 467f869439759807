//! An old plan, matched with the jobs and machines of today's list.

use pwc_table::{Cell, Column, Fault, Moment, Ratio, ReadError, Remarks, quoted};

use super::rows::{self, Ids, OTHER_KIND, PlanRows, StatedMachine, words_for};
use crate::job_list::headers::roles::PLAN;
use crate::job_list::model::scale::steps_up;
use crate::job_list::model::shop::ShopValues;
use crate::job_list::model::working_time::WorkingTime;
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
    /// Each job's, in the instance's time. A job has none if it is new, or its machine is gone. With
    /// [`now`](crate::job_list::ReadOptions::now), a start may be negative.
    pub placements: Vec<Option<Placement>>,
    /// No job starts before this time, but for those that [are kept](Self::is_kept).
    pub from: Time,
    /// For each job, whether the old plan lacks it.
    pub is_new: Vec<bool>,
    /// How many of its jobs have left the list, or are done.
    pub dropped_jobs: usize,
    /// For each job, whether it has begun as the old plan says, and stays as it was.
    pub is_kept: Vec<bool>,
    /// For each job, whether the old plan has it late, if that plan says so.
    pub was_late: Vec<Option<bool>>,
}

/// What an old plan says of one job. Times are in the unit of the results.
pub(crate) struct OldRow<'a> {
    pub(crate) name: &'a str,
    /// If that is still planned.
    pub(crate) job: Option<JobId>,
    /// If that is still there.
    pub(crate) machine: Option<usize>,
    pub(crate) start: Ratio,
    starts_in_closed_time: bool,
    pub(crate) end: Option<Ratio>,
    /// `None` if the plan has no such column.
    pub(crate) family: Option<Option<&'a str>>,
    /// What its machine was set up for as that plan began, if it is the first job there.
    pub(crate) previous_family: Option<&'a str>,
    /// Whether it was running then, so that the plan has only its rest.
    pub(crate) was_running: bool,
    was_late: Option<bool>,
}

/// An old plan's rows, by the jobs of the list.
pub(crate) struct OldRows<'a> {
    label: &'a Label,
    plan: PlanRows<'a>,
    /// For each job, its row.
    places: Vec<Option<usize>>,
    /// For each row, its machine if that is still there.
    machines: Vec<Option<usize>>,
}

pub(crate) fn open<'a>(
    given: &'a SideTable,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Opened<'a>, ReadError> {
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
        let machines = stated.into_iter().map(machine).collect();
        let mut old = Self { label, places: vec![None; jobs], plan, machines };
        for (row, job) in found.into_iter().enumerate() {
            match job {
                Ok(job) if old.places[job].replace(row).is_none() => {}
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
            Some(_) if known().all(|&row| old.machines[row].is_none()) => {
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
        Ok(self.places.iter().map(|row| starts[(*row)?]).collect())
    }

    pub(crate) fn rows(&self, limits: Limits) -> Result<Vec<OldRow<'a>>, ReadError> {
        let plan = &self.plan;
        let time = |cell: Cell| match limits.origin {
            None => {
                Ok((plan.number(cell, limits.times.unit, unrounded).or(Err(OTHER_KIND))?, false))
            }
            Some(origin) => {
                let moment = origin.shown(plan.moment(cell, origin.moment)?);
                Ok((
                    limits.times.between(origin, moment).ok_or(OTHER_KIND)?,
                    origin.is_closed_at(moment),
                ))
            }
        };
        let [family, previous, change, tardiness] =
            ["family", "previousfamily", "change", "tardiness"].map(|name| plan.column(name));
        let row = |(row, (start, starts_in_closed_time))| {
            let cell = |column: Option<Column>| plan.body.cell(row, column?);
            let text = |column| cell(column).map(Cell::text).filter(|text| !text.is_empty());
            OldRow {
                name: plan.jobs[row],
                job: None,
                machine: self.machines[row],
                start,
                starts_in_closed_time,
                end: cell(plan.end).and_then(|cell| time(cell).ok()).map(|end| end.0),
                family: family.map(|_| text(family)),
                previous_family: text(previous),
                was_running: text(change) == Some("running"),
                was_late: text(tardiness)
                    .map(|it| it.contains(|digit| ('1'..='9').contains(&digit))),
            }
        };
        let mut rows = Vec::from_iter(self.starts(time)?.into_iter().enumerate().map(row));
        for (job, row) in self.places.iter().enumerate() {
            row.iter().for_each(|&row| rows[row].job = Some(job));
        }
        Ok(rows)
    }

    /// Each job's among those `rows`.
    pub(crate) fn of_jobs<'b>(&self, rows: &'b [OldRow<'a>]) -> Vec<Option<&'b OldRow<'a>>> {
        self.places.iter().map(|row| Some(&rows[(*row)?])).collect()
    }

    /// For each row, the place of its job among other ids than those of the planned jobs.
    pub(crate) fn find_among(&self, ids: &[Box<str>]) -> impl Iterator<Item = Option<usize>> {
        self.plan.find_jobs((Some(ids), false), ids.len()).into_iter().map(Result::ok)
    }

    /// Pins each job that began before `from` to its machine and start.
    pub(crate) fn pin(
        &self,
        (rows, from): (&[OldRow], Ratio),
        (shop, time): (&mut ShopValues, &WorkingTime),
        releases: &mut [Ratio],
    ) -> Result<(), ReadError> {
        for (place, row) in rows.iter().enumerate().filter(|it| it.1.start < from) {
            let (Some(job), start) = (row.job, row.start) else { continue };
            let fault = |cause| self.error(place, &format!("started before ⟦from⟧, but {cause}"));
            let machine = row
                .machine
                .ok_or_else(|| fault("its machine is gone; take the job off the list"))?;
            let needs = &mut shop.jobs[job];
            if row.starts_in_closed_time || start.numerator() < 0 {
                return Err(fault("not within the working time"));
            }
            if needs.fixed_start.is_some_and(|fixed| fixed != start) && !row.was_running {
                return Err(fault("not at its fixed start"));
            }
            if !needs.machines.is_empty() && !needs.machines.contains(&machine) && !row.was_running
            {
                return Err(fault("on a machine that cannot run it"));
            }
            if let Some(end) = row.end.filter(|_| row.was_running) {
                let rest =
                    time.within((machine, &shop.machines[machine]), [start, end], needs.pausing);
                needs.lengths = Vec::from_iter(rest.map(|rest| (machine, rest)));
            }
            (needs.machines, needs.kept_start) = (vec![machine], Some(start));
            releases[job] = start.min(releases[job]);
        }
        Ok(())
    }

    /// Times are rounded up to the instance's steps.
    pub(crate) fn finish(
        &self,
        (rows, from): (&[OldRow], Ratio),
        shop: &ShopValues,
        steps_per_unit: i64,
    ) -> OldPlan {
        let of_jobs = self.of_jobs(rows);
        let placement = |row: &Option<&OldRow>| {
            Some(Placement::new((*row)?.machine?, steps_up((*row)?.start, steps_per_unit)))
        };
        OldPlan {
            placements: of_jobs.iter().map(placement).collect(),
            from: steps_up(from, steps_per_unit).max(0),
            is_new: of_jobs.iter().map(Option::is_none).collect(),
            dropped_jobs: rows.iter().filter(|row| row.job.is_none()).count(),
            is_kept: shop.jobs.iter().map(|job| job.kept_start.is_some()).collect(),
            was_late: of_jobs.iter().map(|row| (*row)?.was_late).collect(),
        }
    }

    /// What `read` makes of each row's start.
    fn starts<T: Copy>(
        &self,
        read: impl Fn(Cell) -> Result<T, Fault>,
    ) -> Result<Vec<T>, ReadError> {
        let PlanRows { body, start, .. } = &self.plan;
        self.label.on(&mut Remarks::default(), |remarks| body.values(*start, None, remarks, read))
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
