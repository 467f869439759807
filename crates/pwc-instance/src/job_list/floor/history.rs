//! What each machine did last, and so is set up for.

use std::borrow::Cow;
use std::collections::HashSet;

use pwc_table::{Body, Column, Ratio, Remarks, listed};

use super::columns::{FloorColumns, reported};
use crate::job_list::headers::families::FamilyColumns;
use crate::job_list::names::{Names, machine_of};
use crate::job_list::options::status_words::State;
use crate::job_list::plans::keep::{OldRow, OldRows};
use crate::job_list::times::limits::{Edge, Limits};

/// The rows of the list, with those that are not planned.
pub(crate) struct Archive<'a> {
    pub(crate) body: Body<'a>,
    /// Those that are done, or that the user has left out.
    pub(crate) left_out: Vec<usize>,
    /// Of all rows.
    pub(crate) states: Vec<State>,
}

impl Archive<'_> {
    /// The row's place among those that are planned, if it is.
    pub(crate) fn job_of(&self, row: usize) -> Option<usize> {
        self.left_out.binary_search(&row).err().map(|earlier| row - earlier)
    }

    pub(crate) fn planned_rows(&self) -> impl Iterator<Item = usize> {
        (0..self.body.row_count()).filter(|&row| self.job_of(row).is_some())
    }
}

/// A job that a machine has run, and that is no longer planned.
#[derive(Clone)]
pub(crate) struct Past<'a> {
    /// When it ended, or else began.
    pub(crate) when: Option<Ratio>,
    /// Whether that is an actual time, and not the old plan's.
    is_timed: bool,
    pub(crate) actual_end: Option<Ratio>,
    /// `None` if nothing says which it was, and `Some(None)` if it had none.
    pub(crate) family: Option<Option<Cow<'a, str>>>,
    /// Its row in the old plan.
    pub(crate) planned_as: Option<usize>,
    /// Its row in the list.
    pub(crate) row: Option<usize>,
}

pub(crate) struct History<'a, 'b> {
    pub(crate) archive: &'b Archive<'a>,
    pub(crate) columns: &'b FloorColumns<'a>,
    /// Of all rows, unless they go by their positions.
    pub(crate) ids: Option<&'b [Box<str>]>,
    pub(crate) families: &'b FamilyColumns<'a>,
    pub(crate) old: Option<(&'b OldRows<'a>, &'b [OldRow<'a>])>,
    pub(crate) machines: (Option<&'b Names<'a>>, usize),
    pub(crate) now: Ratio,
    /// Whether the list beats the old plan.
    pub(crate) trusts_list: bool,
}

impl<'a> History<'a, '_> {
    /// For each machine, the last such job.
    pub(crate) fn last_jobs(&self, limits: Limits, remarks: &mut Remarks) -> Vec<Option<Past<'a>>> {
        let Archive { body, left_out, states } = self.archive;
        let rows = self.old.map_or(&[][..], |old| old.1);
        let mut last = vec![None::<Past>; self.machines.1];
        let mut record = |machine: usize, past: Past<'a>| {
            // An actual time says nothing beside a planned one, since the machine may be behind its plan.
            let is_earlier = |before: &Past| match before.planned_as.zip(past.planned_as) {
                Some((a, b)) if before.is_timed != past.is_timed => rows[a].start <= rows[b].start,
                _ => before.when <= past.when,
            };
            if last[machine].as_ref().is_none_or(is_earlier) {
                last[machine] = Some(past);
            }
        };
        for row in rows {
            if let Some((machine, family)) = row.machine.zip(row.previous_family) {
                let family = Some(Some(family.into()));
                record(
                    machine,
                    Past {
                        when: None,
                        is_timed: false,
                        actual_end: None,
                        family,
                        planned_as: None,
                        row: None,
                    },
                );
            }
        }
        let [starts, ends] = [self.columns.start, self.columns.end].map(|column| {
            let column = column.filter(|_| self.trusts_list)?;
            Some((column, limits.of((body, column), Edge::Start, &mut Remarks::default())))
        });
        let (mut listed_rows, mut unplaced) = (HashSet::new(), Vec::new());
        for (&row, planned_as) in left_out.iter().zip(self.rows_in_old_plan()) {
            listed_rows.extend(planned_as);
            let planned = planned_as.map(|place| &rows[place]);
            let cell = |column: Column| reported(body, row, Some(column));
            let [start, end] = [&starts, &ends].map(|times| {
                let (column, times) = times.as_ref()?;
                times.point(cell(*column)?, Edge::Start).ok()
            });
            let has_run = match states[row] {
                State::Cancelled => start.is_some(),
                state if self.trusts_list && self.columns.tells_of_starts() => {
                    state > State::Waiting
                }
                State::Done if self.trusts_list => true,
                _ => planned.is_some_and(|it| it.start < self.now),
            };
            let stated = self.columns.machine.filter(|_| self.trusts_list).and_then(cell);
            let machine = match stated {
                Some(cell) => machine_of(cell, self.machines),
                None => planned.and_then(|it| it.machine).or((self.machines.1 == 1).then_some(0)),
            };
            let when = end.or(start).or(planned.map(|it| it.start.min(self.now)));
            match machine.filter(|_| has_run) {
                // Without a time, it may have been long ago.
                Some(_) if when.is_none() && left_out.len() > 1 => unplaced.push(row),
                Some(machine) => {
                    let family = Some(self.families.name(body, row));
                    record(
                        machine,
                        Past {
                            when,
                            is_timed: end.or(start).is_some(),
                            actual_end: end,
                            family,
                            planned_as,
                            row: Some(row),
                        },
                    );
                }
                None => unplaced.extend((has_run && stated.is_none()).then_some(row)),
            }
        }
        for (place, row) in rows.iter().enumerate().filter(|it| !listed_rows.contains(&it.0)) {
            if let Some(machine) = row.machine.filter(|_| row.job.is_none() && row.start < self.now)
            {
                let (when, planned_as) = (Some(row.start), Some(place));
                record(
                    machine,
                    Past {
                        when,
                        is_timed: false,
                        actual_end: None,
                        family: row.family.map(|name| name.map(Cow::from)),
                        planned_as,
                        row: None,
                    },
                );
            }
        }
        if last.iter().any(Option::is_none) {
            let what = "the job is done, but nothing says where and when, so no machine is taken to be set up for it; \
                fill in `actual machine` and `actual end`";
            body.warn(&unplaced, what, remarks);
        }
        let unknown = last.iter().flatten().filter(|past| past.family.is_none());
        let names = listed(unknown.filter_map(|past| Some(rows[past.planned_as?].name)));
        if !names.is_empty() {
            remarks.warn(format!(
                "a machine is still set up for {names}, but the old plan has no column `family`, so a changeover may be missing; \
                 keep such jobs on the list as done"
            ));
        }
        last
    }

    /// For each row that is left out, its row in the old plan.
    fn rows_in_old_plan(&self) -> Vec<Option<usize>> {
        let left_out = &self.archive.left_out;
        let mut found = vec![None; left_out.len()];
        let Some((old, rows)) = self.old else { return found };
        let name = |&row: &usize| {
            self.ids.map_or_else(|| (row + 1).to_string().into(), |ids| ids[row].clone())
        };
        let names: Vec<Box<str>> = left_out.iter().map(name).collect();
        for (row, place) in old.find_among(&names).enumerate() {
            if let Some(place) = place.filter(|_| rows[row].job.is_none()) {
                found[place] = Some(row);
            }
        }
        found
    }
}
