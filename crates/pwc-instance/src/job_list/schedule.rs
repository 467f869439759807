//! Reading a schedule for a job list back in, and saying in the user's terms what is wrong with it.

use std::collections::HashMap;

use super::columns::{self, Column};
use super::number::{self, Fault, OUT_OF_RANGE};
use super::ratio::Ratio;
use super::sheet::Sheet;
use super::table::{Cell, Row, Source, Table, listed, quoted};
use super::units::Origin;
use super::{DateOrder, DecimalMark, JobList, ReadError, ReadOptions, Remarks, Unit};
use super::{decode, delimited, json, moment, releases, workbook};
use crate::{Cost, JobId, Placement, Schedule, Time, Violation};

const HEADERS: [&str; 4] = ["job", "machine", "start", "end"];
/// A third of an hour has no decimal form, so a time this close to a step, in units, is on it.
const TOLERANCE: f64 = 1e-5;
const OFF_STEP: Fault = "falls between the time steps of the job list, whose finest duration or release sets them; round it";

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

impl JobList {
    /// Reads and checks a schedule with the columns `job`, `machine` (from one), `start` and
    /// perhaps `end`, as JSON, CSV or xlsx, and returns it with its cost. Of the options, the date
    /// order and the encoding count.
    pub fn read_schedule(
        &self,
        bytes: &[u8],
        options: &ReadOptions,
    ) -> Result<(Schedule, Cost), ScheduleError> {
        let table = table(bytes, options)?;
        let (schedule, claim) = (
            self.placements(&table, options)?,
            table.settings.iter().find(|(key, _)| key == "objective"),
        );
        let cost = schedule
            .check(&self.instance)
            .map_err(|fault| ScheduleError::Rejected(self.explain(&fault, &schedule)))?;
        let actual = self.units.cost(cost).to_string();
        match claim {
            Some((_, claim)) if !agrees(claim, &actual) => Err(ScheduleError::Rejected(format!(
                "the file states the objective {claim:.40}, but the schedule costs {actual}"
            ))),
            _ => Ok((schedule, cost)),
        }
    }

