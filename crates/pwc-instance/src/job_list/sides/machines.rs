//! The table of machines: their names, speeds, and the time that they do not have.

use std::borrow::Cow;
use std::collections::HashMap;

use pwc_table::{
    Body, Cell, Column, DecimalMark, Fault, Header, Ratio, ReadError, Remarks, Table, Value,
    listed, quoted,
};

use super::place::{Found, Label, MACHINES, Place, labelled, warn_of_unused};
use crate::job_list::clock::hours::Hours;
use crate::job_list::model::shop::MachineValues;
use crate::job_list::options::machines::{Machines, Named};
use crate::job_list::times::limits::{Limits, Side};
use crate::job_list::words::{first_named, folded};
use crate::{Instance, InstanceError, Speed};

const ROLES: [&str; 6] = ["machine", "speed", "from", "down", "hours", "family"];
/// As [`first_named`] takes them.
const HEADERS: [&str; 6] = [
    "machine machinename name resource workcenter workcentre",
    "speed",
    "from busyuntil availablefrom",
    "down downtime",
    "hours",
    "family product",
];
const NO_SPAN: Fault = Fault::Other(
    "is not a list of spans such as 100..160, 300..320, or of days; \
     if a time has a comma in it, put semicolons between the spans",
);

pub(crate) struct MachineRows<'a> {
    label: &'a Label,
    body: Body<'a>,
    pub(crate) names: Vec<Box<str>>,
    /// The most commas and semicolons in one name.
    pub(crate) most_commas: usize,
    /// By the [`folded`] name.
    places: HashMap<String, usize>,
    /// The speed, the end of the busy time, and the down time.
    columns: [Option<Column<'a>>; 3],
    own_hours: Vec<Option<Hours>>,
    /// What each is set up for at first.
    pub(crate) families: Vec<Option<&'a str>>,
}

impl<'a> MachineRows<'a> {
    pub(crate) fn new(
        Found { table, label }: &'a Found,
        decimal: Option<DecimalMark>,
        remarks: &mut Remarks,
    ) -> Result<Self, ReadError> {
        labelled(label, remarks, |remarks| {
            let none = || ReadError::new("the table has no machines");
            let header = Header::find(table, &score);
            let header = header.filter(|_| !table.is_empty_list()).ok_or_else(none)?;
            let found = columns(header.cells());
            let [Some(name), speed, from, down, hours, family] =
                found.map(|cell| cell.map(Column::new))
            else {
                let all = listed(header.cells().iter().map(|cell| cell.text()));
                return Err(
                    header.error(format!("no column `machine`, for the names, among {all}"))
                );
            };
            let known = "`speed`, `from`, `down`, `hours` and `family`";
            warn_of_unused(
                &header,
                &Vec::from_iter(
                    ROLES.into_iter().zip(found).filter_map(|(role, cell)| Some((role, cell?))),
                ),
                (MACHINES, known),
                remarks,
            );
            let mut body = Body::new(&header, name, remarks)?;
            body.drop_total(Some(name), "a machine", remarks);
            if body.row_count() > Instance::MAX_MACHINES {
                return Err(ReadError::new(InstanceError::Machines(body.row_count()).to_string()));
            }
            body.settle_mark(&Vec::from_iter(speed.into_iter().chain(from)), decimal, None);
            let mut own_hours = vec![None; body.row_count()];
            for (column, cell) in
                hours.into_iter().flat_map(|own| body.cells(own).map(move |cell| (own, cell)))
            {
                let parsed = cell.text().parse().map_err(|error: ReadError| {
                    body.error(cell.row(), column, error.remark().marked())
                });
                own_hours[cell.row()] = Some(parsed?);
            }
            let names = body.values(name, None, remarks, |cell| Ok(cell.text()))?;
            let mut places = HashMap::new();
            for (row, own) in names.iter().enumerate() {
                if let Some(earlier) = places.insert(folded(own), row) {
                    let cause = format!("{} is also in {}", quoted(own), body.place(earlier));
                    return Err(body.error(row, name, cause));
                }
            }
            if names.is_empty() {
                return Err(none());
            }
            let mut families = vec![None; names.len()];
            if let Some(column) = family {
                body.each(column, remarks, |cell| {
                    families[cell.row()] = Some(cell.text());
                    Ok(())
                })?;
            }
            let commas = names.iter().map(|name| name.matches([',', ';']).count());
            let most_commas = commas.max().unwrap_or(0);
            let names = names.into_iter().map(Box::from).collect();
            Ok(Self {
                most_commas,
                label,
                body,
                names,
                places,
                columns: [speed, from, down],
                own_hours,
                families,
            })
        })
    }

