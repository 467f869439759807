//! The restricted master `MP(S')` of section 4.1, kept warm in HiGHS.

use std::time::Duration;

use pwc_graph::Windows;
use pwc_highs::{Algorithm, Columns, HighsError, Lp, Solution, Status};
use pwc_model::{Instance, Schedule, Stop, StopReason};
use pwc_pricing::{Column, Duals};

use crate::pool::{ColumnId, Pool};

/// What a column takes in the pool, in its index and in HiGHS, and what each of its arcs adds.
const COLUMN_BYTES: u64 = 800;
const ARC_BYTES: u64 = 120;
/// Costs are scaled to at most this, where HiGHS's absolute tolerances still mean something.
const LARGEST_COST: u64 = 1 << 24;
/// A value, or a scaled reduced cost, within this of zero counts as zero. No bound rests on it.
const TOLERANCE: f64 = 1e-6;
/// With more than the first number of columns for each row, the LP keeps only the second.
const MOST_LOADED: usize = 5;
const KEPT_LOADED: usize = 3;

/// The set covering LP over the columns generated so far: a row for each job, then one for the
/// machines. Each job also has a dear artificial column, so that any windows leave it feasible.
pub struct Master<'a> {
    pub(crate) instance: &'a Instance,
    pub(crate) windows: Windows,
    pub(crate) effort: Effort,
    lp: Lp,
    pool: Pool,
    /// The LP's columns after the artificial ones, and the others that are within the windows.
    loaded: Vec<ColumnId>,
    parked: Vec<ColumnId>,
    solution: Option<Solution>,
    /// The cost that is one in the LP.
    unit: f64,
    penalty: f64,
    memory_left: u64,
}

/// Counts and times of column generation.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Effort {
    /// The columns that pricing generated.
    pub columns: usize,
    /// Those of them that exact pricing generated.
    pub exact_columns: usize,
    /// The time in the restricted master.
    pub lp_time: Duration,
    /// The time in pricing.
    pub pricing_time: Duration,
}

/// What a solved master tells pricing.
pub(crate) struct Prices {
    pub(crate) duals: Duals,
    /// A column of a lower value than this has a negative reduced cost.
    pub(crate) threshold: f64,
}

impl<'a> Master<'a> {
    /// A master with the columns of a feasible schedule, that may grow to `memory_limit` bytes.
    ///
    /// # Panics
    /// Unless [`Instance::is_core`].
    pub fn new(
        instance: &'a Instance,
        start: &Schedule,
        memory_limit: u64,
    ) -> Result<Self, HighsError> {
        instance.assert_core("the master");
        // List scheduling brings any schedule within the horizon.
        let start = Schedule::from_order(instance, start.start_order());
        let columns = Column::all_of(instance, &start);
        let cost = columns.iter().map(|column| column.cost(instance) as u64).sum::<u64>() + 1;
        let unit = cost.div_ceil(LARGEST_COST).next_power_of_two() as f64;
        let penalty = cost as f64 / unit;

        let jobs = instance.jobs();
        let mut artificials = Columns::default();
        (0..jobs.len())
            .for_each(|job| artificials.push(penalty, 0.0..=f64::INFINITY, [(job, 1.0)]));
        let covers = jobs.iter().map(|job| f64::from(job.length > 0)..=f64::INFINITY);
        let machines = f64::NEG_INFINITY..=instance.machines() as f64;
        let mut lp = Lp::new(covers.chain([machines]), &artificials)?;
        lp.set_option("presolve", "off")?;
        let mut master = Self {
            instance,
            windows: Windows::new(instance),
            effort: Effort::default(),
            lp,
            pool: Pool::default(),
            loaded: Vec::new(),
            parked: Vec::new(),
            solution: None,
            unit,
            penalty,
            memory_left: memory_limit,
        };
        let ids = columns.into_iter().map(|column| master.keep(column)).collect();
        master.load(ids)?;
        Ok(master)
    }

    /// Moves to another node of the tree: from now on only columns within `windows` count.
    pub fn restrict(&mut self, windows: Windows) -> Result<(), HighsError> {
        let first = self.instance.jobs().len();
        let mut missing: Vec<bool> =
            self.pool.entries().iter().map(|entry| entry.column.fits(&windows)).collect();
        let basic = self.lp.basic_columns();
        // Deleting a basic column would lose the basis, so those stay for now, fixed at zero.
        let (mut deleted, mut bounds, mut kept) = (Vec::new(), Vec::new(), Vec::new());
        for (at, &id) in (first..).zip(&self.loaded) {
            let fits = std::mem::take(&mut missing[id]);
            if fits || basic.get(at) == Some(&true) {
                bounds.push((first + kept.len(), 0.0..=if fits { f64::INFINITY } else { 0.0 }));
                kept.push(id);
            } else {
                deleted.push(at);
            }
        }
        (self.loaded, self.windows) = (kept, windows);
        self.lp.delete_columns(deleted)?;
        self.lp.set_column_bounds(bounds)?;
        self.parked = (0..missing.len()).filter(|&id| missing[id]).collect();
        self.solution = None;
        self.lp.set_algorithm(Algorithm::DualSimplex)
    }

