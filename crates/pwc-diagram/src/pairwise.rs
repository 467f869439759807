//! The first ordering rule with due dates, which has to be asked of each pair of jobs.

use std::cmp::Reverse;

use pwc_model::{Job, JobId, Time};

use crate::diagram::{Diagram, Vertex, VertexId};
use crate::rule::{OrderingRule, Start};

pub(crate) struct Pairwise<'a> {
    jobs: &'a [Job],
    /// A start stands for this many later ones too.
    spread: Time,
    /// For each start, its position and the endings that it may follow, with their count.
    followers: Vec<(Reverse<u32>, usize)>,
    admitted: Vec<bool>,
    /// Ranges of `members`, each of endings that have admitted the same starts so far, and their head.
    groups: Vec<(usize, usize, VertexId)>,
    members: Vec<usize>,
}

impl<'a> Pairwise<'a> {
    pub(crate) fn new(jobs: &'a [Job], spread: Time) -> Self {
        let (followers, admitted, groups, members) = Default::default();
        Self { jobs, spread, followers, admitted, groups, members }
    }

    /// Whether the two could not swap within their span for a lower cost, or for the same cost and
    /// a better order by rank.
    #[inline]
    fn may_follow(&self, first: Start, id: JobId) -> bool {
        let (time, before, after) =
            (Time::from(first.time), &self.jobs[first.job as JobId], &self.jobs[id]);
        // Neither loss falls with time.
        let loss = |job: &Job, start, delay| job.cost_at(start + delay) - job.cost_at(start);
        let (kept, swapped) =
            (loss(after, time, before.length), loss(before, time + self.spread, after.length));
        let first = first.job as JobId;
        after.release > time || kept < swapped + i64::from(first < id) && first != id
    }
}

impl OrderingRule for Pairwise<'_> {
    fn may_follow_any(&self, ending: &[Start], job: JobId) -> bool {
        ending.iter().any(|&first| self.may_follow(first, job))
    }

    /// Chains grow from their tails, and are shared for as long as they are equal. The starts that
    /// most endings admit come first, which keeps them equal for longest.
    fn link(
        &mut self,
        diagram: &mut Diagram,
        ending: &[Start],
        starting: &[Vertex],
        idle: VertexId,
        heads: &mut Vec<VertexId>,
    ) {
        self.followers.clear();
        self.admitted.clear();
        for (place, vertex) in starting.iter().enumerate() {
            let mut count = 0;
            for &first in ending {
                let admitted = self.may_follow(first, vertex.row as JobId);
                self.admitted.push(admitted);
                count += u32::from(admitted);
            }
            self.followers.push((Reverse(count), place));
        }
        self.followers.sort_unstable();
        let Self { followers, admitted, groups, members, .. } = self;
        members.clear();
        members.extend(0..ending.len());
        groups.clear();
        groups.push((0, ending.len(), idle));
        for &(_, place) in &*followers {
            let admitted = &admitted[place * ending.len()..][..ending.len()];
            for group in 0..groups.len() {
                let (from, to, skip) = groups[group];
                let mut middle = from;
                for at in from..to {
                    if admitted[members[at]] {
                        members.swap(middle, at);
                        middle += 1;
                    }
                }
                if middle > from {
                    groups[group] =
                        (from, middle, diagram.push(Vertex { skip, ..starting[place] }));
                    groups.extend((middle < to).then_some((middle, to, skip)));
                }
            }
        }
        heads.resize(ending.len(), idle);
        for &(from, to, head) in &*groups {
            members[from..to].iter().for_each(|&member| heads[member] = head);
        }
    }
}
