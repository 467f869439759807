//! Branch-and-price on time windows and kinds of machine, best bound first, with fixing and that search at every node.

mod branching;
mod leaf;
mod node;
mod split;
mod tuning;

use std::collections::{BTreeMap, VecDeque};
use std::sync::{Arc, Mutex};

use pwc_model::{Cost, Incumbent, StopReason};

use self::node::{Node, Scope};
use self::tuning::*;
use crate::relaxation::Relaxation;
use crate::step::{Record, Resources, Step};
use crate::tuning::{NODE_MEMORY_FACTOR, STEP_DIVISOR, WIDE, Work};

pub(crate) struct Tree {
    /// By bound, oldest first. A dive goes on with the last of a list, and the next begins at its first.
    open: BTreeMap<Cost, VecDeque<Node>>,
    /// The nodes that this dive has closed.
    dead_ends: u32,
    node_bytes: usize,
    work: Work,
}

/// What the threads of a step share.
struct Shared<'a, 'b> {
    tree: &'a mut Tree,
    best: &'a mut Incumbent<'b>,
    record: &'a mut Record,
    /// The step ends when the block's work passes this.
    quota: Work,
}

impl Tree {
    pub(crate) fn new(root: &Relaxation) -> Self {
        // With the bound of the duals alone, it shows how the tree does beside the root's search.
        let (bound, node_bytes) = (root.labels().bound(), root.node_bytes());
        let root = Node::root(Arc::new(root.diagram.clone()), root.point.clone(), bound);
        Self { open: BTreeMap::from([(bound, [root].into())]), dead_ends: 0, node_bytes, work: 0 }
    }

    pub(crate) fn bound(&self) -> Cost {
        self.open.keys().next().copied().unwrap_or(Cost::MAX)
    }

    pub(crate) fn work(&self) -> Work {
        self.work
    }

    /// Solves nodes for a step. The root has had a pass of `width`.
    pub(crate) fn improve(&mut self, width: usize, step: &mut Step) -> Result<(), StopReason> {
        let (best, record, resources) = (&mut *step.best, &mut step.record, step.resources);
        if resources.memory == 0 {
            return Err(StopReason::MemoryLimit);
        }
        // Once the open nodes hold a fair share of the memory, new ones share an ancestor's diagram.
        let keeps_diagram = NODE_MEMORY_FACTOR * self.bytes() < resources.memory;
        let scope = Scope { keeps_diagram, width: width.max(WIDE) };
        let threads = resources.threads.count().min(resources.memory / self.node_bytes).max(1);
        let resources = Resources { memory: resources.memory / threads, ..resources };
        let quota = record.work + record.work / STEP_DIVISOR;
        let before = record.work;
        let shared = Mutex::new(Shared { tree: self, best, record, quota });
        let span = tracing::Span::current();
        let work = |_| span.in_scope(|| work(&shared, resources, scope));
        let ended = resources.threads.map((0..threads).collect(), work);

        self.open.split_off(&best.cost());
        self.work += record.work - before;
        best.raise_bound(self.bound().min(best.cost()));
        tracing::debug!(
            record.nodes,
            cost = best.cost(),
            gap = best.cost() - self.bound().min(best.cost()),
            "branched"
        );
        ended.into_iter().collect()
    }

    pub(crate) fn bytes(&self) -> usize {
        self.open.values().flatten().map(Node::bytes).sum()
    }

    fn pop_below(&mut self, cost: Cost) -> Option<Node> {
        let mut best = self.open.first_entry().filter(|best| *best.key() < cost)?;
        let node = if self.dead_ends < DEAD_ENDS_PER_DIVE {
            best.get_mut().pop_back()
        } else {
            self.dead_ends = 0;
            best.get_mut().pop_front()
        };
        if best.get().is_empty() {
            best.remove();
        }
        node
    }

    fn push(&mut self, node: Node) {
        self.open.entry(node.bound).or_default().push_back(node);
    }
}

/// Solves the best open nodes until the step's work is done, or a thread finds none.
fn work(shared: &Mutex<Shared>, resources: Resources, scope: Scope) -> Result<(), StopReason> {
    let lock = || shared.lock().expect("no thread has panicked");
    loop {
        let mut all = lock();
        let cost = all.best.cost();
        let Some(node) = (all.record.work <= all.quota).then(|| all.tree.pop_below(cost)).flatten()
        else {
            all.quota = 0;
            return Ok(());
        };
        let mut own = Incumbent::new(all.best.instance(), all.best.schedule().clone());
        let before = *all.record;
        drop(all);

        let mut step = Step::new(&mut own, resources, before);
        let children = resources.stop.check().and_then(|()| node.solve(&mut step, scope));
        let after = step.finish();

        let mut all = lock();
        let has_found = all.best.offer(own.schedule().clone());
        all.record.absorb(before, after, has_found);
        all.record.work += 1;
        all.record.nodes += u64::from(!node.is_root());
        match children {
            Ok(children) if children.is_empty() => all.tree.dead_ends += 1,
            Ok(children) => children.into_iter().for_each(|child| all.tree.push(child)),
            Err(reason) => {
                all.tree.push(node);
                return Err(reason);
            }
        }
    }
}
