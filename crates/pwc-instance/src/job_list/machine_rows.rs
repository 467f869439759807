//! The table of machines: their names, speeds, and the time that they do not have.

use std::collections::HashMap;

use pwc_table::{
    Body, Cell, Column, DecimalMark, Fault, Header, Ratio, ReadError, Remarks, listed, quoted,
};

use super::hours::Hours;
use super::limits::{Limits, Side};
use super::machines;
use super::shop::MachineValues;
use super::side_table::{Found, MACHINES, labelled, warn_of_unused};
use super::words::folded;
use crate::{Instance, InstanceError, Speed};

const NO_SPAN: Fault = Fault::Other(
    "is not a list of spans such as 100..160, 300..320, or of days; \
     if a time has a comma in it, put semicolons between the spans",
);

pub(super) struct MachineRows<'a> {
    label: &'a str,
    body: Body<'a>,
    pub(super) names: Vec<Box<str>>,
    /// By the [`folded`] name.
    places: HashMap<String, usize>,
    /// The speed, the end of the busy time, and the down time.
    columns: [Option<Column<'a>>; 3],
    own_hours: Vec<Option<Hours>>,
    /// What each is set up for at first.
    pub(super) families: Vec<Option<&'a str>>,
}

impl<'a> MachineRows<'a> {
    pub(super) fn new(
        Found { table, label }: &'a Found,
        decimal: Option<DecimalMark>,
        remarks: &mut Remarks,
    ) -> Result<Self, ReadError> {
        labelled(label, remarks, |remarks| {
            let none = || ReadError::new("the table has no machines");
            let header = Header::find(table, &machines::score);
            let header = header.filter(|_| !table.is_empty_list()).ok_or_else(none)?;
            let found = machines::columns(header.cells());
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
                &Vec::from_iter(found.into_iter().flatten()),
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
                let parsed =
                    cell.text().parse().map_err(|error| body.error(cell.row(), column, error));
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
            let names = names.into_iter().map(Box::from).collect();
            Ok(Self {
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
    pub(super) fn hours(&self, usual: Option<&Hours>) -> Option<Vec<Hours>> {
        self.own_hours.iter().flatten().next()?;
        let usual = usual.cloned().unwrap_or_else(Hours::around_the_clock);
        Some(self.own_hours.iter().map(|own| own.as_ref().unwrap_or(&usual).clone()).collect())
    }

    /// The machine of this name, in any letter case.
    pub(super) fn find(&self, name: &str) -> Option<usize> {
        self.places.get(&folded(name)).copied()
    }

    /// What is wrong with a name that [`Self::find`] does not know.
    pub(super) fn unknown(&self, name: &str) -> String {
        format!(
            "there is no machine {}; the machines are {}",
            quoted(name.trim()),
            listed(&self.names)
        )
    }

    pub(super) fn values(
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
