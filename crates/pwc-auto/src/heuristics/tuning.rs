//! The numbers that steer the heuristics.

use crate::tuning::{Rates, Work};

// Beams.

/// In warm temperatures, where beams do best.
pub(super) const BEAM_WARMTH: f64 = 4.0;
/// A beam follows the paths within this many temperatures of the shortest. One place can hold much of
/// the gap, so that grows after a dead end.
pub(super) const BEAM_REACH: f64 = 60.0;
/// A solution serves no longer once it is this many times too warm.
pub(super) const STALE_TEMPERATURE: f64 = 2.0;
/// For beams, and for local search where there is no diagram. The passes for the bound find schedules too.
pub(super) const USUAL_RATES: Rates = Rates { all: 4, fruitless: 12 };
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
/// The jobs on each machine of a stretch. Each cut costs a little, but a stretch is kept or dropped
/// alone, and may have a thread of its own.
pub(super) const USUAL_STRETCH: usize = 120;
/// With more, joining each to the rest takes as long as annealing it.
pub(super) const MOST_STRETCHES: usize = 16;
pub(super) const PRICED_JOBS_PER_WORK: Work = 4;
/// With at most one late job in so many, a search for a schedule without any follows each round.
pub(super) const JOBS_PER_LATE_JOB: usize = 8;

// New starts.

/// A start is shaken once for so many jobs.
pub(super) const JOBS_PER_SHAKE: usize = 4;
