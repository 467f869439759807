//! The numbers that steer the search. No bound depends on them. *Work* counts jobs that are timed, or steps that take as long.

use std::time::Duration;

// The rounds.

/// The first round's work, its widest layer, and by how much each round has more of both.
pub(crate) const FIRST_WORK_PER_JOB: u64 = 1000;
pub(crate) const FIRST_WIDTH: usize = 16;
pub(crate) const GROWTH: u64 = 3;
/// The share of the time after which no further round begins, and the prices' share of the rest.
pub(crate) const OPENING_SHARE: f64 = 0.04;
pub(crate) const PRICE_SHARE: f64 = 0.15;
/// The relaxation's share of that rest, by whether none, one or both hold: its bound is the best, and its plan keeps the links.
pub(crate) const RELAXATION_SHARES: [f64; 3] = [0.0, 0.1, 0.6];
pub(crate) const LEAST_RELAXATION_TIME: Duration = Duration::from_millis(20);
/// With more jobs, the frontier search hardly ever ends.
pub(crate) const PROVABLE_JOBS: usize = 48;
/// The work in a second, until that is measured.
pub(crate) const FIRST_PACE: f64 = 5e7;

// Dispatch.

/// A job tries at most so many machines, and goes back into the queue at most so often. That bounds the time of a pass.
pub(crate) const MOST_CHOICES: usize = 64;
pub(crate) const MOST_LOOKS: u8 = 100;
/// The ranges from which a draft draws its patience, its thrift and its reach.
pub(crate) const DRAFT_MANNERS: [[f64; 2]; 3] = [[0.02, 2.0], [0.3, 4.0], [2.0, 20.0]];
pub(crate) const DRAFT_WORK_PER_JOB: u64 = 400;
/// A pool of tools or setters remembers so many idle times for later jobs to fill.
pub(crate) const KEPT_GAPS: usize = 4;

// Annealing.

/// The first and the last temperature under a sum, where a job has one machine. With more choice, less heat does better.
pub(crate) const SUM_TEMPERATURES: [f64; 2] = [1.4, 0.2];
/// The same under the lateness or the makespan, on the way to the hard limits, and for ties.
pub(crate) const WORST_TEMPERATURES: [f64; 2] = [0.3, 0.03];
pub(crate) const REPAIR_TEMPERATURES: [f64; 2] = [3.0, 0.1];
pub(crate) const TIE_TEMPERATURES: [f64; 2] = [0.2, 0.03];
/// With less work than this, a run is colder.
pub(crate) const AMPLE_WORK_PER_JOB: f64 = 1e6;
/// The work that a plan of a population needs, over the square of the jobs: under a sum, and else.
pub(crate) const WORK_PER_PLAN: [f64; 2] = [150.0, 1200.0];
pub(crate) const MOST_PLANS: f64 = 32.0;
pub(crate) const GENERATIONS: usize = 12;
/// The work on ties for each pair of jobs, where a job pairs with at most 200.
pub(crate) const TIE_WORK_PER_JOB: u64 = 1000;
/// The changes that are drawn at each place of the cursor. One in so many may concern jobs that hold up nothing that costs.
pub(crate) const TRIES: usize = 3;
pub(crate) const IDLE_MOVES: usize = 64;
/// The most jobs that follow another without a changeover and move with it.
pub(crate) const LONGEST_RUN: usize = 30;
/// A change is timed for at least so many jobs, if it is not refused. With a third of that, plans cost several percent more.
pub(crate) const LOOKAHEAD: usize = 1024;
/// It is refused after at most so many jobs for each machine, if its estimate is too high.
pub(crate) const GRACE: usize = 3;
/// The fine for a missed limit in mean weights: at first, its growth in a sweep, and at most.
pub(crate) const FIRST_FINE: f64 = 10.0;
pub(crate) const FINE_GROWTH: f64 = 1.05;
pub(crate) const MOST_FINE: f64 = 1000.0;
/// Under late jobs, the lateness in mean lengths at which a job counts as half lost.
pub(crate) const LATE_SPAN: f64 = 2.0;
/// Under the lateness or the makespan: by how many mean lengths a run aims below its best, and what it counts if the busiest
/// machines get a unit more to do.
pub(crate) const TARGET_MARGIN: f64 = 0.1;
pub(crate) const RENT: f64 = 6.0;
/// The work between two reports of a better plan.
pub(crate) const REPORT_WORK: u64 = 2_000_000;

// Prices.

/// The cells of the first grid, and the most cells, prices and jobs of one tree that are worth their memory.
pub(crate) const FIRST_CELLS: u64 = 64;
pub(crate) const MOST_CELLS: usize = 1 << 14;
pub(crate) const MOST_PRICES: usize = 1 << 21;
pub(crate) const LARGEST_TREE: usize = 256;
/// Finer cells than so many to a mean length gain nothing.
pub(crate) const FINEST_CELLS_PER_JOB: f64 = 100.0;
pub(crate) const SWEEPS_PER_GRID: u64 = 25;
/// The surcharge falls from one to this. It counts in the mean weight and this share of the price.
pub(crate) const LAST_SURCHARGE: f64 = 0.002;
pub(crate) const PRICE_IN_SURCHARGE: f64 = 0.4;
/// The prices are averaged from this share of a climb on.
pub(crate) const AVERAGED_FROM: f64 = 0.7;
/// An order looks so many mean lengths around its last route, and in one of so many sweeps everywhere.
pub(crate) const NEAR_LENGTHS: f64 = 2.0;
pub(crate) const FAR_LOOKS: usize = 6;
/// The weight of a sweep in the mean starts.
pub(crate) const START_SHARE: f64 = 0.2;
