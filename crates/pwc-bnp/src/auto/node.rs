//! One node of the tree.

use std::sync::Arc;

use pwc_graph::diagram::{Diagram, Vertex};
use pwc_instance::{Cost, Schedule, StopReason};
use pwc_master::ascent::Point;

use super::branching::{self, Split};
use super::deepening::Deepening;
use super::frontier::Aim;
use super::relaxation::{Bench, COOLING, Relaxation};
use crate::Part;

pub(super) struct Node {
    pub(super) bound: Cost,
    /// An ancestor's diagram, and the splits since, each with whether the job is late.
    diagram: Arc<Diagram>,
    splits: Vec<(Split, bool)>,
    point: Point,
}

impl Node {
    pub(super) fn root(diagram: Arc<Diagram>, point: Point, bound: Cost) -> Self {
        Self { bound, diagram, splits: Vec::new(), point: point.light() }
    }

    pub(super) fn is_root(&self) -> bool {
        self.splits.is_empty()
    }

    pub(super) fn bytes(&self) -> usize {
        let diagram = size_of_val(self.diagram.vertices()) / Arc::strong_count(&self.diagram);
        diagram
            + size_of_val(&self.splits[..])
            + size_of_val(&self.point.duals[..])
            + 2 * size_of::<Self>()
    }

    /// The node's children; none if it is closed.
    pub(super) fn solve(
        &self,
        bench: &mut Bench,
        keep_diagram: bool,
    ) -> Result<Vec<Self>, StopReason> {
        let allowed = |v: &Vertex| {
            self.splits.iter().all(|&(split, late)| split.allows(late, v.row, v.start))
        };
        let diagram = self.diagram.filter(|_, vertex| [allowed(vertex), true]);
        let mut relaxation = Relaxation::new(bench, diagram, self.point.clone(), self.bound);

        // A split moves the duals far, which takes few steps only at a high temperature. So the
        // children start from warm duals, and cold ones give the bound.
        let warm = if self.is_root() { relaxation.warm_temperature(bench) } else { 0.0 };
        let warm = self.point.temperature.max(warm);
        let Some(core) = relaxation.settle(bench, &[warm])? else { return Ok(Vec::new()) };
        let point = relaxation.point.clone();
        relaxation.settle(bench, &[warm * COOLING, warm * COOLING * COOLING])?;
        relaxation.fix(bench);
        if bench.resources.uses(Part::Frontier) {
            search(&mut relaxation, bench)?;
        }

        let windows =
            branching::windows(&relaxation.diagram).filter(|_| !relaxation.is_closed(bench));
        let Some(windows) = windows else { return Ok(Vec::new()) };
        let Some((split, points)) = branching::choose(bench, &core, &point, &windows)? else {
            // Each job has one start left, so that is the only schedule here, if it is one.
            bench
                .best
                .offer(Schedule::from_starts(bench.best.instance(), |job| windows[job].0.into()));
            return Ok(Vec::new());
        };
        let (diagram, splits) = match keep_diagram {
            true => (Arc::new(relaxation.diagram), &[][..]),
            false => (self.diagram.clone(), &self.splits[..]),
        };
        let child = |(late, point)| Self {
            bound: relaxation.bound,
            diagram: diagram.clone(),
            splits: [splits, &[(split, late)]].concat(),
            point,
        };
        Ok([false, true].into_iter().zip(points).map(child).collect())
    }
}

/// A narrow beam, then deeper passes for as long as a proof seems within reach.
fn search(relaxation: &mut Relaxation, bench: &mut Bench) -> Result<(), StopReason> {
    if bench.resources.uses(Part::Beams) {
        relaxation.search(bench, Aim::Schedule, Cost::MAX, 32)?;
    }
    let mut deepening = Deepening::default();
    let mut passes = 0;
    while !relaxation.is_closed(bench)
        && !deepening.is_stalled()
        && (passes < 3 || deepening.can_prove(relaxation, bench))
    {
        if passes > 0 && deepening.wants_colder(relaxation, bench) {
            relaxation.settle(bench, &[relaxation.point.temperature * COOLING])?;
        } else {
            deepening.pass(relaxation, bench)?;
            passes += 1;
        }
    }
    relaxation.fix(bench);
    Ok(())
}
