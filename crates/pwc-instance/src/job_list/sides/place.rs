//! A table that is read with the job list: from elsewhere, or from beside the jobs in their file.

use std::borrow::Cow;

use pwc_table::{
    Cell, Column, Document, Header, HeaderScore, Options, ReadError, Remarks, Table, listed,
};

use crate::job_list::options::table::SideTable;

/// The sheets of a workbook, or the keys in JSON, that hold other tables than the jobs.
pub(crate) const KEYS: [&str; 3] = [MACHINES, RATES, CHANGEOVERS];
pub(crate) const MACHINES: &str = "machines";
pub(crate) const RATES: &str = "rates";
pub(crate) const CHANGEOVERS: &str = "changeovers";

/// Where one of the tables of [`KEYS`] is.
#[derive(Clone, Copy)]
pub(crate) enum Place<'a> {
    /// With the job list's encoding, which serves only text that is not UTF-8.
    Given(&'a SideTable, Option<&'a str>),
    /// In this workbook.
    Sheet(&'a [u8]),
    /// This value in JSON.
    Key(&'a str),
}

pub(crate) struct Found<'a> {
    pub(crate) table: Cow<'a, Table>,
    pub(crate) label: Label,
}

/// Which table a remark is about.
#[derive(Clone)]
pub(crate) struct Label {
    pub(crate) table: &'static str,
    /// What goes before the remark.
    pub(crate) words: String,
}

impl<'a> Place<'a> {
    /// The table with this key that stands beside the `jobs` in their file, if one does.
    pub(crate) fn beside(key: &str, jobs: &'a Table, file: &'a [u8]) -> Option<Self> {
        let value =
            jobs.settings().iter().find(|(own, value)| own.trim() == key && is_table(own, value));
        let has_sheet =
            jobs.other_sheets().iter().any(|name| name.trim().eq_ignore_ascii_case(key));
        value.map(|(_, value)| Self::Key(value)).or(has_sheet.then_some(Self::Sheet(file)))
    }

    pub(crate) fn open(
        self,
        key: &'static str,
        score: HeaderScore,
    ) -> Result<Found<'a>, ReadError> {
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
        Found::new(Label { table: key, words: label }, table)
    }
}

impl<'a> Found<'a> {
    pub(crate) fn new(
        label: Label,
        table: Result<Cow<'a, Table>, ReadError>,
    ) -> Result<Self, ReadError> {
        Ok(Self { table: labelled(&label, &mut Remarks::default(), |_| table)?, label })
    }
}

/// Whether a value beside the jobs in JSON is one of the tables. Changeovers may be one duration instead.
pub(crate) fn is_table(key: &str, value: &str) -> bool {
    KEYS.contains(&key.trim()) && value.starts_with('[')
        || key.trim() == CHANGEOVERS && !value.is_empty()
}

/// Records the role of each of the header's cells, and warns of those that are not `used`.
pub(crate) fn warn_of_unused(
    header: &Header,
    used: &[(&'static str, Cell)],
    (key, known): (&str, &str),
    remarks: &mut Remarks,
) {
    let role = |cell: &Cell| used.iter().find(|it| it.1.column() == cell.column()).map(|it| it.0);
    header.cells().iter().for_each(|cell| Column::new(*cell).record(role(cell), remarks));
    let unused = header.cells().iter().filter(|cell| role(cell).is_none());
    let unused = listed(unused.map(|cell| cell.text()));
    if !unused.is_empty() {
        remarks
            .warn(format!("columns of the {key} not used: {unused}; those that count are {known}"));
    }
}

/// Puts `label` before the errors and the remarks of `read`.
pub(crate) fn labelled<T>(
    label: &Label,
    remarks: &mut Remarks,
    read: impl FnOnce(&mut Remarks) -> Result<T, ReadError>,
) -> Result<T, ReadError> {
    let (mut found, table) = (Remarks::default(), Some(label.table));
    let result = read(&mut found);
    remarks.append(found, table, &label.words);
    result.map_err(|error| error.remark().clone().about(table, &label.words).into())
}