    /// Each machine's hours, if any has its own. The others work the `usual` ones.
    pub(crate) fn hours(&self, usual: Option<&Hours>) -> Option<Vec<Hours>> {
        self.own_hours.iter().flatten().next()?;
        let usual = usual.cloned().unwrap_or_else(Hours::around_the_clock);
        Some(self.own_hours.iter().map(|own| own.as_ref().unwrap_or(&usual).clone()).collect())
    }

    /// The machine of this name, in any letter case.
    pub(crate) fn find(&self, name: &str) -> Option<usize> {
        self.places.get(&folded(name)).copied()
    }

    /// What is wrong with a name that [`Self::find`] does not know.
    pub(crate) fn unknown(&self, name: &str) -> String {
        format!(
            "there is no machine {}; the machines are {}",
            quoted(name.trim()),
            listed(&self.names)
        )
    }

    pub(crate) fn values(
        &self,
        limits: Limits,
        remarks: &mut Remarks,
    ) -> Result<Vec<MachineValues>, ReadError> {
        let (body, [speed, from, down]) = (&self.body, self.columns);
        let mut machines = vec![MachineValues::default(); self.names.len()];
        labelled(self.label, remarks, |remarks| {
            if let Some(column) = speed {
                body.each(column, remarks, |cell| {
                    machines[cell.row()].speed = speed_of(cell)?;
                    Ok(())
                })?;
            }
            if let Some((column, limits)) = from.map(|own| (own, limits.of(body, own))) {
                body.each(column, remarks, |cell| {
                    machines[cell.row()].from = not_before_zero(limits.point(cell, Side::Start)?);
                    Ok(())
                })?;
            }
            if let Some((column, limits)) = down.map(|own| (own, limits.of(body, own))) {
                body.each(column, remarks, |cell| {
                    machines[cell.row()].down = spans(cell, limits)?;
                    Ok(())
                })?;
            }
            Ok(machines)
        })
    }
}

/// The table of machines that the user gives. `encoding` is the job list's.
pub(crate) fn given<'a>(
    machines: &'a Machines,
    encoding: Option<&'a str>,
) -> Result<Found<'a>, ReadError> {
    match &machines.0 {
        Named::Listed(names) => {
            let name = |row: usize, _| Some(Value::Text(&names[row]));
            let table = Table::of_values(&["machine"], names.len(), name);
            Found::new(
                Label { table: MACHINES, words: "⟦machines⟧: ".into() },
                table.map(Cow::Owned),
            )
        }
        Named::Table(table) => Place::Given(table, encoding).open(MACHINES, &score),
    }
}

pub(crate) fn score(row: &[Cell]) -> usize {
    columns(row).iter().flatten().count()
}

/// The header's cell for the name, the speed, the end of the busy time, the down time, the hours and the family.
fn columns<'a>(row: &[Cell<'a>]) -> [Option<Cell<'a>>; 6] {
    first_named(row, HEADERS)
}

fn speed_of(cell: Cell) -> Result<(Ratio, Speed), Fault> {
    let ratio = cell.number_or_percentage()?;
    let [work, time] =
        [ratio.numerator(), ratio.denominator()].map(|part| u32::try_from(part).ok());
    let fault = Fault::Other("is not a speed above zero, of at most nine digits");
    Ok((ratio, work.zip(time).and_then(|(work, time)| Speed::new(work, time)).ok_or(fault)?))
}

/// Spans with commas or semicolons between them. A day stands for all of it.
fn spans(cell: Cell, limits: Limits) -> Result<Vec<[Ratio; 2]>, Fault> {
    let span = |cell: Cell| {
        let [start, end] = match cell.text().split_once("..") {
            Some((start, end)) if !end.contains("..") => {
                [start, end].map(|text| Cell::of(text.trim()))
            }
            None if limits.is_day(cell) => [cell; 2],
            _ => return Err(NO_SPAN),
        };
        let [start, end] = [limits.point(start, Side::Start)?, limits.point(end, Side::End)?];
        match start.approximate() <= end.approximate() {
            true => Ok([start, end].map(not_before_zero)),
            false => Err(Fault::Other("has a span that ends before it starts")),
        }
    };
    span(cell).map(|whole| vec![whole]).or_else(|_| {
        let parts = cell.text().split(if cell.text().contains(';') { ';' } else { ',' });
        parts.map(str::trim).filter(|part| !part.is_empty()).map(Cell::of).map(span).collect()
    })
}

fn not_before_zero(time: Ratio) -> Ratio {
    if time.numerator() < 0 { Ratio::whole(0) } else { time }
}
