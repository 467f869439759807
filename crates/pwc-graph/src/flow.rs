//! From the job arcs of a flow back to one path for each machine.

use pwc_model::{Instance, Schedule};

use crate::JobArc;

/// Sweeps the arcs by start time, giving each to the machine that is free first. Only a job's
/// earliest arc counts; there is no schedule if a job of positive length has none.
///
/// The schedule is always feasible. If no more arcs overlap than there are machines, as in any
/// flow, no job starts later than its arc.
/// Beyond the [core problem](Instance::is_core) there is none.
pub fn schedule_from_arcs(
    instance: &Instance,
    arcs: impl IntoIterator<Item = JobArc>,
) -> Option<Schedule> {
    instance.require_core("the arc-flow graph").ok()?;
    let jobs = instance.jobs();
    let mut starts: Vec<_> = jobs.iter().map(|job| (job.length == 0).then_some(0)).collect();
    for JobArc { job, start } in arcs {
        starts[job] = Some(starts[job].map_or(start, |earlier| start.min(earlier)));
    }
    let starts: Vec<_> = starts.into_iter().collect::<Option<_>>()?;
    Some(Schedule::from_starts(instance, |job| starts[job]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_flow_becomes_machine_paths_without_repeats() {
        let instance: Instance = "3 2\n4 1 0\n2 1 0\n3 1 1".parse().unwrap();
        let arcs = [(1, 5), (0, 0), (2, 2), (1, 0), (1, 7)].map(|(job, at)| JobArc::new(job, at));
        let schedule = schedule_from_arcs(&instance, arcs).unwrap();
        assert_eq!(schedule.sequences(), [vec![0], vec![1, 2]]);
        assert_eq!(schedule_from_arcs(&instance, arcs[..2].to_vec()), None);
    }
}
