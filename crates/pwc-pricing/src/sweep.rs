//! The job arcs that leave each node, as a pass walks the nodes in order.

use std::cmp::Reverse;

use pwc_graph::{Graph, Windows};
use pwc_model::{Time, Weight};

use crate::{Duals, Fixed};

/// The arcs of one job, which start from `first` to `last`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fan {
    pub(crate) job: u32,
    pub(crate) length: Time,
    pub(crate) first: Time,
    pub(crate) last: Time,
    /// Past this start, the cost rises at the weight.
    pub(crate) last_on_time: Time,
    weight: Weight,
    dual: Fixed,
}

/// The fans of one pass. Its buffers are kept from pass to pass.
#[derive(Default)]
pub(crate) struct Sweep {
    /// The fans that have not begun, the next one last.
    pub(crate) waiting: Vec<Fan>,
    open: Vec<Fan>,
    first_to_close: Time,
}

impl Fan {
    /// The reduced cost of the arc that starts at `start`.
    #[inline]
    pub(crate) fn value(&self, start: Time) -> Fixed {
        Fixed::from(self.weight * (start - self.last_on_time).max(0)) - self.dual
    }
}

impl Sweep {
    /// Begins a pass over all arcs within the windows.
    pub(crate) fn begin(&mut self, graph: &Graph, duals: &Duals, windows: &Windows) {
        let fans = graph.instance().jobs().iter().enumerate().map(|(id, job)| {
            let ((first, last), dual) = (windows.of(id).into_inner(), duals.of(id));
            let (length, weight, last_on_time) = (job.length, job.weight, job.last_on_time());
            Fan { job: id as u32, length, first, last, last_on_time, weight, dual }
        });
        self.open.clear();
        self.first_to_close = Time::MAX;
        self.waiting.clear();
        self.waiting.extend(fans.filter(|fan| fan.first <= fan.last));
        self.waiting.sort_unstable_by_key(|fan| Reverse((fan.first, fan.job)));
    }

    /// Removes the arcs whose reduced cost is not negative: those from the paper's `y_j` on.
    pub(crate) fn keep_negative_arcs(&mut self) {
        self.waiting.retain_mut(|fan| {
            let dearest = fan.dual.ceil() - 1;
            if fan.weight > 0 {
                fan.last = fan.last.min(fan.last_on_time.saturating_add(dearest / fan.weight));
            }
            dearest >= 0 && fan.first <= fan.last
        });
    }

    /// The fans with an arc from `time`, which must rise from call to call.
    #[inline]
    pub(crate) fn at(&mut self, time: Time) -> &[Fan] {
        while let Some(fan) = self.waiting.pop_if(|fan| fan.first <= time) {
            self.first_to_close = self.first_to_close.min(fan.last);
            self.open.push(fan);
        }
        if time > self.first_to_close {
            self.open.retain(|fan| fan.last >= time);
            self.first_to_close = self.open.iter().map(|fan| fan.last).min().unwrap_or(Time::MAX);
        }
        &self.open
    }
}
