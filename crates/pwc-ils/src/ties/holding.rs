//! Times for a machine's sequence that keep the old starts, where that is free.

use pwc_model::{Cost, JobId, Kind, Run};

use super::score::Scorer;

/// Holding a job may put off at most so many after it, which keeps the work in proportion to the jobs.
const MOST_PUSHED: usize = 64;

/// No job costs more than at its best time, or than `most_for_any`.
pub(super) fn held_runs(
    scorer: &mut Scorer,
    (machine, kind): (usize, &Kind),
    jobs: &[JobId],
    most_for_any: Option<Cost>,
) -> Vec<Run> {
    let mut runs = scorer.runs(kind, jobs).to_vec();
    let old_start = |job| scorer.old(job).filter(|at| at.machine == machine).map(|at| at.start);
    for place in (0..jobs.len()).rev() {
        let Some(start) = old_start(jobs[place]).filter(|&start| start != runs[place].start) else {
            continue;
        };
        let mut free =
            place.checked_sub(1).map_or(kind.at_first(), |at| kind.after(jobs[at], runs[at]));
        let mut moved = Vec::new();
        let is_free = (place..jobs.len()).try_for_each(|at| {
            let (job, before) = (jobs[at], runs[at]);
            let wanted = if at == place { start } else { before.start };
            let run = kind.follow(job, kind.held(free, job, wanted)).ok_or(false)?;
            if run == before {
                return Err(at > place);
            }
            let keeps_a_start =
                if at == place { run.start == start } else { old_start(job) != Some(before.start) };
            let most = most_for_any.unwrap_or_else(|| scorer.cost(job, before));
            free = kind.after(job, run);
            moved.push(run);
            (keeps_a_start && scorer.may_cost(job, run, most) && moved.len() <= MOST_PUSHED)
                .then_some(())
                .ok_or(false)
        });
        if is_free != Err(false) {
            runs[place..place + moved.len()].copy_from_slice(&moved);
        }
    }
    runs
}
