//! A job list, once it is read.

use std::borrow::Cow;

use pwc_table::{Cell, Excerpt, Moment, Remarks, Table, Unit, Value};

use super::clock::units::{TimePoint, Units};
use super::jobs::families::Families;
use super::names::{Names, machine_of};
use super::plans::keep::OldPlan;
use crate::{Cost, Instance, Job, JobId, Machine, Pausing, Placement, Schedule, Time};

/// An [`Instance`] with the names and units of the file that it came from.
#[derive(Clone, Debug)]
pub struct JobList {
    pub(crate) instance: Instance,
    pub(crate) names: Option<Vec<Box<str>>>,
    /// The number of each job's row in its table; empty for a text instance.
    pub(crate) row_numbers: Vec<u32>,
    /// Whether a schedule may also name the jobs by their positions.
    pub(crate) has_loose_ids: bool,
    pub(crate) machine_names: Vec<Box<str>>,
    pub(crate) tool_names: Vec<Box<str>>,
    /// If the list has routes: the names of its orders, and each job's place among those.
    pub(crate) orders: (Vec<Box<str>>, Vec<Option<usize>>),
    /// If the list has changeovers.
    pub(crate) families: Option<Families>,
    /// As the file has them, if fixed starts have raised some in the instance.
    pub(crate) releases: Vec<Time>,
    pub(crate) old_plan: Option<OldPlan>,
    /// The start of a plan that has a past.
    pub(crate) now: Option<Time>,
    /// Rising.
    pub(crate) running: Vec<JobId>,
    pub(crate) frozen: Vec<JobId>,
    /// Whether the list itself has latest ends, and fixed starts.
    pub(crate) stated_limits: [bool; 2],
    /// As the list has them, if the instance's also hold what is past or frozen.
    pub(crate) stated_machines: Vec<Machine>,
    /// The instance holds the machines' closings up to this time, which no sensible plan passes.
    pub(crate) hours_known_until: Option<Time>,
    /// Under a calendar, the releases and due dates as the file has them.
    pub(crate) moments: [Vec<Option<Moment>>; 2],
    /// Whether each job is due at the end of a day, and not at a moment; or none at all.
    pub(crate) due_days: Vec<bool>,
    pub(crate) others: Excerpt,
    /// Where the instance does not hold them, because its objective has no use for them.
    pub(crate) unused_due_dates: UnusedDueDates,
    pub(crate) units: Units,
    pub(crate) remarks: Remarks,
    pub(crate) semicolons: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum UnusedDueDates {
    None,
    /// They cannot be read, or fall between the instance's time steps.
    Unknown,
    Known(Vec<Time>),
}

impl JobList {
    /// The size of the largest file that is read.
    pub const MAX_FILE_BYTES: usize = Table::MAX_BYTES;

    /// The jobs in whole numbers: times in steps of the file's unit, weights scaled likewise.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// The job's id as typed, or its position from one where the file has no ids.
    ///
    /// # Panics
    /// May panic if the instance has no such job.
    pub fn name(&self, job: JobId) -> Cow<'_, str> {
        match &self.names {
            Some(names) => Cow::Borrowed(&names[job]),
            None => (job + 1).to_string().into(),
        }
    }

    /// The machines' names, or none if the list has only their number.
    pub fn machine_names(&self) -> &[Box<str>] {
        &self.machine_names
    }

    /// The names of the [tools](crate::Links::tools).
    pub fn tool_names(&self) -> &[Box<str>] {
        &self.tool_names
    }

    /// The order of which the job is an operation, if the list has routes.
    pub fn order(&self, job: JobId) -> Option<&str> {
        Some(&self.orders.0[(*self.orders.1.get(job)?)?])
    }

    /// Whether the list has mounts, or changeovers even if none of them takes any time.
    pub fn has_changeovers(&self) -> bool {
        self.families.is_some() || self.instance.web().is_some_and(|web| web.has_mounts())
    }

    /// The names of the jobs' families, or none if the list has no changeovers.
    pub fn family_names(&self) -> &[Box<str>] {
        self.families.as_ref().map_or(&[], |families| &families.names[..families.count_of_jobs])
    }

    /// The place of the job's family among [those](JobList::family_names), if it has one.
    pub fn family(&self, job: JobId) -> Option<usize> {
        *self.families.as_ref()?.of_jobs.get(job)?
    }

    /// The plan that is [kept](crate::job_list::ReadOptions::keep), if there is one with any job.
    pub fn old_plan(&self) -> Option<&OldPlan> {
        self.old_plan.as_ref()
    }

