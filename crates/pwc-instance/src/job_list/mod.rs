//! Job lists as people keep them: CSV, TSV, xlsx and JSON, with names, decimals, units and dates.
//!
//! A [`JobList`] holds an [`Instance`](crate::Instance) in whole numbers, and the way back to the
//! file's terms. What could be read in two ways is refused, with the place, the cause and a remedy.
//! Remedies name the flags of the `pwc` command, which are the fields of [`ReadOptions`].
//!
//! ```
//! use pwc_instance::job_list::{JobList, ReadOptions};
//!
//! let mut options = ReadOptions::default();
//! options.machines = Some(2);
//! let list = JobList::read(b"Task;Duration (h);Ready\nLid;1,5;08:00\nHinge;0,25;08:30", &options)?;
//! let hinge = list.instance().jobs()[1];
//! assert_eq!(list.name(1), "Hinge");
//! assert_eq!(list.units().moment(hinge.release + hinge.length).to_string(), "08:45");
//! # Ok::<(), pwc_instance::job_list::ReadError>(())
//! ```

mod columns;
mod dates;
mod jobs;
mod list;
mod options;
mod read;
mod scale;
mod schedule;
mod time_column;
mod times;
mod units;

pub use list::JobList;
pub use options::{Columns, ReadOptions, Step};
pub use pwc_table::{DateOrder, DecimalMark, ReadError, Unit};
pub use schedule::ScheduleError;
pub use units::Units;