    /// The columns with a positive value in the last solution, and their values. They cover
    /// every job unless the windows leave no solution without artificial columns.
    pub fn support(&self) -> impl Iterator<Item = (&Column, f64)> {
        let values = self.solution.iter().flat_map(|at| &at.values[self.instance.jobs().len()..]);
        let columns = self.loaded.iter().map(|&id| &self.pool.entries()[id].column);
        columns.zip(values.copied()).filter(|&(_, value)| value > TOLERANCE)
    }

    /// What all runs of [`Master::generate`] have taken so far.
    pub fn effort(&self) -> &Effort {
        &self.effort
    }

    /// Solves over all columns within the windows, the parked ones too.
    pub(crate) fn solve(&mut self, stop: &Stop) -> Result<Result<Prices, StopReason>, HighsError> {
        let solution = loop {
            let solution = match self.solve_loaded(stop)? {
                Ok(solution) => solution,
                Err(reason) => return Ok(Err(reason)),
            };
            let entries = self.pool.entries();
            let is_wanted =
                |id: &mut ColumnId| entries[*id].reduced_cost(&solution.duals) < -TOLERANCE;
            let wanted: Vec<_> = self.parked.extract_if(.., is_wanted).collect();
            if wanted.is_empty() {
                break solution;
            }
            self.load(wanted)?;
        };
        let (machines, jobs) = solution.duals.split_last().expect("the machines have a row");
        let duals = Duals::new(jobs.iter().map(|dual| dual * self.unit));
        let threshold = (machines.min(0.0) - TOLERANCE) * self.unit;
        self.solution = Some(solution);
        Ok(Ok(Prices { duals, threshold }))
    }

    /// Solves from the last basis. If HiGHS loses its way, it starts cold with each simplex
    /// method in turn before it gives up.
    fn solve_loaded(&mut self, stop: &Stop) -> Result<Result<Solution, StopReason>, HighsError> {
        let mut retries = [Algorithm::DualSimplex, Algorithm::PrimalSimplex].into_iter();
        loop {
            let status = self.lp.run(stop);
            match (&status, self.lp.solution()) {
                (Ok(Status::Optimal), Some(solution)) => return Ok(Ok(solution)),
                (Ok(Status::Stopped(reason)), _) => return Ok(Err(*reason)),
                _ => tracing::debug!(?status, "the master ended without a solution"),
            }
            let Some(algorithm) = retries.next() else {
                return Err(HighsError::new(format!("solve the master ({:?})", status?)));
            };
            self.lp.forget()?;
            self.lp.set_algorithm(algorithm)?;
        }
    }

    /// Whether the column is new, and has a negative reduced cost.
    pub(crate) fn wants(&self, column: &Column, prices: &Prices) -> bool {
        column.value(self.instance, &prices.duals).to_f64() < prices.threshold
            && !self.pool.contains(column)
    }

    /// Adds a column, or says that there is no room for it.
    pub(crate) fn add(&mut self, column: Column) -> Result<Result<(), StopReason>, HighsError> {
        assert!(column.fits(&self.windows), "pricing must keep to the windows");
        if !self.reserve(COLUMN_BYTES + ARC_BYTES * column.arcs().len() as u64) {
            return Ok(Err(StopReason::MemoryLimit));
        }
        self.park_dear_columns()?;
        let id = self.keep(column);
        self.load(vec![id]).map(Ok)
    }

    /// Counts `bytes` that the caller holds, such as a tree's nodes, against the memory limit, and
    /// says whether they fit.
    pub fn reserve(&mut self, bytes: u64) -> bool {
        self.memory_left.checked_sub(bytes).map(|left| self.memory_left = left).is_some()
    }

    /// The last solution's cost, less that of the jobs of length zero.
    pub(crate) fn objective(&self) -> Option<f64> {
        self.solution.as_ref().map(|solution| solution.objective * self.unit)
    }

    pub(crate) fn uses_artificials(&self) -> bool {
        let count = self.instance.jobs().len();
        self.solution.iter().flat_map(|at| &at.values[..count]).any(|&value| value > TOLERANCE)
    }

    /// Prices each artificial column at `factor` times the starting schedule.
    pub(crate) fn set_penalty(&mut self, factor: f64) -> Result<(), HighsError> {
        let cost = factor * self.penalty;
        self.lp.set_column_costs((0..self.instance.jobs().len()).map(|job| (job, cost)))
    }

