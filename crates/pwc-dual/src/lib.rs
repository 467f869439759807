//! Lower bounds for scheduling on parallel machines, by Lagrangian duality and with no LP solver.
//!
//! | Bound | Duals | Work |
//! | --- | --- | --- |
//! | [`mean_busy_time_bound`] | None | `O(n log n)` |
//! | [`Prices`] of machine time | By [`PriceAscent`] | Grows with the jobs, not the horizon |
//! | Exact labels on a diagram | By [`Ascent`], which is [`Newton`]'s method | Grows with the diagram |
//!
//! Floating point only searches for the duals. Each bound is evaluated in integers.
//!
//! ```
//! use std::sync::Arc;
//!
//! use pwc_dual::{PriceAscent, mean_busy_time_bound};
//! use pwc_model::{Arrivals, Instance, Schedule, Stop};
//!
//! let instance: Arc<Instance> = Arc::new("3 2\n2 5 1\n4 2 0\n3 1 0".parse()?);
//! let (arrivals, stop) = (Arrivals::new(&instance), Stop::default());
//! let schedule = Schedule::from_order(&instance, [1, 0, 2]);
//! let cost = schedule.check(&instance)?;
//!
//! let mut ascent = PriceAscent::new(&instance, &arrivals, &schedule, &stop).expect("no stop");
//! for _ in 0..10 {
//!     ascent.improve(&schedule, cost, 1 << 20, &stop).expect("no stop");
//! }
//! assert!(mean_busy_time_bound(&instance, &arrivals) < cost);
//! assert_eq!(ascent.prices().bound(), cost);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod cholesky;
mod compat;
mod damping;
mod lbfgs;
mod newton;
mod numeric;
mod prices;
mod streamed;
mod tuning;

pub use newton::{Ascent, Estimate, Newton, Point, Settled};
pub use prices::{PriceAscent, Prices, mean_busy_time_bound};
#[doc(hidden)]
pub use streamed::{StreamAscent, StreamPoint};
#[doc(hidden)]
pub use tuning::{
    COOLING, LEAST_MAIN_SHARE, MINOR_SHARE, NEGLIGIBLE_SHARE, NO_CHANCE, NOTABLE_SHARE,
    WARM_TEMPERATURE,
};