    /// When the plan starts, in the instance's time, if it goes on from an old plan or from [now](crate::job_list::ReadOptions::now).
    pub fn now(&self) -> Option<Time> {
        self.now
    }

    /// Whether the job is under way [now](crate::job_list::ReadOptions::now). The instance has only what is left of it.
    pub fn is_running(&self, job: JobId) -> bool {
        self.running.binary_search(&job).is_ok()
    }

    /// A job's release in the instance's time, which there may be later for a fixed start.
    pub fn release_time(&self, job: JobId) -> Time {
        self.releases.get(job).copied().unwrap_or(self.instance.jobs()[job].release)
    }

    /// Each job's due date under any objective, with [`Job::NEVER_DUE`] for a job without one.
    /// `None` if the objective has no use for them, and the file's due dates cannot be read or fall
    /// between the instance's time steps.
    pub fn due_dates(&self) -> Option<impl Fn(JobId) -> Time> {
        let is_known = !matches!(self.unused_due_dates, UnusedDueDates::Unknown);
        is_known.then_some(|job: JobId| match (&self.unused_due_dates, self.instance.objective()) {
            (UnusedDueDates::Known(dues), _) => dues[job],
            (_, objective) if !objective.uses_due_dates() => Job::NEVER_DUE,
            _ => self.instance.jobs()[job].due,
        })
    }

    /// A job's release. In closed time, it is the one that the file gives.
    pub fn release(&self, job: JobId) -> TimePoint {
        let given = self.moments[0].get(job).copied().flatten();
        given.map_or_else(|| self.units.moment(self.release_time(job)), |given| self.shown(given))
    }

    /// A job's [due date](JobList::due_dates), if it has one. In closed time, it is the one that
    /// the file gives.
    pub fn due(&self, job: JobId) -> Option<TimePoint> {
        let due = Some(self.due_dates()?(job)).filter(|&due| due != Job::NEVER_DUE)?;
        let given = self.moments[1].get(job).copied().flatten();
        Some(given.map_or_else(|| self.units.end(due), |given| self.shown(given)))
    }

    /// When a job ends that has this place in a schedule. One that runs on may end in closed time.
    pub fn end(&self, job: JobId, Placement { machine, start, .. }: Placement) -> TimePoint {
        match (self.instance.length(job, machine).unwrap_or(0), self.instance.pausing(job)) {
            // A job without a length ends as it starts, also where work stops.
            (0, _) => self.units.moment(start),
            (length, Pausing::RunsOn) => self.units.end_running_on(start, length),
            _ => self.units.end(self.instance.end(job, machine, start).unwrap_or(start)),
        }
    }

    /// The [day](Value::Date) at whose end a job is [due](JobList::due), if the file gives a day.
    pub fn due_day(&self, job: JobId) -> Option<Value<'static>> {
        let end = self.due_days.get(job)?.then(|| self.due(job)?.on_clock())??;
        let day = end.local_nanos().div_euclid(Unit::Day.nanos()) - 1;
        end.time_of_day().is_zero().then_some(Value::Date(day as i32))
    }

    /// The file's columns that the plan does not use, with a row for each job.
    pub fn other_columns(&self) -> &Excerpt {
        &self.others
    }

    /// The way back to the file's units and calendar.
    pub fn units(&self) -> &Units {
        &self.units
    }

    /// How the file was read: which columns, in which units.
    pub fn notes(&self) -> &[String] {
        &self.remarks.notes
    }

    /// What was left out, filled in or rounded. Show these to the user.
    pub fn warnings(&self) -> &[String] {
        &self.remarks.warnings
    }

    /// Both as data, and how each column was taken.
    pub fn remarks(&self) -> &Remarks {
        &self.remarks
    }

    /// Whether the file is CSV with semicolons, as spreadsheets with a decimal comma write it.
    /// A CSV file for the same user should then have semicolons and decimal commas too.
    pub fn has_semicolons(&self) -> bool {
        self.semicolons
    }

    /// A list with nothing but its instance and units.
    pub(crate) fn bare(instance: Instance, units: Units, remarks: Remarks) -> Self {
        let (names, has_loose_ids, moments, due_days, others, semicolons) = Default::default();
        let unused_due_dates = UnusedDueDates::None;
        Self {
            instance,
            names,
            row_numbers: Vec::new(),
            has_loose_ids,
            machine_names: Vec::new(),
            tool_names: Vec::new(),
            orders: Default::default(),
            families: None,
            releases: Vec::new(),
            old_plan: None,
            now: None,
            running: Vec::new(),
            frozen: Vec::new(),
            stated_limits: [false; 2],
            stated_machines: Vec::new(),
            hours_known_until: None,
            moments,
            due_days,
            others,
            unused_due_dates,
            units,
            remarks,
            semicolons,
        }
    }

    /// On the clock of the results.
    fn shown(&self, moment: Moment) -> TimePoint {
        self.units.origin.as_ref().map_or(moment, |origin| origin.shown(moment)).into()
    }
}

