//! The table of machines: their names, speeds, and the time that they do not have.

use std::borrow::Cow;
use std::collections::HashMap;

use pwc_table::{
    Body, Cell, Column, Fault, HeaderScore, Ratio, ReadError, Remarks, Table, Value, listed, quoted,
};

use super::place::{Label, Opened, Place};
use super::side::{self, Side, bare_unit};
use crate::job_list::clock::hours::Hours;
use crate::job_list::headers::families::{Parts, name_of};
use crate::job_list::headers::roles::changeover::ATTRIBUTE;
use crate::job_list::headers::roles::machine::*;
use crate::job_list::headers::roles::{MACHINES, Role};
use crate::job_list::model::shop::MachineValues;
use crate::job_list::names::Names;
use crate::job_list::options::ReadOptions;
use crate::job_list::options::machines::{Machines, Named};
use crate::job_list::times::limits::{Edge, LimitColumn, Limits};
use crate::job_list::words::folded;
use crate::{Instance, InstanceError, Speed};

const NO_SPAN: Fault = Fault::Other(
    "is not a list of spans such as 100..160, 300..320, or of days; \
     if a time has a comma in it, put semicolons between the spans",
);

const BACKWARDS: Fault = Fault::Other("has a span that ends before it starts");

pub(crate) struct MachineRows<'a> {
    label: &'a Label,
    side: Side<'a>,
    body: Body<'a>,
    pub(crate) names: Names<'a>,
    /// The most commas and semicolons in one name.
    pub(crate) most_commas: usize,
    /// Each row's machine. One has several rows to list its down time.
    machine_of: Vec<usize>,
    own_hours: Vec<Option<Hours>>,
    /// What each is set up for at first.
    pub(crate) families: Vec<Option<Cow<'a, str>>>,
}

impl<'a> MachineRows<'a> {
    pub(crate) fn new(
        Opened { table, label }: &'a Opened,
        (options, parts): (&ReadOptions, Option<&Parts>),
        remarks: &mut Remarks,
    ) -> Result<Self, ReadError> {
        label.on(remarks, |remarks| {
            let none = || ReadError::new("the table has no machines");
            let mut side = Side::new(table, ALL, options, remarks)?.ok_or_else(none)?;
            let attributes = parts.map_or(Vec::new(), |parts| parts.columns(&side.header));
            side.found.extend(attributes.iter().flatten().map(|&column| (ATTRIBUTE, column)));
            let name = side.column(NAME);
            let name = name
                .ok_or_else(|| side.missing(NAME, "no column `machine`, for the names, among"))?;
            match (side.column(DOWN_FROM), side.column(DOWN_UNTIL)) {
                (Some(_), None) => {
                    return Err(
                        side.missing(DOWN_UNTIL, "`down from` needs a column `down until` among")
                    );
                }
                _ => side.tell(None, remarks),
            }
            let mut body = side::body(&side.header, [name; 2], "a machine", remarks)?;
            if body.row_count() > Instance::MAX_MACHINES {
                return Err(ReadError::new(InstanceError::Machines(body.row_count()).to_string()));
            }
            let numeric = [SPEED, FROM, DOWN_FROM, DOWN_UNTIL]
                .into_iter()
                .filter_map(|role| side.column(role));
            body.settle_mark(&Vec::from_iter(numeric), options.decimal, None);
            let (names, machine_of) = group_rows(&side, (&body, name), remarks)?;
            if names.is_empty() {
                return Err(none());
            }
            let mut own_hours = vec![None; names.len()];
            for (column, cell) in side
                .column(HOURS)
                .into_iter()
                .flat_map(|it| body.cells(it).map(move |cell| (it, cell)))
            {
                let fault =
                    |error: ReadError| body.error(cell.row(), column, error.remark().marked());
                own_hours[machine_of[cell.row()]] = Some(cell.text().parse().map_err(fault)?);
            }
            let columns = [side.column(FAMILY)].into_iter().chain(attributes);
            let mut set_ups = vec![Vec::new(); names.len()];
            for column in columns {
                set_ups.iter_mut().for_each(|values| values.push(None));
                column.iter().try_for_each(|&column| {
                    body.each(column, remarks, |cell| {
                        set_ups[machine_of[cell.row()]]
                            .last_mut()
                            .into_iter()
                            .for_each(|value| *value = Some(cell.text()));
                        Ok(())
                    })
                })?;
            }
            let first_part = usize::from(parts.is_some_and(|parts| !parts.has_family));
            let families = set_ups.iter().map(|values| match values[1..].iter().flatten().next() {
                Some(_) => name_of(&values[first_part..]),
                None => values[0].map(Cow::from),
            });
            let families = families.collect();
            let mut names = Names::new(names);
            for cell in side.column(GROUP).into_iter().flat_map(|column| body.cells(column)) {
                let groups = cell.text().split([',', ';']).filter(|group| !group.trim().is_empty());
                groups.for_each(|group| names.add_to_group(group, machine_of[cell.row()]));
            }
            Ok(Self {
                label,
                side,
                body,
                most_commas: names.most_commas(),
                names,
                machine_of,
                own_hours,
                families,
            })
        })
    }

