//! An exact solver for P|r_j|Σw_jC_j: jobs with release dates on identical machines, minimising
//! the total weighted completion time or tardiness.
//!
//! This crate holds the branch-and-price tree of Kramer, Dell'Amico, Feillet and Iori (2020), and
//! [`solve`] runs every [`Method`]. It builds HiGHS; the crate `pwc-auto` has the default method
//! without it.
//!
//! ```
//! use pwc_bnp::{Settings, solve};
//! use pwc_model::Instance;
//!
//! let instance: Instance = "3 2\n3 1 0\n2 5 1\n4 2 0".parse()?;
//! let outcome = solve(&instance, &Settings::default())?;
//! assert_eq!(outcome.schedule.check(&instance)?, outcome.cost);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bound;
mod ordered;
mod paper;
mod solve;

pub use bound::{BoundSettings, RootBound, bound};
pub use paper::pricers::{Heuristic, Pricing};
#[doc(hidden)]
pub use pwc_search::Part;
pub use pwc_search::{Method, Outcome, Progress, Settings, SolveError};
#[doc(hidden)]
pub use solve::solve_observed;
pub use solve::{solve, solve_with_progress};