/// For the reports of this workspace.
#[doc(hidden)]
impl JobList {
    /// The part of each cost of the instance that the list does not count.
    pub fn sunk_cost(&self) -> Cost {
        self.units.sunk_cost(self.instance.objective())
    }

    /// A job that ends after the time for which the machines' closings are known.
    pub fn job_beyond_the_hours(&self, schedule: &Schedule) -> Option<JobId> {
        let known = self.hours_known_until?;
        (0..self.instance.jobs().len()).find(|&job| schedule.run(&self.instance, job).end > known)
    }

    /// The job of this name.
    pub fn job_named(&self, name: &str) -> Option<JobId> {
        let names = Vec::from_iter((0..self.instance.jobs().len()).map(|job| self.name(job)));
        let exact = names.iter().position(|known| known == name);
        exact.or_else(|| Names::new(names.iter().map(AsRef::as_ref)).find(name).ok())
    }

    /// Whether the list has changeovers between families.
    pub fn has_families(&self) -> bool {
        self.families.is_some()
    }

    /// Whether the list has orders with several operations.
    pub fn has_routes(&self) -> bool {
        !self.orders.1.is_empty()
    }

    /// The last operation of the order of this name.
    pub fn last_of_order(&self, name: &str) -> Option<JobId> {
        let order = Names::new(self.orders.0.iter().map(AsRef::as_ref)).find(name).ok()?;
        let mut backwards = (0..self.orders.1.len())
            .rev()
            .map(|place| self.instance.web().map_or(place, |web| web.order()[place]));
        backwards.find(|&job| self.orders.1[job] == Some(order))
    }

    /// The machine of this name, or else of this number.
    pub fn machine_named(&self, name: &str) -> Option<usize> {
        let names = Names::new(self.machine_names.iter().map(AsRef::as_ref));
        machine_of(Cell::of(name.trim()), (Some(&names), self.instance.machines()))
    }

    /// The row of the job in its table, as the user counts it.
    pub fn row_number(&self, job: JobId) -> Option<usize> {
        self.row_numbers.get(job).map(|&number| number as usize)
    }

    /// A point in time that is written as the releases are, in the instance's steps. A day stands for its end if this `is_end`.
    pub fn time_of(&self, text: &str, is_end: bool) -> Option<f64> {
        let cell = Cell::of(text.trim());
        let Some(origin) = &self.units.origin else {
            return cell
                .signed_number()
                .ok()
                .map(|number| number.approximate() * self.units.steps_per_unit as f64);
        };
        let moment = cell.moment(None).ok()?;
        let later = if is_end && !cell.has_time_of_day() { Unit::Day.nanos() } else { 0 };
        self.units.time_at(origin.shown(moment.plus_nanos(later)))
    }

    /// For each job, its value in the column of this role, if a plan carries that along.
    pub fn carried(&self, role: &str) -> Option<Vec<String>> {
        let column =
            self.remarks.columns.iter().find(|it| it.table.is_none() && it.role == Some(role))?;
        let place = self.others.headers().iter().position(|header| *header == column.header)?;
        let value = |row: Vec<(usize, Value)>| {
            row.iter().find(|cell| cell.0 == place).map(|cell| cell.1.to_string())
        };
        Some(self.others.rows().map(|row| value(row).unwrap_or_default()).collect())
    }

    pub fn is_frozen(&self, job: JobId) -> bool {
        self.frozen.binary_search(&job).is_ok()
            && (self.instance.links().is_none() || self.instance.fixed_start(job).is_some())
    }

    /// Whether the list itself has latest ends, and fixed starts.
    pub fn stated_limits(&self) -> [bool; 2] {
        self.stated_limits
    }

    /// With only the time that the list says it does not have.
    pub fn machine(&self, place: usize) -> Option<&Machine> {
        self.stated_machines.get(place).or_else(|| self.instance.machine(place))
    }

    /// What the machine is set up for as the plan starts, running jobs aside.
    pub fn first_family(&self, machine: usize) -> Option<&str> {
        let families = self.families.as_ref()?;
        Some(&families.names[(*families.of_machines.get(machine)?)?])
    }

    /// Whether [`Self::other_columns`] has a `family` with each job's.
    pub fn carries_families(&self) -> bool {
        self.families.as_ref().is_some_and(|families| families.have_their_column)
    }
}
