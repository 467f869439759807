//! A job's cost as a function of the start that a vertex holds.

use pwc_model::{Cost, Job};

/// `base + slope * max(0, start - from)`.
#[derive(Clone, Copy, Default)]
pub(crate) struct Ramp<T> {
    pub(crate) from: u32,
    pub(crate) slope: T,
    pub(crate) base: T,
}

impl Ramp<Cost> {
    pub(crate) fn of(job: &Job) -> Self {
        let from = job.last_on_time().clamp(0, u32::MAX.into());
        Self { from: from as u32, slope: job.weight, base: job.cost_at(from) }
    }
}
