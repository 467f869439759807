//! The search for a schedule without a late job, from one with few.
//!
//! Annealing gives up one job for the others' sake, and then finds no way back, since each step towards it makes others
//! late. So the jobs that stay late weigh more with each pass, until some other job gives way, and then weighs more too.

use pwc_model::{Cost, Instance, Schedule, Stop};

use crate::annealing::{Outlook, Style};
use crate::stretch::Stretch;
use crate::tuning::*;

/// Anneals a feasible schedule for about so many `moves` for each job. It returns the best feasible one that it
/// has met, and its work in jobs priced.
#[doc(hidden)]
pub fn relieve(
    instance: &Instance,
    schedule: &Schedule,
    moves: usize,
    seed: u64,
    stop: &Stop,
) -> (Schedule, u64) {
    let (count, rated) = (instance.jobs().len(), |schedule: &Schedule| {
        schedule.check(instance).unwrap_or(Cost::MAX)
    });
    let (mut best, mut current) = ((rated(schedule), schedule.clone()), schedule.clone());
    let (mut stresses, mut work) = (vec![1; count], 0);
    let weight = (0..count).map(|job| instance.steepest(job) as f64).sum::<f64>() / count as f64;
    for pass in 0..moves as u64 {
        for (job, stress) in stresses.iter_mut().enumerate() {
            let is_late = instance.cost(job, current.run(instance, job)) > instance.least_cost(job);
            *stress = (*stress << u32::from(is_late)).min(MOST_STRESS);
        }
        let stressed =
            instance.reweighted(|job| instance.jobs()[job].weight.saturating_mul(stresses[job]));
        let Some(stressed) = stressed.filter(|_| {
            best.0 > instance.no_wait_cost()
                && work / MOVE_JOBS < (moves * count) as u64
                && stop.check().is_ok()
        }) else {
            break;
        };
        let whole = &Stretch::all(&stressed, &current, count, count)[0];
        // Every other pass looks twice as far.
        let sight = 1 << (pass + 1).trailing_zeros();
        let style = Style {
            depth: RELIEF_DEPTH,
            outlook: Outlook::Guarded { sight: if pass == 0 { usize::MAX } else { sight }, weight },
        };
        let (found, priced) = whole.anneal_from(
            RELIEF_HEAT,
            &stressed,
            (style, RELIEF_MOVES),
            seed.wrapping_add(pass),
            stop,
        );
        let mut placements = current.placements().to_vec();
        found.into_iter().for_each(|(job, at)| placements[job] = at);
        (current, work) = (
            Schedule::packed(instance, |job| placements[job]),
            work + priced + MOVE_JOBS * TIMING_JOBS * count as u64,
        );
        best = std::cmp::min_by_key(best, (rated(&current), current.clone()), |(cost, _)| *cost);
    }
    (best.1, work)
}

#[cfg(test)]
mod tests {
    use pwc_instance::{Generator, Planted};

    use super::*;

    #[test]
    fn it_leaves_no_job_late_where_a_plan_was_planted() {
        for seed in 0..6 {
            let mut generator = Generator::new(150, 3, 0.0);
            (generator.seed, generator.planted) = (seed, Some(Planted::new(0.1, 0.0)));
            generator.families = 4 * (seed as usize % 2);
            let (instance, stop) = (generator.generate().unwrap().overrun(), Stop::default());
            let first = crate::dispatch(&instance);
            assert!(first.check(&instance).unwrap() > 0, "seed {seed}");
            let (relieved, _) = relieve(&instance, &first, 20_000, seed, &stop);
            assert_eq!(relieved.check(&instance), Ok(0), "seed {seed}");
        }
    }
}
