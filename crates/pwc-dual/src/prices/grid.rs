//! The points in time between which prices are constant.

use pwc_model::{Instance, Schedule, Time};

use super::round::Setting;
use super::tariff::Curve;
use crate::numeric::sorted;
use crate::tuning::{PLATEAU_HEIGHT, PLATEAU_POINTS};

/// For each kind, the release dates, the ends from which a wait costs, and the ends of its jobs in a
/// feasible schedule. Each of several kinds also has its share of the points of all.
pub(super) fn fine(instance: &Instance, schedule: &Schedule) -> Vec<Vec<Time>> {
    let mut points = vec![Vec::new(); instance.kinds().len()];
    for (id, (job, at)) in instance.jobs().iter().zip(schedule.placements()).enumerate() {
        let turn = job.due.clamp(job.release + job.length, instance.latest_end());
        let own = [job.release, turn, schedule.run(instance, id).end];
        points[instance.kind_of(at.machine).place()].extend(own);
    }
    let all = distinct(points.iter().flatten().copied().filter(|_| points.len() > 1));
    let shared = Vec::from_iter(all.iter().step_by(points.len()).chain(all.last()).copied());
    points.into_iter().map(|own| distinct(own.into_iter().chain(shared.iter().copied()))).collect()
}

/// For each kind, its points that are `kept`, the edges of its breaks, and the points of the fine grid,
/// but only few of those where the prices have a plateau; more with more `care`. `prices_on` gives a
/// kind's prices on any grid.
///
/// A job that is on time all over a plateau has a start to weigh at each point. With more of them
/// than a round can hold, it would find a dip between its options whenever the prices move.
pub(super) fn curves<'a>(
    instance: &Instance,
    prices_on: impl Fn(usize, &[Time]) -> Vec<f64>,
    (kept, care): (impl Fn(usize) -> &'a [Time], usize),
    setting: &Setting,
) -> Vec<Curve> {
    let height = PLATEAU_HEIGHT * setting.gap() / instance.total_length() as f64;
    let curve = |(kind, grid): (usize, Vec<Time>)| {
        let prices = prices_on(kind, &grid);
        let (mut points, mut first, last) = (kept(kind).to_vec(), 0, grid.len() - 1);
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
        points.extend(instance.kind(kind).edges(grid[last]).filter(|&time| time > grid[0]));
        let grid = distinct(points.into_iter().chain([grid[last]]));
        Curve { prices: prices_on(kind, &grid), grid }
    };
    fine(instance, setting.schedule).into_iter().enumerate().map(curve).collect()
}

pub(super) fn distinct(times: impl Iterator<Item = Time>) -> Vec<Time> {
    let mut times = sorted(times);
    times.dedup();
    times
}
