//! Picks the job and the time at which a node's windows are split.

use pwc_diagram::Diagram;
use pwc_model::{Instance, Job, JobId};

use super::tuning::*;
use crate::fractional::Fractional;
use crate::tuning::LEAST_START_SHARE;

/// A job starts by this time in one child, and after it in the other.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Split {
    pub(crate) job: JobId,
    pub(crate) time: u32,
    /// Whether the fractional solution has most of the job after it.
    pub(crate) is_mostly_late: bool,
}

impl Split {
    /// Narrows the job's window, and those of the jobs that start no later, or no earlier, than it.
    pub(crate) fn narrow(self, late: bool, jobs: &[Job], windows: &mut [Window]) {
        let own = &jobs[self.job];
        for (id, (job, (first, last))) in jobs.iter().zip(windows).enumerate() {
            if late && id >= self.job && goes_first(own, job) {
                *first = (self.time + 1).max(*first);
            } else if !late && id <= self.job && goes_first(job, own) {
                *last = self.time.min(*last);
            }
        }
    }
}

/// Whether a job of a better rank starts no later than the other, since the two could swap.
fn goes_first(senior: &Job, junior: &Job) -> bool {
    senior.length == junior.length
        && senior.weight >= junior.weight
        && senior.release <= junior.release
}

/// Each job's starts, with those of equal jobs dealt out again in order. The fractional solution
/// treats them alike, but a split moves them in order, and so is one on how many start by a time.
fn dealt_in_order(jobs: &[Job], solution: &Fractional) -> Vec<Vec<(u32, f64)>> {
    let (mut ids, mut dealt) = (Vec::from_iter(0..jobs.len()), vec![Vec::new(); jobs.len()]);
    let key = |&id: &JobId| (jobs[id].length, jobs[id].weight, jobs[id].due, jobs[id].release);
    ids.sort_by_key(key);
    for equal in ids.chunk_by(|a, b| key(a) == key(b)) {
        let mut starts: Vec<_> =
            equal.iter().flat_map(|&id| solution.starts(id)).copied().collect();
        starts.sort_by_key(|&(start, _)| start);
        let (mut place, mut room) = (0, 1.0);
        for (start, mut share) in starts {
            while share > room && place + 1 < equal.len() {
                dealt[equal[place]].push((start, room));
                (place, share, room) = (place + 1, share - room, 1.0);
            }
            dealt[equal[place]].push((start, share));
            room -= share;
        }
    }
    dealt
}

/// The first and the last start that a job has left.
pub(crate) type Window = (u32, u32);

/// Splits the job whose cost varies most in the fractional solution, or else the widest window.
/// `None` if each job has one start left.
pub(crate) fn choose(
    instance: &Instance,
    solution: &Fractional,
    windows: &[Window],
) -> Option<Split> {
    let dealt = dealt_in_order(instance.jobs(), solution).into_iter().zip(windows);
    let rated = dealt.enumerate().filter_map(|(job, (mut starts, &(first, last)))| {
        starts
            .retain(|(start, share)| (first..=last).contains(start) && *share > LEAST_START_SHARE);
        let (rating, time) = clearest_divide(&instance.jobs()[job], &starts)?;
        let early: f64 =
            starts.iter().filter(|(start, _)| *start <= time).map(|(_, share)| share).sum();
        Some((rating, Split { job, time, is_mostly_late: early < 0.5 }))
    });
    rated.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, split)| split).or_else(|| {
        let (job, &(first, last)) =
            windows.iter().enumerate().max_by_key(|(_, (first, last))| last - first)?;
        (first < last).then_some(Split { job, time: first.midpoint(last), is_mostly_late: false })
    })
}

/// The time that parts a job's starts into two groups which are both large and differ much in
/// cost, with a rating of that. `starts` rise, and each has its share.
fn clearest_divide(job: &Job, starts: &[(u32, f64)]) -> Option<(f64, u32)> {
    let cost = |start: u32| job.cost_at(start.into()) as f64 + ON_TIME_SLOPE * f64::from(start);
    let total: f64 = starts.iter().map(|&(_, share)| share).sum();
    let moment: f64 = starts.iter().map(|&(start, share)| share * cost(start)).sum();
    let (mut early, mut early_moment) = (0.0, 0.0);
    let divides = starts.array_windows().filter_map(|&[(start, share), (next, _)]| {
        early += share;
        early_moment += share * cost(start);
        let distance = (moment - early_moment) / (total - early) - early_moment / early;
        let rating = (early * (total - early)).powf(BALANCE_POWER) * distance * distance;
        (start < next).then_some((rating, start.midpoint(next)))
    });
    divides.max_by(|a, b| a.0.total_cmp(&b.0))
}

/// Each job's window, or `None` if some job has no start left.
pub(crate) fn windows(diagram: &Diagram) -> Option<Vec<Window>> {
    let mut windows = vec![(u32::MAX, 0); diagram.jobs()];
    for vertex in diagram.vertices() {
        if let Some((first, last)) = windows.get_mut(vertex.row as usize) {
            (*first, *last) = (vertex.start.min(*first), vertex.start.max(*last));
        }
    }
    windows.iter().all(|(first, last)| first <= last).then_some(windows)
}
