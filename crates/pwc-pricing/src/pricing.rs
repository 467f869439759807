//! What column generation asks of a pricing algorithm, and the bound that exact pricing proves.

use pwc_graph::Windows;
use pwc_model::{Instance, Stop, StopReason};

use crate::{Column, Duals, Fixed};

/// Finds the column of least [`Column::value`] in a family, and so proves a bound.
///
/// The family is the algorithm's own. The bound is valid if the family holds the machine
/// schedules of some optimal solution.
pub trait ExactPricing {
    /// The cheapest column whose arcs are all within `windows`; the empty column is one of them.
    fn price(
        &mut self,
        duals: &Duals,
        windows: &Windows,
        stop: &Stop,
    ) -> Result<Cheapest, StopReason>;
}

/// Finds a cheap column. It proves nothing, so it returns nothing that a bound is made from.
pub trait HeuristicPricing {
    /// A column of low [`Column::value`] whose arcs are all within `windows`.
    fn find(&mut self, duals: &Duals, windows: &Windows, stop: &Stop)
    -> Result<Column, StopReason>;
}

/// The result of exact pricing.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Cheapest {
    /// The cheapest column.
    pub column: Column,
    /// The paper's `F[T]`: no column of the family has a lower value.
    pub floor: Fixed,
}

impl Cheapest {
    /// `floor` is the column's value, or less if the algorithm rounds.
    pub fn new(column: Column, floor: Fixed) -> Self {
        Self { column, floor }
    }
}

impl Duals {
    /// The bound of Vanderbeck and Wolsey, `Σ λ_j + m · min(0, F[T])`, from exact pricing with
    /// these duals. A job of length zero is in no column, and counts with its own cost instead.
    pub fn bound(&self, instance: &Instance, cheapest: &Cheapest) -> Fixed {
        let prices = instance.jobs().iter().zip(&self.0).map(|(job, &dual)| match job.length {
            0 => job.cost_at(job.release).into(),
            _ => dual,
        });
        let machines = cheapest.floor.0.min(0).saturating_mul(instance.machines() as i128);
        prices.sum::<Fixed>() + Fixed(machines)
    }
}
