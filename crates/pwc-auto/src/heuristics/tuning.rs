//! The numbers that steer the heuristics.

use super::share::Rates;
use crate::tuning::Work;

// Beams.

/// In warm temperatures, where beams do best.
pub(super) const BEAM_WARMTH: f64 = 4.0;
/// A beam follows the paths within this many temperatures of the shortest. One place can hold much of
/// the gap, so after a dead end that grows by this factor.
pub(super) const BEAM_REACH: f64 = 60.0;
pub(super) const REACH_AFTER_DEAD_END: f64 = 4.0;
/// A solution serves until the bound has closed this share of its gap, or it is this many times too warm.
pub(super) const STALE_GUIDE: f64 = 0.25;
pub(super) const STALE_TEMPERATURE: f64 = 2.0;
/// For beams, and for local search where there is no diagram. The passes for the bound find schedules too, unless the queue is long.
pub(super) const USUAL_RATES: Rates = Rates { all: 4, fruitless: 12 };
pub(super) const LONG_QUEUE_BEAM_RATES: Rates = Rates { all: 2, fruitless: 6 };
/// For each state of the last beam, the work that must be due before the next. The rest is on credit.
pub(super) const BEAM_DEPOSIT: Work = 20;

// Local search.

/// For each move priced.
pub(super) const MOVE_WORK: Work = 4;
/// A search of the whole schedule gets less, since its block has a diagram to spend the work on.
pub(super) const POLISH_RATES: Rates = Rates { all: 6, fruitless: 12 };
/// In the core problem without due dates, beams and passes find nearly all schedules.
pub(super) const LINEAR_POLISH_RATES: Rates = Rates { all: 16, fruitless: 32 };
/// For each job, to set a search up, or to cut a schedule into stretches and join them.
pub(super) const SORTING_WORK: Work = 50;

// Annealing.

/// Its window has this many jobs on each machine. Deeper ones only lose the prices' choice of late jobs.
pub(super) const WINDOW_DEPTH: usize = 16;
/// With changeovers, it must hold several runs of a family; fewer if it trades jobs with the rest.
pub(super) const CHANGEOVER_DEPTHS: [usize; 2] = [28, 64];
/// How many styles compete in each of the first rounds. Later ones are too long to repeat.
pub(super) const RIVAL_STYLES: [usize; 4] = [1, 3, 1, 2];
/// Where costs jump, so many moves cost nothing that a deep window stays in disorder. Just in time, each
/// depth does far better on some lists, so they take turns.
pub(super) const SHALLOW_DEPTH: usize = 5;
/// For each job in the first round. Each later one has twice as many.
pub(super) const FIRST_MOVES: usize = 200;
/// The jobs on each machine of a stretch. Each cut costs a little, but a stretch is kept or dropped
/// alone, and may have a thread of its own.
pub(super) const USUAL_STRETCH: usize = 120;
pub(super) const SHORTEST_STRETCH: usize = 48;
/// In turn, the length of a round's first stretch, in twelfths of the others'.
pub(super) const FIRST_STRETCH_TWELFTHS: [usize; 3] = [12, 11, 10];
/// With more, joining each to the rest takes as long as annealing it.
pub(super) const MOST_STRETCHES: usize = 16;
/// With more jobs, a round over the stretches takes too long for one step.
pub(super) const WHOLE_ROUND_JOBS: usize = 20_000;
pub(super) const PRICED_JOBS_PER_WORK: Work = 4;
/// With at most one late job in so many, a search for a schedule without any follows each round, and begins with so
/// many moves for each job.
pub(super) const JOBS_PER_LATE_JOB: usize = 8;
pub(super) const RELIEF_MOVES: usize = 8 * FIRST_MOVES;

// New starts.

/// A start is shaken once for so many jobs, and ends after this many perturbations for each job without a gain.
pub(super) const JOBS_PER_SHAKE: usize = 4;
pub(super) const PATIENCE: usize = 3;
/// The first ends after so many in all, and each later one after twice as many, up to that.
pub(super) const FIRST_PATIENCE: usize = 8;
