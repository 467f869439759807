//! The list without its links, which the solver for one stage takes. Each job keeps the window that its links leave it.

use std::time::Duration;

use pwc_model::{Instance, Job, JobId, Objective, Schedule, Stop, Time};
use pwc_search::{Method, Outcome, Settings, SolveError};

use crate::shop::Shop;

pub(crate) struct Relaxation {
    instance: Instance,
    /// The best schedule of its last search.
    pub(crate) schedule: Option<Schedule>,
}

impl Relaxation {
    /// `None` if its numbers are out of range.
    pub(crate) fn new(shop: &Shop) -> Option<Self> {
        let (instance, windows) = (shop.instance, &shop.windows);
        let mut jobs = instance.jobs().to_vec();
        jobs.iter_mut().zip(&windows.first).for_each(|(job, first)| job.release = first.start);
        let objective = match instance.objective() {
            objective if shop.web.links().waits.is_empty() || objective.rewards_waiting() => {
                objective
            }
            Objective::Lateness | Objective::Makespan => {
                jobs.iter_mut().zip(&windows.due).for_each(|(job, &due)| job.due = due);
                Objective::Lateness
            }
            objective => {
                let has_moved = move_costs_to_bottlenecks(shop, &mut jobs);
                if has_moved && objective.is_linear() { Objective::Tardiness } else { objective }
            }
        };
        let instance = instance
            .redrawn(objective, |job| (jobs[job], windows.latest_end[job].map(|end| end.max(0))))?;
        Some(Self { instance, schedule: None })
    }

    /// Its bound holds for the list with its links too.
    pub(crate) fn solve(
        &mut self,
        settings: &Settings,
        time: Duration,
        stop: &Stop,
    ) -> Result<Outcome, SolveError> {
        let mut own = settings.clone();
        (own.method, own.old_plan, own.warm_start) =
            (Method::Auto, Vec::new(), self.schedule.clone());
        own.time_limit = stop.remaining().map_or(time, |left| left.min(time));
        let outcome = pwc_auto::solve(&self.instance, &own)?;
        self.schedule = Some(outcome.schedule.clone());
        Ok(outcome)
    }
}

/// Without its links, an order's last job would never wait for the others. So the job before it on the busiest machines pays
/// instead, as if all after that took their least time. It says whether any cost has moved.
fn move_costs_to_bottlenecks(shop: &Shop, jobs: &mut [Job]) -> bool {
    let (web, mut loads, mut has_moved) = (shop.web, vec![0.0; shop.stations.len()], false);
    let lanes = |job: JobId| {
        shop.choices(job).iter().map(|&it| shop.stations[it as usize].lanes.len()).sum::<usize>()
            as f64
    };
    for (id, job) in jobs.iter().enumerate() {
        let share = job.length as f64 / lanes(id);
        shop.choices(id).iter().for_each(|&station| loads[station as usize] += share);
    }
    let load = |job: JobId| {
        shop.choices(job).iter().map(|&station| loads[station as usize]).fold(f64::MAX, f64::min)
    };
    let is_free = |job: &Job| job.weight == 0 || job.due == Job::NEVER_DUE;
    for last in (0..jobs.len()).filter(|&job| !is_free(&shop.instance.jobs()[job])) {
        let before = |&(job, tail): &(JobId, Time)| {
            let own = web.waits(job).iter().filter(|wait| {
                web.followers(wait.after).len() == 1 && is_free(&shop.instance.jobs()[wait.after])
            });
            own.max_by_key(|wait| shop.windows.first[wait.after].end)
                .map(|wait| (wait.after, tail + jobs[job].length + web.least_lag(wait)))
        };
        let busiest = std::iter::successors(Some((last, 0)), before)
            .reduce(|best, next| if load(next.0) > load(best.0) { next } else { best });
        if let Some((job, tail)) = busiest.filter(|&(job, _)| job != last) {
            (jobs[job].weight, jobs[job].due, jobs[last].weight, has_moved) =
                (jobs[last].weight, jobs[last].due - tail, 0, true);
        }
    }
    has_moved
}
