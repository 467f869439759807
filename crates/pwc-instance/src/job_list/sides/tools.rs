//! The table of tools: moulds, fixtures, operators and whatever else jobs hold.

use std::collections::HashMap;

use pwc_table::{Cell, Fault, Ratio, ReadError, Remarks, quoted};

use super::machines::spans;
use super::place::Opened;
use super::side::{self, Side, bare_unit};
use crate::job_list::headers::roles::tool::*;
use crate::job_list::model::links::ToolValues;
use crate::job_list::names::{Names, machine_of};
use crate::job_list::options::ReadOptions;
use crate::job_list::times::limits::{Edge, Limits};
use crate::job_list::words::folded;

/// `machines` are their names, if they have any, and their number.
pub(crate) fn read(
    Opened { table, label }: &Opened,
    (limits, step): (Limits, Option<Ratio>),
    (options, machines): (&ReadOptions, (Option<&Names>, usize)),
    remarks: &mut Remarks,
) -> Result<Vec<ToolValues>, ReadError> {
    label.on(remarks, |remarks| {
        let Some(side) = Side::new(table, ALL, options, remarks)? else { return Ok(Vec::new()) };
        let name = side.column(NAME).ok_or_else(|| side.missing(NAME, "no column `tool`, for the names, among"))?;
        side.tell(None, remarks);
        let mut body = side::body(&side.header, [name; 2], "a tool", remarks)?;
        body.settle_mark(side.column(MOUNT).as_slice(), options.decimal, None);
        let (names, mut rows) = (body.values(name, None, remarks, |cell| Ok(cell.text()))?, HashMap::new());
        for (row, text) in names.iter().enumerate() {
            if let Some(first) = rows.insert(folded(text), row) {
                return Err(body.error(row, name, format!("{} is also in {}; give it one row, with a `count`", quoted(text), body.place(first))));
            }
        }
        let mut tools = Vec::from_iter(names.into_iter().map(ToolValues::new));
        if let Some(column) = side.column(COUNT) {
            body.each(column, remarks, |cell| whole_number(cell).map(|count| tools[cell.row()].count = count))?;
        }
        if let Some(column) = side.column(MOUNT) {
            let bare = bare_unit((&body, &[column]), side.unit_of(column), limits.times, remarks);
            body.each(column, remarks, |cell| {
                let (tool, mount) = (&mut tools[cell.row()], limits.times.read(cell, bare, column.unit_before_colon())?);
                tool.mount = step.map_or(Some(mount), |step| mount.rounded_to(step)).ok_or(Fault::OutOfRange)?;
                let is_shared = tool.count > 1 && mount.numerator() > 0;
                if is_shared { Err(Fault::Other("is a mount, which only a tool that exists once can have; give each copy a row and a name")) } else { Ok(()) }
            })?;
        }
        if let Some(mut column) = side.column(DOWN) {
            column.unit = limits.origin.is_none().then(|| bare_unit((&body, &[column]), side.unit_of(column), limits.times, remarks)).flatten();
            let times = limits.of((&body, column), Edge::End, remarks);
            body.each(column, remarks, |cell| spans(cell, &times).map(|spans| tools[cell.row()].down = spans))?;
        }
        if let Some(column) = side.column(MACHINE) {
            let machine = |cell| machine_of(cell, machines).ok_or(Fault::Other("is not one of the machines"));
            body.each(column, remarks, |cell| machine(cell).map(|at| tools[cell.row()].machine = Some(at)))?;
        }
        Ok(tools)
    })
}

fn whole_number(cell: Cell) -> Result<usize, Fault> {
    let whole = Some(cell.number()?).filter(|number| number.denominator() == 1);
    whole
        .and_then(|number| number.numerator().try_into().ok())
        .ok_or(Fault::Other("is not a whole number"))
}
