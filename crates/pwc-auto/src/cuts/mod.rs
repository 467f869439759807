//! Rounds of cuts, for as long as they pay.

mod capacity;
mod memories;
mod tuning;

use std::sync::Arc;

use pwc_diagram::{BuildError, CapacityCut, Diagram, Labels};
use pwc_dual::Point;
use pwc_model::{Cost, StopReason};
use pwc_search::Part;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use self::tuning::*;
use crate::relaxation::Relaxation;
use crate::step::Step;
use crate::tuning::{NEGLIGIBLE_SHARE, VERTEX_WORK, Work};

#[derive(Default)]
pub(crate) struct Cutting {
    /// How many rounds of capacity cuts in a row have gained little. One with no gain counts twice.
    weak_rounds: u32,
    /// The capacity cuts for the next round, if they are known.
    violated: Vec<Arc<CapacityCut>>,
    /// How many rounds of memories have failed.
    failures: usize,
}

impl Cutting {
    /// Nodes are many, so their paths forget early, which keeps their diagrams small.
    pub(crate) fn for_a_node() -> Self {
        Self { failures: MEMORY_REACH.len() - 1, ..Self::default() }
    }

    pub(crate) fn has_hope(&self, relaxation: &Relaxation, step: &Step) -> bool {
        let tries_memories = step.uses(Part::Memories)
            && self.failures < MEMORY_REACH.len()
            && relaxation.diagram.grain() == 1;
        step.uses(Part::Cuts) && (self.tries_capacity(step) || tries_memories)
    }

    /// Whether capacity cuts are next, and no round of them has been weak since the last good one.
    pub(crate) fn is_gaining(&self, step: &Step) -> bool {
        self.tries_capacity(step) && self.weak_rounds == 0
    }

    pub(crate) fn round(
        &mut self,
        relaxation: &mut Relaxation,
        step: &mut Step,
    ) -> Result<(), StopReason> {
        let (value, by_capacity) = (relaxation.value(), self.tries_capacity(step));
        match by_capacity {
            true => self.capacity_round(relaxation, step)?,
            false => self.memory_round(relaxation, step)?,
        }
        let gain = relaxation.value() - value;
        tracing::debug!(by_capacity, gain, cuts = relaxation.diagram.cuts().len(), "cut");
        Ok(())
    }

    fn tries_capacity(&self, step: &Step) -> bool {
        step.uses(Part::CapacityCuts)
            && step.best.instance().siding().is_none()
            && step.best.instance().properties().keeps_lengths
            && self.weak_rounds < WEAK_ROUNDS
    }

    fn capacity_round(
        &mut self,
        relaxation: &mut Relaxation,
        step: &mut Step,
    ) -> Result<(), StopReason> {
        let cut = with_capacity_cuts(relaxation, &mut self.violated, step)?;
        let gain = cut.as_ref().map_or(0.0, |cut| cut.value() - relaxation.value());
        let share = gain / relaxation.gap(step);
        // Cuts cannot lower the bound. If it fell much, the duals had not settled, and another round may do.
        let is_hopeless = (-NEGLIGIBLE_SHARE..=0.0).contains(&share);
        self.weak_rounds = if share > NEGLIGIBLE_SHARE {
            0
        } else {
            self.weak_rounds + 1 + u32::from(is_hopeless)
        };
        if let Some(cut) = cut.filter(|cut| share > 0.0 || cut.is_closed(step)) {
            *relaxation = cut;
        }
        if !self.tries_capacity(step) {
            self.violated.clear();
            if binding(&relaxation.diagram, &relaxation.point).contains(&false) {
                let (diagram, point) = without_slack_cuts(&relaxation.diagram, &relaxation.point);
                *relaxation = Relaxation::new(step, diagram, point, relaxation.bound);
                relaxation.settle(step, &[relaxation.point.temperature])?;
            }
        }
        Ok(())
    }

    /// A larger diagram slows all that follows, so the round is kept only if it closes a share of the
    /// gap in proportion to the growth.
    fn memory_round(
        &mut self,
        relaxation: &mut Relaxation,
        step: &mut Step,
    ) -> Result<(), StopReason> {
        let cut = with_memories(relaxation, MEMORY_REACH[self.failures], step)?.filter(|cut| {
            let growth = cut.diagram.bytes() as f64 / relaxation.diagram.bytes() as f64 - 1.0;
            let share = (GAIN_PER_GROWTH * growth).clamp(NEGLIGIBLE_SHARE, GAIN_PER_GROWTH);
            cut.value() - relaxation.value() > share * relaxation.gap(step) || cut.is_closed(step)
        });
        match cut {
            Some(cut) => (*relaxation, self.weak_rounds) = (cut, WEAK_ROUNDS - 1),
            None => self.failures += 1,
        }
        Ok(())
    }
}

