//! What the user may say about a file.

use std::str::FromStr;

use pwc_table::{Cell, DateOrder, DecimalMark, Ratio, ReadError, Remarks, Unit, Zone};

use super::calendar::Calendar;
use super::changeovers::ChangeoverTimes;
use super::choice::RowChoice;
use super::days::ClosedDays;
use super::hours::Hours;
use super::machines::Machines;
use super::midnights::DueAt;
use super::side_table::SideTable;
use super::weight_words::WeightWords;
use crate::Objective;

/// Each role's name and its field, in the order of the roles' numbers.
macro_rules! roles {
    ($($role:ident),*) => {
        pub(super) const ROLES: &[&str] = &[$(stringify!($role)),*];

        impl Columns {
            pub(super) fn of_role(&self, role: usize) -> Option<&str> {
                [$(&self.$role),*][role].as_deref()
            }

            fn by_role(mut name: impl FnMut() -> Option<String>) -> Self {
                Self { $($role: name()),* }
            }
        }
    };
}
roles!(job, duration, weight, release, due, earliness, quantity, setup, product, family, each);

/// How to read a file. The default leaves everything to the file itself.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// What the instance's cost is; completion time by default. Some [need due dates](Objective::uses_due_dates).
    pub objective: Objective,
    /// A date, a clock time or a number before which no job starts. It is the release of every job that has
    /// none, or an earlier one.
    pub from: Option<String>,
    /// An earlier plan. A job that it starts before `from` keeps its machine and its start.
    pub keep: Option<SideTable>,
    /// The working hours; around the clock by default. With them, all lengths of time and the
    /// cost count working time only. The list needs dates, and durations in hours or less.
    pub hours: Option<Hours>,
    /// The days on which no shift starts. The list needs dates.
    pub closed: ClosedDays,
    /// The clock of the working hours, of dates without an offset, and of the results. By default it
    /// is the zone that the list's dates have, and else the offset of the first.
    pub zone: Option<Zone>,
    /// How to read due dates that are all at midnight. By default those of a workbook are days, and
    /// those of text are moments, with a warning.
    pub due_at: Option<DueAt>,
    /// The weights of the words in the priority column, which then takes the weights' place.
    pub weights: Option<WeightWords>,
    /// The number of machines; it replaces the file's own.
    pub machines: Option<usize>,
    /// Machines by name; they replace the file's own, and a number. Only with named machines do the
    /// columns `machines`, `duration on NAME`, `latest end` and `fixed start` count.
    pub named_machines: Option<Machines>,
    /// Each `product`'s `time each` or count `per hour`, perhaps by `machine`, for the jobs that have a quantity
    /// and no duration. They replace the file's own.
    pub rates: Option<SideTable>,
    /// The time between jobs of two families, which replaces the file's own. A job's is its `family`, or else its `product`.
    pub changeovers: Option<ChangeoverTimes>,
    /// The rows of any of these are left out.
    pub skip: Vec<RowChoice>,
    /// So are the rows that are not of all of these.
    pub only: Vec<RowChoice>,
    /// The unit of the results, and of numbers whose cell and header name none.
    pub unit: Option<Unit>,
    /// The headers of columns that do not have a usual name.
    pub columns: Columns,
    /// The sheet of a workbook.
    pub sheet: Option<String>,
    /// Round durations, releases and due dates to the nearest multiple of this, and weights to six places.
    pub round: Option<Step>,
    /// How to read a date such as `03/04/2027`.
    pub date_order: Option<DateOrder>,
    /// How to read a number such as `1,250`.
    pub decimal: Option<DecimalMark>,
    /// The encoding of text without a byte-order mark, such as `windows-1250`.
    pub encoding: Option<String>,
}

