//! Reading a schedule for a job list back in, and saying in the user's terms what is wrong with it.

use std::borrow::Cow;

use pwc_table::{Cell, Fault, Ratio, ReadError, Remarks, Table, Unit, listed, quoted};

use super::rows::{self, OTHER_KIND, PlanRows, StatedMachine, words_for};
use crate::job_list::headers::roles::PLAN;
use crate::job_list::list::{JobList, UnusedDueDates};
use crate::job_list::model::scale::{steps, steps_up};
use crate::job_list::names::Names;
use crate::job_list::options::ReadOptions;
use crate::job_list::options::table::SideTable;
use crate::job_list::sides::place::read_file;
use crate::{Cost, Instance, JobId, Objective, Pausing, Placement, Schedule, Time, Violation};

/// A third of an hour has no decimal form, so a time this close to a step, in units, is on it.
const TOLERANCE: f64 = 1e-5;
const OFF_STEP: Fault = Fault::Other(
    "falls between the time steps of the job list, whose finest duration or release sets them; round it",
);

/// Why a file is not a feasible schedule of a [`JobList`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ScheduleError {
    /// The file cannot be read as a schedule.
    #[error(transparent)]
    Unreadable(#[from] ReadError),
    /// The schedule breaks a rule, or misstates an end or its cost; the text says which.
    #[error("{0}")]
    Rejected(String),
}

/// A start or an end in a schedule.
#[derive(Clone, Copy)]
enum Stated<'a> {
    At(Time),
    /// Outside the working hours, as the file writes it.
    Closed(&'a str, Time),
}

impl JobList {
    /// Reads and checks a schedule with the columns `job`, `machine` (from one), `start` and
    /// perhaps `end`, as JSON, CSV or a workbook, and returns it with its cost. Of the options, the date
    /// order and the encoding count. A cost that the file states is held against its own objective.
    pub fn read_schedule(
        &self,
        bytes: &[u8],
        options: &ReadOptions,
    ) -> Result<(Schedule, Cost), ScheduleError> {
        self.schedule_of(&SideTable::of_file("", bytes), options, &mut Remarks::default())
    }

    /// As [`JobList::read_schedule`], from a table such as one [of a program's values](Table::of_values).
    pub fn schedule_from_table(
        &self,
        table: &Table,
        options: &ReadOptions,
    ) -> Result<(Schedule, Cost), ScheduleError> {
        self.checked(table, options, &mut Remarks::default())
    }

    fn checked(
        &self,
        table: &Table,
        options: &ReadOptions,
        remarks: &mut Remarks,
    ) -> Result<(Schedule, Cost), ScheduleError> {
        let rows = PlanRows::new(table, options, remarks)?;
        let schedule = self.placements(rows.as_ref(), remarks)?;
        let cost = self.cost(&schedule, &self.instance)?;
        let stated =
            |name| table.settings().iter().find(|(key, _)| key == name).map(|pair| &pair.1);
        let kind = stated("objective_kind").map_or(Objective::Completion.name(), String::as_str);
        if let Some(claim) = stated("objective")
            && let Some(instance) = self.instance_under(kind)
        {
            let actual =
                self.units.cost_under(instance.objective(), self.cost(&schedule, &instance)?);
            let units = actual
                .unit()
                .zip(rows.and_then(|rows| rows.unit))
                .filter(|(ours, theirs)| ours != theirs);
            let actual = units.map_or(actual.to_string(), |(ours, theirs)| {
                format!("{:?}", actual.number() * ours.nanos() as f64 / theirs.nanos() as f64)
            });
            if !agrees(claim, &actual) {
                return Err(ScheduleError::Rejected(format!(
                    "the file states the objective {claim:.40}, but the schedule costs {actual}"
                )));
            }
        }
        Ok((schedule, cost))
    }

