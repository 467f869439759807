//! Running a model under a [`Stop`], and reading how the run ended.

use std::ffi::{c_char, c_int, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::ptr::null_mut;

use highs_sys::*;
use pwc_model::{Stop, StopReason};

use crate::Lp;
use crate::error::{HighsError, succeed};

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// Solved, within the tolerances.
    Optimal,
    /// No point satisfies the rows.
    Infeasible,
    /// The objective has no floor, or HiGHS cannot tell that from infeasibility.
    Unbounded,
    /// An iteration limit was reached.
    IterationLimit,
    /// HiGHS ended without meeting its tolerances.
    Imprecise,
    /// The [`Stop`] or the memory ended the run.
    Stopped(StopReason),
}

/// News from a running MIP.
#[derive(Clone, Copy, Debug)]
pub enum MipEvent<'a> {
    /// A better solution, one value for each column.
    Solution(&'a [f64]),
    /// The state of the tree.
    Bound {
        /// HiGHS's lower bound, which is minus infinity at first.
        bound: f64,
        /// The nodes solved so far, the root among them.
        nodes: u64,
    },
}

struct Listener<'a> {
    stop: &'a Stop,
    observer: &'a mut dyn FnMut(MipEvent),
    panic: Option<Box<dyn std::any::Any + Send>>,
}

impl Lp {
    /// Solves the model. HiGHS looks at `stop` once an iteration, but not during presolve.
    pub fn run(&mut self, stop: &Stop) -> Result<Status, HighsError> {
        self.run_observed(stop, &mut |_| {})
    }

    /// As [`Lp::run`], telling `observer` of a MIP's progress.
    pub fn run_observed(
        &mut self,
        stop: &Stop,
        observer: &mut dyn FnMut(MipEvent),
    ) -> Result<Status, HighsError> {
        if let Err(reason) = stop.check() {
            return Ok(Status::Stopped(reason));
        }
        let seconds = stop.remaining().map_or(f64::INFINITY, |left| left.as_secs_f64());
        self.set_option("time_limit", seconds)?;
        let mut listener = Listener { stop, observer, panic: None };
        let highs = self.edit();
        // SAFETY: the listener outlives the run, which stays on this thread, and the callback
        // loses its pointer to it before it is used again here.
        let (code, status) = unsafe {
            // Without this, an LP's time limit counts its earlier runs too.
            Highs_zeroAllClocks(highs);
            Highs_setCallback(highs, Some(callback), (&raw mut listener).cast());
            for kind in [
                kHighsCallbackSimplexInterrupt,
                kHighsCallbackIpmInterrupt,
                kHighsCallbackMipInterrupt,
                kHighsCallbackMipImprovingSolution,
            ] {
                Highs_startCallback(highs, kind);
            }
            let code = Highs_run(highs);
            Highs_setCallback(highs, Some(callback), null_mut());
            (code, Highs_getModelStatus(highs))
        };
        if let Some(panic) = listener.panic {
            resume_unwind(panic);
        }
        let status = match status {
            MODEL_STATUS_OPTIMAL | MODEL_STATUS_MODEL_EMPTY => Status::Optimal,
            MODEL_STATUS_INFEASIBLE => Status::Infeasible,
            MODEL_STATUS_UNBOUNDED | MODEL_STATUS_UNBOUNDED_OR_INFEASIBLE => Status::Unbounded,
            MODEL_STATUS_REACHED_ITERATION_LIMIT => Status::IterationLimit,
            MODEL_STATUS_UNKNOWN => Status::Imprecise,
            MODEL_STATUS_REACHED_TIME_LIMIT | MODEL_STATUS_REACHED_INTERRUPT => {
                Status::Stopped(stop.check().err().unwrap_or(StopReason::TimeLimit))
            }
            MODEL_STATUS_REACHED_MEMORY_LIMIT => {
                return Ok(Status::Stopped(StopReason::MemoryLimit));
            }
            other => return Err(HighsError(format!("solve the model (its status is {other})"))),
        };
        succeed("solve the model", code)?;
        self.solved = true;
        Ok(status)
    }

    /// The bound and the node count with which the last run of a MIP ended.
    pub fn mip_bound(&self) -> Option<MipEvent<'static>> {
        let (highs, mut bound, mut nodes) = (self.model.as_ptr(), 0.0, 0);
        // SAFETY: the names end in a zero byte, and each item has the type of its target.
        let codes = unsafe {
            [
                Highs_getDoubleInfoValue(highs, c"mip_dual_bound".as_ptr(), &mut bound),
                Highs_getInt64InfoValue(highs, c"mip_node_count".as_ptr(), &mut nodes),
            ]
        };
        let nodes = u64::try_from(nodes).ok()?;
        (self.solved && codes == [kHighsStatusOk; 2]).then_some(MipEvent::Bound { bound, nodes })
    }
}

unsafe extern "C" fn callback(
    kind: c_int,
    _message: *const c_char,
    news: *const HighsCallbackDataOut,
    reply: *mut HighsCallbackDataIn,
    listener: *mut c_void,
) {
    // SAFETY: HiGHS passes its own two records, and what `run_observed` gave it: a listener that
    // nothing else touches during the run, or null.
    let pointers = unsafe { (listener.cast::<Listener>().as_mut(), news.as_ref(), reply.as_mut()) };
    let (Some(listener), Some(news), Some(reply)) = pointers else { return };
    let found = kind == kHighsCallbackMipImprovingSolution;
    let event = if found && !news.mip_solution.is_null() {
        // SAFETY: the solution has this many values, and lives until the callback returns.
        Some(MipEvent::Solution(unsafe {
            std::slice::from_raw_parts(news.mip_solution, news.mip_solution_size as usize)
        }))
    } else {
        let nodes = news.mip_node_count.max(0) as u64;
        (kind == kHighsCallbackMipInterrupt)
            .then_some(MipEvent::Bound { bound: news.mip_dual_bound, nodes })
    };
    if let (Some(event), None) = (event, &listener.panic) {
        // A panic must not unwind through C++.
        listener.panic = catch_unwind(AssertUnwindSafe(|| (listener.observer)(event))).err();
    }
    let must_end = listener.panic.is_some() || listener.stop.check().is_err();
    reply.user_interrupt = c_int::from(must_end && !found);
}
