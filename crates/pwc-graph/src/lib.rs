//! The time-expanded graph whose paths are machine schedules, for P|r_j|Σw_jC_j.
//!
//! [`Graph`] is the arc-flow graph of Kramer, Dell'Amico, Feillet and Iori (2020): its nodes are
//! the normal patterns, and its arcs process a job or idle. [`Windows`] remove arcs, and
//! [`schedule_from_arcs`] turns a flow back into machine schedules.
//!
//! ```
//! use pwc_graph::{Graph, JobArc, schedule_from_arcs};
//! use pwc_model::{Instance, Stop};
//!
//! let instance: Instance = "2 1\n4 1 0\n6 3 0".parse()?;
//! let graph = Graph::new(&instance, 1 << 30, &Stop::default())?;
//! assert_eq!(graph.nodes(), [0, 4, 6, 8, 10]);
//! assert_eq!(graph.starts(1), [0, 4]);
//! assert_eq!(graph.to_petgraph().edge_count(), 9);
//!
//! let flow = [JobArc::new(1, 0), JobArc::new(0, 6)];
//! let schedule = schedule_from_arcs(&instance, flow).expect("both jobs are there");
//! assert_eq!(schedule.check(&instance)?, 3 * 6 + 10);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod flow;
mod graph;
mod size;
mod view;
mod windows;

pub use flow::schedule_from_arcs;
pub use graph::{Graph, GraphError, JobArc};
pub use size::TooLarge;
pub use windows::Windows;
