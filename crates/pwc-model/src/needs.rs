//! What a job asks of the machines, and its hard limits.

use crate::job::Time;
use crate::machine::{Pausing, Run};

/// Where a job may run, for how long, and within which limits. The default asks for nothing.
/// Machines are counted from zero.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Needs {
    /// The machines that can run it. Empty means any.
    pub machines: Vec<usize>,
    /// Its length on some machines, whatever their speed.
    pub lengths: Vec<(usize, Time)>,
    /// It must end by this time.
    pub latest_end: Option<Time>,
    /// It must start exactly at this time.
    pub fixed_start: Option<Time>,
    /// Its family, for [changeovers](crate::Changeovers).
    pub family: Option<usize>,
    /// What it does when its machine closes.
    pub pausing: Pausing,
    /// The fixed start may be missed, at the job's weight for each unit of time.
    pub(crate) may_start_late: bool,
    /// It may wait on the [siding](crate::Instance::with_siding), whatever the rest says.
    pub(crate) has_slot: bool,
}

impl Needs {
    pub(crate) fn has_negative_value(&self) -> bool {
        let lengths = self.lengths.iter().map(|&(_, length)| length);
        lengths.chain(self.latest_end).chain(self.fixed_start).any(|value| value < 0)
    }

    /// Puts the machines in order. All that follows relies on this.
    pub(crate) fn tidy(&mut self) {
        self.machines.sort_unstable();
        self.machines.dedup();
        self.lengths.sort_unstable();
        self.lengths.dedup();
    }

    /// The machines that it mentions, some perhaps twice.
    pub(crate) fn named(&self) -> impl Iterator<Item = usize> {
        self.machines.iter().copied().chain(self.lengths.iter().map(|&(machine, _)| machine))
    }

    pub(crate) fn has_limit(&self) -> bool {
        self.latest_end.or(self.fixed_start).is_some()
    }

    #[inline]
    pub(crate) fn allows(&self, machine: usize) -> bool {
        // Where all machines are listed, each is at its own place.
        self.machines.is_empty()
            || self.machines.get(machine) == Some(&machine)
            || self.machines.binary_search(&machine).is_ok()
    }

    #[inline]
    pub(crate) fn own_length(&self, machine: usize) -> Option<Time> {
        if let Some(&(_, length)) = self.lengths.get(machine).filter(|listed| listed.0 == machine) {
            return Some(length);
        }
        let place = self.lengths.binary_search_by_key(&machine, |&(machine, _)| machine).ok()?;
        Some(self.lengths[place].1)
    }

    #[inline]
    pub(crate) fn hard_start(&self) -> Option<Time> {
        self.fixed_start.filter(|_| !self.may_start_late)
    }

    /// The time by which a run that starts no earlier than it may misses the hard limits.
    #[inline]
    pub(crate) fn overrun(&self, run: Run) -> Time {
        self.latest_end.map_or(0, |latest| (run.end - latest).max(0))
            + self.hard_start().map_or(0, |fixed| run.start - fixed)
    }

    #[inline]
    pub(crate) fn start_missed_by(&self, run: Run) -> Time {
        self.fixed_start.map_or(0, |fixed| run.start - fixed)
    }
}
