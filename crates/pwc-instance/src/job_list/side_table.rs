//! A table that is read with the job list, and comes from elsewhere.

use std::borrow::Cow;
use std::sync::Arc;

use pwc_table::{ReadError, Remarks, Table};

/// A table beside the job list, such as its machines or an earlier plan. Messages call it by its name.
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
