//! What all tabs share: the history of the work, and the search that is under way.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use pwc::{Cancel, Promise};
use tokio::sync::watch;

use crate::step::Step;
use crate::store::{Store, Work};

/// Undo goes back so many steps.
const MOST_STEPS: usize = 100;

pub(crate) struct Board {
    state: Mutex<State>,
    /// It counts the changes, for the pages that wait for one.
    pub(crate) changes: watch::Sender<u64>,
    /// Held through each action, so that they take turns, while the state stays free to be read.
    pub(crate) turn: Mutex<Option<std::thread::JoinHandle<()>>>,
}

pub(crate) struct State {
    steps: Vec<Step>,
    /// The place of the current one.
    place: usize,
    /// It rises with each step that a person takes, so that a tab which has missed one is refused.
    pub(crate) revision: u64,
    /// These rise whenever the current step has another book, and another plan.
    pub(crate) book_revision: u64,
    pub(crate) plan_revision: u64,
    pub(crate) search: Option<Search>,
    /// The answer to the last inquiry, while the step lasts.
    pub(crate) promise: Option<Promise>,
    /// What the planner should know of the last step, such as why there is no plan.
    pub(crate) messages: Vec<String>,
    /// The warnings on opening the last files.
    pub(crate) opening: Vec<String>,
    pub(crate) unsaved: Option<String>,
    pub(crate) store: Store,
}

pub(crate) struct Search {
    pub(crate) cancel: Cancel,
    /// What it does, in a word or two.
    pub(crate) doing: &'static str,
    /// The cost, the bound and the gap so far.
    pub(crate) figures: Option<(pwc::Figure, pwc::Figure, f64)>,
}

impl Board {
    /// The last of the `steps` is the current one.
    pub(crate) fn new(store: Store, steps: Vec<Step>) -> Arc<Self> {
        let (search, promise, messages, opening, unsaved) = Default::default();
        let place = steps.len() - 1;
        let state = State {
            steps,
            place,
            revision: 0,
            book_revision: 0,
            plan_revision: 0,
            search,
            promise,
            messages,
            opening,
            unsaved,
            store,
        };
        Arc::new(Self {
            state: state.into(),
            changes: watch::Sender::new(0),
            turn: Mutex::default(),
        })
    }

    /// A panic in another request leaves whole steps behind, so the state is still good.
    pub(crate) fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn step(&self) -> Step {
        self.state().step().clone()
    }

    /// Changes the state, and tells the pages.
    pub(crate) fn change<T>(&self, change: impl FnOnce(&mut State) -> T) -> T {
        let result = change(&mut self.state());
        self.changes.send_modify(|count| *count += 1);
        result
    }
}

impl State {
    pub(crate) fn step(&self) -> &Step {
        &self.steps[self.place]
    }

    /// What undo would take back, and what redo would do again.
    pub(crate) fn labels(&self) -> [Option<&str>; 2] {
        [self.steps.get(self.place).filter(|_| self.place > 0), self.steps.get(self.place + 1)]
            .map(|step| Some(&*step?.label))
    }

    pub(crate) fn push(&mut self, step: Step) {
        let before = self.step().clone();
        self.steps.truncate(self.place + 1);
        self.steps.drain(..(self.steps.len() + 1).saturating_sub(MOST_STEPS));
        self.steps.push(step);
        self.place = self.steps.len() - 1;
        self.arrive(&before);
    }

    /// The same for a list that takes the place of the current one.
    pub(crate) fn push_another(&mut self, step: Step) {
        if !self.step().book.sheets.is_empty() {
            self.store.replaced = Some(Work::of(self.step()).into());
        }
        self.push(step);
    }

    /// Goes back in the history, or forward, if it can.
    pub(crate) fn go(&mut self, by: isize) {
        let before = self.step().clone();
        self.place = self.place.saturating_add_signed(by).min(self.steps.len() - 1);
        self.arrive(&before);
    }

    /// Puts a better plan of a search in place of its last.
    pub(crate) fn improve(&mut self, step: Step) {
        self.steps[self.place] = step;
        self.plan_revision += 1;
    }

    pub(crate) fn save(&mut self) {
        self.unsaved = self.store.save(self.step()).err();
    }

    fn arrive(&mut self, before: &Step) {
        let plan = |step: &Step| step.planned.as_ref().map(|it| Arc::as_ptr(&it.plan));
        self.book_revision += u64::from(!Arc::ptr_eq(&before.book, &self.step().book));
        self.plan_revision += u64::from(plan(before) != plan(self.step()));
        self.revision += 1;
        self.promise = None;
        self.messages.clear();
        self.save();
    }
}
