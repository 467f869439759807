//! A setting's value before it is understood.

use std::fmt::{self, Display};

use pwc_table::ReadError;

use super::table::SideTable;

/// What a setting is given. Displays as a command line would have it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Given {
    /// As on a command line, where commas stand between several things: `3`, `Lathe,Mill` or `status=Done`.
    Text(String),
    /// Several things, each taken whole.
    List(Vec<Given>),
    /// Several names, each taken whole, with their values.
    Pairs(Vec<(String, Given)>),
    /// A table.
    Table(SideTable),
}

impl Given {
    /// For a setting that is one text.
    #[doc(hidden)]
    pub fn text(&self) -> Result<String, ReadError> {
        match self {
            Self::Table(_) => Err(ReadError::new("expected a value, and not a table")),
            _ => Ok(self.to_string()),
        }
    }
}

impl Display for Given {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts = match self {
            Self::Text(text) => return out.write_str(text),
            Self::Table(table) => return out.write_str(table.name()),
            Self::List(items) => Vec::from_iter(items.iter().map(Self::to_string)),
            Self::Pairs(pairs) => {
                pairs.iter().map(|(name, value)| format!("{name}={value}")).collect()
            }
        };
        out.write_str(&parts.join(","))
    }
}

impl From<&str> for Given {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl From<String> for Given {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<SideTable> for Given {
    fn from(table: SideTable) -> Self {
        Self::Table(table)
    }
}

impl<T: Into<Given>> FromIterator<T> for Given {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }
}
