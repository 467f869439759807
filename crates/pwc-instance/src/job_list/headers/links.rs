//! The columns in which jobs name their orders, what they wait for, and the tools that they hold.

use pwc_table::Column;

use super::found::Found;
use super::roles::job::{AFTER, LAG, NEEDED_TOOLS, OPERATION, ORDER};

pub(crate) struct LinkColumns<'a> {
    pub(crate) after: Option<Column<'a>>,
    pub(crate) lag: Option<Column<'a>>,
    /// The orders, and their operations.
    pub(crate) route: Option<[Column<'a>; 2]>,
    pub(crate) tools: Option<Column<'a>>,
}

impl<'a> LinkColumns<'a> {
    pub(crate) fn new(used: &Found<'a>) -> Self {
        let [after, lag, order, operation, tools] =
            [AFTER, LAG, ORDER, OPERATION, NEEDED_TOOLS].map(|role| used.column(role));
        Self { after, lag, route: order.zip(operation).map(Into::into), tools }
    }

    pub(crate) fn has_waits(&self) -> bool {
        self.after.is_some() || self.route.is_some()
    }

    pub(crate) fn all(&self) -> impl Iterator<Item = Column<'a>> {
        self.route
            .into_iter()
            .flatten()
            .chain([self.after, self.lag, self.tools].into_iter().flatten())
    }
}
