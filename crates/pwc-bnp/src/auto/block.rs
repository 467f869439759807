//! Some of the jobs, solved as if they had all the machines to themselves.

use std::sync::Arc;

use pwc_instance::{Cost, Incumbent, Instance, Job, JobId, Schedule, StopReason, Time};

use super::context::{Resources, Work};
use super::price_search::PriceSearch;
use super::root::Root;
use super::tree::Tree;

pub(super) struct Block {
    /// The whole instance's id of each job, in WSPT order.
    ids: Vec<JobId>,
    /// The block's time zero, and what that takes off its costs.
    origin: (Time, Cost),
    instance: Arc<Instance>,
    schedule: Schedule,
    unwritten: bool,
    bound: Cost,
    stage: Stage,
    record: Record,
}

/// What a block has done so far.
#[derive(Default)]
pub(super) struct Record {
    pub(super) work: Work,
    pub(super) nodes: u64,
    /// The best bound of a relaxation at the root.
    pub(super) root_bound: f64,
}

impl Record {
    /// Takes a relaxation's bound, and fails if that ends the block.
    pub(super) fn relaxed(&mut self, best: &mut Incumbent, bound: Cost) -> Result<(), StopReason> {
        self.root_bound = self.root_bound.max(bound as f64);
        best.raise_bound(bound);
        best.check()
    }
}

/// The stages, in order. A step does a bounded piece of one, and may hand over to the next.
pub(super) enum Stage {
    Fresh,
    Prices(Box<PriceSearch>),
    Root(Box<Root>),
    Tree(Box<Tree>),
    /// Proved, or at the end of what the block can do for this reason.
    Over(StopReason),
}

impl Block {
    /// The block starts from the order of `starts`.
    pub(super) fn new(whole: &Instance, ids: Vec<JobId>, starts: &[Time]) -> Self {
        let all = whole.jobs();
        let ids = whole.wspt_order(ids);
        let zero = ids.iter().map(|&id| all[id].release).min().unwrap_or(0);
        let jobs =
            ids.iter().map(|&id| Job::new(all[id].length, all[id].weight, all[id].release - zero));
        let instance = Instance::new(whole.machines().min(ids.len()), jobs.collect())
            .expect("a part of an instance is in range");
        let best =
            Incumbent::new(&instance, Schedule::from_starts(&instance, |job| starts[ids[job]]));
        let (schedule, bound) = (best.schedule().clone(), best.bound());
        let stage = best.check().map_or_else(Stage::Over, |()| Stage::Fresh);
        drop(best);
        let origin = (zero, zero * instance.jobs().iter().map(|job| job.weight).sum::<Cost>());
        let record = Record { root_bound: bound as f64, ..Record::default() };
        Self {
            ids,
            origin,
            instance: Arc::new(instance),
            schedule,
            unwritten: true,
            bound,
            stage,
            record,
        }
    }

    pub(super) fn merged(whole: &Instance, mut parts: Vec<Self>, starts: &[Time]) -> Self {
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
    pub(super) fn advance(&mut self, resources: Resources) -> Result<(), StopReason> {
        resources.stop.check()?;
        let _span = tracing::debug_span!("block", jobs = self.ids.len()).entered();
        let mut best = Incumbent::new(&self.instance, std::mem::take(&mut self.schedule));
        best.raise_bound(self.bound);
        let cost = best.cost();
        let record = &mut self.record;
        record.work += self.ids.len() as Work;
        let next = match std::mem::replace(&mut self.stage, Stage::Fresh) {
            Stage::Fresh => PriceSearch::begin(&self.instance, &mut best, record, resources),
            Stage::Prices(search) => search.step(&mut best, record, resources),
            Stage::Root(root) => root.step(&mut best, record, resources),
            Stage::Tree(tree) => tree.step(&mut best, record, resources),
            over @ Stage::Over(_) => Ok(over),
        };
        self.stage = best.check().and(next).unwrap_or_else(Stage::Over);
        (self.schedule, self.bound) = (best.schedule().clone(), best.bound());
        self.unwritten |= best.cost() < cost;
        resources.stop.check()
    }

    /// Writes the jobs' starts, by the whole instance's ids, and says whether they are new.
    pub(super) fn write_starts(&mut self, starts: &mut [Time]) -> bool {
        if self.unwritten {
            for (&id, at) in self.ids.iter().zip(self.schedule.placements()) {
                starts[id] = self.origin.0 + at.start;
            }
        }
        std::mem::take(&mut self.unwritten)
    }

    pub(super) fn can_advance(&self) -> bool {
        !matches!(self.stage, Stage::Over(_))
    }

    /// Why the block has ended without a proof, if it has.
    pub(super) fn given_up(&self) -> Option<StopReason> {
        match self.stage {
            Stage::Over(reason) if reason != StopReason::Proved => Some(reason),
            _ => None,
        }
    }

    /// The memory that the block holds between steps.
    pub(super) fn bytes(&self) -> usize {
        let stage = match &self.stage {
            Stage::Prices(search) => search.bytes(),
            Stage::Root(root) => root.bytes(),
            Stage::Tree(tree) => tree.bytes(),
            Stage::Fresh | Stage::Over(_) => 0,
        };
        size_of::<Self>() + 200 * self.ids.len() + stage
    }

    pub(super) fn jobs(&self) -> &[JobId] {
        &self.ids
    }

    pub(super) fn bound(&self) -> Cost {
        self.origin.1 + self.bound
    }

    pub(super) fn root_bound(&self) -> f64 {
        self.origin.1 as f64 + self.record.root_bound.min(self.bound as f64)
    }

    pub(super) fn nodes(&self) -> u64 {
        self.record.nodes
    }

    pub(super) fn work_per_job(&self) -> Work {
        self.record.work / self.ids.len() as Work
    }
}
