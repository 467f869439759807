//! Solves the jobs of a few machines again, with the other machines as they are.

use pwc_model::{Incumbent, JobId, Schedule, StopReason, Subinstance};
use pwc_search::{Part, Threads};
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

use super::anneal;
use super::polish::polish;
use super::share::Share;
use super::tuning::*;
use crate::stage::Stage;
use crate::step::{Record, Resources, Step};
use crate::tuning::Work;

pub(crate) struct Subproblems {
    /// About how many jobs the next one has.
    jobs: f64,
    share: Share,
}

impl Subproblems {
    pub(crate) fn new() -> Self {
        Self { jobs: FIRST_SUBPROBLEM, share: Share::default() }
    }

    pub(crate) fn is_due(&self, step: &Step) -> bool {
        let (jobs, machines) = (step.best.instance().jobs().len(), step.best.instance().machines());
        let (delay, least) = if step.resources.settings.eager {
            (0, EAGER_SUBPROBLEM_MACHINES)
        } else {
            (SUBPROBLEM_DELAY, SUBPROBLEM_MACHINES)
        };
        step.uses(Part::Subproblems)
            && !anneal::is_used(step)
            && step.best.instance().siding().is_none()
            && machines >= least
            && jobs <= LONGEST_LANE * machines
            && self.share.allowance(step.work().saturating_sub(delay), SUBPROBLEM_RATES) > 0
    }

    /// Solves as many as are due.
    pub(crate) fn improve(&mut self, step: &mut Step) -> Result<(), StopReason> {
        let (jobs, machines) = (step.best.instance().jobs().len(), step.best.instance().machines());
        while self.is_due(step) {
            let count =
                (self.jobs as usize * machines / jobs).clamp(2, machines - machines.div_ceil(3));
            let (before, cost) = (step.work(), step.best.cost());
            let is_proved = solve(step, count)?;
            let has_found = step.best.cost() < cost;
            self.share.spend(step.work() - before, has_found);
            self.jobs *= match (has_found, is_proved) {
                (true, _) => 1.0,
                (false, true) => SUBPROBLEM_GROWTH,
                (false, false) => 1.0 / SUBPROBLEM_GROWTH,
            };
            self.jobs = self.jobs.min(jobs as f64);
            tracing::debug!(count, is_proved, gain = cost - step.best.cost(), "solved again");
            step.best.check()?;
        }
        Ok(())
    }
}

/// Says whether the subproblem was solved to the end.
fn solve(step: &mut Step, machines: usize) -> Result<bool, StopReason> {
    let (whole, old) = (step.best.instance(), step.best.schedule());
    let mut sequences = Vec::from_iter(old.sequences().into_iter().enumerate());
    sequences.shuffle(&mut ChaCha8Rng::seed_from_u64(step.seed()));
    let (chosen, lanes): (_, Vec<_>) = sequences.into_iter().rev().take(machines).unzip();
    let mut ids: Vec<JobId> = lanes.concat();
    ids.sort_unstable();
    step.record.work += whole.jobs().len() as Work;
    if ids.is_empty() {
        return Ok(true);
    }
    let (subinstance, mut placements) =
        (Subinstance::on(whole, &ids, chosen), old.placements().to_vec());
    let part = subinstance.instance();
    let mut best = Incumbent::new(part, subinstance.schedule(whole, &placements));
    let resources = Resources { threads: Threads::ONE, ..step.resources };
    let mut inner = Step::new(&mut best, resources, Record::default());
    let _span = tracing::debug_span!("subproblem").entered();
    let mut stage = Ok(Stage::Fresh);
    while let Ok(current) = stage
        && inner.work() < SUBPROBLEM_WORK * ids.len() as Work
        && !matches!(current, Stage::Over(_))
    {
        stage = polish(&mut inner).and_then(|()| current.advance(part, &mut inner));
    }
    step.record.work += inner.work();
    drop(inner);
    subinstance.write(best.schedule(), &mut placements);
    step.best.offer(Schedule::new(placements));
    step.resources.stop.check().map(|()| best.check().is_err())
}

#[cfg(test)]
mod tests {
    use pwc_instance::Generator;
    use pwc_model::testing::optimum;
    use pwc_model::{Instance, Stop};
    use pwc_search::{Reduction, Settings};

    use super::*;

    #[test]
    fn it_makes_the_chosen_machines_optimal_and_leaves_the_others() {
        let (settings, stop) = (Settings::default(), Stop::default());
        let resources =
            Resources { settings: &settings, stop: &stop, threads: Threads::ONE, memory: 1 << 30 };
        let drawn = Generator::new(16, 4, 0.6).generate().unwrap();
        let instance = Reduction::new(&drawn).instance().clone();
        let old = Schedule::from_order(&instance, (0..16).rev());
        let mut best = Incumbent::new(&instance, old.clone());
        assert_eq!(solve(&mut Step::new(&mut best, resources, Record::default()), 2), Ok(true));

        let (old, new) = (old.sequences(), best.schedule().sequences());
        let changed: Vec<_> = new.iter().filter(|jobs| !old.contains(jobs)).collect();
        let jobs = changed.iter().copied().flatten().map(|&job| instance.jobs()[job]).collect();
        let cost =
            |&job: &JobId| instance.jobs()[job].cost_at(best.schedule().placements()[job].start);
        assert_eq!(changed.len(), 2);
        assert_eq!(
            changed.into_iter().flatten().map(cost).sum::<i64>(),
            optimum(&Instance::new(2, jobs).unwrap())
        );
    }
}
