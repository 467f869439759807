//! The families of the jobs, and those that the machines are set up for. Where changeovers go by attributes, a family is
//! the jobs that agree in all of those.

use std::borrow::Cow;
use std::collections::HashMap;

use pwc_table::{Body, ReadError, Remarks, quoted};

use crate::job_list::headers::families::{BETWEEN_PARTS, FamilyColumns, NO_VALUE, name_of};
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
    /// The family itself if any changeover goes by that, and then the attributes.
    pub(crate) parts: Vec<Part>,
}

/// One thing that changeovers go by.
#[derive(Clone, Debug, Default)]
pub(crate) struct Part {
    /// `None` for the family itself.
    pub(crate) attribute: Option<Box<str>>,
    /// Its values, those of jobs first, and the number of those.
    pub(crate) names: Vec<Box<str>>,
    pub(crate) count_of_jobs: usize,
    pub(crate) of_families: Vec<Option<usize>>,
    /// By the folded names.
    places: HashMap<String, usize>,
}

impl Families {
    /// `machines` has the name of what each is set up for.
    pub(crate) fn read(
        body: &Body,
        columns: &FamilyColumns,
        machines: &[Option<Cow<str>>],
        remarks: &mut Remarks,
    ) -> Result<Self, ReadError> {
        columns.all().try_for_each(|column| body.each(column, remarks, |_| Ok(())))?;
        let attributes = columns.parts.attributes.iter().cloned().map(Some);
        let parts = columns.parts.has_family.then_some(None).into_iter().chain(attributes);
        let mut all = Self {
            parts: parts.map(|attribute| Part { attribute, ..Part::default() }).collect(),
            ..Self::default()
        };
        let (mut known, mut values) = (HashMap::new(), Vec::new());
        for row in 0..body.row_count() {
            values.clear();
            values.extend(
                all.parts
                    .iter_mut()
                    .zip(columns.values(body, row))
                    .map(|(part, name)| Some(part.place_of(name?))),
            );
            let family = all.family_with(&values, &mut known);
            all.of_jobs.push(family);
        }
        all.count_of_jobs = all.names.len();
        all.have_their_column = columns.attributes.is_empty()
            && columns.families.first().is_some_and(|&first| {
                first.header.eq_ignore_ascii_case("family")
                    && body.cells(first).count() == all.of_jobs.iter().flatten().count()
            });
        for part in &mut all.parts {
            part.count_of_jobs = part.names.len();
            let lacks = |&row: &usize| {
                all.of_jobs[row].and_then(|family| part.of_families[family]).is_none()
            };
            let what = match &part.attribute {
                Some(name) => format!(
                    "the job has no {}, so no change of that comes before or after it",
                    quoted(name)
                ),
                None if columns.attributes.is_empty() => {
                    "the job has no family, so no changeover comes before or after it".into()
                }
                None => "the job has no family, so only its attributes make changeovers".into(),
            };
            body.warn(&Vec::from_iter((0..body.row_count()).filter(lacks)), what, remarks);
        }

        let set_ups = machines.iter().map(|name| match name {
            Some(name) => all.values_named(name, (body, columns), remarks),
            None => vec![None; all.parts.len()],
        });
        let set_ups = Vec::from_iter(set_ups);
        let by_part = Vec::from_iter(all.parts.iter_mut().enumerate().map(|(at, part)| {
            let names = Vec::from_iter(
                set_ups.iter().map(|values| values[at].as_deref().unwrap_or_default()),
            );
            let found = part.index().find_all(&names, Same::InAnyCase);
            let place = |(name, found): (&str, Result<usize, _>)| {
                (!name.is_empty()).then(|| found.unwrap_or_else(|_| part.place_of(name)))
            };
            Vec::from_iter(names.into_iter().zip(found).map(place))
        }));
        for machine in 0..machines.len() {
            let family = all.family_with(
                &Vec::from_iter(by_part.iter().map(|values| values[machine])),
                &mut known,
            );
            all.of_machines.push(family);
        }
        Ok(all)
    }

    pub(crate) fn index(&self) -> Names<'_> {
        Names::new(self.names.iter().map(AsRef::as_ref))
    }

    /// The one with a value for each part, which is added unless it is `known`.
    fn family_with(
        &mut self,
        values: &[Option<usize>],
        known: &mut HashMap<Vec<Option<usize>>, usize>,
    ) -> Option<usize> {
        if let Some(&family) = known.get(values) {
            return Some(family);
        }
        let names = Vec::from_iter(
            self.parts.iter().zip(values).map(|(part, value)| Some(&*part.names[(*value)?])),
        );
        self.names.push(name_of(&names)?.into());
        self.parts.iter_mut().zip(values).for_each(|(part, &value)| part.of_families.push(value));
        known.insert(values.into(), known.len());
        Some(known.len() - 1)
    }

    /// The value for each part that a machine's set-up stands for. It names them all, or else a family or a product of the
    /// jobs, and then has the values on which those agree.
    fn values_named(
        &self,
        name: &str,
        (body, columns): (&Body, &FamilyColumns),
        remarks: &mut Remarks,
    ) -> Vec<Option<String>> {
        let values = |family: usize| {
            Vec::from_iter(
                self.parts
                    .iter()
                    .map(|part| Some(part.names[part.of_families[family]?].to_string())),
            )
        };
        if columns.attributes.is_empty() {
            return vec![Some(name.into())];
        }
        if let Some(family) = self.names.iter().position(|known| **known == *name) {
            return values(family);
        }
        let is_named = |&row: &usize| {
            columns
                .families
                .iter()
                .filter_map(|&column| body.cell(row, column))
                .any(|cell| folded(cell.text()) == folded(name))
        };
        let of_jobs =
            (0..body.row_count()).filter(is_named).filter_map(|row| self.of_jobs[row]).map(values);
        let agreed = of_jobs.reduce(|all, more| {
            all.into_iter().zip(more).map(|(a, b)| a.filter(|a| Some(a) == b.as_ref())).collect()
        });
        let stated = Vec::from_iter(
            name.split(BETWEEN_PARTS).map(|value| (value != NO_VALUE).then(|| value.trim().into())),
        );
        if agreed.is_none() && stated.len() == self.parts.len() {
            return stated;
        }
        let mut values = agreed.unwrap_or_else(|| vec![None; self.parts.len()]);
        if columns.parts.has_family {
            values[0].get_or_insert_with(|| name.into());
        }
        if let Some((part, _)) = self.parts.iter().zip(&values).find(|(_, value)| value.is_none()) {
            let attribute = quoted(part.attribute.as_deref().unwrap_or_default());
            remarks.warn(format!(
                "a machine is set up for {}, which does not tell its {attribute}, so a changeover may be missing; give the machines \
                 a column {attribute}",
                quoted(name)
            ));
        }
        values
    }
}

impl Part {
    pub(crate) fn index(&self) -> Names<'_> {
        Names::new(self.names.iter().map(AsRef::as_ref))
    }

    fn place_of(&mut self, name: &str) -> usize {
        *self.places.entry(folded(name)).or_insert_with(|| {
            self.names.push(name.into());
            self.names.len() - 1
        })
    }
}
