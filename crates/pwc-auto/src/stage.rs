//! The stages of a block, and their order. No stage knows of another.

use std::sync::Arc;

use pwc_dual::mean_busy_time_bound;
use pwc_model::{Arrivals, Instance, StopReason};
use pwc_search::Part;

use crate::heuristics::polish;
use crate::prices::PriceStage;
use crate::root::building;
use crate::root::{Leave, Root};
use crate::step::Step;
use crate::tree::Tree;
use crate::tuning::LEADING_SHARE;

pub(crate) enum Stage {
    Fresh,
    /// It has had dispatch and the mean-busy-time bound.
    Dispatched(Box<Arrivals>),
    Prices(Box<PriceStage>),
    Root(Box<Root>),
    /// The root goes on beside the tree, since neither is always the faster.
    Tree(Box<Root>, Box<Tree>),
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
        Ok(match self {
            Self::Fresh => {
                let arrivals = Arrivals::new(instance);
                step.best.offer_if_in_time(pwc_ils::dispatch_arrivals(instance, &arrivals));
                step.relaxed(mean_busy_time_bound(instance, &arrivals))?;
                // A list that falls into blocks has a light load, where prices say little.
                if instance.objective().jumps() && step.uses(Part::LocalSearch) {
                    polish::in_rounds(step, None, None)?;
                    step.best.check()?;
                }
                Self::Dispatched(Box::new(arrivals)).advance(instance, step)?
            }
            Self::Dispatched(arrivals) => {
                Self::Prices(Box::new(PriceStage::new(instance, &arrivals, step)?))
            }
            Self::Prices(mut stage) if stage.is_ready_for_diagram(step) => {
                match building::first(stage.prices(), step)? {
                    Some(relaxation) => {
                        Self::Root(Box::new(Root::new(relaxation, stage.finish(), step)))
                    }
                    None => {
                        stage.do_without_diagram(step);
                        Self::Prices(stage)
                    }
                }
            }
            Self::Prices(mut stage) => stage.improve(step).map(|()| Self::Prices(stage))?,
            Self::Root(root) if root.is_worth_a_tree(step) => {
                let tree = Box::new(Tree::new(root.relaxation()));
                Self::Tree(root, tree)
            }
            Self::Root(mut root) => match root.improve(Leave::Alone, step)? {
                true => Self::Root(root),
                false => Self::Over(StopReason::MemoryLimit),
            },
            // The root has been narrowed beyond what the tree has proved.
            Self::Tree(root, tree) if root.relaxation().value() > tree.bound() as f64 => {
                Self::Root(root)
            }
            Self::Tree(mut root, mut tree) => {
                if !root.improve(roots_leave(&root, &tree), step)? {
                    tree.improve(root.widest_pass(), step)?;
                }
                Self::Tree(root, tree)
            }
            Self::Over(reason) => Self::Over(reason),
        })
    }

    /// Whether its next step is likely to replace the incumbent, so that no search should start from that.
    pub(crate) fn is_urgent(&self, step: &Step) -> bool {
        matches!(self, Self::Prices(stage) if stage.searches_alone(step))
    }

    /// The memory that the stage holds between steps.
    pub(crate) fn bytes(&self) -> usize {
        match self {
            Self::Prices(stage) => stage.bytes(),
            Self::Root(root) => root.bytes(),
            Self::Tree(root, tree) => root.bytes() + tree.bytes(),
            Self::Fresh | Self::Dispatched(_) | Self::Over(_) => 0,
        }
    }
}

/// The one with the higher bound gets most of the work.
fn roots_leave(root: &Root, tree: &Tree) -> Leave {
    let is_due = match root.relaxation().bound > tree.bound() {
        true => root.proof_work() < LEADING_SHARE * tree.work(),
        false => LEADING_SHARE * root.proof_work() < tree.work(),
    };
    if is_due { Leave::Passing } else { Leave::Waiting }
}
