//! One machine, and when a piece of work fits on it.

use std::ops::Range;

use crate::job::Time;
use crate::spans::{from_on, union, within};
use crate::speed::Speed;

/// What sets a machine apart. The default works at speed one, at any time.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Machine {
    /// How fast it works.
    pub speed: Speed,
    /// It is busy until this time.
    pub from: Time,
    /// No job overlaps one of these spans, not even while it pauses.
    pub down: Vec<Range<Time>>,
    /// No job starts in one of these spans, and a job that is under way [pauses](crate::Pausing).
    pub closed: Vec<Range<Time>>,
    /// Where only working time counts, the nights: at each of these times the machine closes for so long, while the
    /// instance's time stands still. That matters only to a job that does not pause.
    pub uncounted: Vec<(Time, Time)>,
    /// Where down time begins while it is closed, which stops only a job that runs on: a time, and how far into any
    /// uncounted time there.
    #[doc(hidden)]
    pub cutoffs: Vec<(Time, Time)>,
    /// The family that it is set up for at first. Without one, its first job needs no changeover.
    pub family: Option<usize>,
    /// For each closed span, the open time since zero.
    pub(crate) open_before: Vec<Time>,
    /// For each uncounted time, its end with all of them put back in.
    pub(crate) resumptions: Vec<Time>,
    /// Its number in the instance for which the changeovers were stated.
    pub(crate) number: usize,
    /// Whether it is the [siding](crate::Instance::with_siding), which is the last machine.
    pub(crate) is_siding: bool,
}

/// The time for which a job holds its machine, pauses included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Run {
    /// When it starts.
    pub start: Time,
    /// When it ends. That is its start only for a job of length zero.
    pub end: Time,
}

/// What a job does when its machine [closes](crate::Machine::closed). Its changeover always pauses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pausing {
    /// It waits, and goes on when the machine opens.
    #[default]
    Pauses,
    /// It starts only where it ends before that.
    Never,
    /// It starts while the machine is open, and works through closed time.
    RunsOn,
}

/// Some jobs for one machine, with their changeovers.
#[derive(Clone, Copy)]
pub(crate) struct Load {
    pub(crate) work: Time,
    /// The most that one of them takes, which is positive.
    pub(crate) longest: Time,
    /// The length of the longest that a closing may hold up, or zero.
    pub(crate) unpaused: Time,
}

impl Load {
    pub(crate) const NONE: Self = Self { work: 0, longest: 1, unpaused: 0 };

    /// With one more job, which takes `length` after a `changeover` on this machine.
    pub(crate) fn with(
        self,
        machine: &Machine,
        changeover: Time,
        (length, pausing): (Time, Pausing),
    ) -> Self {
        let is_held_up =
            pausing == Pausing::Never || pausing == Pausing::RunsOn && !machine.cutoffs.is_empty();
        Self {
            work: self.work + changeover + length,
            longest: self.longest.max(changeover + length),
            unpaused: self.unpaused.max(if is_held_up { length } else { 0 }),
        }
    }
}

impl Run {
    /// A run between these times.
    pub const fn new(start: Time, end: Time) -> Self {
        Self { start, end }
    }

    /// Whether it takes up no machine.
    #[inline]
    pub fn is_instant(self) -> bool {
        self.start == self.end
    }
}

impl Machine {
    pub(crate) fn siding() -> Self {
        Self { is_siding: true, ..Self::default() }
    }

    pub(crate) fn is_valid(&self) -> bool {
        self.from >= 0
            && self.spans().all(|span| (0..=span.end).contains(&span.start))
            && self
                .uncounted
                .iter()
                .chain(&self.cutoffs)
                .all(|&(time, length)| time.min(length) >= 0)
    }

    /// The length of all its uncounted time.
    pub(crate) fn time_uncounted(&self) -> Time {
        self.uncounted.iter().fold(0, |sum: Time, gap| sum.saturating_add(gap.1))
    }

