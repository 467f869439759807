//! Finds the cells that lie below a line, without looking at the others.

use std::ops::Range;

use pwc_model::Time;

use crate::numeric::wide;

const LEAF: usize = 16;

/// A binary tree over the cells, with the lower convex hull of each node's `(time, price)` points.
pub(super) struct Hulls {
    cells: Range<usize>,
    corners: Vec<u32>,
    halves: Option<Box<[Hulls; 2]>>,
}

impl Hulls {
    pub(super) fn new(grid: &[Time], prices: &[i64]) -> Self {
        Self::of(0..grid.len(), grid, prices)
    }

    fn of(cells: Range<usize>, grid: &[Time], prices: &[i64]) -> Self {
        let mut corners: Vec<u32> = Vec::new();
        let mut add = |cell: u32| {
            while let [.., first, middle] = corners[..] {
                let [a, b, c] = [first, middle, cell].map(|corner| corner as usize);
                let rise =
                    |to: usize, other: usize| wide(prices[to] - prices[a], grid[other] - grid[a]);
                if rise(b, c) < rise(c, b) {
                    break;
                }
                corners.pop();
            }
            corners.push(cell);
        };
        if cells.len() <= LEAF {
            cells.clone().for_each(|cell| add(cell as u32));
            return Self { cells, corners, halves: None };
        }
        let middle = cells.start.midpoint(cells.end);
        let halves =
            [cells.start..middle, middle..cells.end].map(|half| Self::of(half, grid, prices));
        halves.iter().flat_map(|half| &half.corners).for_each(|&corner| add(corner));
        Self { cells, corners, halves: Some(Box::new(halves)) }
    }

    /// Visits, in order, those of the cells `among` whose `value` is at most `level`. The value is
    /// linear in time and price, and rises with the price.
    pub(super) fn below(
        &self,
        among: &Range<usize>,
        level: i128,
        value: &impl Fn(usize) -> i128,
        visit: &mut impl FnMut(usize),
    ) {
        if self.within(among).is_empty() || self.least(value).0 > level {
            return;
        }
        match &self.halves {
            Some(halves) => halves.iter().for_each(|half| half.below(among, level, value, visit)),
            None => self.within(among).filter(|&cell| value(cell) <= level).for_each(visit),
        }
    }

    /// Lowers `best`, a value and a cell, to the least among these cells.
    pub(super) fn lowest(
        &self,
        among: &Range<usize>,
        value: &impl Fn(usize) -> i128,
        best: &mut (i128, usize),
    ) {
        let within = self.within(among);
        match &self.halves {
            _ if within.is_empty() => {}
            _ if within == self.cells => *best = self.least(value).min(*best),
            Some(halves) => halves.iter().for_each(|half| half.lowest(among, value, best)),
            None => *best = within.map(|cell| (value(cell), cell)).fold(*best, Ord::min),
        }
    }

    fn within(&self, among: &Range<usize>) -> Range<usize> {
        among.start.max(self.cells.start)..among.end.min(self.cells.end)
    }

    fn least(&self, value: &impl Fn(usize) -> i128) -> (i128, usize) {
        let at = |corner: usize| value(self.corners[corner] as usize);
        let (mut low, mut high) = (0, self.corners.len() - 1);
        while low < high {
            let middle = low.midpoint(high);
            if at(middle + 1) < at(middle) { low = middle + 1 } else { high = middle }
        }
        (at(low), self.corners[low] as usize)
    }
}
