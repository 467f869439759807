//! The step to which times are rounded.

use std::fmt::{self, Display};
use std::str::FromStr;

use pwc_table::{Cell, Ratio, ReadError, Unit};

use super::given::Given;
use super::setting::{Settable, settable_as_text};

/// A step to round to. Parses from `0.01` or `1/60`, in the unit of the results, or from `5min`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step(pub(crate) Ratio, pub(crate) Option<Unit>);

impl Step {
    /// In the unit of the results.
    pub(crate) fn in_unit(self, unit: Option<Unit>) -> Result<Ratio, ReadError> {
        let Self(value, Some(stated)) = self else { return Ok(self.0) };
        unit.and_then(|unit| value.times(stated.nanos(), unit.nanos())).ok_or_else(|| {
            ReadError::new("⟦round⟧ has a unit, but the durations have none; give theirs with ⟦unit⟧ s, min, h or d")
        })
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
            Cell::of(text.trim()).duration(Unit::Hour).ok().filter(|length| length.unit.is_some());
        let step = step
            .map(|step| Self(step, None))
            .or(length.map(|length| Self(length.value, length.unit)));
        step.filter(|Self(step, _)| step.numerator() > 0 && step.is_simple()).ok_or_else(|| {
            ReadError::new("expected a step of 0.000001 or more, such as 0.01, 1/60 or 5min")
        })
    }
}

impl Display for Step {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(step, unit) = *self;
        match Ratio::FINEST.denominator() % step.denominator() {
            0 => write!(out, "{}", step.approximate())?,
            _ => write!(out, "{}/{}", step.numerator(), step.denominator())?,
        }
        unit.map_or(Ok(()), |unit| unit.fmt(out))
    }
}

settable_as_text!(Step);
