//! The mapping between the clock and working time.

use std::array;
use std::ops::{Range, RangeInclusive};

use pwc_model::spans::union;
use pwc_table::Unit;

use super::days::ClosedDays;
use super::hours::Hours;
use super::shifts::{DAY, Shifts};

/// Days after the start of 1970 that enclose the years 0 to 9999.
const DAYS: Range<i64> = -800_000..3_000_000;
const SECOND: i128 = 1_000_000_000;

/// When the machines work: the [`Hours`], less the shifts of the [`ClosedDays`].
///
/// Days count from the start of 1970. A day is like its weekday, or else in one of a few runs of
/// days that are alike, so no calculation walks over days.
#[derive(Clone, Debug)]
pub struct Calendar {
    hours: Hours,
    closed: ClosedDays,
    /// The open seconds of a day, by its number modulo 7, whether it is closed, and whether the day before is.
    patterns: [[[Shifts; 2]; 2]; 7],
    /// The working seconds before each day of a usual week, and in all of it.
    week: [i64; 8],
    /// Rising.
    unusual: Vec<Spell>,
}

/// Days that are alike, whatever their weekdays.
#[derive(Clone, Debug)]
struct Spell {
    days: Range<i64>,
    open: Shifts,
    /// The working seconds before them.
    before: i64,
}

impl Calendar {
    /// The working hours.
    pub fn hours(&self) -> &Hours {
        &self.hours
    }

    /// The closed days.
    pub fn closed(&self) -> &ClosedDays {
        &self.closed
    }

    /// The runs of closed days, rising, each with an open day after it.
    pub fn closed_runs(&self) -> &[RangeInclusive<i64>] {
        &self.closed.0
    }

    /// The seconds after midnight that would be open on a day by its weekday, if it and the day
    /// before were closed or not. They rise, and do not touch.
    pub fn open_seconds(&self, day: i64, closed: bool, after_closed: bool) -> &[Range<i64>] {
        &self.patterns[day.rem_euclid(7) as usize][usize::from(closed)][usize::from(after_closed)]
    }

    /// The runs of days that are closed, have hours of their own, or follow such a day, each with its
    /// open seconds. They rise.
    pub fn unusual_days(&self) -> impl Iterator<Item = (Range<i64>, &[Range<i64>])> {
        self.unusual.iter().map(|spell| (spell.days.clone(), &spell.open[..]))
    }

    pub(crate) fn new(hours: Hours, closed: ClosedDays) -> Self {
        let patterns: [_; 7] = array::from_fn(|day| {
            let shifts = |day, is_closed| if is_closed { &[] } else { hours.usual(day) };
            [false, true].map(|today| {
                [false, true]
                    .map(|before| open(shifts(day as i64, today), shifts(day as i64 - 1, before)))
            })
        });
        let week =
            array::from_fn(|days| patterns[..days].iter().map(|day| total(&day[0][0])).sum());
        let mut calendar = Self { hours, closed, patterns, week, unusual: Vec::new() };
        let runs = calendar.closed.0.iter().cloned().chain(calendar.hours.dated_runs());
        let edges = runs.flat_map(|run| [*run.start(), run.end() + 1]);
        let mut edges = Vec::from_iter(edges.flat_map(|day| [day, day + 1]));
        edges.sort_unstable();
        edges.dedup();
        for &[first, end] in edges.array_windows() {
            let [today, before] = [first, first - 1].map(|day| calendar.special_shifts(day));
            if today.is_some() || before.is_some() {
                let usual = |day| calendar.hours.usual(day);
                let open = open(today.unwrap_or(usual(first)), before.unwrap_or(usual(first - 1)));
                let before = calendar.worked_before(first);
                calendar.unusual.push(Spell { days: first..end, open, before });
            }
        }
        calendar
    }

    /// The working time up to a reading of the clock. Both are in nanoseconds.
    pub(crate) fn worked(&self, clock: i128) -> i128 {
        let (day, time) = day_and_time(clock);
        let part =
            |open: &Range<i64>| (time - nanos(open.start)).clamp(0, nanos(open.end - open.start));
        nanos(self.worked_before(day)) + self.open_on(day).iter().map(part).sum::<i128>()
    }

