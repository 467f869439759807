//! `pwc._native`, the module under the Python package. It only carries values across: the settings,
//! the readers, the solver and the reports are those of the crate `pwc`.

mod errors;
mod plan;
mod problem;
mod source;
mod worker;

#[pyo3::pymodule]
mod _native {
    use std::ffi::OsString;

    use pwc_instance::DrawOptions;
    use pyo3::prelude::*;
    use pyo3::types::PyDict;

    #[pymodule_export]
    use crate::plan::Plan;
    #[pymodule_export]
    use crate::problem::Problem;
    use crate::{errors, source, worker};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the command, and ends the process.
    #[pyfunction]
    fn run(py: Python, arguments: Vec<OsString>) {
        py.detach(|| pwc_cli::run(arguments))
    }

    /// A text instance, or a job list in JSON.
    #[pyfunction]
    fn generate(py: Python, keywords: &Bound<PyDict>) -> PyResult<String> {
        let mut options = DrawOptions::default();
        source::set(keywords, (DrawOptions::SETTINGS, &mut options), &mut Default::default())?;
        let generator = options.generator().map_err(|error| errors::of(error.into()))?;
        errors::detached(py, || generator.text().map_err(errors::bad_input))
    }

    /// For the tests: panics where a search would run.
    #[pyfunction]
    fn panic(py: Python) -> PyResult<()> {
        worker::run(
            py,
            &Default::default(),
            |_| Ok(false),
            |_: &(dyn Fn(()) + Sync)| panic!("on purpose"),
        )
    }
}
