//! A job's cost as a function of the start that a vertex holds.

use pwc_model::{Cost, Instance, Job};

use crate::diagram::Diagram;

/// `base + slope * max(0, start - from)`.
#[derive(Clone, Copy, Default)]
pub(crate) struct Ramp<T> {
    pub(crate) from: u32,
    pub(crate) slope: T,
    pub(crate) base: T,
}

impl Ramp<Cost> {
    /// Each job's. They are zero if the diagram's vertices hold their costs.
    pub(crate) fn all(instance: &Instance, diagram: &Diagram) -> impl Iterator<Item = Self> {
        let is_plain = diagram.details.is_empty();
        if is_plain {
            instance.assert_core("this diagram");
        }
        instance
            .jobs()
            .iter()
            .map(move |job| if is_plain { Self::of(job) } else { Self::default() })
    }

    fn of(job: &Job) -> Self {
        let from = job.last_on_time().clamp(0, u32::MAX.into());
        Self { from: from as u32, slope: job.weight, base: job.cost_at(from) }
    }
}
