//! What the jobs ask of the cells at given prices, with each job's choice made soft.

use pulp::{Arch, Simd, WithSimd};
use pwc_diagram::half_to_the;
use pwc_model::{Instance, JobId, Pace, Stop};

use super::cells::Cells;
use crate::numeric::{dot, least, sum};
use crate::tuning::{EXACT_OVERLAPS, NO_CHANCE};

/// A job, and the work that it stands for at its least length.
pub(super) type Sender = (JobId, f64);

/// The cost of a cell that a job cannot use. Its share then rounds to nothing.
const BARRED: f64 = 1e40;

/// The cells with their prices, as the jobs see them.
pub(super) struct Market<'a> {
    pub(super) instance: &'a Instance,
    pub(super) cells: &'a Cells,
    pub(super) prices: &'a [f64],
    pub(super) temperature: f64,
}

/// One job's choice among some cells from `first` on.
#[derive(Default)]
pub(super) struct Choice {
    pub(super) first: usize,
    /// Of a unit of its least length: its cost without the price, and the time that it takes.
    costs: Vec<f64>,
    takes: Vec<f64>,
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
    /// The lower triangle of `Σ mass × use × use`, over pairs of different cells.
    pub(super) overlaps: Vec<f32>,
    /// For each cell, what the Hessian's diagonal has beyond the sum of those, since jobs take longer on
    /// some kinds.
    pub(super) uneven: Vec<f64>,
}

impl Market<'_> {
    /// It lacks some of the jobs if it is stopped.
    pub(super) fn demand(&self, senders: &[Sender], arch: Arch, stop: &Stop) -> Demand {
        arch.dispatch(Choosing { market: self, senders, stop })
    }

    /// Returns what a unit of the job pays by the soft minimum, and by the true one.
    #[inline(always)]
    pub(super) fn choose(&self, id: JobId, choice: &mut Choice) -> [f64; 2] {
        self.survey(id, choice);
        let Choice { first, costs, takes, shares } = choice;
        shares.resize(costs.len(), 0.0);
        let payments = costs.iter().zip(&*takes).zip(&self.prices[*first..]);
        for (value, ((cost, takes), price)) in shares.iter_mut().zip(payments) {
            *value = cost + takes * price;
        }
        let (least, coldness) = (least(shares), 1.0 / self.temperature);
        // A larger cell offers more starts.
        for (value, capacity) in shares.iter_mut().zip(&self.cells.capacities()[*first..]) {
            *value = capacity * half_to_the((*value - least) * coldness);
        }
        let total = sum(shares);
        let factor = 1.0 / total;
        shares.iter_mut().for_each(|share| *share *= factor);
        [least - self.temperature * total.log2(), least]
    }

    /// Sets all but the shares.
    #[inline(always)]
    fn survey(&self, id: JobId, Choice { first, costs, takes, .. }: &mut Choice) {
        let (instance, cells) = (self.instance, self.cells);
        let for_each_unit = 1.0 / instance.jobs()[id].length as f64;
        costs.clear();
        takes.clear();
        for (kind, job) in instance.kinds().filter_map(|kind| Some((kind, kind.job(id)?))) {
            let (spans, before) = (cells.spans_for(&kind, id, &job), kind.place() * cells.spans());
            if costs.is_empty() {
                *first = before + spans.start;
            }
            let own = before + spans.start - *first;
            costs.resize(own, BARRED);
            let runs = cells.runs(&job, spans);
            let penalty = instance.penalty(id);
            if instance.objective().is_ramp() {
                costs.extend(runs.map(|run| job.cost_at(run.start) as f64 * for_each_unit));
            } else {
                let [first, last] = [job.release, kind.last_start(id, job.length)]
                    .map(|start| start.saturating_add(job.length));
                costs.extend(
                    runs.map(|run| penalty.at(run.end.max(first).min(last)) as f64 * for_each_unit),
                );
            }
            takes.resize(costs.len(), job.length as f64 * for_each_unit);
            if kind.has_breaks() || kind.from() > 0 {
                let cells = costs[own..].iter_mut().zip(&cells.capacities()[*first + own..]);
                cells
                    .filter(|(_, capacity)| **capacity == 0.0)
                    .for_each(|(cost, _)| *cost = BARRED);
            }
        }
    }
}

impl Demand {
    pub(super) fn plus(mut self, other: Self) -> Self {
        self.soft += other.soft;
        self.hard += other.hard;
        self.primal += other.primal;
        self.used.iter_mut().zip(other.used).for_each(|(sum, more)| *sum += more);
        self.uneven.iter_mut().zip(other.uneven).for_each(|(sum, more)| *sum += more);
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

    /// `uses` are the shares that count times what the job `takes`, of the cells from `first` on.
    #[inline(always)]
    fn add_uneven(&mut self, mass: f64, first: usize, uses: &[f32], takes: &[f64]) {
        let cells = || uses.iter().map(|&used| f64::from(used)).zip(takes);
        let (shares, used) =
            cells().fold((0.0, 0.0), |sums, (used, takes)| (sums.0 + used / takes, sums.1 + used));
        for (sum, (own, takes)) in self.uneven[first..].iter_mut().zip(cells()) {
            *sum += mass * own * (takes * shares - used);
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
        let count = self.market.prices.len();
        let (used, uneven, overlaps) =
            (vec![0.0; count], vec![0.0; count], vec![0.0; count * count]);
        let mut demand = Demand { soft: 0.0, hard: 0.0, primal: 0.0, used, overlaps, uneven };
        let (mut choice, mut main, mut owed) = (Choice::default(), Vec::new(), 0.0);
        let mut pace = Pace::new(self.stop);
        for &(job, mass) in self.senders.iter().take_while(|_| pace.spend(count).is_ok()) {
            let [soft, hard] = self.market.choose(job, &mut choice);
            let Choice { first, costs, takes, shares } = &choice;
            demand.soft += mass * soft;
            demand.hard += mass * hard;
            demand.primal += mass * dot(shares, costs);
            let used = demand.used[*first..].iter_mut();
            used.zip(shares.iter().zip(takes))
                .for_each(|(used, (share, takes))| *used += mass * share * takes);

            // Jobs that spread over many cells are alike, so one stands for several in the Hessian.
            let cells = shares.iter().filter(|&&share| share > NO_CHANCE).count();
            let stands_for = ((cells * self.senders.len()) as f64 / EXACT_OVERLAPS).max(1.0);
            owed += 1.0 / stands_for;
            if owed >= 1.0 {
                owed -= 1.0;
                let skipped = shares.iter().take_while(|&&share| share <= NO_CHANCE).count();
                let kept = |(&share, takes)| {
                    if share > NO_CHANCE { (share * takes) as f32 } else { 0.0 }
                };
                main.clear();
                main.extend(shares.iter().zip(takes).skip(skipped).map(kept));
                demand.add_overlaps((mass * stands_for) as f32, first + skipped, &main);
                if !self.market.instance.properties().has_one_kind {
                    demand.add_uneven(mass * stands_for, first + skipped, &main, &takes[skipped..]);
                }
            }
        }
        demand
    }
}
