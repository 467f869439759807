//! A lower bound from prices of time. Each order takes its cheapest route and pays for what it uses, and the worth of all time
//! is taken off.
//!
//! To find good prices, the orders choose in turn, each with a surcharge on the time that the others have overbooked. After each
//! sweep, part of that surcharge stays in the prices. The surcharge shrinks, and the grid gets finer.

mod labels;
mod routes;
mod tariffs;

use pwc_model::{Cost, Pace, Stop, StopReason, Time};

pub(crate) use self::labels::Labels;
use self::routes::{FirstMount, Forest, Table};
use self::tariffs::{Grid, Resource, Tariffs};
use crate::shop::Shop;
use crate::tuning::*;

pub(crate) struct Ascent<'a> {
    shop: &'a Shop<'a>,
    forest: Forest,
    mounts: Vec<FirstMount>,
    /// The trees, and then the mounts.
    buyers: Vec<Buyer>,
    tariffs: Tariffs,
    table: Table,
    horizon: Time,
    /// By resource and cell: the price, and the units that are booked beyond those that there are.
    prices: Vec<f64>,
    excess: Vec<f64>,
    /// The mean of the jobs that cost anything.
    weight: f64,
    /// Each job's mean start over the last sweeps.
    pub(crate) starts: Vec<f64>,
    pub(crate) bound: Cost,
    pub(crate) work: u64,
}

struct Buyer {
    may_use: Vec<Resource>,
    /// Each with its count and its span.
    booked: Vec<(Resource, f64, [Time; 2])>,
    /// From its first start to its last end, with any lag.
    span: Option<[Time; 2]>,
    /// The number of pairs of a job and a kind.
    options: usize,
}

impl<'a> Ascent<'a> {
    /// Time is free from the `horizon` on. `None` if the objective is no sum, or the numbers are too large.
    pub(crate) fn new(shop: &'a Shop<'a>, horizon: Time) -> Option<Self> {
        let origin = (0..shop.jobs())
            .map(|job| shop.windows.first[job].start - shop.web.longest_mount(job))
            .min()?
            .max(0);
        let tick = ((horizon - origin).max(1) as u64).div_ceil(FIRST_CELLS).next_power_of_two();
        let grid = Grid::new(shop, origin..horizon, tick as Time);
        let fits = shop.instance.objective().is_sum()
            && Tariffs::count_resources(shop) * grid.cells <= MOST_PRICES;
        let (tariffs, forest) = (fits.then(|| Tariffs::new(shop, grid))??, Forest::new(shop));
        let mounts = FirstMount::all(shop, &forest, &tariffs);
        let uses = |&job: &usize| {
            Vec::from_iter(
                forest
                    .options(shop, job)
                    .flat_map(|(kind, _)| tariffs.uses(shop, job, &kind))
                    .map(|it| it.0),
            )
        };
        let options =
            |tree: &[usize]| tree.iter().map(|&job| forest.options(shop, job).count()).sum();
        let of_trees = forest
            .trees
            .iter()
            .map(|tree| Buyer::new(tree.iter().flat_map(uses).collect(), options(tree)));
        let buyers = of_trees
            .chain(
                mounts
                    .iter()
                    .map(|mount| mount.resources(&tariffs))
                    .map(|all| Buyer::new(all.clone(), all.len())),
            )
            .collect();
        let weights = shop.paying.iter().map(|&job| shop.instance.steepest(job) as f64);
        let weight = weights.sum::<f64>() / shop.paying.len().max(1) as f64;
        let (table, starts, prices, excess) =
            (Table::default(), vec![0.0; shop.jobs()], vec![0.0; tariffs.up.len()], Vec::new());
        let mut ascent = Self {
            shop,
            forest,
            mounts,
            buyers,
            tariffs,
            table,
            horizon,
            prices,
            excess,
            weight,
            starts,
            bound: 0,
            work: 0,
        };
        ascent.count_excess();
        Some(ascent)
    }

    /// Of a sweep in which each order looks at all cells, in the units of annealing.
    fn work_of_a_sweep(&self) -> u64 {
        self.buyers.iter().map(|buyer| buyer.work(self.tariffs.grid.cells)).sum()
    }