    /// Puts the spans in order, and joins those that touch. All that follows relies on this.
    pub(crate) fn tidy(&mut self) {
        for spans in [&mut self.down, &mut self.closed] {
            *spans = union(std::mem::take(spans));
        }
        let open_before = self.closed.iter().scan(0, |closed, span| {
            let open = span.start - *closed;
            *closed += span.end - span.start;
            Some(open)
        });
        self.open_before = open_before.collect();
        self.uncounted.retain(|&(time, length)| time > 0 && length > 0);
        self.uncounted.sort_unstable();
        self.uncounted
            .dedup_by(|next, kept| (next.0 == kept.0).then(|| kept.1 += next.1).is_some());
        self.cutoffs.sort_unstable();
        let resumptions = self.uncounted.iter().scan(0, |sum: &mut Time, &(time, length)| {
            *sum += length;
            Some(sum.saturating_add(time))
        });
        self.resumptions = resumptions.collect();
    }

    /// From this time on, nothing is in a job's way.
    pub(crate) fn clear_from(&self) -> Time {
        let ends = [&self.down, &self.closed].map(|spans| spans.last().map(|span| span.end));
        let points =
            [&self.uncounted, &self.cutoffs].map(|points| points.last().map(|point| point.0));
        ends.into_iter().chain(points).flatten().fold(self.from, Time::max)
    }

    #[inline]
    pub(crate) fn has_breaks(&self) -> bool {
        !self.down.is_empty() || self.ever_closes()
    }

    #[inline]
    pub(crate) fn ever_closes(&self) -> bool {
        !self.closed.is_empty() || !self.uncounted.is_empty()
    }

    /// The first time from `time` on at which it is down or closed.
    #[inline]
    pub(crate) fn next_break(&self, time: Time) -> Time {
        let next = |spans| from_on(spans, time).first().map_or(Time::MAX, |span| span.start);
        next(&self.down).min(next(&self.closed)).max(time)
    }

    /// The down and the closed spans that meet this one.
    pub(crate) fn breaks_within(&self, span: Range<Time>) -> impl Iterator<Item = Range<Time>> {
        within(&self.down, span.clone()).chain(within(&self.closed, span))
    }

    pub(crate) fn time_down(&self, span: &Range<Time>) -> Time {
        within(&self.down, span.clone()).map(|down| down.end - down.start).sum()
    }

    /// Neither down nor closed.
    pub(crate) fn time_open(&self, span: &Range<Time>) -> Time {
        let open = |span: Range<Time>| self.open_until(span.end) - self.open_until(span.start);
        open(span.clone()) - within(&self.down, span.clone()).map(open).sum::<Time>()
    }

    /// The last start from which `length` of work is done by `end`, if it were never down. It is
    /// negative if there is none.
    #[inline]
    pub(crate) fn start_for(&self, end: Time, length: Time) -> Time {
        self.first_with_open(self.open_until(end.min(Time::MAX / 2)) - length + 1) - 1
    }

    /// The same machine in `times` alone, on a clock that begins with them and counts in `tick`s.
    pub(crate) fn seen_in(&self, times: Range<Time>, tick: Time) -> Self {
        let shrink = |time: Time| (time - times.start).max(0) / tick;
        let spans = |spans| {
            let own = from_on(spans, times.start).iter().take_while(|span| span.start < times.end);
            own.map(|span| shrink(span.start)..shrink(span.end)).collect()
        };
        let (mut down, closed): (Vec<_>, _) = (spans(&self.down), spans(&self.closed));
        // Without breaks, more rules hold.
        let mut from = shrink(self.from);
        if down.first().is_some_and(|first| first.start <= from) {
            let over = down.drain(..down.partition_point(|span| span.start <= from));
            from = over.map(|span| span.end).fold(from, Time::max);
        }
        let [uncounted, cutoffs] = [&self.uncounted, &self.cutoffs].map(|points| {
            let seen = points.iter().filter(|point| times.start < point.0 && point.0 <= times.end);
            seen.map(|&(time, length)| (shrink(time), length / tick)).collect()
        });
        let (open_before, resumptions) = Default::default();
        Self { from, down, closed, uncounted, cutoffs, open_before, resumptions, ..*self }
    }

