//! The jobs of one kind of machine with their windows, in the order in which they may follow each other.
//!
//! Away from its release, its due date and any obstacle, a job's cost has one slope, and the job is *regular*. The
//! first ordering rule lets two regular jobs follow each other only by their slopes for their lengths, falling. So
//! one running minimum, or sum, serves them all, and the rule is asked only of the pairs with an irregular job.

use std::ops::{Range, RangeInclusive};

use pwc_model::{Family, JobId, Kind, Penalty, Time};

use crate::rule::{Start, Window};
use crate::timing::Timing;

pub(super) struct Lane<'a> {
    pub(super) kind: Kind<'a>,
    pub(super) timing: Timing<'a>,
    /// By the ids of the timing: each job's starts, and the times from its first start to its last end.
    windows: Vec<[Range<Time>; 2]>,
    /// The families that can run on the kind, rising. Without changeovers there is one.
    pub(super) groups: Vec<Group>,
    /// Of any job with a window.
    pub(super) longest: Time,
    pub(super) longest_changeover: Time,
    /// The starts that may follow down time and a changeover directly.
    recoveries: Vec<RangeInclusive<Time>>,
}

/// The jobs of one family.
pub(super) struct Group {
    pub(super) family: Family,
    /// Each job with a window, once as on time and once as late, from the last in the order to the first.
    order: Vec<(u32, bool)>,
    /// Of those jobs.
    pub(super) longest: Time,
}

/// A job while one span of time is labeled.
pub(super) struct Entry {
    /// The id of the timing.
    pub(super) job: JobId,
    /// Whether no break or limit is near, so that it can start at any time and takes its length.
    pub(super) is_plain: bool,
    pub(super) starts: Range<Time>,
    /// A machine may idle for its starts up to this one.
    pub(super) opens_until: Time,
    /// The ends, and the starts, at which its due date leaves it regular.
    pub(super) regular: [Range<Time>; 2],
    /// Before this start it is *fresh*: it may have been released while the job before it ran.
    pub(super) fresh_until: Time,
}

impl<'a> Lane<'a> {
    /// A job has at most one window.
    pub(super) fn new(kind: Kind<'a>, windows: &[Window]) -> Self {
        let (instance, jobs) = (kind.instance(), 0..kind.instance().jobs().len());
        let mut families = Vec::from_iter(
            jobs.clone().filter_map(|job| kind.length(job).map(|_| kind.family(job))),
        );
        families.sort_unstable();
        families.dedup();
        let group = |&family| Group { family, order: Vec::new(), longest: 0 };
        let mut groups = Vec::from_iter(families.iter().map(group));
        let (timing, pieces) = Timing::new(kind, windows, usize::MAX - 1).expect("any number fits");
        let mut windows = vec![[0..0, 0..0]; timing.jobs.len()];
        for pieces in pieces.chunk_by(|a, b| a.0 == b.0) {
            let (job, first, last) =
                (pieces[0].0, *pieces[0].1.start(), *pieces[pieces.len() - 1].1.end());
            let last_end = timing.end(Start { time: last as u32, job: job as u32 });
            windows[job] = [first..last + 1, first..last_end + 1];
            let group =
                &mut groups[families.partition_point(|&other| other < kind.family(timing.id(job)))];
            group.order.extend([false, true].map(|is_late| (job as u32, is_late)));
            group.longest = group.longest.max(timing.jobs[job].length);
        }
        let slope = |(job, is_late): (u32, bool), other: u32| {
            let Penalty { early, late, .. } = instance.penalty(timing.id(job as JobId));
            i128::from(if is_late { late } else { -early })
                * i128::from(timing.jobs[other as JobId].length)
        };
        for group in &mut groups {
            group
                .order
                .sort_unstable_by(|&a, &b| slope(a, b.0).cmp(&slope(b, a.0)).then(b.cmp(&a)));
        }
        let changeovers = jobs.map(|job| instance.longest_changeover(job));
        let longest_changeover = changeovers.filter(|_| kind.has_changeovers()).max().unwrap_or(0);
        let recoveries =
            kind.recoveries().map(|time| time..=kind.ready_at(time, longest_changeover));
        Self {
            kind,
            longest: groups.iter().map(|group| group.longest).max().unwrap_or(0),
            timing,
            windows,
            groups,
            longest_changeover,
            recoveries: recoveries.filter(|_| kind.has_changeovers()).collect(),
        }
    }

    /// For each job, the times from its first start to its last end.
    pub(super) fn busy_times(&self) -> impl Iterator<Item = &Range<Time>> {
        self.windows.iter().map(|[_, times]| times)
    }

    /// Whether the machines have no break near these times.
    pub(super) fn is_clear(&self, times: &Range<Time>) -> bool {
        let near = 2 * self.longest + self.longest_changeover + 1;
        !self.kind.is_siding() && self.kind.is_clear(times.start - near..times.end + near)
    }

    /// The jobs of a group that can start or end at these times, from the last in the order to the first.
    pub(super) fn entries(
        &self,
        group: &Group,
        (times, is_clear): (&Range<Time>, bool),
    ) -> impl Iterator<Item = Entry> {
        let (kind, longest) = (&self.kind, group.longest);
        group.order.iter().filter_map(move |&(job, is_late)| {
            let ([starts, busy], timed) =
                (&self.windows[job as JobId], &self.timing.jobs[job as JobId]);
            let last_on_time = timed.due.saturating_sub(longest);
            if busy.start >= times.end
                || busy.end <= times.start
                || is_late != (last_on_time < times.start)
            {
                return None;
            }
            let id = self.timing.id(job as JobId);
            let first_late = timed.due.saturating_add(kind.instance().objective().jumps().into());
            // The rule compares each job's cost at two ends, which are at most the longest length apart.
            let [ending, starting] = match is_late {
                true => [first_late..Time::MAX, first_late + longest - timed.length..Time::MAX],
                false => [0..last_on_time + 1, 0..timed.due - timed.length + 1],
            };
            Some(Entry {
                job: job as JobId,
                is_plain: is_clear && kind.clear_until(id, times.start) >= times.end + longest,
                starts: starts.clone(),
                opens_until: timed.release.max(kind.instance().waits_until(id) - timed.length),
                regular: [ending, starting],
                fresh_until: timed.release + longest,
            })
        })
    }

    /// Whether a machine may idle for this start, which the job can have.
    pub(super) fn opens(&self, job: JobId, time: Time) -> bool {
        let next = self.recoveries.partition_point(|starts| *starts.end() < time);
        self.timing.opens(job, time)
            || self.recoveries.get(next).is_some_and(|starts| starts.contains(&time))
    }

    /// Whether a machine neither idles nor stops after an early job that could end later.
    pub(super) fn pushes(&self) -> bool {
        self.timing.may_wait && !self.kind.has_changeovers()
    }

    /// When a machine's first job can start, if it is of this family.
    pub(super) fn first_ready(&self, family: Family) -> Time {
        self.kind.ready_at(0, self.kind.changeover(self.kind.at_first().family, family))
    }
}