    fn placements(&self, table: &Table, options: &ReadOptions) -> Result<Schedule, ScheduleError> {
        let mut placements = vec![None; self.instance.jobs().len()];
        if table.source != Source::Json || table.rows.len() > 1 {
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
        let header = best_header(table).0;
        let found = table.rows.get(header).map(|row| find_columns(table, row));
        let Some([Some(job), Some(machine), Some(start), end]) = found else {
            let expected = "expected the columns job, machine and start, as `pwc solve` writes them with --format json or csv";
            return Err(ReadError(expected.into()).into());
        };
        let remarks = &mut Remarks::default();
        let mut sheet = Sheet::new(table, header, start, remarks)?;
        let usual = if table.source == Source::Delimited(b';') {
            DecimalMark::Comma
        } else {
            DecimalMark::Point
        };
        sheet.settle_mark(&[start, end.unwrap_or(start)], None, Some(usual));
        let order = options.date_order.or_else(|| sheet.date_order(start));
        let time = |cell| self.time(cell, sheet.mark(cell), order);
        let names = sheet.values(job, None, remarks, |cell| Ok(cell.text))?;
        let machines = sheet.values(machine, None, remarks, |cell| {
            let count = signed(cell.text, sheet.mark(cell)).ok().filter(|count| count.den == 1);
            count.map(|count| count.num).ok_or("is not a machine's number")
        })?;
        let starts = sheet.values(start, None, remarks, time)?;
        let ends = end
            .map(|end| sheet.values(end, Some((None, "")), remarks, |cell| time(cell).map(Some)))
            .transpose()?;

        let ids: Option<HashMap<&str, JobId>> =
            self.names.as_ref().map(|names| names.iter().map(AsRef::as_ref).zip(0..).collect());
        let count = placements.len();
        let find = |name: &str| match &ids {
            Some(ids) => ids.get(name).copied(),
            None => name.parse::<usize>().ok()?.checked_sub(1).filter(|&id| id < count),
        };
        for (index, (&name, row)) in names.iter().zip(&sheet.rows).enumerate() {
            let reject = |what: &str| {
                ScheduleError::Rejected(format!(
                    "{}: job {} {what}",
                    table.place(row),
                    quoted(name)
                ))
            };
            // CSV has an apostrophe before a name that a spreadsheet would run as a formula.
            let unguarded = name.strip_prefix('\'').filter(|_| table.source != Source::Json);
            let id = unguarded
                .and_then(find)
                .or_else(|| find(name))
                .ok_or_else(|| reject("is not in the job list"))?;
            let machine = usize::try_from(machines[index] - 1).unwrap_or(usize::MAX);
            if placements[id].replace(Placement::new(machine, starts[index])).is_some() {
                return Err(reject("is placed twice"));
            }
            let due = starts[index].saturating_add(self.instance.jobs()[id].length);
            if let Some(end) = ends.as_ref().and_then(|ends| ends[index]).filter(|&end| end != due)
            {
                let (end, due) = (self.units.moment(end), self.units.moment(due));
                return Err(reject(&format!(
                    "ends at {end}, but its start and duration give {due}"
                )));
            }
        }
        Ok(())
    }

    fn time(
        &self,
        cell: Cell,
        mark: Option<DecimalMark>,
        order: Option<DateOrder>,
    ) -> Result<Time, Fault> {
        let value = match self.units.origin {
            Origin::Zero => signed(cell.text, mark)?,
            origin @ (Origin::Clock(zero) | Origin::Date(zero, _)) => {
                let nanos = releases::nanos_like(moment::parse(cell.text, order)?, origin);
                let nanos =
                    nanos.ok_or("is not the kind of time that the job list's releases are")?;
                Ratio::new(nanos - zero, self.units.unit.map_or(1, Unit::nanos))
                    .ok_or(OUT_OF_RANGE)?
            }
        };
        let per_unit = self.units.steps_per_unit;
        if per_unit % value.den == 0 {
            return value.steps(per_unit).ok_or(OUT_OF_RANGE);
        }
        let nearest = value.rounded_to(Ratio { num: 1, den: per_unit }).ok_or(OUT_OF_RANGE)?;
        if (nearest.approximate() - value.approximate()).abs() > TOLERANCE {
            return Err(OFF_STEP);
        }
        nearest.steps(per_unit).ok_or(OUT_OF_RANGE)
    }

    fn explain(&self, violation: &Violation, schedule: &Schedule) -> String {
        let name = |job| quoted(&self.name(job));
        let start = |job: JobId| self.units.moment(schedule.placements()[job].start);
        match *violation {
            Violation::NoSuchMachine(job) => {
                format!(
                    "job {} is not on one of the machines 1 to {}",
                    name(job),
                    self.instance.machines()
                )
            }
            Violation::BeforeRelease(job) => {
                let release = self.units.moment(self.instance.jobs()[job].release);
                format!(
                    "job {} starts at {}, before its release at {release}",
                    name(job),
                    start(job)
                )
            }
            Violation::Overlap(first, second) => {
                let at = schedule.placements()[first];
                let end = self.units.moment(at.start + self.instance.jobs()[first].length);
                format!(
                    "jobs {} and {} overlap on machine {}: the second starts at {}, and the first ends at {end}",
                    name(first),
                    name(second),
                    at.machine + 1,
                    start(second)
                )
            }
            Violation::OutOfRange(job) => {
                format!("job {} starts so late that the cost is out of range", name(job))
            }
            Violation::JobCount(_) => violation.to_string(),
        }
    }
}

fn table(bytes: &[u8], options: &ReadOptions) -> Result<Table, ReadError> {
    let (score, remarks) = (|table: &Table| best_header(table).1, &mut Remarks::default());
    if workbook::is_workbook(bytes) {
        return workbook::read(bytes, None, &score, remarks);
    }
    // The encoding asked for is the job list's, while `pwc solve` always writes UTF-8.
    let encoding = options.encoding.as_deref().filter(|_| str::from_utf8(bytes).is_err());
    let text = decode::text(bytes, encoding, remarks)?;
    if json::is_json(&text) {
        json::read(&text, &["schedule"])
    } else {
        delimited::read(&text, &score)
    }
}

fn best_header(table: &Table) -> (usize, usize) {
    columns::best_row(table, |row| find_columns(table, row).iter().flatten().count())
}

fn find_columns<'a>(table: &'a Table, row: &Row) -> [Option<Column<'a>>; 4] {
    HEADERS.map(|header| {
        table.cells(row).find(|cell| columns::key(cell.text) == header).map(Column::new)
    })
}

/// A negative start is well formed, and infeasible.
fn signed(text: &str, mark: Option<DecimalMark>) -> Result<Ratio, Fault> {
    match text.strip_prefix('-') {
        Some(size) => number::parse(size, mark).map(|size| Ratio { num: -size.num, ..size }),
        None => number::parse(text, mark),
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
        (.., Ok(claim), Ok(actual)) => (claim - actual).abs() <= 1e-9 + 1e-14 * actual,
        _ => false,
    }
}
