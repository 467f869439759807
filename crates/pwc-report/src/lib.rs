//! A result in the user's names, units and calendar: as text, JSON, CSV, xlsx or a Gantt chart. It
//! opens no files.
//!
//! ```
//! use std::time::Duration;
//!
//! use pwc_instance::StopReason;
//! use pwc_instance::job_list::{JobList, ReadOptions};
//! use pwc_report::{Format, Report};
//! use pwc_search::{Method, Settings, Summary};
//!
//! let list = br#"{"machines": 1, "jobs": [{"job": "Lid", "hours": 1.5}]}"#;
//! let list = JobList::read(list, &ReadOptions::default())?;
//! let dispatch_alone = |_: pwc_search::Search| Ok(Summary::new(StopReason::Finished));
//! let outcome = pwc_search::run(list.instance(), &Settings::default(), |_| {}, dispatch_alone)?;
//!
//! let mut text = Vec::new();
//! Report::new(&list, &outcome, Method::Wspt, Duration::ZERO).write(Format::Csv, &mut text)?;
//! assert!(String::from_utf8(text)?.contains("Lid,1,0,1.5,"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod change;
mod columns;
mod csv;
mod format;
mod gantt;
mod hold_ups;
mod json;
mod lateness;
mod links;
mod report;
mod rows;
mod summary;
mod text;
mod words;
mod work_lists;
mod xlsx;

pub use format::Format;
#[doc(hidden)]
pub use gantt::html::SCRIPTS;
pub use json::FORMAT_VERSION;
#[doc(hidden)]
pub use lateness::Lateness;
pub use report::Report;
pub use rows::Row;
#[doc(hidden)]
pub use words::readable;
pub use words::{percent, printable, stop_name, stop_words};
#[doc(hidden)]
pub use xlsx::sheets::Sheets;
