//! One machine's jobs within a window.

use std::cell::RefCell;
use std::ops::Range;

use pwc_model::{Cost, Family, Free, Hinge, Job, JobId, Kind, Run, Time, Timer};

/// Jobs in order, each at its best time.
pub(super) struct Lane<'a> {
    slots: Vec<Slot>,
    /// When the machine is free for the first.
    from: Partial,
    /// When what follows the lane must start, if it is to stay as it is.
    pub(super) limit: Time,
    /// The machine of the old schedule whose later jobs follow it, and the family of the first of those.
    pub(super) track: (usize, Family),
    pub(super) machine: usize,
    /// `None` in the core problem, where a slot's job says it all.
    kind: Option<(Kind<'a>, Fine)>,
    /// `None` unless jobs gain by waiting.
    timing: Option<Box<RefCell<Timing>>>,
}

#[derive(Default)]
struct Timing {
    timer: Timer,
    order: Vec<JobId>,
    /// What the lane's end costs.
    hinges: [Hinge; 2],
}

/// What a job pays for missing a hard limit.
#[derive(Clone, Copy)]
pub(super) struct Fine {
    pub(super) rate: Cost,
    /// Any miss counts as this much longer.
    pub(super) least_time: Time,
    pub(super) most: Cost,
}

#[derive(Clone, Copy)]
pub(super) struct Slot {
    pub(super) job: Job,
    id: JobId,
    after: Partial,
}

/// The first part of a sequence.
#[derive(Clone, Copy)]
pub(super) struct Partial {
    pub(super) free: Time,
    pub(super) cost: Cost,
    pub(super) family: Family,
}

impl Partial {
    #[inline]
    fn machine(self) -> Free {
        Free { time: self.free, family: self.family }
    }
}

impl Fine {
    #[inline]
    fn of(&self, missed: Time) -> Cost {
        if missed == 0 {
            0
        } else {
            self.rate.saturating_mul(missed + self.least_time).min(self.most)
        }
    }
}

impl<'a> Lane<'a> {
    pub(super) fn new(machine: usize, free: Time, kind: Kind<'a>, fine: Fine) -> Self {
        let (from, track) = (
            Partial { free, cost: 0, family: kind.at_first().family },
            (machine, Family::default()),
        );
        let timing = kind.instance().objective().rewards_waiting().then(Default::default);
        let kind = (!kind.instance().is_core()).then_some((kind, fine));
        Self { slots: Vec::new(), from, limit: Time::MAX, track, machine, kind, timing }
    }

    /// The place of its kind.
    #[inline]
    pub(super) fn kind(&self) -> usize {
        self.kind.map_or(0, |(kind, _)| kind.place())
    }

    #[inline]
    pub(super) fn can_run(&self, slots: &[Slot]) -> bool {
        self.kind
            .as_ref()
            .is_none_or(|(kind, _)| slots.iter().all(|slot| kind.length(slot.id).is_some()))
    }

    /// `head`, and then these jobs, which it can run.
    #[inline]
    fn then(&self, head: Partial, slots: &[Slot]) -> Partial {
        let Some((kind, fine)) = &self.kind else {
            return slots.iter().fold(head, |head, Slot { job, .. }| {
                let start = head.free.max(job.release);
                Partial { free: start + job.length, cost: head.cost + job.cost_at(start), ..head }
            });
        };
        slots.iter().fold(head, |head, &Slot { id, .. }| {
            let own = kind.append(id, head.machine()).expect("it can run the job");
            let cost = head.cost + kind.instance().cost(id, own.run) + fine.of(own.overrun);
            Partial { free: own.free.time, cost, family: own.free.family }
        })
    }

    /// The whole lane if these jobs, which it can run, replace some of its own.
    #[inline]
    pub(super) fn with<const N: usize>(
        &self,
        replaced: Range<usize>,
        parts: [&[Slot]; N],
    ) -> Partial {
        if self.timing.is_some() {
            let (head, tail) = (&self.slots[..replaced.start], &self.slots[replaced.end..]);
            return self.timed([head].into_iter().chain(parts).chain([tail]).flatten(), |_| {});
        }
        let head =
            parts.into_iter().fold(self.prefix(replaced.start), |head, part| self.then(head, part));
        let (old, whole) = (self.prefix(replaced.end), self.whole());
        match head.machine() == old.machine() && replaced.end < self.len() {
            true => Partial { cost: whole.cost - old.cost + head.cost, ..whole },
            false => self.then(head, &self.slots[replaced.end..]),
        }
    }

