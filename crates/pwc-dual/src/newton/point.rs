//! Duals, with what Newton's method has learned about them.

use std::sync::Arc;

use crate::cholesky::Cholesky;
use crate::tuning::FIRST_DAMPING;

/// Duals on their way to the optimum.
#[derive(Clone)]
pub struct Point {
    /// One for each row of the diagram.
    pub duals: Vec<f64>,
    /// A path dearer by this much has half the weight.
    pub temperature: f64,
    pub(super) damping: f64,
    /// The last Newton system, which predicts where the duals go as the temperature changes.
    pub(super) system: Option<Arc<Cholesky>>,
}

impl Point {
    /// A starting point, from rough duals.
    pub fn new(duals: Vec<f64>, temperature: f64) -> Self {
        Self { duals, temperature, damping: FIRST_DAMPING, system: None }
    }

    /// The point without its Newton system, which is large, and wrong once the rows change.
    #[must_use]
    pub fn light(self) -> Self {
        Self { system: None, ..self }
    }

    pub(super) fn moved(&self, direction: &[f64], distance: f64) -> Self {
        let duals = self.duals.iter().zip(direction).map(|(dual, d)| dual + distance * d).collect();
        Self { duals, system: self.system.clone(), ..*self }
    }
}
