//! The columns of a plan as CSV or a workbook.

use std::fmt::{self, Display};

use pwc_instance::job_list::{JobList, TimePoint, Units, Value};
use pwc_instance::{Time, Weight};

use crate::report::{Report, Run};

/// Those after the job's id.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Column {
    Machine,
    Start,
    End,
    Duration,
    Weight,
    Release,
    Wait,
    Due,
    Tardiness,
    Earliness,
    Early,
    MachineName,
    Changeover,
    Family,
    Change,
    PreviousFamily,
}

pub(crate) const JOB: &str = "job";

pub(crate) enum Entry<'a> {
    Empty,
    Name(&'a str),
    Count(usize),
    Length(Time),
    Weight(Weight),
    Point(TimePoint),
    Day(Value<'static>),
}

impl Column {
    const ALL: [Self; 16] = [
        Self::Machine,
        Self::Start,
        Self::End,
        Self::Duration,
        Self::Weight,
        Self::Release,
        Self::Wait,
        Self::Due,
        Self::Tardiness,
        Self::Earliness,
        Self::Early,
        Self::MachineName,
        Self::Changeover,
        Self::Family,
        Self::Change,
        Self::PreviousFamily,
    ];

    /// Those that a plan of this list has.
    pub(crate) fn of(list: &JobList, shows_due_dates: bool) -> Vec<Self> {
        let is_shown = |column: &Self| match column {
            Self::Due | Self::Tardiness => shows_due_dates,
            Self::Earliness | Self::Early => list.instance().objective().rewards_waiting(),
            Self::MachineName => !list.machine_names().is_empty(),
            Self::Changeover => list.has_changeovers(),
            Self::Family => list.has_families(),
            Self::Change => list.now().is_some(),
            Self::PreviousFamily => list.now().is_some() && list.has_families(),
            _ => true,
        };
        Self::ALL.into_iter().filter(is_shown).collect()
    }

    pub(crate) fn header(self) -> &'static str {
        match self {
            Self::Machine => "machine",
            Self::Start => "start",
            Self::End => "end",
            Self::Duration => "duration",
            Self::Weight => "weight",
            Self::Release => "release",
            Self::Wait => "wait",
            Self::Due => "due",
            Self::Tardiness => "tardiness",
            Self::Earliness => "earliness",
            Self::Early => "early",
            Self::MachineName => "machine_name",
            Self::Changeover => "changeover",
            Self::Family => "family",
            Self::Change => "change",
            Self::PreviousFamily => "previous_family",
        }
    }

    pub(crate) fn is_length(self) -> bool {
        matches!(
            self,
            Self::Duration | Self::Wait | Self::Tardiness | Self::Early | Self::Changeover
        )
    }

    pub(crate) fn is_point(self) -> bool {
        matches!(self, Self::Start | Self::End | Self::Release | Self::Due)
    }

    pub(crate) fn entry<'a>(self, report: &'a Report, run: &Run) -> Entry<'a> {
        let list = report.list;
        match self {
            Self::Machine => Entry::Count(run.machine),
            Self::Start => Entry::Point(report.start(run)),
            Self::End => Entry::Point(report.end(run)),
            Self::Duration => Entry::Length(run.job.length),
            Self::Weight => Entry::Weight(run.job.weight),
            Self::Release => Entry::Point(list.release(run.id)),
            Self::Wait => Entry::Length(run.wait()),
            Self::Due => (list.due_day(run.id).map(Entry::Day))
                .or_else(|| list.due(run.id).map(Entry::Point))
                .unwrap_or(Entry::Empty),
            Self::Tardiness => Entry::Length(run.tardiness()),
            Self::Earliness => Entry::Weight(list.instance().earliness(run.id)),
            Self::Early => Entry::Length(run.early()),
            Self::Changeover => Entry::Length(run.changeover.0),
            Self::Family => report.family(run).map_or(Entry::Empty, Entry::Name),
            Self::Change => run.change.map_or(Entry::Empty, |change| Entry::Name(change.name())),
            Self::PreviousFamily => report.previous_family(run).map_or(Entry::Empty, Entry::Name),
            Self::MachineName => report.machine_name(run).map_or(Entry::Empty, Entry::Name),
        }
    }
}

impl Entry<'_> {
    pub(crate) fn shown(&self, units: &Units) -> impl Display {
        fmt::from_fn(move |out| match *self {
            Self::Empty => Ok(()),
            Self::Name(name) => name.fmt(out),
            Self::Count(count) => count.fmt(out),
            Self::Length(length) => units.length(length).fmt(out),
            Self::Weight(weight) => units.weight(weight).fmt(out),
            Self::Point(point) => point.fmt(out),
            Self::Day(day) => day.fmt(out),
        })
    }
}
