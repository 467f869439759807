//! A model, and the ways to change and read it.

use std::ffi::CString;
use std::ops::RangeInclusive;
use std::path::Path;
use std::ptr::null_mut;

use highs::{ColProblem, HighsOptionValue, Model};
use highs_sys::*;

use crate::columns::{Columns, index};
use crate::error::{HighsError, succeed};

/// A minimisation model, solved quietly on one thread. It keeps its basis between runs.
pub struct Lp {
    pub(crate) model: Model,
    /// Whether HiGHS's solution belongs to the model as it is now.
    pub(crate) solved: bool,
}

/// How [`Lp::run`] solves a linear program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Algorithm {
    /// Best after columns were added.
    PrimalSimplex,
    /// Best after bounds changed.
    DualSimplex,
}

/// The point at which the last run ended. Only the run's status says whether it is optimal.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution {
    /// The objective, with its offset.
    pub objective: f64,
    /// The value of each column.
    pub values: Vec<f64>,
    /// The dual of each row; a column's reduced cost is its cost less `Σ dual · entry`.
    pub duals: Vec<f64>,
}

impl Lp {
    /// A model with rows of these bounds, and these columns.
    pub fn new(
        rows: impl IntoIterator<Item = RangeInclusive<f64>>,
        columns: &Columns,
    ) -> Result<Self, HighsError> {
        let model = Model::try_new(ColProblem::new()).map_err(|_| HighsError::new("start"))?;
        let mut lp = Self { model, solved: false };
        lp.set_option("threads", 1)?;
        lp.add_empty_rows(rows)?;
        lp.add_columns(columns)?;
        Ok(lp)
    }

    /// Reads an MPS or LP file, as the tests of exported models do.
    pub fn read(path: &Path) -> Result<Self, HighsError> {
        let mut lp = Self::new([], &Columns::default())?;
        let name = CString::new(path.as_os_str().as_encoded_bytes())
            .map_err(|_| HighsError::new("take the file name"))?;
        // SAFETY: the name ends in a zero byte and outlives the call.
        succeed("read the model", unsafe { Highs_readModel(lp.edit(), name.as_ptr()) })?;
        Ok(lp)
    }

    /// Sets an option by its HiGHS name, such as `presolve` or `ipm_optimality_tolerance`.
    pub fn set_option(
        &mut self,
        name: &str,
        value: impl HighsOptionValue,
    ) -> Result<(), HighsError> {
        self.model.try_set_option(name, value).map_err(|_| HighsError(format!("set `{name}`")))
    }

    /// Chooses the algorithm of the next runs.
    pub fn set_algorithm(&mut self, algorithm: Algorithm) -> Result<(), HighsError> {
        let strategy = match algorithm {
            Algorithm::PrimalSimplex => 4,
            Algorithm::DualSimplex => 1,
        };
        self.set_option("simplex_strategy", strategy)?;
        self.set_option("solver", "simplex")
    }

    /// The number of columns.
    pub fn column_count(&self) -> usize {
        self.model.num_cols()
    }

    /// Appends columns, nonbasic at their lower bounds.
    pub fn add_columns(&mut self, columns: &Columns) -> Result<(), HighsError> {
        let Columns { costs, lower, upper, starts, indices, values } = columns;
        // SAFETY: each array has the length passed for it; HiGHS checks the row indices.
        succeed("add columns", unsafe {
            Highs_addCols(
                self.edit(),
                index(lower.len()),
                costs.as_ptr(),
                lower.as_ptr(),
                upper.as_ptr(),
                index(values.len()),
                starts.as_ptr(),
                indices.as_ptr(),
                values.as_ptr(),
            )
        })
    }

    fn add_empty_rows(
        &mut self,
        bounds: impl IntoIterator<Item = RangeInclusive<f64>>,
    ) -> Result<(), HighsError> {
        let (lower, upper): (Vec<_>, Vec<_>) =
            bounds.into_iter().map(RangeInclusive::into_inner).unzip();
        // SAFETY: both arrays have the length passed, and without entries HiGHS reads no others.
        succeed("add rows", unsafe {
            let (count, none) = (index(lower.len()), std::ptr::null());
            Highs_addRows(
                self.edit(),
                count,
                lower.as_ptr(),
                upper.as_ptr(),
                0,
                none,
                none,
                none.cast(),
            )
        })
    }

