//! A plan, and its reports.

use std::path::PathBuf;

use pwc::Format;
use pwc_cli::input::Files;
use pwc_cli::{FORMATS, Failure, Target};
use pwc_instance::job_list::JobList;
use pwc_instance::job_list::setting::chosen;
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;

use crate::errors::{self, bad_input, detached};

#[pyclass(frozen, module = "pwc._native")]
pub(crate) struct Plan(pub(crate) pwc::Plan, pub(crate) Files);

#[pymethods]
impl Plan {
    /// `form` is `figures`, for the JSON result without its schedule, or `json`, `summary` or `svg`.
    fn text(&self, py: Python, form: &str) -> PyResult<String> {
        let format = match form {
            "figures" => Format::JsonSummary,
            "summary" => Format::Summary,
            "svg" => Format::Svg,
            _ => Format::Json,
        };
        detached(py, || {
            let mut bytes = Vec::new();
            self.0.write(format, &mut bytes)?;
            Ok(String::from_utf8(bytes).expect("these reports are UTF-8"))
        })
    }

    /// As decimals. They are the one column of a plan that JSON lacks.
    fn waits(&self) -> Vec<String> {
        self.0.report().rows().map(|row| row.wait.to_string()).collect()
    }

    fn why_late(&self) -> Vec<(String, String)> {
        self.0.why_late()
    }

    fn save(&self, py: Python, path: PathBuf, format: Option<&str>) -> PyResult<()> {
        self.write_if_admitted(py, Target::for_result(&path, named(format)?, &self.1.places()))
    }

    fn gantt(&self, py: Python, path: PathBuf) -> PyResult<()> {
        self.write_if_admitted(py, Target::for_chart(&path, &self.1.places()))
    }
}

impl Plan {
    pub(crate) fn write(&self, py: Python, target: &Target) -> PyResult<()> {
        let fault = |failure: Failure| PyOSError::new_err(failure.to_string());
        detached(py, || target.write(&self.0.report()).map_err(fault))
    }

    fn write_if_admitted(&self, py: Python, target: Result<Target, Failure>) -> PyResult<()> {
        let target = target.map_err(|failure| errors::of(failure.into_error()))?;
        admit(py, &target, self.0.list()).and_then(|()| self.write(py, &target))
    }
}

pub(crate) fn named(format: Option<&str>) -> PyResult<Option<Format>> {
    let format = format.map(|name| chosen(FORMATS, &name.into())).transpose();
    format.map_err(|error| bad_input(format!("invalid value for `format`: {error}")))
}

/// Fails if the target's form cannot hold the list, and passes on its warning.
pub(crate) fn admit(py: Python, target: &Target, list: &JobList) -> PyResult<()> {
    target.format().admits(list).map_err(bad_input)?;
    target.warning().map_or(Ok(()), |warning| errors::warn(py, warning))
}