/// The headers of the columns. An empty one leaves that column out.
/// Parses from `job=NAME,duration=NAME,weight=NAME,release=NAME,due=NAME`, or any part of that, and
/// likewise for the other fields.
/// A release or due date may be `DATE+TIME`, two columns.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Columns {
    /// The jobs' ids.
    pub job: Option<String>,
    /// The processing times.
    pub duration: Option<String>,
    /// The weights.
    pub weight: Option<String>,
    /// The earliest starts.
    pub release: Option<String>,
    /// The due dates.
    pub due: Option<String>,
    /// What a unit of time costs by which a job is early.
    pub earliness: Option<String>,
    /// The numbers of pieces, for the jobs that have no duration.
    pub quantity: Option<String>,
    /// The time for each piece.
    pub each: Option<String>,
    /// The time that is added to that of the pieces.
    pub setup: Option<String>,
    /// The products, as the rates name them.
    pub product: Option<String>,
    /// The families, as the changeovers name them.
    pub family: Option<String>,
}

/// A step to round to. Parses from `0.01` or `1/60`, in the unit of the results, or from `5min`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step(Ratio, Option<Unit>);

impl Step {
    /// In the unit of the results.
    pub(super) fn in_unit(self, unit: Option<Unit>) -> Result<Ratio, ReadError> {
        let Self(value, Some(own)) = self else { return Ok(self.0) };
        unit.and_then(|unit| value.times(own.nanos(), unit.nanos())).ok_or_else(|| {
            ReadError::new("--round has a unit, but the durations have none; give theirs with --unit s, min, h or d")
        })
    }
}

impl ReadOptions {
    pub(super) fn calendar(&self) -> Option<Calendar> {
        let hours = self.hours.clone();
        let hours = hours.or_else(|| (!self.closed.is_empty()).then(Hours::around_the_clock))?;
        Some(Calendar::new(hours, self.closed.clone()))
    }

    pub(super) fn machine_count(
        &self,
        in_file: Option<usize>,
        remarks: &mut Remarks,
    ) -> Result<usize, ReadError> {
        if let Some((asked, own)) = self.machines.zip(in_file).filter(|(asked, own)| asked != own) {
            remarks.notes.push(format!("--machines {asked} replaces the file's {own}"));
        }
        self.machines.or(in_file).ok_or_else(|| {
            ReadError::new(
                "the file does not give the number of machines; add it, as in --machines 2",
            )
        })
    }
}

impl FromStr for Columns {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self, ReadError> {
        let fault = || {
            ReadError::new(
                "expected job=NAME,duration=NAME,weight=NAME,release=NAME,due=NAME, or some of them, each once",
            )
        };
        let mut names: [Option<String>; ROLES.len()] = Default::default();
        let mut last = None;
        for part in text.split(',') {
            if let Some((role, name)) = part.split_once('=') {
                let index = ROLES.iter().position(|known| role.trim().eq_ignore_ascii_case(known));
                let index = index.filter(|&index| names[index].is_none()).ok_or_else(fault)?;
                names[index] = Some(name.to_owned());
                last = Some(index);
            } else {
                // A header may hold a comma.
                names[last.ok_or_else(fault)?].get_or_insert_default().extend([",", part]);
            }
        }
        let mut names = names.into_iter();
        Ok(Self::by_role(|| Some(names.next()??.trim().to_owned())))
    }
}

impl FromStr for Step {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self, ReadError> {
        let (above, below) = text.split_once('/').unwrap_or((text, "1"));
        let [above, below] = [above, below].map(|part| part.trim().parse::<Ratio>().ok());
        let step = above.zip(below).and_then(|(above, below)| {
            above.times(below.denominator().into(), below.numerator().into())
        });
        let length =
            Cell::of(text.trim()).duration(Unit::Hour).ok().filter(|own| own.unit.is_some());
        let step =
            step.map(|step| Self(step, None)).or(length.map(|own| Self(own.value, own.unit)));
        step.filter(|Self(step, _)| step.numerator() > 0 && step.is_simple()).ok_or_else(|| {
            ReadError::new("expected a step of 0.000001 or more, such as 0.01, 1/60 or 5min")
        })
    }
}
