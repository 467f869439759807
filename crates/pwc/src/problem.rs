//! A list that has been read, and can be solved.

use std::sync::Arc;
use std::time::{Duration, Instant};

#[cfg(not(feature = "highs"))]
use pwc_auto::solve_observed;
#[cfg(feature = "highs")]
use pwc_bnp::solve_observed;
use pwc_instance::job_list::{Figure, JobList, ReadOptions, SideTable};
use pwc_instance::{Cost, Schedule};
use pwc_search::Settings;
use pwc_table::{ColumnUse, Remark};

use crate::error::Error;
use crate::plan::{Origin, Plan, Progress};

/// Jobs and machines that are valid, with how they were read.
#[derive(Clone, Debug)]
pub struct Problem {
    list: Arc<JobList>,
    reading: ReadOptions,
    /// How to search, and for how long.
    pub solving: Settings,
}

impl Problem {
    pub(crate) fn new(list: JobList, reading: ReadOptions, mut solving: Settings) -> Self {
        solving.old_plan.extend(list.old_plan().iter().flat_map(|old| &old.placements));
        Self { list: list.into(), reading, solving }
    }

    /// The notes and the warnings. Show the user at least the warnings.
    pub fn remarks(&self) -> &[Remark] {
        &self.list.remarks().all
    }

    /// How each column of each table was taken.
    pub fn columns(&self) -> &[ColumnUse] {
        &self.list.remarks().columns
    }

    /// The cost of a plan that keeps every rule. It needs the columns `job`, `machine` and `start`.
    pub fn check(&self, plan: &SideTable) -> Result<Figure, Error> {
        Ok(self.list.units().cost(self.schedule(plan)?.1))
    }

    /// Makes the search begin with a plan that passes [`Self::check`].
    pub fn start_from(&mut self, plan: &SideTable) -> Result<(), Error> {
        self.solving.warm_start = Some(self.schedule(plan)?.0);
        Ok(())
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

    fn schedule(&self, plan: &SideTable) -> Result<(Schedule, Cost), Error> {
        let checked = self.list.schedule_of(plan, &self.reading);
        checked.map_err(|error| Error::from(error).within(plan.name()))
    }
}

/// For the doors of this workspace.
#[doc(hidden)]
impl Problem {
    pub fn list(&self) -> &JobList {
        &self.list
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
        let origin = Origin { list: self.list.clone(), method: settings.method, started };
        let outcome = solve_observed(self.list.instance(), &settings, &mut |figures, schedule| {
            observer(&Progress { origin: &origin, figures, schedule })
        });
        Ok(origin.plan(outcome.map_err(|error| Error::of_solve(error, &self.list))?))
    }
}
