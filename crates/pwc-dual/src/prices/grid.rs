//! The points in time between which prices are constant.

use pwc_model::{Instance, Schedule, Time};

use super::round::Setting;
use crate::numeric::{sorted, total_length};
use crate::tuning::{PLATEAU_HEIGHT, PLATEAU_POINTS};

/// The release dates, the ends from which a wait costs, and the ends in a feasible schedule.
pub(super) fn fine(instance: &Instance, schedule: &Schedule) -> Vec<Time> {
    let points = instance.jobs().iter().zip(schedule.placements()).flat_map(|(job, at)| {
        let turn = job.due.clamp(job.release + job.length, instance.latest_end());
        [job.release, turn, at.start + job.length]
    });
    distinct(points)
}

/// The points `kept`, and those of the fine grid, but only few where the prices have a plateau;
/// more with more `care`. `prices_on` gives the prices on any grid.
///
/// A job that is on time all over a plateau has a start to weigh at each point. With more of them
/// than a round can hold, it would find a dip between its options whenever the prices move.
pub(super) fn for_prices(
    instance: &Instance,
    prices_on: impl Fn(&[Time]) -> Vec<f64>,
    (kept, care): (&[Time], usize),
    setting: &Setting,
) -> Vec<Time> {
    let grid = fine(instance, setting.schedule);
    let (prices, height) =
        (prices_on(&grid), PLATEAU_HEIGHT * setting.gap() / total_length(instance.jobs()));
    let (mut points, mut first, last) = (kept.to_vec(), 0, grid.len() - 1);
    while first < last {
        let (mut low, mut high) = (prices[first], prices[first]);
        let is_level = |price: &&f64| {
            (low, high) = (low.min(**price), high.max(**price));
            high - low <= height
        };
        let count = 1 + prices[first + 1..last].iter().take_while(is_level).count();
        let stride = count.div_ceil(care.saturating_mul(PLATEAU_POINTS));
        points.extend(grid[first..first + count].iter().step_by(stride));
        first += count;
    }
    distinct(points.into_iter().chain([grid[last]]))
}

pub(super) fn distinct(times: impl Iterator<Item = Time>) -> Vec<Time> {
    let mut times = sorted(times);
    times.dedup();
    times
}
