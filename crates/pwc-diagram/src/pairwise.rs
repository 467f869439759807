//! The first ordering rule where it depends on the time, and has to be asked of each pair of jobs.

use std::cmp::Reverse;

use pwc_model::{Instance, Job, JobId, Run, Time};

use crate::diagram::{Diagram, Vertex, VertexId};
use crate::rule::{OrderingRule, Start};
use crate::timing::Timing;

pub(crate) struct Pairwise<'a> {
    timing: &'a Timing<'a>,
    jobs: &'a [Job],
    /// For each ending, its [`Self::clear_until`]. Empty if nothing is ever in the way.
    clear_until: Vec<Time>,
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
    pub(crate) fn new(timing: &'a Timing<'a>, spread: Time) -> Self {
        let (clear_until, followers, admitted, groups, members) = Default::default();
        Self {
            timing,
            jobs: &timing.jobs,
            clear_until,
            spread,
            followers,
            admitted,
            groups,
            members,
        }
    }

    /// The first job is at this place among the endings.
    #[inline]
    fn may_follow(&self, (place, first): (usize, &Start), id: JobId) -> bool {
        self.admits((first, self.clear_until.get(place).copied().unwrap_or(Time::MAX)), id)
    }

    /// Up to which end two jobs from this start on can swap as in the core problem.
    #[inline]
    pub(crate) fn clear_until(&self, start: Start) -> Time {
        let Some(kind) = &self.timing.kind else { return Time::MAX };
        let id = self.timing.id(start.job as JobId);
        let are_apart = kind.changeover(kind.family(id), kind.family(id)) > 0;
        if are_apart { Time::MIN } else { kind.clear_until(id, start.time.into()) }
    }

    /// Whether the two could not swap within their span for a lower cost, or for the same cost and
    /// a better order by rank. The first comes with its [`Self::clear_until`].
    #[inline(always)]
    pub(crate) fn admits(&self, (first, clear_until): (&Start, Time), id: JobId) -> bool {
        let (time, first) = (Time::from(first.time), first.job as JobId);
        let (before, after) = (&self.jobs[first], &self.jobs[id]);
        if clear_until < time + self.spread + before.length + after.length {
            return first != id
                && (self.spread > 0 || self.swap_pays([first, id], time) != Some(true));
        }
        if let Some((ours, theirs)) =
            self.timing.penalties.get(first).zip(self.timing.penalties.get(id))
        {
            let ends = |job: &Job| [time + job.length, time + self.spread + job.length];
            let kept = theirs.losses(ends(after), before.length)[0];
            let swapped = ours.losses(ends(before), after.length)[1];
            // That admits two jobs with idle time between them: the second is early, and the first is not.
            return first != id && (after.release > time || kept < swapped + i64::from(first < id));
        }
        // Neither loss falls with time.
        let loss = |job: &Job, start, delay| job.cost_at(start + delay) - job.cost_at(start);
        let (kept, swapped) =
            (loss(after, time, before.length), loss(before, time + self.spread, after.length));
        after.release > time || kept < swapped + i64::from(first < id) && first != id
    }

    /// Whether two jobs from `time` on end no later the other way round, and cost less, if only by the
    /// canonical weights. `None` if that is not feasible.
    #[inline(never)]
    fn swap_pays(&self, [first, second]: [JobId; 2], time: Time) -> Option<bool> {
        let kind = self.timing.kind?;
        let instance = kind.instance();
        let rate = |order: [JobId; 2]| {
            let [first, second] = order.map(|job| self.timing.id(job));
            // A changeover before the two stays where it is.
            let run =
                kind.run(first, time).filter(|run| run.start == time || !kind.has_changeovers())?;
            let runs = [(first, run), (second, kind.follow(second, kind.after(first, run))?)];
            let tie_cost = |(id, run): (JobId, Run)| {
                Some(Instance::tie_cost((id, instance.jobs().len()), kind.length(id)?, run.start))
            };
            let cost = runs.iter().map(|&(id, run)| instance.cost(id, run)).sum::<i64>();
            Some((runs[1].1.end, (cost, tie_cost(runs[0])? + tie_cost(runs[1])?)))
        };
        let (swapped, kept) = (rate([second, first])?, rate([first, second])?);
        Some(swapped.0 <= kept.0 && swapped.1 < kept.1)
    }
}

impl OrderingRule for Pairwise<'_> {
    fn look_at(&mut self, ending: &[Start]) {
        if self.timing.kind.is_some_and(|kind| !kind.is_steady() || kind.has_changeovers()) {
            let mut untils = std::mem::take(&mut self.clear_until);
            untils.clear();
            untils.extend(ending.iter().map(|&start| self.clear_until(start)));
            self.clear_until = untils;
        }
    }

    fn may_follow_any(&self, ending: &[Start], job: JobId) -> bool {
        ending.iter().enumerate().any(|first| self.may_follow(first, job))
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
        self.look_at(ending);
        self.followers.clear();
        self.admitted.clear();
        for (place, vertex) in starting.iter().enumerate() {
            let mut count = 0;
            for first in ending.iter().enumerate() {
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
