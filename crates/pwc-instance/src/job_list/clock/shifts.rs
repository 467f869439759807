//! The shifts of one day, as the user writes them.

use std::ops::Range;

use pwc_table::{Cell, Moment, Unit, quoted};

pub(crate) const DAY: i64 = 86_400;
const HOUR: i64 = 3600;
const HALF_DAY: i64 = 12 * HOUR;
/// After a shift that ends at midnight, one that starts by then goes on with the same night.
const LONGEST_BREAK_AT_MIDNIGHT: i64 = 2 * HOUR;

/// In seconds after the midnight that starts their day. They end within the next day.
pub(crate) type Shifts = Vec<Range<i64>>;

/// Adds a shift such as `06:00-12:00`, `9am-5pm` or `09:30-28:00` to those before it in its group.
/// It returns a warning if the shift looks like a slip, or `None` if it is no shift.
pub(crate) fn add(shifts: &mut Shifts, word: &str) -> Option<Option<String>> {
    let (from, to) = word.split_once('-')?;
    let (start, end) = (seconds(from)?, seconds(to)?);
    let mut shift = start..if end <= start && start < DAY { end + DAY } else { end };
    let last = shifts.last();
    let is_same_night = last.is_some_and(|last| {
        let has_passed = last.end > DAY || last.end == DAY && start <= LONGEST_BREAK_AT_MIDNIGHT;
        has_passed && start < last.start && shift.end <= DAY
    });
    if is_same_night {
        shift = shift.start + DAY..shift.end + DAY;
    }
    let is_plain = !word.contains(char::is_alphabetic) && !is_same_night;
    let meant = if last.is_some_and(|last| start < last.start && last.end <= start + HALF_DAY)
        && end < HALF_DAY
    {
        Some([start + HALF_DAY, end + HALF_DAY]).filter(|_| start < end)
    } else {
        let is_short = end < start && start < end + HALF_DAY && start <= HALF_DAY + HOUR;
        Some([start, end + HALF_DAY]).filter(|_| is_short && !to.starts_with('0'))
    };
    let warning = meant.filter(|_| is_plain).map(|meant| {
        let [start, end] = meant.map(|time| Moment::clock(i128::from(time) * Unit::Second.nanos()));
        format!(
            "{} in ⟦hours⟧ is on the 24-hour clock; for the afternoon, write {start}-{end}",
            quoted(word)
        )
    });
    (!shift.is_empty() && shift.end <= 2 * DAY).then(|| shifts.push(shift))?;
    Some(warning)
}

pub(crate) fn overlap(some: &[Range<i64>], others: &[Range<i64>]) -> bool {
    some.iter().any(|one| others.iter().any(|other| one.start < other.end && other.start < one.end))
}

fn seconds(text: &str) -> Option<i64> {
    let text = match text.find(['a', 'p', 'A', 'P']) {
        Some(half) if !text.contains(':') => format!("{}:00{}", &text[..half], &text[half..]),
        _ => text.into(),
    };
    let time = Cell::of(&text).moment(None).ok().filter(|time| !time.has_date())?;
    let (nanos, second) = (time.local_nanos(), Unit::Second.nanos());
    (nanos % second == 0 && nanos <= 2 * Unit::Day.nanos()).then_some((nanos / second) as i64)
}
