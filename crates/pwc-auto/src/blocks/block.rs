//! Some of the jobs, solved as if they had all the machines to themselves.

use std::sync::Arc;

use pwc_model::{Arrivals, Cost, Incumbent, Instance, JobId, Schedule, StopReason, Time};

use super::partition;
use super::tuning::*;
use super::turn;
use crate::heuristics::subproblems::Subproblems;
use crate::stage::Stage;
use crate::step::{Record, Resources, Step};
use crate::tuning::Work;

pub(crate) struct Block {
    /// The whole instance's id of each job, rising, so that the jobs stay by rank.
    ids: Vec<JobId>,
    /// The block's time zero, and what that takes off its costs.
    origin: (Time, Cost),
    instance: Arc<Instance>,
    schedule: Schedule,
    unwritten: bool,
    bound: Cost,
    stage: Stage,
    subproblems: Subproblems,
    record: Record,
}

impl Block {
    /// The block starts from the order of `starts`.
    pub(crate) fn new(whole: &Instance, mut ids: Vec<JobId>, starts: &[Time]) -> Self {
        ids.sort_unstable();
        let (instance, zero) = partition::part(whole, &ids, whole.machines());
        let best =
            Incumbent::new(&instance, Schedule::from_starts(&instance, |job| starts[ids[job]]));
        let (schedule, bound) = (best.schedule().clone(), best.bound());
        let stage = best.check().map_or_else(Stage::Over, |()| Stage::Fresh);
        drop(best);
        let always_late = instance.jobs().iter().filter(|job| job.due == 0);
        let origin = (zero, zero * always_late.map(|job| job.weight).sum::<Cost>());
        let record = Record { root_bound: bound as f64, ..Record::default() };
        Self {
            ids,
            origin,
            instance: Arc::new(instance),
            schedule,
            unwritten: true,
            bound,
            stage,
            subproblems: Subproblems::new(),
            record,
        }
    }

    /// The block of all jobs, which goes on from what has been done for the whole instance.
    pub(crate) fn whole(best: &Incumbent, arrivals: Arrivals) -> Self {
        Self {
            ids: (0..best.instance().jobs().len()).collect(),
            origin: (0, 0),
            instance: Arc::new(best.instance().clone()),
            schedule: best.schedule().clone(),
            unwritten: false,
            bound: best.bound(),
            stage: Stage::Dispatched(Box::new(arrivals)),
            subproblems: Subproblems::new(),
            record: Record { root_bound: best.bound() as f64, ..Record::default() },
        }
    }

    pub(crate) fn merged(whole: &Instance, mut parts: Vec<Self>, starts: &[Time]) -> Self {
        if parts.len() == 1 {
            return parts.swap_remove(0);
        }
        let mut block =
            Self::new(whole, parts.iter().flat_map(Self::jobs).copied().collect(), starts);
        block.bound = block.bound.max(parts.iter().map(Self::bound).sum::<Cost>() - block.origin.1);
        block.record.root_bound =
            parts.iter().map(Self::root_bound).sum::<f64>() - block.origin.1 as f64;
        block.record.nodes = parts.iter().map(Self::nodes).sum();
        block
    }

    /// Takes one step. It fails only if the whole search must stop.
    pub(crate) fn advance(&mut self, resources: Resources) -> Result<(), StopReason> {
        resources.stop.check()?;
        let _span = tracing::debug_span!("block", jobs = self.ids.len()).entered();
        let mut best = Incumbent::new(&self.instance, std::mem::take(&mut self.schedule));
        best.raise_bound(self.bound);
        let cost = best.cost();
        self.record.work += self.ids.len() as Work;
        let mut step = Step::new(&mut best, resources, self.record);
        let stage = std::mem::replace(&mut self.stage, Stage::Fresh);
        let next = turn::take(stage, &mut self.subproblems, &self.instance, &mut step);
        self.record = step.finish();
        self.stage = best.check().and(next).unwrap_or_else(Stage::Over);
        (self.schedule, self.bound) = (best.schedule().clone(), best.bound());
        self.unwritten |= best.cost() < cost;
        resources.stop.check()
    }

    /// Writes the jobs' starts, by the whole instance's ids, and says whether they are new.
    pub(crate) fn write_starts(&mut self, starts: &mut [Time]) -> bool {
        if self.unwritten {
            for (&id, at) in self.ids.iter().zip(self.schedule.placements()) {
                starts[id] = self.origin.0 + at.start;
            }
        }
        std::mem::take(&mut self.unwritten)
    }

    pub(crate) fn can_advance(&self) -> bool {
        !matches!(self.stage, Stage::Over(_))
    }

    /// Why the block has ended without a proof, if it has.
    pub(crate) fn given_up(&self) -> Option<StopReason> {
        match self.stage {
            Stage::Over(reason) if reason != StopReason::Proved => Some(reason),
            _ => None,
        }
    }

    /// The memory that the block holds between steps.
    pub(crate) fn bytes(&self) -> usize {
        size_of::<Self>() + BLOCK_BYTES_PER_JOB * self.ids.len() + self.stage.bytes()
    }

    pub(crate) fn jobs(&self) -> &[JobId] {
        &self.ids
    }

    pub(crate) fn bound(&self) -> Cost {
        self.origin.1 + self.bound
    }

    pub(crate) fn root_bound(&self) -> f64 {
        self.origin.1 as f64 + self.record.root_bound.min(self.bound as f64)
    }

    pub(crate) fn nodes(&self) -> u64 {
        self.record.nodes
    }

    pub(crate) fn work_per_job(&self) -> Work {
        self.record.work / self.ids.len() as Work
    }
}
