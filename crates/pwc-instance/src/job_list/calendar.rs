//! The mapping between the clock and working time.

use std::array;
use std::ops::{Range, RangeInclusive};

use pwc_table::Unit;

use super::hours::{ClosedDays, DAY, Hours, union};

/// Days after the start of 1970 that enclose the years 0 to 9999.
const DAYS: Range<i64> = -800_000..3_000_000;
const SECOND: i128 = 1_000_000_000;

/// When the machines work: the [`Hours`] of a week, less the shifts of the [`ClosedDays`].
///
/// Days count from the start of 1970. What a day is like depends only on its weekday, and on
/// whether it and the day before are closed, so no calculation walks over days.
#[derive(Clone, Debug)]
pub struct Calendar {
    hours: Hours,
    closed: ClosedDays,
    /// The open seconds of a day, by its number modulo 7, whether it is closed, and whether the day before is.
    patterns: [[[Vec<Range<i64>>; 2]; 2]; 7],
    /// The working seconds before each day of a week without closed days, and in all of it.
    week: [i64; 8],
    /// The working seconds that are lost to the runs of closed days before each run.
    lost: Vec<i64>,
}

impl Calendar {
    /// The hours of a week.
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

    /// The seconds after midnight that would be open on a day, if it and the day before were
    /// closed or not. They rise, and do not touch.
    pub fn open_seconds(&self, day: i64, closed: bool, after_closed: bool) -> &[Range<i64>] {
        &self.patterns[day.rem_euclid(7) as usize][usize::from(closed)][usize::from(after_closed)]
    }

    pub(super) fn new(hours: Hours, closed: ClosedDays) -> Self {
        let pattern = |day: usize, is_closed: bool, is_after_closed: bool| {
            // Day zero was a Thursday.
            let [own, before] = [3, 2].map(|shift| hours.shifts[(day + shift) % 7].iter());
            let own = own.filter(|_| !is_closed).map(|shift| shift.start..shift.end.min(DAY));
            let night = before.filter(|_| !is_after_closed).map(|shift| 0..shift.end - DAY);
            union(own.chain(night).collect())
        };
        let patterns: [_; 7] = array::from_fn(|day| {
            [false, true].map(|is_closed| [false, true].map(|after| pattern(day, is_closed, after)))
        });
        let week =
            array::from_fn(|days| patterns[..days].iter().map(|day| total(&day[0][0])).sum());
        let mut calendar = Self { hours, closed, patterns, week, lost: vec![0] };
        for run in 0..calendar.closed.0.len() {
            calendar.lost.push(calendar.lost[run] + calendar.lost_in(run, i64::MAX));
        }
        calendar
    }

    /// The working time up to a reading of the clock. Both are in nanoseconds.
    pub(super) fn worked(&self, clock: i128) -> i128 {
        let (day, time) = day_and_time(clock);
        let part =
            |open: &Range<i64>| (time - nanos(open.start)).clamp(0, nanos(open.end - open.start));
        nanos(self.worked_before(day)) + self.open_on(day).iter().map(part).sum::<i128>()
    }

    /// The last reading of the clock at this working time: where work stops, the next opening.
    pub(super) fn opening(&self, worked: i128) -> i128 {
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

    /// The first reading of the clock at this working time: where work stops, the closing.
    pub(super) fn closing(&self, worked: i128) -> i128 {
        self.opening(worked - 1) + 1
    }

    /// The working time at which work next stops after this one, if it ever does.
    pub(super) fn next_stop(&self, worked: i128) -> Option<i128> {
        let (mut day, mut time) = day_and_time(self.opening(worked));
        while DAYS.contains(&day) {
            match self
                .open_on(day)
                .iter()
                .find(|open| (nanos(open.start)..nanos(open.end)).contains(&time))
            {
                None => {
                    return Some(self.worked(nanos(day * DAY) + time))
                        .filter(|&stop| stop > worked);
                }
                Some(open) if open.end < DAY => time = nanos(open.end),
                Some(_) if self.week[7] == 7 * DAY && !self.is_closed(day) => {
                    let runs = &self.closed.0;
                    (day, time) =
                        (*runs.get(runs.partition_point(|run| *run.start() <= day))?.start(), 0);
                }
                Some(_) => (day, time) = (day + 1, 0),
            }
        }
        None
    }

    fn is_closed(&self, day: i64) -> bool {
        let runs = &self.closed.0;
        runs.get(runs.partition_point(|run| *run.end() < day)).is_some_and(|run| run.contains(&day))
    }

    fn open_on(&self, day: i64) -> &[Range<i64>] {
        self.open_seconds(day, self.is_closed(day), self.is_closed(day - 1))
    }

    /// In seconds.
    fn worked_before(&self, day: i64) -> i64 {
        let last_run = self.closed.0.partition_point(|run| *run.start() < day).checked_sub(1);
        self.usual_before(day) - last_run.map_or(0, |run| self.lost[run] + self.lost_in(run, day))
    }

    fn usual_before(&self, day: i64) -> i64 {
        day.div_euclid(7) * self.week[7] + self.week[day.rem_euclid(7) as usize]
    }

    /// What a run of closed days that starts before `day` has cost by then.
    fn lost_in(&self, run: usize, day: i64) -> i64 {
        let (first, after) = (*self.closed.0[run].start(), self.closed.0[run].end() + 1);
        let open = |day, closed, after_closed| total(self.open_seconds(day, closed, after_closed));
        let night_after =
            if day > after { open(after, false, false) - open(after, false, true) } else { 0 };
        self.usual_before(day.min(after)) - self.usual_before(first) - open(first, true, false)
            + night_after
    }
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
