//! Prices of the time of each kind of machine, of each tool and of the setters, on a grid of cells.
//!
//! All values here are whole numbers below 2^53, which floating point adds and compares exactly, and in vectors.

use std::ops::Range;

use pwc_model::{JobId, Kind, Time};

use crate::shop::{Shop, Stock};

/// Cell number `cells` is all time from the horizon on, which is free.
#[derive(Clone, Copy)]
pub(super) struct Grid {
    pub(super) origin: Time,
    pub(super) tick: Time,
    pub(super) cells: usize,
    /// No run takes more whole cells before the horizon.
    pub(super) longest: usize,
}

/// Something that has a price: the kinds come first, then the tools that can be short, and then the setters.
pub(super) type Resource = usize;

pub(super) struct Tariffs {
    pub(super) grid: Grid,
    /// What a unit of cost counts as.
    pub(super) scale: f64,
    /// For each tool, and last for the setters.
    pub(super) resources: Vec<Option<Resource>>,
    /// The number of units of each resource.
    pub(super) counts: Vec<f64>,
    /// By resource and cell, the time for which one unit is up.
    pub(super) up: Vec<f64>,
    /// By resource, for each cell and some more: the price of all time before it.
    sums: Vec<f64>,
    most: f64,
}

impl Grid {
    /// The `tick` is a power of two.
    pub(super) fn new(shop: &Shop, times: Range<Time>, tick: Time) -> Self {
        let cells = ((times.end - times.start - 1).max(0) / tick + 1) as usize;
        let longest = (0..shop.jobs())
            .map(|job| shop.instance.longest(job).max(shop.web.longest_mount(job)))
            .max();
        Self {
            origin: times.start,
            tick,
            cells,
            longest: cells.min((longest.unwrap_or(0) / tick) as usize),
        }
    }

    #[inline]
    pub(super) fn cell(&self, time: Time) -> usize {
        (((time - self.origin).max(0) >> self.tick.trailing_zeros()) as usize).min(self.cells)
    }

    #[inline]
    pub(super) fn time(&self, cell: usize) -> Time {
        self.origin + cell as Time * self.tick
    }

    /// The whole cells in a length of time, as far as they matter.
    #[inline]
    pub(super) fn whole(&self, length: Time) -> usize {
        ((length >> self.tick.trailing_zeros()) as usize).min(self.cells)
    }

    fn stride(&self) -> usize {
        self.cells + self.longest + 4
    }
}

impl Tariffs {
    pub(super) fn count_resources(shop: &Shop) -> usize {
        shop.instance.kinds().len() + shop.tools.len() + 1
    }

    /// `None` if the costs are too large to be exact.
    pub(super) fn new(shop: &Shop, grid: Grid) -> Option<Self> {
        const EXACT: f64 = (1_u64 << 50) as f64;
        let (instance, links) = (shop.instance, shop.web.links());
        let cells = || (0..grid.cells).map(|cell| grid.time(cell)..grid.time(cell + 1));
        let (mut counts, mut up) = (Vec::new(), Vec::new());
        for kind in instance.kinds() {
            counts.push(kind.count().min(shop.jobs()) as f64);
            up.extend(cells().map(|span| kind.time_up(span) as f64));
        }
        let tools = links.tools.iter().zip(&shop.tools).map(|(tool, stock)| {
            (!matches!(stock, Stock::Plenty)).then_some((tool.count, &tool.down[..]))
        });
        let resources = Vec::from_iter(
            tools.chain([shop.setters.map(|pool| (pool.count, &[][..]))]).map(|stock| {
                let (count, down) = stock?;
                counts.push(count as f64);
                up.extend(cells().map(|span| {
                    (grid.tick
                        - pwc_model::spans::within(down, span)
                            .map(|it| it.end - it.start)
                            .sum::<Time>()) as f64
                }));
                Some(counts.len() - 1)
            }),
        );
        let end = instance.latest_end() as f64 + 3.0 * grid.time(grid.cells + 2) as f64;
        let worst = shop.paying.iter().filter(|&&job| {
            instance.jobs()[job].due < instance.latest_end() || instance.penalty(job).early > 0
        });
        let worst: f64 = worst
            .map(|&job| {
                instance.steepest(job) as f64 * (end + instance.jobs()[job].due.abs() as f64)
            })
            .sum();
        let scale =
            Some((EXACT / worst.max(1.0)).min(65536.0).floor()).filter(|&scale| scale >= 1.0)?;
        let users = (shop.jobs() + 3 * links.tools.len()) as f64
            + links.holds.iter().map(|hold| hold.count as f64).sum::<f64>();
        let most = (EXACT
            / ((users + counts.iter().sum::<f64>()) * (grid.cells as Time * grid.tick) as f64))
            .floor();
        Some(Self {
            grid,
            scale,
            resources,
            sums: vec![0.0; counts.len() * grid.stride()],
            counts,
            up,
            most,
        })
    }

