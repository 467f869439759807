//! The part of the check that reaches across machines.

use std::ops::Range;

use super::violation::Violation;
use crate::{Hold, Instance, JobId, Links, Pausing, Placement, Time, Wait};

/// Each job's longest mount. The runs are by machine and start, each with those two, its end and its job.
pub(super) fn mounts(links: &Links, runs: &[(usize, Time, Time, JobId)], jobs: usize) -> Vec<Time> {
    let mut place = vec![None; jobs];
    runs.iter().enumerate().for_each(|(at, run)| place[run.3] = Some(at));
    let uses =
        links.holds.iter().filter_map(|hold| place[hold.job].map(|at| (hold.tool, runs[at].1, at)));
    let (mut uses, mut mounts) = (Vec::from_iter(uses), vec![0; jobs]);
    uses.sort_unstable();
    for (use_place, &(tool, _, at)) in uses.iter().enumerate() {
        let (machine, .., job) = runs[at];
        let last_user = uses[..use_place].last().filter(|last| last.0 == tool).map(|last| last.2);
        let is_there = match at.checked_sub(1).filter(|&before| runs[before].0 == machine) {
            Some(before) => last_user == Some(before),
            None => last_user.is_none() && links.tools[tool].machine == Some(machine),
        };
        mounts[job] = mounts[job].max(if is_there { 0 } else { links.tools[tool].mount });
    }
    links.mounted.iter().for_each(|&job| mounts[job] = 0);
    mounts
}

/// The runs are those of the jobs that take time.
pub(super) fn check_waits(
    instance: &Instance,
    links: &Links,
    placements: &[Placement],
    runs: &[(usize, Time, Time, JobId)],
) -> Result<(), Violation> {
    let mut ends = vec![None; placements.len()];
    runs.iter().for_each(|&(_, _, end, job)| ends[job] = Some(end));
    let passed = links.uncounted.iter().scan(0, |sum, night| {
        *sum += i128::from(night.1);
        Some(*sum)
    });
    let passed = Vec::from_iter([0].into_iter().chain(passed));
    // Its reading as work goes on from a time.
    let clock = |time: Time| {
        i128::from(time) + passed[links.uncounted.partition_point(|night| night.0 <= time)]
    };
    for &Wait { job, after, lag } in &links.waits {
        let Placement { machine, start } = placements[after];
        let (end, on_clock) = match ends[after] {
            None => (start, clock(start)),
            Some(end)
                if instance.pausing(after) == Pausing::RunsOn && !links.uncounted.is_empty() =>
            {
                (end, clock(start) + i128::from(instance.length(after, machine).unwrap_or(0)))
            }
            Some(end) => (end, clock(end - 1) + 1),
        };
        if placements[job].start < end || clock(placements[job].start) < on_clock + i128::from(lag)
        {
            return Err(Violation::TooSoon(job, after));
        }
    }
    Ok(())
}

/// With the setters. A job's span is from the beginning of its changeover until its end, or empty if it takes no time.
pub(super) fn check_tools(
    links: &Links,
    placements: &[Placement],
    spans: &[Range<Time>],
) -> Result<(), Violation> {
    let mut uses = vec![Vec::new(); links.tools.len()];
    for &Hold { job, tool, count } in links.holds.iter().filter(|hold| !spans[hold.job].is_empty())
    {
        let down = &links.tools[tool].down;
        if down
            .get(down.partition_point(|span| span.end <= spans[job].start))
            .is_some_and(|span| span.start < spans[job].end)
        {
            return Err(Violation::ToolDown(job, tool));
        }
        uses[tool].push((spans[job].clone(), count, job));
    }
    for (tool, uses) in uses.into_iter().enumerate() {
        first_too_many(uses, links.tools[tool].count)
            .map_or(Ok(()), |job| Err(Violation::ToolTaken(job, tool)))?;
    }
    let changeovers = spans
        .iter()
        .enumerate()
        .filter(|(_, span)| !span.is_empty())
        .map(|(job, span)| (span.start..placements[job].start, 1, job));
    links
        .setters
        .and_then(|most| first_too_many(changeovers, most))
        .map_or(Ok(()), |job| Err(Violation::NoSetter(job)))
}

/// The first job with which more than `most` are in use.
fn first_too_many(
    uses: impl IntoIterator<Item = (Range<Time>, usize, JobId)>,
    most: usize,
) -> Option<JobId> {
    let steps = uses.into_iter().filter(|it| !it.0.is_empty()).flat_map(|(span, count, job)| {
        [(span.start, count as i128, job), (span.end, -(count as i128), job)]
    });
    let (mut steps, mut in_use) = (Vec::from_iter(steps), 0);
    steps.sort_unstable();
    steps.into_iter().find_map(|(_, change, job)| {
        in_use += change;
        (in_use > most as i128).then_some(job)
    })
}
