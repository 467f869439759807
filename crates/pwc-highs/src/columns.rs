//! A batch of sparse columns, in the arrays that HiGHS takes.

use std::ops::RangeInclusive;

use highs_sys::HighsInt;

/// Columns to add in one call.
#[derive(Clone, Debug, Default)]
pub struct Columns {
    pub(crate) costs: Vec<f64>,
    pub(crate) lower: Vec<f64>,
    pub(crate) upper: Vec<f64>,
    pub(crate) starts: Vec<HighsInt>,
    pub(crate) indices: Vec<HighsInt>,
    pub(crate) values: Vec<f64>,
}

impl Columns {
    /// Appends a column with `(row, value)` entries, each row at most once.
    pub fn push(
        &mut self,
        cost: f64,
        bounds: RangeInclusive<f64>,
        entries: impl IntoIterator<Item = (usize, f64)>,
    ) {
        self.costs.push(cost);
        self.starts.push(index(self.values.len()));
        self.lower.push(*bounds.start());
        self.upper.push(*bounds.end());
        for (at, value) in entries {
            self.indices.push(index(at));
            self.values.push(value);
        }
    }
}

pub(crate) fn index(value: usize) -> HighsInt {
    value.try_into().expect("callers keep a model below 2^31 entries")
}
