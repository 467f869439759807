//! Multi-start iterated local search, after Kramer and Subramanian (the paper's section 5.2).

use std::time::Duration;

use pwc_model::{Incumbent, Instance, Pace, Schedule, Stop, StopReason, Time};
use rand::{Rng, RngExt};

use crate::admission::admit;
use crate::annealing::{Outlook, Style};
use crate::descent::Descent;
use crate::dispatch;
use crate::local_search::LocalSearch;
use crate::stretch::Stretch;
use crate::tuning::{FIRST_MOVES, GREAT_HEAT, HEAT, PATIENCE, SHALLOW_DEPTH, STARTS};

/// The paper's upper bound: improves `best` by ten starts of iterated local search. With due dates,
/// the first start is annealed.
///
/// It returns [`StopReason::Finished`] when the starts are done or `n / 5` seconds have passed,
/// though that limit never cuts the first descent. `stop`, and a gap that `best` accepts, end it
/// at any point. Unless time ends it, a seed always gives the same schedule.
///
/// # Panics
/// Unless the objective [is a sum](pwc_model::Objective::is_sum).
pub fn search(best: &mut Incumbent, seed: u64, stop: &Stop) -> StopReason {
    let _span = tracing::info_span!("ils").entered();
    let limit = Duration::from_millis(200 * best.instance().jobs().len() as u64);
    let ended = all_starts(best, seed, limit, stop);
    tracing::info!(cost = best.cost(), "local search ended");
    match ended {
        Err(StopReason::TimeLimit) => stop.check().err().unwrap_or(StopReason::Finished),
        other => other.err().unwrap_or(StopReason::Finished),
    }
}

/// Descends from a feasible `schedule`, then perturbs and descends `iterations` times.
///
/// The result is never dearer, and the same for a seed unless `stop` cuts the search. An
/// iteration works around a few jobs only, so a thorough search takes several for each job.
///
/// # Panics
/// Unless the objective [is a sum](pwc_model::Objective::is_sum).
pub fn improve(
    instance: &Instance,
    schedule: &Schedule,
    iterations: usize,
    seed: u64,
    stop: &Stop,
) -> Schedule {
    let mut search = LocalSearch::new(instance, schedule, seed, stop);
    search.iterate(iterations);
    search.schedule()
}

fn all_starts(
    best: &mut Incumbent,
    seed: u64,
    limit: Duration,
    stop: &Stop,
) -> Result<(), StopReason> {
    best.check().and(stop.check())?;
    let instance = best.instance();
    let limit = stop.within(limit);
    let mut descent = Descent::new(instance, best.schedule(), seed);
    for start in 0..STARTS {
        if start > 0 {
            let shaken = shaken_dispatch(instance, &mut descent.random);
            let is_feasible = !instance.has_hard_limits() || shaken.check(instance).is_ok();
            descent.restart(if is_feasible { &shaken } else { best.schedule() });
        }
        let first_stop = if start == 0 { stop } else { &limit };
        // Unless the cost is a ramp, a descent takes far longer than annealing.
        let descends_first = start > 0 || instance.objective().is_ramp();
        let ended = match descends_first {
            true => descent.everywhere(&mut Pace::new(first_stop)),
            false => Ok(()),
        };
        let ended = ended
            .and_then(
                |()| if start == 0 { anneal(&mut descent, best, seed, &limit) } else { Ok(()) },
            )
            .and_then(|()| iterate(&mut descent, best, &limit));
        offer(&descent, best).and(ended).and(limit.check())?;
    }
    Ok(())
}

/// With due dates or changeovers, rounds of annealing on the whole schedule come first, each twice as long as the last.
fn anneal<'a>(
    descent: &mut Descent<'a>,
    best: &mut Incumbent<'a>,
    seed: u64,
    stop: &Stop,
) -> Result<(), StopReason> {
    let instance = best.instance();
    if instance.objective().is_linear() && !instance.has_changeovers() {
        return Ok(());
    }
    offer(descent, best)?;
    let count = instance.jobs().len();
    let depth = if instance.objective().is_ramp() { count } else { SHALLOW_DEPTH };
    for round in 0..=count.ilog2() {
        let (heat, moves) = (if round % 2 == 0 { HEAT } else { GREAT_HEAT }, FIRST_MOVES << round);
        if instance.siding().is_some() {
            best.offer(
                admit(instance, best.schedule(), count << round, seed ^ u64::from(round), stop).0,
            );
            best.check().and(stop.check())?;
            continue;
        }
        let whole = &Stretch::all(instance, best.schedule(), count, count)[0];
        let (found, _) = whole.anneal_from(
            heat,
            instance,
            (Style { depth, outlook: Outlook::Priced }, moves),
            &[seed ^ u64::from(round)],
            stop,
        );
        stop.check()?;
        best.offer_if_in_time(best.schedule().repacked(instance, &found));
        best.check()?;
    }
    descent.restart(best.schedule());
    Ok(())
}

