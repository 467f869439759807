//! Where the table of machines comes from: a flag, a file of its own, or the job list's file.

use std::borrow::Cow;
use std::str::FromStr;

use pwc_table::{Cell, Document, Options, ReadError, Remarks, Table, Value};

use super::side_table::SideTable;

/// A workbook's sheet, or a JSON key, that holds the machines.
pub(super) const KEY: &str = "machines";
/// For the name, the speed, the end of the busy time, the down time and the hours, as
/// [`Cell::key`] writes them.
const HEADERS: [&[&str]; 5] = [
    &["machine", "machinename", "name", "resource", "workcenter", "workcentre"],
    &["speed"],
    &["from", "busyuntil", "availablefrom"],
    &["down", "downtime"],
    &["hours"],
];

/// Named machines. Parses from names with commas between, such as `Lathe,Mill`.
#[derive(Clone, Debug)]
pub struct Machines(Given);

#[derive(Clone, Debug)]
enum Given {
    Names(Vec<String>),
    Table(SideTable),
}

/// A table with a row for each machine.
pub(super) struct Found {
    pub(super) table: Table,
    /// What goes before a message about it.
    pub(super) label: String,
}

/// The table has the column `machine`, and perhaps `speed`, `from`, `down` and `hours`.
impl From<SideTable> for Machines {
    fn from(table: SideTable) -> Self {
        Self(Given::Table(table))
    }
}

impl Machines {
    /// `encoding` is the job list's, and serves only text that is not UTF-8.
    pub(super) fn found(&self, encoding: Option<&str>) -> Result<Found, ReadError> {
        match &self.0 {
            Given::Names(names) => {
                let name = |row: usize, _| Some(Value::Text(&names[row]));
                Found::new("--machines: ", Table::of_values(&HEADERS[0][..1], names.len(), name))
            }
            Given::Table(given) => {
                let table = given.table(|bytes| {
                    let encoding = encoding.filter(|_| str::from_utf8(bytes).is_err());
                    table(bytes, Some(KEY), encoding).or_else(|_| table(bytes, None, encoding))
                });
                Found::new(&format!("the machines in {}: ", given.name), table.map(Cow::into_owned))
            }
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

impl Found {
    /// The machines that stand beside the `jobs` in their file, if any do.
    pub(super) fn beside(jobs: &Table, file: &[u8]) -> Option<Result<Self, ReadError>> {
        let listed = jobs.settings().iter().find(|(key, value)| is_list(key, value));
        match listed {
            Some((_, list)) => {
                Some(Self::new("key `machines`, ", table(list.as_bytes(), None, None)))
            }
            None => has_sheet(jobs).then(|| Self::new("", table(file, Some(KEY), None))),
        }
    }

    fn new(label: &str, table: Result<Table, ReadError>) -> Result<Self, ReadError> {
        let table = table.map_err(|error| ReadError::new(format!("{label}{error}")))?;
        Ok(Self { table, label: label.into() })
    }
}

/// Whether the file of these jobs names machines too.
pub(super) fn are_beside(jobs: &Table) -> bool {
    has_sheet(jobs) || jobs.settings().iter().any(|(key, value)| is_list(key, value))
}

/// Whether a value beside the jobs in JSON is a list of machines, and not their number.
pub(super) fn is_list(key: &str, value: &str) -> bool {
    key.trim() == KEY && value.starts_with('[')
}

/// The header's cell for each of [`HEADERS`].
pub(super) fn columns<'a>(row: &[Cell<'a>]) -> [Option<Cell<'a>>; 5] {
    let keys = Vec::from_iter(row.iter().map(|cell| cell.key()));
    HEADERS.map(|names| {
        Some(row[names.iter().find_map(|name| keys.iter().position(|key| key == name))?])
    })
}

pub(super) fn score(row: &[Cell]) -> usize {
    columns(row).iter().flatten().count()
}

fn has_sheet(jobs: &Table) -> bool {
    jobs.other_sheets().iter().any(|name| name.trim().eq_ignore_ascii_case(KEY))
}

fn table(bytes: &[u8], sheet: Option<&str>, encoding: Option<&str>) -> Result<Table, ReadError> {
    let (mut how, remarks) = (Options::default(), &mut Remarks::default());
    (how.sheet, how.encoding, how.list_keys) = (sheet, encoding, &[KEY]);
    Document::open(bytes, how, remarks)?.into_table(&score, remarks)
}
