//! Solves the master problem over all paths of a diagram at once, by Newton's method on its
//! smoothed dual.
//!
//! With a soft minimum in place of the shortest path, the Lagrangian bound is smooth and concave
//! in the duals. Its maximum tends to the LP value as the temperature falls, and the distribution
//! over paths tends to an LP solution. Nothing here is a proof: the duals only go into exact labels.

mod ascent;
mod point;
mod steps;

pub use ascent::{Ascent, Settled};
pub use point::Point;
pub use steps::{Estimate, Newton};
