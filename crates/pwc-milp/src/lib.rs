//! The time-indexed and arc-flow models of P|r_j|Σw_jC_j (Kramer, Dell'Amico, Feillet and Iori,
//! 2020, sections 3.1 and 3.2): solve or relax them on HiGHS, or write them for another solver.
//!
//! ```
//! use pwc_model::{Incumbent, Instance, Schedule, Stop};
//! use pwc_milp::{Formulation, Model};
//!
//! let instance: Instance = "2 1\n3 1 0\n2 5 1".parse()?;
//! let model = Model::new(&instance, Formulation::ArcFlow, 1 << 30, &Stop::default())?;
//!
//! let mut text = Vec::new();
//! model.write_lp(&mut text)?;
//! assert!(String::from_utf8(text)?.contains("job_2: + x_2_1 + x_2_3 + x_2_4 >= 1"));
//!
//! let mut best = Incumbent::new(&instance, Schedule::from_order(&instance, [0, 1]));
//! model.solve(&mut best, &Stop::default())?;
//! assert_eq!((best.cost(), best.bound()), (21, 21));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod error;
mod export;
mod kind;
mod model;
mod priced;
mod solve;
mod worker;

pub use error::MilpError;
pub use model::{Formulation, Model};
pub use solve::Report;
