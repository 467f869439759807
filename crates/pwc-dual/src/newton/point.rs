//! Duals, with what Newton's method has learned about them.

use std::sync::Arc;

use crate::cholesky::Cholesky;
use crate::tuning::{FIRST_DAMPING, LEAST_RESTART_DAMPING};

/// Duals on their way to the optimum.
#[derive(Clone)]
pub struct Point {
    /// One for each row of the diagram.
    pub duals: Vec<f64>,
    /// A path dearer by this much has half the weight.
    pub temperature: f64,
    pub(super) damping: f64,
    /// Where the duals began, until they are first centred. A weak spring holds them there.
    pub(super) anchor: Option<Arc<[f64]>>,
    /// The last Newton system, which predicts where the duals go as the temperature changes.
    pub(super) system: Option<Arc<Cholesky>>,
}

impl Point {
    /// A starting point, from rough duals.
    pub fn new(duals: Vec<f64>, temperature: f64) -> Self {
        let anchor = Some(duals[..].into());
        Self { duals, temperature, damping: FIRST_DAMPING, anchor, system: None }
    }

    /// The point without its Newton system, which is large, and wrong once the rows change.
    #[must_use]
    pub fn light(self) -> Self {
        Self { system: None, damping: self.damping.max(LEAST_RESTART_DAMPING), ..self }
    }

    pub(super) fn moved(&self, direction: &[f64], distance: f64) -> Self {
        let duals = self.duals.iter().zip(direction).map(|(dual, d)| dual + distance * d).collect();
        Self { duals, anchor: self.anchor.clone(), system: self.system.clone(), ..*self }
    }

    /// For each row, how many temperatures its dual is from the anchor; none without one.
    pub(super) fn stretches(&self) -> impl Iterator<Item = f64> {
        let anchor = self.anchor.as_deref().unwrap_or_default();
        self.duals.iter().zip(anchor).map(|(dual, anchor)| (dual - anchor) / self.temperature)
    }
}
