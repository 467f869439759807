//! The entry point.

use pwc_model::{Incumbent, Instance, Stop, StopReason};
use pwc_search::{Method, Observer, Outcome, Progress, Settings, SolveError};

use crate::dispatch::{by_rules, from_old};
use crate::rounds::{Rounds, within_limits};
use crate::shop::Shop;
use crate::ties::settle;

/// Solves the instance by [`Method::Auto`], by annealing alone as [`Method::Ils`], or by dispatch as [`Method::Wspt`]. At any
/// limit it returns the best schedule and bound that it has.
pub fn solve(instance: &Instance, settings: &Settings) -> Result<Outcome, SolveError> {
    solve_with_progress(instance, settings, |_| {})
}

/// As [`solve`], calling `observer` at the start and whenever the cost or the bound improves.
pub fn solve_with_progress(
    instance: &Instance,
    settings: &Settings,
    mut observer: impl FnMut(Progress) + Send,
) -> Result<Outcome, SolveError> {
    solve_observed(instance, settings, &mut |progress, _| observer(progress))
}

#[doc(hidden)]
pub fn solve_observed(
    instance: &Instance,
    settings: &Settings,
    observer: Observer,
) -> Result<Outcome, SolveError> {
    let Some(web) = instance.web() else {
        return pwc_auto::solve_observed(instance, settings, observer);
    };
    if ![Method::Auto, Method::Ils, Method::Wspt].contains(&settings.method) {
        instance.require_no_links(format_args!("the method `{}`", settings.method))?;
    }
    let whole = Stop::on(settings.cancel.clone()).within(settings.time_limit);
    let shop = &Shop::new(instance, web, false);
    if !shop.can_bind() {
        return pwc_auto::solve_observed(&instance.without_links(), settings, observer);
    }
    let has_ties =
        settings.method != Method::Wspt && shop.has_setups || !settings.old_plan.is_empty();
    let stop = &whole.within(settings.search_time(has_ties));
    let warm_start = settings.checked_start(instance)?;

    let old = (!settings.old_plan.is_empty()).then(|| from_old(shop, &settings.old_plan));
    let line = old
        .into_iter()
        .chain([by_rules(shop, stop)])
        .min_by_key(|line| line.rating(shop))
        .expect("there is one");
    let first = match warm_start {
        _ if line.rating(shop).0 == 0 => line.schedule(shop),
        Some(schedule) => schedule.clone(),
        None => within_limits(shop, line, settings, stop)?,
    };
    let mut best = Incumbent::new(instance, first);
    warm_start.into_iter().for_each(|schedule| _ = best.offer(schedule.clone()));
    best.raise_bound(shop.windows.bound(instance));
    let mut best = best.observed(|cost, bound, schedule| {
        let progress = Progress::new(cost, bound);
        observer(progress, &|| schedule.clone());
        progress.gap_beyond(settings.sunk_cost) <= settings.gap
    });
    let ended = match settings.method {
        Method::Wspt => best.check(),
        _ => best.check().and_then(|()| Rounds::new(shop, settings, stop, &mut best).run()),
    };
    let mut schedule = best.schedule().clone();
    if has_ties {
        schedule = settle(
            shop,
            schedule,
            settings.allowance(best.cost()),
            (settings, &whole.within(settings.settling_time())),
        );
    }
    Ok(Outcome::so_far(instance, schedule, best.bound())
        .ended_by(ended.err().unwrap_or(StopReason::Finished)))
}
