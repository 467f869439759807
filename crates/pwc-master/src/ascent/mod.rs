//! Solves the master problem over all paths of a diagram at once, by Newton's method on its
//! smoothed dual.
//!
//! With a soft minimum in place of the shortest path, the Lagrangian bound is smooth and concave
//! in the duals. Its maximum tends to the LP value as the temperature falls, and the distribution
//! over paths tends to an LP solution. Nothing here is a proof: the duals only go into exact labels.

mod cholesky;
mod newton;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use cholesky::Cholesky;
pub(crate) use cholesky::dot;
pub use newton::{Estimate, Newton};
use pwc_graph::diagram::{DEAD, Diagram};
use pwc_instance::{Instance, Stop, StopReason};
use pwc_pricing::ordered::Labels;

/// Duals on their way to the optimum.
#[derive(Clone)]
pub struct Point {
    /// One for each row of the diagram.
    pub duals: Vec<f64>,
    /// A path dearer by this much has half the weight.
    pub temperature: f64,
    damping: f64,
    /// The last Newton system, which predicts where the duals go as the temperature changes.
    system: Option<Arc<Cholesky>>,
}

/// Where [`Ascent::settle`] ended.
pub struct Settled {
    /// Exact labels on the whole diagram.
    pub labels: Labels,
    /// The part of the diagram that the last steps ran on.
    pub core: Diagram,
    /// What those steps made of the LP value.
    pub estimate: Estimate,
}

/// Newton's method on a whole diagram. Few arcs carry flow, so the steps run on a core of cheap
/// paths, and exact labels on the whole diagram then tell whether the core was wide enough.
pub struct Ascent<'a> {
    /// The instance, with its jobs in the diagram's order.
    pub instance: &'a Instance,
    /// The method, with its buffers.
    pub newton: &'a mut Newton,
    /// The most steps at one temperature.
    pub steps: usize,
    /// There is no need to take the bound above this.
    pub ceiling: f64,
    /// When to give up.
    pub stop: &'a Stop,
}

/// A core holds the paths that are within this many temperatures of the shortest.
const CORE_REACH: f64 = 40.0;

impl Ascent<'_> {
    /// Centres the point at each of the temperatures in turn. `labels` are the diagram's at the
    /// point's duals.
    pub fn settle(
        &mut self,
        diagram: &Diagram,
        point: &mut Point,
        labels: &Labels,
        temperatures: &[f64],
    ) -> Result<Settled, StopReason> {
        assert_ne!(diagram.root(), DEAD);
        let mut reach = CORE_REACH;
        let mut improved = None;
        loop {
            let labels = improved.as_ref().unwrap_or(labels);
            let mut core = labels.core(diagram, reach * temperatures[0]);
            let mut trial = point.clone();
            let mut estimate = self.centre_at(&core, &mut trial, temperatures[0])?;
            for &temperature in &temperatures[1..] {
                if estimate.smoothed > self.ceiling {
                    break;
                }
                core = Labels::new(self.instance, &core, &trial.duals)
                    .core(&core, reach * temperature);
                estimate = self.centre_at(&core, &mut trial, temperature)?;
            }
            let trial_labels = Labels::new(self.instance, diagram, &trial.duals);
            self.newton.work += diagram.size() as u64;
            let missed =
                Labels::new(self.instance, &core, &trial.duals).value() - trial_labels.value();
            let tolerance = 2.0 * trial.temperature * self.instance.machines() as f64;
            let whole = reach * trial.temperature > 4.0 * (self.ceiling - labels.value());
            tracing::trace!(size = diagram.size(), core = core.size(), missed, reach, "settled");
            if missed <= tolerance || trial_labels.value() > self.ceiling || whole {
                *point = trial;
                return Ok(Settled { labels: trial_labels, core, estimate });
            }
            if trial_labels.value() > labels.value() {
                (point.duals, point.system, improved) = (trial.duals, None, Some(trial_labels));
            }
            reach *= 3.0;
        }
    }

    fn centre_at(
        &mut self,
        core: &Diagram,
        point: &mut Point,
        temperature: f64,
    ) -> Result<Estimate, StopReason> {
        self.newton.retemper((self.instance, core), point, temperature);
        self.newton.centre((self.instance, core), point, self.steps, self.ceiling, self.stop)
    }
}

impl Point {
    /// A starting point.
    pub fn new(duals: Vec<f64>, temperature: f64) -> Self {
        Self { duals, temperature, damping: 0.1, system: None }
    }

    /// The point without its Newton system, which is large, and wrong once the rows change.
    #[must_use]
    pub fn light(self) -> Self {
        Self { system: None, damping: self.damping.max(1e-3), ..self }
    }

    fn moved(&self, direction: &[f64], distance: f64, jobs: usize) -> Self {
        let mut duals: Vec<f64> =
            self.duals.iter().zip(direction).map(|(dual, d)| dual + distance * d).collect();
        duals[jobs..].iter_mut().for_each(|dual| *dual = dual.min(0.0));
        Self { duals, system: self.system.clone(), ..*self }
    }
}
