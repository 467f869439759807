//! Orders whose rows are operations that follow each other.

use std::collections::HashMap;

use pwc_table::{Body, Column, Ratio, ReadError, Remarks, quoted};

use super::rows::sorted;
use crate::job_list::floor::history::Archive;
use crate::job_list::headers::layout::Layout;

/// Rows count among all of the list, and jobs among those that are planned.
pub(crate) struct Routes {
    pub(crate) names: Vec<Box<str>>,
    /// Each order's rows, by their operations.
    pub(crate) rows: Vec<Vec<usize>>,
    /// Each order's jobs, likewise.
    pub(crate) jobs: Vec<Vec<usize>>,
    /// Each row's id, if the list has none but the orders and their operations.
    pub(crate) ids: Option<Vec<Box<str>>>,
}

impl Routes {
    /// `None` unless some order has several operations.
    pub(crate) fn read(archive: &Archive, layout: &Layout) -> Result<Option<Self>, ReadError> {
        let (Some([order, operation]), body) = (layout.links.route, &archive.body) else {
            return Ok(None);
        };
        let (mut places, mut names, mut rows) =
            (HashMap::new(), Vec::<Box<str>>::new(), Vec::<Vec<usize>>::new());
        for cell in body.cells(order) {
            let place = *places.entry(cell.text()).or_insert(names.len());
            if place == names.len() {
                names.push(cell.text().into());
                rows.push(Vec::new());
            }
            rows[place].push(cell.row());
        }
        if rows.iter().all(|rows| rows.len() == 1) {
            return Ok(None);
        }
        let numbers = body.some_values(
            Some(operation),
            |row| body.cell(row, order).is_some(),
            &mut Remarks::default(),
            |cell| cell.number(),
        )?;
        for (name, rows) in names.iter().zip(&mut rows).filter(|(_, rows)| rows.len() > 1) {
            rows.sort_by_key(|&row| numbers[row]);
            if numbers[rows[0]].is_none() {
                return Err(body.error(
                    rows[0],
                    operation,
                    format!(
                        "the order {} has several rows, so each needs the number of its operation",
                        quoted(name)
                    ),
                ));
            }
            if let Some(pair) = rows.windows(2).find(|pair| numbers[pair[0]] == numbers[pair[1]]) {
                return Err(body.error(
                    pair[1],
                    operation,
                    format!(
                        "the order {} has this operation in {} too",
                        quoted(name),
                        body.place(pair[0])
                    ),
                ));
            }
        }
        let has_own_ids =
            layout.job.is_some_and(|it| it.index != order.index && it.index != operation.index)
                && !layout.has_loose_ids;
        let id = |row: usize| match [order, operation]
            .map(|column| body.cell(row, column).map(|cell| cell.text()))
        {
            [Some(order), Some(operation)] => Ok(format!("{order}/{operation}").into()),
            [Some(order), None] => Ok(order.into()),
            [None, _] => {
                Err(body.error(row, order, "the order is missing; fill it in on every row"))
            }
        };
        let ids = (!has_own_ids).then(|| (0..body.row_count()).map(id).collect()).transpose()?;
        let jobs = rows
            .iter()
            .map(|rows| rows.iter().filter_map(|&row| archive.job_of(row)).collect())
            .collect();
        Ok(Some(Self { names, rows, jobs, ids }))
    }

    /// Leaves each order's value at its last job alone: that of the last which has a cell in the `column`.
    pub(crate) fn count_once<T: Clone>(
        &self,
        (body, column): (&Body, Option<Column>),
        values: &mut [T],
        nothing: T,
    ) {
        for (&last, earlier) in self
            .jobs
            .iter()
            .filter(|_| !values.is_empty())
            .filter_map(|jobs| jobs.split_last())
            .collect::<Vec<_>>()
        {
            let stated = earlier
                .iter()
                .chain([&last])
                .rfind(|&&job| column.is_some_and(|column| body.cell(job, column).is_some()));
            values[last] = values[*stated.unwrap_or(&last)].clone();
            earlier.iter().for_each(|&job| values[job] = nothing.clone());
        }
    }

    /// The same for the weights, and what it costs to be early.
    pub(crate) fn weigh_once(
        &self,
        (body, layout): (&Body, &Layout),
        [weights, earliness]: [&mut [Ratio]; 2],
    ) {
        self.count_once((body, layout.weight), weights, Ratio::whole(0));
        self.count_once((body, layout.earliness.or(layout.weight)), earliness, Ratio::whole(0));
    }

    /// A weight or a due date counts only on a row that is planned.
    pub(crate) fn warn_of_lost_values(
        &self,
        archive: &Archive,
        layout: &Layout,
        remarks: &mut Remarks,
    ) {
        for column in layout.weight.into_iter().chain(layout.due.map(|source| source.column)) {
            let stated = |rows: &'_ Vec<usize>| {
                Vec::from_iter(
                    rows.iter().copied().filter(|&row| archive.body.cell(row, column).is_some()),
                )
            };
            let open = self
                .rows
                .iter()
                .zip(&self.jobs)
                .filter(|(_, jobs)| !jobs.is_empty())
                .map(|(rows, _)| stated(rows));
            let mut lost = Vec::from_iter(
                open.filter(|rows| rows.iter().all(|&row| archive.job_of(row).is_none())).flatten(),
            );
            lost.sort_unstable();
            let what = format!(
                "this operation is not planned, and no other of its order has a {}; put that on the last",
                quoted(column.header)
            );
            archive.body.warn(&lost, what, remarks);
        }
    }

    /// Points out the orders whose last job has no due date.
    pub(crate) fn warn_of_undated(
        &self,
        body: &Body,
        due_dates: &[Option<Ratio>],
        remarks: &mut Remarks,
    ) {
        let lasts = self.jobs.iter().filter_map(|jobs| jobs.last().copied());
        let undated = sorted(lasts.filter(|&job| due_dates[job].is_none()));
        body.warn(&undated, "the order has no due date", remarks);
    }

    /// The orders' names, and the place among them of each of so many jobs.
    pub(crate) fn into_orders(self, count: usize) -> (Vec<Box<str>>, Vec<Option<usize>>) {
        let mut orders = vec![None; count];
        for (order, jobs) in self.jobs.iter().enumerate() {
            jobs.iter().for_each(|&job| orders[job] = Some(order));
        }
        (self.names, orders)
    }
}
