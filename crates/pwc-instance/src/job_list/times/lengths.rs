//! Lengths of time in the unit of the results.

use pwc_table::{Cell, Fault, Moment, Ratio, Unit};

use crate::job_list::clock::origin::Origin;

pub(crate) const TOO_FINE: Fault = Fault::Other(
    "has more than six decimal places, and no small unit divides it; \
    to round, give a step such as ⟦round 0.01⟧ or ⟦round 1/60⟧",
);
const NO_UNIT: Fault =
    Fault::Other("has no unit, while other times have one; add it, or give ⟦unit⟧ s, min, h or d");

pub(crate) const DAYS_IN_SHIFTS: Fault = Fault::Other(
    "counts days or weeks, and with ⟦hours⟧ a day could be 24 hours or a working day; \
    give it in hours or less",
);
/// Nobody types a number with so many digits.
const LONG_NUMERATOR: i64 = 10_000_000_000;
/// Nor with so many places, of which a plan has ten.
const LONG_DENOMINATOR: i64 = 100_000_000;
/// A spreadsheet holds a date to a microsecond, so the difference of two is off by a few.
const DATE_NOISE_NANOS: f64 = 5e3;

/// How lengths of time become numbers in the unit of the results.
pub(crate) struct Times {
    pub(crate) unit: Option<Unit>,
    /// The unit of a release that names none, in its cell or its header.
    pub(crate) bare_release: Option<Unit>,
    /// Whether the user has given that for all plain numbers, the durations among them.
    pub(crate) is_unit_for_all: bool,
    pub(crate) will_round: bool,
    pub(crate) in_shifts: bool,
}

impl Times {
    /// As [`Self::read`], but a plain number may be negative.
    pub(crate) fn read_signed(
        &self,
        cell: Cell,
        bare: Option<Unit>,
        lead: Unit,
    ) -> Result<Ratio, Fault> {
        match cell.signed_number() {
            Ok(value) if value.numerator() < 0 => self.convert(value, bare, value.is_simple()),
            _ => self.read(cell, bare, lead),
        }
    }

    /// `bare` is the unit of a plain number, and `lead` the unit before the colon of `1:30`.
    pub(crate) fn read(&self, cell: Cell, bare: Option<Unit>, lead: Unit) -> Result<Ratio, Fault> {
        let amount = cell.duration(lead)?;
        if self.in_shifts && amount.counts_days {
            return Err(DAYS_IN_SHIFTS);
        }
        self.convert(amount.value, amount.unit.or(bare), amount.simple)
    }

    /// The time from `origin` to `moment`, which are of one kind.
    pub(crate) fn between(&self, origin: &Origin, moment: Moment) -> Option<Ratio> {
        Ratio::new(origin.nanos_until(moment)?, self.unit.map_or(1, Unit::nanos))
    }

    pub(crate) fn convert(
        &self,
        value: Ratio,
        unit: Option<Unit>,
        simple: bool,
    ) -> Result<Ratio, Fault> {
        let value = match unit.filter(|_| !simple).and_then(|unit| whole_seconds(value, unit)) {
            None if !simple && !self.will_round => return Err(TOO_FINE),
            exact => exact.unwrap_or(value),
        };
        match (unit, self.unit) {
            _ if value.numerator() == 0 => Ok(value),
            (None, None) => Ok(value),
            (Some(Unit::Day | Unit::Week), _) if self.in_shifts => Err(DAYS_IN_SHIFTS),
            (Some(from), Some(to)) => {
                value.times(from.nanos(), to.nanos()).ok_or(Fault::OutOfRange)
            }
            (None, Some(_)) => Err(NO_UNIT),
            (Some(_), None) => Err(Fault::Other(
                "has a unit, but the durations have none; give theirs with ⟦unit⟧ s, min, h or d",
            )),
        }
    }
}

/// The whole seconds that a number with all of a float's digits stands for, if a spreadsheet got
/// it by taking one date from another, or a plan has written it.
fn whole_seconds(value: Ratio, unit: Unit) -> Option<Ratio> {
    let nearest = value.rounded_to(Ratio::new(Unit::Second.nanos(), unit.nanos())?)?;
    let noise = (nearest.approximate() - value.approximate()).abs() * unit.nanos() as f64;
    let has_all_digits =
        value.numerator().abs() > LONG_NUMERATOR || value.denominator() > LONG_DENOMINATOR;
    (has_all_digits && noise < DATE_NOISE_NANOS).then_some(nearest)
}

pub(crate) fn with_setup(length: Ratio, setup: Option<Ratio>) -> Result<Ratio, Fault> {
    setup.map_or(Ok(length), |setup| length.plus(setup).ok_or(Fault::OutOfRange))
}