    /// A whole course from a high surcharge to a low one, within about so much `work`. `draft` gets the mean starts now and then.
    pub(crate) fn climb(&mut self, work: u64, stop: &Stop, mut draft: impl FnMut(&[f64])) {
        let (began, mut drafted) = (self.work, self.work);
        let (mut sweeps, mut sum, mut summed, mut since) = (0, Vec::new(), 0.0, self.work);
        while self.work - began < work && stop.check().is_ok() {
            let (progress, left) =
                ((self.work - began) as f64 / work as f64, work - (self.work - began));
            // Each grid gets about as many sweeps as the one before, and the last gets the rest.
            if sweeps >= SWEEPS_PER_GRID
                && (self.work - since) / sweeps * 2 * SWEEPS_PER_GRID <= left
                && self.refine()
            {
                (sweeps, sum, summed, since) = (0, Vec::new(), 0.0, self.work);
            }
            sweeps += 1;
            if self.sweep(LAST_SURCHARGE.powf(progress), sweeps as usize, stop).is_err() {
                return;
            }
            if progress > AVERAGED_FROM {
                sum.resize(self.prices.len(), 0.0);
                sum.iter_mut().zip(&self.prices).for_each(|(sum, price)| *sum += price);
                summed += 1.0;
            }
            if self.work - drafted > DRAFT_WORK_PER_JOB * self.shop.jobs() as u64 && progress > 0.3
            {
                drafted = self.work;
                draft(&self.starts);
            }
        }
        // The mean has less of the noise.
        self.prices.iter_mut().zip(sum).for_each(|(price, sum)| *price = sum / summed);
        // A finer grid gives a better bound even with the same prices.
        let grid = self.tariffs.grid;
        while self.work_of_a_sweep() * 10 < work && self.refine() {}
        self.evaluate(stop);
        self.regrid(grid);
        tracing::debug!(self.bound, self.tariffs.grid.tick, sweeps, "priced");
    }

    /// Halves the cells, unless that cannot be or would gain nothing.
    fn refine(&mut self) -> bool {
        let Grid { origin, tick, cells, .. } = self.tariffs.grid;
        let fits = cells * 2 <= MOST_CELLS && self.prices.len() * 2 <= MOST_PRICES;
        let gains = tick > 1 && self.shop.mean_length < FINEST_CELLS_PER_JOB * tick as f64;
        fits && gains && self.regrid(Grid::new(self.shop, origin..self.horizon, tick / 2)).is_some()
    }

    fn regrid(&mut self, grid: Grid) -> Option<()> {
        let old = std::mem::replace(&mut self.tariffs, Tariffs::new(self.shop, grid)?).grid;
        self.prices = self
            .prices
            .chunks(old.cells)
            .flat_map(|row| (0..grid.cells).map(|cell| row[old.cell(grid.time(cell))]))
            .collect();
        self.count_excess();
        Some(())
    }

    fn count_excess(&mut self) {
        let (Tariffs { grid, up, counts, .. }, tick) =
            (&self.tariffs, self.tariffs.grid.tick as f64);
        self.excess = up
            .chunks(grid.cells)
            .zip(counts)
            .flat_map(|(up, count)| up.iter().map(move |up| -up * count / tick))
            .collect();
        for buyer in &mut self.buyers {
            buyer.book(1.0, grid, &mut self.excess);
            // Its route may not fit the new cells.
            buyer.span = None;
        }
    }