    /// These jobs at their best times. `visit` gets each first part.
    #[inline(never)]
    fn timed<'s>(
        &self,
        slots: impl Iterator<Item = &'s Slot>,
        mut visit: impl FnMut(Partial),
    ) -> Partial {
        let (timing, (kind, fine)) =
            self.timing.as_ref().zip(self.kind.as_ref()).expect("jobs wait");
        let Timing { timer, order, hinges } = &mut *timing.borrow_mut();
        order.clear();
        slots.for_each(|slot| order.push(slot.id));
        let step = |head: Partial, (&id, &run): (&JobId, &Run)| {
            let cost = head.cost + kind.instance().cost(id, run) + fine.of(kind.overrun(id, run));
            let after = Partial { free: run.end, cost, family: kind.family(id) };
            visit(after);
            after
        };
        order.iter().zip(timer.time(kind, order, self.from.machine(), hinges)).fold(self.from, step)
    }

    /// Sets what its end costs, if its times depend on that.
    pub(super) fn hinge(&mut self, hinges: [Hinge; 2]) {
        if let Some(timing) = &mut self.timing {
            timing.get_mut().hinges = hinges;
            self.retime(0);
        }
    }

    #[inline]
    pub(super) fn slots(&self) -> &[Slot] {
        &self.slots
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.slots.len()
    }

    /// The first `count` jobs.
    #[inline]
    pub(super) fn prefix(&self, count: usize) -> Partial {
        count.checked_sub(1).map_or(self.from, |last| self.slots[last].after)
    }

    #[inline]
    pub(super) fn whole(&self) -> Partial {
        self.prefix(self.len())
    }

    /// When a machine that has come so far is ready for the jobs that follow this lane.
    #[inline]
    pub(super) fn ready_after(&self, last: Partial) -> Time {
        last.free
            + self.kind.as_ref().map_or(0, |(kind, _)| kind.changeover(last.family, self.track.1))
    }

    #[inline]
    pub(super) fn has_changeovers(&self) -> bool {
        self.kind.as_ref().is_some_and(|(kind, _)| kind.has_changeovers())
    }

    /// The jobs around this one that are of its family.
    #[inline]
    pub(super) fn run_around(&self, at: usize) -> Range<usize> {
        let Some(own) = self.slots.get(at) else { return at..at };
        let is_alike = |slot: &&Slot| slot.after.family == own.after.family;
        at - self.slots[..at].iter().rev().take_while(is_alike).count()
            ..at + self.slots[at..].iter().take_while(is_alike).count()
    }

    /// The first job from this one on, and then from the start, after which the machine is set up as after `like`.
    #[inline]
    pub(super) fn next_like(&self, from: usize, like: &Slot) -> Option<usize> {
        (from..self.len())
            .chain(0..from)
            .find(|&at| self.slots[at].after.family == like.after.family)
    }

    /// The number of jobs that end before `time`.
    #[inline]
    pub(super) fn position_at(&self, time: Time) -> usize {
        self.slots.partition_point(|slot| slot.after.free < time)
    }

    /// Whether its jobs cost no more than without a wait, and it ends in time.
    pub(super) fn is_free_of_cost(&self) -> bool {
        let least = |Slot { job, id, .. }: &Slot| match self.kind {
            Some((kind, _)) => kind.instance().least_cost(*id),
            None => job.cost_at(job.release),
        };
        let least: Cost = self.slots.iter().map(least).sum();
        self.whole().cost - self.from.cost == least && self.whole().free <= self.limit
    }

    pub(super) fn idles(&self) -> bool {
        self.whole().free - self.from.free > self.slots.iter().map(|slot| slot.job.length).sum()
    }

    pub(super) fn first_start(&self) -> Option<Time> {
        let first = self.slots.first()?;
        let Some((kind, _)) = self.kind else { return Some(first.after.free - first.job.length) };
        Some(match self.timing {
            Some(_) => kind.start_for(first.after.free, kind.length(first.id)?),
            None => kind.append(first.id, self.from.machine())?.run.start,
        })
    }

    /// The job starts no earlier than it is `ready`, until the lane gets new times.
    pub(super) fn push(&mut self, id: JobId, job: Job, ready: Time) {
        let (whole, slot) = (self.whole(), Slot { job, id, after: self.from });
        let free = if self.timing.is_some() { whole.free.max(ready) } else { whole.free };
        self.slots.push(Slot { after: self.then(Partial { free, ..whole }, &[slot]), ..slot });
    }

    pub(super) fn take_first(&mut self) -> JobId {
        let first = self.slots.remove(0);
        self.from = first.after;
        first.id
    }

    /// Two of its runs, the earlier first, change places.
    pub(super) fn swap_runs(&mut self, early: Range<usize>, late: Range<usize>) {
        let both = &mut self.slots[early.start..late.end];
        both.rotate_left(early.len());
        both[..late.end - early.end].rotate_right(late.len());
        self.retime(early.start);
    }

    /// One of its runs changes places with one of another lane.
    pub(super) fn trade(
        &mut self,
        own: Range<usize>,
        (other, theirs): (&mut Self, Range<usize>),
        scratch: &mut Vec<Slot>,
    ) {
        scratch.extend(self.slots.splice(own.clone(), other.slots[theirs.clone()].iter().copied()));
        other.slots.splice(theirs.clone(), scratch.drain(..));
        self.retime(own.start);
        other.retime(theirs.start);
    }

    fn retime(&mut self, first: usize) {
        if self.timing.is_some() {
            let mut afters = Vec::with_capacity(self.len());
            self.timed(self.slots.iter(), |after| afters.push(after));
            return self.slots.iter_mut().zip(afters).for_each(|(slot, after)| slot.after = after);
        }
        let mut after = self.prefix(first);
        for at in first..self.len() {
            after = self.then(after, &self.slots[at..=at]);
            self.slots[at].after = after;
        }
    }
}
