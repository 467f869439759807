//! Damped Newton steps on the smoothed Lagrangian bound of one diagram.

use std::f64::consts::LN_2;
use std::sync::Arc;

use pwc_diagram::{Arch, Covariance, Diagram, SoftLabels, half_to_the};
use pwc_model::{Instance, Stop, StopReason};
use pwc_search::Threads;

use super::point::Point;
use crate::cholesky::Cholesky;
use crate::damping;
use crate::lbfgs::{History, step_lengths};
use crate::numeric::dot;
use crate::tuning::*;

type Problem<'a> = (&'a Instance, &'a Diagram);

/// The buffers of the method, kept between calls.
pub struct Newton {
    arch: Arch,
    threads: Threads,
    labels: SoftLabels,
    covariance: Covariance,
    pub(super) work: u64,
}

/// What a point says of the LP value.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Estimate {
    /// The smoothed bound, which is below the LP value.
    pub smoothed: f64,
    /// The cost of the fractional solution. At a centred point it is above the LP value.
    pub primal: f64,
}

impl Newton {
    /// The method with these vector instructions.
    pub fn new(arch: Arch) -> Self {
        Self {
            arch,
            threads: Threads::ONE,
            labels: SoftLabels::default(),
            covariance: Covariance::default(),
            work: 0,
        }
    }

    /// The same, with its matrices made on these threads. The results stay the same.
    #[must_use]
    pub fn with_threads(self, threads: Threads) -> Self {
        Self { threads, ..self }
    }

    /// The work done so far, in vertices visited.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// Takes steps at the point's temperature until the point is near the best one, the bound passes
    /// `ceiling`, or it has made `systems` Newton systems.
    ///
    /// With many rows a system costs far more than a gradient, so L-BFGS steps go on from each.
    pub(super) fn centre(
        &mut self,
        problem: Problem,
        point: &mut Point,
        mut systems: usize,
        ceiling: f64,
        stop: &Stop,
    ) -> Result<Estimate, StopReason> {
        let mut smoothed = self.value(problem, point);
        let (mut gradient, mut cost) = self.gradient(problem, point);
        let mut history = History::default();
        // A new system is due once the steps have had as much work as the last one took.
        let mut due = 0;
        loop {
            let worst = gradient.iter().fold(0.0, |worst: f64, g| worst.max(g.abs()));
            let is_fresh = self.work > due;
            if worst < CENTRED || smoothed > ceiling || is_fresh && systems == 0 {
                break;
            }
            if is_fresh {
                let (before, matrix) = (self.work, self.curvature(problem));
                point.system = Some(Arc::new(self.factor(problem, point, &matrix, &gradient)));
                due = self.work + (self.work - before);
                systems -= 1;
                history.clear();
            }
            let from = point.clone();
            let system = from.system.as_ref().expect("the first step makes one");
            let direction = history.direction(gradient.clone(), |vector| system.solve(vector));
            self.work += (gradient.len().pow(2) / CELLS_PER_WORK) as u64;
            let slope = dot(&gradient, &direction);
            let reached = self.search(problem, point, (smoothed, slope), &direction, stop)?;
            smoothed = reached.unwrap_or_else(|| self.value(problem, point));
            let last_gradient = gradient;
            (gradient, cost) = self.gradient(problem, point);
            tracing::trace!(point.temperature, is_fresh, worst, slope, "stepped");
            match (is_fresh, reached) {
                (true, None) => break,
                (true, Some(_)) => {}
                (false, None) => due = 0,
                (false, Some(_)) => point.damping = from.damping,
            }
            let step = point
                .duals
                .iter()
                .zip(&from.duals)
                .map(|(to, from)| (to - from) / point.temperature);
            let fall = last_gradient.iter().zip(&gradient).map(|(before, after)| before - after);
            history.record(step.collect(), fall.collect());
        }
        let jobs = problem.1.jobs();
        let primal = cost + dot(&gradient[..jobs], &point.duals[..jobs]);
        Ok(Estimate { smoothed, primal })
    }

    /// Changes the temperature, and moves the duals along the tangent of the path of centres.
    pub(super) fn retemper(&mut self, problem: Problem, point: &mut Point, temperature: f64) {
        let before = point.temperature;
        if let Some(system) = point.system.clone().filter(|_| temperature != before) {
            let standing = self.value(problem, point);
            let (gradient, _) = self.gradient(problem, point);
            point.temperature = before * (1.0 - NUDGE);
            self.value(problem, point);
            let (nudged, _) = self.gradient(problem, point);
            let drift = nudged.iter().zip(gradient).map(|(after, before)| (after - before) / NUDGE);
            let tangent = system.solve(drift.collect());
            point.temperature = temperature;
            let predicted = point.moved(&tangent, before - temperature);
            if self.value(problem, &predicted) > standing {
                *point = predicted;
            }
        }
        point.temperature = temperature;
    }

