//! H_elem (section 4.5, Algorithm 7).

use bitvec::order::Lsb0;
use bitvec::view::BitView;
use pwc_graph::{Graph, Windows};
use pwc_model::{Instance, Stop, StopReason};

use crate::labels::{Label, Labels, Rule};
use crate::sweep::Sweep;
use crate::{Column, Duals, HeuristicPricing};

/// Greedy pricing with one label for each node, never extended by a job that is on its path.
pub struct HElem<'a> {
    graph: &'a Graph,
    sweep: Sweep,
    labels: Labels,
    visited: Visited,
}

/// The paper's `L[p]`. A set is built once, when its node's label is final, and not at each arc.
struct Visited {
    words: Vec<u32>,
    width: usize,
}

impl<'a> HElem<'a> {
    /// Its memory, for [`Graph::check_size`].
    pub fn bytes_per_time(instance: &Instance) -> u64 {
        Label::BYTES + 4 * instance.jobs().len().div_ceil(32) as u64
    }

    /// Reserves the labels for `graph`.
    pub fn new(graph: &'a Graph) -> Self {
        let width = graph.instance().jobs().len().div_ceil(32);
        let words = vec![0; width * Graph::span(graph.instance()) as usize];
        let (labels, visited) = (Labels::new(graph, 1), Visited { words, width });
        Self { graph, sweep: Sweep::default(), labels, visited }
    }
}

impl HeuristicPricing for HElem<'_> {
    fn find(
        &mut self,
        duals: &Duals,
        windows: &Windows,
        stop: &Stop,
    ) -> Result<Column, StopReason> {
        self.sweep.begin(self.graph, duals, windows);
        // With one label, any other arc loses to idling or at best ties with it.
        self.sweep.keep_negative_arcs();
        Ok(self.labels.single_pass(self.graph, &mut self.sweep, &mut self.visited, stop)?.column)
    }
}

impl Rule for Visited {
    #[inline]
    fn enter(&mut self, slot: usize, label: &Label) {
        let (earlier, rest) = self.words.split_at_mut(slot * self.width);
        let set = &mut rest[..self.width];
        if label.is_idle() {
            set.fill(0);
        } else {
            set.copy_from_slice(&earlier[label.from as usize * self.width..][..self.width]);
            set.view_bits_mut::<Lsb0>().set(label.job as usize, true);
        }
    }

    #[inline]
    fn allows(&self, slot: usize, _: &Label, job: u32) -> bool {
        !self.words[slot * self.width + job as usize / 32].view_bits::<Lsb0>()[job as usize % 32]
    }
}
