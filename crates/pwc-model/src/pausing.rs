//! When work fits on a machine, if it does not simply pause while that is closed.
//!
//! The *clock* here is the instance's time with the machine's uncounted time put back in.

use crate::job::Time;
use crate::machine::{Machine, Pausing, Run};
use crate::spans::from_on;

impl Machine {
    /// The first run from `release` on after a `changeover` from `free` on. The changeover may pause.
    pub(crate) fn fit_unpaused(
        &self,
        (free, changeover): (Time, Time),
        release: Time,
        (length, pausing): (Time, Pausing),
    ) -> Run {
        let mut earliest = release.max(self.after_work(free.max(self.from), changeover));
        loop {
            let run = self.unpaused(earliest, (length, pausing));
            let begin =
                if changeover > 0 { self.start_for(run.start, changeover) } else { run.start };
            match from_on(&self.down, begin).first().filter(|span| span.start < run.end) {
                Some(span) => earliest = self.after_work(span.end, changeover),
                None => return run,
            }
        }
    }

    /// The first run from `start` on, if the machine were never down.
    fn unpaused(&self, mut start: Time, (length, pausing): (Time, Pausing)) -> Run {
        loop {
            start = self.after_work(start, 0);
            let obstacle = match pausing {
                Pausing::RunsOn => self.cutoff_within(start, length).map(|(time, _)| time),
                _ => Some(self.next_closing(start)).filter(|&closing| closing < start + length),
            };
            match obstacle {
                Some(time) => start = time,
                None if pausing == Pausing::RunsOn => {
                    return Run::new(start, self.end_running_on(start, length));
                }
                None => return Run::new(start, start + length),
            }
        }
    }

    /// When work from `start` on ends, whether or not it may.
    #[inline]
    pub(crate) fn end_of(&self, start: Time, (length, pausing): (Time, Pausing)) -> Time {
        match pausing {
            Pausing::RunsOn => self.end_running_on(start, length),
            _ => self.with_pauses(start, length).end,
        }
    }

    fn end_running_on(&self, start: Time, length: Time) -> Time {
        self.first_on_clock(self.on_clock(start) + length)
    }

    /// As [`Self::start_for`], for any work.
    #[inline]
    pub(crate) fn start_to_end_by(&self, end: Time, (length, pausing): (Time, Pausing)) -> Time {
        match pausing {
            Pausing::Pauses => self.start_for(end, length),
            Pausing::Never => self.start_unbroken(end, length),
            Pausing::RunsOn => self.start_running_on(end, length),
        }
    }

    fn start_unbroken(&self, mut end: Time, length: Time) -> Time {
        loop {
            let start = self.start_for(end, length);
            end = self.next_closing(start);
            if start < 0 || start + length <= end {
                return start;
            }
        }
    }

    fn start_running_on(&self, end: Time, length: Time) -> Time {
        let mut clock = self.on_clock(end.clamp(0, Time::MAX / 2));
        loop {
            let start = self.start_for(self.first_on_clock(clock - length + 1), 1);
            match self.cutoff_within(start, length).filter(|_| start >= 0) {
                Some((_, cutoff)) => clock = cutoff,
                None => return start,
            }
        }
    }

    /// By how much a feasible run that runs on can be put off before its end stands still or meets a cutoff or down time.
    pub(crate) fn room_to_run_on(&self, run: Run, length: Time) -> Time {
        let cutoff = self
            .next_cutoff(run.start)
            .map_or(Time::MAX, |(_, clock)| clock - self.on_clock(run.start) - length);
        let down = from_on(&self.down, run.end).first().map_or(Time::MAX, |span| span.start);
        cutoff.min(down.min(self.next_uncounted(run.end - 1)) - run.end)
    }

    /// When it next closes, if it is open at `time`.
    #[inline]
    pub(crate) fn next_closing(&self, time: Time) -> Time {
        let closed = from_on(&self.closed, time).first().map_or(Time::MAX, |span| span.start);
        closed.min(self.next_uncounted(time))
    }

    /// The first uncounted time after `time`.
    #[inline]
    pub(crate) fn next_uncounted(&self, time: Time) -> Time {
        self.uncounted
            .get(self.uncounted.partition_point(|gap| gap.0 <= time))
            .map_or(Time::MAX, |gap| gap.0)
    }

    /// The first cutoff after `start`: its time, and its reading of the clock.
    fn next_cutoff(&self, start: Time) -> Option<(Time, Time)> {
        let &(time, into) =
            self.cutoffs.get(self.cutoffs.partition_point(|cutoff| cutoff.0 <= start))?;
        Some((time, (self.on_clock(time - 1) + 1).saturating_add(into).min(self.on_clock(time))))
    }

    fn cutoff_within(&self, start: Time, length: Time) -> Option<(Time, Time)> {
        self.next_cutoff(start).filter(|&(_, clock)| clock < self.on_clock(start) + length)
    }

    /// The clock's reading as work goes on from this time.
    pub(crate) fn on_clock(&self, time: Time) -> Time {
        time + self.uncounted_in(self.uncounted.partition_point(|gap| gap.0 <= time))
    }

    /// The first time at which [`Self::on_clock`] has reached this reading.
    pub(crate) fn first_on_clock(&self, clock: Time) -> Time {
        let passed = self.resumptions.partition_point(|&resumption| resumption < clock);
        (clock - self.uncounted_in(passed))
            .min(self.uncounted.get(passed).map_or(Time::MAX, |gap| gap.0))
    }

    /// The length of the first so many uncounted times.
    fn uncounted_in(&self, count: usize) -> Time {
        count.checked_sub(1).map_or(0, |last| self.resumptions[last] - self.uncounted[last].0)
    }
}