    /// Each machine's hours, if any has its own. The others work the `usual` ones.
    pub(crate) fn hours(&self, usual: Option<&Hours>) -> Option<Vec<Hours>> {
        self.own_hours.iter().flatten().next()?;
        let usual = usual.cloned().unwrap_or_else(Hours::around_the_clock);
        Some(self.own_hours.iter().map(|hours| hours.as_ref().unwrap_or(&usual).clone()).collect())
    }

    /// The plan starts `now`.
    pub(crate) fn values(
        &self,
        (limits, now): (Limits, Ratio),
        remarks: &mut Remarks,
    ) -> Result<Vec<MachineValues>, ReadError> {
        let (body, side) = (&self.body, &self.side);
        let mut machines = vec![MachineValues::default(); self.names.all().len()];
        self.label.on(remarks, |remarks| {
            let [from, down, down_from, down_until] =
                [(FROM, Edge::Start), (DOWN, Edge::End), (DOWN_FROM, Edge::Start), (DOWN_UNTIL, Edge::End)].map(|(role, edge)| {
                    let mut column = side.column(role)?;
                    let is_in_numbers = limits.origin.is_none();
                    column.unit = is_in_numbers.then(|| bare_unit((body, &[column]), side.unit_of(column), limits.times, remarks)).flatten();
                    Some((column, limits.of((body, column), edge, remarks)))
                });
            let mut each = |column: Column, read: &mut dyn FnMut(Cell, &mut MachineValues) -> Result<(), Fault>| {
                body.each(column, remarks, |cell| read(cell, &mut machines[self.machine_of[cell.row()]]))
            };
            if let Some(column) = side.column(SPEED) {
                each(column, &mut |cell, machine| speed_of(cell).map(|speed| machine.speed = speed))?;
            }
            if let Some((column, times)) = &from {
                each(*column, &mut |cell, machine| {
                    times.point(cell, Edge::Start).map(|time| machine.from = Some(time))
                })?;
            }
            if let Some((column, times)) = &down {
                each(*column, &mut |cell, machine| spans(cell, times).map(|spans| machine.down.extend(spans)))?;
            }
            let Some((until, ends)) = &down_until else { return Ok(()) };
            let mut starts = vec![None; body.row_count()];
            if let Some((column, times)) = &down_from {
                each(*column, &mut |cell, _| {
                    body.cell(cell.row(), *until).ok_or(Fault::Other("has no end beside it; fill that in"))?;
                    times.point(cell, Edge::Start).map(|time| starts[cell.row()] = Some(time))
                })?;
            }
            each(*until, &mut |cell, machine| {
                let end = ends.point(cell, Edge::End)?;
                // Without a start, the machine is down already.
                let start = starts[cell.row()].unwrap_or(end.min(now));
                span([start, end]).map(|span| machine.down.push(span))
            })
        })?;
        Ok(machines)
    }
}

