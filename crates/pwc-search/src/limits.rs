//! A first schedule within the hard limits, or the reason that there is none.

use pwc_model::{Instance, JobId, Schedule, Stop};

use crate::{Outcome, SolveError};

/// `minimise` solves an instance without hard limits from a schedule. It is asked only if the first one misses a limit.
pub(crate) fn feasible_schedule(
    instance: &Instance,
    stop: &Stop,
    minimise: impl FnOnce(&Instance, &Schedule) -> Result<Outcome, SolveError>,
) -> Result<Schedule, SolveError> {
    let first = pwc_ils::within_limits(instance, stop);
    if first.check(instance).is_ok() {
        return Ok(first);
    }
    let overrun = instance.overrun();
    let Outcome { schedule, cost, lower_bound, .. } = minimise(&overrun, &first)?;
    if cost == 0 {
        return Ok(schedule);
    }
    let is_late = |&job: &JobId| {
        let at = schedule.placements()[job];
        overrun.run(job, at.machine, at.start).is_some_and(|run| overrun.cost(job, run) > 0)
    };
    let late = (0..instance.jobs().len()).filter(is_late).collect();
    Err(SolveError::NoSchedule { is_proved: lower_bound > 0, late })
}
