//! L-BFGS on the smoothed bound of a stream, at one temperature.

use pwc_diagram::{Mass, Means, SoftStream};
use pwc_model::{Instance, StopReason, Time};

use super::curvature::Curvature;
use crate::lbfgs::{History, step_lengths};
use crate::numeric::dot;
use crate::tuning::*;

/// A stream, with its flow at the last duals that were accepted.
#[derive(Default)]
pub(super) struct Steps {
    pub(super) stream: SoftStream,
    /// Where the flow starts the jobs.
    pub(super) masses: Vec<Mass>,
    /// For each job, the sum of those.
    pub(super) counts: Vec<f64>,
    /// It counts steps in temperatures, and so stays of use as the temperature falls.
    history: History,
    /// In starts labeled.
    pub(super) work: u64,
}

impl Steps {
    pub(super) fn on(stream: SoftStream) -> Self {
        Self { stream, ..Self::default() }
    }

    /// Moves the duals on windows that close by `end`, until they have no more than a `misfit` or have had about so many
    /// passes. It returns the smoothed bound.
    pub(super) fn climb(
        &mut self,
        (instance, end): (&Instance, Time),
        (duals, temperature): (&mut Vec<f64>, f64),
        (misfit, most_passes): (f64, usize),
        means: Means,
    ) -> Result<f64, StopReason> {
        let (mut value, mut passes) = (self.value(instance, (duals, temperature), means)?, 0);
        self.count(instance, means)?;
        'steps: while passes < most_passes && self.misfit() > misfit {
            let curvature = Curvature::new(instance, &self.masses, (&self.counts, end), means.arch);
            let gradient = Vec::from_iter(self.counts.iter().map(|count| 1.0 - count));
            let direction = self.direction(&curvature, gradient.clone());
            let slope = temperature * dot(&gradient, &direction);
            for length in step_lengths().take_while(|_| slope > 0.0) {
                passes += 1;
                let step = Vec::from_iter(direction.iter().map(|step| length * step));
                let trial = Vec::from_iter(
                    duals.iter().zip(&step).map(|(dual, step)| dual + temperature * step),
                );
                let reached = self.value(instance, (&trial, temperature), means)?;
                if reached - value > LEAST_STREAM_GAIN * length * slope {
                    self.count(instance, means)?;
                    let changes =
                        self.counts.iter().zip(&gradient).map(|(count, lack)| count + lack - 1.0);
                    self.history.record(step, changes.collect());
                    (*duals, value) = (trial, reached);
                    continue 'steps;
                }
            }
            if !self.history.clear() {
                break;
            }
        }
        Ok(value)
    }

    /// Forgets its flow and its last steps, which have led astray.
    pub(super) fn forget(&mut self) {
        self.masses = Vec::new();
        self.history.clear();
    }

    /// The mean by which a job's count is off.
    pub(super) fn misfit(&self) -> f64 {
        self.counts.iter().map(|count| (1.0 - count).abs()).sum::<f64>() / self.counts.len() as f64
    }

    fn direction(&self, curvature: &Curvature, gradient: Vec<f64>) -> Vec<f64> {
        let stretch = self
            .history
            .stretch_of(|vector| curvature.solve(vector))
            .clamp(STRETCHES[0], STRETCHES[1]);
        let scaled = |vector: Vec<f64>, factor: f64| {
            Vec::from_iter(vector.into_iter().map(|step| factor * step))
        };
        let direction =
            self.history.direction(gradient, |vector| scaled(curvature.solve(vector), stretch));
        let longest = direction.iter().fold(0.0, |longest: f64, step| longest.max(step.abs()));
        scaled(direction, (LONGEST_STEP / longest).min(1.0))
    }

    /// The smoothed bound.
    pub(super) fn value(
        &mut self,
        instance: &Instance,
        (duals, temperature): (&[f64], f64),
        means: Means,
    ) -> Result<f64, StopReason> {
        self.work += self.stream.work();
        Ok(duals.iter().sum::<f64>() + self.stream.label(instance, duals, temperature, means)?)
    }

    /// Finds the flow at the duals that were last valued.
    pub(super) fn count(&mut self, instance: &Instance, means: Means) -> Result<(), StopReason> {
        self.work += self.stream.work();
        self.stream.flow(instance, &[], means)?;
        self.counts = vec![0.0; instance.jobs().len()];
        self.masses.clear();
        self.stream.masses(instance, |mass| {
            self.counts[mass.job] += mass.count;
            self.masses.push(mass);
        });
        Ok(())
    }
}
