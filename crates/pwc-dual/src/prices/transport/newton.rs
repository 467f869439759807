//! Newton's method on the transport problem's smoothed dual.

use std::f64::consts::LN_2;

use pwc_diagram::half_to_the;
use pwc_model::{Instance, StopReason};
use pwc_search::Threads;

use super::cells::Cells;
use super::demand::{Demand, Market, Sender};
use crate::cholesky::Cholesky;
use crate::damping;
use crate::numeric::{dot, sum};
use crate::prices::round::Setting;
use crate::tuning::*;

pub(super) struct Newton<'a> {
    instance: &'a Instance,
    cells: &'a Cells,
    /// In parts for the threads.
    senders: &'a [Vec<Sender>],
    setting: &'a Setting<'a>,
    /// In starts weighed.
    pub(super) work: u64,
}

/// The smoothed dual at some prices.
struct Evaluation {
    demand: Demand,
    value: f64,
    /// Each priced cell's soft idle time, which keeps its price above zero.
    idle: Vec<f64>,
    gradient: Vec<f64>,
}

impl<'a> Newton<'a> {
    pub(super) fn new(
        instance: &'a Instance,
        cells: &'a Cells,
        senders: &'a [Vec<Sender>],
        setting: &'a Setting,
    ) -> Self {
        Self { instance, cells, senders, setting, work: 0 }
    }

    /// Damped steps, until the cells are used about as far as they can be.
    pub(super) fn settle(
        &mut self,
        prices: &mut Vec<f64>,
        temperature: f64,
    ) -> Result<Demand, StopReason> {
        let (mut here, mut damping) = (self.evaluate(prices, temperature)?, FIRST_DAMPING);
        for _ in 0..MOST_STEPS {
            let excess: f64 = here.gradient.iter().map(|excess| excess.abs()).sum();
            if excess < SETTLED_EXCESS * sum(&here.demand.used) {
                break;
            }
            let mut direction = self.direction(&here, excess, damping);
            direction.iter_mut().for_each(|step| *step *= temperature / LN_2);
            let moved = prices.iter().zip(&direction).map(|(price, step)| (price + step).max(0.0));
            let trial = Vec::from_iter(moved);
            let there = self.evaluate(&trial, temperature)?;
            let gain = (there.value - here.value) / dot(&direction, &here.gradient);
            damping = damping::adapted(damping, 1.0, gain);
            if gain > 0.0 {
                (*prices, here) = (trial, there);
            }
        }
        Ok(here.demand)
    }

    fn evaluate(&mut self, prices: &[f64], temperature: f64) -> Result<Evaluation, StopReason> {
        let (market, Setting { arch, threads, stop, .. }) = (
            Market { instance: self.instance, cells: self.cells, prices, temperature },
            self.setting,
        );
        let demands =
            threads.map(self.senders.iter().collect(), |part| market.demand(part, *arch, stop));
        stop.check()?;
        let demand = demands.into_iter().reduce(Demand::plus).expect("there is a part");
        let choices = prices.len() * self.senders.iter().map(Vec::len).sum::<usize>();
        self.work += (choices / TERMS_PER_WORK) as u64;

        let capacities = self.cells.capacities();
        let (mut idle, mut gradient) = (vec![0.0; prices.len()], vec![0.0; prices.len()]);
        for cell in (0..prices.len()).filter(|&cell| self.cells.has_price(cell)) {
            idle[cell] = capacities[cell] * half_to_the(prices[cell] / temperature);
            gradient[cell] = idle[cell] + demand.used[cell] - capacities[cell];
        }
        let value = demand.soft - dot(prices, capacities) - temperature / LN_2 * sum(&idle);
        Ok(Evaluation { demand, value, idle, gradient })
    }

    /// In natural units of the temperature. For one kind the Hessian is a Laplacian, so its diagonal is summed
    /// from the rest. That keeps it definite whatever was rounded or left out.
    fn direction(&mut self, here: &Evaluation, excess: f64, damping: f64) -> Vec<f64> {
        let count = here.gradient.len();
        let has_price = Vec::from_iter((0..count).map(|cell| self.cells.has_price(cell)));
        let mut matrix = vec![0.0; count * count];
        let mut diagonal =
            Vec::from_iter(here.idle.iter().zip(&here.demand.uneven).map(|(a, b)| a + b));
        for row in 0..count {
            for column in 0..row {
                let overlap = f64::from(here.demand.overlaps[row * count + column]);
                diagonal[row] += overlap;
                diagonal[column] += overlap;
                matrix[row * count + column] =
                    if has_price[row] && has_price[column] { -overlap } else { 0.0 };
            }
        }
        matrix
            .iter_mut()
            .step_by(count + 1)
            .zip(diagonal)
            .for_each(|(cell, own)| *cell = own.max(0.0));
        let shift = |own: &f64| damping * (own.abs() + excess / count as f64);
        let shift = Vec::from_iter(here.gradient.iter().map(shift));
        self.work += (count as u64).pow(3) / FACTOR_OPERATIONS_PER_WORK
            + (matrix.len() / TERMS_PER_WORK) as u64;
        Cholesky::new(&matrix, &shift, self.setting.arch, Threads::ONE).solve(here.gradient.clone())
    }
}
