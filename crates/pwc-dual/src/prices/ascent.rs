//! Improves the prices by projected L-BFGS on the smoothed bound, at a falling temperature.

use std::sync::Arc;

use pwc_instance::{Arrivals, Cost, Instance, Schedule, Stop, StopReason, Time};

use super::fluid::fluid_prices;
use super::model::{Evaluation, Model};
use super::table::Prices;
use crate::lbfgs::History;
use crate::tuning::*;

/// Prices that start from the fluid relaxation and improve a round at a time.
pub struct PriceAscent {
    best: Prices,
    /// The prices that the next round starts from, if they are not the best ones.
    latest: Option<Prices>,
    temperature: f64,
    /// How hard a round is held near its first prices, where its options were chosen.
    stiffness: f64,
    history: History,
    work: u64,
}

impl PriceAscent {
    /// The memory that an ascent takes for each job, beside a round's options.
    pub const BYTES_PER_JOB: usize = 400;

    /// Puts the grid on the release dates, on the ends from which a wait costs, and on the ends in
    /// a feasible schedule. Lengths and weights are positive.
    pub fn new(
        instance: &Arc<Instance>,
        arrivals: &Arrivals,
        schedule: &Schedule,
        stop: &Stop,
    ) -> Result<Self, StopReason> {
        let starts = || schedule.placements().iter().map(|at| at.start);
        let mut grid: Vec<Time> = (instance.jobs().iter().zip(starts()))
            .flat_map(|(job, start)| {
                let turn = job.due.clamp(job.release + job.length, instance.latest_end());
                [job.release, turn, start + job.length]
            })
            .collect();
        grid.sort_unstable();
        grid.dedup();
        stop.check()?;
        let first = fluid_prices(instance, arrivals, &grid, stop)?;
        let best = Prices::new(instance, &grid, &first, starts(), stop)?;
        let history = History::default();
        Ok(Self {
            best,
            latest: None,
            temperature: f64::INFINITY,
            stiffness: FIRST_STIFFNESS,
            history,
            work: 0,
        })
    }

    /// The prices with the best bound so far.
    pub fn prices(&self) -> &Prices {
        &self.best
    }

    /// Ends the ascent with the best prices.
    pub fn finish(self) -> Prices {
        self.best
    }

    /// The work done so far, in starts weighed.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// The most memory that is held between rounds.
    pub fn bytes(&self) -> usize {
        self.best.grid.len() * (100 + 16 * SECANTS) + self.best.cheapest.len() * 64
    }

    /// Runs one round in `memory` bytes. It returns the share of the gap to `schedule`, of cost
    /// `cost`, that later rounds may still gain, roughly.
    pub fn improve(
        &mut self,
        schedule: &Schedule,
        cost: Cost,
        memory: usize,
        stop: &Stop,
    ) -> Result<f64, StopReason> {
        let jobs = self.best.cheapest.len() as f64;
        let gap = (cost - self.best.bound()).max(1) as f64;
        self.temperature = self.temperature.min(PRICE_TEMPERATURE * gap / jobs);
        let from = self.latest.as_ref().unwrap_or(&self.best);
        let mut model = Model::new(from, schedule, self.temperature, memory, stop)?;
        let mut prices: Vec<f64> =
            from.prices.iter().map(|&p| p as f64 / from.scale as f64).collect();
        let [first, last] =
            ascend(&mut model, &mut prices, self.stiffness, &mut self.history, stop)?;
        self.work += model.work + (STEPS_PER_ROUND * SECANTS * prices.len() / 4) as u64;
        let hints = from.cheapest.iter().map(|&(start, _)| start);
        let next = Prices::new(&from.instance, &from.grid, &prices, hints, stop)?;

        let gain = last.soft - first.soft;
        // What the bound lost to starts that were not among the options.
        let loss = last.hard - first.hard - (next.bound - from.bound) as f64 / from.scale as f64;
        let smoothing = self.temperature * jobs;
        let noise = PRICE_NOISE * smoothing;
        if loss > LOSS_TO_STIFFEN * gain + noise {
            self.stiffness *= STIFFENING;
        } else if loss < LOSS_TO_SLACKEN * gain + noise {
            self.stiffness /= SLACKENING;
        }
        if next.bound > self.best.bound {
            (self.best, self.latest) = (next, None);
        } else if loss < gain + noise {
            self.latest = Some(next);
        }
        if gain < SETTLED_GAIN * smoothing {
            self.temperature *= PRICE_COOLING;
            self.history.clear();
        }
        Ok(smoothing / gap)
    }
}

/// Moves the prices uphill, and returns the model's values before and after.
fn ascend(
    model: &mut Model,
    prices: &mut Vec<f64>,
    stiffness: f64,
    history: &mut History,
    stop: &Stop,
) -> Result<[Evaluation; 2], StopReason> {
    let mut here = model.evaluate(prices);
    let first = Evaluation { gradient: Vec::new(), ..here };
    let (scales, anchor) = (model.scales(), prices.clone());
    let mut evaluate = |prices: &[f64]| {
        let mut there = model.evaluate(prices);
        for (cell, scale) in scales.iter().enumerate().filter(|(_, scale)| **scale > 0.0) {
            let moved = prices[cell] - anchor[cell];
            let pull = stiffness * moved / scale;
            there.soft -= 0.5 * pull * moved;
            there.gradient[cell] -= pull;
        }
        there
    };
    'steps: for _ in 0..STEPS_PER_ROUND {
        let movable = |cell: usize| prices[cell] > 0.0 || here.gradient[cell] > 0.0;
        let scales: Vec<f64> =
            (0..prices.len()).map(|cell| if movable(cell) { scales[cell] } else { 0.0 }).collect();
        let masked = |values: &[f64]| {
            let pairs = values.iter().zip(&scales);
            pairs.map(|(&value, &scale)| if scale == 0.0 { 0.0 } else { value }).collect::<Vec<_>>()
        };
        let stretch = history.stretch(&scales);
        let direction = masked(&history.direction(masked(&here.gradient), |mut vector| {
            vector.iter_mut().zip(&scales).for_each(|(value, scale)| *value *= stretch * scale);
            vector
        }));
        for length in STEP_LENGTHS {
            stop.check()?;
            let trial: Vec<f64> = prices
                .iter()
                .zip(&direction)
                .map(|(price, d)| (price + length * d).max(0.0))
                .collect();
            let there = evaluate(&trial);
            if there.soft > here.soft {
                let step: Vec<f64> =
                    trial.iter().zip(&*prices).map(|(to, from)| to - from).collect();
                let fall = |cell: usize| here.gradient[cell] - there.gradient[cell];
                let change = (0..step.len())
                    .map(|cell| if step[cell] == 0.0 { 0.0 } else { fall(cell) })
                    .collect();
                history.record(step, change);
                (*prices, here) = (trial, there);
                continue 'steps;
            }
        }
        if !history.clear() {
            break;
        }
    }
    Ok([first, here])
}
