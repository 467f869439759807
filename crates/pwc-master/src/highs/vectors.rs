//! Batches of sparse columns and rows, in the arrays that HiGHS takes.

use std::ops::RangeInclusive;

use highs_sys::HighsInt;

/// Columns to add in one call.
#[derive(Clone, Debug, Default)]
pub struct Columns {
    pub(super) costs: Vec<f64>,
    pub(super) vectors: Vectors,
}

/// Rows to add in one call.
#[derive(Clone, Debug, Default)]
pub struct Rows {
    pub(super) vectors: Vectors,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Vectors {
    pub(super) lower: Vec<f64>,
    pub(super) upper: Vec<f64>,
    pub(super) starts: Vec<HighsInt>,
    pub(super) indices: Vec<HighsInt>,
    pub(super) values: Vec<f64>,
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
        self.vectors.push(bounds, entries);
    }

    /// The number of columns.
    pub fn count(&self) -> usize {
        self.vectors.lower.len()
    }
}

impl Rows {
    /// Appends a row with `(column, value)` entries, each column at most once.
    pub fn push(
        &mut self,
        bounds: RangeInclusive<f64>,
        entries: impl IntoIterator<Item = (usize, f64)>,
    ) {
        self.vectors.push(bounds, entries);
    }
}

impl Vectors {
    fn push(
        &mut self,
        bounds: RangeInclusive<f64>,
        entries: impl IntoIterator<Item = (usize, f64)>,
    ) {
        self.starts.push(index(self.values.len()));
        self.lower.push(*bounds.start());
        self.upper.push(*bounds.end());
        for (at, value) in entries {
            self.indices.push(index(at));
            self.values.push(value);
        }
    }
}

pub(super) fn index(value: usize) -> HighsInt {
    value.try_into().expect("callers keep a model below 2^31 entries")
}
