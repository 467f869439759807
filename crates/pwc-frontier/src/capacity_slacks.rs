//! The slack of the capacity cuts whose spans a partial schedule has passed.
//!
//! The Lagrangian bound assumes that each cut is counted up to its limit. A schedule that counts less
//! costs more than its paths say, by the cut's dual for each count that it lacks.

use std::cmp::Reverse;
use std::sync::Arc;

use pwc_diagram::{CapacityCut, Cut, Diagram, Labels};
use pwc_model::{Job, JobId, Time};

use crate::job_slacks::IMPOSSIBLE;
use crate::tuning::FOLLOWED_CAPACITY_CUTS;

/// The dearest cuts, by the ends of their spans. Leaving out the others breaks no bound.
pub(crate) struct CapacitySlacks {
    cuts: Vec<Followed>,
}

struct Followed {
    cut: Arc<CapacityCut>,
    end: Time,
    dual: i64,
}

/// A job with its start.
pub(crate) type Run<'a> = (JobId, &'a Job, Time);

impl CapacitySlacks {
    pub(crate) const NONE: &'static Self = &Self { cuts: Vec::new() };

    pub(crate) fn new(diagram: &Diagram, labels: &Labels) -> Self {
        let mut cuts = Vec::new();
        for (cut, row) in diagram.cuts().iter().zip(diagram.jobs()..) {
            if let (Cut::Capacity(capacity), dual @ 1..) = (cut, labels.cut_step(row)) {
                cuts.push((
                    dual * cut.unit(),
                    Followed { cut: capacity.clone(), end: capacity.end(), dual },
                ));
            }
        }
        cuts.sort_by_key(|&(worth, _)| Reverse(worth));
        let mut cuts: Vec<_> =
            cuts.into_iter().take(FOLLOWED_CAPACITY_CUTS).map(|(_, cut)| cut).collect();
        cuts.sort_by_key(|followed| followed.end);
        Self { cuts }
    }

    /// What each cut has room for, before any job.
    pub(crate) fn first_rooms(&self) -> Vec<i64> {
        self.cuts.iter().map(|followed| followed.cut.limit_within()).collect()
    }

    /// The number of cuts that no start from `now` on touches.
    #[inline]
    pub(crate) fn passed(&self, now: Time) -> usize {
        self.cuts.partition_point(|followed| followed.end <= now)
    }

    /// Takes a run off the rooms.
    #[inline]
    pub(crate) fn count(&self, rooms: &mut [i64], (id, job, start): Run) {
        for (room, followed) in rooms.iter_mut().zip(&self.cuts).skip(self.passed(start)) {
            *room -= followed.cut.count_within(id, job, start);
        }
    }

    /// The slack of the cuts from `passed` on that one more run passes, if nothing starts before `now`
    /// after it.
    #[inline]
    pub(crate) fn slack(
        &self,
        rooms: &[i64],
        passed: usize,
        (id, job, start): Run,
        now: Time,
    ) -> i64 {
        let passing = self.cuts[passed..].iter().take_while(|followed| followed.end <= now);
        passing.zip(&rooms[passed..]).fold(0, |sum, (followed, room)| {
            let lack = room - followed.cut.count_within(id, job, start);
            followed.dual.saturating_mul(lack).saturating_add(sum).min(IMPOSSIBLE)
        })
    }
}
