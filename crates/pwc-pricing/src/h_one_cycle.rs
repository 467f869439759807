//! H_1-cycle (section 4.5, Algorithm 8).

use pwc_graph::{Graph, Windows};
use pwc_model::{Stop, StopReason};

use crate::labels::{Label, Labels, Rule};
use crate::sweep::Sweep;
use crate::{Column, Duals, HeuristicPricing};

/// Greedy pricing with one label for each node, never extended by its own last job.
pub struct HOneCycle<'a> {
    graph: &'a Graph,
    sweep: Sweep,
    labels: Labels,
}

impl<'a> HOneCycle<'a> {
    /// Its memory, for [`Graph::check_size`].
    pub const BYTES_PER_TIME: u64 = Label::BYTES;

    /// Reserves the labels for `graph`.
    pub fn new(graph: &'a Graph) -> Self {
        Self { graph, sweep: Sweep::default(), labels: Labels::new(graph, 1) }
    }
}

impl HeuristicPricing for HOneCycle<'_> {
    fn find(
        &mut self,
        duals: &Duals,
        windows: &Windows,
        stop: &Stop,
    ) -> Result<Column, StopReason> {
        self.sweep.begin(self.graph, duals, windows);
        // With one label, any other arc loses to idling or at best ties with it.
        self.sweep.keep_negative_arcs();
        Ok(self.labels.single_pass(self.graph, &mut self.sweep, &mut OtherJob, stop)?.column)
    }
}

struct OtherJob;

impl Rule for OtherJob {
    #[inline]
    fn allows(&self, _: usize, label: &Label, job: u32) -> bool {
        label.job != job
    }
}
