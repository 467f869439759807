//! The jobs that one machine runs, with the room that they leave.

use std::ops::Range;

use pwc_model::{Job, JobId, Kind, Time};

use crate::tuning::TRIED_PLACES;

#[derive(Clone)]
pub(super) struct Line<'a> {
    pub(super) kind: Kind<'a>,
    pub(super) visits: Vec<Visit>,
}

#[derive(Clone, Copy)]
pub(super) struct Visit {
    pub(super) job: JobId,
    /// It must end by this time.
    pub(super) deadline: Time,
    /// As early as can be.
    end: Time,
    /// The last start that keeps its deadline and all later ones.
    last_start: Time,
}

impl Visit {
    /// It has no times yet.
    pub(super) fn new(job: JobId, deadline: Time) -> Self {
        Self { job, deadline, end: Time::MIN, last_start: Time::MIN }
    }
}

impl Line<'_> {
    /// The number of jobs that end by `time`.
    #[inline]
    pub(super) fn place_at(&self, time: Time) -> usize {
        self.visits.partition_point(|visit| visit.end <= time)
    }

    /// Of a few places near `time` and near the job's deadline, the one in which it takes the least room, with that.
    #[inline]
    pub(super) fn best_place(&self, visit: Visit, time: Time) -> Option<(Time, usize)> {
        let Job { release, length, .. } = self.kind.job(visit.job)?;
        let end = self.place_at(visit.deadline - length) + 1;
        let last = end.saturating_sub(TRIED_PLACES);
        let near = self.place_at(time.max(release)).saturating_sub(TRIED_PLACES / 2);
        let has_room = |&place: &usize| {
            let room = self.visits.get(place).map_or(Time::MAX, |next| next.last_start);
            self.free_at(place).max(release) + length <= room
        };
        let places = (near..last.min(near + TRIED_PLACES)).chain(last..end).rev();
        places
            .filter(has_room)
            .filter_map(|place| Some((self.fit(visit, place)?, place)))
            .min_by_key(|own| own.0)
    }

    /// If the job fits before this place: how much of the machine's room it takes there.
    #[inline]
    fn fit(&self, Visit { job, deadline, .. }: Visit, place: usize) -> Option<Time> {
        let free = self.free_at(place);
        let run = self.kind.run(job, free).filter(|run| run.end <= deadline)?;
        let Some(next) = self.visits.get(place) else { return Some(run.end - free) };
        let pushed = self.kind.run(next.job, run.end).filter(|own| own.start <= next.last_start)?;
        Some(pushed.end - next.end + run.start - free)
    }

    /// Replaces some jobs by others that fit, and returns the number of jobs whose times were asked.
    pub(super) fn splice(&mut self, old: Range<usize>, new: &[Visit]) -> usize {
        let changed = old.start..old.start + new.len();
        self.visits.splice(old, new.iter().copied());
        let (mut free, mut steps) = (self.free_at(changed.start), 0);
        for visit in &mut self.visits[changed.start..] {
            (free, steps) = (self.kind.run(visit.job, free).expect("the jobs fit").end, steps + 1);
            if std::mem::replace(&mut visit.end, free) == free {
                break;
            }
        }
        let mut by = self.visits.get(changed.end).map_or(Time::MAX, |next| next.last_start);
        for visit in self.visits[..changed.end].iter_mut().rev() {
            (by, steps) = (self.kind.last_start_by(visit.job, by.min(visit.deadline)), steps + 1);
            if std::mem::replace(&mut visit.last_start, by) == by {
                break;
            }
        }
        steps
    }

    #[inline]
    fn free_at(&self, place: usize) -> Time {
        place.checked_sub(1).map_or(0, |last| self.visits[last].end)
    }
}
