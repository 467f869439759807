//! Iterated local search from ever new starts. On one machine with changeovers and a short queue, it does far better than annealing.

use pwc_ils::{LocalSearch, PATIENCE};
use pwc_model::{Instance, StopReason};

use super::anneal::doubled;
use super::tuning::*;
use crate::step::Step;
use crate::tuning::{LONG_QUEUE, Work};

pub(super) fn suits(instance: &Instance) -> bool {
    instance.has_changeovers()
        && instance.objective().is_ramp()
        && instance.jobs().len() <= LONG_QUEUE
        && instance.machines() == 1
}

/// One start, from the incumbent after a shake. The first ones give up sooner.
pub(super) fn search(step: &mut Step) -> Result<(), StopReason> {
    let (instance, round, stop) = (step.best.instance(), step.record.swept, step.resources.stop);
    let jobs = instance.jobs().len();
    let shake = jobs / JOBS_PER_SHAKE;
    let patience = doubled(1, round, Work::MAX).min(PATIENCE * jobs);
    let mut search =
        LocalSearch::new(instance, step.best.schedule(), step.seed(), stop).shaken(shake);
    let (mut ended, mut in_vain) = (search.descend(), 0);
    while ended.is_ok() && in_vain < patience && search.cost() > step.best.bound() {
        let before = search.cost();
        ended = search.kick();
        in_vain = if search.cost() < before { 0 } else { in_vain + 1 };
    }
    let has_found = search.cost() < step.best.cost() && step.best.offer(search.schedule());
    step.record.swept += 1;
    step.polished("a new start", MOVE_WORK * (search.moves() + patience as u64), has_found);
    ended
}
