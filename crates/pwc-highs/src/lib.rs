//! A safe face on the parts of the HiGHS solver that column generation and a watched MIP need:
//! batches of columns, a basis that stays warm, and runs that a [`Stop`](pwc_model::Stop) ends.
//!
//! ```
//! use pwc_highs::{Columns, Lp, Status};
//! use pwc_model::Stop;
//!
//! // Minimise 3x subject to x >= 2.
//! let mut columns = Columns::default();
//! columns.push(3.0, 0.0..=f64::INFINITY, [(0, 1.0)]);
//! let mut lp = Lp::new([2.0..=f64::INFINITY], &columns)?;
//! assert_eq!(lp.run(&Stop::default())?, Status::Optimal);
//! assert_eq!(lp.solution().map(|solution| solution.objective), Some(6.0));
//! # Ok::<(), pwc_highs::HighsError>(())
//! ```

// All `unsafe` calls rest on two facts: an `Lp` owns a live HiGHS instance, and `Columns` keeps
// its arrays at lengths that agree.
#![allow(unsafe_code)]

mod columns;
mod error;
mod lp;
mod run;

pub use columns::Columns;
pub use error::HighsError;
pub use lp::{Algorithm, Lp, Solution};
pub use run::{MipEvent, Status};
