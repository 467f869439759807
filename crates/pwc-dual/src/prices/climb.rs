//! Improves fine prices by projected L-BFGS on the smoothed bound, at a falling temperature.

use pwc_model::{Cost, Stop, StopReason, Time};

use super::grid;
use super::model::{Evaluation, Model};
use super::round::{Round, Setting};
use super::table::Prices;
use super::targets::Targets;
use super::tariff::Curve;
use crate::lbfgs::{History, step_lengths};
use crate::tuning::*;

/// Cycles of rounds. Where a few jobs make all of the cost, the prices must climb a long ridge, and
/// one cooling ends too soon. So while that pays, another follows with more care.
pub(super) struct Climb {
    temperature: f64,
    /// How hard a round is held near its first prices, where its options were chosen.
    stiffness: f64,
    history: History,
    /// This cycle starts so many times warmer than the first, cools more slowly by as much, and has
    /// as many times more points on a plateau.
    care: usize,
    /// The bound that this cycle has to beat for another to follow.
    began_at: Cost,
}

impl Climb {
    pub(super) fn new(repeats: bool) -> Self {
        Self::cycle(1, if repeats { 0 } else { Cost::MAX })
    }

    fn cycle(care: usize, began_at: Cost) -> Self {
        let history = History::default();
        Self { temperature: f64::INFINITY, stiffness: FIRST_STIFFNESS, history, care, began_at }
    }

    pub(super) fn round(&mut self, from: &Prices, setting: &Setting) -> Result<Round, StopReason> {
        let (jobs, gap, care) = (from.cheapest.len() as f64, setting.gap(), self.care as f64);
        self.temperature = self.temperature.min(care * PRICE_TEMPERATURE * gap / jobs);
        let smoothing = self.temperature * jobs;
        if smoothing < NEGLIGIBLE_SHARE * gap
            && (setting.bound - self.began_at) as f64 > NEGLIGIBLE_SHARE * gap
        {
            return self.begin_cycle(from, setting);
        }
        let mut model = Model::new(from, self.temperature, self.care * MOST_OPTIONS, setting)?;
        let mut prices: Vec<f64> = from
            .tariffs
            .iter()
            .flat_map(|own| &own.prices)
            .map(|&p| p as f64 / from.scale as f64)
            .collect();
        let [first, last] =
            ascend(&mut model, &mut prices, self.stiffness, &mut self.history, setting.stop)?;
        let work = model.work + (MOST_STEPS * SECANTS * prices.len() / 4) as u64;
        let targets = if from.instance.properties().is_linear_core {
            Targets::default()
        } else {
            model.targets()
        };
        drop(model);
        let curves = from.tariffs.iter().map(|own| Curve {
            grid: own.grid.clone(),
            prices: prices[own.cells_before..][..own.grid.len()].to_vec(),
        });
        let next = from.moved(&Vec::from_iter(curves), setting.threads, setting.stop)?;

        let gain = last.soft - first.soft;
        // What the bound lost to starts that were not among the options.
        let loss = last.hard - first.hard - (next.bound - from.bound) as f64 / from.scale as f64;
        let noise = NEGLIGIBLE_SHARE * smoothing;
        let is_worth_going_on_from = loss < gain + noise;
        self.stiffness *= if is_worth_going_on_from { STIFFENING.recip() } else { STIFFENING };
        if gain < noise / (care * care) {
            self.temperature *= COOLING;
            self.history.clear();
        }
        Ok(Round { prices: next, is_worth_going_on_from, targets, promise: smoothing / gap, work })
    }

    /// The same prices on a finer grid.
    fn begin_cycle(&mut self, from: &Prices, setting: &Setting) -> Result<Round, StopReason> {
        *self = Self::cycle(self.care.saturating_mul(CARE_GROWTH), setting.bound);
        let on = |kind: usize, grid: &[Time]| from.tariffs[kind].prices_on(grid);
        let kept = |kind: usize| &from.tariffs[kind].grid[..];
        let curves = grid::curves(&from.instance, on, (kept, self.care), setting);
        let prices = from.moved(&curves, setting.threads, setting.stop)?;
        let (targets, work) = (Targets::default(), (prices.cells() + from.cheapest.len()) as u64);
        Ok(Round { prices, is_worth_going_on_from: true, targets, promise: 1.0, work })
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
    'steps: for _ in 0..MOST_STEPS {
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
        for length in step_lengths() {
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
