//! A node in which each job has one start on one kind left.

use petgraph::algo::maximum_matching;
use petgraph::graph::UnGraph;
use pwc_model::{Instance, JobId, Placement, Schedule, Time};

/// The schedule with these kinds and starts. If there is none, it may be any other, or miss a hard limit.
pub(crate) fn schedule(instance: &Instance, runs: &[(usize, Time)]) -> Option<Schedule> {
    let first_of_kind = |&(kind, _): &(usize, Time)| instance.kind(kind).machines().next();
    let machines = match instance.has_changeovers() {
        true => machines_with_changeovers(instance, runs)?,
        false => runs.iter().map(first_of_kind).collect::<Option<_>>()?,
    };
    Some(Schedule::packed(instance, |job| Placement::new(machines[job], runs[job].1)))
}

/// Each job needs a job or a machine of its own to follow, which is a matching.
fn machines_with_changeovers(instance: &Instance, runs: &[(usize, Time)]) -> Option<Vec<usize>> {
    let count = runs.len();
    let jobs = runs.iter().enumerate().map(|(job, &(kind, start))| {
        let kind = instance.kind(kind);
        Some((kind.place(), kind.after(job, kind.run(job, start)?)))
    });
    let machines = (0..instance.machines())
        .map(|at| Some((instance.kind_of(at).place(), instance.kind_of(at).at_first())));
    let leaders: Vec<_> = jobs.chain(machines).collect::<Option<_>>()?;
    let may_follow = |&(job, leader): &(JobId, usize)| {
        let ((place, start), free) = (runs[job], leaders[leader].1);
        let kind = instance.kind(place);
        place == leaders[leader].0
            && kind.follow(job, kind.held(free, job, start)).is_some_and(|run| run.start == start)
    };
    let pairs = (0..count).flat_map(|job| (0..leaders.len()).map(move |leader| (job, leader)));
    let graph = UnGraph::<(), (), usize>::from_edges(
        pairs.filter(may_follow).map(|(job, leader)| (job, count + leader)),
    );
    let matching = maximum_matching(&graph);
    let machine = |mut job: JobId| loop {
        job = matching.mate(job.into())?.index() - count;
        if job >= count {
            return Some(job - count);
        }
    };
    (0..count).map(machine).collect()
}
