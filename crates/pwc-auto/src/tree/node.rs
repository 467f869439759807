//! One node of the tree.

use std::sync::Arc;

use pwc_diagram::Diagram;
use pwc_dual::Point;
use pwc_model::{Cost, StopReason};

use super::split::{self, Split};
use super::tuning::*;
use super::{branching, leaf};
use crate::cuts::Cutting;
use crate::heuristics::beam;
use crate::relaxation::Relaxation;
use crate::root::deepening::Deepening;
use crate::step::Step;
use crate::tuning::{COOLING, MINOR_SHARE, NODE_MEMORY_FACTOR};

pub(crate) struct Node {
    pub(crate) bound: Cost,
    /// An ancestor's diagram, and the splits since, each with its answer.
    diagram: Arc<Diagram>,
    splits: Vec<(Split, bool)>,
    point: Point,
}

/// How far a node goes.
#[derive(Clone, Copy)]
pub(crate) struct Scope {
    /// Whether its children get its own diagram, with its cuts.
    pub(crate) keeps_diagram: bool,
    /// It is split if a proof seems to need wider passes.
    pub(crate) width: usize,
}

impl Node {
    pub(crate) fn root(diagram: Arc<Diagram>, point: Point, bound: Cost) -> Self {
        Self { bound, diagram, splits: Vec::new(), point: point.light() }
    }

    pub(crate) fn is_root(&self) -> bool {
        self.splits.is_empty()
    }

    pub(crate) fn bytes(&self) -> usize {
        let diagram = self.diagram.bytes() / Arc::strong_count(&self.diagram);
        diagram
            + size_of_val(&self.splits[..])
            + size_of_val(&self.point.duals[..])
            + 2 * size_of::<Self>()
    }

    /// The node's children; none if it is closed.
    pub(crate) fn solve(&self, step: &mut Step, scope: Scope) -> Result<Vec<Self>, StopReason> {
        let (instance, memory) = (step.best.instance(), step.resources.memory);
        step.resources.memory /= NODE_MEMORY_FACTOR;
        let diagram = split::narrowed(instance, &self.diagram, &self.splits);
        let mut relaxation = Relaxation::new(step, diagram, self.point.clone(), self.bound);

        // A split moves the duals far, which takes few steps only at a high temperature. So the
        // children start from warm duals, and cold ones give the bound.
        let warm = match self.is_root() {
            true => NODE_WARMTH * relaxation.warm_temperature(step),
            false => self.point.temperature,
        };
        if relaxation.settle(step, &[warm])?.is_none() {
            return Ok(Vec::new());
        }
        beam::glance(&relaxation, step)?;
        let mut point = relaxation.point.clone().light();
        let colder: Vec<f64> =
            (1..=NODE_COOLINGS).map(|steps| warm * COOLING.powi(steps)).collect();
        let mut core = relaxation.settle(step, &colder)?;
        while core.is_some() && relaxation.may_close_colder(step) {
            core = relaxation.settle(step, &[relaxation.point.temperature * COOLING])?;
        }
        let Some(mut solution) = core.map(|core| step.fractional(&core)) else {
            return Ok(Vec::new());
        };
        relaxation.fix(step);
        // Where the root has found no cut, a node seldom does.
        let may_cut = scope.keeps_diagram && !relaxation.diagram.cuts().is_empty();
        if may_cut && cut(&mut relaxation, step)? {
            let core = relaxation.settle(step, &[relaxation.point.temperature])?;
            let Some(core) = core else { return Ok(Vec::new()) };
            solution = step.fractional(&core);
            point.duals.clone_from(&relaxation.point.duals);
        }
        // The cores are gone by now, so the node holds at most about half of its peak.
        step.resources.memory = memory.saturating_sub(relaxation.node_bytes() / 2);
        search(&mut relaxation, scope.width, step)?;

        let rooms = split::rooms(&relaxation.diagram).filter(|_| !relaxation.is_closed(step));
        let Some(rooms) = rooms else { return Ok(Vec::new()) };
        let Some((split, likely)) = branching::choose(instance, &solution, &rooms) else {
            // Each job has one start left, so that is the only schedule here, if it is one.
            let runs = Vec::from_iter(
                rooms.iter().map(|room| (room.is_on.first_one().unwrap_or(0), room.first.into())),
            );
            leaf::schedule(instance, &runs).map(|schedule| step.best.offer_if_in_time(schedule));
            return Ok(Vec::new());
        };
        let (diagram, splits) = match scope.keeps_diagram {
            true => (Arc::new(relaxation.diagram), &[][..]),
            false => (self.diagram.clone(), &self.splits[..]),
        };
        let child = |answer| Self {
            bound: relaxation.bound,
            diagram: diagram.clone(),
            splits: [splits, &[(split, answer)]].concat(),
            point: point.clone(),
        };
        // The last is solved first, so on a plateau of bounds the tree dives along the fractional solution.
        Ok([!likely, likely].map(child).into())
    }
}

/// A split leaves less doubt, and so new cuts. It says whether the diagram has other cuts now.
fn cut(relaxation: &mut Relaxation, step: &mut Step) -> Result<bool, StopReason> {
    let (mut cutting, old) = (Cutting::for_a_node(), relaxation.diagram.cuts().to_vec());
    while !relaxation.is_closed(step) && cutting.has_hope(relaxation, step) {
        let before = relaxation.value();
        cutting.round(relaxation, step)?;
        if relaxation.value() - before < MINOR_SHARE * relaxation.gap(step) {
            break;
        }
    }
    Ok(relaxation.diagram.cuts() != old)
}

/// Deeper passes, for as long as a proof seems within reach.
fn search(relaxation: &mut Relaxation, width: usize, step: &mut Step) -> Result<(), StopReason> {
    let mut deepening = Deepening::default();
    let mut has_passed = false;
    while !relaxation.is_closed(step)
        && deepening.can_pass(step)
        && (!has_passed || deepening.can_prove(width, relaxation, step))
    {
        if has_passed && deepening.wants_colder(relaxation, step) {
            relaxation.cool(step)?;
        } else {
            let before = relaxation.bound;
            deepening.pass(relaxation, step)?;
            has_passed = true;
            if ((relaxation.bound - before) as f64)
                < MINOR_SHARE * (step.best.cost() - before) as f64
            {
                break;
            }
        }
    }
    relaxation.fix(step);
    Ok(())
}
