//! What the time of one kind of machine costs, in exact integers.

use std::ops::{Range, RangeInclusive};

use pwc_model::{Kind, Time};

use super::hulls::Hulls;
use crate::numeric::wide;

/// Prices before they are rounded: one from each point of a rising grid to the next.
pub(super) struct Curve {
    pub(super) grid: Vec<Time>,
    pub(super) prices: Vec<f64>,
}

/// Costs here are in units of `1 / scale`.
pub(super) struct Tariff {
    /// Cell `k` runs from `grid[k]` to the next point; the last has no end and no price.
    pub(super) grid: Vec<Time>,
    pub(super) scale: i64,
    pub(super) prices: Vec<i64>,
    /// The cells of the kinds before this one.
    pub(super) cells_before: usize,
    /// The price of all time before each grid point.
    totals: Vec<i128>,
    /// The prices, with the highest one for each cell in which no work is done; empty if there is none.
    deterring: Vec<i64>,
    pub(super) hulls: Hulls,
    /// Where a cost may fall with time: the cells' ends, and the hulls of those.
    pub(super) by_end: Option<(Vec<Time>, Hulls)>,
    /// The cell of each time that is a multiple of `2^index_shift` after the first.
    index: Vec<u32>,
    index_shift: u32,
}

impl Tariff {
    /// No price is above `highest`, and time in which the machines do not work is free.
    pub(super) fn new(
        kind: &Kind,
        curve: &Curve,
        (scale, highest): (i64, i64),
        cells_before: usize,
    ) -> Self {
        let grid = curve.grid.clone();
        let fixed = |price: &f64| ((price * scale as f64) as i64).clamp(0, highest);
        let mut prices: Vec<i64> =
            curve.prices[..grid.len() - 1].iter().map(fixed).chain([0]).collect();
        let mut deterring = Vec::new();
        if kind.has_breaks() || kind.from() > grid[0] {
            deterring.clone_from(&prices);
            for cell in
                (0..grid.len() - 1).filter(|&cell| kind.time_open(grid[cell]..grid[cell + 1]) == 0)
            {
                (prices[cell], deterring[cell]) = (0, highest);
            }
        }
        let mut totals = vec![0];
        for (cell, price) in grid.windows(2).zip(&prices) {
            totals.push(totals[totals.len() - 1] + wide(cell[1] - cell[0], *price));
        }
        let hull_prices = if deterring.is_empty() { &prices } else { &deterring };
        let hulls = Hulls::new(&grid, hull_prices);
        let by_end = kind.instance().objective().rewards_waiting().then(|| {
            let ends = [&grid[1..], &[kind.instance().latest_end().max(grid[grid.len() - 1] + 1)]]
                .concat();
            let hulls = Hulls::new(&ends, hull_prices);
            (ends, hulls)
        });
        let span = grid[grid.len() - 1] - grid[0];
        let index_shift = (span / grid.len() as Time + 1).ilog2() + 1;
        let mut cell = 0;
        let cell_of = |step: Time| {
            cell += grid[cell + 1..]
                .iter()
                .take_while(|&&point| point - grid[0] <= step << index_shift)
                .count();
            cell as u32
        };
        let index = (0..=(span >> index_shift) + 1).map(cell_of).collect();
        Self {
            grid,
            scale,
            prices,
            cells_before,
            totals,
            deterring,
            hulls,
            by_end,
            index,
            index_shift,
        }
    }

    /// The prices that its hulls are of.
    #[inline]
    pub(super) fn hull_prices(&self) -> &[i64] {
        if self.deterring.is_empty() { &self.prices } else { &self.deterring }
    }

    /// The price of one machine's time before `time`.
    #[inline]
    pub(super) fn total(&self, time: Time) -> i128 {
        self.total_in(self.cell(time), time)
    }

    /// The same for a time whose cell is known.
    #[inline]
    pub(super) fn total_in(&self, cell: usize, time: Time) -> i128 {
        self.totals[cell] + wide(self.prices[cell], time - self.grid[cell])
    }

    /// The price of all of one machine's time.
    pub(super) fn whole(&self) -> i128 {
        self.totals[self.totals.len() - 1]
    }

    pub(super) fn mean_price(&self, span: RangeInclusive<Time>) -> f64 {
        let (first, end) = (*span.start(), *span.end() + 1);
        let from = self.total(first.max(self.grid[0]));
        (self.total(end.max(self.grid[0])) - from) as f64 / self.scale as f64 / (end - first) as f64
    }

    pub(super) fn working_price(&self, span: Range<Time>) -> f64 {
        let is_worked = |&cell: &usize| self.hull_prices()[cell] == self.prices[cell];
        let (mut paid, mut time) = (0.0, 0.0);
        for cell in (self.cell(span.start.max(self.grid[0]))..self.grid.len() - 1).filter(is_worked)
        {
            let own = self.grid[cell + 1].min(span.end) - self.grid[cell].max(span.start);
            if own <= 0 && time > 0.0 {
                break;
            }
            (paid, time) =
                (paid + self.prices[cell] as f64 * own.max(1) as f64, time + own.max(1) as f64);
        }
        paid / time.max(1.0) / self.scale as f64
    }

    /// The mean price in each cell of another grid.
    pub(super) fn prices_on(&self, grid: &[Time]) -> Vec<f64> {
        let means = grid.array_windows().map(|&[first, end]| self.mean_price(first..=end - 1));
        means.chain([0.0]).collect()
    }

    #[inline]
    pub(super) fn cell(&self, time: Time) -> usize {
        let step = ((time - self.grid[0]) >> self.index_shift) as usize;
        match self.index.get(step..).and_then(<[_]>::first_chunk) {
            Some(&[first, last]) => {
                let later = &self.grid[first as usize + 1..=last as usize];
                first as usize + later.partition_point(|&point| point <= time)
            }
            None => self.grid.len() - 1,
        }
    }
}
