//! The search on a rolling window of jobs.

use pwc_dual::Prices;
use pwc_instance::{Instance, JobId, Schedule, Stop, Time};

use crate::pass::Pass;
use crate::price_guide::PriceGuide;
use crate::tuning::{WINDOW_DEPTH, WINDOW_JOBS, WINDOW_KEPT};

/// A new start order, and the partial schedules expanded. Each window's pass is as wide as `model`.
pub(crate) fn rebuild(
    instance: &Instance,
    schedule: &Schedule,
    (prices, budget): (&Prices, i128),
    model: Pass,
    stop: &Stop,
) -> (Vec<JobId>, u64) {
    let all = instance.jobs();
    let old_order = schedule.start_order();
    let mut upcoming = old_order.clone();
    upcoming.sort_by_cached_key(|&job| {
        prices.cheapest_start(job).min(schedule.placements()[job].start)
    });
    let mut upcoming = upcoming.into_iter();
    let (mut order, mut placed) = (Vec::with_capacity(all.len()), vec![false; all.len()]);
    let mut free: Vec<Time> = vec![0; instance.machines()];
    let mut window: Vec<JobId> = Vec::new();
    let mut states = 0;
    while order.len() < all.len() {
        window.extend(upcoming.by_ref().take(WINDOW_JOBS - window.len()));
        window.sort_unstable();
        let jobs: Vec<_> = window.iter().map(|&job| all[job]).collect();
        let last_ready = jobs.iter().map(|job| job.release).fold(free[free.len() - 1], Time::max);
        let last_start =
            last_ready + jobs.iter().map(|job| job.length).sum::<Time>() / free.len() as Time;
        let guide = PriceGuide::new(prices, (&jobs, &window), (free[0], last_start), budget);
        let (depth, kept) = if upcoming.len() == 0 {
            (jobs.len(), jobs.len())
        } else {
            (WINDOW_DEPTH, WINDOW_KEPT)
        };
        let budget = guide.narrow(budget);
        let pass = Pass { jobs: &jobs, free: &free, depth, budget, ..model };
        let Ok(end) = pass.run(&guide, stop) else { break };
        states += end.states;
        let Some(found) = end.order else { break };
        for job in found[..kept].iter().map(|&place| window[place]) {
            let end = free.remove(0).max(all[job].release) + all[job].length;
            free.insert(free.partition_point(|&time| time < end), end);
            order.push(job);
            placed[job] = true;
        }
        window.retain(|&job| !placed[job]);
    }
    order.extend(old_order.into_iter().filter(|&job| !placed[job]));
    (order, states)
}
