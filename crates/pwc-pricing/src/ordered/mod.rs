//! Ordered pricing: labeling on the [`Diagram`](pwc_graph::diagram::Diagram) of the method `auto`.
//!
//! [`Labels`] are exact and give proofs. [`SoftLabels`] replace the minimum by a soft one, which
//! makes the bound a smooth function of the duals, and [`Covariance`] is its second derivative.

mod covariance;
mod labels;
mod pricing;
mod soft;
#[cfg(test)]
mod tests;

pub use covariance::Covariance;
pub use labels::Labels;
pub use pricing::Ordered;
pub use pulp::Arch;
pub use soft::{SoftLabels, half_to_the};
