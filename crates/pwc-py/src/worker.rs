//! A search on a thread of its own, so that the caller's thread can see to signals and callbacks.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use pwc::Cancel;
use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;

use crate::errors;

/// How long a signal may wait.
const SIGNAL_DELAY: Duration = Duration::from_millis(50);
/// As much as the command's main thread has.
const STACK_BYTES: usize = 8 << 20;

/// Runs `search` without the interpreter lock, and shows `observer` the latest of what it reports.
///
/// The search is cancelled once the observer returns true, on Ctrl-C, and on any other exception.
/// Only that last kind is raised, after the search has ended.
pub(crate) fn run<P: Send, T: Send>(
    py: Python,
    cancel: &Cancel,
    mut observer: impl FnMut(P) -> PyResult<bool>,
    search: impl FnOnce(&(dyn Fn(P) + Sync)) -> T + Send,
) -> PyResult<T> {
    let (sender, mut reports) = mpsc::channel();
    thread::scope(|scope| {
        let work = move || search(&|report| drop(sender.send(report)));
        let worker = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work)?;
        let mut state = Ok(false);
        while let Ok(false) = state {
            let reports = &mut reports;
            let latest = py.detach(move || {
                reports
                    .recv_timeout(SIGNAL_DELAY)
                    .map(|next| reports.try_iter().last().unwrap_or(next))
            });
            state = match latest {
                Ok(report) => py.check_signals().and_then(|()| observer(report)),
                Err(RecvTimeoutError::Timeout) => py.check_signals().map(|()| false),
                Err(RecvTimeoutError::Disconnected) => Ok(true),
            };
        }
        cancel.cancel();
        let result = py.detach(|| worker.join()).map_err(errors::of_panic)?;
        // A second Ctrl-C while the search ends must not cost the plan either.
        for error in [state.err(), py.check_signals().err()].into_iter().flatten() {
            if !error.is_instance_of::<PyKeyboardInterrupt>(py) {
                return Err(error);
            }
        }
        Ok(result)
    })
}
