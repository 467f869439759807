//! With changeovers: a lower bound on what a machine's blocks cost in another order, in a step for each block.

use std::ops::Range;

use pwc_model::{Cost, Family, Free, JobId, Kind, Time, Weight};

/// The tables of one sequence. They are empty unless its kind has changeovers and no breaks, and the cost is a ramp.
#[derive(Default)]
pub(crate) struct Links(Vec<Link>);

/// What comes before a job or the end, and how that job begins.
#[derive(Clone, Copy, Default)]
struct Link {
    free: Free,
    cost: Cost,
    /// Of the jobs that are late.
    late_weight: Weight,
    /// Of the jobs that could be, with what they would cost if being early paid.
    weight: Weight,
    line: Cost,
    family: Family,
    release: Time,
    start: Time,
    /// The next job that waits for its release.
    next_gap: usize,
}

/// The first part of a sequence, at the least.
pub(crate) type Head = (Free, Cost);

impl Links {
    pub(crate) fn set_order(&mut self, kind: &Kind, order: &[JobId]) {
        let (instance, links) = (kind.instance(), &mut self.0);
        links.clear();
        if !kind.has_changeovers() || kind.has_breaks() || !instance.objective().is_ramp() {
            return;
        }
        let last_end = instance.horizon();
        let mut link = Link { free: kind.at_first(), ..Link::default() };
        for &id in order {
            let (job, run) =
                (instance.jobs()[id], kind.follow(id, link.free).expect("the order is feasible"));
            (link.family, link.release, link.start) = (kind.family(id), job.release, run.start);
            links.push(link);
            let weight = if job.due < last_end { job.weight } else { 0 };
            link.free = kind.after(id, run);
            (link.weight, link.line) =
                (link.weight + weight, link.line + weight * run.end.saturating_sub(job.due));
            if run.end > job.due {
                (link.late_weight, link.cost) =
                    (link.late_weight + weight, link.cost + weight * (run.end - job.due));
            }
        }
        links.push(link);
        let mut gap = order.len();
        for (at, link) in links.iter_mut().enumerate().rev().skip(1) {
            link.next_gap = gap;
            gap = if link.start == link.release { at } else { gap };
        }
    }

    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    #[inline]
    pub(crate) fn prefix(&self, count: usize) -> Head {
        (self.0[count].free, self.0[count].cost)
    }

    /// The changeover from the first `count` jobs to the one at this position, or none to the end.
    #[inline]
    pub(crate) fn changeover(&self, kind: &Kind, count: usize, position: usize) -> Time {
        if position + 1 < self.0.len() {
            kind.changeover(self.0[count].free.family, self.0[position].family)
        } else {
            0
        }
    }

    /// Appends a block to a machine of its kind. An advance counts for all of it, and a delay up to the next gap.
    #[inline(always)]
    pub(crate) fn append(&self, kind: &Kind, (free, cost): Head, block: Range<usize>) -> Head {
        if block.is_empty() {
            return (free, cost);
        }
        let (first, end) = (&self.0[block.start], &self.0[block.end]);
        let shift =
            first.release.max(free.time + kind.changeover(free.family, first.family)) - first.start;
        let is_absorbed = shift > 0 && first.next_gap < block.end;
        let last = if is_absorbed { &self.0[first.next_gap] } else { end };
        let along_tangents =
            last.cost - first.cost + shift * (last.late_weight - first.late_weight);
        let all_late = last.line - first.line + shift * (last.weight - first.weight);
        let time = end.free.time + if is_absorbed { 0 } else { shift };
        (
            Free { time, ..end.free },
            cost + along_tangents.max(all_late).max(0) + end.cost - last.cost,
        )
    }
}
