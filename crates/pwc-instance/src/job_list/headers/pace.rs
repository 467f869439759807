//! A column that says how long one piece takes, or how many are made in some time.

use pwc_table::{Cell, Column, Fault, Ratio, Unit};

use crate::job_list::times::lengths::Times;
use crate::job_list::words::is_among;

/// As [`Cell::key`] writes them.
const TIMES_EACH: &str =
    "cycletime cycle unittime piecetime takttime takt idealcycletime standardcycletime";
const HOURLY: &str = "pph uph";
/// The words on either side of `per` in a header.
const PIECES: &str = "units unit pieces piece pcs pc parts part items item qty quantity";
const OUTPUT: &str = "rate run production output throughput speed capacity";
const TIME: &str = "time cycle run processing process duration standard std rate";
const UNITS: &str = "ms s sec secs seconds m min mins minutes h hr hrs hours in";
/// A float's last digits would leave no range for the product with a quantity.
const FINEST_SHARE: i128 = 1_000_000_000;

#[derive(Clone, Copy)]
pub(crate) struct Pace<'a> {
    pub(crate) column: Column<'a>,
    /// Whether it counts the pieces in one of the column's unit.
    is_rate: bool,
}

impl<'a> Pace<'a> {
    /// If the header is one such as `time each`, `cycle_time_min`, `min/pc` or `units per hour`.
    pub(crate) fn of(header: Cell<'a>) -> Option<Self> {
        let letters = header.text().to_lowercase().replace('/', "per").replace("each", "perpiece");
        let letters = letters.replace(|c: char| !c.is_alphanumeric(), "");
        let (before, after) =
            letters.rsplit_once("per").filter(|_| letters.len() < 50).unwrap_or_default();
        let mut column = Column::new(header);
        let hourly = is_among(&header.key(), HOURLY).then_some(Unit::Hour);
        if let Some(unit) =
            hourly.or(Unit::named(after).filter(|_| is_made_of(before, &[PIECES, OUTPUT])))
        {
            column.unit = Some(unit);
            return Some(Self { column, is_rate: true });
        }
        let is_for_a_piece = PIECES
            .split(' ')
            .any(|piece| after.strip_prefix(piece).is_some_and(|rest| is_made_of(rest, &[UNITS])));
        let is_time = !before.is_empty() && is_made_of(before, &[TIME, UNITS]) && is_for_a_piece;
        (is_time || is_among(&header.key(), TIMES_EACH)).then_some(Self { column, is_rate: false })
    }

    /// A column that the user has named holds the time for each piece, unless its header says otherwise.
    pub(crate) fn asked(header: Cell<'a>) -> Self {
        Self::of(header).unwrap_or(Self { column: Column::new(header), is_rate: false })
    }

    /// The time for one piece, in the unit of the results.
    pub(crate) fn each(&self, cell: Cell, times: &Times) -> Result<Ratio, Fault> {
        let (times, column) = (Times { will_round: true, ..*times }, self.column);
        let each = if self.is_rate {
            let count = cell.number()?;
            let each = Ratio::new(count.denominator().into(), count.numerator().into());
            times.convert(
                each.ok_or(Fault::Other("is no rate; it must be above zero"))?,
                column.unit,
                true,
            )?
        } else {
            times.read(cell, column.unit.or(times.bare_release), column.unit_before_colon())?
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
