//! Column generation for P|r_j|Σw_jC_j on a HiGHS restricted master (Kramer, Dell'Amico, Feillet
//! and Iori, 2020, sections 4.1 and 4.6), with bounds that are evaluated in integers.
//!
//! A [`Master`] works with any pricing algorithm: those of `pwc-pricing`, or your own, as in the
//! example `own_pricing`.
//!
//! ```
//! use pwc_graph::Graph;
//! use pwc_model::{Instance, Schedule, Stop};
//! use pwc_master::{Ending, Master, Pricers};
//! use pwc_pricing::{HElem, Lc2l};
//!
//! let instance: Instance = "3 2\n3 1 0\n2 5 1\n4 2 0".parse()?;
//! let stop = Stop::default();
//! let graph = Graph::new(&instance, 1 << 30, &stop)?;
//! let mut pricers = Pricers::new(Lc2l::new(&graph)).with_heuristic(HElem::new(&graph));
//! let mut master = Master::new(&instance, &Schedule::from_order(&instance, [0, 1, 2]), 1 << 30)?;
//! let relaxation = master.generate(&mut pricers, &stop, |_bound| false)?;
//! assert_eq!(relaxation.ending, Ending::Converged);
//! assert_eq!(relaxation.bound.ceil(), 29);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod generation;
mod master;
mod pool;

pub use generation::{Ending, Pricers, Relaxation};
pub use master::{Effort, Master};
pub use pwc_highs::HighsError;
