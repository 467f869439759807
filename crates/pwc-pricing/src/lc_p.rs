//! LC_P (section 4.4), after Pessoa, Uchoa, Poggi de Aragão and Rodrigues (2010).

use pwc_graph::{Graph, Windows};
use pwc_model::{Instance, Pace, Stop, StopReason};

use crate::labels::{Label, Labels, cheapest_but};
use crate::sweep::Sweep;
use crate::{Cheapest, Duals, ExactPricing};

/// Exact pricing over columns in which no job directly follows itself, with a label for each node
/// and last job. It is the paper's baseline: [`Lc2l`](crate::Lc2l) finds the same value sooner.
pub struct LcP<'a> {
    graph: &'a Graph,
    sweep: Sweep,
    labels: Labels,
}

impl<'a> LcP<'a> {
    /// Its memory, for [`Graph::check_size`].
    pub fn bytes_per_time(instance: &Instance) -> u64 {
        instance.jobs().len() as u64 * Label::BYTES
    }

    /// Reserves the labels for `graph`.
    pub fn new(graph: &'a Graph) -> Self {
        let labels = Labels::new(graph, graph.instance().jobs().len());
        Self { graph, sweep: Sweep::default(), labels }
    }
}

impl ExactPricing for LcP<'_> {
    fn price(
        &mut self,
        duals: &Duals,
        windows: &Windows,
        stop: &Stop,
    ) -> Result<Cheapest, StopReason> {
        self.sweep.begin(self.graph, duals, windows);
        self.labels.clear();
        let count = self.graph.instance().jobs().len();
        let (mut pace, mut previous) = (Pace::new(stop), 0);
        for &time in self.graph.nodes() {
            let (slot, labels) = self.labels.reach(time);
            pace.spend(count)?;
            for job in 0..count {
                let idling = labels[previous * count + job];
                labels[slot * count + job].keep_cheaper(idling);
            }
            for fan in self.sweep.at(time) {
                pace.spend(count)?;
                let before = cheapest_but(&labels[slot * count..][..count], fan.job);
                labels[(slot + fan.length as usize) * count + fan.job as usize]
                    .keep_cheaper(before.extended(fan, time, slot));
            }
            previous = slot;
        }
        Ok(self.labels.trace(false))
    }
}
