//! A job list with the flags that it was read under.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;

use pwc_cli::{Failure, Flags, Target};
use pwc_instance::job_list::{JobList, ScheduleError};
use pwc_instance::{Cost, Schedule};
use pwc_search::Progress;
use pyo3::prelude::*;

use crate::errors::{self, bad_input, detached, rejected};
use crate::plan::{self, Plan};
use crate::source::{self, Source};
use crate::worker;

#[pyclass(frozen, module = "pwc._native")]
pub(crate) struct Problem {
    list: Arc<JobList>,
    flags: Flags,
    /// The files that were read.
    files: Vec<PathBuf>,
    started: Instant,
}

#[pymethods]
impl Problem {
    /// `tables` are those for which no flag names a file, by their keywords.
    #[new]
    fn new(
        jobs: &Bound<PyAny>,
        flags: Vec<String>,
        tables: HashMap<String, Bound<PyAny>>,
    ) -> PyResult<Self> {
        let (started, flags) = (Instant::now(), Flags::parse(flags).map_err(errors::of)?);
        let (source, mut options) = (Source::new(jobs)?, flags.read_options());
        let table = |key| {
            tables.get(key).map(|own| source::side_table(&format!("`{key}`"), own)).transpose()
        };
        options.named_machines = table("machines")?.map(Into::into).or(options.named_machines);
        options.changeovers = table("changeovers")?.map(Into::into).or(options.changeovers);
        (options.keep, options.rates) =
            (table("keep")?.or(options.keep), table("rates")?.or(options.rates));
        detached(jobs.py(), || {
            let (list, file) = match source {
                Source::Path(path) => (
                    pwc_cli::read_jobs(&path, &options).map_err(errors::of),
                    std::path::absolute(path).ok(),
                ),
                Source::Bytes(bytes) => (JobList::read(&bytes, &options).map_err(bad_input), None),
                Source::Table(table) => {
                    (JobList::from_table(&table, &options).map_err(bad_input), None)
                }
            };
            let tables = flags.table_files().filter_map(|path| std::path::absolute(path).ok());
            let files = file.into_iter().chain(tables).collect();
            Ok(Self { list: Arc::new(list?), flags, files, started })
        })
    }

    fn notes(&self) -> Vec<String> {
        self.list.notes().into()
    }

    fn warnings(&self) -> Vec<String> {
        self.list.warnings().into()
    }

    /// The schedule's cost, as a decimal.
    fn check(&self, schedule: &Bound<PyAny>) -> PyResult<String> {
        Ok(self.list.units().cost(self.schedule(schedule)?.1).to_string())
    }

    /// `progress` gets the cost and the bound as decimals. The files are tried first, and written after.
    fn solve(
        &self,
        py: Python,
        warm_start: Option<&Bound<PyAny>>,
        progress: Option<&Bound<PyAny>>,
        output: Option<PathBuf>,
        gantt: Option<PathBuf>,
    ) -> PyResult<Plan> {
        let result = (output.as_deref(), self.flags.format());
        let targets = Target::for_solve(result, gantt.as_deref(), &plan::keep(&self.files))
            .map_err(errors::of)?;
        let targets = Vec::from_iter(targets.into_iter().flatten());
        targets.iter().try_for_each(|target| plan::admit(py, target, &self.list))?;
        let writing = pwc_cli::writing_time(&self.list, targets.iter().map(Target::format));

        let mut settings = self.flags.settings();
        settings.warm_start =
            warm_start.map(|start| self.schedule(start)).transpose()?.map(|read| read.0);
        settings.old_plan.extend(self.list.old_plan().iter().flat_map(|old| &old.placements));
        settings.time_limit = settings.time_limit.saturating_sub(self.started.elapsed() + writing);
        let observer = |now: Progress| {
            let decimal = |cost| self.list.units().cost(cost).to_string();
            progress.map_or(Ok(false), |call| {
                call.call1((decimal(now.cost), decimal(now.lower_bound)))?.is_truthy()
            })
        };
        let (instance, is_watched) = (self.list.instance(), progress.is_some());
        let outcome = worker::run(py, &settings.cancel, observer, |report| {
            pwc_cli::solve_with_progress(instance, &settings, |now| {
                if is_watched {
                    report(now)
                }
            })
        })?;
        let plan = Plan {
            list: self.list.clone(),
            outcome: outcome.map_err(|error| errors::of(Failure::of_solve(error, &self.list)))?,
            method: settings.method,
            took: self.started.elapsed(),
            files: self.files.clone(),
        };
        targets.iter().try_for_each(|target| plan.write(py, target))?;
        Ok(plan)
    }
}

impl Problem {
    fn schedule(&self, schedule: &Bound<PyAny>) -> PyResult<(Schedule, Cost)> {
        let (source, options) = (Source::new(schedule)?, self.flags.read_options());
        let raised = |error| match error {
            ScheduleError::Rejected(_) => rejected(error),
            _ => bad_input(error),
        };
        detached(schedule.py(), || match source {
            Source::Path(path) => {
                pwc_cli::read_schedule(&path, &self.list, &options).map_err(|failure| {
                    if failure.is_bad_input() { bad_input(failure) } else { rejected(failure) }
                })
            }
            Source::Bytes(bytes) => self.list.read_schedule(&bytes, &options).map_err(raised),
            Source::Table(table) => self.list.schedule_from_table(&table, &options).map_err(raised),
        })
    }
}
