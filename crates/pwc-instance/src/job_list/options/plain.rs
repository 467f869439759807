//! The types of settings that have no file of their own.

use pwc_table::{DateOrder, DecimalMark, ReadError, Unit, Zone};

use super::given::Given;
use super::setting::{
    Form, Settable, chosen, described, name_of, settable_as_text, settable_by_name,
};
use super::table::SideTable;
use crate::job_list::clock::days::ClosedDays;
use crate::job_list::clock::hours::Hours;
use crate::{Combine, Objective};

/// How to read a column of due dates that holds nothing but midnights.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DueAt {
    /// They are days, and a job is due at the end of its day.
    DayEnd,
    /// They are moments, and a job is due as its day begins.
    Midnight,
}

/// Which time counts in waits, lateness and the cost. Durations are working time either way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Count {
    /// The time in which any machine works.
    #[default]
    Working,
    /// All time, so that the costs under two calendars can be compared.
    Clock,
}

settable_as_text!(Hours, ClosedDays, Zone);

settable_by_name! {
    Objective = &[
        ("completion", Objective::Completion, "The sum of weight times end"),
        ("tardiness", Objective::Tardiness, "The sum of weight times the time past the due date"),
        ("just-in-time", Objective::JustInTime, "That, and earliness times the time before the due date"),
        ("late-jobs", Objective::LateJobs, "The total weight of the jobs that are late"),
        ("lateness", Objective::Lateness, "The largest end less its due date, which may be negative"),
        ("makespan", Objective::Makespan, "The last end"),
    ];
    Unit = &[
        ("ms", Unit::Millisecond, ""),
        ("s", Unit::Second, ""),
        ("min", Unit::Minute, ""),
        ("h", Unit::Hour, ""),
        ("d", Unit::Day, ""),
        ("wk", Unit::Week, ""),
    ];
    DueAt = &[
        ("day-end", DueAt::DayEnd, "They are days, and a job is due at the end of its day"),
        ("midnight", DueAt::Midnight, "They are moments, and a job is due as its day begins"),
    ];
    Count = &[
        ("working", Count::Working, "Only the time in which a machine works"),
        ("clock", Count::Clock, "All time, nights and weekends too"),
    ];
    Combine = &[
        ("sum", Combine::Sum, "They add up"),
        ("longest", Combine::Longest, "They are done side by side, so the longest holds"),
    ];
    DateOrder = &[("dmy", DateOrder::DayFirst, "3 April"), ("mdy", DateOrder::MonthFirst, "4 March")];
    DecimalMark = &[("point", DecimalMark::Point, "1,234.5"), ("comma", DecimalMark::Comma, "1.234,5")];
}

impl Settable for String {
    fn of(given: &Given) -> Result<Self, ReadError> {
        given.text()
    }

    fn given(&self) -> Option<Given> {
        Some(self.clone().into())
    }
}

impl Settable for SideTable {
    const FORM: Form = Form::Table;

    fn of(given: &Given) -> Result<Self, ReadError> {
        match given {
            Given::Table(table) => Ok(table.clone()),
            _ => Err(ReadError::new("expected a table")),
        }
    }

    fn given(&self) -> Option<Given> {
        Some(self.clone().into())
    }
}
