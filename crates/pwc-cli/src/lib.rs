//! The pwc command. To plan from Rust, use the crate `pwc`.

mod args;
mod command;
mod compat;
mod failure;
mod flags;
#[doc(hidden)]
pub mod input;
mod output;
#[cfg(feature = "highs")]
mod paper;
mod run;
mod serve;
mod signals;
mod solve;
mod terminal;

pub use compat::*;
pub use failure::Failure;
#[doc(hidden)]
pub use output::{FORMATS, Target, writing_time};
pub use run::run;
