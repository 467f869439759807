//! The changeovers as the user gives them.

use std::str::FromStr;

use pwc_table::{Cell, ReadError, Unit};

use super::given::Given;
use super::setting::{Form, Settable};
use super::table::SideTable;

/// How long changeovers take. Parses from one duration between any two different families, such as `30min`.
#[derive(Clone, Debug)]
pub struct ChangeoverTimes(pub(crate) Stated);

#[derive(Clone, Debug)]
pub(crate) enum Stated {
    Usual(String),
    Table(SideTable),
}

/// The table has the columns `from`, `to` and `duration`, or is a matrix with a row for each family before.
impl From<SideTable> for ChangeoverTimes {
    fn from(table: SideTable) -> Self {
        Self(Stated::Table(table))
    }
}

impl FromStr for ChangeoverTimes {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self, ReadError> {
        match Cell::of(text.trim()).duration(Unit::Hour) {
            Ok(_) => Ok(Self(Stated::Usual(text.trim().into()))),
            Err(_) => Err(ReadError::new(
                "expected a duration such as 30min, or a table such as changeovers.csv",
            )),
        }
    }
}

impl Settable for ChangeoverTimes {
    const FORM: Form = Form::TableOrOne;

    fn of(given: &Given) -> Result<Self, ReadError> {
        SideTable::of(given).map(Into::into).or_else(|_| given.text()?.parse())
    }

    fn given(&self) -> Option<Given> {
        match &self.0 {
            Stated::Usual(text) => text.given(),
            Stated::Table(table) => table.given(),
        }
    }
}
