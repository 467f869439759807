//! A diagram with duals: the master problem of the root or of one node, and what can be done
//! with it.

use pwc_diagram::{BuildError, Diagram, Labels};
use pwc_dual::{Ascent, Point, Settled};
use pwc_frontier::{Aim, Frontier};
use pwc_instance::{Cost, StopReason};
use pwc_search::Part;
use rand::Rng;

use crate::separation::separate;
use crate::step::{Step, Work};
use crate::tuning::*;

/// Every schedule that is still sought here is made of the diagram's paths. Those are the optimal
/// ones that obey the ordering rules and the node's windows, if they beat the incumbent.
pub(crate) struct Relaxation {
    pub(crate) diagram: Diagram,
    pub(crate) point: Point,
    /// The diagram's, at the point's duals.
    labels: Labels,
    /// No schedule that is sought here costs less.
    pub(crate) bound: Cost,
    /// The cost of the fractional solution.
    primal: f64,
    /// The incumbent's cost, if the diagram has been fixed against it under these duals.
    fixed_for: Option<Cost>,
}

/// How a pass of the frontier search went.
#[derive(Clone, Copy)]
pub(crate) struct Searched {
    /// What the pass alone proved.
    pub(crate) bound: Cost,
    pub(crate) widest: usize,
}

impl Relaxation {
    pub(crate) fn new(step: &Step, diagram: Diagram, point: Point, bound: Cost) -> Self {
        let labels = Labels::new(step.best.instance(), &diagram, &point.duals);
        // What the diagram has lost may cost as little as the incumbent.
        Self {
            bound: bound.max(labels.bound().min(step.best.cost())),
            diagram,
            point,
            labels,
            primal: f64::INFINITY,
            fixed_for: None,
        }
    }

    /// Whether it is proved that nothing here is cheaper than the incumbent.
    pub(crate) fn is_closed(&self, step: &Step) -> bool {
        self.bound >= step.best.cost()
    }

    /// The Lagrangian bound at the duals, not rounded.
    pub(crate) fn value(&self) -> f64 {
        self.labels.value()
    }

    /// About how much a lower temperature could add to [`Self::value`].
    pub(crate) fn smoothing_loss(&self) -> f64 {
        self.primal - self.value()
    }

    /// Whether the fractional solution costs so much that colder duals could prove as much.
    pub(crate) fn may_close_colder(&self, step: &Step) -> bool {
        step.uses(Part::Newton)
            && self.point.temperature > LEAST_TEMPERATURE
            && self.primal > (step.best.cost() - 1) as f64
    }

    /// A temperature at which Newton's method moves the duals far in a few steps.
    pub(crate) fn warm_temperature(&self, step: &Step) -> f64 {
        WARM_TEMPERATURE * (step.best.cost() as f64 - self.value()).max(1.0)
            / self.diagram.jobs() as f64
    }

    pub(crate) fn bytes(&self) -> usize {
        HELD_BYTES_PER_VERTEX * self.diagram.size() + size_of::<f64>() * self.diagram.rows().pow(2)
    }

    /// Optimises the duals at each of the temperatures in turn. It returns the core of the
    /// diagram on which `step.newton` then holds the fractional solution, unless it is closed.
    pub(crate) fn settle(
        &mut self,
        step: &mut Step,
        temperatures: &[f64],
    ) -> Result<Option<Diagram>, StopReason> {
        if self.is_closed(step) {
            return Ok(None);
        }
        let (instance, ceiling) = (step.best.instance(), step.best.cost() as f64);
        let moves_duals = step.uses(Part::Newton);
        let ascent = Ascent::new(instance, &mut step.newton, ceiling, step.resources.stop);
        let mut ascent = if moves_duals { ascent } else { ascent.with_steps(0) };
        let Settled { labels, core, estimate, .. } =
            ascent.settle(&self.diagram, &mut self.point, &self.labels, temperatures)?;
        self.bound = self.bound.max(labels.bound().min(step.best.cost()));
        (self.labels, self.primal, self.fixed_for) = (labels, estimate.primal, None);
        Ok((!self.is_closed(step)).then_some(core))
    }

