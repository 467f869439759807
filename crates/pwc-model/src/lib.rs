//! The problem P|r_j|Σw_jC_j: jobs with a length, a weight and a release date, on identical
//! machines, minimising the total weighted completion time. With due dates, the [`Objective`] is
//! the total weighted tardiness, unless another is chosen.
//!
//! This crate holds what every method shares: an [`Instance`] that is valid once it exists, a
//! [`Schedule`] with a check that shares no code with the solvers, and the means to [`Stop`] a
//! search and keep its [`Incumbent`].
//!
//! ```
//! use pwc_model::{Instance, Schedule};
//!
//! // Two jobs on one machine, each as `length weight release`.
//! let instance: Instance = "2 1\n3 1 0\n2 5 1".parse()?;
//! let schedule = Schedule::from_sequences(&instance, [[1, 0]]);
//! assert_eq!(schedule.check(&instance)?, 5 * 3 + 6);
//!
//! // A fourth number is the due date.
//! let orders: Instance = "2 1\n3 1 0 4\n2 5 1 3".parse()?;
//! assert_eq!(schedule.check(&orders)?, 6 - 4);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Machines may differ, and jobs may have [`Needs`]:
//!
//! ```
//! use pwc_model::{Instance, Job, Machine, Needs, Run, Speed};
//!
//! let mut old_press = Machine::default();
//! old_press.speed = Speed::new(1, 2).unwrap();
//! old_press.down.push(5..20);
//! let mut urgent = Needs::default();
//! urgent.latest_end = Some(25);
//! let jobs = vec![(Job::new(3, 1, 0), Needs::default()), (Job::new(3, 1, 0), urgent)];
//! let shop = Instance::on_machines(vec![Machine::default(), old_press], jobs)?;
//! assert_eq!(shop.run(0, 1, 0), Some(Run::new(20, 26)));
//! assert_eq!(shop.run(1, 1, 0), None);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod annexes;
mod arrivals;
mod changeovers;
mod check;
mod costs;
mod describe;
mod draws;
mod free_machines;
mod incumbent;
mod instance;
mod job;
mod kind;
mod lineup;
mod links;
mod machine;
mod needs;
mod objective;
mod pace;
mod pausing;
mod placement;
mod properties;
mod reordering;
mod schedule;
mod shop;
#[doc(hidden)]
pub mod spans;
mod speed;
mod stop;
mod subinstance;
mod subshop;
#[doc(hidden)]
pub mod testing;
mod text;
mod timer;
mod timing;
mod web;

#[doc(hidden)]
pub use annexes::Annexes;
pub use arrivals::Arrivals;
pub use changeovers::{Attribute, Changeovers, Combine, Pair};
#[doc(hidden)]
pub use changeovers::{Blend, Family, Free};
pub use check::Violation;
pub use incumbent::Incumbent;
pub use instance::{Instance, InstanceError};
pub use job::{Cost, Job, JobId, Time, Weight};
#[doc(hidden)]
pub use kind::Appended;
pub use kind::Kind;
#[doc(hidden)]
pub use lineup::{Lineup, Where};
pub use links::{Hold, LinkError, Links, Tool, Wait};
pub use machine::{Machine, Pausing, Run};
pub use needs::Needs;
pub use objective::Objective;
#[doc(hidden)]
pub use objective::Penalty;
pub use pace::Pace;
pub use placement::Placement;
#[doc(hidden)]
pub use properties::Properties;
pub use schedule::Schedule;
pub use speed::Speed;
pub use stop::{Cancel, Stop, StopReason};
#[doc(hidden)]
pub use subinstance::Subinstance;
pub use text::ParseError;
#[doc(hidden)]
pub use timer::{Hinge, Timer};
pub use timing::Unsupported;
#[doc(hidden)]
pub use web::Web;
