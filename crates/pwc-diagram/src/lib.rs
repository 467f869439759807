//! Machine schedules as the paths of a decision diagram, and the labels that price them.
//!
//! Each [`Vertex`] asks one question, such as "does job `j` start at `t`?", and has one arc for
//! each answer. With only two arcs a vertex, every labeling pass is one loop over one array.
//!
//! [`Labels`] are exact: they give a lower bound for any duals, and drop the arcs that no better
//! schedule can use. [`SoftLabels`] replace the minimum by a soft one, which makes that bound a
//! smooth function of the duals, and [`Covariance`] is its second derivative. A [`Memory`] forbids
//! a repeat, or counts a cut.
//!
//! ```
//! use pwc_diagram::{Diagram, Labels};
//! use pwc_model::{Instance, Stop};
//!
//! // The jobs are by rank, and each has a window of starts.
//! let instance: Instance = "2 1\n2 5 1\n3 1 0".parse()?;
//! let diagram = Diagram::ordered(instance.jobs(), &[(0, 1..=4), (1, 0..=3)], 1000, &Stop::default())?;
//! let labels = Labels::new(&instance, &diagram, &[21.0, 9.0]);
//! assert_eq!(labels.bound(), 21);
//! assert!(labels.fix(&diagram, 21).size() < diagram.size());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod buckets;
mod coarse;
mod compat;
mod covariance;
mod cut;
mod diagram;
mod families;
mod kinds;
mod labels;
mod memory;
mod ordered;
mod pairwise;
mod ramp;
mod rule;
mod soft;
mod starts;
mod stream;
mod thinning;
mod timing;
mod tolls;
mod two_lists;

pub use buckets::ExactStart;
pub use covariance::Covariance;
pub use cut::{CapacityCut, Cut, Memory};
pub use diagram::{BuildError, DEAD, Diagram, END, NO_ROW, Vertex, VertexId};
pub use labels::Labels;
pub use pulp::Arch;
pub use rule::Window;
pub use soft::{SoftLabels, half_to_the};
#[doc(hidden)]
pub use stream::{Margin, Mass, Means, SoftStream, Streamed, Worth};
#[doc(hidden)]
pub use timing::pair_tests;
