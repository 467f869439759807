//! Labels, their table over time, and the one-label pass that three algorithms share.

use pwc_graph::{Graph, JobArc};
use pwc_model::{Pace, Stop, StopReason, Time};

use crate::sweep::{Fan, Sweep};
use crate::{Cheapest, Fixed};

/// A path from the source, by its value and its last job arc. Idling does not change a label.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Label {
    pub(crate) value: Fixed,
    pub(crate) job: u32,
    /// The slot at which `job` starts.
    pub(crate) from: u32,
}

/// `width` labels for each slot, which is a time counted from the source.
pub(crate) struct Labels {
    labels: Vec<Label>,
    width: usize,
    source: Time,
    span: usize,
    longest: usize,
}

/// Which jobs may extend the label of a node in [`Labels::single_pass`].
pub(crate) trait Rule {
    /// Hears of each node's final label, in order.
    fn enter(&mut self, _slot: usize, _label: &Label) {}
    fn allows(&self, slot: usize, label: &Label, job: u32) -> bool;
}

impl Label {
    /// The path that only idles. It reaches every node, so it stands in for the paper's infinity.
    pub(crate) const IDLE: Self = Self { value: Fixed::ZERO, job: u32::MAX, from: 0 };
    pub(crate) const BYTES: u64 = size_of::<Self>() as u64;

    pub(crate) fn is_idle(&self) -> bool {
        self.job == Self::IDLE.job
    }

    #[inline]
    pub(crate) fn extended(&self, fan: &Fan, time: Time, slot: usize) -> Self {
        Self { value: self.value + fan.value(time), job: fan.job, from: slot as u32 }
    }

    #[inline]
    pub(crate) fn keep_cheaper(&mut self, other: Self) {
        if other.value < self.value {
            *self = other;
        }
    }
}

impl Labels {
    pub(crate) fn new(graph: &Graph, width: usize) -> Self {
        let span = Graph::span(graph.instance()) as usize;
        let longest = graph.instance().jobs().iter().map(|job| job.length as usize).max();
        let (labels, longest) = (Vec::with_capacity(span * width), longest.unwrap_or(0));
        Self { labels, width, source: graph.source(), span, longest }
    }

    pub(crate) fn clear(&mut self) {
        self.labels.clear();
    }

    /// The slot of `time`, and the table, reset as far as an arc from there can reach. Resetting
    /// only just ahead of the pass keeps a long horizon from delaying a stop.
    #[inline]
    pub(crate) fn reach(&mut self, time: Time) -> (usize, &mut [Label]) {
        let slot = (time - self.source) as usize;
        self.labels.resize(self.span.min(slot + self.longest + 1) * self.width, Label::IDLE);
        (slot, &mut self.labels)
    }

    /// Follows the cheapest path back from the sink. Unless `repeats` is set, each step takes the
    /// cheapest label of another job, as the pass did.
    pub(crate) fn trace(&self, repeats: bool) -> Cheapest {
        let at = |slot: usize| &self.labels[slot * self.width..][..self.width];
        let last = cheapest_but(at(self.span - 1), Label::IDLE.job);
        let path = std::iter::successors(Some(last), |label| {
            let labels = at(label.from as usize);
            Some(if repeats { labels[0] } else { cheapest_but(labels, label.job) })
        });
        let arc = |label: Label| JobArc::new(label.job as usize, self.source + label.from as Time);
        Cheapest::new(path.take_while(|label| !label.is_idle()).map(arc).collect(), last.value)
    }

    /// Algorithms 3, 7 and 8: one label for each node, extended by the jobs that `rule` allows.
    pub(crate) fn single_pass(
        &mut self,
        graph: &Graph,
        sweep: &mut Sweep,
        rule: &mut impl Rule,
        stop: &Stop,
    ) -> Result<Cheapest, StopReason> {
        let (mut pace, mut label) = (Pace::new(stop), Label::IDLE);
        self.clear();
        for &time in graph.nodes() {
            let (slot, labels) = self.reach(time);
            labels[slot].keep_cheaper(label);
            label = labels[slot];
            rule.enter(slot, &label);
            let fans = sweep.at(time);
            pace.spend(4 + fans.len())?;
            for fan in fans {
                let (next, head) = (label.extended(fan, time, slot), slot + fan.length as usize);
                // Few arcs are cheap enough, so the rule is asked last.
                if next.value <= labels[head].value && rule.allows(slot, &label, fan.job) {
                    labels[head] = next;
                }
            }
        }
        Ok(self.trace(true))
    }
}

/// The cheapest of a node's labels that does not end with `job`.
#[inline]
pub(crate) fn cheapest_but(labels: &[Label], job: u32) -> Label {
    let mut cheapest = Label::IDLE;
    labels.iter().filter(|label| label.job != job).for_each(|&label| cheapest.keep_cheaper(label));
    cheapest
}
