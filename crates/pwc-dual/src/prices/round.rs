//! What a round of the ascent is given, and what it gives.

use pulp::Arch;
use pwc_model::{Cost, Schedule, Stop};
use pwc_search::Threads;

use super::table::Prices;
use super::targets::Targets;

pub(super) struct Setting<'a> {
    /// A feasible one, with its cost.
    pub(super) schedule: &'a Schedule,
    pub(super) cost: Cost,
    /// Of the best prices so far.
    pub(super) bound: Cost,
    pub(super) memory: usize,
    pub(super) arch: Arch,
    pub(super) threads: Threads,
    pub(super) stop: &'a Stop,
}

pub(super) struct Round {
    pub(super) prices: Prices,
    /// Even if their bound is not the best.
    pub(super) is_worth_going_on_from: bool,
    pub(super) targets: Targets,
    /// The share of the gap that later rounds may still gain, roughly.
    pub(super) promise: f64,
    /// In starts weighed.
    pub(super) work: u64,
}

impl Setting<'_> {
    pub(super) fn gap(&self) -> f64 {
        (self.cost - self.bound).max(1) as f64
    }
}
