//! Plans jobs on parallel machines, with a proof of how good the plan is. A [`Request`] holds tables and settings.
//! Reading it gives a [`Problem`], and solving that gives a [`Plan`]. Nothing here opens a file or prints.
//!
//! # A first plan
//!
//! A [`Shop`] takes machines and jobs by name, with dates and durations.
//!
//! ```
//! use std::time::Duration;
//!
//! use pwc::jiff::civil::date;
//! use pwc::{Job, Machine, Objective, Shop};
//!
//! let (monday, hour) = (date(2027, 3, 1), Duration::from_secs(3600));
//! let mut request = Shop::new()
//!     .machine(Machine::new("Press").set_up_for("Steel"))
//!     .machine(Machine::new("Old press").speed(0.5))
//!     .job(Job::new("Lid").duration(3 * hour).family("Brass").due(monday.at(12, 0, 0, 0)))
//!     .job(Job::new("Hinge").duration(4 * hour).family("Steel").due(monday))
//!     .changeover("Steel", "Brass", hour)
//!     .changeover("Brass", "Steel", hour / 2)
//!     .request()?;
//! request.reading.objective = Objective::Tardiness;
//! request.set("from", "2027-03-01 08:00")?.set("hours", "Mon-Fri 08:00-16:00")?;
//!
//! let plan = request.read()?.solve()?;
//! assert!(plan.is_optimal() && plan.cost().number() == 0.0);
//! let lid = plan.rows().into_iter().find(|row| row.job == "Lid").unwrap();
//! assert_eq!(lid.machine_name.as_deref(), Some("Press"));
//! assert_eq!(lid.start.on_clock().unwrap().date_time(), monday.at(9, 0, 0, 0));
//! assert_eq!(lid.changeover.duration(), Some(hour));
//! # Ok::<(), pwc::Error>(())
//! ```
//!
//! # A planner's file
//!
//! A [`Source`] holds the bytes of CSV, a workbook or JSON. Each flag of the `pwc` command is a field of the request,
//! and can also be [set](Request::set) by its name. The problem says how the list was read: show its warnings to
//! your user.
//!
//! ```
//! use pwc::{Format, Request, Severity, Source};
//!
//! let orders = Source::of_file("orders.csv", *b"Order;Hours;Weight\nLid;1,5;\nPin;2;4");
//! let mut request = Request::new(orders)?;
//! request.reading.machines = Some(1);
//! let problem = request.read()?;
//! assert_eq!((&*problem.columns()[1].header, problem.columns()[1].role), ("Hours", Some("duration")));
//! let warning = problem.remarks().iter().find(|it| it.severity == Severity::Warning).unwrap();
//! assert_eq!(warning.to_string(), "row 2: `Weight` is empty, and taken as 1");
//!
//! let mut csv = Vec::new();
//! problem.solve()?.write(Format::Csv, &mut csv)?;
//! assert_eq!(problem.check(&Source::of_file("plan.csv", csv))?.cost.to_string(), "11.5");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # What went wrong
//!
//! An [`Error`] is data too: its place, its cause, and the settings that would mend it.
//!
//! ```
//! use pwc::{ErrorKind, Request, Source};
//!
//! let mut request = Request::new(Source::of_file("jobs", *b"job,duration\nLid,\"1,250\""))?;
//! request.set("machines", "2")?;
//! let error = request.read().unwrap_err();
//! assert_eq!(error.kind(), &ErrorKind::BadInput);
//! assert_eq!((error.remark().row, error.remark().column), (Some(2), Some(2)));
//! let remedy = error.remark().settings().next().unwrap();
//! assert_eq!((remedy.name, remedy.value), ("decimal", Some("point")));
//! # Ok::<(), pwc::Error>(())
//! ```
//!
//! # Watching and stopping
//!
//! [`Progress`] carries the plan so far. A search that is cancelled, or meets its time limit, returns its best plan.
//!
//! ```
//! use pwc::{Job, Shop, StopReason};
//!
//! let jobs = (1..=300).map(|n| Job::new(n).duration(1 + n * 37 % 100).release(n * 53 % 5000));
//! let mut request = jobs.fold(Shop::new(), Shop::job).request()?;
//! request.reading.machines = Some(3);
//! let cancel = request.solving.cancel.clone();
//! let plan = request.read()?.solve_with_progress(|progress| {
//!     assert_eq!(progress.plan().rows().len(), 300);
//!     cancel.cancel();
//! })?;
//! assert_eq!(plan.stop_reason(), StopReason::Interrupted);
//! # Ok::<(), pwc::Error>(())
//! ```
//!
//! The crate is pure Rust. Its feature `highs` adds the exact methods of Kramer, Dell'Amico, Feillet and Iori (2020), and
//! needs a C++ toolchain.

mod carried;
mod error;
mod plan;
mod problem;
mod promise;
mod request;
mod shop;
#[doc(hidden)]
pub mod solving;

pub use error::{Error, ErrorKind};
pub use jiff;
pub use plan::{Plan, Progress};
pub use problem::{Checked, Problem};
pub use promise::{Displaced, Earlier, Inquiry, Promise};
pub use pwc_instance::job_list::{
    ChangeoverTimes, ClosedDays, Columns, Count, DueAt, Figure, Given, Hours, Machines,
    ReadOptions, RowChoice, SideTable as Source, Step, TimePoint, WeightWords,
};
pub use pwc_instance::{Cancel, Combine, Objective, StopReason};
pub use pwc_report::{Format, Row};
pub use pwc_search::{Method, Settings as SolveOptions};
pub use pwc_table::{
    ColumnUse, DateOrder, DecimalMark, Mention, Moment, Remark, Severity, Unit, Zone,
};
pub use request::Request;
#[doc(hidden)]
pub use request::{carried_settings, find_setting, set_by_name};
pub use shop::Shop;
pub use shop::cell::Value;
pub use shop::rows::{Changeover, Job, Machine, Tool};
