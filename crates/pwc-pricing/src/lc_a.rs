//! LC_A (section 4.3, Algorithm 3), with its two reductions.

use pwc_graph::{Graph, Windows};
use pwc_model::{Pace, Stop, StopReason};

use crate::labels::{Label, Labels, Rule};
use crate::sweep::{Fan, Sweep};
use crate::{Cheapest, Duals, ExactPricing};

/// Exact pricing over columns that may repeat jobs freely. Its bound is the LP value of the
/// arc-flow and time-indexed models.
pub struct LcA<'a> {
    graph: &'a Graph,
    sweep: Sweep,
    labels: Labels,
}

impl<'a> LcA<'a> {
    /// Its memory, for [`Graph::check_size`].
    pub const BYTES_PER_TIME: u64 = Label::BYTES;

    /// Reserves the labels for `graph`.
    pub fn new(graph: &'a Graph) -> Self {
        Self { graph, sweep: Sweep::default(), labels: Labels::new(graph, 1) }
    }
}

impl ExactPricing for LcA<'_> {
    fn price(
        &mut self,
        duals: &Duals,
        windows: &Windows,
        stop: &Stop,
    ) -> Result<Cheapest, StopReason> {
        self.sweep.begin(self.graph, duals, windows);
        self.sweep.keep_negative_arcs();
        remove_dominated(&mut self.sweep.waiting, stop)?;
        self.labels.single_pass(self.graph, &mut self.sweep, &mut AnyJob, stop)
    }
}

/// A job goes only for the sake of one that is still there, so one of two equal jobs stays.
fn remove_dominated(fans: &mut Vec<Fan>, stop: &Stop) -> Result<(), StopReason> {
    let mut pace = Pace::new(stop);
    for at in (0..fans.len()).rev() {
        pace.spend(fans.len())?;
        if fans.iter().any(|other| other.job != fans[at].job && dominates(other, &fans[at])) {
            fans.remove(at);
        }
    }
    Ok(())
}

/// Property 1, with windows: wherever `j` may start, `i` may too, and is no longer and no dearer.
/// The excess of `i` peaks at an end of the window, or where `j` turns late.
fn dominates(i: &Fan, j: &Fan) -> bool {
    i.first <= j.first
        && i.last >= j.last
        && i.length <= j.length
        && [j.first, j.last_on_time.clamp(j.first, j.last), j.last]
            .iter()
            .all(|&start| i.value(start) <= j.value(start))
}

struct AnyJob;

impl Rule for AnyJob {
    #[inline]
    fn allows(&self, _: usize, _: &Label, _: u32) -> bool {
        true
    }
}
