//! Lengths of time in the unit of the results.

use pwc_table::{Cell, Fault, Moment, Ratio, Unit};

pub(super) const TOO_FINE: Fault = Fault::Other(
    "has more than six decimal places, and no small unit divides it; \
    to round, give a step such as --round 0.01 or --round 1/60",
);
const NO_UNIT: Fault =
    Fault::Other("has no unit, while other times have one; add it, or give --unit s, min, h or d");

/// How lengths of time become numbers in the unit of the results.
pub(super) struct Times {
    pub(super) unit: Option<Unit>,
    /// The unit of a release that names none, in its cell or its header.
    pub(super) bare_release: Option<Unit>,
    pub(super) will_round: bool,
}

impl Times {
    /// As [`Self::read`], but a plain number may be negative.
    pub(super) fn read_signed(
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
    pub(super) fn read(&self, cell: Cell, bare: Option<Unit>, lead: Unit) -> Result<Ratio, Fault> {
        let amount = cell.duration(lead)?;
        self.convert(amount.value, amount.unit.or(bare), amount.simple)
    }

    /// The time from `origin` to `moment`, which are of one kind.
    pub(super) fn between(&self, origin: Moment, moment: Moment) -> Option<Ratio> {
        Ratio::new(moment.nanos_since(origin)?, self.unit.map_or(1, Unit::nanos))
    }

    fn convert(&self, value: Ratio, unit: Option<Unit>, simple: bool) -> Result<Ratio, Fault> {
        if !simple && !self.will_round {
            return Err(TOO_FINE);
        }
        match (unit, self.unit) {
            _ if value.numerator() == 0 => Ok(value),
            (None, None) => Ok(value),
            (Some(from), Some(to)) => {
                value.times(from.nanos(), to.nanos()).ok_or(Fault::OutOfRange)
            }
            (None, Some(_)) => Err(NO_UNIT),
            (Some(_), None) => Err(Fault::Other(
                "has a unit, but the durations have none; give theirs with --unit s, min, h or d",
            )),
        }
    }
}