    /// [`Self::read_schedule`] or [`Self::schedule_from_table`], whichever suits.
    #[doc(hidden)]
    pub fn schedule_of(
        &self,
        plan: &SideTable,
        options: &ReadOptions,
        remarks: &mut Remarks,
    ) -> Result<(Schedule, Cost), ScheduleError> {
        let score = |row: &[Cell]| rows::score(row, options);
        let table = plan.table(|bytes| read_file(bytes, (PLAN, &score), options, remarks))?;
        self.checked(&table, options, remarks)
    }

    /// Each job's place in a plan that may lack some, and need not keep the rules.
    #[doc(hidden)]
    pub fn places_in(
        &self,
        plan: &SideTable,
        options: &ReadOptions,
    ) -> Result<Vec<Option<Placement>>, ScheduleError> {
        let (score, remarks) = (|row: &[Cell]| rows::score(row, options), &mut Remarks::default());
        let table = plan.table(|bytes| read_file(bytes, (PLAN, &score), options, remarks))?;
        let mut placements = vec![None; self.instance.jobs().len()];
        let rows = PlanRows::new(&table, options, remarks)?;
        rows.iter()
            .try_for_each(|rows| self.place_rows(rows, &mut placements, remarks))
            .map(|()| placements)
    }

    /// The cost of a schedule, or the rule that it breaks in the list's terms.
    #[doc(hidden)]
    pub fn cost_of(&self, schedule: &Schedule) -> Result<Cost, ScheduleError> {
        self.cost(schedule, &self.instance)
    }

    fn cost(&self, schedule: &Schedule, instance: &Instance) -> Result<Cost, ScheduleError> {
        schedule
            .check(instance)
            .map_err(|fault| ScheduleError::Rejected(self.explain(&fault, schedule)))
    }

