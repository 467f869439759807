//! Some of the jobs, solved as if they had all the machines to themselves.

use pwc_model::{Arrivals, Cost, Incumbent, JobId, Placement, Schedule, StopReason, Subinstance};

use super::tuning::*;
use super::turn;
use crate::stage::Stage;
use crate::step::{Record, Resources, Step};
use crate::tuning::Work;

pub(crate) struct Block {
    own: Subinstance,
    schedule: Schedule,
    unwritten: bool,
    bound: Cost,
    stage: Stage,
    record: Record,
}

impl Block {
    /// The block starts from the order of `placements`, or if that misses a hard limit, from the
    /// incumbent of the `whole` instance.
    pub(crate) fn new(whole: &Incumbent, mut ids: Vec<JobId>, placements: &[Placement]) -> Self {
        ids.sort_unstable();
        let own = Subinstance::new(whole.instance(), &ids);
        let mut schedule = own.schedule(whole.instance(), placements);
        if schedule.overrun(own.instance()) > 0 {
            schedule = own.schedule(whole.instance(), whole.schedule().placements());
        }
        let best = Incumbent::new(own.instance(), schedule);
        let (schedule, bound) = (best.schedule().clone(), best.bound());
        let stage = best.check().map_or_else(Stage::Over, |()| Stage::Fresh);
        drop(best);
        let record = Record::new(bound);
        Self { own, schedule, unwritten: true, bound, stage, record }
    }

    /// The block of all jobs, which goes on from what has been done for the whole instance.
    pub(crate) fn whole(best: &Incumbent, arrivals: Arrivals) -> Self {
        Self {
            own: Subinstance::all(best.instance()),
            schedule: best.schedule().clone(),
            unwritten: false,
            bound: best.bound(),
            stage: Stage::Dispatched(Box::new(arrivals)),
            record: Record::new(best.bound()),
        }
    }

    pub(crate) fn merged(
        whole: &Incumbent,
        mut parts: Vec<Self>,
        placements: &[Placement],
    ) -> Self {
        if parts.len() == 1 {
            return parts.swap_remove(0);
        }
        let mut block =
            Self::new(whole, parts.iter().flat_map(Self::jobs).copied().collect(), placements);
        block.bound = block.bound.max(block.own.own_bound(parts.iter().map(Self::bound).sum()));
        block.record.root_bound = block.own.own_value(parts.iter().map(Self::root_bound).sum());
        block.record.nodes = parts.iter().map(Self::nodes).sum();
        block
    }

    /// Takes one step. It fails only if the whole search must stop.
    pub(crate) fn advance(&mut self, resources: Resources) -> Result<(), StopReason> {
        resources.stop.check()?;
        let _span = tracing::debug_span!("block", jobs = self.jobs().len()).entered();
        let instance = self.own.instance();
        let mut best = Incumbent::new(instance, std::mem::take(&mut self.schedule));
        best.raise_bound(self.bound);
        let cost = best.cost();
        self.record.work += self.jobs().len() as Work;
        let mut step = Step::new(&mut best, resources, self.record);
        let stage = std::mem::replace(&mut self.stage, Stage::Fresh);
        let next = turn::take(stage, instance, &mut step);
        self.record = step.finish();
        self.stage = best.check().and(next).unwrap_or_else(Stage::Over);
        (self.schedule, self.bound) = (best.schedule().clone(), best.bound());
        self.unwritten |= best.cost() < cost;
        resources.stop.check()
    }

    /// Writes the jobs' placements in the whole instance, and says whether they are new.
    pub(crate) fn write(&mut self, placements: &mut [Placement]) -> bool {
        if self.unwritten {
            self.own.write(&self.schedule, placements);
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
        size_of::<Self>() + BLOCK_BYTES_PER_JOB * self.jobs().len() + self.stage.bytes()
    }

    pub(crate) fn jobs(&self) -> &[JobId] {
        self.own.jobs()
    }

    pub(crate) fn bound(&self) -> Cost {
        self.own.whole_cost(self.bound)
    }

    pub(crate) fn root_bound(&self) -> f64 {
        self.own.whole_value(self.record.root_bound.min(self.bound as f64))
    }

    pub(crate) fn nodes(&self) -> u64 {
        self.record.nodes
    }

    pub(crate) fn work(&self) -> Work {
        self.record.work
    }

    pub(crate) fn work_per_job(&self) -> Work {
        self.record.work / self.jobs().len() as Work
    }
}
