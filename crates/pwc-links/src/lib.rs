//! Plans and bounds for jobs that wait for each other, for tools and for setters. An instance without such
//! [links](pwc_model::Links) goes straight to `pwc-auto`.
//!
//! ```
//! use pwc_links::{Instance, Links, Settings, Wait, solve};
//!
//! // Three jobs on two machines, each as `length weight release`. The last starts an hour after the first has ended.
//! let instance: Instance = "3 2\n3 1 0\n2 1 0\n4 2 0".parse()?;
//! let mut links = Links::default();
//! links.waits.push(Wait::new(2, 0, 1));
//! let outcome = solve(&instance.with_links(links)?, &Settings::default())?;
//! assert!(outcome.is_optimal());
//! assert_eq!(outcome.cost, 3 + 2 + 2 * 8);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The project's `docs/links.md` explains the method, and why its bounds are valid.

mod annealing;
mod by_hand;
mod dispatch;
mod floor;
mod frontier;
mod line;
mod population;
mod prices;
mod relaxation;
mod rounds;
mod shop;
mod solve;
mod ties;
mod tuning;
mod windows;

#[doc(hidden)]
pub use by_hand::{moved, refit};
pub use pwc_model::{Hold, Instance, Links, Tool, Wait};
pub use pwc_search::{Outcome, Progress, Settings, SolveError};
#[doc(hidden)]
pub use solve::solve_observed;
pub use solve::{solve, solve_with_progress};
