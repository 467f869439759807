//! The frontier search: builds schedules for all machines at once, in order of start time, each
//! job on the machine that is free first. Where machines differ, that order holds within each kind, and
//! the kind that is furthest behind either takes a job or stops for good.
//!
//! A layer holds the partial schedules with one number of jobs, and a relaxation rates them: the
//! labels of a diagram, or prices of machine time. Kept narrow, the search is a beam that finds
//! good schedules. Once nothing is cut off it is a proof, and in between the least bound that was
//! cut off is a lower bound.
//!
//! ```
//! use pwc_diagram::{Diagram, Labels};
//! use pwc_frontier::{Aim, Frontier};
//! use pwc_model::{Instance, Stop};
//!
//! // The jobs are by rank. Any duals will do, though good ones keep the layers narrow.
//! let instance: Instance = "3 2\n2 5 1\n4 2 0\n3 1 0".parse()?;
//! let stop = Stop::default();
//! let windows = [(0, 1..=5), (1, 0..=3), (2, 0..=4)];
//! let diagram = Diagram::ordered(instance.jobs(), &windows, 1000, &stop)?;
//! let labels = Labels::new(&instance, &diagram, &[15.0, 8.0, 3.0]);
//!
//! let search = Frontier::new(&instance, Aim::Bound, 100);
//! let findings = search.on_diagram(&diagram, &labels, 1000, &stop).expect("no stop");
//! assert_eq!(findings.schedule.expect("one costs less than 1000").check(&instance)?, 29);
//! assert!(findings.bound >= 29, "so it is optimal");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod arcs;
mod backlog;
mod beam;
mod capacity_slacks;
mod cut_slacks;
mod diagram_guide;
mod dominance;
mod expansion;
mod fleet;
mod frontier;
mod guide;
mod history;
mod job_set;
mod job_slacks;
mod layer;
mod lookahead;
mod narrow;
mod openings;
mod pass;
mod price_guide;
mod rolling;
mod rules;
mod shortlist;
mod slack_diagram;
mod soft_guide;
mod state;
mod subdiagram;
mod tuning;

pub use frontier::{Findings, Frontier};
#[doc(hidden)]
pub use narrow::Narrow;
pub use openings::Openings;
pub use pass::Aim;
#[doc(hidden)]
pub use tuning::{RETRY_GROWTH, WIDE};
