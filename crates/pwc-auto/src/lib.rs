//! A fast exact solver for jobs with release dates on parallel machines, minimising the total
//! weighted completion time, or another [`Objective`]. It takes any size, and has no C or C++ among its
//! dependencies.
//!
//! ```
//! use pwc_auto::{Settings, solve};
//!
//! // Three jobs on two machines, each as `length weight release`.
//! let instance = "3 2\n3 1 0\n2 5 1\n4 2 0".parse()?;
//! let outcome = solve(&instance, &Settings::default())?;
//! assert!(outcome.is_optimal());
//! assert_eq!(outcome.schedule.check(&instance)?, 29);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Due dates make the cost the weighted tardiness:
//!
//! ```
//! use pwc_auto::{Instance, Job, Settings, solve};
//!
//! let jobs = vec![Job::new(3, 1, 0).due_at(3), Job::new(2, 5, 0).due_at(4)];
//! assert_eq!(solve(&Instance::new(1, jobs)?, &Settings::default())?.cost, 2);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Other [objectives](Objective) are a call away:
//!
//! ```
//! use pwc_auto::{Instance, Job, Objective, Settings, solve};
//!
//! let orders = Instance::new(1, vec![Job::new(3, 2, 0).due_at(9), Job::new(2, 5, 0).due_at(9)])?;
//! let cost = |instance| solve(&instance, &Settings::default()).map(|outcome| outcome.cost);
//! assert_eq!(cost(orders.clone().with_objective(Objective::Lateness))?, -4);
//! assert_eq!(cost(orders.with_earliness(|_job| 1)?)?, 2);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The project's `docs/auto.md` explains the method, and why each of its rules is valid.

mod blocks;
mod cuts;
mod fractional;
mod heuristics;
mod prices;
mod relaxation;
mod root;
mod solve;
mod stage;
mod step;
mod stream;
mod tree;
mod tuning;

pub use pwc_model::{Cancel, Instance, Job, Objective, Schedule, StopReason};
pub use pwc_search::{Method, Outcome, Progress, Settings, SolveError};
#[doc(hidden)]
pub use solve::solve_observed;
pub use solve::{solve, solve_with_progress};