/// What is wrong with a name that is not one of the `machines`.
pub(crate) fn unknown(name: &str, machines: &Names) -> String {
    format!(
        "there is no machine {}; the machines are {}",
        quoted(name.trim()),
        listed(machines.all())
    )
}

/// The table of machines that the user gives.
pub(crate) fn given<'a>(
    machines: &'a Machines,
    score: HeaderScore,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Opened<'a>, ReadError> {
    match &machines.0 {
        Named::Listed(names) => {
            let label = Label { table: MACHINES, words: "⟦machines⟧: ".into() };
            let header = options.columns.header_of(NAME).unwrap_or(NAME.name);
            let table =
                Table::of_values(&[header], names.len(), |row, _| Some(Value::Text(&names[row])));
            Ok(Opened { table: Cow::Owned(table.map_err(|error| label.before(error))?), label })
        }
        Named::Table(table) => Place::Given(table).open((MACHINES, score), options, remarks),
    }
}

/// The machines' names, and each row's machine. The rows of one differ only in their down time.
fn group_rows<'a>(
    side: &Side,
    (body, name): (&Body<'a>, Column),
    remarks: &mut Remarks,
) -> Result<(Vec<&'a str>, Vec<usize>), ReadError> {
    let is_down_time = |role: &Role| [DOWN, DOWN_FROM, DOWN_UNTIL].contains(&role);
    let may_repeat = side.found.iter().any(|it| is_down_time(it.0));
    let (mut names, mut firsts, mut machine_of) = (Vec::new(), HashMap::new(), Vec::new());
    for (row, text) in
        body.values(name, None, remarks, |cell| Ok(cell.text()))?.into_iter().enumerate()
    {
        let (machine, first) = *firsts.entry(folded(text)).or_insert((names.len(), row));
        if first == row {
            names.push(text);
        } else if !may_repeat {
            return Err(body.error(
                row,
                name,
                format!("{} is also in {}", quoted(text), body.place(first)),
            ));
        }
        machine_of.push(machine);
    }
    for &(_, column) in side.found.iter().filter(|it| !is_down_time(it.0)) {
        let mut said = vec![None::<Cell>; names.len()];
        for cell in body.cells(column) {
            let earlier = *said[machine_of[cell.row()]].get_or_insert(cell);
            if earlier.row() != cell.row() && folded(earlier.text()) != folded(cell.text()) {
                let (value, place) = (quoted(cell.text()), body.place(earlier.row()));
                return Err(body.error(
                    cell.row(),
                    column,
                    format!("{value} differs from the same machine's in {place}"),
                ));
            }
        }
    }
    Ok((names, machine_of))
}

fn speed_of(cell: Cell) -> Result<(Ratio, Speed), Fault> {
    let ratio = cell.number_or_percentage()?;
    let [work, time] =
        [ratio.numerator(), ratio.denominator()].map(|part| u32::try_from(part).ok());
    let fault = Fault::Other("is not a speed above zero, of at most nine digits");
    Ok((ratio, work.zip(time).and_then(|(work, time)| Speed::new(work, time)).ok_or(fault)?))
}

/// Spans with commas or semicolons between them. A day stands for all of it.
pub(super) fn spans(cell: Cell, times: &LimitColumn) -> Result<Vec<[Ratio; 2]>, Fault> {
    let one = |cell: Cell| {
        let [start, end] = match cell.text().split_once("..") {
            Some((start, end)) if !end.contains("..") => {
                [start, end].map(|text| cell.part(text.trim()))
            }
            None if times.is_day(cell) => [cell; 2],
            _ => return Err(NO_SPAN),
        };
        span([times.point(start, Edge::Start)?, times.point(end, Edge::End)?])
    };
    one(cell).map(|whole| vec![whole]).or_else(|_| {
        let parts = cell.text().split(if cell.text().contains(';') { ';' } else { ',' });
        parts
            .map(str::trim)
            .filter(|part| !part.is_empty())
            .map(|part| one(cell.part(part)))
            .collect()
    })
}

fn span([start, end]: [Ratio; 2]) -> Result<[Ratio; 2], Fault> {
    if end.is_below(start) { Err(BACKWARDS) } else { Ok([start, end]) }
}
