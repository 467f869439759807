//! Shorter buckets, and in the end exact times, for what fixing has left of a coarse diagram.

use pwc_diagram::{Cut, Diagram};
use pwc_dual::Prices;
use pwc_model::StopReason;
use pwc_search::Part;

use super::building;
use super::deepening::Deepening;
use super::tuning::*;
use crate::relaxation::Relaxation;
use crate::step::Step;

pub(crate) struct Refinement {
    /// For the buckets of a finer diagram, while one may still fit.
    prices: Option<Prices>,
    /// About how much the buckets take off the bound, for each unit of their length.
    loss_per_grain: f64,
}

impl Refinement {
    pub(crate) fn new(relaxation: &Relaxation, prices: Prices, step: &Step) -> Self {
        let is_wanted = relaxation.diagram.grain() > 1 && step.uses(Part::Refinement);
        // Until it is measured, each job is taken to start a bucket early.
        let loss_per_grain = step.best.instance().jobs().iter().map(|job| job.weight as f64).sum();
        Self { prices: is_wanted.then_some(prices), loss_per_grain }
    }

    pub(crate) fn fits(&self, relaxation: &Relaxation, step: &Step) -> bool {
        self.prices.is_some()
            && next_size(&relaxation.diagram) * relaxation.bytes_per_vertex()
                <= step.resources.memory
    }

    /// Whether the next diagram promises a gain in proportion to its work.
    pub(crate) fn is_due(
        &self,
        relaxation: &Relaxation,
        deepening: &Deepening,
        step: &Step,
    ) -> bool {
        let diagram = &relaxation.diagram;
        let (gap, work) = (relaxation.gap(step), step.work() as f64);
        let share = (self.loss_per_grain * diagram.grain() as f64 / gap).min(1.0);
        let allowance =
            (share * share * work / WORK_PER_REFINED_VERTEX).max(work / WORK_BEFORE_A_TRY as f64);
        self.fits(relaxation, step)
            && next_size(diagram) as f64 <= allowance
            && (share > MAIN_LOSS || deepening.needs_help(relaxation, step))
    }

    /// Goes on with the same cuts and duals, unless the next diagram does not fit.
    pub(crate) fn refine(
        &mut self,
        relaxation: &mut Relaxation,
        step: &mut Step,
    ) -> Result<(), StopReason> {
        let (Some(prices), bits) = (self.prices.take(), next_bits(&relaxation.diagram)) else {
            return Ok(());
        };
        let windows = relaxation.diagram.windows_by_kind(step.best.instance().jobs());
        let cuts = relaxation.diagram.cuts().iter().filter_map(|cut| match cut {
            Cut::Capacity(cut) => Some(cut.clone()),
            _ => None,
        });
        let diagram = building::build(&prices, &windows, bits, usize::MAX, step)?;
        let Some(diagram) =
            diagram.and_then(|diagram| step.add_cuts(diagram, &Vec::from_iter(cuts)))
        else {
            return Ok(());
        };
        let (value, shortened) = (relaxation.value(), relaxation.diagram.grain() - diagram.grain());
        *relaxation = Relaxation::new(step, diagram, relaxation.point.clone(), relaxation.bound);
        relaxation.fix(step);
        relaxation.resettle(step)?;
        let gain = relaxation.value() - value;
        tracing::debug!(vertices = relaxation.diagram.size(), gain, "refined");
        self.loss_per_grain = gain.max(0.0) / shortened as f64;
        self.prices = (bits > 0).then_some(prices);
        Ok(())
    }
}

/// Of the next bucket length; zero for exact times.
fn next_bits(diagram: &Diagram) -> u32 {
    let bits = diagram.grain().ilog2().saturating_sub(REFINEMENT_BITS);
    if bits < LEAST_BUCKET_BITS { 0 } else { bits }
}

/// A bucket has two vertices for each job, and an exact time one.
fn next_size(diagram: &Diagram) -> usize {
    (diagram.grain() >> next_bits(diagram).max(1)) as usize * diagram.size()
}
