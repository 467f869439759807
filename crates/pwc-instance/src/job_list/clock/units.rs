//! The way back from an instance's whole numbers to the user's units and calendar.

use std::fmt::{self, Display};
use std::time::Duration;

use pwc_table::{Moment, Unit, Zone};

use super::calendar::Calendar;
use super::figure::Figure;
use super::origin::{Origin, Side};
use super::timeline::Timeline;
use crate::{Cost, Objective, Time, Weight};

/// Writes an instance's numbers in the units of its file: exactly where a decimal can, and else
/// to ten places.
#[derive(Clone, Debug)]
pub struct Units {
    pub(crate) unit: Option<Unit>,
    pub(crate) steps_per_unit: i64,
    pub(crate) steps_per_weight: i64,
    /// It says what a cost is a count of.
    pub(crate) objective: Objective,
    /// What time zero stands for, unless moments are numbers.
    pub(crate) origin: Option<Origin>,
    /// With dates, ends count from the first release. Time zero is earlier if a changeover may be: by this time, and by
    /// the cost of this time for all weights.
    pub(crate) lead: (Time, Cost),
}

/// A point in time, of the kind that the releases are. Displays as a number, a clock time whose
/// hours run on past 24, or an ISO 8601 date-time.
#[derive(Clone, Copy, Debug)]
pub struct TimePoint(Point);

#[derive(Clone, Copy, Debug)]
enum Point {
    Number(Figure),
    Moment(Moment),
}

/// A stretch of closed time.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Pause {
    /// Where it stands, in the instance's time steps; it may fall between two.
    pub time: f64,
    /// When work stops.
    pub closing: Moment,
    /// When work goes on.
    pub opening: Moment,
}

impl Default for Units {
    fn default() -> Self {
        Self {
            unit: None,
            steps_per_unit: 1,
            steps_per_weight: 1,
            objective: Objective::default(),
            origin: None,
            lead: (0, 0),
        }
    }
}

impl Units {
    /// The unit of lengths and costs, if the file or the options name one.
    pub fn unit(&self) -> Option<Unit> {
        self.unit
    }

    /// How many of the instance's time steps make one unit of the file.
    pub fn steps_per_unit(&self) -> Time {
        self.steps_per_unit
    }

    /// Whether [`Units::moment`] writes numbers, and not clock times or dates.
    pub fn moments_are_numbers(&self) -> bool {
        self.origin.is_none()
    }

    /// How far time zero is past midnight, on the clock that [`Units::moment`] writes; zero where
    /// moments are numbers. A time axis needs it to put its marks on full hours and days.
    pub fn time_of_day_at_zero(&self) -> Duration {
        self.moment(0).on_clock().map_or(Duration::ZERO, Moment::time_of_day)
    }

    /// The working hours, if time counts only while they last.
    pub fn calendar(&self) -> Option<&Calendar> {
        Some(&self.origin.as_ref()?.timeline()?.0.calendar)
    }

    /// The working hours, whatever time counts.
    pub fn shifts(&self) -> Option<&Calendar> {
        Some(&self.origin.as_ref()?.shifts.as_ref()?.0.calendar)
    }

    /// The clock of the working hours and of [`Units::moment`], unless that keeps one offset or has none.
    pub fn zone(&self) -> Option<&Zone> {
        self.origin.as_ref()?.zone.as_ref()
    }

    /// A length of time.
    pub fn length(&self, length: Time) -> Figure {
        Figure { steps: length, steps_per_one: self.steps_per_unit.into(), unit: self.unit }
    }

    /// A weight.
    pub fn weight(&self, weight: Weight) -> Figure {
        Figure { steps: weight, steps_per_one: self.steps_per_weight.into(), unit: None }
    }

    /// A cost under the list's objective.
    pub fn cost(&self, cost: Cost) -> Figure {
        self.cost_under(self.objective, cost)
    }

    /// A cost under any objective.
    pub fn cost_under(&self, objective: Objective, cost: Cost) -> Figure {
        self.cost_difference(objective, cost - self.sunk_cost(objective))
    }

    /// A cost that need not be whole, such as the value of a relaxation.
    pub fn fractional_cost(&self, cost: f64) -> f64 {
        (cost - self.sunk_cost(self.objective) as f64) / self.steps_per_cost(self.objective) as f64
    }

