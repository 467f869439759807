//! Which jobs to solve together. Any partition gives a valid bound, so these are only choices.

use petgraph::unionfind::UnionFind;
use pwc_model::{Instance, JobId, Placement, Schedule, Time};

/// Groups each job that waits in the schedule with the jobs that run meanwhile. A job that takes longer
/// than it might waits for as long, and one that is early waits from its end until it is due.
pub(crate) fn waiting_groups(instance: &Instance, schedule: &Schedule) -> Vec<Vec<JobId>> {
    let (jobs, run) = (instance.jobs(), |job: JobId| schedule.run(instance, job));
    let wait = |job: JobId| {
        let (length, end) = (jobs[job].length, run(job).end);
        match instance.waits_until(job).max(jobs[job].release + length) {
            wanted if end < wanted => (end, wanted, job),
            wanted => (wanted - length, end - length, job),
        }
    };
    let mut waits = Vec::from_iter((0..jobs.len()).map(wait));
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
        let run = run(job);
        let later = &waits[waits.partition_point(|&(_, end, _)| end <= run.start)..];
        for &(_, _, waiting) in later.iter().take_while(|wait| wait.0 < run.end) {
            groups.union(job, waiting);
        }
    }
    let mut groups = members(groups);
    // Where machines differ, each block describes them all, which must not outweigh its jobs.
    if !instance.is_core() {
        groups.sort_by_key(|group| jobs[group[0]].release);
        groups.dedup_by(|later, first| {
            let is_small = first.len() < instance.machines();
            first.extend(later.iter().filter(|_| is_small));
            is_small
        });
    }
    groups
}

/// Joins the groups that run at a time when more jobs are on a kind than it has machines.
pub(crate) fn clashing_groups(
    instance: &Instance,
    groups: &[&[JobId]],
    placements: &[Placement],
) -> Vec<Vec<usize>> {
    let mut joined = UnionFind::new(groups.len());
    let mut runs = vec![Vec::new(); instance.kinds().len()];
    for (group, jobs) in groups.iter().enumerate().filter(|_| groups.len() > 1) {
        for &job in *jobs {
            let Placement { machine, start, .. } = placements[job];
            let end = instance.end(job, machine, start).expect("the machine can run the job");
            runs[instance.kind_of(machine).place()].push((start, end, group));
        }
    }
    instance
        .kinds()
        .zip(runs)
        .filter(|(kind, _)| !kind.is_siding())
        .for_each(|(kind, runs)| join_clashes(runs, kind.count(), &mut joined));
    members(joined)
}

fn join_clashes(
    mut runs: Vec<(Time, Time, usize)>,
    machines: usize,
    joined: &mut UnionFind<usize>,
) {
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
        if ends.len() > machines {
            let last = unjoined.iter().map(|&(end, _)| end).fold(end, Time::max);
            for (_, other) in unjoined.drain(..).filter(|&(end, _)| end > start) {
                joined.union(group, other);
            }
            unjoined.push((last, group));
        }
    }
}

fn members(sets: UnionFind<usize>) -> Vec<Vec<usize>> {
    let mut labeled: Vec<_> = sets.into_labeling().into_iter().zip(0..).collect();
    labeled.sort_unstable();
    labeled
        .chunk_by(|a, b| a.0 == b.0)
        .map(|set| set.iter().map(|&(_, item)| item).collect())
        .collect()
}
