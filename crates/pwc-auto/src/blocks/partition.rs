//! Which jobs to solve together. Any partition gives a valid bound, so these are only choices.

use petgraph::unionfind::UnionFind;
use pwc_model::{Instance, Job, JobId, Schedule, Time};

/// The instance of these jobs alone, with time counted from their first release, and that release.
pub(crate) fn part(whole: &Instance, ids: &[JobId], machines: usize) -> (Instance, Time) {
    let jobs = || ids.iter().map(|&id| whole.jobs()[id]);
    let zero = jobs().map(|job| job.release).min().unwrap_or(0);
    // A job that is due at zero stays so, and no other is due before its release.
    let shifted = |job: Job| job.counted_from(zero);
    let part = Instance::new(machines.min(ids.len()), jobs().map(shifted).collect());
    (part.expect("a part of an instance is in range"), zero)
}

/// Groups each job that waits in the schedule with the jobs that run meanwhile.
pub(crate) fn waiting_groups(instance: &Instance, schedule: &Schedule) -> Vec<Vec<JobId>> {
    let jobs = instance.jobs();
    let start = |job: JobId| schedule.placements()[job].start;
    let mut waits: Vec<_> =
        (0..jobs.len()).map(|job| (jobs[job].release, start(job), job)).collect();
    waits.retain(|&(release, start, _)| release < start);
    waits.sort_unstable();
    let mut groups = UnionFind::new(jobs.len());
    // Stretches in which some job waits, each with one such job.
    waits.dedup_by(|(release, start, job), (_, end, first)| {
        let joins = release <= end;
        if joins {
            *end = (*start).max(*end);
            groups.union(*first, *job);
        }
        joins
    });
    for job in 0..jobs.len() {
        let later = &waits[waits.partition_point(|&(_, end, _)| end <= start(job))..];
        for &(_, _, waiting) in
            later.iter().take_while(|wait| wait.0 < start(job) + jobs[job].length)
        {
            groups.union(job, waiting);
        }
    }
    members(groups)
}

/// Joins the groups that run at a time when more jobs do than there are machines.
pub(crate) fn clashing_groups(
    instance: &Instance,
    groups: &[&[JobId]],
    starts: &[Time],
) -> Vec<Vec<usize>> {
    let mut joined = UnionFind::new(groups.len());
    let mut runs = Vec::new();
    if groups.len() > 1 {
        for (group, jobs) in groups.iter().enumerate() {
            runs.extend(
                jobs.iter()
                    .map(|&job| (starts[job], starts[job] + instance.jobs()[job].length, group)),
            );
        }
    }
    runs.sort_unstable();
    let mut ends = std::collections::BinaryHeap::new();
    // The latest to end of the runs that were joined last, and the runs that began since.
    let mut unjoined: Vec<(Time, usize)> = Vec::new();
    for (start, end, group) in runs {
        while ends.peek().is_some_and(|&std::cmp::Reverse(end)| end <= start) {
            ends.pop();
        }
        ends.push(std::cmp::Reverse(end));
        unjoined.push((end, group));
        if ends.len() > instance.machines() {
            let last = unjoined.iter().map(|&(end, _)| end).fold(end, Time::max);
            for (_, other) in unjoined.drain(..).filter(|&(end, _)| end > start) {
                joined.union(group, other);
            }
            unjoined.push((last, group));
        }
    }
    members(joined)
}

fn members(sets: UnionFind<usize>) -> Vec<Vec<usize>> {
    let mut labeled: Vec<_> = sets.into_labeling().into_iter().zip(0..).collect();
    labeled.sort_unstable();
    labeled
        .chunk_by(|a, b| a.0 == b.0)
        .map(|set| set.iter().map(|&(_, item)| item).collect())
        .collect()
}
