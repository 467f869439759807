//! The way back from an instance's whole numbers to the user's units and calendar.

use std::fmt::{self, Display};
use std::time::Duration;

use pwc_table::{Moment, Unit};

use crate::{Cost, Time, Weight};

/// Writes an instance's numbers in the units of its file: exactly where a decimal can, and else
/// to ten places.
#[derive(Clone, Debug)]
pub struct Units {
    pub(super) unit: Option<Unit>,
    pub(super) steps_per_unit: i64,
    pub(super) steps_per_weight: i64,
    /// What time zero stands for, unless moments are numbers.
    pub(super) origin: Option<Moment>,
}

impl Default for Units {
    fn default() -> Self {
        Self { unit: None, steps_per_unit: 1, steps_per_weight: 1, origin: None }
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
        self.origin.map_or(Duration::ZERO, Moment::time_of_day)
    }

    /// A length of time.
    pub fn length(&self, length: Time) -> impl Display + use<> {
        decimal(length, self.steps_per_unit.into())
    }

    /// A weight.
    pub fn weight(&self, weight: Weight) -> impl Display + use<> {
        decimal(weight, self.steps_per_weight.into())
    }

    /// A cost.
    pub fn cost(&self, cost: Cost) -> impl Display + use<> {
        decimal(cost, self.steps_per_cost())
    }

    /// A cost that need not be whole, such as the value of a relaxation.
    pub fn fractional_cost(&self, cost: f64) -> f64 {
        cost / self.steps_per_cost() as f64
    }

    /// A point in time, of the kind that the releases are: a number, a clock time whose hours run
    /// on past 24, or an ISO 8601 date-time.
    pub fn moment(&self, time: Time) -> impl Display {
        fmt::from_fn(move |out| match self.origin {
            None => self.length(time).fmt(out),
            Some(origin) => origin.plus_nanos(self.nanos(time)).fmt(out),
        })
    }

    /// Whether the calendar reaches this far.
    pub(super) fn can_write(&self, time: Time) -> bool {
        self.origin.is_none_or(|origin| !origin.plus_nanos(self.nanos(time)).is_past_calendar())
    }

    fn steps_per_cost(&self) -> i128 {
        i128::from(self.steps_per_unit) * i128::from(self.steps_per_weight)
    }

    fn nanos(&self, time: Time) -> i128 {
        let unit = self.unit.unwrap_or(Unit::Second).nanos();
        i128::from(time) * unit / i128::from(self.steps_per_unit)
    }
}

fn decimal(value: i64, divisor: i128) -> impl Display {
    fmt::from_fn(move |out| {
        if divisor == 1 {
            return write!(out, "{value}");
        }
        let size = i128::from(value).abs();
        let exact = (0..=18).find(|&places| size * 10_i128.pow(places) % divisor == 0);
        let places = exact.unwrap_or(10);
        let one = 10_i128.pow(places);
        let scaled = (size * one + divisor / 2) / divisor;
        write!(out, "{}{}", if value < 0 { "-" } else { "" }, scaled / one)?;
        match places as usize {
            0 => Ok(()),
            places => write!(out, ".{:0places$}", scaled % one),
        }
    })
}
