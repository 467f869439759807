//! The price bound with each job's minimum made soft, which gives it a gradient.

use pwc_diagram::half_to_the;
use pwc_model::{JobId, StopReason, Time};
use pwc_search::Threads;

use super::buyer::Quote;
use super::round::Setting;
use super::table::Prices;
use super::targets::{Rounding, Share, Targets};
use crate::numeric::dot;
use crate::tuning::*;

/// The smoothed bound, with each job held to the starts that are cheap at the round's first prices.
pub(super) struct Model<'a> {
    from: &'a Prices,
    temperature: f64,
    /// Of the cells of all kinds. It is zero where they have no price.
    lengths: Vec<f64>,
    /// The same times the kind's machines.
    capacities: Vec<f64>,
    /// The jobs are dealt out to these in turn, one for each thread.
    hands: Vec<Hand>,
    threads: Threads,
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

/// The options of some jobs.
#[derive(Default)]
struct Hand {
    options: Vec<StartOption>,
    /// Each job, and where its options end.
    ends: Vec<(JobId, usize)>,
    chances: Vec<f64>,
    /// The starts that were looked at to choose them.
    quoted: usize,
}

const OPTION_BYTES: usize = 2 * (size_of::<StartOption>() + size_of::<f64>());

struct StartOption {
    waiting_cost: f64,
    cells: [u32; 2],
    offsets: [f64; 2],
}

/// For each cell, the jobs that enter it less those that leave, and their time before that.
type Changes = Vec<(f64, f64)>;

impl<'a> Model<'a> {
    /// Each job gets at most about `most` options.
    pub(super) fn new(
        from: &'a Prices,
        temperature: f64,
        most: usize,
        setting: &Setting,
    ) -> Result<Self, StopReason> {
        let (Prices { instance, tariffs, .. }, threads) = (from, setting.threads);
        let jobs = instance.jobs().len();
        let margin = (OPTION_REACH * temperature * from.scale as f64) as i128;
        let bytes = if instance.properties().is_linear_core && jobs >= LONG_LINEAR_LIST {
            SPARE_BYTES
        } else {
            MOST_OPTION_BYTES
        };
        let most = (setting.memory.min(bytes) / OPTION_BYTES / jobs).clamp(1, most);
        let count = threads.parts(jobs, JOBS_PER_THREAD);
        let points = Vec::from_iter(tariffs.iter().flat_map(|own| &own.grid).copied());
        let deal = |first| {
            Hand::new((from, &points), (first..jobs).step_by(count), (margin, most), setting)
        };
        let hands: Vec<_> =
            threads.map((0..count).collect(), deal).into_iter().collect::<Result<_, _>>()?;
        let work = hands.iter().map(|hand| 4 * hand.quoted as u64).sum();
        let cells = instance.kinds().zip(tariffs).flat_map(|(kind, own)| {
            let open = move |&[from, to]: &[Time; 2]| {
                if kind.time_open(from..to) > 0 { to - from } else { 0 }
            };
            let lengths = own.grid.array_windows().map(open).chain([0]);
            lengths.map(move |length| (length as f64, length as f64 * kind.count() as f64))
        });
        let (lengths, capacities) = cells.unzip();
        Ok(Self { from, temperature, lengths, capacities, hands, threads, work })
    }

    pub(super) fn evaluate(&mut self, prices: &[f64]) -> Evaluation {
        self.work += self.hands.iter().map(|hand| hand.options.len() as u64).sum::<u64>();
        let mut total = 0.0;
        let cells: Vec<(f64, f64)> = (prices.iter().zip(&self.lengths))
            .map(|(price, length)| {
                let before = total;
                total += price * length;
                (before, *price)
            })
            .collect();
        let share = -dot(prices, &self.capacities) / self.hands.len() as f64;
        let (sums, changes): (Vec<_>, _) = (self.threads)
            .map(self.hands.iter_mut().collect(), |hand| {
                (hand.weigh(&cells, self.temperature, share), hand.changes(cells.len(), |_| 1.0))
            })
            .into_iter()
            .unzip();
        let [hard, softening] = [0, 1].map(|kind| sums.iter().map(|sums| sums[kind]).sum::<f64>());
        let mut gradient = self.usage(changes);
        gradient.iter_mut().zip(&self.capacities).for_each(|(used, capacity)| *used -= capacity);
        Evaluation { soft: hard - self.temperature * softening, hard, gradient }
    }

    /// By the last evaluation.
    pub(super) fn targets(&self) -> Targets {
        let Prices { instance, tariffs, .. } = self.from;
        let mut hands = Vec::from_iter(self.hands.iter().map(Hand::jobs));
        let (mut rounding, mut shares) = (Rounding::default(), Vec::new());
        for id in 0..instance.jobs().len() {
            let (_, options, chances) = hands[id % self.hands.len()].next().expect("it was dealt");
            let share = |(own, &share): (&StartOption, &f64)| {
                let cell = own.cells[1] as usize;
                let kind = tariffs.partition_point(|tariff| tariff.cells_before <= cell) - 1;
                let end =
                    tariffs[kind].grid[cell - tariffs[kind].cells_before] + own.offsets[1] as Time;
                Share { kind, end, share }
            };
            shares.clear();
            shares.extend(options.iter().zip(chances).map(share));
            rounding.add(instance, id, &mut shares);
        }
        rounding.targets
    }