    /// The difference of two costs.
    #[doc(hidden)]
    pub fn cost_difference(&self, objective: Objective, difference: Cost) -> Figure {
        let unit = self.unit.filter(|_| !objective.jumps());
        Figure { steps: difference, steps_per_one: self.steps_per_cost(objective), unit }
    }

    /// The part of each cost of the instance that the list does not count.
    pub(crate) fn sunk_cost(&self, objective: Objective) -> Cost {
        match objective {
            Objective::Completion => self.lead.1,
            Objective::Makespan => self.lead.0,
            _ => 0,
        }
    }

    /// A point in time. Where work stops, it is when it goes on, as suits a start.
    pub fn moment(&self, time: Time) -> TimePoint {
        self.point(time, Timeline::resumption)
    }

    /// A point in time. Where work stops, it is the closing, as suits an end.
    pub fn end(&self, time: Time) -> TimePoint {
        self.point(time, Timeline::closing)
    }

    /// The time steps up to a moment, which may be a fraction. `None` if the releases are of another kind.
    pub fn time_at(&self, moment: Moment) -> Option<f64> {
        Some(self.steps(self.origin.as_ref()?.nanos_until(moment)?))
    }

    /// The stretches of closed time after `time`, in order. With a calendar, they may never end.
    pub fn pauses_after(&self, time: Time) -> impl Iterator<Item = Pause> {
        let mut passed = self.nanos(time);
        std::iter::from_fn(move || {
            let origin = self.origin.as_ref()?;
            let (timeline, at_origin) = origin.timeline()?;
            passed = timeline.next_stop(at_origin + passed)? - at_origin;
            let [closing, opening] =
                [Timeline::closing, Timeline::resumption].map(|side| origin.after(passed, side));
            Some(Pause { time: self.steps(passed), closing, opening })
        })
    }

    /// The end of work that runs on through closed time.
    pub(crate) fn end_running_on(&self, start: Time, length: Time) -> TimePoint {
        let Some((origin, start)) = self.origin.as_ref().zip(self.moment(start).on_clock()) else {
            return self.end(start + length);
        };
        origin.shown(start.plus_nanos(self.nanos(length))).into()
    }

    /// Whether the years reach this far.
    pub(crate) fn can_write(&self, time: Time) -> bool {
        !self.moment(time).on_clock().is_some_and(Moment::is_past_calendar)
    }

    fn point(&self, time: Time, side: Side) -> TimePoint {
        TimePoint(match &self.origin {
            None => Point::Number(self.length(time)),
            Some(origin) => Point::Moment(origin.after(self.nanos(time), side)),
        })
    }

    fn steps(&self, nanos: i128) -> f64 {
        let (parts, unit) = (
            nanos.saturating_mul(self.steps_per_unit.into()),
            self.unit.unwrap_or(Unit::Second).nanos(),
        );
        (parts / unit) as f64 + (parts % unit) as f64 / unit as f64
    }

    fn steps_per_cost(&self, objective: Objective) -> i128 {
        let time = if objective.jumps() { 1 } else { self.steps_per_unit };
        i128::from(time) * i128::from(if objective.is_sum() { self.steps_per_weight } else { 1 })
    }

    fn nanos(&self, time: Time) -> i128 {
        let unit = self.unit.unwrap_or(Unit::Second).nanos();
        i128::from(time) * unit / i128::from(self.steps_per_unit)
    }
}

impl TimePoint {
    /// The number, unless it is a clock time or a date.
    pub fn number(self) -> Option<f64> {
        if let Point::Number(number) = self.0 { Some(number.number()) } else { None }
    }

    /// The moment, unless it is a number.
    pub fn on_clock(self) -> Option<Moment> {
        if let Point::Moment(moment) = self.0 { Some(moment) } else { None }
    }
}

impl From<Moment> for TimePoint {
    fn from(moment: Moment) -> Self {
        Self(Point::Moment(moment))
    }
}

impl Display for TimePoint {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Point::Number(number) => number.fmt(out),
            Point::Moment(moment) => moment.fmt(out),
        }
    }
}
