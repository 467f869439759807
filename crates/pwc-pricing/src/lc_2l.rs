//! LC_2l (section 4.4, Algorithms 4 to 6).

use pwc_graph::{Graph, Windows};
use pwc_model::{Pace, Stop, StopReason};

use crate::labels::{Label, Labels};
use crate::sweep::Sweep;
use crate::{Cheapest, Duals, ExactPricing};

/// Exact pricing over columns in which no job directly follows itself, with two labels for each
/// node: the best path, and the best with another last job.
pub struct Lc2l<'a> {
    graph: &'a Graph,
    sweep: Sweep,
    labels: Labels,
}

impl<'a> Lc2l<'a> {
    /// Its memory, for [`Graph::check_size`].
    pub const BYTES_PER_TIME: u64 = 2 * Label::BYTES;

    /// Reserves the labels for `graph`.
    pub fn new(graph: &'a Graph) -> Self {
        Self { graph, sweep: Sweep::default(), labels: Labels::new(graph, 2) }
    }
}

impl ExactPricing for Lc2l<'_> {
    fn price(
        &mut self,
        duals: &Duals,
        windows: &Windows,
        stop: &Stop,
    ) -> Result<Cheapest, StopReason> {
        // No arc is removed: a dear job may pay for itself by parting two copies of a cheap one.
        self.sweep.begin(self.graph, duals, windows);
        self.labels.clear();
        let (mut pace, mut here) = (Pace::new(stop), [Label::IDLE; 2]);
        for &time in self.graph.nodes() {
            let (slot, labels) = self.labels.reach(time);
            let (pairs, _) = labels.as_chunks_mut();
            here.into_iter().for_each(|idling| update(&mut pairs[slot], idling));
            here = pairs[slot];
            let fans = self.sweep.at(time);
            pace.spend(4 + fans.len())?;
            for fan in fans {
                let before = &here[usize::from(here[0].job == fan.job)];
                update(&mut pairs[slot + fan.length as usize], before.extended(fan, time, slot));
            }
        }
        Ok(self.labels.trace(false))
    }
}

/// Algorithm 4.
#[inline]
fn update([first, second]: &mut [Label; 2], label: Label) {
    if label.value >= second.value {
        return;
    }
    if label.value < first.value {
        if label.job != first.job {
            *second = *first;
        }
        *first = label;
    } else if label.job != first.job {
        *second = label;
    }
}
