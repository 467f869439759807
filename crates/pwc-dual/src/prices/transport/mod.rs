//! Coarse prices from a transport problem: each job sends its length to cells of time, each of which
//! takes `m` times its own. There are so few cells that Newton's method can move all prices at once,
//! and every job sees every cell, so nothing stalls however wide the windows are.

mod cells;
mod demand;
mod newton;

use std::sync::Arc;

use pwc_model::{Instance, Job, Schedule, StopReason, Time};
use pwc_search::Threads;

use self::cells::Cells;
use self::demand::{Choice, Demand, Market, Sender};
use self::newton::Newton;
use super::grid;
use super::round::{Round, Setting};
use super::table::Prices;
use super::targets::Targets;
use crate::numeric::{dot, total_length};
use crate::tuning::*;

pub(super) struct Transport {
    instance: Arc<Instance>,
    cells: Cells,
    /// The most jobs that the next round looks at.
    sample: usize,
    prices: Vec<f64>,
    /// For a unit of a job's length.
    temperature: f64,
    is_cold: bool,
}

impl Transport {
    pub(super) fn new(instance: &Arc<Instance>, schedule: &Schedule) -> Self {
        let jobs = instance.jobs().len();
        let count = (2 * jobs.isqrt()).clamp(CELLS[0], CELLS[1]).min(jobs.div_ceil(2));
        Self {
            instance: instance.clone(),
            cells: Cells::new(instance, schedule, count),
            sample: FIRST_SAMPLE,
            prices: Vec::new(),
            temperature: f64::INFINITY,
            is_cold: false,
        }
    }

    pub(super) fn edges(&self) -> &[Time] {
        &self.cells.edges
    }

    /// Whether it has all jobs, and the smoothing costs so little that another round would not pay.
    pub(super) fn is_cold(&self) -> bool {
        self.is_cold
    }

    /// Cools until the smoothing costs a small part of the gap. The first round starts from the prices `from`.
    pub(super) fn round(&mut self, from: &Prices, setting: &Setting) -> Result<Round, StopReason> {
        let (jobs, gap) = (self.instance.jobs(), setting.gap());
        if self.prices.is_empty() {
            let priced = self.edges().array_windows().take(self.cells.count() - 1);
            self.prices =
                priced.map(|&[first, end]| from.mean_price(first..=end - 1)).chain([0.0]).collect();
            self.temperature = gap / total_length(jobs) / TRANSPORT_COOLING;
        }
        let senders = self.senders(setting.threads);
        let mut newton = Newton::new(&self.cells, self.instance.machines(), &senders, setting);
        let mut loss = f64::INFINITY;
        for _ in 0..MOST_COOLINGS {
            self.temperature *= TRANSPORT_COOLING;
            let Demand { hard, primal, used, .. } =
                newton.settle(&mut self.prices, self.temperature)?;
            loss = primal + dot(&self.prices, &used) - hard;
            if loss <= ROUND_SMOOTHING * gap {
                break;
            }
        }
        let on = |grid: &[Time]| self.cells.interpolate(&self.prices, grid);
        let grid = grid::for_prices(&self.instance, on, (&self.cells.jumps, 1), setting);
        let prices = from.moved((&grid, &on(&grid)), setting.threads, setting.stop)?;
        let left = (setting.cost - prices.bound().max(setting.bound)).max(1) as f64;
        self.is_cold = jobs.len() <= self.sample && loss <= COLD_TRANSPORT * left;
        self.sample = self.sample.saturating_mul(SAMPLE_GROWTH);
        let (targets, work) = (self.targets(setting.threads), newton.work);
        Ok(Round { prices, is_worth_going_on_from: true, targets, promise: 1.0, work })
    }

    /// For each job, the start that a schedule should aim at.
    fn targets(&self, threads: Threads) -> Vec<Time> {
        let market =
            Market { cells: &self.cells, prices: &self.prices, temperature: self.temperature };
        let targets = |jobs: &[Job]| {
            let (mut choice, mut targets) = (Choice::default(), Targets::default());
            let target = |job: &Job| {
                market.choose(job, &mut choice);
                targets.next(
                    job,
                    self.cells.starts(job, choice.first).zip(choice.shares.iter().copied()),
                )
            };
            Vec::from_iter(jobs.iter().map(target))
        };
        let jobs = self.instance.jobs();
        let parts = threads.parts(jobs.len(), JOBS_PER_THREAD);
        threads.map(jobs.chunks(jobs.len().div_ceil(parts)).collect(), targets).concat()
    }

    /// The sample, dealt out to the threads. It is taken at even steps of work, so that of jobs by
    /// rank each range of due dates has its share.
    fn senders(&self, threads: Threads) -> Vec<Vec<Sender>> {
        let jobs = self.instance.jobs();
        let step =
            if jobs.len() <= self.sample { 1.0 } else { total_length(jobs) / self.sample as f64 };
        let mut owed = step / 2.0;
        let taken = jobs.iter().filter_map(|job| {
            owed += job.length as f64;
            let mass = step * (owed / step).floor();
            owed -= mass;
            (mass > 0.0).then_some((*job, mass))
        });
        let count = threads.parts(jobs.len(), JOBS_PER_THREAD);
        let mut parts = vec![Vec::new(); count];
        taken.zip((0..count).cycle()).for_each(|(sender, part)| parts[part].push(sender));
        parts
    }
}