    /// One over an upper estimate of the curvature in each cell's price.
    pub(super) fn scales(&self) -> Vec<f64> {
        let length = |job: JobId| self.from.instance.jobs()[job].length as f64;
        let changes = |hand: &Hand| hand.changes(self.lengths.len(), length);
        let weighted = self.usage(self.threads.map(self.hands.iter().collect(), changes));
        let scale = |(weighted, length): (&f64, &f64)| match *length > 0.0 {
            true => self.temperature / weighted.max(length * length),
            false => 0.0,
        };
        weighted.iter().zip(&self.lengths).map(scale).collect()
    }

    /// The expected time that the jobs of all hands spend in each cell.
    fn usage(&self, changes: Vec<Changes>) -> Vec<f64> {
        let add = |mut sums: Changes, more: Changes| {
            sums.iter_mut()
                .zip(more)
                .for_each(|(sum, more)| *sum = (sum.0 + more.0, sum.1 + more.1));
            sums
        };
        let changes = changes.into_iter().reduce(add).expect("there is a hand");
        let mut running = 0.0;
        let usage = changes.into_iter().zip(&self.lengths).map(|((count, before), length)| {
            running += count;
            if *length > 0.0 { running * length - before } else { 0.0 }
        });
        usage.collect()
    }
}

impl Hand {
    fn new(
        (from, points): (&Prices, &[Time]),
        ids: impl Iterator<Item = JobId>,
        (margin, most): (i128, usize),
        setting: &Setting,
    ) -> Result<Self, StopReason> {
        let (mut hand, mut quotes) = (Self::default(), Vec::<Quote>::new());
        for id in ids {
            setting.stop.check()?;
            let (least, limit) = (from.instance.least_cost(id), from.cheapest[id].cost + margin);
            quotes.clear();
            for buyer in from.buyers(id) {
                buyer.quotes(limit, |quote| quotes.extend((quote.cost <= limit).then_some(quote)));
            }
            hand.quoted += quotes.len();
            let run = quotes.len().div_ceil(most).max(1);
            let mut add = |Quote { run, own, cells, .. }| {
                let [first, last] = cells.map(|cell| points[cell as usize]);
                let offsets = [run.start - first, run.end - last].map(|time| time as f64);
                let waiting_cost = (own - least) as f64;
                hand.options.push(StartOption { waiting_cost, cells, offsets });
            };
            let cheapest =
                quotes.chunks(run).filter_map(|run| run.iter().min_by_key(|quote| quote.cost));
            cheapest.for_each(|&quote| add(quote));
            // With a feasible schedule among the options, the prices cannot rise without end.
            let at = setting.schedule.placements()[id];
            let buyer = from.buyer(from.instance.kind_of(at.machine).place(), id);
            add(buyer.and_then(|buyer| buyer.quote(at.start)).expect("the schedule is feasible"));
            hand.ends.push((id, hand.options.len()));
        }
        Ok(Self { chances: vec![0.0; hand.options.len()], ..hand })
    }

    /// Sets the chances by each cell's total before it and price. It returns `hard` plus what the jobs
    /// pay at least, and the bits by which their soft minimum is below that.
    fn weigh(&mut self, cells: &[(f64, f64)], temperature: f64, mut hard: f64) -> [f64; 2] {
        let (coldness, mut softening, mut first) = (1.0 / temperature, 0.0, 0);
        for &(_, end) in &self.ends {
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
        [hard, softening]
    }

    /// Each job's time counts `factor(job)` times.
    fn changes(&self, cells: usize, factor: impl Fn(JobId) -> f64) -> Changes {
        let mut changes = vec![(0.0, 0.0); cells];
        for (job, options, chances) in self.jobs() {
            let factor = factor(job);
            for (option, &chance) in options.iter().zip(chances).filter(|own| *own.1 > NO_CHANCE) {
                for (side, amount) in [chance * factor, -chance * factor].into_iter().enumerate() {
                    let (count, before) = &mut changes[option.cells[side] as usize];
                    *count += amount;
                    *before += amount * option.offsets[side];
                }
            }
        }
        changes
    }

    fn jobs(&self) -> impl Iterator<Item = (JobId, &[StartOption], &[f64])> {
        let mut first = 0;
        self.ends.iter().map(move |&(job, end)| {
            let own = std::mem::replace(&mut first, end)..end;
            (job, &self.options[own.clone()], &self.chances[own])
        })
    }
}
