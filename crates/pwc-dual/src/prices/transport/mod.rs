//! Coarse prices from a transport problem: each job sends its length to cells of time, each of which
//! takes what the machines of one kind can do in it. There are so few cells that Newton's method can move all prices at once,
//! and every job sees every cell, so nothing stalls however wide the windows are.

mod cells;
mod demand;
mod newton;

use std::ops::Range;
use std::sync::Arc;

use pwc_model::{Instance, JobId, Schedule, StopReason, Time};
use pwc_search::Threads;

use self::cells::Cells;
use self::demand::{Choice, Demand, Market, Sender};
use self::newton::Newton;
use super::grid;
use super::round::{Round, Setting};
use super::table::Prices;
use super::targets::{Rounding, Share, Targets};
use crate::numeric::dot;
use crate::tuning::*;

pub(super) struct Transport {
    instance: Arc<Instance>,
    cells: Cells,
    /// About how many each kind has, and the most that it gets.
    spans: [usize; 2],
    is_due_finer: bool,
    /// The most jobs that the next round looks at.
    sample: usize,
    prices: Vec<f64>,
    /// For a unit of a job's length.
    temperature: f64,
    is_cold: bool,
}

impl Transport {
    /// `None` if the kinds are too many.
    pub(super) fn new(instance: &Arc<Instance>, schedule: &Schedule) -> Option<Self> {
        let (jobs, kinds) = (instance.jobs().len(), instance.kinds().len());
        let finest = (2 * jobs.isqrt()).clamp(CELLS[0], CELLS[1]).min(jobs.div_ceil(2));
        let spans = (2 * finest / kinds).clamp(LEAST_CELLS_OF_A_KIND.min(finest), finest);
        (spans * kinds <= MOST_CELLS).then(|| Self {
            instance: instance.clone(),
            cells: Cells::new(instance, schedule, spans),
            spans: [spans, finest.min(MOST_CELLS.min(jobs / 4) / kinds)],
            is_due_finer: false,
            sample: MOST_CELLS,
            prices: Vec::new(),
            temperature: f64::INFINITY,
            is_cold: false,
        })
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
        let (instance, gap) = (self.instance.clone(), setting.gap());
        let jobs = instance.jobs();
        if self.prices.is_empty() {
            self.prices = from
                .tariffs
                .iter()
                .flat_map(|own| {
                    let mut prices = own.prices_on(self.edges());
                    prices.splice(self.cells.spans() - 1.., [0.0]);
                    prices
                })
                .collect();
            self.temperature = gap / self.instance.total_length() as f64 / COOLING;
        } else if self.is_due_finer {
            self.halve_cells(setting.schedule);
        }
        let senders = self.senders(setting.threads);
        let mut newton = Newton::new(&self.instance, &self.cells, &senders, setting);
        let mut loss = f64::INFINITY;
        for _ in 0..MOST_STEPS {
            self.temperature *= COOLING;
            let Demand { hard, primal, used, .. } =
                newton.settle(&mut self.prices, self.temperature)?;
            loss = primal + dot(&self.prices, &used) - hard;
            if loss <= MINOR_SHARE * gap {
                break;
            }
        }
        let on = |kind: usize, grid: &[Time]| self.cells.interpolate(&self.prices, kind, grid);
        let curves = grid::curves(&self.instance, on, (|_| &self.cells.jumps[..], 1), setting);
        let prices = from.moved(&curves, setting.threads, setting.stop)?;
        let left = (setting.cost - prices.bound().max(setting.bound)).max(1) as f64;
        let (targets, work) = (self.targets(setting.threads), newton.work);
        let choices: usize = targets.kinds.iter().map(Vec::len).sum();
        let has_all_jobs = jobs.len() <= self.sample;
        self.is_due_finer = choices > TIED_KINDS * jobs.len() && 2 * self.spans[0] <= self.spans[1];
        let is_slow = self.prices.len() > 3 * CELLS[1];
        self.is_cold =
            has_all_jobs && !self.is_due_finer && (loss <= NEGLIGIBLE_SHARE * left || is_slow);
        self.is_due_finer &= has_all_jobs;
        // The last has all jobs, since a schedule is late throughout by whatever a sample misses.
        self.sample = self.sample.saturating_mul(CARE_GROWTH);
        Ok(Round { prices, is_worth_going_on_from: true, targets, promise: 1.0, work })
    }

    fn halve_cells(&mut self, schedule: &Schedule) {
        self.spans[0] *= 2;
        let finer = Cells::new(&self.instance, schedule, self.spans[0]);
        let on_finer =
            |kind| self.cells.interpolate(&self.prices, kind, &finer.edges[..finer.spans()]);
        let prices = (0..self.instance.kinds().len()).flat_map(on_finer).enumerate();
        self.prices = prices
            .map(|(cell, price)| if finer.has_price(cell) { price.max(0.0) } else { 0.0 })
            .collect();
        self.cells = finer;
    }

    fn targets(&self, threads: Threads) -> Targets {
        let Self { instance, cells, prices, temperature, .. } = self;
        let market = Market { instance, cells, prices, temperature: *temperature };
        let round = |ids: Range<JobId>| {
            let (mut choice, mut rounding, mut shares) =
                (Choice::default(), Rounding::default(), Vec::new());
            for id in ids {
                market.choose(id, &mut choice);
                shares.clear();
                for (cell, &share) in
                    (choice.first..).zip(&choice.shares).filter(|own| *own.1 > NO_CHANCE)
                {
                    let (kind, span) = (cell / cells.spans(), cell % cells.spans());
                    let job = instance.kind(kind).job(id).expect("it has a share there");
                    shares.extend(cells.runs(&job, span..span + 1).map(|run| Share {
                        kind,
                        end: run.end,
                        share,
                    }));
                }
                rounding.add(instance, id, &mut shares);
            }
            rounding.targets
        };
        let jobs = instance.jobs().len();
        let size = jobs.div_ceil(threads.parts(jobs, JOBS_PER_THREAD));
        let parts = (0..jobs).step_by(size).map(|first| first..jobs.min(first + size));
        threads.map(parts.collect(), round).into_iter().fold(Targets::default(), Targets::and)
    }

    /// The sample, dealt out to the threads. It is taken at even steps of work, so that of jobs by
    /// rank each range of due dates has its share.
    fn senders(&self, threads: Threads) -> Vec<Vec<Sender>> {
        let jobs = self.instance.jobs();
        let step = if jobs.len() <= self.sample {
            1.0
        } else {
            self.instance.total_length() as f64 / self.sample as f64
        };
        let mut owed = step / 2.0;
        let taken = jobs.iter().enumerate().filter_map(|(id, job)| {
            owed += job.length as f64;
            let mass = step * (owed / step).floor();
            owed -= mass;
            (mass > 0.0).then_some((id, mass))
        });
        let count = threads.parts(jobs.len(), JOBS_PER_THREAD);
        let mut parts = vec![Vec::new(); count];
        taken.zip((0..count).cycle()).for_each(|(sender, part)| parts[part].push(sender));
        parts
    }
}