    fn keep(&mut self, column: Column) -> ColumnId {
        let cost = column.cost(self.instance) as f64 / self.unit;
        self.pool.push(column, cost)
    }

    /// Once the LP has many columns, it takes out the dearest under the last solution.
    fn park_dear_columns(&mut self) -> Result<(), HighsError> {
        let first = self.instance.jobs().len();
        let is_crowded = self.loaded.len() > MOST_LOADED * (first + 1);
        let Some(solution) = self.solution.as_ref().filter(|_| is_crowded) else { return Ok(()) };
        let entries = self.pool.entries();
        let costs =
            Vec::from_iter(self.loaded.iter().map(|&id| entries[id].reduced_cost(&solution.duals)));
        let dearest =
            *costs.clone().select_nth_unstable_by(KEPT_LOADED * (first + 1), f64::total_cmp).1;
        // A basic column has no reduced cost, so the basis stays.
        let (dear, cheap): (Vec<usize>, Vec<usize>) =
            (0..costs.len()).partition(|&place| costs[place] > dearest.max(TOLERANCE));
        self.lp.delete_columns(dear.iter().map(|place| first + place))?;
        let dear = dear.into_iter().map(|place| self.loaded[place]);
        self.parked.extend(dear.filter(|&id| entries[id].column.fits(&self.windows)));
        self.loaded = cheap.into_iter().map(|place| self.loaded[place]).collect();
        Ok(())
    }

    fn load(&mut self, ids: Vec<ColumnId>) -> Result<(), HighsError> {
        let mut batch = Columns::default();
        for entry in ids.iter().map(|&id| &self.pool.entries()[id]) {
            let counts = entry.counts().chain([(self.instance.jobs().len(), 1.0)]);
            batch.push(entry.cost, 0.0..=f64::INFINITY, counts);
        }
        self.loaded.extend(ids);
        self.solution = None;
        self.lp.add_columns(&batch)?;
        self.lp.set_algorithm(Algorithm::PrimalSimplex)
    }
}

#[cfg(test)]
mod tests {
    use pwc_graph::{Graph, JobArc};
    use pwc_instance::Generator;
    use pwc_pricing::Lc2l;

    use super::*;
    use crate::Pricers;

    fn master(instance: &Instance) -> Master<'_> {
        Master::new(instance, &pwc_ils::dispatch(instance), 1 << 26).unwrap()
    }

    #[test]
    fn a_column_counts_each_occurrence_of_a_job() {
        let instance = "2 2\n1 1 0\n9 1 0".parse().unwrap();
        let mut master = master(&instance);
        let mut windows = Windows::new(&instance);
        windows.narrow(0, 1..=9);
        master.restrict(windows).unwrap();
        let twice = Column::from_iter([JobArc::new(0, 1), JobArc::new(0, 2)]);
        master.add(twice.clone()).unwrap().unwrap();
        master.solve(&Stop::default()).unwrap().unwrap();
        assert_eq!(master.support().last(), Some((&twice, 0.5)));
        assert_eq!(master.objective(), Some(9.0 + 2.5));
    }

    #[test]
    fn a_solution_is_optimal_over_the_parked_columns_too_and_they_keep_to_the_windows() {
        let (instance, stop) = (Generator::new(20, 2, 0.6).generate().unwrap(), Stop::default());
        let graph = Graph::new(&instance, 1 << 30, &stop).unwrap();
        let (mut master, mut windows) = (master(&instance), Windows::new(&instance));
        for job in 0..6 {
            master.generate(&mut Pricers::new(Lc2l::new(&graph)), &stop, |_| false).unwrap();
            let (entries, solution) = (master.pool.entries(), master.solution.as_ref().unwrap());
            assert!(job > 0 || !master.parked.is_empty());
            assert!(master.parked.iter().all(|&id| entries[id].column.fits(&windows)));
            let mut fitting = entries.iter().filter(|entry| entry.column.fits(&windows));
            assert!(fitting.all(|entry| entry.reduced_cost(&solution.duals) > -1e-4));
            let used = master.support().flat_map(|(column, _)| column.arcs());
            let start = used.filter(|arc| arc.job == job).map(|arc| arc.start).max().unwrap();
            windows.narrow(job, start + 1..=instance.horizon());
            master.restrict(windows.clone()).unwrap();
        }
    }

    #[test]
    fn an_odd_status_is_retried_and_then_reported() {
        let instance = "3 2\n1 1 0\n9 1 0\n2 2 0".parse().unwrap();
        let mut master = master(&instance);
        master.lp.set_option("simplex_iteration_limit", 0).unwrap();
        let error = master.solve(&Stop::default()).err().unwrap();
        assert_eq!(error.to_string(), "HiGHS could not solve the master (IterationLimit)");
        assert_eq!(master.support().count(), 0);
    }
}
