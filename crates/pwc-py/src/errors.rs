//! Failures as the package's exceptions.

use std::any::Any;
use std::ffi::CString;
use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};

use pwc::{Error, ErrorKind, Mention, Remark};
use pyo3::import_exception;
use pyo3::prelude::*;

import_exception!(pwc.errors, InputError);
import_exception!(pwc.errors, InputWarning);
import_exception!(pwc.errors, NoPlanError);
import_exception!(pwc.errors, ScheduleError);
import_exception!(pwc.errors, SolverError);

pub(crate) fn bad_input(message: impl Display) -> PyErr {
    InputError::new_err(message.to_string())
}

/// The warning names the line that called the package.
pub(crate) fn warn(py: Python, message: &str) -> PyResult<()> {
    PyErr::warn(py, &py.get_type::<InputWarning>(), &CString::new(message)?, 2)
}

pub(crate) fn of(error: Error) -> PyErr {
    let message = worded(error.remark());
    match error.kind() {
        ErrorKind::BadInput => InputError::new_err(message),
        ErrorKind::Rejected => ScheduleError::new_err(message),
        ErrorKind::NoPlan { .. } => NoPlanError::new_err(message),
        _ => SolverError::new_err(message),
    }
}

/// With settings as keywords.
pub(crate) fn worded(remark: &Remark) -> String {
    remark.worded(|Mention { name, value, .. }| {
        let keyword = if name == "from" { "from_".into() } else { name.replace('-', "_") };
        match value {
            Some(number) if number.parse::<f64>().is_ok() => format!("{keyword}={number}"),
            Some(text) => format!("{keyword}={text:?}"),
            None => format!("`{keyword}`"),
        }
    })
}

pub(crate) fn of_panic(payload: Box<dyn Any + Send>) -> PyErr {
    let text = payload.downcast_ref::<String>().map(String::as_str);
    let cause = text.or(payload.downcast_ref().copied()).unwrap_or("no reason is known");
    SolverError::new_err(format!("pwc stopped at a fault of its own: {cause}"))
}

/// Works without the interpreter lock. A panic becomes an exception that `except Exception` takes.
pub(crate) fn detached<T: Send>(
    py: Python,
    work: impl FnOnce() -> PyResult<T> + Send,
) -> PyResult<T> {
    py.detach(|| catch_unwind(AssertUnwindSafe(work))).map_err(of_panic)?
}
