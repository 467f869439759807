//! A column that says how long some pieces take, or how many are made in some time.

use pwc_table::{Cell, Column, Fault, Heading, Ratio, Thing, Unit};

use crate::job_list::times::lengths::Times;
use crate::job_list::words::is_among;

/// Names that need no `per`.
const TIMES_EACH: &str = "cycletime cycle unittime piecetime takttime takt idealcycletime standardcycletime \
    stdcycletime zykluszeit stückzeit";
/// The words that a name before `per` is made of.
const PIECES: &str = "units unit pieces piece pcs pc parts part items item qty quantity pph uph stk stück kg t m l \
    cycles shots strokes";
const OUTPUT: &str = "rate run production output throughput speed capacity takt cycle time std standard target line ideal";
const TIME: &str =
    "time cycle run processing process duration standard std rate takt ideal machine unit piece";
const UNITS: &str = "ms s sec secs seconds m min mins minutes h hr hrs hours in";
/// A float's last digits would leave no range for the product with a quantity.
const FINEST_SHARE: i128 = 1_000_000_000;

#[derive(Clone)]
pub(crate) struct Pace<'a> {
    /// Its unit is that of the time, on either side of `per`.
    pub(crate) column: Column<'a>,
    /// Whether it counts what is made in some time.
    is_rate: bool,
    /// The number after `per`.
    per: i64,
    /// What is made, if the header says.
    pub(crate) makes: Option<Thing>,
}

impl<'a> Pace<'a> {
    /// If the header is one such as `time each`, `cycle_time_min`, `min/100` or `units per hour`.
    pub(crate) fn of(header: Cell<'a>, heading: &Heading) -> Option<Self> {
        let stem = &heading.stem;
        let is_pace = match &heading.per {
            _ if stem.len() > 50 => false,
            Some((_, Thing::Time(_))) => is_made_of(stem, &[PIECES, OUTPUT]),
            Some(_) => {
                !stem.is_empty() && is_made_of(stem, &[TIME, UNITS]) || is_among(stem, TIMES_EACH)
            }
            None => is_among(stem, TIMES_EACH),
        };
        is_pace.then(|| Self::new(Column::new(header), heading, false))
    }

    /// Unless the heading says otherwise, the column holds the pieces in an hour if it `is_hourly`, and else the time for each.
    pub(crate) fn new(mut column: Column<'a>, heading: &Heading, is_hourly: bool) -> Self {
        let is_cycle = ["cycle", "zyklus"].iter().any(|word| heading.stem.contains(word));
        let (is_rate, per, makes) = match heading.per.clone() {
            Some((per, Thing::Time(unit))) => {
                column.unit = Some(unit);
                (true, per, heading.counts.clone())
            }
            Some((per, thing)) => (false, per, Some(thing)),
            None if is_hourly => {
                column.unit = Some(Unit::Hour);
                (true, 1, heading.counts.clone())
            }
            None => (false, 1, is_cycle.then_some(Thing::Cycles)),
        };
        Self { column, is_rate, per, makes }
    }

    /// The time for one of what it makes, in the unit of the results. `bare` stands in for a unit that it lacks.
    pub(crate) fn each(
        &self,
        cell: Cell,
        times: &Times,
        bare: Option<Unit>,
    ) -> Result<Ratio, Fault> {
        let (times, column, per) =
            (Times { will_round: true, ..*times }, self.column, i128::from(self.per));
        let each = if self.is_rate {
            let count = cell.number()?;
            let each = Ratio::new(per * i128::from(count.denominator()), count.numerator().into());
            times.convert(
                each.ok_or(Fault::Other("is no rate; it must be above zero"))?,
                column.unit,
                true,
            )?
        } else {
            let all = times.read(cell, column.unit.or(bare), column.unit_before_colon())?;
            all.times(1, per).ok_or(Fault::OutOfRange)?
        };
        let finest =
            Ratio::new(1, FINEST_SHARE).filter(|_| i128::from(each.denominator()) > FINEST_SHARE);
        finest.map_or(Some(each), |finest| each.rounded_to(finest)).ok_or(Fault::OutOfRange)
    }
}

fn is_made_of(letters: &str, words: &[&str]) -> bool {
    let mut is_reached = vec![false; letters.len() + 1];
    is_reached[0] = true;
    for at in 0..letters.len() {
        for word in words.iter().flat_map(|words| words.split(' ')) {
            if is_reached[at] && letters[at..].starts_with(word) {
                is_reached[at + word.len()] = true;
            }
        }
    }
    is_reached[letters.len()]
}
