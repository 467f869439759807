//! All columns generated so far. Each simplex iteration scans the LP's columns, so the dear ones
//! wait here, and are scanned only once for each solution.

use std::collections::HashSet;

use pwc_pricing::Column;

/// A column's place in the [`Pool`].
pub(crate) type ColumnId = usize;

#[derive(Default)]
pub(crate) struct Pool {
    entries: Vec<Entry>,
    known: HashSet<Column>,
}

pub(crate) struct Entry {
    pub(crate) column: Column,
    /// In the LP's unit.
    pub(crate) cost: f64,
    /// Rising, with repeats.
    jobs: Box<[u32]>,
}

impl Pool {
    pub(crate) fn push(&mut self, column: Column, cost: f64) -> ColumnId {
        let mut jobs: Box<[u32]> = column.arcs().iter().map(|arc| arc.job as u32).collect();
        jobs.sort_unstable();
        self.known.insert(column.clone());
        self.entries.push(Entry { column, cost, jobs });
        self.entries.len() - 1
    }

    pub(crate) fn contains(&self, column: &Column) -> bool {
        self.known.contains(column)
    }

    /// By id.
    pub(crate) fn entries(&self) -> &[Entry] {
        &self.entries
    }
}

impl Entry {
    /// Each job's row, with its count.
    pub(crate) fn counts(&self) -> impl Iterator<Item = (usize, f64)> {
        self.jobs.chunk_by(|a, b| a == b).map(|same| (same[0] as usize, same.len() as f64))
    }

    /// Under the LP's duals, of which the machines' is the last.
    pub(crate) fn reduced_cost(&self, duals: &[f64]) -> f64 {
        let paid: f64 = self.jobs.iter().map(|&job| duals[job as usize]).sum();
        self.cost - paid - duals[duals.len() - 1]
    }
}