    /// Makes the [distribution](Self::distribution) that of this point, as it is.
    pub fn weigh(&mut self, problem: (&Instance, &Diagram), point: &Point) {
        self.value(problem, point);
        self.gradient(problem, point);
    }

    /// The distribution over paths at the last point that it centred, with its flow.
    pub fn distribution(&self) -> &SoftLabels {
        &self.labels
    }

    /// Moves the point along the direction until it gains, adapts its damping, and returns its
    /// value. `None` if rounding has drowned the slope.
    fn search(
        &mut self,
        problem: Problem,
        point: &mut Point,
        (value, slope): (f64, f64),
        direction: &[f64],
        stop: &Stop,
    ) -> Result<Option<f64>, StopReason> {
        for length in step_lengths() {
            stop.check()?;
            let trial = point.moved(direction, length * point.temperature);
            let reached = self.value(problem, &trial);
            // An exact quadratic would give one half at full length.
            let ratio = (reached - value) / (point.temperature * length * slope);
            if ratio > LEAST_GAIN {
                *point = Point { damping: damping::adapted(point.damping, length, ratio), ..trial };
                return Ok(Some(reached));
            }
        }
        Ok(None)
    }

    fn value(&mut self, problem @ (instance, diagram): Problem, point: &Point) -> f64 {
        self.work += pass_work(diagram);
        let shortest = self.labels.label(problem, &point.duals, point.temperature, self.arch);
        let slacks: f64 = slacks(diagram, point).sum();
        let owed: f64 = point.duals.iter().zip(limits(diagram)).map(|(y, limit)| y * limit).sum();

        owed + instance.machines() as f64 * shortest - point.temperature * slacks / LN_2
    }

    /// The gradient and the expected cost at the point that was last valued.
    fn gradient(&mut self, (instance, diagram): Problem, point: &Point) -> (Vec<f64>, f64) {
        let machines = instance.machines() as f64;
        let (counts, cost) = self.labels.flow(instance, diagram);
        let rows = counts.iter().zip(slacks(diagram, point)).zip(limits(diagram));
        let gradient =
            rows.map(|((count, slack), limit)| limit - machines * count - slack).collect();

        (gradient, machines * cost)
    }

    /// The paths' part of the Hessian, negated, for steps counted in temperatures.
    fn curvature(&mut self, (instance, diagram): Problem) -> Vec<f64> {
        let machines = instance.machines() as f64;
        self.covariance.load(diagram, &self.labels, NO_CHANCE / machines);
        self.work += (self.covariance.size() * diagram.rows() / CELLS_PER_WORK) as u64;
        let mut matrix = self.covariance.matrix(self.arch, self.threads);
        matrix.iter_mut().for_each(|cell| *cell *= LN_2 * machines);
        matrix
    }

    fn factor(
        &mut self,
        (_, diagram): Problem,
        point: &Point,
        matrix: &[f64],
        gradient: &[f64],
    ) -> Cholesky {
        let damping = point.damping * dot(gradient, gradient).sqrt() + LEAST_CURVATURE;
        let shifts = slacks(diagram, point).map(|slack| LN_2 * slack + damping);
        self.work += (diagram.rows() as u64).pow(3) / FACTOR_OPERATIONS_PER_WORK;
        Cholesky::new(matrix, &shifts.collect::<Vec<_>>(), self.arch, self.threads)
    }
}

pub(super) fn pass_work(diagram: &Diagram) -> u64 {
    (diagram.size() + diagram.toll_count() / TERMS_PER_WORK) as u64
}

/// For each row, what it may lack. A cut's slack is smoothed like a path, which keeps its dual
/// from rising far above zero.
fn slacks<'a>(diagram: &Diagram, point: &'a Point) -> impl Iterator<Item = f64> + 'a {
    let cuts = point.duals[diagram.jobs()..].iter();
    std::iter::repeat_n(0.0, diagram.jobs())
        .chain(cuts.map(|y| half_to_the((-y / point.temperature).max(-MOST_SLACK_BITS))))
}

/// For each row, its right-hand side in its unit.
fn limits(diagram: &Diagram) -> impl Iterator<Item = f64> {
    let cuts = diagram.cuts().iter().map(|cut| cut.limit() as f64 / cut.unit() as f64);
    std::iter::repeat_n(1.0, diagram.jobs()).chain(cuts)
}
