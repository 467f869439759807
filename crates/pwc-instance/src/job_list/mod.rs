//! Job lists as people keep them: CSV, spreadsheets and JSON, with names, decimals, units, dates
//! and working hours.
//!
//! A [`JobList`] holds an [`Instance`](crate::Instance) in whole numbers, and the way back to the
//! file's terms. What could be read in two ways is refused, with the place, the cause and a remedy.
//! Remedies name the fields of [`ReadOptions`]. The crate `pwc` reads, solves and reports in one.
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
//!
//! With working [`Hours`], the instance counts working time only, and a job pauses when work stops.
//!
//! ```
//! use pwc_instance::job_list::{JobList, ReadOptions};
//!
//! let mut options = ReadOptions::default();
//! options.machines = Some(1);
//! options.hours = Some("Mon-Fri 06:00-16:00".parse()?);
//! let list = JobList::read(b"job,hours,release\nLid,3,Fri 5 Mar 2027 14:00", &options)?;
//! assert_eq!(list.units().end(3).to_string(), "2027-03-08T07:00:00");
//! # Ok::<(), pwc_instance::job_list::ReadError>(())
//! ```
//!
//! Named [`Machines`] may differ, and the jobs may then name theirs.
//!
//! ```
//! use pwc_instance::job_list::{JobList, ReadOptions, SideTable};
//!
//! let mut options = ReadOptions::default();
//! options.named_machines = Some(SideTable::of_file("presses", *b"machine,speed\nNew,2\nOld,1").into());
//! let list = JobList::read(b"job,duration,machines\nLid,6,\nPin,4,Old", &options)?;
//! assert_eq!(list.machine_names()[0].as_ref(), "New");
//! assert_eq!([0, 1].map(|job| list.instance().length(job, 0)), [Some(3), None]);
//! # Ok::<(), pwc_instance::job_list::ReadError>(())
//! ```
//!
//! An order book has quantities, rates, changeovers, and rows that are done.
//!
//! ```
//! use pwc_instance::job_list::{JobList, ReadOptions, SideTable};
//!
//! let mut options = ReadOptions::default();
//! (options.machines, options.unit) = (Some(1), Some(pwc_instance::job_list::Unit::Minute));
//! options.rates = Some(SideTable::of_file("rates", *b"product,per hour\nLid,120\nPin,600"));
//! options.changeovers = Some("15min".parse()?);
//! options.skip.push("status=done".parse()?);
//! let list = JobList::read(b"product,qty,status\nLid,50,\nCap,9,Done\nPin,200,", &options)?;
//! let schedule = pwc_instance::Schedule::from_order(list.instance(), [0, 1]);
//! assert_eq!(schedule.placements()[1].start, 25 + 15);
//! # Ok::<(), pwc_instance::job_list::ReadError>(())
//! ```
//!
//! To plan again, keep what an old plan has started.
//!
//! ```
//! use pwc_instance::job_list::{JobList, ReadOptions, SideTable};
//!
//! let mut options = ReadOptions::default();
//! (options.machines, options.from) = (Some(1), Some("2".into()));
//! options.keep = Some(SideTable::of_file("plan", *b"job,machine,start\nLid,1,0\nPin,1,6"));
//! let list = JobList::read(b"job,duration\nLid,6\nPin,4\nCap,1", &options)?;
//! assert_eq!([0, 1, 2].map(|job| list.instance().fixed_start(job)), [Some(0), None, None]);
//! assert_eq!(list.old_plan().unwrap().placements[2], None);
//! # Ok::<(), pwc_instance::job_list::ReadError>(())
//! ```

mod clock;
mod floor;
mod headers;
mod jobs;
mod list;
mod model;
mod names;
mod options;
mod plans;
mod read;
mod sides;
#[doc(hidden)]
pub mod survey;
mod times;
mod words;

pub use clock::calendar::Calendar;
pub use clock::days::ClosedDays;
pub use clock::figure::Figure;
pub use clock::hours::Hours;
pub use clock::units::{Pause, TimePoint, Units};
pub use list::JobList;
pub use options::ReadOptions;
pub use options::changeovers::ChangeoverTimes;
pub use options::columns::Columns;
pub use options::given::Given;
pub use options::machines::Machines;
pub use options::plain::{Count, DueAt};
pub use options::row_choice::RowChoice;
#[doc(hidden)]
pub use options::setting;
pub use options::status_words::StatusWords;
pub use options::step::Step;
pub use options::table::SideTable;
pub use options::weight_words::WeightWords;
pub use plans::check::ScheduleError;
pub use plans::keep::OldPlan;
pub use pwc_table::{DateOrder, DecimalMark, Excerpt, Moment, ReadError, Table, Unit, Value, Zone};
#[doc(hidden)]
pub use read::SETTINGS_SHEET;
