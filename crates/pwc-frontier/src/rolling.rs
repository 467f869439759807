//! The search on a rolling window of jobs.

use pwc_dual::Prices;
use pwc_model::{Instance, JobId, Schedule, Stop, Time};

use crate::fleet::Fleet;
use crate::pass::Pass;
use crate::price_guide::PriceGuide;
use crate::tuning::{WINDOW_JOBS, WINDOW_KEPT};

/// Adds about `count` jobs to a start order, and returns the partial schedules expanded. Each window's
/// pass is as wide as `model`, which has all jobs.
pub(crate) fn extend(
    instance: &Instance,
    schedule: &Schedule,
    (prices, budget): (&Prices, i128),
    (order, count): (&mut Vec<JobId>, usize),
    model: Pass,
    stop: &Stop,
) -> u64 {
    let all = instance.jobs();
    let (mut free, mut placed) = (vec![0; instance.machines()], vec![false; all.len()]);
    let place = |job: JobId, free: &mut [Time], placed: &mut [bool]| {
        model.fleet.place(free, (job, 0, 0));
        placed[job] = true;
    };
    order.iter().for_each(|&job| place(job, &mut free, &mut placed));
    let mut upcoming: Vec<JobId> = (0..all.len()).filter(|&job| !placed[job]).collect();
    upcoming.sort_by_cached_key(|&job| {
        prices.cheapest_start(job).min(schedule.placements()[job].start)
    });
    let (mut upcoming, mut window) = (upcoming.into_iter(), Vec::new());
    let (enough, mut states) = (all.len().min(order.len() + count), 0);
    while order.len() < enough {
        window.extend(upcoming.by_ref().take(WINDOW_JOBS - window.len()));
        window.sort_unstable();
        let jobs: Vec<_> = window.iter().map(|&job| all[job]).collect();
        let last_ready = jobs.iter().map(|job| job.release).fold(free[free.len() - 1], Time::max);
        let last_start =
            last_ready + jobs.iter().map(|job| job.length).sum::<Time>() / free.len() as Time;
        let fleet = Fleet::plain(&jobs, free.clone());
        let guide = PriceGuide::new(prices, (&fleet, &window), (free[0], &[last_start]), budget);
        let (depth, kept) = if upcoming.len() == 0 {
            (jobs.len(), jobs.len())
        } else {
            (WINDOW_JOBS - WINDOW_KEPT, WINDOW_KEPT)
        };
        let budget = guide.narrow(budget);
        let pass = Pass { fleet: &fleet, depth, budget, ..model };
        let Ok(end) = pass.run(&guide, stop) else { break };
        states += end.states;
        let earliest =
            || (0..window.len()).min_by_key(|&place| schedule.placements()[window[place]].start);
        let found = end
            .order
            .iter()
            .map(|&(place, ..)| place)
            .chain(end.order.is_empty().then(earliest).flatten());
        for job in found.take(kept).map(|place| window[place]) {
            place(job, &mut free, &mut placed);
            order.push(job);
        }
        window.retain(|&job| !placed[job]);
    }
    states
}
