//! A diagram with duals: the master problem of the root or of one node, and what can be done
//! with it.

use pwc_diagram::{Diagram, Labels};
use pwc_dual::{Point, Settled};
use pwc_frontier::{Aim, Frontier, Openings};
use pwc_model::{Cost, StopReason};
use pwc_search::Part;

use crate::step::Step;
use crate::tuning::{
    BYTES_PER_TOLL, BYTES_PER_VERTEX, COOLING, HELD_BYTES_PER_VERTEX, LEAST_NARROWING,
    LEAST_TEMPERATURE, MATRIX_BYTES, NODE_MEMORY_FACTOR, NOTABLE_GAIN, SEARCH_BYTES_PER_VERTEX,
    VERTEX_WORK, WARM_TEMPERATURE, Work,
};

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
    /// The gap when the diagram was last fixed.
    fixed_at: f64,
}

/// How a pass of the frontier search went.
#[derive(Clone, Copy, Default)]
pub(crate) struct Searched {
    /// What the pass alone proved, and by how much that was above the duals' bound.
    pub(crate) bound: Cost,
    pub(crate) gained: f64,
    pub(crate) widest: usize,
    pub(crate) states: u64,
    pub(crate) has_outgrown_peak: bool,
    /// Whether its openings raised the duals' bound by much of the gap.
    pub(crate) has_narrowed: bool,
}

impl Searched {
    /// The duals' bound at the time.
    pub(crate) fn value(&self) -> f64 {
        self.bound as f64 - self.gained
    }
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
            fixed_at: f64::INFINITY,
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

    /// From [`Self::value`] to the incumbent's cost.
    pub(crate) fn gap(&self, step: &Step) -> f64 {
        step.best.cost() as f64 - self.value()
    }

    pub(crate) fn labels(&self) -> &Labels {
        &self.labels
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
        WARM_TEMPERATURE * self.gap(step).max(1.0) / self.diagram.jobs() as f64
    }

    pub(crate) fn bytes(&self) -> usize {
        self.diagram.bytes()
            + HELD_BYTES_PER_VERTEX * self.diagram.size()
            + size_of::<f64>() * self.diagram.rows().pow(2)
    }

    /// The most that a vertex of such a diagram takes, with its tolls.
    pub(crate) fn bytes_per_vertex(&self) -> usize {
        BYTES_PER_VERTEX + BYTES_PER_TOLL * self.diagram.toll_count() / self.diagram.size()
    }

    /// The most that a node of the tree on this diagram takes while it is solved.
    pub(crate) fn node_bytes(&self) -> usize {
        let matrices = MATRIX_BYTES * self.diagram.rows().pow(2);
        NODE_MEMORY_FACTOR * self.bytes_per_vertex() * self.diagram.size() + matrices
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
        let Settled { labels, core, estimate, .. } =
            step.ascent().settle(&self.diagram, &mut self.point, &self.labels, temperatures)?;
        self.bound = self.bound.max(labels.bound().min(step.best.cost()));
        (self.labels, self.primal) = (labels, estimate.primal);
        Ok((!self.is_closed(step)).then_some(core))
    }

    /// Optimises the duals again after a change of the diagram, which takes few steps only from a
    /// warm temperature.
    pub(crate) fn resettle(&mut self, step: &mut Step) -> Result<Option<Diagram>, StopReason> {
        let (mut temperatures, warm) = (vec![self.point.temperature], self.warm_temperature(step));
        while temperatures[0] < warm {
            temperatures.insert(0, temperatures[0] / COOLING);
        }
        self.point = self.point.clone().light();
        self.settle(step, &temperatures)
    }

    /// Takes a step down in temperature.
    pub(crate) fn cool(&mut self, step: &mut Step) -> Result<(), StopReason> {
        self.settle(step, &[COOLING * self.point.temperature])?;
        tracing::debug!(
            self.point.temperature,
            vertices = self.diagram.size(),
            value = self.value(),
            "cooled"
        );
        Ok(())
    }

    /// Drops the arcs that no cheaper schedule than the incumbent can use, if the gap has shrunk
    /// enough for that to pay.
    pub(crate) fn fix(&mut self, step: &mut Step) {
        let (cost, gap) = (step.best.cost(), self.gap(step));
        if gap > (1.0 - NOTABLE_GAIN) * self.fixed_at || self.is_closed(step) {
            return;
        }
        step.record.work += VERTEX_WORK * self.diagram.size() as Work;
        let fixed = Self::new(
            step,
            self.labels.fix(&self.diagram, cost - 1),
            self.point.clone(),
            self.bound,
        );
        *self = Self { primal: self.primal, fixed_at: gap, ..fixed };
    }

    /// One pass of the frontier search, among the schedules that cost less than `target`. Past a
    /// peak, it may grow `after_peak` times as wide before its openings are tried.
    pub(crate) fn search(
        &mut self,
        step: &mut Step,
        aim: Aim,
        target: Cost,
        (width, after_peak): (usize, usize),
    ) -> Result<Searched, StopReason> {
        if self.is_closed(step) {
            return Ok(Searched { bound: self.bound, widest: 1, states: 1, ..Searched::default() });
        }
        let mut frontier = step.frontier(aim, width.min(self.most_width(step)));
        frontier.memory = self.memory_to_search(step);
        let target = target.min(step.best.cost());
        frontier.after_peak =
            (target == step.best.cost() && step.uses(Part::Openings)).then_some(after_peak);
        let findings =
            frontier.on_diagram(&self.diagram, &self.labels, target, step.resources.stop)?;
        step.record.work +=
            step.state_work(aim) * findings.states + VERTEX_WORK * self.diagram.size() as Work;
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
        let searched = Searched {
            bound,
            gained: bound as f64 - self.value(),
            widest: findings.widest,
            states: findings.states,
            has_outgrown_peak: findings.has_outgrown_peak,
            has_narrowed: false,
        };
        match findings.openings.filter(|_| frontier.after_peak.is_some()) {
            Some(openings) => {
                Ok(Searched { has_narrowed: self.narrow(&openings, step)?, ..searched })
            }
            None => Ok(searched),
        }
    }

    /// Drops the starts that no opening has, and says whether that raised the duals' bound much.
    fn narrow(&mut self, openings: &Openings, step: &mut Step) -> Result<bool, StopReason> {
        let (before, diagram) = (self.value(), openings.narrow(&self.diagram));
        step.record.work += VERTEX_WORK * self.diagram.size() as Work;
        let share = diagram.size() as f64 / self.diagram.size() as f64;
        if self.is_closed(step) || share > LEAST_NARROWING {
            return Ok(false);
        }
        *self = Self::new(step, diagram, self.point.clone(), self.bound);
        self.resettle(step)?;
        tracing::debug!(share, gain = self.value() - before, gap = self.gap(step), "narrowed");
        Ok(self.value() - before > NOTABLE_GAIN * (step.best.cost() as f64 - before))
    }

    /// The widest pass that the memory allows.
    pub(crate) fn most_width(&self, step: &Step) -> usize {
        if !step.uses(Part::WideLayers) {
            return 2;
        }
        let (instance, memory) = (step.best.instance(), self.memory_to_search(step));
        Frontier::most_width_on(instance, instance.jobs().len(), self.diagram.cuts().len(), memory)
    }

    fn memory_to_search(&self, step: &Step) -> usize {
        step.resources.memory.saturating_sub(SEARCH_BYTES_PER_VERTEX * self.diagram.size())
    }
}
