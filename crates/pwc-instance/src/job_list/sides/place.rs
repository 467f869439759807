//! Where a table beside the jobs is, and the one way to open it.

use std::borrow::Cow;

use pwc_table::{Document, HeaderScore, Options, ReadError, Remarks, Table};

use crate::job_list::headers::plans;
use crate::job_list::headers::roles::{CHANGEOVERS, MACHINES, PLAN, RATES, TOOLS};
use crate::job_list::options::ReadOptions;
use crate::job_list::options::table::SideTable;

/// The tables that may stand beside the jobs in their file.
pub(crate) const KEYS: [&str; 4] = [MACHINES, RATES, CHANGEOVERS, TOOLS];

#[derive(Clone)]
pub(crate) enum Place<'a> {
    Given(&'a SideTable),
    /// The sheet of this name in the jobs' workbook.
    Sheet(&'a [u8], String),
    /// This value in JSON.
    Key(&'a str),
}

/// A table that has been opened.
pub(crate) struct Opened<'a> {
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
    pub(crate) fn beside(
        key: &str,
        (jobs, file): (&'a Table, &'a [u8]),
        options: &ReadOptions,
    ) -> Option<Self> {
        let value = jobs
            .settings()
            .iter()
            .find(|(name, value)| name.trim() == key && is_table(name, value));
        let sheet =
            sheet_for(key, jobs.other_sheets(), options).map(|name| Self::Sheet(file, name));
        value.map(|(_, value)| Self::Key(value)).or(sheet)
    }

    /// Every remark on the way reaches `remarks`, with the table's label.
    pub(crate) fn open(
        &self,
        (key, score): (&'static str, HeaderScore),
        options: &ReadOptions,
        remarks: &mut Remarks,
    ) -> Result<Opened<'a>, ReadError> {
        let words = match self {
            Self::Given(given) if key == PLAN => format!("the plan in {}: ", given.name),
            Self::Given(given) => format!("the {key} in {}: ", given.name),
            Self::Sheet(..) => String::new(),
            Self::Key(_) => format!("key `{key}`, "),
        };
        let label = Label { table: key, words };
        let table = label.on(remarks, |remarks| match self {
            Self::Given(given) => {
                given.table(|bytes| read_file(bytes, (key, score), options, remarks))
            }
            Self::Sheet(file, name) => {
                read(file, (Some(name), None), (key, score), remarks).map(Cow::Owned)
            }
            Self::Key(list) => {
                read(list.as_bytes(), (None, None), (key, score), remarks).map(Cow::Owned)
            }
        })?;
        Ok(Opened { table, label })
    }
}

impl Label {
    /// Puts the label before the errors and the remarks of `read`.
    pub(crate) fn on<T>(
        &self,
        remarks: &mut Remarks,
        read: impl FnOnce(&mut Remarks) -> Result<T, ReadError>,
    ) -> Result<T, ReadError> {
        let mut found = Remarks::default();
        let result = read(&mut found);
        remarks.append(found, Some(self.table), &self.words);
        result.map_err(|error| self.before(error))
    }

    pub(crate) fn before(&self, error: ReadError) -> ReadError {
        error.remark().clone().about(Some(self.table), &self.words).into()
    }
}

/// The table with this key in a file of its own.
pub(crate) fn read_file(
    bytes: &[u8],
    (key, score): (&str, HeaderScore),
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Table, ReadError> {
    // The encoding asked for is the jobs', so it serves only text that is not UTF-8.
    let encoding = options.encoding.as_deref().filter(|_| str::from_utf8(bytes).is_err());
    let sheet = sheet_for(key, &Document::sheet_names(bytes), options);
    read(bytes, (sheet.as_deref(), encoding), (key, score), remarks)
}

fn read(
    bytes: &[u8],
    (sheet, encoding): (Option<&str>, Option<&str>),
    (key, score): (&str, HeaderScore),
    remarks: &mut Remarks,
) -> Result<Table, ReadError> {
    let (mut how, keys) = (Options::default(), [if key == PLAN { plans::LIST_KEY } else { key }]);
    (how.sheet, how.encoding, how.list_keys, how.is_beside) = (sheet, encoding, &keys, true);
    Document::open(bytes, how, remarks)?.into_table(score, remarks)
}

/// The sheet that the user has named for a table, or else the one of these that has its name, in the singular or not.
fn sheet_for(key: &str, sheets: &[String], options: &ReadOptions) -> Option<String> {
    let usual = if key == PLAN { ["plan"; 2] } else { sheet_names_of(key) };
    let named = |wanted: &str| sheets.iter().find(|name| name.trim().eq_ignore_ascii_case(wanted));
    let usual = usual.into_iter().find_map(named).cloned();
    // The old plan may be a sheet of the list while the plan to check is a workbook of its own.
    let is_meant = |asked: &String| key != PLAN || usual.is_none() || named(asked.trim()).is_some();
    options.sheet_of(key).filter(is_meant).or(usual)
}

pub(crate) fn sheet_names_of(key: &str) -> [&str; 2] {
    [key, key.trim_end_matches('s')]
}

/// Whether a value beside the jobs in JSON is one of the tables. Changeovers may be one duration instead.
pub(crate) fn is_table(key: &str, value: &str) -> bool {
    KEYS.contains(&key.trim()) && value.starts_with('[')
        || key.trim() == CHANGEOVERS && !value.is_empty()
}
