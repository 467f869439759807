//! The lateness and the makespan, as a search over latest ends. Each step asks the method whether all jobs
//! can end within some time of their due dates, which is so if that tardiness can be zero.

mod bounds;
mod probes;

use pwc_model::{Cost, Incumbent, Instance, Schedule, Stop, StopReason};

use self::probes::Probes;
use crate::sum::{Search, Summary, improve};
use crate::{BestSoFar, Method, Outcome, Progress, Settings, SolveError};

/// The work that a step may take at first, and for each job. Once no step is left that this can decide, it
/// grows by this factor.
const FIRST_EFFORT: u64 = 10_000_000;
const EFFORT_PER_JOB: u64 = 10_000;
const EFFORT_GROWTH: u64 = 4;

/// `start` is feasible, and there is one if the instance has hard limits.
pub(crate) fn minimise(
    instance: &Instance,
    start: Option<&Schedule>,
    (settings, stop): (&Settings, &Stop),
    mut watcher: impl FnMut(Progress, BestSoFar) -> bool + Send,
    mut method: impl FnMut(Search) -> Result<Summary, SolveError>,
) -> Result<Outcome, SolveError> {
    let dispatched = pwc_ils::dispatch(instance);
    let mut best = Incumbent::new(instance, start.unwrap_or(&dispatched).clone());
    best.offer_if_in_time(dispatched);
    best.raise_bound(bounds::classical(instance));
    let mut best = best.observed(|cost, lower_bound, schedule| {
        watcher(Progress { cost, lower_bound }, &|| schedule.clone())
    });

    let (mut last, mut nodes) = (best.schedule().clone(), 0);
    let (mut probes, mut effort) =
        (Probes::default(), FIRST_EFFORT + EFFORT_PER_JOB * instance.jobs().len() as u64);
    // Why the last step that more effort would not help was left undecided.
    let (mut wants_more, mut given_up) = (false, StopReason::Finished);
    let stop_reason = loop {
        if let Err(reason) = best.check().and(stop.check()) {
            break reason;
        }
        let next =
            probes.next(best.bound()..best.cost()).filter(|_| settings.method != Method::Wspt);
        let Some(most) = next else {
            if !std::mem::take(&mut wants_more) {
                break given_up;
            }
            effort = effort.saturating_mul(EFFORT_GROWTH);
            probes.forget();
            continue;
        };
        let tardiness = instance.tardiness_beyond(most);
        let from =
            [&last, best.schedule()].into_iter().min_by_key(|own| own.check(&tardiness).ok());
        let seed = settings.seed ^ effort ^ most as u64;
        last = pwc_ils::even_out(&tardiness, from.expect("there are two"), (effort, seed), stop);
        best.offer(last.clone());
        if best.cost() <= most || best.check().is_err() {
            continue;
        }
        let is_refuted = |progress: Progress, _: BestSoFar| progress.lower_bound > 0;
        let step = improve(&tardiness, Some(&last), (stop, Some(effort)), is_refuted, &mut method)?;
        tracing::debug!(most, step.cost, step.lower_bound, effort, "asked for latest ends");
        best.offer(step.schedule.clone());
        if step.lower_bound > 0 {
            // Some job is as late as the mean.
            best.raise_bound(most + (step.lower_bound - 1) / instance.jobs().len() as Cost + 1);
        } else if step.cost > 0 {
            probes.leave_undecided(most);
            match step.stop_reason {
                StopReason::TimeLimit => wants_more = true,
                other => given_up = other,
            }
        }
        (last, nodes) = (step.schedule, nodes + step.nodes);
    };
    let (schedule, cost, lower_bound) = (best.schedule().clone(), best.cost(), best.bound());
    Ok(Outcome { schedule, cost, lower_bound, stop_reason, root_bound: None, nodes })
}
