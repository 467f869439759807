//! The jobs that one machine runs, with the room that they leave.

use std::ops::Range;

use pwc_model::{Free, Job, JobId, Kind, Time};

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
            self.free_at(place).time.max(release) + length <= room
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
        let run = self.kind.follow(job, free).filter(|run| run.end <= deadline)?;
        let Some(next) = self.visits.get(place) else { return Some(run.end - free.time) };
        let pushed = self
            .kind
            .follow(next.job, self.kind.after(job, run))
            .filter(|own| own.start <= next.last_start)?;
        Some(pushed.end - next.end + run.start - free.time)
    }

    /// Replaces some jobs by others, and returns the number of jobs whose times were asked. `None` if a job then
    /// misses its deadline, which with changeovers even taking one out may cause.
    pub(super) fn splice(&mut self, old: Range<usize>, new: &[Visit]) -> Option<usize> {
        let (changed, kind) = (old.start..old.start + new.len(), self.kind);
        self.visits.splice(old, new.iter().copied());
        let (mut free, mut steps) = (self.free_at(changed.start), 0);
        for visit in &mut self.visits[changed.start..] {
            let run = kind.follow(visit.job, free).filter(|run| run.end <= visit.deadline)?;
            (free, steps) = (kind.after(visit.job, run), steps + 1);
            if std::mem::replace(&mut visit.end, run.end) == run.end {
                break;
            }
        }
        let mut next = self.visits.get(changed.end).copied();
        for visit in self.visits[..changed.end].iter_mut().rev() {
            let by = next.map_or(Time::MAX, |next| {
                kind.start_for(
                    next.last_start,
                    kind.changeover(kind.family(visit.job), kind.family(next.job)),
                )
            });
            let last_start = kind.last_start_by(visit.job, by.min(visit.deadline));
            if std::mem::replace(&mut visit.last_start, last_start) == last_start {
                break;
            }
            (next, steps) = (Some(*visit), steps + 1);
        }
        Some(steps)
    }

    #[inline]
    fn free_at(&self, place: usize) -> Free {
        let last = place.checked_sub(1).map(|last| self.visits[last]);
        last.map_or(self.kind.at_first(), |last| Free {
            time: last.end,
            family: self.kind.family(last.job),
        })
    }
}