    /// The instance under the objective of this name, if the list can tell it.
    fn instance_under(&self, kind: &str) -> Option<Cow<'_, Instance>> {
        let objective = *Objective::ALL.iter().find(|objective| objective.name() == kind)?;
        let has_due_dates = self.instance.objective().uses_due_dates();
        let instance = match &self.unused_due_dates {
            _ if objective == self.instance.objective() => {
                return Some(Cow::Borrowed(&self.instance));
            }
            // Only that objective reads the earliness.
            _ if objective == Objective::JustInTime => return None,
            _ if has_due_dates || !objective.uses_due_dates() => self.instance.clone(),
            UnusedDueDates::Known(dues) => {
                self.instance.require_core("changing the due dates").ok()?;
                let jobs = self.instance.jobs().iter().zip(dues).map(|(job, &due)| job.due_at(due));
                Instance::new(self.instance.machines(), jobs.collect()).ok()?
            }
            _ => return None,
        };
        instance.try_with_objective(objective).ok().map(Cow::Owned)
    }

    fn placements(
        &self,
        rows: Option<&PlanRows>,
        remarks: &mut Remarks,
    ) -> Result<Schedule, ScheduleError> {
        let mut placements = vec![None; self.instance.jobs().len()];
        if let Some(rows) = rows {
            self.place_rows(rows, &mut placements, remarks)?;
        }
        let missing = (0..placements.len()).filter(|&job| placements[job].is_none());
        match listed(missing.map(|job| self.name(job))) {
            none if none.is_empty() => {
                Ok(Schedule::new(placements.into_iter().flatten().collect()))
            }
            names => Err(ScheduleError::Rejected(format!("the schedule leaves out {names}"))),
        }
    }

    fn place_rows(
        &self,
        rows: &PlanRows,
        placements: &mut [Option<Placement>],
        remarks: &mut Remarks,
    ) -> Result<(), ScheduleError> {
        let &PlanRows { ref body, start, end, .. } = rows;
        let time = |cell| self.time(cell, rows);
        let starts = body.values(start, None, remarks, time)?;
        let ends = body.some_values(end, |_| true, remarks, time)?;
        let names = Names::new(self.machine_names.iter().map(AsRef::as_ref));
        let machines =
            rows.find_machines(Some(&names).filter(|_| !self.machine_names.is_empty()))?;
        let jobs = rows.find_jobs((self.names.as_deref(), self.has_loose_ids), placements.len());
        for (row, &name) in rows.jobs.iter().enumerate() {
            let reject = |what: &str| {
                ScheduleError::Rejected(format!("{}: job {} {what}", body.place(row), quoted(name)))
            };
            let id = jobs[row].map_err(|miss| reject(words_for(miss)))?;
            let open = |what: &str, stated| match stated {
                Stated::At(time) => Ok(time),
                Stated::Closed(text, _) => {
                    Err(reject(&format!("{what} at {text}, outside the working hours")))
                }
            };
            let (start, end) = (open("starts", starts[row])?, ends[row]);
            let StatedMachine { place, name: stated_name } = machines[row];
            let machine = place.ok_or_else(|| rows.no_machine(row, &names))?;
            if placements[id].replace(Placement::new(machine, start)).is_some() {
                return Err(reject("is placed twice"));
            }
            if let Some(((stated, found), actual)) =
                stated_name.zip(self.machine_names.get(machine))
                && found != Some(machine)
            {
                let (number, actual, stated) = (machine + 1, quoted(actual), quoted(stated));
                return Err(reject(&format!(
                    "is on machine {number}, which is {actual} and not {stated}; change both columns"
                )));
            }
            let due = self.instance.end(id, machine, start);
            if due.zip(self.hours_known_until).is_some_and(|(end, known)| end > known) {
                return Err(reject(
                    "ends over a year later than any plan needs, where the machines' hours are not checked",
                ));
            }
            let end = end.map(|end| match end {
                Stated::Closed(_, time) if self.instance.pausing(id) == Pausing::RunsOn => Ok(time),
                _ => open("ends", end),
            });
            let end = end.transpose()?;
            if let Some((end, _)) = end.zip(due).filter(|(end, due)| end != due) {
                let (end, due) =
                    (self.units.end(end), self.end(id, Placement::new(machine, start)));
                return Err(reject(&format!(
                    "ends at {end}, but its start and duration give {due}"
                )));
            }
        }
        Ok(())
    }

    fn time<'a>(&self, cell: Cell<'a>, rows: &PlanRows) -> Result<Stated<'a>, Fault> {
        let value = match &self.units.origin {
            // A negative start is well formed, and infeasible.
            None => rows.number(cell, self.units.unit, |number| number)?,
            Some(origin) => {
                // A spreadsheet's dates have no offset.
                let moment = origin.shown(rows.moment(cell, origin.moment)?);
                let nanos = origin.nanos_until(moment).ok_or(OTHER_KIND)?;
                let value = Ratio::new(nanos, self.units.unit.map_or(1, Unit::nanos))
                    .ok_or(Fault::OutOfRange)?;
                if origin.is_closed_at(moment) {
                    return Ok(Stated::Closed(
                        cell.text(),
                        steps_up(value, self.units.steps_per_unit),
                    ));
                }
                value
            }
        };
        let per_unit = self.units.steps_per_unit;
        let mut nearest = value;
        if per_unit % value.denominator() != 0 {
            let step = Ratio::new(1, per_unit.into());
            nearest = step.and_then(|step| value.rounded_to(step)).ok_or(Fault::OutOfRange)?;
            if (nearest.approximate() - value.approximate()).abs() > TOLERANCE {
                return Err(OFF_STEP);
            }
        }
        steps(nearest, per_unit).map(Stated::At).ok_or(Fault::OutOfRange)
    }

    fn explain(&self, violation: &Violation, schedule: &Schedule) -> String {
        let name = |job| quoted(&self.name(job));
        let start = |job: JobId| self.units.moment(schedule.placements()[job].start);
        let machine_name = |at: usize| {
            self.machine_names.get(at).map_or_else(|| (at + 1).to_string(), |name| quoted(name))
        };
        let machine = |job: JobId| machine_name(schedule.placements()[job].machine);
        let family =
            |job| quoted(self.family(job).map_or("", |family| &self.family_names()[family]));
        match *violation {
            Violation::OffFixedStart(job) | Violation::WrongMachine(job)
                if self.is_running(job) || self.is_frozen(job) =>
            {
                let machine = self.instance.quickest_machine(job);
                let start = self.instance.fixed_start(job).unwrap_or(0);
                format!(
                    "job {} is {}, so it must start at {} on machine {}",
                    name(job),
                    if self.is_running(job) { "running" } else { "frozen" },
                    self.units.moment(start),
                    machine_name(machine)
                )
            }
            Violation::WrongMachine(job) => {
                format!("job {} cannot run on machine {}", name(job), machine(job))
            }
            Violation::Unavailable(job) => format!(
                "job {} starts at {}, and so runs while machine {} is busy, down or closed",
                name(job),
                start(job),
                machine(job)
            ),
            Violation::TooSoon(job, after) => {
                let end = self.end(after, schedule.placements()[after]);
                format!(
                    "job {} starts at {}, too soon after {}, which it waits for and which ends at {end}",
                    name(job),
                    start(job),
                    name(after)
                )
            }
            Violation::ToolTaken(job, tool) => {
                format!(
                    "job {} starts at {}, and so needs {} while other jobs hold it",
                    name(job),
                    start(job),
                    quoted(&self.tool_names[tool])
                )
            }
            Violation::ToolDown(job, tool) => {
                format!(
                    "job {} starts at {}, and so needs {} while that is down",
                    name(job),
                    start(job),
                    quoted(&self.tool_names[tool])
                )
            }
            Violation::NoSetter(job) => format!(
                "job {} starts at {}, and no setter is free for its changeover",
                name(job),
                start(job)
            ),
            Violation::NoChangeover(job) if self.family(job).is_none() => {
                format!(
                    "job {} starts at {}, which leaves machine {} no time for its mount",
                    name(job),
                    start(job),
                    machine(job)
                )
            }
            Violation::NoChangeover(job) => format!(
                "job {} starts at {}, which leaves machine {} no time for the changeover to {}",
                name(job),
                start(job),
                machine(job),
                family(job)
            ),
            Violation::ForbiddenChangeover(job) => format!(
                "job {} starts at {}, but on machine {} its family {} can never follow the one before",
                name(job),
                start(job),
                machine(job),
                family(job)
            ),
            Violation::Paused(job) => format!(
                "job {} starts at {} and cannot pause, but machine {} closes before it ends",
                name(job),
                start(job),
                machine(job)
            ),
            Violation::AfterLatestEnd(job) => {
                format!("job {} starts at {}, too late for its latest end", name(job), start(job))
            }
            Violation::OffFixedStart(job) => {
                format!("job {} starts at {}, and not at its fixed start", name(job), start(job))
            }
            Violation::NoSuchMachine(job) => {
                format!(
                    "job {} is not on one of the machines 1 to {}",
                    name(job),
                    self.instance.machines()
                )
            }
            Violation::BeforeRelease(job) => {
                let release = self.release(job);
                format!(
                    "job {} starts at {}, before its release at {release}",
                    name(job),
                    start(job)
                )
            }
            Violation::Overlap(first, second) => {
                let at = schedule.placements()[first];
                let end = self.end(first, at);
                format!(
                    "jobs {} and {} overlap on machine {}: the second starts at {}, and the first ends at {end}",
                    name(first),
                    name(second),
                    machine(first),
                    start(second)
                )
            }
            Violation::OutOfRange(job) => {
                format!("job {} starts so late that the cost is out of range", name(job))
            }
            _ => violation.to_string(),
        }
    }
}

/// Whole numbers must be equal; others may have been through a float.
fn agrees(claim: &str, actual: &str) -> bool {
    match (
        claim.parse::<i128>(),
        actual.parse::<i128>(),
        claim.parse::<f64>(),
        actual.parse::<f64>(),
    ) {
        (Ok(claim), Ok(actual), ..) => claim == actual,
        (.., Ok(claim), Ok(actual)) => (claim - actual).abs() <= 1e-9 + 1e-14 * actual.abs(),
        _ => false,
    }
}
