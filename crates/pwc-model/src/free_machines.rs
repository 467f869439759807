//! When each machine is free, for list scheduling.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use crate::instance::Instance;
use crate::job::{JobId, Time};

/// A job that may run anywhere is tried on this many kinds, so that the work grows only with the input.
/// On 1,000 kinds, a first plan then comes six times as fast as from trying all, and costs 0.4% more.
pub(crate) const KINDS_TRIED: usize = 32;

pub(crate) struct FreeMachines<'a> {
    instance: &'a Instance,
    kinds: Vec<BinaryHeap<Reverse<(Time, usize)>>>,
    /// The kinds by their first free time, unless there is only one.
    by_free: BTreeSet<(Time, usize)>,
}

impl<'a> FreeMachines<'a> {
    pub(crate) fn new(instance: &'a Instance) -> Self {
        let Some(shop) = &instance.shop else {
            let used = 0..instance.machines().min(instance.jobs().len());
            let kinds = vec![used.map(|machine| Reverse((0, machine))).collect()];
            return Self { instance, kinds, by_free: BTreeSet::new() };
        };
        let free = |machine: usize| (shop.machines[machine].from, machine);
        let kinds =
            shop.kinds.iter().map(|kind| kind.iter().map(|&at| Reverse(free(at))).collect());
        let firsts = shop.kinds.iter().enumerate().map(|(place, kind)| (free(kind[0]).0, place));
        let by_free = firsts.filter(|_| shop.kinds.len() > 1).collect();
        Self { instance, kinds: kinds.collect(), by_free }
    }

    /// Of the kinds that the job names, and those that are free first, the one on which it ends
    /// first, if possible within its limits.
    #[inline]
    pub(crate) fn best_kind(&self, job: JobId, hold: Time) -> usize {
        let Some(shop) = self.instance.shop.as_ref().filter(|_| self.kinds.len() > 1) else {
            return 0;
        };
        let needs = &shop.needs[job];
        let others =
            self.by_free.iter().take(if needs.machines.is_empty() { KINDS_TRIED } else { 0 });
        let tried =
            needs.named().map(|machine| shop.kind_of[machine]).chain(others.map(|first| first.1));
        let runs = tried.filter_map(|kind| {
            let (&Reverse((free, _)), own) = (self.kinds[kind].peek()?, self.instance.kind(kind));
            let run = own.run_without_limits(job, free.max(hold))?;
            Some((own.overrun(job, run) > 0, run.end, kind))
        });
        runs.min().expect("a job has a machine").2
    }

    /// `place` gets the kind's machine that is free first and that time, and returns its next.
    #[inline]
    pub(crate) fn take(&mut self, kind: usize, place: impl FnOnce(usize, Time) -> Time) -> usize {
        let machines = &mut self.kinds[kind];
        let mut first = machines.peek_mut().expect("an instance without jobs has none to list");
        let Reverse((free, machine)) = *first;
        *first = Reverse((place(machine, free), machine));
        drop(first);
        if !self.by_free.is_empty() {
            self.by_free.remove(&(free, kind));
            self.by_free.extend(machines.peek().map(|&Reverse((free, _))| (free, kind)));
        }
        machine
    }
}