    /// Deletes these columns, given in rising order. The others keep their order.
    pub fn delete_columns(
        &mut self,
        columns: impl IntoIterator<Item = usize>,
    ) -> Result<(), HighsError> {
        let set: Vec<_> = columns.into_iter().map(index).collect();
        // SAFETY: the set has the length passed; HiGHS checks its entries.
        succeed("delete columns", unsafe {
            Highs_deleteColsBySet(self.edit(), index(set.len()), set.as_ptr())
        })
    }

    /// Gives columns new bounds.
    pub fn set_column_bounds(
        &mut self,
        changes: impl IntoIterator<Item = (usize, RangeInclusive<f64>)>,
    ) -> Result<(), HighsError> {
        let (set, (lower, upper)): (Vec<_>, (Vec<_>, Vec<_>)) = changes
            .into_iter()
            .map(|(column, bounds)| (index(column), bounds.into_inner()))
            .unzip();
        // SAFETY: the three arrays have the length passed; HiGHS checks the set's entries.
        succeed("change bounds", unsafe {
            Highs_changeColsBoundsBySet(
                self.edit(),
                index(set.len()),
                set.as_ptr(),
                lower.as_ptr(),
                upper.as_ptr(),
            )
        })
    }

    /// Gives columns new costs.
    pub fn set_column_costs(
        &mut self,
        changes: impl IntoIterator<Item = (usize, f64)>,
    ) -> Result<(), HighsError> {
        let (set, costs): (Vec<_>, Vec<_>) =
            changes.into_iter().map(|(column, cost)| (index(column), cost)).unzip();
        // SAFETY: both arrays have the length passed; HiGHS checks the set's entries.
        succeed("change costs", unsafe {
            Highs_changeColsCostBySet(self.edit(), index(set.len()), set.as_ptr(), costs.as_ptr())
        })
    }

    /// Makes the first `count` columns integer, and so the model a MIP.
    pub fn make_integer(&mut self, count: usize) -> Result<(), HighsError> {
        let kinds = vec![kHighsVarTypeInteger; count];
        // SAFETY: there is one kind for each column of the range; HiGHS checks the range.
        succeed("make columns integer", unsafe {
            Highs_changeColsIntegralityByRange(self.edit(), 0, index(count) - 1, kinds.as_ptr())
        })
    }

    /// Gives a MIP its first solution, one value for each column.
    pub fn set_start(&mut self, values: &[f64]) -> Result<(), HighsError> {
        assert_eq!(values.len(), self.column_count(), "one value for each column");
        // SAFETY: there is one value for each column, and HiGHS skips null arrays.
        succeed("take the start", unsafe {
            Highs_setSolution(self.edit(), values.as_ptr(), null_mut(), null_mut(), null_mut())
        })
    }

    /// Whether each column is basic; empty if there is no basis.
    pub fn basic_columns(&self) -> Vec<bool> {
        let (mut columns, mut rows) =
            (vec![0; self.column_count()], vec![0; self.model.num_rows()]);
        // SAFETY: a valid basis has one status for each column and row; no other is copied.
        let code =
            unsafe { Highs_getBasis(self.model.as_ptr(), columns.as_mut_ptr(), rows.as_mut_ptr()) };
        columns.retain(|_| code != kHighsStatusError);
        columns.into_iter().map(|status| status == kHighsBasisStatusBasic).collect()
    }

    /// Drops the basis and all else that earlier runs left, so that the next starts cold.
    pub fn forget(&mut self) -> Result<(), HighsError> {
        // SAFETY: the instance is live.
        succeed("clear the solver", unsafe { Highs_clearSolver(self.edit()) })
    }

    /// The point at which the last run ended, even if it is imprecise or the run was cut short.
    /// There is none if the run found no finite point, or the model has changed since.
    pub fn solution(&self) -> Option<Solution> {
        if !self.solved {
            return None;
        }
        let highs = self.model.as_ptr();
        let (mut values, mut duals) =
            (vec![0.0; self.column_count()], vec![0.0; self.model.num_rows()]);
        // SAFETY: the model is as it was solved, so its solution fits; HiGHS skips null arrays.
        let (code, objective) = unsafe {
            let (values, duals) = (values.as_mut_ptr(), duals.as_mut_ptr());
            let code = Highs_getSolution(highs, values, null_mut(), null_mut(), duals);
            (code, Highs_getObjectiveValue(highs))
        };
        let finite = values.iter().chain(&duals).all(|value| value.is_finite());
        ((code != kHighsStatusError || values.is_empty()) && finite).then_some(Solution {
            objective,
            values,
            duals,
        })
    }

    pub(crate) fn edit(&mut self) -> *mut std::ffi::c_void {
        self.solved = false;
        self.model.as_mut_ptr()
    }
}
