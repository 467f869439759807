//! Good schedules without proofs, for P|r_j|Σw_jC_j: WSPT [`dispatch`], and the iterated local
//! [`search`] that gives the exact methods of Kramer, Dell'Amico, Feillet and Iori (2020) their
//! upper bound. [`improve`] is the same search with a budget of the caller's choice.
//!
//! ```
//! use pwc_ils::{dispatch, improve};
//! use pwc_instance::{Instance, Stop};
//!
//! // Dispatch starts the long job at once; it is better to wait for the heavy one.
//! let instance: Instance = "2 1\n9 1 0\n2 5 1".parse()?;
//! let first = dispatch(&instance);
//! assert_eq!(first.check(&instance)?, 64);
//! let better = improve(&instance, &first, 100, 0, &Stop::default());
//! assert_eq!(better.check(&instance)?, 27);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod descent;
mod dispatch;
mod machine;
mod neighbourhood;
mod plan;
mod search;

pub use dispatch::{dispatch, dispatch_arrivals};
pub use search::{improve, search};
