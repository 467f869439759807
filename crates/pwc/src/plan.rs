//! A plan with its proof, and a search on its way to one.

use std::io::{self, Write};
use std::sync::Arc;
use std::time::{Duration, Instant};

use pwc_instance::job_list::{Figure, Given, JobList};
use pwc_instance::{Cost, JobId, Placement, Schedule, StopReason, Time};
use pwc_report::{Format, Report, Row, readable};
use pwc_search::{BestSoFar, Method, Outcome};
use pwc_table::quoted;

use crate::error::Error;

/// A checked schedule, and a proof of how good it is.
#[derive(Clone, Debug)]
pub struct Plan {
    origin: Origin,
    outcome: Outcome,
    took: Duration,
}

/// The state of a running search.
pub struct Progress<'a> {
    pub(crate) origin: &'a Origin,
    pub(crate) figures: pwc_search::Progress,
    pub(crate) schedule: BestSoFar<'a>,
}

/// The search that a plan comes from.
#[derive(Clone, Debug)]
pub(crate) struct Origin {
    pub(crate) list: Arc<JobList>,
    pub(crate) method: Method,
    /// The settings that differ from their defaults.
    pub(crate) given: Arc<[(&'static str, Given)]>,
    pub(crate) started: Instant,
}

impl Plan {
    /// Its cost under the objective.
    pub fn cost(&self) -> Figure {
        self.origin.list.units().cost(self.outcome.cost)
    }

    /// No plan costs less than this.
    pub fn lower_bound(&self) -> Figure {
        self.origin.list.units().cost(self.outcome.lower_bound)
    }

    /// How far those two are apart, in percent of the larger.
    pub fn gap(&self) -> f64 {
        self.outcome.gap_beyond(self.origin.list.sunk_cost())
    }

    /// Whether it is proved that no plan costs less.
    pub fn is_optimal(&self) -> bool {
        self.outcome.is_optimal()
    }

    /// Why the search ended.
    pub fn stop_reason(&self) -> StopReason {
        self.outcome.stop_reason
    }

    /// A row for each job, by machine and then by start.
    pub fn rows(&self) -> Vec<Row> {
        self.report().rows().collect()
    }

    /// Writes it as text, JSON, CSV, a workbook or a chart.
    pub fn write(&self, format: Format, out: impl Write) -> io::Result<()> {
        format.admits(&self.origin.list).map_err(io::Error::other)?;
        self.report().write(format, out)
    }

    /// The name of each late job, with the reason in a few sentences: too little time from its release, or what fills the
    /// machines that could take it.
    pub fn why_late(&self) -> Vec<(String, String)> {
        self.report().lateness().all().collect()
    }

    /// The plan with a job moved to a machine, and to a start that is written as the releases are. The other jobs keep their
    /// order, and shift. The error says which rule that would break.
    pub fn moved(&self, job: &str, machine: &str, start: &str) -> Result<Self, Error> {
        let list = self.list();
        let unknown = |what: &str, name: &str| {
            Error::bad_input(format!("there is no {what} {}", quoted(name)))
        };
        let job = list.job_named(job).ok_or_else(|| unknown("job", job))?;
        let machine = list.machine_named(machine).ok_or_else(|| unknown("machine", machine))?;
        let start = list.time_of(start, false).ok_or_else(|| not_a_time(start, list))?;
        self.moved_near((job, Placement::new(machine, start.ceil() as Time)), 0)
    }

    /// The same where the job starts as early as it can if that is at most `snap` before the time asked.
    #[doc(hidden)]
    pub fn moved_near(&self, (job, to): (JobId, Placement), snap: Time) -> Result<Self, Error> {
        let (list, instance) = (self.list(), self.list().instance());
        if job >= instance.jobs().len() || to.machine >= instance.machines() {
            return Err(Error::bad_input("there is no such job or machine"));
        }
        let (to, snap) = (
            Placement::new(to.machine, to.start.clamp(-1, instance.latest_end())),
            snap.clamp(0, instance.latest_end()),
        );
        let is_early = to.start + snap < instance.jobs()[job].release
            && instance.jobs()[job].release > list.now().unwrap_or(0);
        let schedule = match instance.length(job, to.machine).is_none()
            || instance.fixed_start(job).is_some()
            || is_early
        {
            // The check words the refusal.
            true => {
                let mut placements = self.outcome.schedule.placements().to_vec();
                placements[job] = to;
                Schedule::new(placements)
            }
            false => pwc_links::moved(instance, &self.outcome.schedule, (job, to), snap)
                .unwrap_or_else(|| {
                    pwc_ils::moved(instance, &self.outcome.schedule, (job, to), snap)
                }),
        };
        self.origin.checked(schedule, self.outcome.lower_bound)
    }

    #[doc(hidden)]
    pub fn outcome(&self) -> &Outcome {
        &self.outcome
    }

    #[doc(hidden)]
    pub fn report(&self) -> Report<'_> {
        Report::new(&self.origin.list, &self.outcome, self.origin.method, self.took)
            .made_with(&self.origin.given)
    }

    #[doc(hidden)]
    pub fn list(&self) -> &JobList {
        &self.origin.list
    }
}

impl Progress<'_> {
    /// The cost of the best plan so far.
    pub fn cost(&self) -> Figure {
        self.origin.list.units().cost(self.figures.cost)
    }

    /// The best lower bound so far.
    pub fn lower_bound(&self) -> Figure {
        self.origin.list.units().cost(self.figures.lower_bound)
    }

    /// As [`Plan::gap`].
    pub fn gap(&self) -> f64 {
        self.figures.gap_beyond(self.origin.list.sunk_cost())
    }

    /// The best plan so far, as if the search were interrupted now. It may cost a little less than [`Self::cost`],
    /// and making it takes as long as sorting the jobs.
    pub fn plan(&self) -> Plan {
        let (instance, schedule) = (self.origin.list.instance(), (self.schedule)());
        self.origin.plan(Outcome::so_far(instance, schedule, self.figures.lower_bound))
    }
}

/// The error for a text that is no point in the list's time.
pub(crate) fn not_a_time(text: &str, list: &JobList) -> Error {
    let example = readable(list.units().moment(0));
    Error::bad_input(format!("{} is not a time of this list, such as {example}", quoted(text)))
}

impl Origin {
    /// A schedule that no search has found, if it keeps every rule.
    pub(crate) fn checked(&self, schedule: Schedule, lower_bound: Cost) -> Result<Plan, Error> {
        self.list.cost_of(&schedule)?;
        if let Some(job) = self.list.job_beyond_the_hours(&schedule) {
            return Err(Error::without_a_shift(&self.list.name(job)));
        }
        let mut outcome = Outcome::so_far(self.list.instance(), schedule, lower_bound);
        if !outcome.is_optimal() {
            outcome.stop_reason = StopReason::Finished;
        }
        Ok(Plan { origin: self.clone(), outcome, took: Duration::ZERO })
    }

    pub(crate) fn plan(&self, outcome: Outcome) -> Plan {
        Plan { origin: self.clone(), outcome, took: self.started.elapsed() }
    }
}
