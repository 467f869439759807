//! What a page can ask for, and the step that each request leads to.

use std::sync::{Arc, PoisonError};
use std::thread::JoinHandle;

use pwc::{Error, Inquiry, Plan, Source};
use pwc_instance::Placement;
use serde::Deserialize;

use crate::board::Board;
use crate::book::JOBS;
use crate::edits::Edit;
use crate::import::import;
use crate::search;
use crate::step::Step;

const EXAMPLE: &[u8] = include_bytes!("../page/example.xlsx");

#[derive(Deserialize)]
#[serde(tag = "action", rename_all = "kebab-case")]
pub(crate) enum Action {
    /// Files come in a request of their own.
    #[serde(skip)]
    Open(Vec<Source>),
    Example,
    Undo,
    Redo,
    Solve,
    Stop,
    Edit(Edit),
    Drag(Drag),
    /// The same by names, and with the start as a text.
    Move {
        job: String,
        machine: String,
        start: String,
    },
    Promise {
        job: String,
        by: Option<String>,
    },
    /// Takes the plan of the last promise, or that for its earlier date.
    Accept {
        is_earlier: bool,
    },
}

/// In the instance's numbers.
#[derive(Deserialize)]
pub(crate) struct Drag {
    pub(crate) job: usize,
    machine: usize,
    start: i64,
    snap: i64,
}

impl Drag {
    pub(crate) fn plan(&self, step: &Step) -> Result<Plan, Error> {
        let plan = movable(step)?;
        let name =
            (self.job < plan.list().instance().jobs().len()).then(|| plan.list().name(self.job));
        if let Some(name) = name.filter(|name| step.book.pins.contains_key(&**name)) {
            return Err(Error::bad_input(format!("{name} is pinned; unpin it first")));
        }
        plan.moved_near((self.job, Placement::new(self.machine, self.start)), self.snap)
    }
}

fn movable(step: &Step) -> Result<&Plan, Error> {
    step.fresh_plan()
        .ok_or_else(|| Error::bad_input("the list has changed since this plan; solve it first"))
}

impl Board {
    /// Any action ends the search that is under way, whose best plan stays. `revision` is the one that the page has seen.
    pub(crate) fn act(
        self: &Arc<Self>,
        action: Action,
        revision: Option<u64>,
    ) -> Result<(), Error> {
        let mut turn = self.turn.lock().unwrap_or_else(PoisonError::into_inner);
        let (is_searching, is_behind) = {
            let state = self.state();
            (state.search.is_some(), revision.is_some_and(|seen| seen != state.revision))
        };
        // A search takes a step of its own, which changes no row that an edit may name.
        if is_behind
            && matches!(action, Action::Edit(_) | Action::Drag(_) | Action::Accept { .. })
            && !is_searching
        {
            return Err(Error::bad_input(
                "the work has just changed in another tab; look at it, and try again",
            ));
        }
        self.state().search.iter().for_each(|search| search.cancel.cancel());
        let _ = turn.take().map(JoinHandle::join);
        *turn = self.carry_out(action)?;
        Ok(())
    }

    /// It returns the search that it starts.
    fn carry_out(self: &Arc<Self>, action: Action) -> Result<Option<JoinHandle<()>>, Error> {
        let step = self.step();
        let by_hand =
            |plan, job: &str| step.with_plan(plan, "changed by hand", format!("moving {job}"));
        let next = match action {
            Action::Open(files) => return self.open(&files),
            Action::Example => return self.open(&[Source::of_file("example.xlsx", EXAMPLE)]),
            Action::Undo | Action::Redo => {
                self.change(|state| state.go(if matches!(action, Action::Undo) { -1 } else { 1 }));
                return Ok(None);
            }
            Action::Stop => return Ok(None),
            Action::Solve => return search::solve(self).map(Some),
            Action::Promise { job, by } => {
                let mut inquiry = Inquiry::new(job);
                inquiry.by = by.filter(|text| !text.trim().is_empty());
                return search::promise(self, inquiry).map(Some);
            }
            Action::Edit(edit) => {
                let solves = matches!(edit, Edit::PlanAgain { .. });
                let (book, label) = edit.applied(&step)?;
                let next = step.with_book(book, label);
                // The first list that can be read gets a plan at once.
                let solves = next.problem.is_ok()
                    && (solves || next.planned.is_none() && step.problem.is_err());
                self.change(|state| state.push(next));
                return solves.then(|| search::solve(self)).transpose();
            }
            Action::Drag(drag) => drag.plan(&step).map(|plan| {
                let name = plan.list().name(drag.job).into_owned();
                by_hand(plan, &name)
            })?,
            Action::Move { job, machine, start } => {
                by_hand(movable(&step)?.moved(&job, &machine, &start)?, &job)
            }
            Action::Accept { is_earlier } => {
                let promise = self
                    .state()
                    .promise
                    .clone()
                    .ok_or_else(|| Error::bad_input("ask for the date again"))?;
                let plan = if is_earlier {
                    promise.earlier.and_then(|it| it.plan)
                } else {
                    Some(promise.plan)
                };
                let plan = plan.ok_or_else(|| Error::bad_input("no plan keeps that date"))?;
                step.with_plan(plan, "made for a promise", format!("promising {}", promise.job))
            }
        };
        self.change(|state| state.push(next));
        Ok(None)
    }

    fn open(self: &Arc<Self>, files: &[Source]) -> Result<Option<JoinHandle<()>>, Error> {
        let step = self.step();
        let (book, warnings) = import(&step.book, files)?;
        let is_same_list = book.sheet(JOBS) == step.book.sheet(JOBS);
        let label = format!("opening {}", book.name);
        let next =
            if is_same_list { step.with_book(book, label) } else { Step::new(book.into(), label) };
        let solves = next.problem.is_ok();
        self.change(|state| {
            state.opening = warnings;
            state.push_another(next);
        });
        solves.then(|| search::solve(self)).transpose()
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_example_is_the_one_of_the_manual() {
        let manual =
            std::fs::read(concat!(env!("CARGO_MANIFEST_DIR"), "/../../data/examples/shop.xlsx"));
        assert!(manual.unwrap() == super::EXAMPLE);
    }
}
