//! Finds the column that holds one role's values.

use std::fmt::{self, Display};

use pwc_table::{Cell, Column, DateOrder, Header, ReadError, listed, quoted};

use super::roles::Role;
use super::roles::job::{DUE, RELEASE};
use super::search::{JobHeadings, counts};
use crate::Objective;
use crate::job_list::words::matching;

/// Where a role's values stand.
#[derive(Clone, Copy)]
pub(crate) struct Source<'a> {
    pub(crate) column: Column<'a>,
    /// Where dates have their times in a column of their own.
    pub(crate) time_of_day: Option<Column<'a>>,
}

impl<'a> Source<'a> {
    pub(crate) fn of(cell: Cell<'a>) -> Self {
        Self { column: Column::new(cell), time_of_day: None }
    }

    pub(crate) fn has(self, index: usize) -> bool {
        self.column.index == index || self.time_of_day.is_some_and(|time| time.index == index)
    }
}

impl Display for Source<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&quoted(self.column.header))?;
        self.time_of_day.map_or(Ok(()), |time| write!(out, " with {}", quoted(time.header)))
    }
}

/// The column for a role that two may not both claim, and for a date perhaps the one with its time of day.
pub(crate) fn choose<'a>(
    (header, headings): (&Header<'a>, &JobHeadings<'a, '_>),
    (role, objective): (&Role, Objective),
    duration: Option<Source>,
    is_plan: bool,
) -> Result<Option<Source<'a>>, ReadError> {
    let (row, name, wanted) = (header.cells(), role.name, headings.row.asked(role));
    let (mut cells, may_be_split) = (headings.candidates(role), role == RELEASE || role == DUE);
    cells.sort_by_key(|cell| cell.column());
    if is_plan {
        // Its own columns come before those that it carries.
        cells.truncate(1);
    }
    let source = |date, time: Option<_>| {
        Ok(Some(Source { column: Column::new(date), time_of_day: time.map(Column::new) }))
    };
    let time_beside = |date: Cell| {
        let is_free = |cell: &&Cell| !duration.is_some_and(|duration| duration.has(cell.column()));
        let may_be = |_: &&Cell| may_be_split && wanted.is_none() && !is_plan;
        row.iter()
            .filter(may_be)
            .filter(is_free)
            .find(|&&time| go_together(header, date, time))
            .copied()
    };
    match (cells.as_slice(), wanted) {
        ([], Some(wanted)) if !wanted.is_empty() => {
            let pair = wanted.split_once('+').filter(|_| may_be_split);
            if let Some([date, time]) =
                pair.map(|(date, time)| [date, time].map(|name| matching(row, name.trim())))
                && let ([date], [time]) = (&date[..], &time[..])
            {
                return source(*date, Some(*time));
            }
            headings.row.require_asked(role, header).map(|()| None)
        }
        ([], _) => Ok(None),
        (&[cell], _) => {
            // `Submit time` is a usual name, and `Submit date` is not.
            let date = row.iter().find(|&&date| {
                time_beside(date).is_some_and(|time| time.column() == cell.column())
            });
            date.map_or_else(|| source(cell, time_beside(cell)), |&date| source(date, Some(cell)))
        }
        (&[date, time] | &[time, date], _)
            if time_beside(date).is_some_and(|beside| beside.column() == time.column()) =>
        {
            source(date, Some(time))
        }
        _ if !counts(role, objective) => Ok(None),
        (several, _) => {
            let several = listed(several.iter().map(|cell| cell.text()));
            Err(header.error(format!(
                "the columns {several} could each be the {name}; rename all but one, or choose with ⟦columns {name}=NAME⟧"
            )))
        }
    }
}

/// Whether the columns are named as `Ready date` and `Ready time` are, and hold a day and a clock time.
fn go_together(header: &Header, date: Cell, time: Cell) -> bool {
    let key = time.key();
    let Some(stem) = key.strip_suffix("time") else { return false };
    let is_named_so = match stem {
        "" => time.column() == date.column() + 1,
        _ => date.key().strip_prefix(stem).is_some_and(|rest| ["", "date"].contains(&rest)),
    };
    let first = |cell| {
        header.first_below(cell).map(|cell| {
            cell.moment(Some(DateOrder::DayFirst)).or(cell.moment(Some(DateOrder::MonthFirst)))
        })
    };
    is_named_so
        && matches!(first(date), Some(Ok(day)) if day.has_date() && day.time_of_day().is_zero())
        && first(time).is_none_or(|clock| clock.is_ok_and(|clock| !clock.has_date()))
}
