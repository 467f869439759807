//! The moves that no canonical schedule makes, given its unplaced jobs.

use pwc_instance::{Job, JobId, Time};

use crate::guide::Position;
use crate::job_set::contains;
use crate::layer::Layer;

pub(crate) struct Rules<'a> {
    jobs: &'a [Job],
    /// The jobs that some state has not placed, by their earliest end.
    open: Vec<JobId>,
    /// For each job, the ones of its length that rank before it, and so are due no later, and that
    /// weigh no less.
    seniors: Vec<Vec<JobId>>,
}

impl<'a> Rules<'a> {
    pub(crate) fn new(jobs: &'a [Job]) -> Self {
        let mut open: Vec<JobId> = (0..jobs.len()).collect();
        let mut seniors = vec![Vec::new(); jobs.len()];
        open.sort_by_key(|&job| jobs[job].length);
        for same_length in open.chunk_by(|&a, &b| jobs[a].length == jobs[b].length) {
            for (place, &job) in same_length.iter().enumerate() {
                let weighs_enough = |other: &&JobId| jobs[**other].weight >= jobs[job].weight;
                seniors[job].extend(same_length[..place].iter().rev().filter(weighs_enough));
            }
        }
        open.sort_by_key(|&job| jobs[job].release + jobs[job].length);
        Self { jobs, open, seniors }
    }

    /// Forgets the jobs that every state of the layer has placed.
    pub(crate) fn advance_to(&mut self, layer: &Layer) {
        let somewhere = layer.unplaced_somewhere();
        self.open.retain(|&job| contains(&somewhere, job));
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
                first = first.min(release.max(from.free) + length);
            }
        }
        first
    }
}
