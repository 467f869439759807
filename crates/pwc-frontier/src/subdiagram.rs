//! The part of a diagram that lies just ahead of the partial schedules on one set of jobs.

use pwc_diagram::{DEAD, Vertex, VertexId};
use pwc_model::{JobId, Time};

use crate::job_set::contains;
use crate::slack_diagram::SlackDiagram;

/// Local ids: no arc, and any vertex beyond the subdiagram.
pub(crate) const NO_ARC: u32 = 0;
pub(crate) const BEYOND: u32 = 1;

/// The arcs that some machine can reach within a limit on slack, without the placed jobs.
#[derive(Default)]
pub(crate) struct Subdiagram {
    /// By local id, with arcs that point to lower ones.
    pub(crate) forks: Vec<Fork>,
    /// The jobs that have an arc here. Local job 0 is no job, and `jobs[0]` is local job 1.
    pub(crate) jobs: Vec<JobId>,
    /// No path has more jobs than this.
    pub(crate) depth: usize,
    /// The lowest vertex id in the subdiagram. The next two vectors start from it.
    first: usize,
    /// The least slack with which a vertex is reached.
    reach: Vec<i64>,
    local_ids: Vec<u32>,
    local_jobs: Vec<u32>,
    /// Each with its id, and the slack of its arcs.
    reached: Vec<(usize, Vertex, [i32; 2])>,
}

/// A vertex, with the slack of its arcs in coarse units.
#[derive(Clone, Copy, Default)]
pub(crate) struct Fork {
    pub(crate) take: u32,
    pub(crate) skip: u32,
    pub(crate) job: u32,
    pub(crate) take_slack: i32,
    pub(crate) skip_slack: i32,
}

/// Which arcs a subdiagram takes.
pub(crate) struct Scope<'a> {
    pub(crate) unplaced: &'a [u64],
    /// The starts that may be in the subdiagram.
    pub(crate) starts: std::ops::Range<Time>,
    /// It ends earlier, once it has come to this time and has this many vertices.
    pub(crate) least_end: Time,
    pub(crate) enough: usize,
    /// No mark is above this.
    pub(crate) last_mark: VertexId,
    pub(crate) limit: i64,
    /// Slack is shifted right by this, rounding down.
    pub(crate) shift: u32,
}

impl Subdiagram {
    /// `marks` are the machines' vertices, each with its partial schedule's slack so far. It returns the
    /// time at which the subdiagram ends.
    pub(crate) fn load(
        &mut self,
        paths: &SlackDiagram,
        scope: &Scope,
        marks: impl Iterator<Item = (VertexId, i64)>,
    ) -> Time {
        let first_before =
            |end| paths.times.partition_point(|&time| Time::from(time) >= end).max(2);
        let ids_from = |first| (scope.last_mark as usize + 1).saturating_sub(first);
        self.first = first_before(scope.starts.end);
        self.reach.clear();
        self.reach.resize(ids_from(self.first), i64::MAX);
        marks.for_each(|(mark, slack)| self.arrive(mark, slack));
        let end = self.spread(paths, scope);
        self.first = first_before(end);
        self.compact(paths, ids_from(self.first));
        end
    }

    #[inline]
    pub(crate) fn local_id(&self, id: VertexId) -> u32 {
        match (id as usize).checked_sub(self.first) {
            Some(place) => self.local_ids[place],
            None if id == DEAD => NO_ARC,
            None => BEYOND,
        }
    }

    pub(crate) fn has(&self, job: JobId) -> bool {
        self.local_jobs[job] != 0
    }

    #[inline]
    fn arrive(&mut self, id: VertexId, slack: i64) {
        if let Some(least) = self.reach.get_mut((id as usize).wrapping_sub(self.first)) {
            *least = slack.min(*least);
        }
    }

    /// Lists the vertices that are reached, from the top, with only the arcs that are in scope. It
    /// returns the time at which it ended.
    fn spread(&mut self, paths: &SlackDiagram, scope: &Scope) -> Time {
        let SlackDiagram { diagram, labels, times, .. } = paths;
        self.reached.clear();
        let mut next_end = scope.least_end;
        for place in (0..self.reach.len()).rev() {
            let here = self.reach[place];
            if here > scope.limit {
                continue;
            }
            let id = self.first + place;
            let time = Time::from(times[id]);
            // It can end only between two buckets.
            if time >= next_end {
                if self.reached.len() >= scope.enough {
                    return time + 1 - diagram.grain();
                }
                next_end = time + 1;
            }
            let mut vertex = diagram.vertices()[id];
            let [take, skip] = labels.slacks(id, &vertex);
            let barred = |(job, _)| time < scope.starts.start || !contains(scope.unplaced, job);
            if here + take > scope.limit || diagram.start_of(&vertex).is_some_and(barred) {
                vertex.take = DEAD;
            }
            if here + skip > scope.limit {
                vertex.skip = DEAD;
            }
            self.arrive(vertex.take, here + take);
            self.arrive(vertex.skip, here + skip);
            let units = [take, skip].map(|slack| (slack.min(scope.limit) >> scope.shift) as i32);
            self.reached.push((id, vertex, units));
        }
        scope.starts.end
    }

    fn compact(&mut self, paths: &SlackDiagram, size: usize) {
        self.local_ids.clear();
        self.local_ids.resize(size, NO_ARC);
        self.local_jobs.clear();
        self.local_jobs.resize(paths.diagram.jobs(), 0);
        self.jobs.clear();
        self.forks.clear();
        self.forks.resize(2, Fork::default());
        let mut depths = Vec::with_capacity(self.reached.len() + 2);
        depths.extend([0_u32; 2]);
        for &(id, vertex, [take_slack, skip_slack]) in self.reached.iter().rev() {
            let place = id - self.first;
            let (take, skip) = (self.local_id(vertex.take), self.local_id(vertex.skip));
            if take == NO_ARC && (skip == NO_ARC || skip_slack == 0) {
                self.local_ids[place] = skip;
                continue;
            }
            let job =
                paths.diagram.start_of(&vertex).filter(|_| take != NO_ARC).map_or(0, |(job, _)| {
                    if self.local_jobs[job] == 0 {
                        self.jobs.push(job);
                        self.local_jobs[job] = self.jobs.len() as u32;
                    }
                    self.local_jobs[job]
                });
            self.local_ids[place] = self.forks.len() as u32;
            self.forks.push(Fork { take, skip, job, take_slack, skip_slack });
            depths.push(depths[skip as usize].max(depths[take as usize] + u32::from(job != 0)));
        }
        self.depth = depths.into_iter().max().unwrap_or(0) as usize;
    }
}
