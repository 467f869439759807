//! The moves that no canonical schedule makes, given its unplaced jobs.

use pwc_model::{Job, JobId, Time};

use crate::fleet::Fleet;
use crate::guide::Position;
use crate::job_set::contains;
use crate::layer::Layer;

pub(crate) struct Rules<'a> {
    fleet: &'a Fleet<'a>,
    jobs: &'a [Job],
    /// The jobs that some state has not placed, by their earliest end; none if kinds are several, or
    /// an earlier end may cost more.
    open: Vec<JobId>,
    /// For each job, the ones of its length that rank before it, and that it could swap with.
    seniors: Vec<Vec<JobId>>,
    /// The same jobs as in `open`, by rank; none but in the core problem without due dates.
    by_rank: Vec<JobId>,
    /// Those of them that some state has seen released, each with the first release of the better
    /// ranked ones that none has.
    waiting: Vec<(JobId, Time)>,
}

impl<'a> Rules<'a> {
    /// Where kinds are several, a job that is left for later may end earlier on another, and no rule holds.
    pub(crate) fn new(fleet: &'a Fleet) -> Self {
        let jobs = fleet.jobs;
        let mut open: Vec<JobId> = (0..jobs.len()).filter(|_| !fleet.has_turns()).collect();
        let mut seniors = vec![Vec::new(); jobs.len()];
        open.sort_by_key(|&job| jobs[job].length);
        for same_length in open.chunk_by(|&a, &b| jobs[a].length == jobs[b].length) {
            for (place, &job) in same_length.iter().enumerate() {
                let may_swap = |other: &&JobId| fleet.may_swap(**other, job);
                seniors[job].extend(same_length[..place].iter().rev().filter(may_swap));
            }
        }
        open.retain(|_| fleet.fills_gaps);
        open.sort_by_key(|&job| jobs[job].release + jobs[job].length);
        let is_linear = fleet.is_core() && jobs.iter().all(|job| job.due == 0);
        Self {
            fleet,
            jobs,
            open,
            seniors,
            by_rank: (0..if is_linear { jobs.len() } else { 0 }).collect(),
            waiting: Vec::new(),
        }
    }

    /// Forgets the jobs that every state of the layer has placed.
    pub(crate) fn advance_to(&mut self, layer: &Layer) {
        let somewhere = layer.unplaced_somewhere();
        self.open.retain(|&job| contains(&somewhere, job));
        self.by_rank.retain(|&job| contains(&somewhere, job));
        let latest = (0..layer.len()).map(|state| layer.state(state).next.0).max().unwrap_or(0);
        let mut next_release = Time::MAX;
        self.waiting.clear();
        for &job in &self.by_rank {
            match self.jobs[job].release {
                release if release <= latest => self.waiting.push((job, next_release)),
                release => next_release = next_release.min(release),
            }
        }
    }

    /// The best ranked job that waits, and a time before which it cannot start if the first machine
    /// takes one of a later rank.
    ///
    /// It can follow only a job of a better rank, or one that started before its release. That is
    /// the last job of another machine, or one that is not released yet.
    #[inline]
    pub(crate) fn passed_over(&self, layer: &Layer, state: usize) -> Option<(JobId, Time)> {
        let (now, unplaced, mut until) =
            (layer.state(state).next.0, layer.unplaced(state), Time::MAX);
        for &(id, next_release) in self.waiting.iter().filter(|(id, _)| contains(unplaced, *id)) {
            let release = self.jobs[id].release;
            if release > now {
                until = until.min(release);
                continue;
            }
            let admits = |&(free, last): &(Time, Option<JobId>)| {
                last.is_none_or(|last| last < id || free - self.jobs[last].length < release)
            };
            let free = layer.other_machines(state).find(admits).map_or(Time::MAX, |(free, _)| free);
            return Some((id, until.min(next_release).min(free)));
        }
        None
    }

    /// Whether a waiting job is senior to this one, so that the two should swap.
    #[inline]
    pub(crate) fn jumps_the_queue(&self, job: JobId, start: Time, unplaced: &[u64]) -> bool {
        self.seniors[job]
            .iter()
            .any(|&other| contains(unplaced, other) && self.jobs[other].release <= start)
    }

    /// The earliest time at which the first free machine can finish a job. It never idles until
    /// then, because that job would fit in the gap.
    pub(crate) fn first_end(&self, from: Position) -> Time {
        let mut first = Time::MAX;
        for &id in &self.open {
            let Job { length, release, .. } = self.jobs[id];
            if release + length >= first {
                break;
            }
            if contains(from.unplaced, id) {
                first = self.fleet.run(0, id, from.free).map_or(first, |run| first.min(run.end));
            }
        }
        first
    }
}
