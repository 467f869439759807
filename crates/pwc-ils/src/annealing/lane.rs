//! One machine's jobs within a window.

use std::ops::Range;

use pwc_model::{Cost, Job, JobId, Time};

/// Jobs in order, each as early as possible.
pub(super) struct Lane {
    slots: Vec<Slot>,
    /// When the machine is free for the first.
    from: Partial,
    /// When what follows the lane must start, if it is to stay as it is.
    pub(super) limit: Time,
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
}

impl Partial {
    #[inline]
    pub(super) fn then(self, slots: &[Slot]) -> Self {
        slots.iter().fold(self, |Self { free, cost }, Slot { job, .. }| {
            let start = free.max(job.release);
            Self { free: start + job.length, cost: cost + job.cost_at(start) }
        })
    }
}

impl Lane {
    pub(super) fn new(free: Time) -> Self {
        Self { slots: Vec::new(), from: Partial { free, cost: 0 }, limit: Time::MAX }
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

    /// `head`, and then the jobs from `first` on.
    #[inline]
    pub(super) fn finish(&self, head: Partial, first: usize) -> Partial {
        let (old, whole) = (self.prefix(first), self.whole());
        match head.free == old.free {
            true => Partial { cost: whole.cost - old.cost + head.cost, ..whole },
            false => head.then(&self.slots[first..]),
        }
    }

    /// The number of jobs that end before `time`.
    #[inline]
    pub(super) fn position_at(&self, time: Time) -> usize {
        self.slots.partition_point(|slot| slot.after.free < time)
    }

    /// Whether its jobs cost no more than without a wait, and it ends in time.
    pub(super) fn is_free_of_cost(&self) -> bool {
        let least: Cost = self.slots.iter().map(|slot| slot.job.cost_at(slot.job.release)).sum();
        self.whole().cost - self.from.cost == least && self.whole().free <= self.limit
    }

    pub(super) fn idles(&self) -> bool {
        self.whole().free - self.from.free > self.slots.iter().map(|slot| slot.job.length).sum()
    }

    pub(super) fn first_start(&self) -> Option<Time> {
        self.slots.first().map(|slot| slot.after.free - slot.job.length)
    }

    pub(super) fn push(&mut self, id: JobId, job: Job) {
        self.slots.push(Slot { job, id, after: self.from });
        self.retime(self.len() - 1);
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
        let mut after = self.prefix(first);
        for slot in &mut self.slots[first..] {
            after = after.then(&[*slot]);
            slot.after = after;
        }
    }
}
