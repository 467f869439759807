//! A list that has been read, and can be solved.

use std::sync::Arc;
use std::time::{Duration, Instant};

#[cfg(feature = "highs")]
pub(crate) use pwc_bnp::solve_observed;
use pwc_instance::job_list::{Figure, JobList, ReadOptions, SideTable};
use pwc_instance::{Cost, Schedule};
#[cfg(not(feature = "highs"))]
pub(crate) use pwc_links::solve_observed;
use pwc_search::Settings;
use pwc_table::{ColumnUse, Remark, Remarks, Severity};

use crate::error::Error;
use crate::plan::{Origin, Plan, Progress};
use crate::solving;

/// Jobs and machines that are valid, with how they were read.
#[derive(Clone, Debug)]
pub struct Problem {
    list: Arc<JobList>,
    remarks: Vec<Remark>,
    pub(crate) reading: ReadOptions,
    /// How to search, and for how long.
    pub solving: Settings,
}

/// What there is to say about a plan that keeps every rule.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Checked {
    /// Its cost.
    pub cost: Figure,
    /// How it was read.
    pub remarks: Vec<Remark>,
}

impl Problem {
    /// The `remarks` come before the list's own.
    pub(crate) fn new(
        (list, mut remarks): (JobList, Vec<Remark>),
        (reading, mut solving): (ReadOptions, Settings),
    ) -> Self {
        remarks.extend_from_slice(&list.remarks().all);
        solving.old_plan.extend(list.old_plan().iter().flat_map(|old| &old.placements));
        solving.sunk_cost = list.sunk_cost();
        if solving.steady > 0.0 && reading.keep.is_none() {
            remarks.push(Remark::new(
                Severity::Warning,
                "⟦steady⟧ has no effect without an old plan, as in ⟦keep plan.xlsx⟧",
            ));
        }
        Self { list: list.into(), remarks, reading, solving }
    }

    /// The notes and the warnings. Show the user at least the warnings.
    pub fn remarks(&self) -> &[Remark] {
        &self.remarks
    }

    /// How each column of each table was taken.
    pub fn columns(&self) -> &[ColumnUse] {
        &self.list.remarks().columns
    }

    /// Checks a plan against every rule. It needs the columns `job`, `machine` and `start`.
    pub fn check(&self, plan: &SideTable) -> Result<Checked, Error> {
        self.schedule(plan).map(|(_, checked)| checked)
    }

    /// The same as a [`Plan`], whose bound is only the cost if no job had to wait.
    pub fn plan_of(&self, plan: &SideTable) -> Result<Plan, Error> {
        let (schedule, _) = self.schedule(plan)?;
        self.origin(Instant::now()).checked(schedule, self.list.instance().no_wait_cost())
    }

    /// Makes the search begin with a plan that passes [`Self::check`].
    pub fn start_from(&mut self, plan: &SideTable) -> Result<Checked, Error> {
        let (schedule, checked) = self.schedule(plan)?;
        self.solving.warm_start = Some(schedule);
        Ok(checked)
    }

    /// The best plan that is found within the limits, which count from this call.
    pub fn solve(&self) -> Result<Plan, Error> {
        self.solve_with_progress(|_| {})
    }

    /// The same, calling `observer` at the start and whenever the cost or the bound improves. The search waits for it.
    pub fn solve_with_progress(
        &self,
        observer: impl FnMut(&Progress) + Send,
    ) -> Result<Plan, Error> {
        self.solve_since(Instant::now(), Duration::ZERO, observer)
    }

    pub(crate) fn origin(&self, started: Instant) -> Origin {
        let given = solving::given(&self.reading, &self.solving).into();
        Origin { list: self.list.clone(), method: self.solving.method, given, started }
    }

    fn schedule(&self, plan: &SideTable) -> Result<(Schedule, Checked), Error> {
        let mut remarks = Remarks::default();
        let read = self.list.schedule_of(plan, &self.reading, &mut remarks);
        let (schedule, cost) = read.map_err(|error| Error::from(error).within(plan.name()))?;
        let remarks = remarks
            .all
            .into_iter()
            .map(|remark| remark.about(Some("keep"), "the plan: "))
            .collect();
        Ok((schedule, Checked { cost: self.list.units().cost(cost), remarks }))
    }
}

/// For the doors of this workspace.
#[doc(hidden)]
impl Problem {
    pub fn list(&self) -> &JobList {
        &self.list
    }

    /// The plan with a bound that the caller knows to hold, unless its own is higher or that is above its cost.
    pub fn with_bound(&self, plan: Plan, bound: Cost) -> Plan {
        let is_better = (plan.outcome().lower_bound..=plan.outcome().cost).contains(&bound);
        let schedule = is_better.then(|| plan.outcome().schedule.clone());
        schedule.and_then(|it| self.origin(Instant::now()).checked(it, bound).ok()).unwrap_or(plan)
    }

    /// The time limit counts from `started`, and some of it is `kept_back` for what follows.
    pub fn solve_since(
        &self,
        started: Instant,
        kept_back: Duration,
        mut observer: impl FnMut(&Progress) + Send,
    ) -> Result<Plan, Error> {
        let mut settings = self.solving.clone();
        settings.time_limit = settings.time_limit.saturating_sub(started.elapsed() + kept_back);
        let origin = self.origin(started);
        let outcome = solve_observed(self.list.instance(), &settings, &mut |figures, schedule| {
            observer(&Progress { origin: &origin, figures, schedule })
        });
        let outcome = outcome.map_err(|error| Error::of_solve(error, &self.list))?;
        match self.list.job_beyond_the_hours(&outcome.schedule) {
            Some(job) => Err(Error::without_a_shift(&self.list.name(job))),
            None => Ok(origin.plan(outcome)),
        }
    }
}
