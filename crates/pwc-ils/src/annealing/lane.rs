//! One machine's jobs within a window.

use std::ops::Range;

use pwc_model::{Cost, Job, JobId, Kind, Time};

/// Jobs in order, each as early as possible.
pub(super) struct Lane<'a> {
    slots: Vec<Slot>,
    /// When the machine is free for the first.
    from: Partial,
    /// When what follows the lane must start, if it is to stay as it is.
    pub(super) limit: Time,
    /// `None` in the core problem, where a slot's job says it all.
    kind: Option<(Kind<'a>, Fine)>,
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
}

impl<'a> Lane<'a> {
    pub(super) fn new(free: Time, kind: Kind<'a>, fine: Fine) -> Self {
        let kind = (!kind.instance().is_core()).then_some((kind, fine));
        Self { slots: Vec::new(), from: Partial { free, cost: 0 }, limit: Time::MAX, kind }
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
    pub(super) fn then(&self, head: Partial, slots: &[Slot]) -> Partial {
        let Some((kind, fine)) = &self.kind else {
            return slots.iter().fold(head, |Partial { free, cost }, Slot { job, .. }| {
                let start = free.max(job.release);
                Partial { free: start + job.length, cost: cost + job.cost_at(start) }
            });
        };
        slots.iter().fold(head, |Partial { free, cost }, &Slot { id, .. }| {
            let run = kind.run_without_limits(id, free).expect("it can run the job");
            let fine = match kind.overrun(id, run) {
                0 => 0,
                missed => fine.rate.saturating_mul(missed + fine.least_time).min(fine.most),
            };
            Partial { free: run.end, cost: cost + kind.instance().cost(id, run) + fine }
        })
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
            false => self.then(head, &self.slots[first..]),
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
        let first = self.slots.first()?;
        let run = self.kind.and_then(|(kind, _)| kind.run_without_limits(first.id, self.from.free));
        Some(run.map_or(first.after.free - first.job.length, |run| run.start))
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
        for at in first..self.len() {
            after = self.then(after, &self.slots[at..=at]);
            self.slots[at].after = after;
        }
    }
}
