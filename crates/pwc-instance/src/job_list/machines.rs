//! Where the table of machines comes from, and its columns.

use std::borrow::Cow;
use std::str::FromStr;

use pwc_table::{Cell, ReadError, Table, Value};

use super::side_table::{Found, MACHINES, Place, SideTable};
use super::words::first_named;

/// As [`first_named`] takes them.
pub(super) const NAME: &str = "machine machinename name resource workcenter workcentre";
const HEADERS: [&str; 6] =
    [NAME, "speed", "from busyuntil availablefrom", "down downtime", "hours", "family product"];

/// Named machines. Parses from names with commas between, such as `Lathe,Mill`.
#[derive(Clone, Debug)]
pub struct Machines(Given);

#[derive(Clone, Debug)]
enum Given {
    Names(Vec<String>),
    Table(SideTable),
}

/// The table has the column `machine`, and perhaps `speed`, `from`, `down`, `hours` and `family`.
impl From<SideTable> for Machines {
    fn from(table: SideTable) -> Self {
        Self(Given::Table(table))
    }
}

impl Machines {
    /// `encoding` is the job list's.
    pub(super) fn found<'a>(&'a self, encoding: Option<&'a str>) -> Result<Found<'a>, ReadError> {
        match &self.0 {
            Given::Names(names) => {
                let table = Table::of_values(&["machine"], names.len(), |row, _| {
                    Some(Value::Text(&names[row]))
                });
                Found::new("--machines: ".into(), table.map(Cow::Owned))
            }
            Given::Table(given) => Place::Given(given, encoding).open(MACHINES, &score),
        }
    }
}

impl FromStr for Machines {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self, ReadError> {
        let names = Vec::from_iter(text.split(',').map(|name| name.trim().to_owned()));
        match names.iter().any(String::is_empty) {
            true => Err(ReadError::new("expected names with commas between, such as Lathe,Mill")),
            false => Ok(Self(Given::Names(names))),
        }
    }
}

/// The header's cell for the name, the speed, the end of the busy time, the down time, the hours and the family.
pub(super) fn columns<'a>(row: &[Cell<'a>]) -> [Option<Cell<'a>>; 6] {
    first_named(row, HEADERS)
}

pub(super) fn score(row: &[Cell]) -> usize {
    columns(row).iter().flatten().count()
}
