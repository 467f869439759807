//! The stages of a block, and their order. No stage knows of another.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use pwc_dual::mean_busy_time_bound;
use pwc_model::{Arrivals, Instance, StopReason};
use pwc_search::Part;

use crate::heuristics::anneal::Guide;
use crate::heuristics::polish;
use crate::prices::{PriceStage, hopes_for_diagram};
use crate::relaxation::Relaxation;
use crate::root::building;
use crate::root::{Leave, Root};
use crate::step::Step;
use crate::stream::Stream;
use crate::tree::Tree;
use crate::tuning::WORK_RATIO;

pub(crate) enum Stage {
    Fresh,
    /// It has had dispatch and the mean-busy-time bound.
    Dispatched(Box<Arrivals>),
    Prices(Box<PriceStage>),
    /// The prices go on beside the stream, since a later diagram needs their windows.
    Stream(Box<PriceStage>, Box<Stream>),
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
                    polish::in_rounds(step, None)?;
                    step.best.check()?;
                }
                Self::Dispatched(Box::new(arrivals)).advance(instance, step)?
            }
            Self::Dispatched(arrivals) => {
                Self::Prices(Box::new(PriceStage::new(instance, &arrivals, step)?))
            }
            Self::Prices(mut stage) if stage.lacks_diagram(step) && step.uses(Part::Stream) => {
                stage.go_on_alone();
                match Stream::new(stage.prices(), step)? {
                    Some(stream) => Self::Stream(stage, Box::new(stream)),
                    None => Self::Prices(stage),
                }
            }
            Self::Prices(mut stage) if stage.is_ready_for_diagram(step) => {
                match first_relaxation(&mut stage, None, step)? {
                    Some(relaxation) => {
                        Self::Root(Box::new(Root::new(relaxation, stage.finish(), step)))
                    }
                    None => Self::Prices(stage),
                }
            }
            Self::Prices(mut stage) => {
                stage.improve(|_| None, step).map(|()| Self::Prices(stage))?
            }
            Self::Stream(mut prices, stream)
                if !stream.is_promising(step) && prices.may_try_diagram(step) =>
            {
                let duals = stream.duals(prices.prices());
                match first_relaxation(&mut prices, duals, step)? {
                    Some(relaxation) => {
                        Self::Root(Box::new(Root::new(relaxation, prices.finish(), step)))
                    }
                    None => Self::Stream(prices, stream),
                }
            }
            Self::Stream(mut prices, mut stream) => {
                with_stream(&mut prices, &mut stream, step)?;
                Self::Stream(prices, stream)
            }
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
            || matches!(self, Self::Stream(..))
    }

    /// The memory that the stage holds between steps.
    pub(crate) fn bytes(&self) -> usize {
        match self {
            Self::Prices(stage) => stage.bytes(),
            Self::Stream(prices, stream) => prices.bytes() + stream.bytes(),
            Self::Root(root) => root.bytes(),
            Self::Tree(root, tree) => root.bytes() + tree.bytes(),
            Self::Fresh | Self::Dispatched(_) | Self::Over(_) => 0,
        }
    }
}

fn first_relaxation(
    prices: &mut PriceStage,
    duals: Option<&[f64]>,
    step: &mut Step,
) -> Result<Option<Relaxation>, StopReason> {
    let relaxation = building::first(prices.prices(), duals, step)?;
    if relaxation.is_none() {
        prices.do_without_diagram(step);
    }
    Ok(relaxation)
}

/// The stream and the searches take turns; or with a second thread, the searches go on for a round of the stream, and
/// the stream until the last of those has ended.
fn with_stream(
    prices: &mut PriceStage,
    stream: &mut Stream,
    step: &mut Step,
) -> Result<(), StopReason> {
    if stream.try_beam(step)? {
        return Ok(());
    }
    if step.resources.threads.count() > 1 && stream.is_due(step, step.work()) {
        let (mut guide, [has_streamed, has_searched]) =
            (stream.guide(step), [(); 2].map(|()| AtomicBool::new(false)));
        let rounds = |step: &mut Step| loop {
            let ended = stream.improve(step);
            has_streamed.store(true, Relaxed);
            if has_searched.load(Relaxed) || ended.is_err() || stream.is_over(step) {
                return ended;
            }
        };
        let searches = |step: &mut Step| loop {
            let ended = prices.search(guide.as_mut().map(Guide::next), step);
            if has_streamed.load(Relaxed) || ended.is_err() {
                has_searched.store(true, Relaxed);
                return ended;
            }
        };
        let (streamed, searched) = step.beside(step.resources.stop, rounds, searches);
        return streamed.and(searched);
    }
    // Once the stream is over, prices that are below it are still of use: a diagram needs their windows.
    let outdoes_prices =
        stream.is_above(prices.prices()) && !(stream.is_over(step) && hopes_for_diagram(step));
    match (stream.is_due(step, 0), stream.is_promising(step) || outdoes_prices) {
        (true, _) => stream.improve(step),
        (false, true) => prices.search(stream.guide(step), step),
        (false, false) => prices.improve(|step| stream.guide(step), step),
    }
}

/// The one with the higher bound gets most of the work.
fn roots_leave(root: &Root, tree: &Tree) -> Leave {
    let is_due = match root.relaxation().bound > tree.bound() {
        true => root.proof_work() < WORK_RATIO * tree.work(),
        false => WORK_RATIO * root.proof_work() < tree.work(),
    };
    if is_due { Leave::Passing } else { Leave::Waiting }
}