fn iterate(descent: &mut Descent, best: &mut Incumbent, stop: &Stop) -> Result<(), StopReason> {
    let count = best.instance().jobs().len();
    let mut pace = Pace::new(stop);
    let (mut iteration, mut last_gain) = (0, 0);
    while iteration < last_gain + PATIENCE * count {
        // An offer checks the whole schedule, which costs as much as many iterations.
        if iteration % (1 + count / 16) == 0 {
            offer(descent, best)?;
        }
        let before = descent.cost();
        descent.kick(&mut pace)?;
        iteration += 1;
        if descent.cost() < before {
            last_gain = iteration;
        }
    }
    descent.everywhere(&mut pace)
}

fn offer(descent: &Descent, best: &mut Incumbent) -> Result<(), StopReason> {
    if descent.cost() < best.cost() {
        best.offer(descent.schedule());
    }
    best.check()
}

/// The dispatch order, with each job put back by up to two mean lengths.
fn shaken_dispatch(instance: &Instance, random: &mut impl Rng) -> Schedule {
    let spread = (2.0 * instance.mean_length()) as Time;
    let mut keys: Vec<_> = (dispatch(instance).placements().iter().zip(0..))
        .map(|(at, job)| (at.start + random.random_range(0..=spread), job))
        .collect();
    keys.sort_unstable();
    Schedule::from_order(instance, keys.into_iter().map(|(_, job)| job))
}

#[cfg(test)]
mod tests {
    use pwc_instance::Generator;
    use pwc_model::Cancel;
    use pwc_model::testing::{Family, optimum, with_due_dates};

    use super::*;

    fn searched(instance: &Instance, seed: u64) -> Schedule {
        let mut best = Incumbent::new(instance, dispatch(instance));
        let reason = search(&mut best, seed, &Stop::default());
        assert_eq!(reason, best.check().err().unwrap_or(StopReason::Finished));
        best.schedule().clone()
    }

    #[test]
    fn finds_the_optimum_of_tiny_instances() {
        for seed in 0..180 {
            let instance = Family::of_seed(seed).instance(seed as usize % 9, seed);
            for instance in [with_due_dates(&instance, seed), instance] {
                assert_eq!(
                    searched(&instance, 0).check(&instance),
                    Ok(optimum(&instance)),
                    "{seed}"
                );
            }
        }
    }

    #[test]
    fn a_seed_fixes_the_result_and_iterations_improve_it() {
        let instance = Generator::new(60, 3, 0.6).generate().unwrap();
        let start = dispatch(&instance);
        let run = |iterations| improve(&instance, &start, iterations, 5, &Stop::default());
        assert_eq!(run(300), run(300));
        let costs = [start.clone(), run(0), run(300)].map(|s| s.check(&instance).unwrap());
        assert!(costs[0] > costs[1] && costs[1] > costs[2], "{costs:?}");
    }

    #[test]
    fn the_first_descent_outlasts_the_searchs_own_limit() {
        let (instance, stop) = (Generator::new(60, 3, 0.6).generate().unwrap(), Stop::default());
        let mut best = Incumbent::new(&instance, dispatch(&instance));
        assert_eq!(all_starts(&mut best, 5, Duration::ZERO, &stop), Err(StopReason::TimeLimit));
        assert_eq!(best.schedule(), &improve(&instance, &dispatch(&instance), 0, 5, &stop));
    }

    #[test]
    fn a_cancel_ends_endless_iterations_and_a_search() {
        let instance = Generator::new(2000, 4, 0.6).generate().unwrap();
        let (start, cancel) = (dispatch(&instance), Cancel::default());
        let stop = Stop::on(cancel.clone());
        let first = start.check(&instance).unwrap();
        let mut best = Incumbent::new(&instance, start.clone()).watched(|cost, _| {
            if cost < first {
                cancel.cancel();
            }
            false
        });
        assert_eq!(search(&mut best, 0, &stop), StopReason::Interrupted);
        assert!(
            improve(&instance, &start, usize::MAX, 0, &stop).check(&instance).unwrap() <= first
        );
    }
}
