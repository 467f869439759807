//! The jobs' ids.

use std::collections::HashMap;

use pwc_table::{Body, Column, ReadError, Remarks, quoted};

use super::routes::Routes;
use crate::job_list::floor::history::Archive;
use crate::job_list::headers::layout::Layout;

pub(crate) struct Ids {
    /// Of the jobs to plan. `None` if they go by their positions, and no row is left out.
    pub(crate) names: Option<Vec<Box<str>>>,
    /// Whether those are more than positions.
    pub(crate) are_stated: bool,
    /// Whether they are made of an order and an operation.
    pub(crate) are_of_routes: bool,
    /// If they are stated, and the list is kept whole in an archive.
    pub(crate) of_all_rows: Option<Vec<Box<str>>>,
}

impl Ids {
    /// The jobs had these `positions` before some rows were left out.
    pub(crate) fn read(
        (body, positions): (&Body, Option<Vec<usize>>),
        (archive, routes): (Option<&Archive>, Option<&Routes>),
        layout: &Layout,
        remarks: &mut Remarks,
    ) -> Result<Self, ReadError> {
        if let Some((ids, archive)) = routes.and_then(|routes| routes.ids.as_ref()).zip(archive) {
            let names = Some(archive.planned_rows().map(|row| ids[row].clone()).collect());
            return Ok(Self {
                names,
                are_stated: true,
                are_of_routes: true,
                of_all_rows: Some(ids.clone()),
            });
        }
        let stated = stated(body, layout, remarks)?;
        let are_stated = stated.is_some();
        // A job keeps its number when a row before it is left out.
        let numbers =
            || Some(positions?.into_iter().map(|at| (at + 1).to_string().into()).collect());
        let column = layout.job.filter(|_| are_stated);
        let of_all_rows =
            archive.zip(column).map(|(archive, column)| of_all(&archive.body, column));
        Ok(Self { names: stated.or_else(numbers), are_stated, are_of_routes: false, of_all_rows })
    }
}

/// `None` if the list has none that serve.
fn stated(
    body: &Body,
    layout: &Layout,
    remarks: &mut Remarks,
) -> Result<Option<Vec<Box<str>>>, ReadError> {
    match layout.job.map(|column| names(body, column, remarks)).transpose() {
        Err(error) if layout.has_loose_ids => {
            let cause = error.remark().marked();
            remarks.warn(format!("the jobs go by their positions, because of {cause}"));
            Ok(None)
        }
        names => names,
    }
}

fn names(body: &Body, column: Column, remarks: &mut Remarks) -> Result<Vec<Box<str>>, ReadError> {
    let names = body.values(column, None, remarks, |cell| Ok(cell.text()))?;
    let mut seen = HashMap::with_capacity(names.len());
    for (row, &name) in names.iter().enumerate() {
        if let Some(earlier) = seen.insert(name, row) {
            let (name, earlier) = (quoted(name), body.place(earlier));
            let remedy = "make the ids differ, or number the jobs by position with ⟦columns job=⟧";
            return Err(body.error(
                row,
                column,
                format!("the id {name} is also in {earlier}; {remedy}"),
            ));
        }
    }
    drop(seen);
    Ok(names.into_iter().map(Box::from).collect())
}

/// Those of all rows, as far as they have any.
fn of_all(body: &Body, column: Column) -> Vec<Box<str>> {
    (0..body.row_count())
        .map(|row| body.cell(row, column).map_or("", |cell| cell.text()).into())
        .collect()
}
