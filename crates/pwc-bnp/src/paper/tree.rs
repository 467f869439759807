//! The best-bound tree (section 4.7).

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::RangeInclusive;

use pwc_graph::{JobArc, Windows, schedule_from_arcs};
use pwc_master::{Ending, HighsError, Master, Pricers, Relaxation};
use pwc_model::{Incumbent, JobId, Stop, StopReason, Time};
use pwc_pricing::Fixed;
use pwc_search::Summary;

use super::branching::Split;

/// What two children take, with room for their vectors to double.
const SPLIT_BYTES: u64 = 320;

/// The nodes that wait, each under its parent's bound.
#[derive(Default)]
struct Tree {
    nodes: Vec<Node>,
    open: BinaryHeap<(Reverse<Fixed>, usize)>,
}

/// One narrowed window more than the parent, which is `None` for the root.
struct Node {
    parent: Option<usize>,
    job: JobId,
    starts: RangeInclusive<Time>,
}

/// Searches until `best` is proved or good enough, or a limit is reached. A node is dropped only
/// on a bound that was evaluated in integers, never because its LP solution looks integral.
pub(super) fn search(
    best: &mut Incumbent,
    master: &mut Master,
    pricers: &mut Pricers,
    stop: &Stop,
) -> Result<Summary, HighsError> {
    let _span = tracing::info_span!("tree").entered();
    let root = master.generate(pricers, stop, |bound| {
        best.raise_bound(bound);
        best.check() == Err(StopReason::GapReached)
    })?;
    best.raise_bound(root.bound.ceil());
    tracing::info!(bound = root.value, columns = master.effort().columns, "root ended");

    let mut tree = Tree::default();
    let mut ended = tree.settle(None, root, best, master);
    let mut nodes = 0;
    let stop_reason = loop {
        if let Err(reason) = ended {
            break reason;
        }
        let next = tree.open.pop();
        best.raise_bound(next.map_or(best.cost(), |(bound, _)| bound.0.ceil().min(best.cost())));
        if let Err(reason) = best.check() {
            break reason;
        }
        let (Reverse(inherited), node) = next.expect("without open nodes there is a proof");
        master.restrict(tree.windows(Some(node), best))?;
        let mut relaxation = master.generate(pricers, stop, |bound| bound >= best.cost())?;
        relaxation.bound = relaxation.bound.max(inherited);
        nodes += u64::from(!matches!(relaxation.ending, Ending::Stopped(_)));
        tracing::debug!(nodes, open = tree.open.len(), bound = relaxation.value, "node ended");
        ended = tree.settle(Some(node), relaxation, best, master);
    };
    Ok(Summary::new(stop_reason).with_tree(Some(root.value), nodes))
}

impl Tree {
    /// Takes the schedule that a solved node may hold, then drops the node or branches on it.
    fn settle(
        &mut self,
        node: Option<usize>,
        relaxation: Relaxation,
        best: &mut Incumbent,
        master: &mut Master,
    ) -> Result<(), StopReason> {
        if let Ending::Stopped(reason) = relaxation.ending {
            return Err(reason);
        }
        let instance = best.instance();
        let arcs: Vec<_> =
            master.support().flat_map(|(column, _)| column.arcs()).copied().collect();
        let split = Split::of_solution(instance, &arcs);
        if split.is_none() {
            // "Theorem 2". A job that only an artificial column covers leaves no schedule.
            schedule_from_arcs(instance, arcs).map(|schedule| best.offer(schedule));
        }
        best.check()?;
        if relaxation.bound.ceil() >= best.cost() {
            return Ok(());
        }
        let windows = self.windows(node, best);
        let Some(split) = split.or_else(|| Split::of_windows(instance, &windows)) else {
            // One start is left for each job. If those are feasible, the sweep is no dearer.
            let only = |job| JobArc::new(job, *windows.of(job).start());
            schedule_from_arcs(instance, (0..instance.jobs().len()).map(only))
                .map(|schedule| best.offer(schedule));
            return Ok(());
        };
        if !master.reserve(SPLIT_BYTES) {
            return Err(StopReason::MemoryLimit);
        }
        for starts in split.sides() {
            self.open.push((Reverse(relaxation.bound), self.nodes.len()));
            self.nodes.push(Node { parent: node, job: split.job, starts });
        }
        Ok(())
    }

    fn windows(&self, mut node: Option<usize>, best: &Incumbent) -> Windows {
        let mut windows = Windows::new(best.instance());
        while let Some(Node { parent, job, starts }) = node.map(|id| &self.nodes[id]) {
            windows.narrow(*job, starts.clone());
            node = *parent;
        }
        windows
    }
}
