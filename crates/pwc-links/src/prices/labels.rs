//! What the prices say of a partial schedule.

use pwc_model::{Cost, JobId, Time};

use super::routes::{Forest, own_costs};
use super::tariffs::{Resource, Tariffs, least};
use crate::floor::Floor;
use crate::shop::{Shop, Stock};

pub(crate) struct Labels<'a> {
    tariffs: &'a Tariffs,
    /// The one predecessor, if any, whose label includes the job's. So the trees are cut into chains.
    before: Vec<Option<JobId>>,
    /// By job and cell: the least that the rest of its chain costs, if it starts there or later.
    labels: Vec<Vec<f64>>,
    /// By resource and cell: what one unit's time is worth from there on.
    worth: Vec<Vec<f64>>,
}

impl<'a> Labels<'a> {
    pub(super) fn new(shop: &Shop, forest: &Forest, tariffs: &'a Tariffs) -> Self {
        let (last, mut own) = (tariffs.grid.cells, Vec::new());
        let leads_to = |job: JobId| {
            shop.web
                .waits(job)
                .iter()
                .map(|wait| wait.after)
                .filter(move |&it| forest.next[it].is_some_and(|next| next.0 == job))
        };
        let before = Vec::from_iter(
            (0..shop.jobs()).map(|job| leads_to(job).max_by_key(|&it| shop.windows.first[it].end)),
        );
        let mut labels = vec![Vec::new(); shop.jobs()];
        for &job in shop.web.order().iter().rev() {
            let (mut row, next) = (
                vec![f64::INFINITY; last + 1],
                forest.next[job].filter(|next| before[next.0] == Some(job)),
            );
            for option in forest.options(shop, job) {
                let (first, shift) = (
                    own_costs(shop, tariffs, (job, option), 0..=last, &mut own),
                    forest.shift(tariffs, job, option.1),
                );
                for (cell, cost) in (first..).zip(&own) {
                    let rest: f64 = next.map_or(0.0, |(next, _)| {
                        Vec::as_slice(&labels[next])[last.min(cell + shift)]
                    });
                    row[cell] = least(row[cell], cost + rest);
                }
            }
            (0..last).rev().for_each(|cell| row[cell] = least(row[cell], row[cell + 1]));
            labels[job] = row;
        }
        let worth_of = |resource: Resource| {
            let (sums, up, mut worth) =
                (tariffs.sums(resource), &tariffs.up[resource * last..], vec![0.0; last + 2]);
            (0..last).rev().for_each(|cell| {
                worth[cell] = worth[cell + 1]
                    + (sums[cell + 1] - sums[cell]) / tariffs.grid.tick as f64 * up[cell]
            });
            worth
        };
        Self { tariffs, before, labels, worth: (0..tariffs.counts.len()).map(worth_of).collect() }
    }

    /// The least that the jobs which are `left` add, if each starts no earlier than it says, and none before `now`.
    #[inline]
    pub(crate) fn bound(
        &self,
        shop: &Shop,
        (floor, now): (&Floor, Time),
        left: &[(JobId, Time)],
        is_placed: impl Fn(JobId) -> bool,
    ) -> Cost {
        let (tariffs, grid) = (self.tariffs, &self.tariffs.grid);
        let leading = left.iter().filter(|(job, _)| self.before[*job].is_none_or(&is_placed));
        let mut sum: f64 = leading.map(|&(job, start)| self.labels[job][grid.cell(start)]).sum();
        let mut credit = |resource: Resource, free: Time| {
            let (cell, worth) = (grid.cell(free.max(now)), &self.worth[resource]);
            let in_cell =
                || tariffs.sums(resource)[cell + 1] - tariffs.until(resource, free.max(now));
            sum -= if grid.tick == 1 {
                worth[cell]
            } else {
                least(worth[cell], worth[cell + 1] + in_cell())
            };
        };
        for station in &shop.stations {
            station
                .lanes
                .clone()
                .for_each(|lane| credit(station.kind.place(), floor.lanes[lane as usize].free));
        }
        for (stock, resource) in shop.tools.iter().zip(&tariffs.resources) {
            match (*stock, *resource) {
                (Stock::Lane(lane), Some(resource)) => credit(resource, floor.lanes[lane].free),
                (Stock::Pool(pool), Some(resource)) => floor.slots[pool.first..][..pool.count]
                    .iter()
                    .for_each(|unit| credit(resource, unit.from)),
                _ => {}
            }
        }
        tariffs.as_cost(sum)
    }
}
