//! Where instances come from: the [`Generator`] of Kramer, Dell'Amico, Feillet and Iori (2020), and
//! with the feature `job-lists`, the lists that people keep. The problem itself is that of
//! `pwc-model`, whose items are here too.
//!
//! ```
//! use pwc_instance::{Generator, Schedule};
//!
//! let instance = Generator::new(20, 3, 0.6).generate()?;
//! let schedule = Schedule::from_order(&instance, 0..20);
//! assert!(schedule.check(&instance)? > instance.no_wait_cost());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod differences;
#[cfg(feature = "job-lists")]
mod draw;
mod generator;
#[cfg(feature = "job-lists")]
pub mod job_list;
mod linking;
mod plant;

pub use differences::Difference;
#[cfg(feature = "job-lists")]
#[doc(hidden)]
pub use draw::DrawOptions;
pub use generator::{DueDates, Generator, GeneratorError, Shape};
pub use linking::Linking;
pub use plant::Planted;
pub use pwc_model::*;
