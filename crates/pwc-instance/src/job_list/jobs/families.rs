//! The families of the jobs, and those that the machines are set up for.

use std::collections::HashMap;

use pwc_table::{Body, Column, ReadError, Remarks};

use crate::job_list::names::{Names, Same};
use crate::job_list::words::folded;

#[derive(Clone, Debug, Default)]
pub(crate) struct Families {
    /// As each is first written. The jobs' come before those that only machines have.
    pub(crate) names: Vec<Box<str>>,
    /// The number of those that jobs have.
    pub(crate) count_of_jobs: usize,
    pub(crate) of_jobs: Vec<Option<usize>>,
    pub(crate) of_machines: Vec<Option<usize>>,
    /// Whether the list has all of its jobs' in a column `family`.
    pub(crate) have_their_column: bool,
}

impl Families {
    /// A job's is in the first of the `columns` that it fills.
    pub(crate) fn read(
        body: &Body,
        columns: &[Column],
        machines: &[Option<&str>],
        remarks: &mut Remarks,
    ) -> Result<Self, ReadError> {
        let (mut all, mut names) = (Self::default(), vec![None; body.row_count()]);
        for &column in columns {
            body.each(column, remarks, |cell| {
                names[cell.row()].get_or_insert(cell.text());
                Ok(())
            })?;
        }
        all.have_their_column = columns.first().is_some_and(|&first| {
            first.header.eq_ignore_ascii_case("family")
                && body.cells(first).count() == names.iter().flatten().count()
        });
        let lacking = Vec::from_iter((0..names.len()).filter(|&row| names[row].is_none()));
        body.warn(
            &lacking,
            "the job has no family, so no changeover comes before or after it",
            remarks,
        );
        let mut places = HashMap::new();
        let mut place_of = |name: &str, all: &mut Vec<Box<str>>| {
            *places.entry(folded(name)).or_insert_with(|| {
                all.push(name.into());
                all.len() - 1
            })
        };
        all.of_jobs = names.into_iter().map(|name| Some(place_of(name?, &mut all.names))).collect();
        all.count_of_jobs = all.names.len();
        let firsts = Vec::from_iter(machines.iter().map(|name| name.unwrap_or_default()));
        let known = all.index().find_all(&firsts, Same::InAnyCase);
        let first = |(name, known): (&Option<&str>, Result<usize, _>)| {
            name.map(|name| known.unwrap_or_else(|_| place_of(name, &mut all.names)))
        };
        all.of_machines = machines.iter().zip(known).map(first).collect();
        Ok(all)
    }

    pub(crate) fn index(&self) -> Names<'_> {
        Names::new(self.names.iter().map(AsRef::as_ref))
    }
}
