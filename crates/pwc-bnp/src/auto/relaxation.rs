//! A diagram with duals: the master problem of the root or of one node, and what can be done
//! with it.

use pwc_graph::diagram::{BuildError, Diagram};
use pwc_instance::{Cost, Incumbent, Schedule, StopReason};
use pwc_master::ascent::{Ascent, Newton, Point, Settled};
use pwc_pricing::ordered::Labels;
use rand::Rng;

use super::context::{Resources, STATE_WORK, Work};
use super::frontier::{Aim, DiagramGuide, Pass, Sight};
use super::separation::separate;
use crate::Part;

/// Every schedule that is still sought here is made of the diagram's paths. Those are the optimal
/// ones that obey the ordering rules and the node's windows, if they beat the incumbent.
pub(super) struct Relaxation {
    pub(super) diagram: Diagram,
    pub(super) point: Point,
    /// The diagram's, at the point's duals.
    labels: Labels,
    /// No schedule that is sought here costs less.
    pub(super) bound: Cost,
    /// The cost of the fractional solution.
    primal: f64,
    /// The incumbent's cost, if the diagram has been fixed against it under these duals.
    fixed_for: Option<Cost>,
}

/// How a pass of the frontier search went.
#[derive(Clone, Copy)]
pub(super) struct Searched {
    /// What the pass alone proved.
    pub(super) bound: Cost,
    pub(super) widest: usize,
}

/// The incumbent and the tools, for one step on one thread.
pub(super) struct Bench<'a, 'b> {
    pub(super) best: &'a mut Incumbent<'b>,
    pub(super) resources: Resources<'a>,
    pub(super) newton: Newton,
}

/// Each step down in temperature multiplies it by this.
pub(super) const COOLING: f64 = 0.4;

/// The most memory that a diagram takes for each vertex while it is worked on.
pub(super) const BYTES_PER_VERTEX: usize = 96;

impl<'a, 'b> Bench<'a, 'b> {
    pub(super) fn new(best: &'a mut Incumbent<'b>, resources: Resources<'a>) -> Self {
        Self { best, resources, newton: Newton::new(resources.arch()) }
    }

    pub(super) fn work(&self) -> Work {
        self.newton.work
    }
}

impl Relaxation {
    pub(super) fn new(bench: &Bench, diagram: Diagram, point: Point, bound: Cost) -> Self {
        let labels = Labels::new(bench.best.instance(), &diagram, &point.duals);
        // What the diagram has lost may cost as little as the incumbent.
        Self {
            bound: bound.max(labels.bound().min(bench.best.cost())),
            diagram,
            point,
            labels,
            primal: f64::INFINITY,
            fixed_for: None,
        }
    }

    /// Whether it is proved that nothing here is cheaper than the incumbent.
    pub(super) fn is_closed(&self, bench: &Bench) -> bool {
        self.bound >= bench.best.cost()
    }

    /// The Lagrangian bound at the duals, not rounded.
    pub(super) fn value(&self) -> f64 {
        self.labels.value()
    }

    /// About how much a lower temperature could add to [`Self::value`].
    pub(super) fn smoothing_loss(&self) -> f64 {
        self.primal - self.value()
    }

    /// A temperature at which Newton's method moves the duals far in a few steps.
    pub(super) fn warm_temperature(&self, bench: &Bench) -> f64 {
        0.5 * (bench.best.cost() as f64 - self.value()).max(1.0) / self.diagram.jobs() as f64
    }

    pub(super) fn bytes(&self) -> usize {
        24 * self.diagram.size() + 8 * self.diagram.rows().pow(2)
    }

    /// Optimises the duals at each of the temperatures in turn. It returns the core of the
    /// diagram on which `bench.newton` then holds the fractional solution, unless it is closed.
    pub(super) fn settle(
        &mut self,
        bench: &mut Bench,
        temperatures: &[f64],
    ) -> Result<Option<Diagram>, StopReason> {
        if self.is_closed(bench) {
            return Ok(None);
        }
        let (instance, ceiling) = (bench.best.instance(), bench.best.cost() as f64);
        let steps = if bench.resources.uses(Part::Newton) { 30 } else { 0 };
        let mut ascent = Ascent {
            instance,
            newton: &mut bench.newton,
            steps,
            ceiling,
            stop: bench.resources.stop,
        };
        let Settled { labels, core, estimate } =
            ascent.settle(&self.diagram, &mut self.point, &self.labels, temperatures)?;
        self.bound = self.bound.max(labels.bound().min(bench.best.cost()));
        (self.labels, self.primal, self.fixed_for) = (labels, estimate.primal, None);
        Ok((!self.is_closed(bench)).then_some(core))
    }

