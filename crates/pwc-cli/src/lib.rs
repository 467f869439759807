//! The pwc command, and its parts for another door that must behave as it does: the same flags,
//! files and messages. To call the solver from Rust, use `pwc-auto` or `pwc-bnp`.
//!
//! ```
//! use pwc_cli::Flags;
//! use pwc_instance::job_list::JobList;
//!
//! let flags = Flags::parse(["--machines=1", "--time-limit=10"])?;
//! let list = JobList::read(b"job,duration\nLid,3\nPin,2", &flags.read_options())?;
//! let outcome = pwc_cli::solve_with_progress(list.instance(), &flags.settings(), |_| {})?;
//! assert_eq!(outcome.cost, 7);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod args;
mod bytes;
mod check;
mod command;
mod failure;
mod flags;
mod input;
mod output;
#[cfg(feature = "highs")]
mod paper;
mod run;
mod signals;
mod solve;
mod tables;
mod terminal;
mod values;

pub use failure::Failure;
pub use flags::{Flags, generate, generate_text};
pub use input::{read_jobs, read_schedule};
pub use output::{Target, writing_time};
#[cfg(not(feature = "highs"))]
pub use pwc_auto::solve_with_progress;
#[cfg(feature = "highs")]
pub use pwc_bnp::solve_with_progress;
pub use run::run;
