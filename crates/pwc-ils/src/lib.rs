//! Good schedules without proofs, for any objective that is a sum: [`dispatch`], and the iterated local
//! [`search`] that gives the exact methods of Kramer, Dell'Amico, Feillet and Iori (2020) their
//! upper bound. [`improve`] is the same search with a budget of the caller's choice. A long
//! schedule is improved a [`Stretch`] at a time, by annealing.
//!
//! ```
//! use pwc_ils::{dispatch, improve};
//! use pwc_model::{Instance, Stop};
//!
//! // Dispatch starts the long job at once; it is better to wait for the heavy one.
//! let instance: Instance = "2 1\n9 1 0\n2 5 1".parse()?;
//! let first = dispatch(&instance);
//! assert_eq!(first.check(&instance)?, 64);
//! let better = improve(&instance, &first, 100, 0, &Stop::default());
//! assert_eq!(better.check(&instance)?, 27);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod admission;
mod annealing;
mod batching;
mod booking;
mod by_hand;
mod chance;
mod compat;
mod descent;
mod dispatch;
mod evening;
mod gaps;
mod idle;
mod insertion;
mod local_search;
mod neighbourhood;
mod plan;
mod pooling;
mod queue;
mod refit;
mod relief;
mod search;
mod sequence;
mod shortening;
mod stretch;
mod terms;
mod ties;
mod tuning;

#[doc(hidden)]
pub use admission::admit;
#[doc(hidden)]
pub use annealing::{Outlook, Style};
#[doc(hidden)]
pub use booking::within_limits;
#[doc(hidden)]
pub use by_hand::moved;
pub use dispatch::{dispatch, dispatch_after, dispatch_arrivals, dispatch_towards};
#[doc(hidden)]
pub use evening::even_out;
pub use idle::fill_idle_time;
#[doc(hidden)]
pub use insertion::complete;
pub use local_search::LocalSearch;
#[doc(hidden)]
pub use pooling::dispatch_on_kinds;
pub use refit::refit;
#[doc(hidden)]
pub use relief::relieve;
pub use search::{improve, search};
#[doc(hidden)]
pub use shortening::shorten;
pub use stretch::Stretch;
#[doc(hidden)]
pub use ties::{Settling, break_ties};
#[doc(hidden)]
pub use tuning::{FIRST_MOVES, MIDDLE_DEPTH, PATIENCE, SHALLOW_DEPTH};
