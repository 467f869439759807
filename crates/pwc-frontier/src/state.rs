//! A partial schedule, and a move out of it.

use pwc_model::{Cost, JobId, Run, Time, Weight};

use crate::cut_slacks::Cuts;

/// No later job starts before this time, or at it with a lower id than this.
pub(crate) type Next = (Time, JobId);

#[derive(Clone, Copy, Default)]
pub(crate) struct State {
    /// The slack of the moves so far, and the least that each unplaced job must add.
    pub(crate) slack: i64,
    /// The slack with what the unplaced jobs lose by starting late.
    pub(crate) bound: i64,
    pub(crate) next: Next,
    pub(crate) cost: Cost,
    /// The cost under weights `p_j (n - j)`. Among optimal schedules, those that minimise this
    /// obey the ordering rules, so ties between states may be broken by it and by nothing else.
    pub(crate) tie_cost: i128,
    pub(crate) unplaced_weight: Weight,
    /// A hash of the placed jobs.
    pub(crate) set: u32,
    /// The cuts that have been counted, or have expired.
    pub(crate) cuts: Cuts,
}

/// One more job for a state, on a kind's first free machine. The kinds whose turn came before stop.
#[derive(Clone, Copy)]
pub(crate) struct Move {
    pub(crate) bound: i64,
    pub(crate) slack: i64,
    pub(crate) start: Time,
    pub(crate) parent: u32,
    pub(crate) job: u32,
    pub(crate) kind: u32,
    pub(crate) mark: u32,
    pub(crate) set: u32,
    pub(crate) cuts: Cuts,
}

impl Move {
    /// Puts the moves to one set together, in the order of their parents.
    #[inline]
    pub(crate) fn by_set(&self) -> u64 {
        u64::from(self.set) << 32 | u64::from(self.parent)
    }
}

/// The bound of a move that is to go.
pub(crate) const DROPPED: i64 = i64::MAX;

/// The time before which nothing starts on a kind whose machines were `free` then, after one more run.
#[inline]
pub(crate) fn now_on_kind(free: &[Time], run: Run) -> Time {
    run.start.max(free.get(1).map_or(run.end, |&second| second.min(run.end)))
}

/// A hash of a small number.
#[inline]
pub(crate) fn scramble(number: usize) -> u32 {
    let spread = (number as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((spread ^ spread >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 32) as u32
}
