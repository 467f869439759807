//! What the jobs ask of the cells at given prices, with each job's choice made soft.

use pulp::{Arch, Simd, WithSimd};
use pwc_diagram::half_to_the;
use pwc_model::{Job, Pace, Stop};

use super::cells::Cells;
use crate::numeric::{dot, least, sum};
use crate::tuning::{EXACT_OVERLAPS, LEAST_CELL_SHARE};

/// A job, and the work that it stands for.
pub(super) type Sender = (Job, f64);

/// The cells with their prices, as the jobs see them.
pub(super) struct Market<'a> {
    pub(super) cells: &'a Cells,
    pub(super) prices: &'a [f64],
    pub(super) temperature: f64,
}

/// One job's choice among the cells from `first` on.
#[derive(Default)]
pub(super) struct Choice {
    pub(super) first: usize,
    /// Of a unit of its length, without the price.
    pub(super) costs: Vec<f64>,
    pub(super) shares: Vec<f64>,
}

/// Sums over jobs.
pub(super) struct Demand {
    /// What they pay by the soft minimum, and by the true one.
    pub(super) soft: f64,
    pub(super) hard: f64,
    /// What their shares cost without the prices.
    pub(super) primal: f64,
    pub(super) used: Vec<f64>,
    /// The lower triangle of `Σ mass × share × share`, over pairs of different cells.
    pub(super) overlaps: Vec<f32>,
}

impl Market<'_> {
    /// It lacks some of the jobs if it is stopped.
    pub(super) fn demand(&self, senders: &[Sender], arch: Arch, stop: &Stop) -> Demand {
        arch.dispatch(Choosing { market: self, senders, stop })
    }

    /// Returns what a unit of the job pays by the soft minimum, and by the true one.
    #[inline(always)]
    pub(super) fn choose(&self, job: &Job, choice: &mut Choice) -> [f64; 2] {
        let Choice { first, costs, shares } = choice;
        *first = self.cells.first_for(job);
        let count = self.cells.count() - *first;
        costs.resize(count, 0.0);
        shares.resize(count, 0.0);
        let for_each_unit = 1.0 / job.length as f64;
        for (cost, start) in costs.iter_mut().zip(self.cells.starts(job, *first)) {
            *cost = job.cost_at(start) as f64 * for_each_unit;
        }
        for ((value, cost), price) in shares.iter_mut().zip(&*costs).zip(&self.prices[*first..]) {
            *value = cost + price;
        }
        let (least, coldness) = (least(shares), 1.0 / self.temperature);
        // A longer cell offers more starts.
        for (value, length) in shares.iter_mut().zip(&self.cells.lengths()[*first..]) {
            *value = length * half_to_the((*value - least) * coldness);
        }
        let total = sum(shares);
        let factor = 1.0 / total;
        shares.iter_mut().for_each(|share| *share *= factor);
        [least - self.temperature * total.log2(), least]
    }
}

impl Demand {
    pub(super) fn plus(mut self, other: Self) -> Self {
        self.soft += other.soft;
        self.hard += other.hard;
        self.primal += other.primal;
        self.used.iter_mut().zip(other.used).for_each(|(sum, more)| *sum += more);
        self.overlaps.iter_mut().zip(other.overlaps).for_each(|(sum, more)| *sum += more);
        self
    }

    /// `shares` are of the cells from `first` on.
    #[inline(always)]
    fn add_overlaps(&mut self, mass: f32, first: usize, shares: &[f32]) {
        let count = self.used.len();
        for (cell, share) in shares.iter().enumerate().filter(|(_, share)| **share > 0.0) {
            let sums = &mut self.overlaps[(first + cell) * count + first..][..cell];
            sums.iter_mut().zip(shares).for_each(|(sum, other)| *sum += mass * share * other);
        }
    }
}

struct Choosing<'a> {
    market: &'a Market<'a>,
    senders: &'a [Sender],
    stop: &'a Stop,
}

impl WithSimd for Choosing<'_> {
    type Output = Demand;

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> Demand {
        let count = self.market.cells.count();
        let (used, overlaps) = (vec![0.0; count], vec![0.0; count * count]);
        let mut demand = Demand { soft: 0.0, hard: 0.0, primal: 0.0, used, overlaps };
        let (mut choice, mut main, mut owed) = (Choice::default(), Vec::new(), 0.0);
        let mut pace = Pace::new(self.stop);
        for (job, mass) in self.senders.iter().take_while(|_| pace.spend(count).is_ok()) {
            let [soft, hard] = self.market.choose(job, &mut choice);
            let Choice { first, costs, shares } = &choice;
            demand.soft += mass * soft;
            demand.hard += mass * hard;
            demand.primal += mass * dot(shares, costs);
            let used = demand.used[*first..].iter_mut();
            used.zip(shares).for_each(|(used, share)| *used += mass * share);

            // Jobs that spread over many cells are alike, so one stands for several in the Hessian.
            let cells = shares.iter().filter(|&&share| share > LEAST_CELL_SHARE).count();
            let stands_for = ((cells * self.senders.len()) as f64 / EXACT_OVERLAPS).max(1.0);
            owed += 1.0 / stands_for;
            if owed >= 1.0 {
                owed -= 1.0;
                let skipped = shares.iter().take_while(|&&share| share <= LEAST_CELL_SHARE).count();
                let kept = |&share: &f64| if share > LEAST_CELL_SHARE { share as f32 } else { 0.0 };
                main.clear();
                main.extend(shares[skipped..].iter().map(kept));
                demand.add_overlaps((mass * stands_for) as f32, first + skipped, &main);
            }
        }
        demand
    }
}
