//! Finding the roles in a header, for every table alike.

use pwc_table::{Cell, Column, Header, Heading, Part, ReadError, Remarks, Thing, listed, quoted};

use super::pace::Pace;
use super::roles::{Holds, JOBS, Role};
use crate::job_list::options::columns::Columns;
use crate::job_list::words::{is_among, matching, short};

/// A percentage that is at most this in every row is more likely a fraction, as a spreadsheet holds one.
const LARGEST_FRACTION: f64 = 2.0;

/// A row as a header of some table.
pub(crate) struct Headings<'a, 'b> {
    cells: &'b [Cell<'a>],
    read: Vec<(Cell<'a>, Heading)>,
    asked: &'b Columns,
    /// The columns that the user has named for any role of the table.
    named: Vec<usize>,
}

impl<'a, 'b> Headings<'a, 'b> {
    pub(crate) fn new(cells: &'b [Cell<'a>], table: &str, asked: &'b Columns) -> Self {
        let names = Vec::from_iter(asked.all().filter(|it| it.0.table == table).map(|it| it.1));
        let parts = names.iter().flat_map(|name| name.split('+').chain([*name]));
        let named = parts.flat_map(|name| matching(cells, name.trim())).map(Cell::column).collect();
        let read = short(cells).map(|cell| (cell, Heading::of(cell.text()))).collect();
        Self { cells, read, asked, named }
    }

    /// The header that the user has named for the role; an empty one leaves the role out.
    pub(crate) fn asked(&self, role: &Role) -> Option<&'b str> {
        self.asked.header_of(role)
    }

    /// The cells that may have the role: those that the user has named, or else those of its first tier that has any.
    pub(crate) fn candidates(&self, role: &Role) -> Vec<Cell<'a>> {
        if let Some(name) = self.asked(role) {
            return matching(self.cells, name);
        }
        if role.holds == Holds::Paces {
            // Only the user can say that a column is a rate whose header does not.
            let paces =
                self.free(role).filter(|(cell, heading)| Pace::of(*cell, heading).is_some());
            return paces.filter(|_| role.name.ends_with("each")).map(|it| it.0).collect();
        }
        let mut tiers = role.headers.iter().map(|tier| self.among(tier, role));
        tiers.find(|cells| !cells.is_empty()).unwrap_or_default()
    }

    /// The cells that have one of these names and fit the role, in the order of the names.
    pub(crate) fn among(&self, names: &str, role: &Role) -> Vec<Cell<'a>> {
        let place = |heading: &Heading| names.split(' ').position(|name| name == heading.name);
        let fitting = self.free(role).filter(|(_, heading)| fits(heading, role));
        let mut found = Vec::from_iter(fitting.filter_map(|(cell, it)| Some((place(it)?, *cell))));
        found.sort_by_key(|&(place, _)| place);
        found.into_iter().map(|(_, cell)| cell).collect()
    }

    pub(crate) fn has(&self, role: &Role) -> bool {
        !self.candidates(role).is_empty()
    }

    /// How many of the roles it would fill.
    pub(crate) fn score(&self, roles: &[&Role]) -> usize {
        roles.iter().filter(|role| self.has(role)).count()
    }

    /// Fails if the user has named a column for the role that is not there.
    pub(crate) fn require_asked(&self, role: &Role, header: &Header) -> Result<(), ReadError> {
        let Some(wanted) = self.asked(role).filter(|it| !it.is_empty() && !self.has(role)) else {
            return Ok(());
        };
        let (wanted, all) = (quoted(wanted), listed(self.cells.iter().map(|cell| cell.text())));
        Err(header
            .error(format!("there is no column {wanted} for {}; the columns are {all}", role.name)))
    }

    /// A column has one role, but a job's id may also be its product, its family or its order.
    fn free(&self, role: &Role) -> impl Iterator<Item = &(Cell<'a>, Heading)> {
        let may_share = role.table == JOBS && is_among(role.name, "product family order");
        self.read.iter().filter(move |(cell, _)| may_share || !self.named.contains(&cell.column()))
    }
}