    /// Drops the arcs that no cheaper schedule than the incumbent can use.
    pub(super) fn fix(&mut self, bench: &mut Bench) {
        let cost = bench.best.cost();
        if self.fixed_for == Some(cost) || self.is_closed(bench) {
            return;
        }
        bench.newton.work += 2 * self.diagram.size() as Work;
        let fixed = Self::new(
            bench,
            self.labels.fix(&self.diagram, cost - 1),
            self.point.clone(),
            self.bound,
        );
        *self = Self { primal: self.primal, fixed_for: Some(cost), ..fixed };
    }

    /// One pass of the frontier search, among the schedules that cost less than `target`.
    pub(super) fn search(
        &mut self,
        bench: &mut Bench,
        aim: Aim,
        target: Cost,
        width: usize,
    ) -> Result<Searched, StopReason> {
        if self.is_closed(bench) {
            return Ok(Searched { bound: self.bound, widest: 1 });
        }
        let (instance, resources) = (bench.best.instance(), bench.resources);
        let (jobs, free) = (instance.jobs(), &vec![0; instance.machines()]);
        let budget = self.labels.budget(target.min(bench.best.cost()) - 1);
        let most = self.most_width(bench);
        let width = width.min(most);
        let moves =
            (width * if aim == Aim::Bound { 20 } else { 3 }).min(Pass::MOVES_PER_WIDTH * most);
        let pass = Pass {
            jobs,
            free,
            depth: jobs.len(),
            budget,
            width,
            moves,
            aim,
            threads: resources.threads,
        };
        let sight = resources.uses(Part::Lookahead).then(|| Sight::new(jobs, resources));
        let findings =
            pass.run(&DiagramGuide::new(&self.diagram, &self.labels, sight), resources.stop)?;
        let state_work = if aim == Aim::Bound { 4 * STATE_WORK } else { STATE_WORK };
        bench.newton.work += state_work * findings.states + self.diagram.size() as Work;
        if let Some(order) = findings.order {
            bench.best.offer(Schedule::from_order(instance, order));
        }
        let cost = bench.best.cost();
        let bound = self.labels.bound_with(findings.least_slack).min(cost);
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
    pub(super) fn most_width(&self, bench: &Bench) -> usize {
        if !bench.resources.uses(Part::WideLayers) {
            return 2;
        }
        let instance = bench.best.instance();
        let free =
            bench.resources.memory.saturating_sub(BYTES_PER_VERTEX / 2 * self.diagram.size());
        (free / Pass::bytes_per_width(instance.jobs().len(), instance.machines())).max(1)
    }

    /// The relaxation without the repeats of the fractional solution on `core`, with cuts against
    /// it, and without the cuts that have gone slack. `None` if there is nothing to add, or no room.
    pub(super) fn cut(
        &self,
        bench: &mut Bench,
        core: &Diagram,
        rng: &mut impl Rng,
    ) -> Result<Option<Self>, StopReason> {
        let instance = bench.best.instance();
        let memories = separate(core, instance.machines(), bench.newton.distribution(), rng);
        if memories.is_empty() {
            return Ok(None);
        }
        let limit = self.labels.path_limit(bench.best.cost() - 1);
        let max_size =
            (bench.resources.memory / BYTES_PER_VERTEX).min(1000 + 6 * self.diagram.size());
        let grown = match self.diagram.remembering(
            &memories,
            &self.labels,
            limit,
            max_size,
            bench.resources.stop,
        ) {
            Ok(grown) if Labels::fit(instance, &grown) => grown,
            Ok(_) | Err(BuildError::TooLarge) => return Ok(None),
            Err(BuildError::Stopped(reason)) => return Err(reason),
        };
        bench.newton.work += 12 * grown.size() as Work;
        let mut point = self.point.clone().light();
        let cut_duals = point.duals.split_off(grown.jobs());
        let binding = |dual: &f64| *dual < -1.5 * self.point.temperature;
        let mut keep: Vec<bool> = cut_duals.iter().map(binding).collect();
        keep.resize(grown.rows() - grown.jobs(), true);
        let diagram = grown.with_cuts(&keep);
        point.duals.extend(cut_duals.into_iter().filter(binding));
        point.duals.resize(diagram.rows(), 0.0);
        Ok(Some(Self::new(bench, diagram, point, self.bound)))
    }
}
