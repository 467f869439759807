//! The search for a schedule without a late job, from one with few.
//!
//! Annealing gives up one job for the others' sake, and then finds no way back, since each step towards it makes others
//! late. So the jobs that stay late weigh more with each pass, until some other job gives way, and then weighs more too.

use pwc_model::{Cost, Instance, JobId, Schedule, Stop};

use crate::annealing::{Outlook, Style};
use crate::stretch::Stretch;
use crate::tuning::*;

/// Anneals a feasible schedule for about so many `passes` over all jobs. It returns the best feasible one
/// that it has met, and its work in jobs priced.
#[doc(hidden)]
pub fn relieve(
    instance: &Instance,
    schedule: &Schedule,
    passes: usize,
    seed: u64,
    stop: &Stop,
) -> (Schedule, u64) {
    let count = instance.jobs().len();
    let cost_of = |schedule: &Schedule| schedule.check(instance).unwrap_or(Cost::MAX);
    let (mut best, mut least, mut current) =
        (schedule.clone(), cost_of(schedule), schedule.clone());
    let (mut stresses, mut work) = (vec![1; count], 0);
    let most_work = (passes as u64).saturating_mul(MOVE_JOBS * (RELIEF_MOVES * count) as u64);
    let weight = (0..count).map(|job| instance.steepest(job) as f64).sum::<f64>() / count as f64;
    for pass in 0_u64.. {
        if least == instance.no_wait_cost() || work >= most_work || stop.check().is_err() {
            break;
        }
        for (job, stress) in stresses.iter_mut().enumerate() {
            let is_late = instance.is_delayed(job, current.run(instance, job));
            *stress = (*stress << u32::from(is_late)).min(MOST_STRESS);
        }
        let stressed_weight =
            |job: JobId| instance.jobs()[job].weight.saturating_mul(stresses[job]);
        let Some(stressed) = instance.reweighted(stressed_weight) else { break };
        // The first pass saves time everywhere. Of the others, every second looks twice as far.
        let sight = if pass == 0 { usize::MAX } else { 1 << (pass + 1).trailing_zeros() };
        let style = Style { depth: MIDDLE_DEPTH, outlook: Outlook::Guarded { sight, weight } };
        let (effort, seed) = ((style, RELIEF_MOVES), seed.wrapping_add(pass));
        let whole = &Stretch::all(&stressed, &current, count, count)[0];
        let (found, priced) = whole.anneal_on_kinds(&stressed, effort, &[seed], stop);
        work += priced + MOVE_JOBS * TIMING_JOBS * count as u64;
        current = current.repacked(instance, &found);
        if cost_of(&current) < least {
            (best, least) = (current.clone(), cost_of(&current));
        }
    }
    (best, work)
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
            let (relieved, _) = relieve(&instance, &first, 33, seed, &stop);
            assert_eq!(relieved.check(&instance), Ok(0), "seed {seed}");
        }
    }
}
