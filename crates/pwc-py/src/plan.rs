//! An outcome, and its reports.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use pwc_cli::{Failure, Flags, Target};
use pwc_instance::job_list::JobList;
use pwc_output::Place;
use pwc_report::{Format, Report};
use pwc_search::{Method, Outcome};
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;

use crate::errors::{self, bad_input, detached};

#[pyclass(frozen, module = "pwc._native")]
pub(crate) struct Plan {
    pub(crate) list: Arc<JobList>,
    pub(crate) outcome: Outcome,
    pub(crate) method: Method,
    pub(crate) took: Duration,
    /// The files that were read.
    pub(crate) files: Vec<PathBuf>,
}

#[pymethods]
impl Plan {
    /// The JSON result without its schedule.
    fn figures(&self, py: Python) -> PyResult<String> {
        self.text(py, Format::JsonSummary)
    }

    fn json(&self, py: Python) -> PyResult<String> {
        self.text(py, Format::Json)
    }

    fn summary(&self, py: Python) -> PyResult<String> {
        self.text(py, Format::Summary)
    }

    fn svg(&self, py: Python) -> PyResult<String> {
        self.text(py, Format::Svg)
    }

    /// Of the flags, `--format` counts.
    fn save(&self, py: Python, path: PathBuf, flags: Vec<String>) -> PyResult<()> {
        let target = Flags::parse(flags)
            .and_then(|flags| Target::for_result(&path, flags.format(), &keep(&self.files)));
        self.write_if_admitted(py, target)
    }

    fn gantt(&self, py: Python, path: PathBuf) -> PyResult<()> {
        self.write_if_admitted(py, Target::for_chart(&path, &keep(&self.files)))
    }
}

impl Plan {
    pub(crate) fn write(&self, py: Python, target: &Target) -> PyResult<()> {
        detached(py, || {
            target.write(&self.report()).map_err(|failure| PyOSError::new_err(failure.to_string()))
        })
    }

    fn write_if_admitted(&self, py: Python, target: Result<Target, Failure>) -> PyResult<()> {
        let target = target.map_err(errors::of)?;
        admit(py, &target, &self.list).and_then(|()| self.write(py, &target))
    }

    fn text(&self, py: Python, format: Format) -> PyResult<String> {
        detached(py, || {
            let mut bytes = Vec::new();
            self.report().write(format, &mut bytes)?;
            Ok(String::from_utf8(bytes).expect("these reports are UTF-8"))
        })
    }

    fn report(&self) -> Report<'_> {
        Report::new(&self.list, &self.outcome, self.method, self.took)
    }
}

/// The files as they are now. Once one is deleted, its name is free, and another file may get its inode.
pub(crate) fn keep(files: &[PathBuf]) -> Vec<Place> {
    Vec::from_iter(files.iter().filter(|file| file.exists()).map(|file| Place::of(file)))
}

/// Fails if the target's form cannot hold the list, and passes on its warning.
pub(crate) fn admit(py: Python, target: &Target, list: &JobList) -> PyResult<()> {
    target.format().admits(list).map_err(bad_input)?;
    target.warning().map_or(Ok(()), |warning| errors::warn(py, warning))
}
