//! An exact solver for P|r_j|Σw_jC_j: jobs with release dates on identical machines, minimising
//! the total weighted completion time.
//!
//! ```
//! use pwc_bnp::{Settings, solve};
//! use pwc_instance::Instance;
//!
//! let instance: Instance = "3 2\n3 1 0\n2 5 1\n4 2 0".parse()?;
//! let outcome = solve(&instance, &Settings::default())?;
//! assert_eq!(outcome.schedule.check(&instance)?, outcome.cost);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod auto;
mod bound;
mod outcome;
mod paper;
mod reduction;
mod settings;
mod solve;

pub use bound::{BoundSettings, Heuristic, Pricing, RootBound, bound};
pub use outcome::{Outcome, Progress, SolveError};
pub use settings::{Method, Part, Settings};
pub use solve::{solve, solve_with_progress};
