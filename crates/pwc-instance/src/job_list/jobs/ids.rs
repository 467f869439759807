//! The jobs' ids.

use std::collections::HashMap;

use pwc_table::{Body, Column, ReadError, Remarks, quoted};

use crate::job_list::headers::layout::Layout;

/// `None` if the list has none that serve.
pub(crate) fn read(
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
pub(crate) fn of_all(body: &Body, column: Column) -> Vec<Box<str>> {
    (0..body.row_count())
        .map(|row| body.cell(row, column).map_or("", |cell| cell.text()).into())
        .collect()
}
