//! Reading a schedule for a job list back in, and saying in the user's terms what is wrong with it.

use std::borrow::Cow;

use pwc_table::{
    Body, Cell, Column, DateOrder, DecimalMark, Document, Fault, Header, Options, Ratio, ReadError,
    Remarks, Source, Table, Unit, listed, quoted,
};

use super::finder::Finder;
use super::list::{JobList, UnusedDueDates};
use super::options::ReadOptions;
use super::plans;
use super::scale::steps;
use crate::{Cost, Instance, JobId, Objective, Placement, Schedule, Time, Violation};

const HEADERS: [&str; 5] = ["job", "machine", "start", "end", plans::MACHINE_NAME];
/// A third of an hour has no decimal form, so a time this close to a step, in units, is on it.
const TOLERANCE: f64 = 1e-5;
const OFF_STEP: Fault = Fault::Other(
    "falls between the time steps of the job list, whose finest duration or release sets them; round it",
);
const OTHER_KIND: Fault = Fault::Other("is not the kind of time that the job list's releases are");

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
    Closed(&'a str),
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
        self.schedule_from_table(&table(bytes, options)?, options)
    }

    /// As [`JobList::read_schedule`], from a table such as one [of a program's values](Table::of_values).
    pub fn schedule_from_table(
        &self,
        table: &Table,
        options: &ReadOptions,
    ) -> Result<(Schedule, Cost), ScheduleError> {
        let schedule = self.placements(table, options)?;
        let cost = self.cost(&schedule, &self.instance)?;
        let stated =
            |name| table.settings().iter().find(|(key, _)| key == name).map(|pair| &pair.1);
        let kind = stated("objective_kind").map_or(Objective::Completion.name(), String::as_str);
        if let Some(claim) = stated("objective")
            && let Some(instance) = self.instance_under(kind)
        {
            let actual = self.units.cost(self.cost(&schedule, &instance)?).to_string();
            if !agrees(claim, &actual) {
                return Err(ScheduleError::Rejected(format!(
                    "the file states the objective {claim:.40}, but the schedule costs {actual}"
                )));
            }
        }
        Ok((schedule, cost))
    }

    fn cost(&self, schedule: &Schedule, instance: &Instance) -> Result<Cost, ScheduleError> {
        schedule
            .check(instance)
            .map_err(|fault| ScheduleError::Rejected(self.explain(&fault, schedule)))
    }

    /// The instance under the objective of this name, if the list can tell it.
    fn instance_under(&self, kind: &str) -> Option<Cow<'_, Instance>> {
        if kind == self.instance.objective().name() {
            return Some(Cow::Borrowed(&self.instance));
        }
        if kind != Objective::Tardiness.name() {
            return Some(Cow::Owned(self.instance.clone().with_objective(Objective::Completion)));
        }
        let UnusedDueDates::Known(dues) = &self.unused_due_dates else { return None };
        self.instance.require_core("changing the due dates").ok()?;
        let jobs = self.instance.jobs().iter().zip(dues).map(|(job, &due)| job.due_at(due));
        Instance::new(self.instance.machines(), jobs.collect()).ok().map(Cow::Owned)
    }

    fn placements(&self, table: &Table, options: &ReadOptions) -> Result<Schedule, ScheduleError> {
        let mut placements = vec![None; self.instance.jobs().len()];
        if !table.is_empty_list() {
            self.place_rows(table, options, &mut placements)?;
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
        table: &Table,
        options: &ReadOptions,
        placements: &mut [Option<Placement>],
    ) -> Result<(), ScheduleError> {
        let header = Header::find(table, &headers_named);
        let found = header.as_ref().map(|header| (header, find_columns(header.cells())));
        let Some((header, [Some(job), Some(machine), Some(start), end, machine_name])) = found
        else {
            let expected = "expected the columns job, machine and start, as `pwc solve` writes them with --format json or csv";
            return Err(ReadError::new(expected).into());
        };
        let remarks = &mut Remarks::default();
        let mut body = Body::new(header, start, remarks)?;
        let usual = if *table.source() == Source::Delimited(b';') {
            DecimalMark::Comma
        } else {
            DecimalMark::Point
        };
        body.settle_mark(&[start, end.unwrap_or(start)], None, Some(usual));
        let order = options.date_order.or_else(|| body.date_order(start));
        let time = |cell| self.time(cell, order);
        let names = body.values(job, None, remarks, |cell| Ok(cell.text()))?;
        let machines = body.values(machine, None, remarks, |cell| {
            let count = cell.signed_number().ok().filter(|count| count.denominator() == 1);
            count.map(|count| count.numerator()).ok_or(Fault::Other("is not a machine's number"))
        })?;
        let starts = body.values(start, None, remarks, time)?;
        let ends = end
            .map(|end| body.values(end, Some((None, "")), remarks, |cell| time(cell).map(Some)))
            .transpose()?;

        let finder =
            Finder::new(self, &names, !matches!(table.source(), Source::Json | Source::Values));
        for (row, &name) in names.iter().enumerate() {
            let reject = |what: &str| {
                ScheduleError::Rejected(format!("{}: job {} {what}", body.place(row), quoted(name)))
            };
            let id = finder.find(name).map_err(reject)?;
            let open = |what: &str, stated| match stated {
                Stated::At(time) => Ok(time),
                Stated::Closed(text) => {
                    Err(reject(&format!("{what} at {text}, outside the working hours")))
                }
            };
            let (start, end) =
                (open("starts", starts[row])?, ends.as_ref().and_then(|ends| ends[row]));
            let machine = usize::try_from(machines[row] - 1).unwrap_or(usize::MAX);
            if placements[id].replace(Placement::new(machine, start)).is_some() {
                return Err(reject("is placed twice"));
            }
            let stated_name = machine_name.and_then(|column| body.cell(row, column));
            if let Some((stated, own)) = stated_name.zip(self.machine_names.get(machine))
                && !is_same_name(stated.text(), own)
            {
                let (number, own, stated) = (machine + 1, quoted(own), quoted(stated.text()));
                return Err(reject(&format!(
                    "is on machine {number}, which is {own} and not {stated}; change both columns"
                )));
            }
            let due = self.instance.end(id, machine, start);
            if due.zip(self.hours_known_until).is_some_and(|(end, known)| end > known) {
                return Err(reject(
                    "ends over a year later than any plan needs, where the machines' own hours are not checked",
                ));
            }
            let end = end.map(|end| open("ends", end)).transpose()?;
            if let Some((end, due)) = end.zip(due).filter(|(end, due)| end != due) {
                let (end, due) = (self.units.end(end), self.units.end(due));
                return Err(reject(&format!(
                    "ends at {end}, but its start and duration give {due}"
                )));
            }
        }
        Ok(())
    }

    fn time<'a>(&self, cell: Cell<'a>, order: Option<DateOrder>) -> Result<Stated<'a>, Fault> {
        let value = match &self.units.origin {
            // A negative start is well formed, and infeasible.
            None => cell.signed_number()?,
            Some(origin) => {
                // A program's clock time may be a length of time, and a spreadsheet's dates have no offset.
                let moment = cell.moment(order).or_else(|_| Cell::of(cell.text()).moment(order))?;
                let moment = origin.shown(moment);
                let nanos = origin.nanos_until(moment).ok_or(OTHER_KIND)?;
                if origin.is_closed_at(moment) {
                    return Ok(Stated::Closed(cell.text()));
                }
                Ratio::new(nanos, self.units.unit.map_or(1, Unit::nanos))
                    .ok_or(Fault::OutOfRange)?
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
        let machine = |job: JobId| {
            let at = schedule.placements()[job].machine;
            self.machine_names.get(at).map_or_else(|| (at + 1).to_string(), |name| quoted(name))
        };
        match *violation {
            Violation::WrongMachine(job) => {
                format!("job {} cannot run on machine {}", name(job), machine(job))
            }
            Violation::Unavailable(job) => format!(
                "job {} starts at {}, and so runs while machine {} is busy, down or closed",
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
                let end = self.instance.end(first, at.machine, at.start).unwrap_or(at.start);
                let end = self.units.end(end);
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

fn table(bytes: &[u8], options: &ReadOptions) -> Result<Table, ReadError> {
    let remarks = &mut Remarks::default();
    let mut how = Options::default();
    // The encoding asked for is the job list's, while `pwc solve` always writes UTF-8.
    how.encoding = options.encoding.as_deref().filter(|_| str::from_utf8(bytes).is_err());
    how.list_keys = &["schedule"];
    Document::open(bytes, how, remarks)?.into_table(&headers_named, remarks)
}

/// CSV guards some names with an apostrophe, and a spreadsheet turns `007` into a number.
fn is_same_name(stated: &str, own: &str) -> bool {
    let [stated, own] =
        [stated, own].map(|name| name.trim_start_matches(['\'', '0']).to_lowercase());
    stated == own
}

fn headers_named(row: &[Cell]) -> usize {
    find_columns(row).iter().flatten().count()
}

fn find_columns<'a>(row: &[Cell<'a>]) -> [Option<Column<'a>>; 5] {
    HEADERS.map(|header| row.iter().copied().find(|cell| cell.key() == header).map(Column::new))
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
        (.., Ok(claim), Ok(actual)) => (claim - actual).abs() <= 1e-9 + 1e-14 * actual,
        _ => false,
    }
}
