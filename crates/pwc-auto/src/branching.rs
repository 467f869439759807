//! Picks the job and the time at which a node's windows are split.

use pwc_diagram::Diagram;
use pwc_instance::{Instance, Job, JobId};

use crate::fractional::Fractional;
use crate::tuning::{BALANCE_POWER, ON_TIME_SLOPE};

/// A job starts by this time in one child, and after it in the other.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Split {
    pub(crate) job: JobId,
    pub(crate) time: u32,
}

impl Split {
    pub(crate) fn allows(self, late: bool, row: u32, start: u32) -> bool {
        row as JobId != self.job || (start > self.time) == late
    }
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
    let rated = windows.iter().enumerate().filter_map(|(job, &(first, last))| {
        let mut starts = solution.starts(job).to_vec();
        starts.retain(|(start, _)| (first..=last).contains(start));
        let (rating, time) = clearest_divide(&instance.jobs()[job], &starts)?;
        Some((rating, Split { job, time }))
    });
    rated.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, split)| split).or_else(|| {
        let (job, &(first, last)) =
            windows.iter().enumerate().max_by_key(|(_, (first, last))| last - first)?;
        (first < last).then_some(Split { job, time: first.midpoint(last) })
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
