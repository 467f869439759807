//! Which column of the jobs has which role, by the headers and by the values under them.

use pwc_table::{Cell, Column, DateOrder, Fault, Header, Heading, ReadError, Unit};

use super::roles::Role;
use super::roles::job::*;
use super::search::{JobHeadings, MAIN};
use super::source::{Source, choose};
use crate::Objective;
use crate::job_list::names::Names;
use crate::job_list::words::is_among;

/// Names that an order export also has for other things than the time on a machine.
const DOUBTFUL_DURATIONS: &str = "length joblength time days weeks elapsed elapsedtime";

/// The roles that have a column.
#[derive(Default)]
pub(crate) struct Found<'a>(pub(crate) Vec<(&'static Role, Source<'a>)>);

impl<'a> Found<'a> {
    /// `machines` are the names of those, if they have any.
    pub(crate) fn new(
        (header, headings): (&Header<'a>, &JobHeadings<'a, '_>),
        machines: Option<&Names>,
        (objective, is_plan): (Objective, bool),
    ) -> Result<Self, ReadError> {
        let mut found = Self::default();
        for &role in ALL {
            let is_limit = role == LATEST_END || role == FIXED_START;
            let source = if machines.is_none() && (is_limit || role == ELIGIBLE) {
                None
            } else if is_limit || MAIN.contains(&role) {
                choose((header, headings), (role, objective), found.source(DURATION), is_plan)?
            } else {
                headings.row.require_asked(role, header)?;
                let is_asked = headings.row.asked(role).is_some();
                let suits =
                    |&cell: &Cell| is_asked || found.suits((header, cell), role, machines, is_plan);
                headings.candidates(role).into_iter().find(suits).map(Source::of)
            };
            found.0.extend(source.map(|source| (role, source)));
        }
        Ok(found)
    }

    pub(crate) fn source(&self, role: &Role) -> Option<Source<'a>> {
        self.0.iter().find(|it| it.0 == role).map(|it| it.1)
    }

    pub(crate) fn column(&self, role: &Role) -> Option<Column<'a>> {
        self.source(role).map(|source| source.column)
    }

    pub(crate) fn role_of(&self, cell: Cell) -> Option<&'static Role> {
        self.0.iter().find(|it| it.1.has(cell.column())).map(|it| it.0)
    }

    pub(crate) fn remove(&mut self, role: &Role) {
        self.0.retain(|it| it.0 != role);
    }

    /// Whether the durations' header could well mean something else in a list of orders.
    pub(crate) fn has_doubtful_durations(&self) -> bool {
        self.column(DURATION).map(|column| Heading::of(column.header)).is_some_and(|heading| {
            let has_short_unit =
                heading.unit.is_some_and(|unit| unit < Unit::Day) && heading.counts.is_none();
            let is_elapsed = heading.name.starts_with("elapsed") && heading.unit >= Some(Unit::Day);
            let are_orders = self.source(QUANTITY).or(self.source(PRODUCT)).is_some();
            is_elapsed
                || is_among(&heading.name, DOUBTFUL_DURATIONS) && are_orders && !has_short_unit
        })
    }

    /// Whether the values under a header are what the role needs, where its name leaves a doubt.
    fn suits(
        &self,
        (header, cell): (&Header, Cell),
        role: &Role,
        machines: Option<&Names>,
        is_plan: bool,
    ) -> bool {
        let (mut values, name) = (header.sample(cell).peekable(), cell.key());
        if role == SETUP {
            // A plan's durations hold the set-ups that it carries.
            !is_plan
                && values
                    .next()
                    .is_none_or(|first| first.duration(Unit::Hour) != Err(Fault::NotADuration))
        } else if role == MATERIAL {
            let holds_a_time = |first: Cell| {
                is_date(first) || name != "material" && first.duration(Unit::Hour).is_ok()
            };
            values.next().is_some_and(holds_a_time)
        } else if role == PAUSE {
            // It may also be the length of a break.
            let is_length = |cell: Cell| {
                !["0", "1"].contains(&cell.text()) && cell.duration(Unit::Hour).is_ok()
            };
            !values.any(is_length)
        } else if role == AFTER {
            // It may also be a release.
            name != "after" || values.next().is_none_or(|first| !is_date(first))
        } else if role == OPERATION {
            values.peek().is_some() && values.all(|value| value.number().is_ok())
        } else if role == ACTUAL_START && name == "started" {
            values.next().is_none_or(is_date)
        } else if role == ELIGIBLE && name != "machines" {
            values.peek().is_some() && values.all(|value| names_machines(value.text(), machines))
        } else {
            role != PRODUCT || self.role_of(cell) != Some(MATERIAL)
        }
    }
}

/// Whether it is a date or a clock time, and could be no number.
pub(crate) fn is_date(cell: Cell) -> bool {
    let orders = [DateOrder::DayFirst, DateOrder::MonthFirst];
    cell.number().is_err() && orders.into_iter().any(|order| cell.moment(Some(order)).is_ok())
}

/// Whether the text is the name of a machine or a group, or of several.
pub(crate) fn names_machines(text: &str, machines: Option<&Names>) -> bool {
    machines.is_some_and(|machines| {
        machines.members(text).is_some()
            || text.split([',', ';']).all(|part| machines.members(part).is_some())
    })
}
