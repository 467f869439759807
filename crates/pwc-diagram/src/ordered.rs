//! The diagram of the machine schedules that obey the two ordering rules.

use std::ops::RangeInclusive;

use pwc_instance::{Job, JobId, Stop, Time};

use crate::diagram::{BuildError, DEAD, Diagram, END, NO_ROW, Vertex, VertexId};

impl Diagram {
    /// All machine schedules, repeats allowed, in which each job starts within its window, and
    ///
    /// 1. job `i`, started at `s`, directly precedes job `j` only if `i < j` or `r_j > s`, unless
    ///    `j` starts at its release date;
    /// 2. the machine idles only before a job that starts at its release date.
    ///
    /// With the jobs in WSPT order and of positive length, some optimal schedule obeys both.
    pub fn ordered(
        jobs: &[Job],
        windows: &[RangeInclusive<Time>],
        max_size: usize,
        stop: &Stop,
    ) -> Result<Self, BuildError> {
        let max_size = max_size.min(VertexId::MAX as usize / 4);
        if windows.iter().any(|window| *window.end() > Time::from(u32::MAX)) {
            return Err(BuildError::TooLarge);
        }
        link(jobs, &reachable_starts(jobs, windows, max_size, stop)?, max_size, stop)
    }
}

/// The starts that some path reaches, by time and then by job.
type Starts = Vec<(u32, u32)>;

fn reachable_starts(
    jobs: &[Job],
    windows: &[RangeInclusive<Time>],
    max_size: usize,
    stop: &Stop,
) -> Result<Starts, BuildError> {
    let mut unopened: Vec<JobId> = (0..jobs.len()).filter(|&j| !windows[j].is_empty()).collect();
    unopened.sort_by_key(|&job| std::cmp::Reverse(*windows[job].start()));
    // The jobs whose window is open or that are still running, in order.
    let mut active: Vec<JobId> = Vec::new();
    let mut ends = vec![std::collections::VecDeque::<Time>::new(); jobs.len()];
    let mut starts = Starts::new();
    let mut now = Time::MIN;
    for step in 0_usize.. {
        if step % 256 == 0 {
            stop.check().map_err(BuildError::Stopped)?;
        }
        while let Some(job) = unopened.pop_if(|job| *windows[*job].start() <= now) {
            active.insert(active.partition_point(|&other| other < job), job);
        }
        let (mut first_ending, mut earliest_start) = (JobId::MAX, Time::MAX);
        for &job in &active {
            if ends[job].pop_front_if(|end| *end == now).is_some() {
                first_ending = first_ending.min(job);
                earliest_start = earliest_start.min(now - jobs[job].length);
            }
        }
        let mut next = unopened.last().map_or(Time::MAX, |&job| *windows[job].start());
        active.retain(|&job| {
            let Job { length, release, .. } = jobs[job];
            let open = now <= *windows[job].end();
            if open && (now == release || first_ending < job || earliest_start < release) {
                starts.push((now as u32, job as u32));
                ends[job].push_back(now + length);
            }
            next = ends[job].front().map_or(next, |&end| end.min(next));
            open || !ends[job].is_empty()
        });
        if starts.len() > max_size {
            return Err(BuildError::TooLarge);
        }
        if next == Time::MAX {
            break;
        }
        now = next;
    }
    Ok(starts)
}

/// Builds the vertices from the last time to the first, so that each arc's head exists already.
fn link(
    jobs: &[Job],
    starts: &Starts,
    max_size: usize,
    stop: &Stop,
) -> Result<Diagram, BuildError> {
    let mut diagram = Diagram::empty(jobs.len(), jobs.len());
    diagram.vertices.reserve(starts.len());
    let by_end = by_end(jobs, starts);
    let end_of = |node: u32| {
        let (start, job) = starts[node as usize];
        Time::from(start) + jobs[job as usize].length
    };
    // For each start, what may follow that job.
    let mut after = vec![DEAD; starts.len()];
    // The jobs that start at their release date, now or later; then the end of the schedule.
    let mut idle = END;
    let (mut later_jobs, mut later_releases) = (Vec::new(), Vec::<(Time, Vertex)>::new());
    let mut release_chain = Vec::new();
    let longest = jobs.iter().map(|job| job.length).max().unwrap_or(0);
    let (mut starts_left, mut ends_left) = (starts.len(), by_end.len());
    for step in 0_usize.. {
        if starts_left == 0 {
            break;
        }
        if step % 256 == 0 {
            stop.check().map_err(BuildError::Stopped)?;
        }
        if diagram.size() > max_size {
            return Err(BuildError::TooLarge);
        }
        let last_end = ends_left.checked_sub(1).map_or(0, |last| end_of(by_end[last]));
        let now = last_end.max(starts[starts_left - 1].0.into());
        let starting = starts[..starts_left].iter().rev().take_while(|s| Time::from(s.0) == now);
        let starting = starts_left - starting.count()..starts_left;
        let ending = by_end[..ends_left].iter().rev().take_while(|&&node| end_of(node) == now);
        let ending = &by_end[ends_left - ending.count()..ends_left];
        (starts_left, ends_left) = (starting.start, ends_left - ending.len());

        let vertex = |node: usize, skip| {
            let (start, row) = starts[node];
            Vertex { take: after[node], skip, row, start }
        };
        let release = |node: usize| jobs[starts[node].1 as usize].release;
        for node in starting.clone().filter(|&node| release(node) == now) {
            idle = diagram.push(vertex(node, idle));
        }
        // Rule 1 admits the later jobs, and the jobs released later: each set is a chain's tail.
        later_jobs.clear();
        later_releases.clear();
        let mut chain = idle;
        for node in starting.rev().filter(|&node| release(node) < now) {
            chain = diagram.push(vertex(node, chain));
            later_jobs.push((starts[node].1, chain));
            if release(node) + longest > now {
                later_releases.push((release(node), vertex(node, DEAD)));
            }
        }
        later_releases.sort_by_key(|&(release, _)| std::cmp::Reverse(release));
        release_chain.clear();
        for &node in ending {
            let (start, job) = starts[node as usize];
            let count = later_jobs.partition_point(|&(other, _)| other > job);
            let skip = count.checked_sub(1).map_or(idle, |last| later_jobs[last].1);
            let fresh = later_releases.partition_point(|&(release, _)| release > start.into());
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
            after[node as usize] = diagram.push(Vertex { take, skip, row: NO_ROW, start: 0 });
        }
    }
    Ok(diagram.finish(idle))
}

/// The positions in `starts`, by the time at which the job ends.
fn by_end(jobs: &[Job], starts: &Starts) -> Vec<u32> {
    let end = |&(start, job): &(u32, u32)| start as usize + jobs[job as usize].length as usize;
    let last = starts.iter().map(end).max().unwrap_or(0);
    let mut order: Vec<u32> = (0..starts.len() as u32).collect();
    if last > starts.len() {
        order.sort_by_key(|&node| end(&starts[node as usize]));
        return order;
    }
    let mut next = vec![0_u32; last + 2];
    starts.iter().for_each(|start| next[end(start) + 1] += 1);
    (0..=last).for_each(|time| next[time + 1] += next[time]);
    for (node, start) in starts.iter().enumerate() {
        order[next[end(start)] as usize] = node as u32;
        next[end(start)] += 1;
    }
    order
}
