//! Finding the jobs' header, and the cells in it that may have each role.

use pwc_table::{Cell, Header, Table};

use super::roles::job::*;
use super::roles::{JOBS, Role};
use super::row::Headings;
use super::slurm::Listing;
use crate::Objective;
use crate::job_list::options::ReadOptions;

/// Where words stand for the weights, these come before the weights' own names.
const PRIORITIES: &str = "priority prio priorität prioritylevel urgency importance";
/// From this tier on, the durations of a Slurm listing go first.
const VAGUE_DURATIONS: usize = 2;
/// Those that any list may have, and that two columns may not both claim.
pub(crate) const MAIN: [&Role; 6] = [ID, DURATION, WEIGHT, RELEASE, DUE, EARLINESS];

/// Whether a list has a use for one of the [`MAIN`] roles under this objective.
pub(crate) fn counts(role: &Role, objective: Objective) -> bool {
    (role != DUE || objective.uses_due_dates())
        && (role != EARLINESS || objective.rewards_waiting())
}

/// A row as the jobs' header.
pub(crate) struct JobHeadings<'a, 'b> {
    pub(crate) row: Headings<'a, 'b>,
    slurm: Option<Listing<'a>>,
    options: &'b ReadOptions,
}

impl<'a, 'b> JobHeadings<'a, 'b> {
    pub(crate) fn new(cells: &'b [Cell<'a>], options: &'b ReadOptions) -> Self {
        Self {
            row: Headings::new(cells, JOBS, &options.columns),
            slurm: Listing::of(cells),
            options,
        }
    }

    pub(crate) fn candidates(&self, role: &Role) -> Vec<Cell<'a>> {
        let (row, is_open) = (&self.row, self.row.asked(role).is_none());
        if is_open && role == WEIGHT && self.options.weights.is_some() {
            let priorities = row.among(PRIORITIES, role);
            return if priorities.is_empty() { row.candidates(role) } else { priorities };
        }
        let is_clear =
            || role.headers[..VAGUE_DURATIONS].iter().any(|it| !row.among(it, role).is_empty());
        match &self.slurm {
            Some(listing) if is_open && role == DURATION && !is_clear() => vec![listing.duration],
            _ => row.candidates(role),
        }
    }

    pub(crate) fn has(&self, role: &Role) -> bool {
        !self.candidates(role).is_empty()
    }

    pub(crate) fn has_pace(&self) -> bool {
        self.has(EACH) || self.has(PER_HOUR)
    }

    /// How many of the [`MAIN`] roles it would fill.
    pub(crate) fn score(&self) -> usize {
        MAIN.iter().filter(|role| counts(role, self.options.objective) && self.has(role)).count()
    }

    /// The same with the roles of an order book. They count only in a list without durations, so that they never
    /// outweigh a header that has those.
    pub(crate) fn order_score(&self) -> usize {
        self.score() + self.row.score(&[QUANTITY, PRODUCT]) + usize::from(self.has_pace())
    }
}

/// `None` if the table has no rows.
pub(crate) fn find<'a>(table: &'a Table, options: &ReadOptions) -> Option<Header<'a>> {
    let usual = Header::find(table, &|row| JobHeadings::new(row, options).score())?;
    let headings = JobHeadings::new(usual.cells(), options);
    // In an order book, a row with a product `P` must not pass for a header.
    let may_be_a_job = usual.cells().iter().any(|cell| cell.number().is_ok());
    if headings.has(DURATION) && !may_be_a_job {
        return Some(usual);
    }
    let of_orders = Header::find(table, &|row| JobHeadings::new(row, options).order_score())?;
    let is_better =
        JobHeadings::new(of_orders.cells(), options).order_score() > headings.order_score();
    Some(if is_better || !headings.has(DURATION) { of_orders } else { usual })
}
