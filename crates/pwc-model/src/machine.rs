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
    /// No job starts in one of these spans, and a job that is under way pauses.
    pub closed: Vec<Range<Time>>,
    /// The family that it is set up for at first. Without one, its first job needs no changeover.
    pub family: Option<usize>,
    /// For each closed span, the open time since zero.
    pub(crate) open_before: Vec<Time>,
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
        self.from >= 0 && self.spans().all(|span| (0..=span.end).contains(&span.start))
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
    }

    /// From this time on, nothing is in a job's way.
    pub(crate) fn clear_from(&self) -> Time {
        self.spans().map(|span| span.end).fold(self.from, Time::max)
    }

    #[inline]
    pub(crate) fn has_breaks(&self) -> bool {
        !self.down.is_empty() || !self.closed.is_empty()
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
        Self { from, down, closed, open_before: Vec::new(), ..*self }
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

    /// The start of the first down span that work from `start` on would meet.
    #[inline]
    pub(crate) fn down_within(&self, start: Time, length: Time) -> Option<Time> {
        let end = self.with_pauses(start, length).end;
        self.next_down(start).map(|span| span.start).filter(|&down| down < end)
    }

    /// By when jobs end that are all released by `release`, take `work` together and at most
    /// `longest` each, and run in any order as early as they can.
    pub(crate) fn done_by(&self, release: Time, work: Time, longest: Time) -> Time {
        let (mut since, mut work) = (release.max(self.from), work);
        let mut end = self.with_pauses(since, work).end;
        while let Some(span) = self.next_down(since).filter(|span| span.start < end) {
            // The time before the span is used, but for a gap that the next job does not fit.
            let open = self.open_until(span.start) - self.open_until(since);
            work -= (open - (longest - 1)).max(0);
            since = span.end;
            end = self.with_pauses(since, work).end;
        }
        end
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
