//! One machine's sequence, with the tables that price any rearrangement of its blocks.

use std::ops::Range;

use pwc_model::{Cost, Family, Free, Instance, Job, JobId, Time, Timer, Weight};

use crate::links::Links;

/// Jobs in order, each as early as possible.
#[derive(Default)]
pub(crate) struct Machine {
    order: Vec<JobId>,
    /// One slot for each job, and one for the end.
    slots: Vec<Slot>,
    pub(crate) links: Links,
}

#[derive(Clone, Copy, Default)]
struct Slot {
    before: Partial,
    /// Of the jobs that a delay makes dearer at once.
    weight_before: Weight,
    /// What the machine is set up for before it.
    family: Family,
    release: Time,
    start: Time,
    /// The next job that follows idle time: a delay is passed on in full up to there.
    next_gap: u32,
    /// The next job that has waited less: an advance is passed on in full up to there.
    next_tighter: u32,
}

/// The first part of a sequence.
#[derive(Clone, Copy, Default)]
pub(crate) struct Partial {
    pub(crate) free: Time,
    pub(crate) cost: Cost,
}

impl Machine {
    /// The order is feasible on this machine of the instance.
    pub(crate) fn set_order(&mut self, (instance, machine): (&Instance, usize), order: &[JobId]) {
        order.clone_into(&mut self.order);
        self.slots.clear();
        let mut slot = Slot::default();
        let (kind, mut timer) = (instance.kind_of(machine), Timer::default());
        let may_wait = instance.objective().rewards_waiting();
        let mut timed =
            if may_wait { timer.time(&kind, order, kind.at_first(), &[]) } else { &[] }.iter();
        self.links.set_order(&kind, order);
        slot.family = kind.at_first().family;
        for &id in order {
            let (job, free) = (
                &instance.jobs()[id],
                timed.next().map_or(slot.free(), |run| kind.held(slot.free(), id, run.start)),
            );
            let own = kind.append(id, free).expect("the order is feasible");
            (slot.release, slot.start) =
                (job.release, if own.is_parked { free.time } else { own.run.start });
            self.slots.push(slot);
            slot.before = Partial {
                free: own.free.time,
                cost: slot.before.cost + instance.cost(id, own.run),
            };
            slot.family = own.free.family;
            slot.weight_before += if slot.start >= job.last_on_time() { job.weight } else { 0 };
        }
        self.slots.push(slot);

        let slots = &mut self.slots;
        let mut gap = order.len();
        for at in (0..order.len()).rev() {
            let mut tighter = at + 1;
            while tighter < order.len() && slots[tighter].wait() >= slots[at].wait() {
                tighter = slots[tighter].next_tighter as usize;
            }
            (slots[at].next_gap, slots[at].next_tighter) = (gap as u32, tighter as u32);
            if slots[at].start > slots[at].before.free {
                gap = at;
            }
        }
    }

    pub(crate) fn order(&self) -> &[JobId] {
        &self.order
    }

    pub(crate) fn len(&self) -> usize {
        self.order.len()
    }

    pub(crate) fn cost(&self) -> Cost {
        self.slots.last().map_or(0, |end| end.before.cost)
    }

    pub(crate) fn start(&self, position: usize) -> Time {
        self.slots[position].start
    }

    /// The number of jobs that start before `time`.
    pub(crate) fn position_at(&self, time: Time) -> usize {
        self.slots[..self.len()].partition_point(|slot| slot.start < time)
    }

    /// What a block that runs from `free` on costs beyond its tangent, and when it ends. It stops
    /// adding at `enough`.
    #[inline]
    pub(crate) fn beyond_tangent(
        &self,
        jobs: &[Job],
        block: Range<usize>,
        mut free: Time,
        enough: Cost,
    ) -> (Cost, Time) {
        let mut excess = 0;
        for (slot, &id) in self.slots[block.clone()].iter().zip(&self.order[block.clone()]) {
            let (job, start) = (&jobs[id], free.max(slot.release));
            if start == slot.start || excess >= enough {
                return (excess, self.slots[block.end].before.free);
            }
            let past_due = start - job.last_on_time();
            let crossed = if slot.start >= job.last_on_time() { -past_due } else { past_due };
            excess += job.weight * crossed.max(0);
            free = start + job.length;
        }
        (excess, free)
    }

    /// What it adds to the cost if `jobs` replace a block, asking for each job's run in turn.
    /// `None` if one has no run.
    pub(crate) fn change_by_walking<'a>(
        &self,
        (instance, machine): (&Instance, usize),
        block: Range<usize>,
        jobs: impl IntoIterator<Item = &'a JobId>,
    ) -> Option<Cost> {
        let kind = instance.kind_of(machine);
        if instance.objective().rewards_waiting() {
            let mut order = self.order[..block.start].to_vec();
            order.extend(jobs);
            order[block.start..].iter().try_for_each(|&id| kind.length(id).map(drop))?;
            order.extend(&self.order[block.end..]);
            let (overrun, cost) = Timer::rating(
                &kind,
                &order,
                Timer::default().time(&kind, &order, kind.at_first(), &[]),
            );
            return (overrun == 0).then(|| cost - self.cost());
        }
        let step = |(free, cost): (Free, Cost), &id: &JobId| {
            let own = kind.append(id, free).filter(|own| own.overrun == 0)?;
            Some((own.free, cost + instance.cost(id, own.run)))
        };
        let first = &self.slots[block.start];
        let mut head = jobs.into_iter().try_fold((first.free(), first.before.cost), step)?;
        let mut next = block.end;
        while next < self.len() && head.0 != self.slots[next].free() {
            head = step(head, &self.order[next])?;
            next += 1;
        }
        Some(head.1 - self.prefix(next).cost)
    }

    /// The number of jobs from this position on that are of its job's family.
    pub(crate) fn run_from(&self, position: usize) -> usize {
        let after = &self.slots[position + 1..];
        after.iter().take_while(|slot| slot.family == after[0].family).count()
    }

    /// The first `count` jobs.
    pub(crate) fn prefix(&self, count: usize) -> Partial {
        self.slots[count].before
    }
}

impl Partial {
    /// Appends a block of any machine, in one step for each stretch that shifts as a whole.
    ///
    /// Each job's cost is taken along its tangent. So the sum is exact unless a job crosses its due
    /// date, and is too low by [`Machine::beyond_tangent`] otherwise.
    #[inline]
    pub(crate) fn then(self, machine: &Machine, block: Range<usize>) -> Self {
        if block.is_empty() {
            return self;
        }
        let slots = &machine.slots[..];
        let (mut slot, end) = (&slots[block.start], &slots[block.end]);
        let mut cost = self.cost + (end.before.cost - slot.before.cost);
        let mut shift = self.free.max(slot.release) - slot.start;
        while shift != 0 {
            let next = if shift > 0 { slot.next_gap } else { slot.next_tighter } as usize;
            if next >= block.end {
                cost += shift * (end.weight_before - slot.weight_before);
                break;
            }
            cost += shift * (slots[next].weight_before - slot.weight_before);
            slot = &slots[next];
            shift = (slot.before.free + shift).max(slot.release) - slot.start;
        }
        Self { free: end.before.free + shift, cost }
    }
}

impl Slot {
    #[inline]
    fn free(&self) -> Free {
        Free { time: self.before.free, family: self.family }
    }

    fn wait(&self) -> Time {
        self.start - self.release
    }
}
