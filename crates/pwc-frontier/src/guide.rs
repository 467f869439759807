//! What the search asks of a relaxation.

use pwc_model::{Free, JobId, Time};

use crate::capacity_slacks::CapacitySlacks;
use crate::cut_slacks::Cuts;
use crate::job_slacks::JobSlacks;
use crate::lookahead::Lookahead;

/// A relaxation that offers moves and says what they cost.
///
/// Costs are slack: how far a move takes the relaxation's bound up. No move has negative slack.
pub(crate) trait Guide: Sync {
    /// The mark of a machine that has run nothing. Marks mean something only to the guide.
    fn first_mark(&self, kind: usize) -> u32;

    /// The slack of a machine that runs nothing more. It is asked only where kinds take turns.
    fn stop_slack(&self, from: Position) -> i64;

    /// Calls `offer(job, start, mark, slack)` for every move of slack `room` or less on a machine
    /// that is free at `free`. Once it returns false, later starts may be left out.
    fn moves(&self, from: Position, room: i64, offer: impl FnMut(JobId, Time, u32, i64) -> bool);

    /// The least slack of each job, by the time before which it can no longer start.
    fn job_slacks(&self) -> &JobSlacks;

    /// As [`cut_slacks::CutSlacks::after`], if the guide has cuts.
    fn cuts_after(&self, before: Cuts, _mark: u32, _now: Time) -> (Cuts, i64) {
        (before, 0)
    }

    fn capacity_slacks(&self) -> &CapacitySlacks {
        CapacitySlacks::NONE
    }

    /// Something to raise the bounds of moves that lead to one set of jobs, if the guide has it.
    fn lookahead(&self) -> Option<Lookahead<'_>> {
        None
    }
}

/// A machine in a partial schedule.
#[derive(Clone, Copy)]
pub(crate) struct Position<'a> {
    pub(crate) kind: usize,
    pub(crate) mark: u32,
    pub(crate) free: Free,
    /// One bit for each job that is not placed.
    pub(crate) unplaced: &'a [u64],
}
