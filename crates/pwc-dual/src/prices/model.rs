//! The price bound with each job's minimum made soft, which gives it a gradient.

use pwc_diagram::half_to_the;
use pwc_instance::{Instance, Schedule, Stop, StopReason};

use super::table::{Prices, Quote};
use crate::tuning::{MOST_OPTION_BYTES, MOST_OPTIONS, NO_CHANCE, OPTION_REACH};

/// The smoothed bound, with each job held to the starts that are cheap at the round's first prices.
pub(super) struct Model<'a> {
    instance: &'a Instance,
    temperature: f64,
    lengths: Vec<f64>,
    options: Vec<StartOption>,
    /// Where each job's options end.
    ends: Vec<usize>,
    chances: Vec<f64>,
    /// In starts weighed.
    pub(super) work: u64,
}

/// The bound over the options, less a constant.
pub(super) struct Evaluation {
    pub(super) soft: f64,
    pub(super) hard: f64,
    /// Of the soft value: each cell's use beyond its capacity.
    pub(super) gradient: Vec<f64>,
}

const OPTION_BYTES: usize = 2 * (size_of::<StartOption>() + size_of::<f64>());

struct StartOption {
    waiting_cost: f64,
    cells: [u32; 2],
    offsets: [f64; 2],
}

impl<'a> Model<'a> {
    pub(super) fn new(
        from: &'a Prices,
        schedule: &Schedule,
        temperature: f64,
        memory: usize,
        stop: &Stop,
    ) -> Result<Self, StopReason> {
        let Prices { instance, grid, .. } = from;
        let margin = (OPTION_REACH * temperature * from.scale as f64) as i128;
        let most = (memory.min(MOST_OPTION_BYTES) / OPTION_BYTES / instance.jobs().len())
            .clamp(1, MOST_OPTIONS);
        let (mut options, mut ends, mut quotes) = (Vec::new(), Vec::new(), Vec::<Quote>::new());
        let mut work = 0;
        for (id, job) in instance.jobs().iter().enumerate() {
            stop.check()?;
            let limit = from.cheapest[id].1 + margin;
            quotes.clear();
            from.quotes(job, limit, |quote| quotes.extend((quote.cost <= limit).then_some(quote)));
            work += 4 * quotes.len() as u64;
            let run = quotes.len().div_ceil(most).max(1);
            let mut add = |Quote { start, cells: [first, last], .. }| {
                options.push(StartOption {
                    waiting_cost: (job.cost_at(start) - job.cost_at(job.release)) as f64,
                    cells: [first as u32, last as u32],
                    offsets: [start - grid[first], start + job.length - grid[last]]
                        .map(|t| t as f64),
                });
            };
            let cheapest =
                quotes.chunks(run).filter_map(|run| run.iter().min_by_key(|quote| quote.cost));
            cheapest.for_each(|&quote| add(quote));
            // With a feasible schedule among the options, the prices cannot rise without end.
            let start = schedule.placements()[id].start;
            from.walk(job, start..=start, &mut add);
            ends.push(options.len());
        }
        let lengths = grid.windows(2).map(|cell| (cell[1] - cell[0]) as f64).chain([0.0]).collect();
        let chances = vec![0.0; options.len()];
        Ok(Self { instance, temperature, lengths, options, ends, chances, work })
    }

    pub(super) fn evaluate(&mut self, prices: &[f64]) -> Evaluation {
        self.work += self.options.len() as u64;
        let mut total = 0.0;
        let cells: Vec<(f64, f64)> = (prices.iter().zip(&self.lengths))
            .map(|(price, length)| {
                let before = total;
                total += price * length;
                (before, *price)
            })
            .collect();
        let machines = self.instance.machines() as f64;
        let (mut hard, mut softening, mut first) = (-machines * total, 0.0, 0);
        let coldness = 1.0 / self.temperature;
        for &end in &self.ends {
            let chances = &mut self.chances[first..end];
            let mut least = f64::INFINITY;
            for (cost, option) in chances.iter_mut().zip(&self.options[first..end]) {
                let [(before, from), (through, to)] = option.cells.map(|cell| cells[cell as usize]);
                let parts = to * option.offsets[1] - from * option.offsets[0];
                *cost = option.waiting_cost + (through - before) + parts;
                least = if *cost < least { *cost } else { least };
            }
            chances.iter_mut().for_each(|cost| *cost = half_to_the((*cost - least) * coldness));
            let sum: f64 = chances.iter().sum();
            let share = 1.0 / sum;
            chances.iter_mut().for_each(|chance| *chance *= share);
            hard += least;
            softening += sum.log2();
            first = end;
        }
        let mut gradient = self.usage(|_| 1.0);
        gradient
            .iter_mut()
            .zip(&self.lengths)
            .for_each(|(used, length)| *used -= machines * length);
        Evaluation { soft: hard - self.temperature * softening, hard, gradient }
    }

    /// One over an upper estimate of the curvature in each cell's price.
    pub(super) fn scales(&self) -> Vec<f64> {
        let weighted = self.usage(|job| self.instance.jobs()[job].length as f64);
        let scale = |(weighted, length): (&f64, &f64)| match *length > 0.0 {
            true => self.temperature / weighted.max(length * length),
            false => 0.0,
        };
        weighted.iter().zip(&self.lengths).map(scale).collect()
    }

    /// The expected time that the jobs spend in each cell, each job's times `factor(job)`.
    fn usage(&self, factor: impl Fn(usize) -> f64) -> Vec<f64> {
        // For each cell, the jobs that enter it less those that leave, and their time before that.
        let mut changes = vec![(0.0, 0.0); self.lengths.len()];
        let mut first = 0;
        for (job, &end) in self.ends.iter().enumerate() {
            let factor = factor(job);
            for (option, &chance) in self.options[first..end].iter().zip(&self.chances[first..end])
            {
                if chance > NO_CHANCE {
                    for (side, amount) in
                        [chance * factor, -chance * factor].into_iter().enumerate()
                    {
                        let (count, before) = &mut changes[option.cells[side] as usize];
                        *count += amount;
                        *before += amount * option.offsets[side];
                    }
                }
            }
            first = end;
        }
        let mut running = 0.0;
        let usage = changes.into_iter().zip(&self.lengths).map(|((count, before), length)| {
            running += count;
            if *length > 0.0 { running * length - before } else { 0.0 }
        });
        usage.collect()
    }
}
