//! The columns by which changeovers tell jobs apart.

use std::borrow::Cow;

use pwc_table::{Body, Cell, Column, Header, ReadError, listed, quoted};

use crate::job_list::names::Names;

/// In the name of a family that has several parts: what stands between them, and for one that it lacks.
pub(crate) const BETWEEN_PARTS: &str = " / ";
pub(crate) const NO_VALUE: &str = "-";

/// What the changeovers go by.
#[derive(Clone, Default)]
pub(crate) struct Parts {
    /// Whether any goes by the family itself.
    pub(crate) has_family: bool,
    pub(crate) attributes: Vec<Box<str>>,
}

#[derive(Default)]
pub(crate) struct FamilyColumns<'a> {
    /// The families and the products, as far as the list has them. A job's is in the first that it fills.
    pub(crate) families: Vec<Column<'a>>,
    pub(crate) parts: Parts,
    /// One for each of the attributes there.
    pub(crate) attributes: Vec<Column<'a>>,
}

impl Parts {
    /// For each attribute, the column of its name.
    pub(crate) fn columns<'a>(&self, header: &Header<'a>) -> Vec<Option<Column<'a>>> {
        let (cells, key) =
            (header.cells(), |name: &str| Cell::of(name).key().replace("colour", "color"));
        let names = Names::new(cells.iter().map(|cell| cell.text()));
        let find = |name: &str| {
            let alike = || cells.iter().position(|cell| key(cell.text()) == key(name));
            names.find(name).ok().or_else(alike).map(|place| Column::new(cells[place]))
        };
        self.attributes.iter().map(|name| find(name)).collect()
    }
}

impl<'a> FamilyColumns<'a> {
    pub(crate) fn find(
        header: &Header<'a>,
        parts: &Parts,
        families: Vec<Column<'a>>,
    ) -> Result<Self, ReadError> {
        let found = parts.columns(header).into_iter().zip(&parts.attributes).map(|(column, name)| {
            column.ok_or_else(|| {
                let all = listed(header.cells().iter().map(|cell| cell.text()));
                header.error(format!("the changeovers go by the attribute {}, and there is no such column among {all}", quoted(name)))
            })
        });
        Ok(Self { families, parts: parts.clone(), attributes: found.collect::<Result<_, _>>()? })
    }

    pub(crate) fn all(&self) -> impl Iterator<Item = Column<'a>> {
        self.families.iter().chain(&self.attributes).copied()
    }

    /// What the row says of its family itself.
    pub(crate) fn family<'b>(&self, body: &Body<'b>, row: usize) -> Option<&'b str> {
        self.families.iter().find_map(|&column| body.cell(row, column)).map(Cell::text)
    }

    /// The row's value for each part.
    pub(crate) fn values<'b>(
        &self,
        body: &Body<'b>,
        row: usize,
    ) -> impl Iterator<Item = Option<&'b str>> {
        let attributes =
            self.attributes.iter().map(move |&column| body.cell(row, column).map(Cell::text));
        self.parts.has_family.then(|| self.family(body, row)).into_iter().chain(attributes)
    }

    pub(crate) fn name<'b>(&self, body: &Body<'b>, row: usize) -> Option<Cow<'b, str>> {
        name_of(&Vec::from_iter(self.values(body, row)))
    }
}

/// Of the family with these values. `None` if it has none.
pub(crate) fn name_of<'a>(values: &[Option<&'a str>]) -> Option<Cow<'a, str>> {
    let first = values.iter().flatten().next()?;
    let joined = || {
        Vec::from_iter(values.iter().map(|value| value.unwrap_or(NO_VALUE)))
            .join(BETWEEN_PARTS)
            .into()
    };
    Some(if values.len() == 1 { Cow::Borrowed(first) } else { joined() })
}
