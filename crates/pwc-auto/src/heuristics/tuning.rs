//! The numbers that steer the heuristics.

use super::share::Rates;
use crate::tuning::Work;

// Beams.

/// A beam follows each of the first coolings, from this width and doubling up to this one.
pub(super) const FIRST_BEAM: usize = 32;
pub(super) const LAST_COOLING_BEAM: usize = 128;
/// Later beams grow by this factor, so that the last costs more than all before it.
pub(super) const BEAM_WIDENING: f64 = 2.5;
/// A node's beam only rounds its solution.
pub(super) const NODE_BEAM: usize = 8;
/// In warm temperatures: where beams do best, and below which they run out of moves.
pub(super) const BEAM_WARMTH: f64 = 4.0;
pub(super) const LEAST_BEAM_WARMTH: f64 = 1.5;
/// A beam follows the paths within this many temperatures of the shortest. One place can hold much of
/// the gap, so after a dead end that grows by this factor.
pub(super) const BEAM_REACH: f64 = 60.0;
pub(super) const REACH_AFTER_DEAD_END: f64 = 4.0;
/// A solution serves until the bound has closed this share of its gap, or it is this many times too warm.
pub(super) const STALE_GUIDE: f64 = 0.25;
pub(super) const STALE_TEMPERATURE: f64 = 2.0;
/// The passes for the bound find schedules too, unless the queue is long.
pub(super) const BEAM_RATES: Rates = Rates { all: 4, fruitless: 12 };
pub(super) const LONG_QUEUE_BEAM_RATES: Rates = Rates { all: 2, fruitless: 6 };
/// For each state of the last beam, the work that must be due before the next. The rest is on credit.
pub(super) const BEAM_DEPOSIT: Work = 20;

// Local search.

/// For each move priced.
pub(super) const MOVE_WORK: Work = 4;
/// Stretches get more, since a block that needs them has no diagram to spend its work on.
pub(super) const POLISH_RATES: Rates = Rates { all: 6, fruitless: 12 };
pub(super) const SWEEP_RATES: Rates = Rates { all: 2, fruitless: 12 };
/// For each job, the work that must be due. A search takes that much to set up.
pub(super) const LEAST_POLISH_WORK: Work = 10;
/// Without due dates, the beams alone solve most blocks within this much work.
pub(super) const POLISH_DELAY: Work = 10_000_000;
/// It waits until its share has grown by this fraction, since each search begins with a whole descent.
pub(super) const POLISH_STEP_DIVISOR: Work = 8;
/// With more jobs than this for each machine, a move takes too long to apply, so the search goes by
/// stretches.
pub(super) const MOST_JOBS_ON_A_MACHINE: usize = 400;
/// A stretch has this many jobs for each machine, and at least this many.
pub(super) const STRETCH_PER_MACHINE: usize = 16;
pub(super) const LEAST_STRETCH: usize = 64;
/// Each round of stretches has one more perturbation for this many jobs.
pub(super) const JOBS_PER_KICK: usize = 16;
/// A step takes about this many jobs for each thread.
pub(super) const SWEEP_STEP_JOBS: usize = 30_000;
/// For each job, to cut a schedule into stretches and join them.
pub(super) const SORTING_WORK: Work = 50;

// Annealing.

/// Its window has this many jobs on each machine. Deeper ones only lose the prices' choice of late jobs.
pub(super) const WINDOW_DEPTH: usize = 16;
/// With changeovers, it must hold several runs of a family.
pub(super) const CHANGEOVER_DEPTH: usize = 64;
/// Where costs jump, so many moves cost nothing that a deep window stays in disorder. Just in time, each
/// depth does far better on some lists, so they take turns.
pub(super) const SHALLOW_DEPTH: usize = 5;
/// Each kind's price at the window's end is a mean over this many mean lengths each way.
pub(super) const PRICE_REACH: i64 = 2;
/// For each job in the first round. Each later one has twice as many.
pub(super) const FIRST_MOVES: usize = 200;
/// The jobs on each machine of a stretch. Each cut costs a little, but a stretch is kept or dropped
/// alone, and may have a thread of its own.
pub(super) const USUAL_STRETCH: usize = 120;
pub(super) const SHORTEST_STRETCH: usize = 48;
/// With more, joining each to the rest takes as long as annealing it.
pub(super) const MOST_STRETCHES: usize = 16;
/// With more jobs, a round takes too long for one step.
pub(super) const WHOLE_ROUND_JOBS: usize = 20_000;
pub(super) const PRICED_JOBS_PER_WORK: Work = 4;

// New starts.
/// A start is shaken once for so many jobs, and ends after this many perturbations for each job without a gain.
pub(super) const JOBS_PER_SHAKE: usize = 4;
pub(super) const PATIENCE: usize = 3;

// Subproblems.

/// With fewer machines, the beams make better use of the work.
pub(super) const SUBPROBLEM_MACHINES: usize = 10;
/// With fewer, two of them are most of the problem.
pub(super) const EAGER_SUBPROBLEM_MACHINES: usize = 4;
/// With more jobs on each machine, two of them take too long.
pub(super) const LONGEST_LANE: usize = 200;
/// Most blocks are proved within this much work.
pub(super) const SUBPROBLEM_DELAY: Work = 30_000_000;
pub(super) const SUBPROBLEM_RATES: Rates = Rates { all: 3, fruitless: 12 };
/// The first has about this many jobs. One that gives nothing makes the next larger by this factor if
/// it was solved, and smaller if not.
pub(super) const FIRST_SUBPROBLEM: f64 = 50.0;
pub(super) const SUBPROBLEM_GROWTH: f64 = 1.15;
/// For each of its jobs: enough for cold duals, a beam and a pass.
pub(super) const SUBPROBLEM_WORK: Work = 60_000;
