//! Newton's method on a whole diagram, by way of a core of its cheap paths.

use pwc_diagram::{DEAD, Diagram, Labels};
use pwc_instance::{Instance, Stop, StopReason};

use super::point::Point;
use super::steps::{Estimate, Newton};
use crate::tuning::{CORE_GROWTH, CORE_REACH, CORE_TOLERANCE, STEPS_PER_TEMPERATURE, WHOLE_REACH};

/// Where [`Ascent::settle`] ended.
#[non_exhaustive]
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
    instance: &'a Instance,
    newton: &'a mut Newton,
    steps: usize,
    ceiling: f64,
    stop: &'a Stop,
}

impl<'a> Ascent<'a> {
    /// The instance has its jobs in the diagram's order. There is no need to take the bound above
    /// `ceiling`.
    pub fn new(
        instance: &'a Instance,
        newton: &'a mut Newton,
        ceiling: f64,
        stop: &'a Stop,
    ) -> Self {
        Self { instance, newton, steps: STEPS_PER_TEMPERATURE, ceiling, stop }
    }

    /// The same with at most this many steps at one temperature.
    #[must_use]
    pub fn with_steps(self, steps: usize) -> Self {
        Self { steps, ..self }
    }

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
            let tolerance = CORE_TOLERANCE * trial.temperature * self.instance.machines() as f64;
            let whole = reach * trial.temperature > WHOLE_REACH * (self.ceiling - labels.value());
            tracing::trace!(size = diagram.size(), core = core.size(), missed, reach, "settled");
            if missed <= tolerance || trial_labels.value() > self.ceiling || whole {
                *point = trial;
                return Ok(Settled { labels: trial_labels, core, estimate });
            }
            if trial_labels.value() > labels.value() {
                (point.duals, point.system, improved) = (trial.duals, None, Some(trial_labels));
            }
            reach *= CORE_GROWTH;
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