    /// Most orders look only near their last route, and the `turn` says which look further.
    fn sweep(&mut self, surcharge: f64, turn: usize, stop: &Stop) -> Result<(), StopReason> {
        let Self {
            shop,
            forest,
            mounts,
            buyers,
            tariffs,
            table,
            prices,
            excess,
            starts,
            weight,
            work,
            ..
        } = self;
        // Dear time needs larger steps.
        let unit = |price: f64| *weight + PRICE_IN_SURCHARGE * price;
        let (grid, scale, mut pace) = (tariffs.grid, tariffs.scale, Pace::new(stop));
        let near = (NEAR_LENGTHS * shop.mean_length) as Time + 2 * grid.tick;
        *work += prices.len() as u64 / 6;
        for (place, buyer) in buyers.iter_mut().enumerate() {
            buyer.book(-1.0, &grid, excess);
            buyer.booked.clear();
            let span = buyer.span.take().filter(|_| !(place + turn).is_multiple_of(FAR_LOOKS));
            let [low, high] = span.map_or([0, grid.cells], |[from, to]| {
                [grid.cell(from - near), grid.cell(to + near)]
            });
            (table.window, *work) = ([low, high], *work + buyer.work(high - low));
            pace.spend(buyer.work(high - low) as usize * 8)?;
            for &resource in &buyer.may_use {
                let cells = resource * grid.cells + low
                    ..resource * grid.cells + grid.cells.min(high + grid.longest + 3);
                let each = surcharge / tariffs.counts[resource].sqrt();
                let rates = prices[cells.clone()]
                    .iter()
                    .zip(&excess[cells])
                    .map(|(price, excess)| scale * (price + each * unit(*price) * (excess + 0.5)));
                tariffs.set_rates(
                    resource,
                    low,
                    rates.map(|rate| if rate > 0.0 { rate } else { 0.0 }),
                );
            }
            let mut cover = |[from, to]: [Time; 2]| {
                buyer.span =
                    Some(buyer.span.map_or([from, to], |span| [span[0].min(from), span[1].max(to)]))
            };
            match forest.trees.get(place) {
                Some(tree) => {
                    forest.cheapest((shop, tariffs), tree, table, |job, (kind, length), start| {
                        buyer.booked.extend(
                            tariffs.uses(shop, job, &kind).map(|(resource, count)| {
                                (resource, count, [start, start + length])
                            }),
                        );
                        cover([start, start + length]);
                        starts[job] += START_SHARE * (start as f64 - starts[job]);
                    })
                }
                None => {
                    mounts[place - forest.trees.len()].cheapest(tariffs, table, |resource, span| {
                        buyer.booked.push((resource, 1.0, span));
                        cover([span[1]; 2]);
                    })
                }
            };
            buyer.book(1.0, &grid, excess);
        }
        for ((prices, excess), count) in
            prices.chunks_mut(grid.cells).zip(excess.chunks(grid.cells)).zip(&tariffs.counts)
        {
            let each = surcharge / count.sqrt();
            prices.iter_mut().zip(excess).for_each(|(price, excess)| {
                *price = (*price + each * unit(*price) * excess).max(0.0)
            });
        }
        Ok(())
    }

    fn evaluate(&mut self, stop: &Stop) -> Option<()> {
        let Self { shop, forest, mounts, tariffs, table, prices, .. } = self;
        let worth = tariffs.set(prices);
        table.window = [0, tariffs.grid.cells];
        let routes = forest.trees.iter().map(|tree| {
            stop.check().ok().map(|()| forest.cheapest((shop, tariffs), tree, table, |_, _, _| {}))
        });
        let routes = routes.sum::<Option<f64>>()?;
        let mounts: f64 =
            mounts.iter().map(|mount| mount.cheapest(tariffs, table, |_, _| {})).sum();
        self.bound = self.bound.max(tariffs.as_cost(routes + mounts - worth));
        Some(())
    }

    pub(crate) fn labels(&mut self) -> Labels<'_> {
        self.tariffs.set(&self.prices);
        Labels::new(self.shop, &self.forest, &self.tariffs)
    }
}

impl Buyer {
    fn new(mut may_use: Vec<Resource>, options: usize) -> Self {
        may_use.sort_unstable();
        may_use.dedup();
        Self { may_use, booked: Vec::new(), span: None, options }
    }

    /// Of a look at so many cells.
    fn work(&self, cells: usize) -> u64 {
        ((self.options + self.may_use.len()) * (cells / 12 + 12)) as u64
    }

    fn book(&self, sign: f64, grid: &Grid, excess: &mut [f64]) {
        for &(resource, count, [from, to]) in &self.booked {
            let each = sign * count / grid.tick as f64;
            for cell in grid.cell(from)..grid.cell(to + grid.tick - 1) {
                excess[resource * grid.cells + cell] +=
                    each * (to.min(grid.time(cell + 1)) - from.max(grid.time(cell))) as f64;
            }
        }
    }
}
