//! Passes of the frontier search that each prove a higher bound, for a few times the work.

use pwc_instance::{Cost, StopReason};

use super::frontier::Aim;
use super::relaxation::{Bench, Relaxation, Searched};
use crate::Part;

#[derive(Default)]
pub(super) struct Deepening {
    /// The last pass, and the one before.
    passes: [Option<Searched>; 2],
    /// Whether the last pass was too narrow for its target.
    fell_short: bool,
    stalled: bool,
}

const FIRST_WIDTH: usize = 256;
/// From about this width on, a pass takes a good part of a second.
const WIDE: usize = 10_000;
/// A pass aims for this many doublings of the widest layer.
const DOUBLINGS: f64 = 2.0;

impl Deepening {
    pub(super) fn pass(
        &mut self,
        relaxation: &mut Relaxation,
        bench: &mut Bench,
    ) -> Result<(), StopReason> {
        let cost = bench.best.cost();
        let (target, width) = match self.passes[0].zip(self.gain_per_doubling(relaxation)) {
            None => (cost, FIRST_WIDTH),
            Some((last, gain)) => {
                // A pass that falls just short of the proof would have to be repeated.
                let nearly_there = self.doublings_left(relaxation, bench) < 1.5 * DOUBLINGS;
                let gain = (DOUBLINGS * gain) as Cost;
                let target =
                    if nearly_there { cost } else { last.bound.saturating_add(gain.max(1)) };
                // The width only guards against a wrong forecast.
                let growth = if self.fell_short { 3 } else { 10 };
                (
                    target.min(cost),
                    (24 * last.widest.max(FIRST_WIDTH)).min(WIDE + growth * last.widest),
                )
            }
        };
        let searched = relaxation.search(bench, Aim::Bound, target, width)?;
        let from = self.passes[0].map_or(0, |last| last.bound);
        self.fell_short = searched.bound < target.min(bench.best.cost());
        let plateau = searched.widest == width
            && width > FIRST_WIDTH
            && 2 * (searched.bound - from) < target - from;
        self.stalled = self.fell_short && (plateau || width >= relaxation.most_width(bench));
        self.passes = [Some(searched), self.passes[0]];
        Ok(())
    }

    /// Whether the smoothing costs a notable part of the gap, or of what a wider pass gains.
    pub(super) fn wants_colder(&self, relaxation: &Relaxation, bench: &Bench) -> bool {
        let gap = (bench.best.cost() - relaxation.bound) as f64;
        let doubling = self.gain_per_doubling(relaxation).unwrap_or(gap);
        bench.resources.uses(Part::Newton)
            && relaxation.point.temperature > 1e-3
            && relaxation.smoothing_loss() > doubling.min(0.1 * gap).max(0.3)
    }

    /// Whether wider passes are out of the question: the memory is used up, or far more width
    /// gave little. That happens where many partial schedules have next to no slack.
    pub(super) fn is_stalled(&self) -> bool {
        self.stalled
    }

    /// A forecast of what the bound gains if the widest layer doubles.
    pub(super) fn gain_per_doubling(&self, relaxation: &Relaxation) -> Option<f64> {
        let last = self.passes[0]?;
        let gained = (last.bound as f64 - relaxation.value()).max(1.0);
        let before = self.passes[1]
            .filter(|before| last.widest > before.widest && last.bound > before.bound);
        let measured = before.map(|before| {
            (last.bound - before.bound) as f64 / (last.widest as f64 / before.widest as f64).log2()
        });
        Some(measured.unwrap_or(0.15 * gained).clamp(0.01 * gained, 0.4 * gained))
    }

    /// A forecast of the doublings that a proof needs.
    pub(super) fn doublings_left(&self, relaxation: &Relaxation, bench: &Bench) -> f64 {
        let last = self.passes[0].zip(self.gain_per_doubling(relaxation));
        last.map_or(0.0, |(last, gain)| (bench.best.cost() - last.bound) as f64 / gain)
    }

    /// Whether a proof seems to fit in the memory.
    pub(super) fn can_prove(&self, relaxation: &Relaxation, bench: &Bench) -> bool {
        let widest = self.passes[0].map_or(1, |last| last.widest) as f64;
        widest * self.doublings_left(relaxation, bench).exp2()
            <= relaxation.most_width(bench) as f64
    }
}
