//! The stages of a block, and their order. No stage knows of another.

use std::sync::Arc;

use pwc_dual::mean_busy_time_bound;
use pwc_instance::{Arrivals, Instance, StopReason};
use pwc_search::Part;

use crate::polish::polish;
use crate::price_stage::PriceStage;
use crate::root::Root;
use crate::step::Step;
use crate::tree::Tree;

pub(crate) enum Stage {
    Fresh,
    /// It has had dispatch and the mean-busy-time bound.
    Dispatched(Box<Arrivals>),
    Prices(Box<PriceStage>),
    Root(Box<Root>),
    Tree(Box<Tree>),
    /// Proved, or at the end of what the block can do for this reason.
    Over(StopReason),
}

impl Stage {
    /// Takes one step, and returns the stage of the next.
    pub(crate) fn advance(
        self,
        instance: &Arc<Instance>,
        step: &mut Step,
    ) -> Result<Self, StopReason> {
        polish(step).and(step.best.check())?;
        Ok(match self {
            Self::Fresh => {
                let arrivals = Arrivals::new(instance);
                step.best.offer(pwc_ils::dispatch_arrivals(instance, &arrivals));
                step.relaxed(mean_busy_time_bound(instance, &arrivals))?;
                Self::Dispatched(Box::new(arrivals)).advance(instance, step)?
            }
            Self::Dispatched(arrivals) => {
                Self::Prices(Box::new(PriceStage::new(instance, &arrivals, step)?))
            }
            Self::Prices(mut stage) if stage.is_ready_for_diagram(step) => {
                match Root::build(stage.prices(), step)? {
                    Some(root) => Self::Root(Box::new(root)),
                    None => {
                        stage.do_without_diagram(step);
                        Self::Prices(stage)
                    }
                }
            }
            Self::Prices(mut stage) => stage.improve(step).map(|()| Self::Prices(stage))?,
            Self::Root(mut root) => match root.improve(step)? {
                true => Self::Root(root),
                false if step.uses(Part::Tree) => Self::Tree(Box::new(Tree::new(root.finish()))),
                false => Self::Over(StopReason::MemoryLimit),
            },
            Self::Tree(mut tree) => tree.improve(step).map(|()| Self::Tree(tree))?,
            Self::Over(reason) => Self::Over(reason),
        })
    }

    /// The memory that the stage holds between steps.
    pub(crate) fn bytes(&self) -> usize {
        match self {
            Self::Prices(stage) => stage.bytes(),
            Self::Root(root) => root.bytes(),
            Self::Tree(tree) => tree.bytes(),
            Self::Fresh | Self::Dispatched(_) | Self::Over(_) => 0,
        }
    }
}
