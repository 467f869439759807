//! A whole number of the instance in the user's unit.

use std::fmt::{self, Display};
use std::time::Duration;

use pwc_table::Unit;

/// A length of time, a weight or a cost in the user's unit. Displays without the unit: exactly where a decimal can,
/// and else to ten places.
#[derive(Clone, Copy, Debug)]
pub struct Figure {
    pub(crate) steps: i64,
    pub(crate) steps_per_one: i128,
    pub(crate) unit: Option<Unit>,
}

impl Figure {
    /// Its value, as nearly as a float holds it.
    pub fn number(self) -> f64 {
        self.steps as f64 / self.steps_per_one as f64
    }

    /// Its unit of time, if it has one.
    pub fn unit(self) -> Option<Unit> {
        self.unit
    }

    /// The length of time, if it has a unit and is not negative.
    pub fn duration(self) -> Option<Duration> {
        let nanos = i128::from(self.steps) * self.unit?.nanos() / self.steps_per_one;
        let (seconds, rest) = (nanos.div_euclid(1_000_000_000), nanos.rem_euclid(1_000_000_000));
        Some(Duration::new(seconds.try_into().ok()?, rest as u32))
    }
}

impl Display for Figure {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (value, divisor) = (self.steps, self.steps_per_one);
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
    }
}
