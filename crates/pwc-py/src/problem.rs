//! A list that has been read.

use std::path::PathBuf;
use std::time::Instant;

use pwc::solving::SOLVING;
use pwc::{Checked, Figure, Inquiry, ReadOptions, Request, Severity};
use pwc_cli::Target;
use pwc_cli::input::Files;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::errors::{self, detached};
use crate::plan::{self, Plan};
use crate::{source, worker};

#[pyclass(module = "pwc._native")]
pub(crate) struct Problem {
    problem: pwc::Problem,
    files: Files,
    started: Instant,
}

#[pymethods]
impl Problem {
    #[new]
    fn new(jobs: &Bound<PyAny>, keywords: &Bound<PyDict>) -> PyResult<Self> {
        let (py, started, mut files) = (jobs.py(), Instant::now(), Files::default());
        let jobs = source::table("", jobs, |path| files.table(path))?;
        let mut request = Request::new(jobs).map_err(errors::of)?;
        if let Some(path) = keywords.get_item("settings")? {
            let file = files.table(&path.extract::<PathBuf>()?);
            file.and_then(|file| request.set_from(&file).map(drop)).map_err(errors::of)?;
        }
        source::set(keywords, (ReadOptions::SETTINGS, &mut request.reading), &mut files)?;
        source::set(keywords, (SOLVING, &mut request.solving), &mut files)?;
        Ok(Self { problem: detached(py, || request.read().map_err(errors::of))?, files, started })
    }

    /// The warnings, or else the notes.
    fn remarks(&self, warnings: bool) -> Vec<String> {
        let remarks = self.problem.remarks().iter();
        remarks
            .filter(|it| (it.severity > Severity::Note) == warnings)
            .map(errors::worded)
            .collect()
    }

    /// The plan's cost, as a decimal.
    fn check(&mut self, py: Python, plan: &Bound<PyAny>) -> PyResult<String> {
        let plan = source::table("", plan, |path| self.files.plan(path))?;
        let checked = detached(py, || self.problem.check(&plan).map_err(errors::of))?;
        warn_of(py, &checked).map(|()| checked.cost.to_string())
    }

    fn start_from(&mut self, py: Python, plan: &Bound<PyAny>) -> PyResult<()> {
        let plan = source::table("", plan, |path| self.files.plan(path))?;
        warn_of(py, &detached(py, || self.problem.start_from(&plan).map_err(errors::of))?)
    }

    /// The answer as JSON and for a person, and the plans for the promised date and for the earlier one.
    fn promise(
        &mut self,
        py: Python,
        job: String,
        by: Option<String>,
        plan: Option<&Bound<PyAny>>,
    ) -> PyResult<(String, String, Plan, Option<Plan>)> {
        let mut inquiry = Inquiry::new(job);
        (inquiry.by, inquiry.plan) = (
            by,
            plan.map(|plan| source::table("", plan, |path| self.files.plan(path))).transpose()?,
        );
        let promise = worker::run(
            py,
            &self.problem.solving.cancel,
            |()| Ok(false),
            |_| self.problem.promise(&inquiry),
        )?;
        let (promise, kept) = (promise.map_err(errors::of)?, |plan| Plan(plan, self.files.clone()));
        Ok((
            promise.to_json(),
            promise.to_string(),
            kept(promise.plan),
            promise.earlier.and_then(|it| it.plan).map(kept),
        ))
    }

    /// `progress` gets the cost and the bound as decimals. The files are tried first, and written after.
    fn solve(
        &self,
        py: Python,
        progress: Option<&Bound<PyAny>>,
        output: Option<PathBuf>,
        format: Option<&str>,
        gantt: Option<PathBuf>,
    ) -> PyResult<Plan> {
        let (problem, result) = (&self.problem, (output.as_deref(), plan::named(format)?));
        let targets = Target::for_solve(result, gantt.as_deref(), &self.files.places());
        let targets = targets.map_err(|failure| errors::of(failure.into_error()))?;
        let targets = Vec::from_iter(targets.into_iter().flatten());
        targets.iter().try_for_each(|target| plan::admit(py, target, problem.list()))?;
        let writing = pwc_cli::writing_time(problem.list(), targets.iter().map(Target::format));

        let observer = |[cost, bound]: [Figure; 2]| {
            let figures = (cost.to_string(), bound.to_string());
            progress.map_or(Ok(false), |call| call.call1(figures)?.is_truthy())
        };
        let is_watched = progress.is_some();
        let plan = worker::run(py, &problem.solving.cancel, observer, |report| {
            problem.solve_since(self.started, writing, |now| {
                is_watched.then(|| report([now.cost(), now.lower_bound()]));
            })
        })?;
        let plan = Plan(plan.map_err(errors::of)?, self.files.clone());
        targets.iter().try_for_each(|target| plan.write(py, target))?;
        Ok(plan)
    }
}

fn warn_of(py: Python, plan: &Checked) -> PyResult<()> {
    let mut warnings = plan.remarks.iter().filter(|remark| remark.severity > Severity::Note);
    warnings.try_for_each(|warning| errors::warn(py, &errors::worded(warning)))
}
