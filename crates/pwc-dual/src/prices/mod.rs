//! Bounds that need no table over time.
//!
//! Put a price on machine time, and let each job take its cheapest start as if it were alone.
//! What the jobs pay, less the worth of all machine time, is a lower bound, whatever the prices.
//! They are constant between the points of a grid, whose size follows the number of jobs and not
//! the horizon.

mod ascent;
mod buyer;
mod climb;
mod fluid;
mod grid;
mod hulls;
mod model;
mod round;
mod table;
pub(crate) mod targets;
mod tariff;
#[cfg(test)]
mod tests;
mod transport;

pub use ascent::PriceAscent;
pub use fluid::mean_busy_time_bound;
pub use table::Prices;
