//! Several plans that cool together. Now and then, copies of the best take the places of the worst.
//!
//! Which orders go first is settled early in a run, and no small change can undo that. So one long run is much worse.

use pwc_model::Stop;
use pwc_search::Threads;
use rand::Rng;

use crate::annealing::Annealing;
use crate::line::{Line, Rating};
use crate::shop::Shop;
use crate::tuning::*;

/// Anneals plans from the first of the `starts` on, with so much `work` on each of the `threads`. `report` is as for one run.
pub(crate) fn cool(
    shop: &Shop,
    starts: &[Line],
    (work, threads): (u64, usize),
    stop: &Stop,
    random: &mut impl Rng,
    report: impl Fn(Option<&Line>) -> bool + Sync,
) {
    let (jobs, is_sum) = (shop.jobs() as f64, shop.instance.objective().is_sum());
    let each = plans_for(shop, work);
    let generations = if each * threads > 1 { GENERATIONS } else { 1 };
    // The more work there is for each job, the more of its first plan a run can afford to melt.
    let effort = (work as f64 / jobs / AMPLE_WORK_PER_JOB).min(1.0).powf(0.4);
    let [hot, cold] = (if is_sum {
        SUM_TEMPERATURES.map(|heat| heat / shop.mean_choice.min(4.0))
    } else {
        WORST_TEMPERATURES
    })
    .map(|heat| heat * effort);
    let mut plans = Vec::from_iter(starts.iter().cycle().take(each * threads).cloned());
    for generation in 0..generations {
        let heat = [generation, generation + 1]
            .map(|step| hot * (cold / hot).powf(step as f64 / generations as f64));
        let time = stop.remaining().map(|left| left / ((generations - generation) * each) as u32);
        let run = |(line, seed): (Line, u64)| {
            let stop = &time.map_or_else(|| stop.clone(), |time| stop.within(time));
            let line = Annealing {
                shop,
                ties: None,
                work: work / (generations * each) as u64,
                stop,
                seed,
                heat,
            }
            .run(&line, &report);
            (line.rating(shop), line)
        };
        let seeded = plans.into_iter().map(|line| (line, random.next_u64())).collect();
        let mut rated: Vec<(Rating, Line)> =
            Threads::with(threads, |threads| threads.map(seeded, run));
        rated.sort_by_key(|(rating, _)| *rating);
        let (count, replaced) = (rated.len(), (rated.len() + 2) / 4);
        plans = rated.into_iter().map(|(_, line)| line).take(count - replaced).collect();
        plans.extend_from_within(..replaced);
        if !report(None) || stop.check().is_err() {
            return;
        }
    }
}

/// How many plans share so much work.
pub(crate) fn plans_for(shop: &Shop, work: u64) -> usize {
    let each = (shop.jobs() as f64).powi(2)
        * WORK_PER_PLAN[usize::from(!shop.instance.objective().is_sum())];
    (work as f64 / each).clamp(1.0, MOST_PLANS) as usize
}
