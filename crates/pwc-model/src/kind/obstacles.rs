//! Where breaks and hard limits stand in a job's way, and what time they leave.

use std::ops::{Range, RangeInclusive};

use super::Kind;
use crate::job::{JobId, Time};
use crate::machine::{Pausing, Run};

#[doc(hidden)]
impl<'a> Kind<'a> {
    /// The times at which the machines cease to be down, rising.
    pub fn recoveries(&self) -> impl Iterator<Item = Time> + use<'a> {
        self.broken.into_iter().flat_map(|machine| &machine.down).map(|span| span.end)
    }

    /// A job that starts at `start` can be put off to end at any time up to this one, with no break, latest
    /// end or fixed start in its way. No job meets a closing before then.
    #[inline]
    pub fn clear_until(&self, job: JobId, start: Time) -> Time {
        let is_fixed = self.limits.get(job).is_some_and(|needs| needs.fixed_start.is_some());
        let closing = self.broken.map_or(Time::MAX, |machine| machine.next_uncounted(start));
        if is_fixed || self.is_siding() {
            start
        } else {
            self.next_obstacle(job, start).min(closing)
        }
    }

    /// By how much a feasible run can be put off as a whole, with its pauses as long as they are.
    #[inline]
    pub fn leeway(&self, job: JobId, run: Run) -> Time {
        if self.is_siding()
            || self.limits.get(job).is_some_and(|needs| needs.hard_start().is_some())
        {
            return 0;
        }
        let latest = self.limits.get(job).and_then(|needs| needs.latest_end).unwrap_or(Time::MAX);
        let Some(machine) = self.broken else { return latest - run.end };
        let (stop, at_end) = match self.pausing(job) {
            Pausing::Pauses => {
                (machine.next_break(run.start), machine.next_break(run.end) - run.end)
            }
            Pausing::Never => (
                Time::MAX,
                machine.next_break(run.end).min(machine.next_closing(run.start)) - run.end,
            ),
            Pausing::RunsOn => {
                let length = self.length(job).unwrap_or(0);
                (
                    machine.next_break(run.start).min(machine.next_closing(run.start)),
                    machine.room_to_run_on(run, length),
                )
            }
        };
        at_end.min(latest - run.end).min(stop - 1 - run.start)
    }

    /// The next break from `time` on, or the job's latest end.
    #[inline]
    fn next_obstacle(&self, job: JobId, time: Time) -> Time {
        let latest = self.limits.get(job).and_then(|needs| needs.latest_end).unwrap_or(Time::MAX);
        self.broken.map_or(latest, |machine| machine.next_break(time).min(latest))
    }

    /// The job's runs that start in a span, as the first of each steady sequence and its last start. In a sequence,
    /// the end moves with the start, unless it lies in uncounted time and so stays.
    pub fn runs(
        &self,
        job: JobId,
        starts: RangeInclusive<Time>,
    ) -> impl Iterator<Item = (Run, Time)> {
        let (mut free, last) = starts.into_inner();
        std::iter::from_fn(move || {
            let run =
                (free <= last).then(|| self.run(job, free))?.filter(|run| run.start <= last)?;
            free = run.start
                + self.leeway(job, run).max(self.standstill(job, run)).min(last - run.start)
                + 1;
            Some((run, free - 1))
        })
    }

    /// By how much a feasible run can start later, with no break between, and still end at the same time.
    #[inline]
    fn standstill(&self, job: JobId, run: Run) -> Time {
        let Some(machine) = self.broken.filter(|_| self.pausing(job) == Pausing::RunsOn) else {
            return 0;
        };
        let stop = machine.next_break(run.start).min(machine.next_closing(run.start));
        self.last_start_by(job, run.end).min(stop - 1) - run.start
    }

    /// The last start from which the job, which has this `length` here, is done by `end`, if the machines were never down.
    #[inline]
    pub fn start_to_end_by(&self, (job, length): (JobId, Time), end: Time) -> Time {
        let on =
            |machine: &crate::Machine| machine.start_to_end_by(end, (length, self.pausing(job)));
        self.broken.map_or(end.saturating_sub(length), on)
    }

    /// The same for work that pauses, as a changeover does.
    #[inline]
    pub fn start_for(&self, end: Time, length: Time) -> Time {
        self.broken.map_or(end.saturating_sub(length), |machine| machine.start_for(end, length))
    }

    /// The job's hard limits allow no later start.
    #[inline]
    pub fn last_start(&self, id: JobId, length: Time) -> Time {
        let Some(needs) = self.limits.get(id) else { return self.slot(id).unwrap_or(Time::MAX) };
        let by_end =
            needs.latest_end.map_or(Time::MAX, |end| self.start_to_end_by((id, length), end));
        needs.hard_start().map_or(by_end, |start| start.min(by_end))
    }

    /// The last start from which the job is done by `end` and keeps its limits, if it has such a run.
    #[inline]
    pub fn last_start_by(&self, id: JobId, end: Time) -> Time {
        let (length, mut end) = (self.length(id).unwrap_or(0), end.min(self.instance.latest_end()));
        loop {
            let start = self.start_to_end_by((id, length), end).min(self.last_start(id, length));
            let met = self.broken.and_then(|machine| {
                machine
                    .down_within(Run::new(start, machine.end_of(start, (length, self.pausing(id)))))
            });
            let Some(down) = met else { return start };
            end = down;
        }
    }

    /// The time within a span in which a job can hold one of the machines, if only to pause.
    pub fn time_up(&self, span: Range<Time>) -> Time {
        let span = span.start.max(self.from)..span.end.max(self.from);
        span.end - span.start - self.broken.map_or(0, |machine| machine.time_down(&span))
    }

    /// The time within a span in which one of the machines can work.
    pub fn time_open(&self, span: Range<Time>) -> Time {
        let span = span.start.max(self.from)..span.end.max(self.from);
        self.broken.map_or(span.end - span.start, |machine| machine.time_open(&span))
    }

    /// Whether the machines have no break in a span, and no uncounted time within it or at its ends.
    pub fn is_clear(&self, span: Range<Time>) -> bool {
        let span = span.start.max(self.from)..span.end.max(self.from);
        self.broken.is_none_or(|machine| {
            machine.next_break(span.start) >= span.end
                && machine.next_uncounted(span.start - 1) > span.end
        })
    }

    /// The times before `end` at which the machines begin or cease to work, in no order.
    pub fn edges(&self, end: Time) -> impl Iterator<Item = Time> {
        let breaks = self.broken.into_iter().flat_map(move |own| own.breaks_within(0..end));
        let edges = breaks.flat_map(|span| [span.start, span.end]);
        edges.chain([self.from]).filter(move |&time| time < end)
    }
}
