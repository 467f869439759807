//! The diagram of the machine schedules that obey the two ordering rules.

use pwc_model::{Job, JobId, Stop, Time};

use crate::diagram::{BuildError, DEAD, Diagram, END, Vertex, VertexId};
use crate::pairwise::Pairwise;
use crate::rule::{OrderingRule, Start, Window};
use crate::timing::Timing;
use crate::two_lists::TwoLists;

impl Diagram {
    /// All machine schedules, repeats allowed, in which each job starts within one of its windows, and
    ///
    /// 1. job `i`, started at `s`, directly precedes job `j` only if `r_j > s`, or the two cost less
    ///    this way round than swapped, or they cost the same and `i < j`;
    /// 2. the machine idles only before a job that starts at its release date.
    ///
    /// With the jobs [by rank](pwc_model::Instance::ranked), some optimal schedule obeys both.
    pub fn ordered(
        jobs: &[Job],
        windows: &[Window],
        max_size: usize,
        stop: &Stop,
    ) -> Result<Self, BuildError> {
        check_times(windows)?;
        build(&Timing::plain(jobs), windows, max_size.min(Self::MOST_VERTICES), stop)
            .map(Self::finish)
    }
}

pub(crate) fn check_times(windows: &[Window]) -> Result<(), BuildError> {
    let fit = windows.iter().all(|(_, starts)| *starts.end() <= Time::from(u32::MAX));
    if fit { Ok(()) } else { Err(BuildError::TooLarge) }
}

/// The diagram of one kind, whose jobs can start at any time in their windows.
pub(crate) fn build(
    timing: &Timing,
    windows: &[Window],
    max_size: usize,
    stop: &Stop,
) -> Result<Diagram, BuildError> {
    match timing.has_two_lists {
        true => build_by(TwoLists::new(&timing.jobs), timing, windows, max_size, stop),
        false => build_by(Pairwise::new(timing, 0), timing, windows, max_size, stop),
    }
}

fn build_by(
    mut rule: impl OrderingRule,
    timing: &Timing,
    windows: &[Window],
    max_size: usize,
    stop: &Stop,
) -> Result<Diagram, BuildError> {
    let starts = reachable_starts(&mut rule, timing, windows, max_size, stop)?;
    link(&mut rule, timing, &starts, max_size, stop)
}

/// The starts that some path reaches, by time and then by job.
fn reachable_starts(
    rule: &mut impl OrderingRule,
    timing: &Timing,
    windows: &[Window],
    max_size: usize,
    stop: &Stop,
) -> Result<Vec<Start>, BuildError> {
    let mut unopened: Vec<_> = windows.iter().filter(|(_, starts)| !starts.is_empty()).collect();
    unopened.sort_by_key(|(_, starts)| std::cmp::Reverse(*starts.start()));
    let mut open_until = vec![0; timing.jobs.len()];
    // The jobs whose window is open or that are still running, in order.
    let mut active: Vec<JobId> = Vec::new();
    let mut ends = vec![std::collections::VecDeque::<(Time, u32)>::new(); timing.jobs.len()];
    let (mut starts, mut ending) = (Vec::new(), Vec::new());
    let mut now = Time::MIN;
    for step in 0_usize.. {
        if step % 256 == 0 {
            stop.check().map_err(BuildError::Stopped)?;
        }
        while let Some((job, starts)) = unopened.pop_if(|(_, starts)| *starts.start() <= now) {
            open_until[*job] = *starts.end();
            if let Err(place) = active.binary_search(job) {
                active.insert(place, *job);
            }
        }
        ending.clear();
        for &job in &active {
            while let Some((_, time)) = ends[job].pop_front_if(|(end, _)| *end == now) {
                ending.push(Start { time, job: job as u32 });
            }
        }
        rule.look_at(&ending);
        let mut next = unopened.last().map_or(Time::MAX, |(_, starts)| *starts.start());
        active.retain(|&job| {
            let open = now <= open_until[job];
            if open && (timing.opens(job, now) || rule.may_follow_any(&ending, job)) {
                let start = Start { time: now as u32, job: job as u32 };
                starts.push(start);
                ends[job].push_back((timing.end(start), start.time));
            }
            if now < open_until[job] && timing.is_early(job, now) {
                next = now + 1;
            }
            next = ends[job].front().map_or(next, |&(end, _)| end.min(next));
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
    rule: &mut impl OrderingRule,
    timing: &Timing,
    starts: &[Start],
    max_size: usize,
    stop: &Stop,
) -> Result<Diagram, BuildError> {
    let mut diagram = Diagram::empty(timing.jobs.len(), Vec::new());
    diagram.vertices.reserve(starts.len());
    let by_end = by_end(timing, starts);
    let end_of = |node: u32| timing.end(starts[node as usize]);
    // For each start, what may follow that job.
    let mut after = vec![DEAD; starts.len()];
    // The jobs that a machine may idle for, now or later; then the end of the schedule.
    let mut idle = END;
    let (mut predecessors, mut successors, mut heads) = (Vec::new(), Vec::new(), Vec::new());
    let (mut starts_left, mut ends_left) = (starts.len(), by_end.len());
    // Where a start may open just as a job ends that it could swap with, the first rule is asked of it too.
    let asks_all = timing.may_wait
        || !timing.has_two_lists && timing.kind.is_some_and(|kind| kind.has_unpaused_jobs());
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
        let now = last_end.max(starts[starts_left - 1].time.into());
        let starting = starts[..starts_left].iter().rev().take_while(|s| Time::from(s.time) == now);
        let starting = starts_left - starting.count()..starts_left;
        let ending = by_end[..ends_left].iter().rev().take_while(|&&node| end_of(node) == now);
        let ending = &by_end[ends_left - ending.count()..ends_left];
        (starts_left, ends_left) = (starting.start, ends_left - ending.len());

        let vertex = |node: usize, after: &[VertexId], skip| Vertex {
            take: after[node],
            skip,
            row: starts[node].job,
            start: starts[node].time,
        };
        let opens = |&node: &usize| timing.opens(starts[node].job as JobId, now);
        successors.clear();
        for node in starting.clone() {
            match !asks_all && opens(&node) {
                true => idle = diagram.push(vertex(node, &after, idle)),
                false => successors.push(vertex(node, &after, idle)),
            }
        }
        for (are_pushed, tail) in
            [(false, idle), (true, DEAD)].into_iter().take(1 + usize::from(timing.may_wait))
        {
            let own = || {
                ending.iter().filter(|&&node| timing.is_pushed(starts[node as usize]) == are_pushed)
            };
            predecessors.clear();
            predecessors.extend(own().map(|&node| starts[node as usize]));
            heads.clear();
            rule.link(&mut diagram, &predecessors, &successors, tail, &mut heads);
            own().zip(&heads).for_each(|(&node, &head)| after[node as usize] = head);
        }
        for node in starting.filter(|node| asks_all && opens(node)) {
            idle = diagram.push(vertex(node, &after, idle));
        }
    }
    Ok(diagram.with_roots([idle]))
}

/// The positions in `starts`, by the time at which the job ends.
fn by_end(timing: &Timing, starts: &[Start]) -> Vec<u32> {
    let end = |&start: &Start| timing.end(start) as usize;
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
