//! A table as the user hands it over.

use std::borrow::Cow;
use std::sync::Arc;

use pwc_table::{ReadError, Table};

/// A table with the name that messages call it by: the content of a file, or a program's values.
#[derive(Clone, Debug)]
pub struct SideTable {
    pub(crate) name: String,
    pub(crate) content: Content,
}

#[derive(Clone, Debug)]
pub(crate) enum Content {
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

    /// What messages call it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The content, if it is a file.
    #[doc(hidden)]
    pub fn bytes(&self) -> Option<&[u8]> {
        if let Content::File(bytes) = &self.content { Some(bytes) } else { None }
    }

    /// A file is read by `open`.
    pub(crate) fn table(
        &self,
        open: impl FnOnce(&[u8]) -> Result<Table, ReadError>,
    ) -> Result<Cow<'_, Table>, ReadError> {
        match &self.content {
            Content::File(bytes) => open(bytes).map(Cow::Owned),
            Content::Values(table) => Ok(Cow::Borrowed(table)),
        }
    }
}
