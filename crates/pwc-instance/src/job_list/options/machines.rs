//! The machines as the user gives them.

use std::str::FromStr;

use pwc_table::ReadError;

use super::given::Given;
use super::table::SideTable;
use crate::Instance;

/// Named machines. Parses from names with commas between, such as `Lathe,Mill`.
#[derive(Clone, Debug)]
pub struct Machines(pub(crate) Named);

#[derive(Clone, Debug)]
pub(crate) enum Named {
    Listed(Vec<String>),
    Table(SideTable),
}

/// The table has the column `machine`, and perhaps `speed`, `from`, `down`, `hours` and `family`.
impl From<SideTable> for Machines {
    fn from(table: SideTable) -> Self {
        Self(Named::Table(table))
    }
}

impl FromStr for Machines {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self, ReadError> {
        Self::listed(text.split(',').map(Into::into))
    }
}

impl Machines {
    fn listed(names: impl Iterator<Item = String>) -> Result<Self, ReadError> {
        let names = Vec::from_iter(names.map(|name| name.trim().to_owned()));
        match names.is_empty() || names.iter().any(String::is_empty) {
            true => Err(ReadError::new("expected names with commas between, such as Lathe,Mill")),
            false => Ok(Self(Named::Listed(names))),
        }
    }

    pub(crate) fn given(&self) -> Given {
        match &self.0 {
            Named::Listed(names) => names.iter().cloned().collect(),
            Named::Table(table) => table.clone().into(),
        }
    }
}

/// A text that is a number is the count. In a list, it is a name.
pub(crate) fn count_or_names(
    given: &Given,
) -> Result<(Option<usize>, Option<Machines>), ReadError> {
    let named = match given {
        Given::Table(table) => table.clone().into(),
        Given::List(names) => Machines::listed(names.iter().map(Given::to_string))?,
        Given::Text(text) if text.trim().parse::<f64>().is_ok() => {
            let most = Instance::MAX_MACHINES;
            let count = text.trim().parse().ok().filter(|count| (1..=most).contains(count));
            let fault =
                || ReadError::new(format!("a number of machines is whole, and from 1 to {most}"));
            return Ok((Some(count.ok_or_else(fault)?), None));
        }
        _ => given.text()?.parse()?,
    };
    Ok((None, Some(named)))
}