/// Whether nothing in the heading rules the role out, as `mm` does a duration.
pub(crate) fn fits(heading: &Heading, role: &Role) -> bool {
    let measures = matches!(heading.counts, Some(Thing::Measure(_))) && heading.unit.is_none();
    let is_share = heading.power == -2;
    match role.holds {
        // `Machine hours` are no machines.
        Holds::Names => !heading.has(Part::Unit),
        Holds::Lengths | Holds::Points => !(measures || is_share || heading.per.is_some()),
        Holds::Counts => !is_share && heading.per.as_ref().is_none_or(|per| per.1 == Thing::Cycles),
        Holds::Factors | Holds::Weights | Holds::Paces => true,
    }
}

/// The column under a cell that has the role, with its scale. A part of its header that the role has no use for gets a
/// warning, or a refusal if the values are then likely to be something else.
pub(crate) fn take<'a>(
    header: &Header,
    cell: Cell<'a>,
    role: &Role,
    remarks: &mut Remarks,
) -> Result<Column<'a>, ReadError> {
    take_as(header, (Column::new(cell), cell), &Heading::of(cell.text()), role, remarks)
}

/// The same where only a part of the cell is the `heading`.
pub(crate) fn take_as<'a>(
    header: &Header,
    (mut column, cell): (Column<'a>, Cell),
    heading: &Heading,
    role: &Role,
    remarks: &mut Remarks,
) -> Result<Column<'a>, ReadError> {
    let (name, full_name) = (quoted(cell.text()), role.full_name());
    let unread = Vec::from_iter(heading.parts.iter().filter(|(part, _)| !reads(role.holds, *part)));
    let changes_meaning = |(part, _): &&&(Part, String)| match role.holds {
        Holds::Names | Holds::Weights | Holds::Points => false,
        Holds::Factors => matches!(part, Part::Per | Part::UnknownPer | Part::Unit | Part::Count),
        _ => matches!(part, Part::Per | Part::UnknownPer),
    };
    if let Some((_, words)) = unread.iter().find(changes_meaning) {
        return Err(header.error(format!(
            "{} in {name} is not understood for the {}; convert the values and rename the column, or leave it out with ⟦columns {full_name}=⟧",
            quoted(words),
            role.name
        )));
    }
    let mut words = Vec::from_iter(unread.into_iter().map(|(_, words)| words));
    words.dedup();
    if !words.is_empty() {
        let words = listed(words);
        remarks.warn(format!(
            "{name} is taken as the {}, but {words} in it is not understood, and has no effect",
            role.name
        ));
    }
    (column.unit, column.power) =
        (heading.unit, if reads(role.holds, Part::Scale) { heading.power } else { 0 });
    let plain = || header.sample(cell).filter_map(|cell| cell.number().ok());
    if column.power == -2
        && plain().next().is_some()
        && plain().all(|it| it.approximate() <= LARGEST_FRACTION)
    {
        remarks.warn(format!(
            "{name} holds no number above 2, so 1 is taken as 100%; else write the values like 1%"
        ));
        column.power = 0;
    } else if column.power != 0 {
        remarks
            .note(format!("a plain 1 in {name} is read as {}", 10_f64.powi(column.power.into())));
    }
    Ok(column)
}

fn reads(holds: Holds, part: Part) -> bool {
    use Part::*;
    let parts: &[Part] = match holds {
        Holds::Names => &[],
        Holds::Factors | Holds::Weights => &[Scale],
        Holds::Counts => &[Scale, Count, Unit, Per],
        Holds::Lengths => &[Scale, Unit, Pattern],
        Holds::Points => &[Scale, Unit, Pattern, Zone],
        Holds::Paces => &[Scale, Unit, Pattern, Count, Per],
    };
    parts.contains(&part)
}
