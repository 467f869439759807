//! A table that is read with the job list: from elsewhere, or from beside the jobs in their file.

use std::borrow::Cow;
use std::sync::Arc;

use pwc_table::{Cell, Document, Header, HeaderScore, Options, ReadError, Remarks, Table, listed};

/// The sheets of a workbook, or the keys in JSON, that hold other tables than the jobs.
pub(super) const KEYS: [&str; 3] = [MACHINES, RATES, CHANGEOVERS];
pub(super) const MACHINES: &str = "machines";
pub(super) const RATES: &str = "rates";
pub(super) const CHANGEOVERS: &str = "changeovers";

/// A table beside the job list, such as its machines, its rates or an earlier plan. Messages call it by its name.
#[derive(Clone, Debug)]
pub struct SideTable {
    pub(super) name: String,
    content: Content,
}

#[derive(Clone, Debug)]
enum Content {
    File(Arc<[u8]>),
    Values(Arc<Table>),
}

/// Where one of the tables of [`KEYS`] is.
#[derive(Clone, Copy)]
pub(super) enum Place<'a> {
    /// With the job list's encoding, which serves only text that is not UTF-8.
    Given(&'a SideTable, Option<&'a str>),
    /// In this workbook.
    Sheet(&'a [u8]),
    /// This value in JSON.
    Key(&'a str),
}

pub(super) struct Found<'a> {
    pub(super) table: Cow<'a, Table>,
    /// What goes before a message about it.
    pub(super) label: String,
}

impl SideTable {
    /// A file in any format that a job list may have.
    pub fn of_file(name: impl Into<String>, bytes: impl Into<Arc<[u8]>>) -> Self {
        Self { name: name.into(), content: Content::File(bytes.into()) }
    }

    /// A table such as one [of a program's values](Table::of_values).
    pub fn of_table(name: impl Into<String>, table: Table) -> Self {
        Self { name: name.into(), content: Content::Values(table.into()) }
    }

    /// A file is read by `open`.
    pub(super) fn table(
        &self,
        open: impl FnOnce(&[u8]) -> Result<Table, ReadError>,
    ) -> Result<Cow<'_, Table>, ReadError> {
        match &self.content {
            Content::File(bytes) => open(bytes).map(Cow::Owned),
            Content::Values(table) => Ok(Cow::Borrowed(table)),
        }
    }
}

impl<'a> Place<'a> {
    /// The table with this key that stands beside the `jobs` in their file, if one does.
    pub(super) fn beside(key: &str, jobs: &'a Table, file: &'a [u8]) -> Option<Self> {
        let value =
            jobs.settings().iter().find(|(own, value)| own.trim() == key && is_table(own, value));
        let has_sheet =
            jobs.other_sheets().iter().any(|name| name.trim().eq_ignore_ascii_case(key));
        value.map(|(_, value)| Self::Key(value)).or(has_sheet.then_some(Self::Sheet(file)))
    }

    pub(super) fn open(self, key: &str, score: HeaderScore) -> Result<Found<'a>, ReadError> {
        let read = |bytes: &[u8], sheet, encoding| {
            let (mut how, remarks, keys) = (Options::default(), &mut Remarks::default(), [key]);
            (how.sheet, how.encoding, how.list_keys) = (sheet, encoding, &keys);
            Document::open(bytes, how, remarks)?.into_table(score, remarks)
        };
        let (label, table) = match self {
            Self::Given(given, encoding) => {
                let table = given.table(|bytes| {
                    let encoding = encoding.filter(|_| str::from_utf8(bytes).is_err());
                    read(bytes, Some(key), encoding).or_else(|_| read(bytes, None, encoding))
                });
                (format!("the {key} in {}: ", given.name), table)
            }
            Self::Sheet(file) => (String::new(), read(file, Some(key), None).map(Cow::Owned)),
            Self::Key(list) => {
                (format!("key `{key}`, "), read(list.as_bytes(), None, None).map(Cow::Owned))
            }
        };
        Found::new(label, table)
    }
}

impl<'a> Found<'a> {
    pub(super) fn new(
        label: String,
        table: Result<Cow<'a, Table>, ReadError>,
    ) -> Result<Self, ReadError> {
        Ok(Self { table: labelled(&label, &mut Remarks::default(), |_| table)?, label })
    }
}

/// Whether a value beside the jobs in JSON is one of the tables. Changeovers may be one duration instead.
pub(super) fn is_table(key: &str, value: &str) -> bool {
    KEYS.contains(&key.trim()) && value.starts_with('[')
        || key.trim() == CHANGEOVERS && !value.is_empty()
}

/// Warns of the header's cells that are not `used`.
pub(super) fn warn_of_unused(
    header: &Header,
    used: &[Cell],
    (key, known): (&str, &str),
    remarks: &mut Remarks,
) {
    let is_unused = |cell: &&Cell| used.iter().all(|own| own.column() != cell.column());
    let unused = listed(header.cells().iter().filter(is_unused).map(|cell| cell.text()));
    if !unused.is_empty() {
        remarks
            .warnings
            .push(format!("columns of the {key} not used: {unused}; those that count are {known}"));
    }
}

/// Puts `label` before the errors and the remarks of `read`.
pub(super) fn labelled<T>(
    label: &str,
    remarks: &mut Remarks,
    read: impl FnOnce(&mut Remarks) -> Result<T, ReadError>,
) -> Result<T, ReadError> {
    let mut own = Remarks::default();
    let result = read(&mut own).map_err(|error| ReadError::new(format!("{label}{error}")));
    remarks.notes.extend(own.notes.iter().map(|note| format!("{label}{note}")));
    remarks.warnings.extend(own.warnings.iter().map(|warning| format!("{label}{warning}")));
    result
}