    /// The first run from `earliest` on that does `length` of work, which is positive.
    #[inline]
    pub(crate) fn fit(&self, earliest: Time, length: Time) -> Run {
        let mut run = self.with_pauses(earliest.max(self.from), length);
        while let Some(span) = self.next_down(run.start).filter(|span| span.start < run.end) {
            run = self.with_pauses(span.end, length);
        }
        run
    }

    /// The same after a `changeover` from `free` on, for work that starts no earlier than `release`.
    pub(crate) fn fit_after(
        &self,
        (free, changeover): (Time, Time),
        release: Time,
        length: Time,
    ) -> Run {
        let whole = self.fit(free.max(self.start_for(release, changeover)), changeover + length);
        Run::new(self.after_work(whole.start, changeover), whole.end)
    }

    /// The first time at which it is open once it has worked so long from `time` on.
    #[inline]
    pub(crate) fn after_work(&self, time: Time, work: Time) -> Time {
        self.with_pauses(time, work + 1).end - 1
    }

    /// The start of the first down span that the run meets.
    #[inline]
    pub(crate) fn down_within(&self, run: Run) -> Option<Time> {
        self.next_down(run.start).map(|span| span.start).filter(|&down| down < run.end)
    }

    /// By when jobs end that are all released by `release`, and run in any order as early as they can.
    pub(crate) fn done_by(
        &self,
        release: Time,
        Load { mut work, longest, unpaused }: Load,
    ) -> Time {
        let mut since = release.max(self.from);
        loop {
            let end = self.with_pauses(since, work).end;
            let closing =
                if unpaused > 0 { self.next_closing(since).max(since) } else { Time::MAX };
            // Down time that begins before the machine opens again holds up any job, and so outweighs the closing.
            let opening = || self.after_work(closing, 0);
            let down = (self.next_down(since))
                .filter(|span| span.start <= closing || span.start < opening());
            let until = down.map_or(closing, |span| span.start);
            if until >= end {
                return end;
            }
            // The time before the obstacle is used, but for a gap that the next job does not fit. Before down time,
            // that gap may reach back over a closing.
            let open = (self.open_until(until) - self.open_until(since)).max(0);
            work -= match down {
                Some(_) if unpaused > 0 => open - (longest - 1),
                Some(_) => (open - (longest - 1)).max(0),
                None => (open - (unpaused - 1)).max(0),
            };
            since = down.map_or_else(opening, |span| span.end);
        }
    }

    fn spans(&self) -> impl Iterator<Item = &Range<Time>> {
        self.down.iter().chain(&self.closed)
    }

    #[inline]
    fn next_down(&self, time: Time) -> Option<&Range<Time>> {
        from_on(&self.down, time).first()
    }

    #[inline]
    pub(crate) fn with_pauses(&self, earliest: Time, length: Time) -> Run {
        if self.closed.is_empty() {
            return Run::new(earliest, earliest + length);
        }
        let open = self.open_until(earliest);
        Run::new(self.first_with_open(open + 1) - 1, self.first_with_open(open + length))
    }

    fn open_until(&self, time: Time) -> Time {
        let begun = self.closed.partition_point(|span| span.start < time);
        let Some(last) = begun.checked_sub(1) else { return time };
        self.open_before[last] + (time - self.closed[last].end).max(0)
    }

    /// The first time by which the machine has been open for so long.
    fn first_with_open(&self, open: Time) -> Time {
        let passed = self.open_before.partition_point(|&before| before < open);
        let Some(last) = passed.checked_sub(1) else { return open };
        self.closed[last].end + open - self.open_before[last]
    }
}
