//! The first ordering rule without due dates. It admits the jobs of a later rank and the jobs of a
//! later release, so each start is followed by the tails of two lists that all starts share.

use pwc_model::{Job, JobId, Time};

use crate::diagram::{DEAD, Diagram, NO_ROW, Vertex, VertexId};
use crate::rule::{OrderingRule, Start};

pub(crate) struct TwoLists<'a> {
    jobs: &'a [Job],
    longest: Time,
    /// Of the jobs that end now, the first by rank and the earliest start.
    first_ending: (JobId, Time),
    later_jobs: Vec<(u32, VertexId)>,
    later_releases: Vec<(Time, Vertex)>,
    release_chain: Vec<VertexId>,
}

impl<'a> TwoLists<'a> {
    pub(crate) fn new(jobs: &'a [Job]) -> Self {
        let longest = jobs.iter().map(|job| job.length).max().unwrap_or(0);
        let (first_ending, later_jobs, later_releases, release_chain) = Default::default();
        Self { jobs, longest, first_ending, later_jobs, later_releases, release_chain }
    }
}

impl OrderingRule for TwoLists<'_> {
    fn look_at(&mut self, ending: &[Start]) {
        let first_job = ending.first().map_or(JobId::MAX, |first| first.job as JobId);
        let first_start = ending.iter().map(|start| Time::from(start.time)).min();
        self.first_ending = (first_job, first_start.unwrap_or(Time::MAX));
    }

    #[inline]
    fn may_follow_any(&self, _: &[Start], job: JobId) -> bool {
        self.first_ending.0 < job || self.first_ending.1 < self.jobs[job].release
    }

    fn link(
        &mut self,
        diagram: &mut Diagram,
        ending: &[Start],
        starting: &[Vertex],
        idle: VertexId,
        heads: &mut Vec<VertexId>,
    ) {
        let Self { jobs, later_jobs, later_releases, release_chain, .. } = self;
        later_jobs.clear();
        later_releases.clear();
        let mut chain = idle;
        for &vertex in starting.iter().rev() {
            chain = diagram.push(Vertex { skip: chain, ..vertex });
            later_jobs.push((vertex.row, chain));
            let release = jobs[vertex.row as usize].release;
            if release + self.longest > vertex.start.into() {
                later_releases.push((release, vertex));
            }
        }
        later_releases.sort_by_key(|&(release, _)| std::cmp::Reverse(release));
        release_chain.clear();
        for &Start { time, job } in ending {
            let count = later_jobs.partition_point(|&(other, _)| other > job);
            let skip = count.checked_sub(1).map_or(idle, |last| later_jobs[last].1);
            let fresh = later_releases.partition_point(|&(release, _)| release > time.into());
            // Fresh jobs at the end of the list that the other chain holds need no second copy.
            let needed = later_releases[..fresh].iter().rposition(|(_, vertex)| vertex.row <= job);
            let take = needed.map_or(DEAD, |last| {
                while release_chain.len() <= last {
                    let skip = release_chain.last().copied().unwrap_or(DEAD);
                    let (_, vertex) = later_releases[release_chain.len()];
                    release_chain.push(diagram.push(Vertex { skip, ..vertex }));
                }
                release_chain[last]
            });
            heads.push(diagram.push(Vertex { take, skip, row: NO_ROW, start: 0 }));
        }
    }
}
