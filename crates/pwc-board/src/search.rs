//! The searches, each on a thread of its own while the board goes on answering.

use std::num::NonZeroUsize;
use std::sync::Arc;
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use pwc::{Cancel, Error, ErrorKind, Inquiry, Problem, StopReason};

use crate::board::{Board, Search};
use crate::step::{Step, guarded, places_for, table_of};
use crate::words::worded;

/// As much as the command's main thread has.
const STACK_BYTES: usize = 8 << 20;
/// The page gets a better plan no more often than this, and the disk no more often than that.
const SHOWING_PAUSE: Duration = Duration::from_millis(400);
const SAVING_PAUSE: Duration = Duration::from_secs(2);
/// Someone is waiting on the telephone.
const PROMISE_TIME: Duration = Duration::from_secs(10);

/// The threads of a search, unless a setting names their number.
pub(crate) fn all_cores() -> NonZeroUsize {
    thread::available_parallelism().unwrap_or(NonZeroUsize::MIN)
}

/// It begins from the plan that there is, and changes that only for a gain.
pub(crate) fn solve(board: &Arc<Board>) -> Result<JoinHandle<()>, Error> {
    let step = board.step();
    let mut problem = prepared(&step)?;
    problem.solving.warm_start = step.fresh_plan().map(|plan| plan.outcome().schedule.clone());
    if let Some(planned) = step.planned.as_ref().filter(|_| problem.solving.old_plan.is_empty()) {
        let (list, options) = (problem.list(), step.book.options());
        let places = list.places_in(&table_of(&places_for(&planned.plan, list), list)?, &options);
        problem.solving.old_plan = places.unwrap_or_default();
    }
    start(board, ("Solving", problem.solving.cancel.clone()), move |board| {
        let (mut shown, mut saved) = (None::<Instant>, Instant::now());
        let show = |plan, how: &str, is_first: bool| {
            let next = step.with_plan(plan, how, "solving");
            board.change(|state| if is_first { state.push(next) } else { state.improve(next) });
        };
        let plan = problem.solve_with_progress(|progress| {
            let figures = Some((progress.cost(), progress.lower_bound(), progress.gap()));
            board.change(|state| {
                state.search.iter_mut().for_each(|search| search.figures = figures)
            });
            if shown.is_none_or(|last| last.elapsed() > SHOWING_PAUSE) {
                show(progress.plan(), "found by a search that was cut short", shown.is_none());
                shown = Some(Instant::now());
            }
            if saved.elapsed() > SAVING_PAUSE {
                board.state().save();
                saved = Instant::now();
            }
        })?;
        let how = match plan.stop_reason() {
            StopReason::Interrupted => "found until you stopped the search",
            StopReason::TimeLimit => "found within the time limit",
            _ => "found by the search",
        };
        show(plan, how, shown.is_none());
        board.state().save();
        Ok(())
    })
}

pub(crate) fn promise(board: &Arc<Board>, mut inquiry: Inquiry) -> Result<JoinHandle<()>, Error> {
    let step = board.step();
    let mut problem = prepared(&step)?;
    problem.solving.time_limit = problem.solving.time_limit.min(PROMISE_TIME);
    let list = problem.list();
    let plan =
        step.planned.as_ref().map(|it| table_of(&places_for(&it.plan, list), list)).transpose()?;
    inquiry.plan = plan.filter(|plan| list.places_in(plan, &step.book.options()).is_ok());
    start(board, ("Finding a date", problem.solving.cancel.clone()), move |board| {
        let promise = problem.promise(&inquiry)?;
        board.change(|state| state.promise = Some(promise));
        Ok(())
    })
}

fn prepared(step: &Step) -> Result<Problem, Error> {
    let mut problem = step.problem()?.clone();
    problem.solving.cancel = Cancel::default();
    if !step.book.settings.contains_key("threads") {
        problem.solving.threads = all_cores();
    }
    Ok(problem)
}

fn start(
    board: &Arc<Board>,
    (doing, cancel): (&'static str, Cancel),
    search: impl FnOnce(&Board) -> Result<(), Error> + Send + 'static,
) -> Result<JoinHandle<()>, Error> {
    board.change(|state| {
        (state.search, state.promise) = (Some(Search { cancel, doing, figures: None }), None);
        state.messages.clear();
    });
    let shared = board.clone();
    let spawned = thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
        let failure = guarded(|| search(&shared)).err();
        shared.change(|state| {
            state.search = None;
            state.messages.extend(failure.map(|error| worded(error.remark())));
        });
    });
    spawned.map_err(|error| {
        board.change(|state| state.search = None);
        Error::new(ErrorKind::Failed, error)
    })
}
