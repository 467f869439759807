//! Released functions from before machines could differ.

use std::ops::RangeInclusive;
use std::sync::Arc;

use pwc_model::{Instance, Job, Stop, Time};

use crate::{BuildError, CapacityCut, Diagram, Window};

#[doc(hidden)]
impl Diagram {
    /// [`Self::on_kinds`] with the same windows and prices for each kind, as far as the jobs can run there.
    pub fn coarse(
        instance: &Instance,
        windows: &[Window],
        (bits, price): (u32, impl Fn(RangeInclusive<Time>) -> f64),
        max_size: usize,
        stop: &Stop,
    ) -> Result<Self, BuildError> {
        if instance.is_core() {
            return Self::in_buckets(instance, windows, (bits, price), max_size, stop);
        }
        let windows = Vec::from_iter(instance.kinds().map(|kind| {
            let can_run = |(job, _): &&Window| kind.length(*job).is_some();
            Vec::from_iter(windows.iter().filter(can_run).cloned())
        }));
        Self::on_kinds(instance, &windows, (bits, |_, span| price(span)), max_size, stop)
    }

    /// [`Self::with_capacity_cuts_on`], where the jobs have these lengths on every machine.
    pub fn with_capacity_cuts(
        self,
        jobs: &[Job],
        cuts: &[Arc<CapacityCut>],
        max_size: usize,
    ) -> Result<Self, BuildError> {
        self.with_tolls(|_, job| jobs[job], cuts, max_size)
    }
}
