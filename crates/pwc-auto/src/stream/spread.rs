//! Prices know nothing of changeovers. So a stream starts from those of the same jobs with the incumbent's changeover
//! time spread over them. That list is no relaxation, so its bound only steers.

use std::sync::Arc;

use pwc_dual::{PriceAscent, Prices};
use pwc_model::{Arrivals, JobId, Schedule, StopReason};

use crate::step::Step;

/// The prices, and perhaps a draft that follows them. `None` if that list is out of range.
pub(super) fn spread_prices(
    step: &mut Step,
) -> Result<Option<(Prices, Option<Schedule>)>, StopReason> {
    let (instance, resources) = (step.best.instance(), step.resources);
    let time = step.best.schedule().changeovers(instance).iter().map(|&(length, _)| length).sum();
    let Some(spread) = instance.with_changeovers_spread(time).map(Arc::new) else {
        return Ok(None);
    };
    resources.stop.check()?;
    let arrivals = Arrivals::new(&spread);
    let schedule = pwc_ils::dispatch_arrivals(&spread, &arrivals);
    let Ok(cost) = schedule.check(&spread) else { return Ok(None) };
    let mut ascent = PriceAscent::new(&spread, &arrivals, &schedule, resources.stop)?
        .on(resources.arch(), resources.threads);
    if ascent.is_coarse() && ascent.prices().bound() < cost {
        ascent.improve(&schedule, cost, resources.memory, resources.stop)?;
    }
    step.record.work += ascent.work();
    tracing::debug!(
        time,
        cost,
        bound = ascent.prices().bound(),
        "priced with the changeovers spread"
    );
    // Machines that are set up differently are alike there.
    let kinds = |job: JobId| {
        let suits = |machine| {
            ascent
                .target_kinds()
                .get(job)
                .is_none_or(|kinds| kinds.contains(&spread.kind_of(machine).place()))
        };
        instance
            .kinds()
            .filter(|kind| kind.machines().any(suits))
            .map(|kind| kind.place())
            .collect()
    };
    let (targets, kinds) =
        (ascent.targets(), Vec::from_iter((0..ascent.targets().len()).map(kinds)));
    let draft =
        (!targets.is_empty()).then(|| pwc_ils::dispatch_on_kinds(instance, targets, &kinds));
    Ok(Some((ascent.finish(), draft)))
}
