//! `pwc._native`, the module under the Python package. It only carries values across: the flags,
//! the readers, the solver and the reports are those of the command.

mod errors;
mod plan;
mod problem;
mod source;
mod worker;

#[pyo3::pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::plan::Plan;
    #[pymodule_export]
    use crate::problem::Problem;
    use crate::{errors, worker};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the command, and ends the process.
    #[pyfunction]
    fn run(py: Python, arguments: Vec<OsString>) {
        py.detach(|| pwc_cli::run(arguments))
    }

    /// A text instance, or a job list in JSON.
    #[pyfunction]
    fn generate(py: Python, flags: Vec<String>) -> PyResult<String> {
        errors::detached(py, || pwc_cli::generate_text(flags).map_err(errors::of))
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
