//! One state of the work: a book, what the library makes of it, and a plan.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use pwc::{Error, ErrorKind, Plan, Problem, Request, Source};
use pwc_instance::job_list::JobList;
use pwc_table::{Table, Value};

use crate::book::{Book, JOBS};

/// Each job's name, its machine from one, and its start.
pub(crate) type Places = Vec<(String, usize, String)>;

#[derive(Clone)]
pub(crate) struct Step {
    pub(crate) book: Arc<Book>,
    pub(crate) problem: Arc<Result<Problem, Error>>,
    pub(crate) planned: Option<Planned>,
    /// What led to it, such as `moving A-101`.
    pub(crate) label: String,
}

#[derive(Clone)]
pub(crate) struct Planned {
    pub(crate) plan: Arc<Plan>,
    /// The book that it is a plan of. That is an earlier one if the plan no longer fits.
    pub(crate) book: Arc<Book>,
    /// How it came about, in a few words.
    pub(crate) how: String,
}

impl Step {
    pub(crate) fn new(book: Arc<Book>, label: impl Into<String>) -> Self {
        Self {
            problem: Arc::new(guarded(|| read(&book))),
            book,
            planned: None,
            label: label.into(),
        }
    }

    pub(crate) fn problem(&self) -> Result<&Problem, Error> {
        self.problem.as_ref().as_ref().map_err(Clone::clone)
    }

    /// The plan, if it is one of this book.
    pub(crate) fn fresh_plan(&self) -> Option<&Plan> {
        self.planned.as_ref().filter(|it| Arc::ptr_eq(&it.book, &self.book)).map(|it| &*it.plan)
    }

    pub(crate) fn with_plan(&self, plan: Plan, how: &str, label: impl Into<String>) -> Self {
        let planned = Planned { plan: Arc::new(plan), book: self.book.clone(), how: how.into() };
        Self { planned: Some(planned), label: label.into(), ..self.clone() }
    }

    /// The plan comes along: as one of the new book if it keeps every rule of that, and else as it is.
    pub(crate) fn with_book(&self, book: Book, label: impl Into<String>) -> Self {
        let next = Self { planned: self.planned.clone(), ..Self::new(book.into(), label) };
        let (Some(old), Ok(problem)) = (&self.planned, next.problem()) else { return next };
        let Ok(plan) = table_of(&places_for(&old.plan, problem.list()), problem.list())
            .and_then(|table| problem.plan_of(&table))
        else {
            return next;
        };
        // A further pin only takes plans away.
        let has_more_pins =
            old.book.pins.iter().all(|(job, pin)| next.book.pins.get(job) == Some(pin))
                && *next.book == Book { pins: next.book.pins.clone(), ..Book::clone(&old.book) };
        let is_narrower = has_more_pins || problem.list().instance() == old.plan.list().instance();
        match is_narrower && plan.outcome().cost == old.plan.outcome().cost {
            true => next.with_plan(
                problem.with_bound(plan, old.plan.outcome().lower_bound),
                &old.how,
                &next.label,
            ),
            false => next.with_plan(plan, "kept through your changes", &next.label),
        }
    }
}

/// A fault in the library fails one request, and not the board.
pub(crate) fn guarded<T>(call: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    let failed = |_| {
        Err(Error::new(
            ErrorKind::Failed,
            "pwc met a fault of its own; the terminal has the details, and your work is safe",
        ))
    };
    catch_unwind(AssertUnwindSafe(call)).unwrap_or_else(failed)
}

fn read(book: &Book) -> Result<Problem, Error> {
    book.sheet(JOBS).ok_or_else(|| {
        Error::bad_input("no table holds the orders; drop their file, or say which table it is")
    })?;
    let bytes: Arc<[u8]> = book.workbook().map_err(Error::bad_input)?.into();
    let mut request = Request::new(Source::of_file("", bytes.clone()))?;
    if book.keeps_a_plan() {
        request.set("keep", Source::of_file("the list", bytes))?;
    }
    request.read()
}

pub(crate) fn places(plan: &Plan) -> Places {
    let (list, placements) = (plan.list(), plan.outcome().schedule.placements());
    let place = |(job, at): (usize, &pwc_instance::Placement)| {
        (list.name(job).into(), at.machine + 1, list.units().moment(at.start).to_string())
    };
    placements.iter().enumerate().map(place).collect()
}

/// The same for the jobs that another list also has, on the machines of the same names.
pub(crate) fn places_for(plan: &Plan, list: &JobList) -> Places {
    let jobs = std::collections::HashSet::<_>::from_iter(
        (0..list.instance().jobs().len()).map(|job| list.name(job)),
    );
    let names = plan.list().machine_names();
    let machines = Vec::from_iter((0..names.len()).map(|at| list.machine_named(&names[at])));
    let place = |(job, machine, start): (String, usize, String)| {
        let machine = machines.get(machine - 1).map_or(Some(machine - 1), |known| *known)?;
        (jobs.contains(job.as_str()) && machine < list.instance().machines()).then_some((
            job,
            machine + 1,
            start,
        ))
    };
    places(plan).into_iter().filter_map(place).collect()
}

/// As a plan of this list. The names settle a number that is also the name of another machine.
pub(crate) fn table_of(places: &Places, list: &JobList) -> Result<Source, Error> {
    let value = |row: usize, column: usize| {
        let (job, machine, start) = &places[row];
        let name = list.machine_names().get(machine.wrapping_sub(1)).map(|name| Value::Text(name));
        [
            Some(Value::Text(job)),
            Some(Value::Integer(*machine as i64)),
            Some(Value::Text(start)),
            name,
        ][column]
    };
    Ok(Source::of_table(
        "",
        Table::of_values(&["job", "machine", "start", "machine_name"], places.len(), value)?,
    ))
}