/// The relaxation with these cuts, or else with those that it violates, and the cuts that the result
/// violates. `None` if there is nothing to add, or no room.
fn with_capacity_cuts(
    relaxation: &mut Relaxation,
    cuts: &mut Vec<Arc<CapacityCut>>,
    step: &mut Step,
) -> Result<Option<Relaxation>, StopReason> {
    if cuts.is_empty() {
        let core = relaxation.settle(step, &[relaxation.point.temperature])?;
        *cuts = violated(core, relaxation, step);
    }
    if cuts.is_empty() {
        return Ok(None);
    }
    let (diagram, point) = without_slack_cuts(&relaxation.diagram, &relaxation.point);
    let Some(diagram) = step.add_cuts(diagram, &std::mem::take(cuts)) else { return Ok(None) };
    let point = with_rows(point, &diagram);
    let mut cut = Relaxation::new(step, diagram, point, relaxation.bound);
    let core = cut.resettle(step)?;
    *cuts = violated(core, &cut, step);
    Ok(Some(cut))
}

fn violated(
    core: Option<Diagram>,
    relaxation: &Relaxation,
    step: &mut Step,
) -> Vec<Arc<CapacityCut>> {
    let Some(core) = core else { return Vec::new() };
    let (cuts, work) = capacity::separate(
        step.best.instance(),
        &step.fractional(&core),
        relaxation.diagram.size(),
    );
    step.record.work += work;
    cuts.into_iter().map(Arc::new).collect()
}

/// The relaxation without the repeats of its fractional solution, and with subset-row cuts against
/// it. `None` if there is nothing to add, or no room.
fn with_memories(
    relaxation: &mut Relaxation,
    reach: f64,
    step: &mut Step,
) -> Result<Option<Relaxation>, StopReason> {
    let Some(core) = relaxation.settle(step, &[relaxation.point.temperature])? else {
        return Ok(None);
    };
    let (instance, mut rng) = (step.best.instance(), ChaCha8Rng::seed_from_u64(step.seed()));
    let memories =
        memories::separate(&core, instance.machines(), step.newton.distribution(), &mut rng);
    if memories.is_empty() {
        return Ok(None);
    }
    let (diagram, labels) = (&relaxation.diagram, relaxation.labels());
    let near = (relaxation.value() + reach * relaxation.gap(step)).ceil() as Cost;
    let limits = [near, step.best.cost() - 1].map(|cost| labels.path_limit(cost));
    let max_size =
        (step.resources.memory / relaxation.bytes_per_vertex()).min(CUT_GROWTH * diagram.size());
    let grown = match diagram.remembering(&memories, labels, limits, max_size, step.resources.stop)
    {
        Ok(grown) if Labels::fit(instance, &grown) => grown,
        Err(BuildError::Stopped(reason)) => return Err(reason),
        _ => return Ok(None),
    };
    step.record.work += VERTEX_WORK * grown.size() as Work;
    let (diagram, point) = without_slack_cuts(&grown, &relaxation.point);
    let point = with_rows(point, &diagram);
    let merged = step.resources.stop.check().map(|()| diagram.merged())?;
    step.resources.stop.check()?;
    let mut cut = Relaxation::new(step, merged, point, relaxation.bound);
    cut.resettle(step)?;
    Ok(Some(cut))
}

/// For each cut of the diagram, whether it is binding at the point, or newer than the point.
fn binding(diagram: &Diagram, point: &Point) -> Vec<bool> {
    let is_binding = |row| {
        point.duals.get(row).is_none_or(|&dual: &f64| dual < -BINDING_DUAL * point.temperature)
    };
    (diagram.jobs()..diagram.rows()).map(is_binding).collect()
}

fn without_slack_cuts(diagram: &Diagram, point: &Point) -> (Diagram, Point) {
    let (keep, mut point) = (binding(diagram, point), point.clone().light());
    let mut rows = std::iter::repeat_n(&true, diagram.jobs()).chain(&keep);
    point.duals.retain(|_| rows.next() == Some(&true));
    (diagram.with_cuts(&keep), point)
}

/// The point with a dual of zero for each new cut.
fn with_rows(mut point: Point, diagram: &Diagram) -> Point {
    point.duals.resize(diagram.rows(), 0.0);
    point
}
