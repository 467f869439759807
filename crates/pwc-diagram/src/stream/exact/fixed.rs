//! Duals as integers.

use pwc_model::{Cost, Instance, Time};

use crate::labels::largest_cost;

/// No path's cost comes near this, and the sum of a few does not overflow.
pub(super) const UNREACHABLE: i64 = 1 << 61;

/// Duals in fixed point.
pub(super) struct Fixed {
    pub(super) duals: Vec<i64>,
    pub(super) scale: i64,
    /// For each kind, the time from which no job starts there.
    pub(super) ends: Vec<Time>,
}

impl Fixed {
    /// No dual is above what its job costs from `end` on, so no path gains by going on from there.
    pub(super) fn new(instance: &Instance, duals: &[f64], end: Time) -> Option<Self> {
        let (largest, longest) =
            (largest_cost(instance), (0..duals.len()).map(|job| instance.longest(job)).max()?);
        // A path with a job in each unit of time stays far from `UNREACHABLE`.
        let room = UNREACHABLE / 64 / largest / (end + longest + 1);
        let scale = 1 << room.min(1 << 20).checked_ilog2()?;
        let horizons = Vec::from_iter(instance.kinds().map(|kind| kind.horizon()));
        let dual = |(job, dual): (usize, &f64)| {
            let going_on = instance.kinds().filter(|kind| horizons[kind.place()] > end);
            let costs = going_on.filter_map(|kind| Some(instance.cost(job, kind.run(job, end)?)));
            ((dual * scale as f64) as i64)
                .clamp(-largest * scale, costs.fold(largest, Cost::min) * scale)
        };
        let ends = horizons.iter().map(|&horizon| horizon.min(end)).collect();
        Some(Self { duals: duals.iter().enumerate().map(dual).collect(), scale, ends })
    }
}
