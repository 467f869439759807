//! Newton's method on a whole diagram, by way of a core of its cheap paths.

use pwc_diagram::{DEAD, Diagram, Labels};
use pwc_model::{Instance, Stop, StopReason};

use super::point::Point;
use super::steps::{Estimate, Newton, pass_work};
use crate::tuning::*;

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
        Self { instance, newton, steps: MOST_STEPS, ceiling, stop }
    }

    /// The same with at most this many Newton systems at one temperature.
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
        let (first, later) = (temperatures[0], &temperatures[1..]);

        let mut settled = self.settle_at(diagram, point, labels, first, 1.0)?;
        if later.is_empty() || settled.labels.value() > self.ceiling {
            return Ok(settled);
        }
        // The colder cores are within a part of the diagram, which is quicker to label.
        let near =
            settled.labels.core(diagram, CORE_GROWTH * self.reach(&settled.labels, later[0]));
        settled.labels = Labels::new(self.instance, &near, &point.duals);
        let mut trial = point.clone();
        settled = self.cool(&near, &mut trial, settled, later, 1.0)?;
        let labels = self.label(diagram, &trial);
        if self.holds(settled.labels.value(), &labels, &trial) {
            *point = trial;
            return Ok(Settled { labels, ..settled });
        }
        settled.labels = self.label(diagram, point);
        self.cool(diagram, point, settled, later, CORE_GROWTH)
    }

    fn cool(
        &mut self,
        diagram: &Diagram,
        point: &mut Point,
        mut settled: Settled,
        temperatures: &[f64],
        widening: f64,
    ) -> Result<Settled, StopReason> {
        for &temperature in temperatures {
            if settled.labels.value() <= self.ceiling {
                settled = self.settle_at(diagram, point, &settled.labels, temperature, widening)?;
            }
        }
        Ok(settled)
    }

    fn settle_at(
        &mut self,
        diagram: &Diagram,
        point: &mut Point,
        labels: &Labels,
        temperature: f64,
        mut widening: f64,
    ) -> Result<Settled, StopReason> {
        let mut improved = None;
        loop {
            let labels = improved.as_ref().unwrap_or(labels);
            let reach = widening * self.reach(labels, temperature);
            let core = labels.core(diagram, reach);
            let mut trial = point.clone();
            self.newton.retemper((self.instance, &core), &mut trial, temperature);
            let estimate = self.newton.centre(
                (self.instance, &core),
                &mut trial,
                self.steps,
                self.ceiling,
                self.stop,
            )?;
            let (trial_labels, on_core) =
                (self.label(diagram, &trial), self.label(&core, &trial).value());
            tracing::trace!(
                size = diagram.size(),
                core = core.size(),
                missed = on_core - trial_labels.value(),
                widening,
                "settled"
            );
            // A core that reaches well past the gap holds all that fixing would keep.
            if self.holds(on_core, &trial_labels, &trial)
                || reach / CORE_GROWTH > self.ceiling - labels.value()
            {
                *point = trial;
                return Ok(Settled { labels: trial_labels, core, estimate });
            }
            if trial_labels.value() > labels.value() {
                (point.duals, point.system, improved) = (trial.duals, None, Some(trial_labels));
            }
            widening *= CORE_GROWTH;
        }
    }

    /// The slack up to which paths are in a core. In the cold it shrinks slowly, since the duals still
    /// move far along flat directions.
    fn reach(&self, labels: &Labels, temperature: f64) -> f64 {
        let gap_per_job = (self.ceiling - labels.value()) / self.instance.jobs().len() as f64;
        CORE_REACH * temperature.max((WARM_TEMPERATURE * gap_per_job * temperature).sqrt())
    }

    /// Whether the labels of a whole diagram bear out the bound of a part.
    fn holds(&self, on_part: f64, labels: &Labels, point: &Point) -> bool {
        let tolerance = CORE_TOLERANCE * point.temperature * self.instance.machines() as f64;
        on_part - labels.value() <= tolerance || labels.value() > self.ceiling
    }

    fn label(&mut self, diagram: &Diagram, point: &Point) -> Labels {
        self.newton.work += pass_work(diagram);
        Labels::new(self.instance, diagram, &point.duals)
    }
}
