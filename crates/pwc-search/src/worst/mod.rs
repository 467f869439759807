//! The lateness and the makespan, as a search over latest ends. Each step asks the method whether all jobs
//! can end within some time of their due dates, which is so if that tardiness can be zero.

mod bounds;
mod links;
mod probes;

use pwc_model::{Cost, Incumbent, Instance, Job, Schedule, Stop, StopReason, Time};

use self::probes::Probes;
use crate::sum::{Search, Summary, improve};
use crate::{BestSoFar, Method, Outcome, Progress, Settings, SolveError};

/// The work that a step may take at first, and for each job. Once no step is left that this can decide, it
/// grows by this factor.
const FIRST_EFFORT: u64 = 10_000_000;
const EFFORT_PER_JOB: u64 = 10_000;
const EFFORT_GROWTH: u64 = 4;

/// Where changeovers make the last end: the work for its bound, and how many times a step's work goes into shortening it, at
/// first and each time that grows. Beyond so many jobs, annealing does better.
const BOUNDING_EFFORT: u64 = 150_000_000;
const SHORTENING_SHARE: u64 = 30;
const MOST_SHORTENED: usize = 1000;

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

    let linked_due = common_due_date(instance).filter(|_| settings.method != Method::Wspt);
    let (mut last, mut nodes) = (best.schedule().clone(), 0);
    let (mut probes, mut effort) =
        (Probes::default(), FIRST_EFFORT + EFFORT_PER_JOB * instance.jobs().len() as u64);
    // Why the last step that more effort would not help was left undecided.
    let (mut wants_more, mut given_up) = (false, StopReason::Finished);
    let (mut shortened_at, mut is_bounded) = (0, false);
    let stop_reason = loop {
        if let Err(reason) = best.check().and(stop.check()) {
            break reason;
        }
        if let Some(due) =
            linked_due.filter(|_| std::mem::replace(&mut shortened_at, effort) < effort)
        {
            // A few jobs have few schedules.
            let (jobs, seed) = (instance.jobs().len(), settings.seed ^ effort);
            let work =
                SHORTENING_SHARE.saturating_mul(effort).min((10 * jobs as u64).saturating_pow(3));
            if jobs <= MOST_SHORTENED {
                best.offer(pwc_ils::shorten(
                    instance,
                    (best.schedule(), best.bound() + due),
                    (work, seed),
                    stop,
                ));
            }
            if !std::mem::replace(&mut is_bounded, true) {
                best.raise_bound(
                    links::last_end(instance, best.cost() + due, BOUNDING_EFFORT, stop) - due,
                );
                tracing::debug!(cost = best.cost(), bound = best.bound(), "bounded the last end");
            }
            continue;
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

/// The due date of all jobs, if there are changeovers and each job always takes time.
fn common_due_date(instance: &Instance) -> Option<Time> {
    let due = instance.jobs().first()?.due;
    let is_common = instance.jobs().iter().all(|job| job.due == due && job.length > 0);
    (is_common && due != Job::NEVER_DUE && instance.has_changeovers()).then_some(due)
}
