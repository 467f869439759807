//! After the search: of the plans that cost as little as its best, one that departs little from the old plan and has few changeovers.

use pwc_model::{Cost, Schedule, Stop};
use pwc_search::Settings;

use crate::annealing::{Annealing, Ties};
use crate::dispatch::from_old;
use crate::line::Line;
use crate::shop::Shop;
use crate::tuning::{TIE_TEMPERATURES, TIE_WORK_PER_JOB};

/// The result costs at most the `allowance`.
pub(crate) fn settle(
    shop: &Shop,
    best: Schedule,
    allowance: Cost,
    (settings, stop): (&Settings, &Stop),
) -> Schedule {
    let (instance, old) = (shop.instance, &settings.old_plan[..]);
    let shop = &Shop::new(instance, shop.web, true);
    let starts = Vec::from_iter(
        (!old.is_empty()).then(|| from_old(shop, old)).into_iter().chain([Line::of(shop, &best)]),
    );
    let mut candidates = Vec::from_iter(starts.iter().map(|line| line.schedule(shop)));
    for (place, start) in starts.iter().enumerate() {
        let stop = &stop
            .remaining()
            .map_or(stop.clone(), |left| stop.within(left / (starts.len() - place) as u32));
        let (ties, work) = (
            Some(Ties { old, allowance, weight: shop.mean_length }),
            TIE_WORK_PER_JOB * shop.jobs().pow(2).min(200 * shop.jobs()) as u64,
        );
        candidates.push(
            Annealing { shop, ties, heat: TIE_TEMPERATURES, work, stop, seed: settings.seed }
                .run(start, |_| true)
                .schedule(shop),
        );
    }
    let rank = |schedule: &Schedule| {
        let cost = schedule.check(instance).ok().filter(|&cost| cost <= allowance)?;
        let reordered = schedule.reordered(old).into_iter().filter(|&is| is).count();
        Some((
            reordered,
            cost,
            schedule.changeovers(instance).iter().map(|changeover| changeover.0).sum::<Cost>(),
        ))
    };
    let ranked = candidates
        .into_iter()
        .chain([best])
        .filter_map(|schedule| Some((rank(&schedule)?, schedule)));
    ranked.min_by_key(|(rank, _)| *rank).expect("the best is allowed").1
}