    /// The last reading of the clock at this working time: where work stops, when it goes on.
    pub(crate) fn resumption(&self, worked: i128) -> i128 {
        let is_reached = |day| nanos(self.worked_before(day)) <= worked;
        let Range { start: mut day, end: mut later } = DAYS;
        while later - day > 1 {
            let middle = day.midpoint(later);
            if is_reached(middle) { day = middle } else { later = middle }
        }
        let (midnight, mut left) = (nanos(day * DAY), worked - nanos(self.worked_before(day)));
        for open in self.open_on(day) {
            if left < nanos(open.end - open.start) {
                return midnight + nanos(open.start) + left;
            }
            left -= nanos(open.end - open.start);
        }
        midnight + left
    }

    /// The working time at which work next stops after this one, if it ever does.
    pub(crate) fn next_stop(&self, worked: i128) -> Option<i128> {
        let (mut day, mut time) = day_and_time(self.resumption(worked));
        while DAYS.contains(&day) {
            let mut open = self.open_on(day).iter();
            let Some(open) = open.find(|open| (nanos(open.start)..nanos(open.end)).contains(&time))
            else {
                return Some(self.worked(nanos(day * DAY) + time)).filter(|&stop| stop > worked);
            };
            let next =
                self.unusual.get(self.unusual.partition_point(|spell| spell.days.end <= day));
            (day, time) = match next {
                _ if open.end < DAY => (day, nanos(open.end)),
                Some(spell) if spell.days.contains(&day) => {
                    (if open.start == 0 { spell.days.end } else { day + 1 }, 0)
                }
                _ if self.week[7] == 7 * DAY => (next?.days.start, 0),
                _ => (day + 1, 0),
            };
        }
        None
    }

    /// The shifts that start on a day, unless they are its weekday's.
    fn special_shifts(&self, day: i64) -> Option<&[Range<i64>]> {
        let runs = &self.closed.0;
        let next = runs.get(runs.partition_point(|run| *run.end() < day));
        if next.is_some_and(|run| run.contains(&day)) { Some(&[]) } else { self.hours.dated(day) }
    }

    /// The last that starts by this day.
    fn spell_by(&self, day: i64) -> Option<&Spell> {
        self.unusual[..self.unusual.partition_point(|spell| spell.days.start <= day)].last()
    }

    fn open_on(&self, day: i64) -> &[Range<i64>] {
        let spell = self.spell_by(day).filter(|spell| day < spell.days.end);
        spell.map_or(self.open_seconds(day, false, false), |spell| &spell.open)
    }

    /// In seconds.
    fn worked_before(&self, day: i64) -> i64 {
        let usual =
            |day: i64| day.div_euclid(7) * self.week[7] + self.week[day.rem_euclid(7) as usize];
        self.spell_by(day).map_or(usual(day), |Spell { days, open, before }| {
            let end = day.min(days.end);
            before + (end - days.start) * total(open) + usual(day) - usual(end)
        })
    }
}

/// The open seconds of a day, by the shifts that start on it and on the day before.
fn open(today: &[Range<i64>], before: &[Range<i64>]) -> Shifts {
    let today = today.iter().map(|shift| shift.start..shift.end.min(DAY));
    let night = before.iter().map(|shift| (shift.start - DAY).max(0)..shift.end - DAY);
    union(today.chain(night).collect())
}

fn total(open: &[Range<i64>]) -> i64 {
    open.iter().map(|open| open.end - open.start).sum()
}

fn nanos(seconds: i64) -> i128 {
    i128::from(seconds) * SECOND
}

fn day_and_time(clock: i128) -> (i64, i128) {
    let day = clock.div_euclid(Unit::Day.nanos()).clamp(DAYS.start.into(), DAYS.end.into());
    (day as i64, clock - day * Unit::Day.nanos())
}
