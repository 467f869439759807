//! The one way to find the columns of a table beside the jobs, its rows, and the unit of its plain numbers.

use pwc_table::{
    Body, Cell, Column, Header, Heading, ReadError, Remarks, Table, Thing, Unit, listed, quoted,
};

use crate::job_list::headers::roles::{Holds, Role};
use crate::job_list::headers::row::{Headings, take};
use crate::job_list::headers::suggestion::{remedy, role_for};
use crate::job_list::names::Names;
use crate::job_list::options::ReadOptions;
use crate::job_list::times::lengths::Times;

pub(crate) struct Side<'a> {
    pub(crate) header: Header<'a>,
    roles: &'static [&'static Role],
    /// Only paces have several columns.
    pub(crate) found: Vec<(&'static Role, Column<'a>)>,
    /// The roles that the user has left out on purpose.
    left_out: Vec<&'static Role>,
}

/// How many of the roles a row would fill as their header.
pub(crate) fn score(row: &[Cell], roles: &[&Role], options: &ReadOptions) -> usize {
    Headings::new(row, roles[0].table, &options.columns).score(roles)
}

impl<'a> Side<'a> {
    /// `None` if the table is empty.
    pub(crate) fn new(
        table: &'a Table,
        roles: &'static [&'static Role],
        options: &ReadOptions,
        remarks: &mut Remarks,
    ) -> Result<Option<Self>, ReadError> {
        let header = Header::find(table, &|row| score(row, roles, options));
        let header = header.filter(|_| !table.is_empty_list());
        header.map(|header| Self::under(header, roles, options, remarks)).transpose()
    }

    pub(crate) fn under(
        header: Header<'a>,
        roles: &'static [&'static Role],
        options: &ReadOptions,
        remarks: &mut Remarks,
    ) -> Result<Self, ReadError> {
        let headings = Headings::new(header.cells(), roles[0].table, &options.columns);
        let mut found: Vec<(_, Column)> = Vec::new();
        for &role in roles {
            headings.require_asked(role, &header)?;
            let mut cells = headings.candidates(role);
            cells.retain(|cell| found.iter().all(|(_, taken)| taken.index != cell.column()));
            for cell in
                cells.into_iter().take(if role.holds == Holds::Paces { usize::MAX } else { 1 })
            {
                found.push((role, take(&header, cell, role, remarks)?));
            }
        }
        let left_out =
            roles.iter().copied().filter(|role| headings.asked(role) == Some("")).collect();
        Ok(Self { header, roles, found, left_out })
    }

    pub(crate) fn column(&self, role: &Role) -> Option<Column<'a>> {
        self.found.iter().find(|it| it.0 == role).map(|it| it.1)
    }

    /// The error for a table that `lacks` a column for the role.
    pub(crate) fn missing(&self, role: &'static Role, lack: &str) -> ReadError {
        let all = listed(self.header.cells().iter().map(|cell| cell.text()));
        let likely =
            self.unused().find(|&cell| role_for((&self.header, cell), &[role], None).is_some());
        let (name, header) = (role.full_name(), likely.map_or("NAME", Cell::text));
        self.header.error(format!("{lack} {all}; name your own with ⟦columns {name}={header}⟧"))
    }

    /// Records how each column is taken, and warns of those that are not used.
    pub(crate) fn tell(&self, machines: Option<&Names>, remarks: &mut Remarks) {
        for &cell in self.header.cells() {
            let role = self.found.iter().find(|it| it.1.index == cell.column()).map(|it| it.0.name);
            Column::new(cell).record(role, remarks);
        }
        let is_open = |role: &&Role| self.column(role).is_none() && !self.left_out.contains(role);
        let (open, mut others) =
            (Vec::from_iter(self.roles.iter().copied().filter(is_open)), Vec::new());
        for cell in self.unused() {
            match role_for((&self.header, cell), &open, machines) {
                Some(role) => remarks.warn(format!(
                    "the column {} is not used: {}",
                    quoted(cell.text()),
                    remedy(cell, role)
                )),
                None => others.push(cell.text()),
            }
        }
        if !others.is_empty() {
            let (table, known) =
                (self.roles[0].table, listed(self.roles.iter().map(|role| role.name)));
            remarks.warn(format!(
                "columns of the {table} not used: {}; those that count are {known}",
                listed(others)
            ));
        }
    }

    /// The unit that the table states for the plain numbers of a column: in its header, in a title, or in all its other
    /// headers of times.
    pub(crate) fn unit_of(&self, column: Column) -> Option<Unit> {
        let is_time = |it: &&(&Role, Column)| {
            matches!(it.0.holds, Holds::Lengths | Holds::Points | Holds::Paces)
        };
        let states_a_time = |it: &&(&Role, Column)| {
            !matches!(Heading::of(it.1.header).per, Some((_, Thing::Time(_))))
        };
        let mut others =
            self.found.iter().filter(is_time).filter(states_a_time).filter_map(|it| it.1.unit);
        let shared = others.next().filter(|&first| others.all(|unit| unit == first));
        column.unit.or(self.header.unit_of_title()).or(shared)
    }

    fn unused(&self) -> impl Iterator<Item = Cell<'a>> {
        let is_unused = |cell: &Cell| self.found.iter().all(|it| it.1.index != cell.column());
        self.header.cells().iter().copied().filter(is_unused)
    }
}

/// The rows under a header, without a footer or a total. Each is an `item`, and has its name in the column `label`.
pub(crate) fn body<'a>(
    header: &Header<'a>,
    [label, needed]: [Column; 2],
    item: &str,
    remarks: &mut Remarks,
) -> Result<Body<'a>, ReadError> {
    let mut body = Body::new(header, needed, remarks)?;
    body.drop_footer(item, remarks);
    body.drop_total(Some(label), item, remarks);
    Ok(body)
}

/// The unit of the plain numbers in some columns: the one that their table has `stated`, or else the jobs', with a warning.
pub(crate) fn bare_unit(
    (body, columns): (&Body, &[Column]),
    stated: Option<Unit>,
    times: &Times,
    remarks: &mut Remarks,
) -> Option<Unit> {
    let is_plain = |cell: &Cell| cell.number().is_ok_and(|number| number.numerator() != 0);
    let plain = || columns.iter().flat_map(|&column| body.cells(column)).find(is_plain);
    if let (None, Some(unit), false) = (stated, times.bare_release, times.is_unit_for_all)
        && let Some(first) = plain()
    {
        let what = format!(
            "{} has no unit, and is read in {unit}, as the jobs' times are; to say which, put it in the header, as in (min)",
            quoted(first.text())
        );
        body.warn(&[first.row()], what, remarks);
    }
    stated.or(times.bare_release)
}