    /// Takes the price of a unit of time by resource and cell, and returns what all time is then worth.
    pub(super) fn set(&mut self, prices: &[f64]) -> f64 {
        let (scale, most, cells) = (self.scale, self.most, self.grid.cells);
        let rate = |price: &f64| (price * scale).min(most) as i64 as f64;
        for (resource, prices) in prices.chunks(cells).enumerate() {
            self.set_rates(resource, 0, prices.iter().map(rate));
        }
        let rows = prices.chunks(cells).zip(self.up.chunks(cells)).zip(&self.counts);
        rows.map(|((prices, up), count)| {
            count * prices.iter().zip(up).map(|(price, up)| rate(price) * up).sum::<f64>()
        })
        .sum()
    }

    /// They are scaled, and for the cells from the `first` on. Unless they are whole and for all cells, they serve only to
    /// look for better ones.
    #[inline]
    pub(super) fn set_rates(
        &mut self,
        resource: Resource,
        first: usize,
        rates: impl ExactSizeIterator<Item = f64>,
    ) {
        let (Grid { cells, tick, .. }, stride, end, mut sum) =
            (self.grid, self.grid.stride(), first + rates.len(), 0.0);
        let sums = &mut self.sums[resource * stride..][..stride];
        sums[first] = 0.0;
        for (next, rate) in sums[first + 1..].iter_mut().zip(rates) {
            sum += rate * tick as f64;
            *next = sum;
        }
        if end == cells {
            sums[cells..].fill(sum);
        }
    }

    #[inline]
    pub(super) fn sums(&self, resource: Resource) -> &[f64] {
        &self.sums[resource * self.grid.stride()..][..self.grid.stride()]
    }

    /// What the job uses on a kind, each with its count.
    pub(super) fn uses<'a>(
        &'a self,
        shop: &'a Shop,
        job: JobId,
        kind: &Kind,
    ) -> impl Iterator<Item = (Resource, f64)> + Clone + use<'a> {
        let tools = shop
            .web
            .holds(job)
            .iter()
            .filter_map(|hold| Some((self.resources[hold.tool]?, hold.count as f64)));
        [(kind.place(), 1.0)].into_iter().chain(tools)
    }

    /// Where in a cell a run may be cheapest. Its price is linear between these.
    fn offsets(&self, length: Time) -> [Time; 3] {
        [0, self.grid.tick - length % self.grid.tick, self.grid.tick]
    }

    /// For each cell from the `first` on, the least price of holding these for so long from a start in it.
    pub(super) fn fill(
        &self,
        uses: impl Iterator<Item = (Resource, f64)> + Clone,
        length: Time,
        first: usize,
        out: &mut [f64],
    ) {
        let (tick, whole, count) = (self.grid.tick, self.grid.whole(length), out.len());
        let mut each = uses.clone();
        let summed: Vec<f64>;
        let sums = match (each.next(), each.next()) {
            (Some((resource, _)), None) => &self.sums(resource)[first..],
            _ => {
                let mut all = vec![0.0; count + whole + 2];
                for (resource, count) in uses {
                    all.iter_mut()
                        .zip(&self.sums(resource)[first..])
                        .for_each(|(all, sum)| *all += count * sum);
                }
                summed = all;
                &summed
            }
        };
        if tick == 1 {
            return out
                .iter_mut()
                .zip(sums.iter().zip(&sums[whole..]))
                .for_each(|(out, (from, to))| *out = to - from);
        }
        let share = (length % tick) as f64 / tick as f64;
        let [from, after, to, next, last] =
            [0, 1, whole, whole + 1, whole + 2].map(|shift| &sums[shift..][..count]);
        for cell in 0..count {
            let at_first = to[cell] + share * (next[cell] - to[cell]) - from[cell];
            out[cell] = least(
                at_first,
                next[cell] - after[cell]
                    + share * least(after[cell] - from[cell], last[cell] - next[cell]),
            );
        }
    }

    /// The start at which that price is paid.
    pub(super) fn cheapest_start(
        &self,
        uses: impl Iterator<Item = (Resource, f64)> + Clone,
        length: Time,
        cell: usize,
    ) -> Time {
        let price = |start: &Time| {
            uses.clone()
                .map(|(it, count)| {
                    count * (self.until(it, start + length) - self.until(it, *start))
                })
                .sum::<f64>()
        };
        let starts = self.offsets(length).map(|offset| self.grid.time(cell) + offset);
        starts
            .into_iter()
            .take(if self.grid.tick == 1 { 1 } else { 3 })
            .min_by(|a, b| price(a).total_cmp(&price(b)))
            .unwrap_or(0)
    }

    /// The price of a unit's time from the origin on.
    pub(super) fn until(&self, resource: Resource, time: Time) -> f64 {
        let (cell, sums) = (self.grid.cell(time), self.sums(resource));
        sums[cell]
            + (sums[cell + 1] - sums[cell]) / self.grid.tick as f64
                * (time - self.grid.time(cell)).max(0) as f64
    }

    /// The least cost that is worth at least so much.
    #[inline]
    pub(super) fn as_cost(&self, value: f64) -> pwc_model::Cost {
        -(-(value.min(4e18) as i64)).div_euclid(self.scale as i64)
    }
}

#[inline]
pub(super) fn least(a: f64, b: f64) -> f64 {
    if b < a { b } else { a }
}
