//! The columns in which a list reports from the floor, and each row's state.

use std::collections::BTreeMap;

use pwc_table::{Body, Cell, Column, Fault, ReadError, Remarks, quoted};

use crate::job_list::headers::found::Found;
use crate::job_list::headers::roles::Role;
use crate::job_list::headers::roles::job::*;
use crate::job_list::options::status_words::{State, StatusWords};

/// A note counts the rows of at most so many statuses.
const MOST_COUNTED: usize = 20;

pub(crate) const ONLY_WITH_NOW: [&Role; 5] =
    [STATUS, ACTUAL_START, ACTUAL_END, ACTUAL_MACHINE, REMAINING];

/// Without `now`, most of them only serve to warn of what they contradict.
pub(crate) struct FloorColumns<'a> {
    pub(crate) status: Option<Column<'a>>,
    pub(crate) start: Option<Column<'a>>,
    pub(crate) end: Option<Column<'a>>,
    pub(crate) machine: Option<Column<'a>>,
    pub(crate) remaining: Option<Column<'a>>,
    /// The quantities, and how much of them is done.
    pub(crate) progress: Option<[Column<'a>; 2]>,
    used: Vec<Column<'a>>,
}

impl<'a> FloorColumns<'a> {
    /// The `used` columns are some of those that were `found`.
    pub(crate) fn new(used: &Found<'a>, found: &Found<'a>) -> Self {
        let [status, start, end, machine, _] =
            ONLY_WITH_NOW.map(|role| used.column(role).or(found.column(role)));
        let roles = ONLY_WITH_NOW.into_iter().chain([QUANTITY_DONE]);
        Self {
            status,
            start,
            end,
            machine,
            remaining: used.column(REMAINING),
            progress: used.column(QUANTITY).zip(used.column(QUANTITY_DONE)).map(Into::into),
            used: roles.filter_map(|role| used.column(role)).collect(),
        }
    }

    pub(crate) fn used(&self) -> impl Iterator<Item = Column<'a>> {
        self.used.iter().copied()
    }

    /// Those that hold numbers or times.
    pub(crate) fn numeric(&self) -> impl Iterator<Item = Column<'a>> {
        let is_among = |column: &Column, names: [Option<Column>; 2]| {
            names.iter().flatten().any(|it| it.index == column.index)
        };
        let numeric = self.used().filter(move |it| !is_among(it, [self.status, self.machine]));
        numeric.chain(self.progress.map(|[quantity, _]| quantity))
    }

    /// Whether the list itself says which jobs are running.
    pub(crate) fn tells_of_starts(&self) -> bool {
        self.status.is_some() || self.start.is_some()
    }

    /// The furthest that each row's status and its actual times tell of.
    pub(crate) fn states(&self, body: &Body, words: &StatusWords) -> Vec<State> {
        let (mut states, mut state_of) =
            (vec![State::Waiting; body.row_count()], words.remembering());
        for cell in self.status.into_iter().flat_map(|column| body.cells(column)) {
            states[cell.row()] = state_of(cell.text());
        }
        for (column, state) in [(self.start, State::Running), (self.end, State::Done)] {
            for cell in column.into_iter().flat_map(|it| body.cells(it)).filter(is_filled) {
                states[cell.row()] = state.max(states[cell.row()]);
            }
        }
        states
    }

    /// Says how each status is taken, and how many rows have it.
    pub(crate) fn count_statuses(&self, body: &Body, words: &StatusWords, remarks: &mut Remarks) {
        let Some(column) = self.status else { return };
        let (mut counts, mut state_of) = (BTreeMap::new(), words.remembering());
        for cell in body.cells(column) {
            *counts.entry((state_of(cell.text()), cell.text())).or_insert(0) += 1;
        }
        let counted = counts.iter().rev().take(MOST_COUNTED);
        let mut parts =
            Vec::from_iter(counted.map(|((state, text), count)| {
                format!("{count} {} as {}", quoted(text), state.name())
            }));
        parts.extend((counts.len() > MOST_COUNTED).then(|| "and more".into()));
        if !parts.is_empty() {
            remarks.note(format!("rows by {}: {}", quoted(column.header), parts.join(", ")));
        }
    }
}

/// The row's cell in a column that may be absent, if it reports anything.
pub(crate) fn reported<'a>(
    body: &Body<'a>,
    row: usize,
    column: Option<Column>,
) -> Option<Cell<'a>> {
    body.cell(row, column?).filter(is_filled)
}

/// What `read` makes of each cell of the column that reports anything.
pub(crate) fn reported_values<'a, T: Copy>(
    body: &Body<'a>,
    column: Column,
    remarks: &mut Remarks,
    read: impl Fn(Cell<'a>) -> Result<T, Fault>,
) -> Result<Vec<Option<T>>, ReadError> {
    body.some_values(Some(column), |row| reported(body, row, Some(column)).is_some(), remarks, read)
}

/// Exports write a dash, a word or a date of zeros where nothing has happened yet.
fn is_filled(cell: &Cell) -> bool {
    let text = cell.text();
    let is_a_date_of_zeros =
        text.contains("0000") && !text.contains(|it| ('1'..='9').contains(&it));
    let is_nothing =
        ["n/a", "na", "null", "none", "nat"].iter().any(|it| text.eq_ignore_ascii_case(it));
    text.contains(char::is_alphanumeric) && !is_a_date_of_zeros && !is_nothing
}