    /// Drops the arcs that no cheaper schedule than the incumbent can use.
    pub(crate) fn fix(&mut self, step: &mut Step) {
        let cost = step.best.cost();
        if self.fixed_for == Some(cost) || self.is_closed(step) {
            return;
        }
        step.record.work += FIXING_WORK * self.diagram.size() as Work;
        let fixed = Self::new(
            step,
            self.labels.fix(&self.diagram, cost - 1),
            self.point.clone(),
            self.bound,
        );
        *self = Self { primal: self.primal, fixed_for: Some(cost), ..fixed };
    }

    /// One pass of the frontier search, among the schedules that cost less than `target`.
    pub(crate) fn search(
        &mut self,
        step: &mut Step,
        aim: Aim,
        target: Cost,
        width: usize,
    ) -> Result<Searched, StopReason> {
        if self.is_closed(step) {
            return Ok(Searched { bound: self.bound, widest: 1 });
        }
        let mut frontier = step.frontier(aim, width.min(self.most_width(step)));
        frontier.memory = self.memory_to_search(step);
        let target = target.min(step.best.cost());
        let findings =
            frontier.on_diagram(&self.diagram, &self.labels, target, step.resources.stop)?;
        let state_work = if aim == Aim::Bound { PROOF_STATE_WORK } else { BEAM_STATE_WORK };
        step.record.work += state_work * findings.states + self.diagram.size() as Work;
        findings.schedule.map(|schedule| step.best.offer(schedule));
        let cost = step.best.cost();
        let bound = findings.bound.min(cost);
        self.bound = self.bound.max(bound);
        tracing::debug!(
            ?aim,
            findings.widest,
            findings.states,
            cost,
            gap = cost - bound,
            "searched"
        );
        Ok(Searched { bound, widest: findings.widest })
    }

    /// The widest pass that the memory allows.
    pub(crate) fn most_width(&self, step: &Step) -> usize {
        if !step.uses(Part::WideLayers) {
            return 2;
        }
        let (instance, memory) = (step.best.instance(), self.memory_to_search(step));
        Frontier::most_width(instance.jobs().len(), instance.machines(), memory).max(1)
    }

    fn memory_to_search(&self, step: &Step) -> usize {
        step.resources.memory.saturating_sub(SEARCH_BYTES_PER_VERTEX * self.diagram.size())
    }

    /// The relaxation without the repeats of the fractional solution on `core`, with cuts against
    /// it, and without the cuts that have gone slack. `None` if there is nothing to add, or no room.
    pub(crate) fn cut(
        &self,
        step: &mut Step,
        core: &Diagram,
        rng: &mut impl Rng,
    ) -> Result<Option<Self>, StopReason> {
        let instance = step.best.instance();
        let memories = separate(core, instance.machines(), step.newton.distribution(), rng);
        if memories.is_empty() {
            return Ok(None);
        }
        let limit = self.labels.path_limit(step.best.cost() - 1);
        let max_size = (step.resources.memory / BYTES_PER_VERTEX)
            .min(SMALL_DIAGRAM + CUT_GROWTH * self.diagram.size());
        let grown = match self.diagram.remembering(
            &memories,
            &self.labels,
            limit,
            max_size,
            step.resources.stop,
        ) {
            Ok(grown) if Labels::fit(instance, &grown) => grown,
            Err(BuildError::Stopped(reason)) => return Err(reason),
            _ => return Ok(None),
        };
        step.record.work += CUTTING_WORK * grown.size() as Work;
        let mut point = self.point.clone().light();
        let cut_duals = point.duals.split_off(grown.jobs());
        let binding = |dual: &f64| *dual < -BINDING_DUAL * self.point.temperature;
        let mut keep: Vec<bool> = cut_duals.iter().map(binding).collect();
        keep.resize(grown.rows() - grown.jobs(), true);
        let diagram = grown.with_cuts(&keep);
        point.duals.extend(cut_duals.into_iter().filter(binding));
        point.duals.resize(diagram.rows(), 0.0);
        Ok(Some(Self::new(step, diagram, point, self.bound)))
    }
}
