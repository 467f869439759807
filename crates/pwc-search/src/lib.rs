//! What every method of pwc shares: its [`Settings`], its [`Outcome`], and [`run`], which reduces
//! the instance, hands the method a first schedule, and checks what comes back.
//!
//! A method of your own gets all of that too:
//!
//! ```
//! use pwc_model::{Instance, Schedule, StopReason};
//! use pwc_search::{Settings, Summary, run};
//!
//! let instance: Instance = "2 1\n9 1 100\n2 5 101".parse()?;
//! let outcome = run(&instance, &Settings::default(), |_progress| {}, |search| {
//!     // The reduced instance has its jobs by rank, so this is WSPT with waiting.
//!     let reduced = search.best.instance();
//!     search.best.offer(Schedule::from_order(reduced, 0..reduced.jobs().len()));
//!     Ok(Summary::new(StopReason::Finished))
//! })?;
//! assert_eq!(outcome.cost, 5 * 103 + 112);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod compat;
mod limits;
mod outcome;
mod reduction;
mod run;
mod settings;
mod sum;
mod threads;
mod ties;
mod worst;

pub use compat::*;
#[doc(hidden)]
pub use outcome::{BestSoFar, Observer};
pub use outcome::{Outcome, Progress, SolveError};
pub use reduction::Reduction;
pub use run::run;
#[doc(hidden)]
pub use run::run_observed;
#[doc(hidden)]
pub use settings::Part;
pub use settings::{Method, Settings};
pub use sum::{Search, Summary};
pub use threads::Threads;
