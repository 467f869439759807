//! The numbers that steer several stages; each folder has its own too. No bound depends on any of
//! them for its validity.

pub(crate) use pwc_dual::{
    COOLING, LEAST_MAIN_SHARE, MINOR_SHARE, NEGLIGIBLE_SHARE, NO_CHANCE, NOTABLE_SHARE,
    WARM_TEMPERATURE,
};
pub(crate) use pwc_frontier::{RETRY_GROWTH, WIDE};

/// Effort, counted rather than timed so that a run repeats exactly. A unit is about one vertex in
/// one labeling pass.
pub(crate) type Work = u64;

/// A heuristic is due when the block's work is at least these multiples of its own.
#[derive(Clone, Copy)]
pub(crate) struct Rates {
    pub(crate) all: Work,
    pub(crate) fruitless: Work,
}

// Memory.

/// The most that a vertex takes: while it is worked on, while it is searched, and between steps.
pub(crate) const BYTES_PER_VERTEX: usize = 96;
pub(crate) const SEARCH_BYTES_PER_VERTEX: usize = 48;
pub(crate) const HELD_BYTES_PER_VERTEX: usize = 16;
/// The most that a toll takes while it is worked on.
pub(crate) const BYTES_PER_TOLL: usize = 36;
/// A node takes this many times as much. It holds more copies, and its warm core is all of its diagram.
pub(crate) const NODE_MEMORY_FACTOR: usize = 3;
/// For each pair of jobs, in the matrices of Newton's method.
pub(crate) const MATRIX_BYTES: usize = 40;
/// A search beside a stage gets this fraction of its memory.
pub(crate) const SIDE_MEMORY_DIVISOR: usize = 8;

// Work, in vertices labeled.

/// For each state of the frontier search. A proof looks ahead, and prices have no list of moves.
pub(crate) const BEAM_STATE_WORK: [Work; 2] = [100, 2];
pub(crate) const PROOF_STATE_WORK: [Work; 2] = [128, 12];
pub(crate) const PRICED_STATE_WORK: Work = 256;
/// For each vertex that is built, copied or fixed.
pub(crate) const VERTEX_WORK: Work = 3;
/// A step of the tree or of local search adds this fraction to the work so far. Shorter ones cost too much to begin.
pub(crate) const STEP_DIVISOR: Work = 8;

// Beams.

/// One that only has to narrow the jobs' windows, or to round a node's solution.
pub(crate) const NARROW_BEAM: usize = 8;
/// The first that is meant to find a good schedule.
pub(crate) const FIRST_BEAM: usize = 32;
/// On a long queue, beams find nearly all schedules.
pub(crate) const LONG_QUEUE_BEAM_RATES: Rates = Rates { all: 2, fruitless: 6 };

// Prices of machine time.

/// Beyond this many jobs, a round of pricing or of annealing takes seconds. So the first search comes before the
/// prices, annealing takes a few stretches at a time, and the search by windows this many jobs.
pub(crate) const MANY_JOBS: usize = 5000;

// The diagram.

/// A Newton step takes cubic time in the number of jobs. With more, annealing also does better than a narrow diagram.
pub(crate) const MOST_DIAGRAM_JOBS: usize = 1200;
/// With more jobs than this, passes seldom prove, so the beams get more of the work.
pub(crate) const LONG_QUEUE: usize = 280;

// Temperature.

/// Below this, rounding drowns the steps.
pub(crate) const LEAST_TEMPERATURE: f64 = 1e-3;

// Passes for the bound.

/// Openings that leave more than this share of the vertices are not worth new duals.
pub(crate) const LEAST_NARROWING: f64 = 0.97;
/// Once this share of the gap has closed, what was made for the old one is made anew: the fixing, a beam's guide, and after
/// openings, the passes and the cuts.
pub(crate) const NOTABLE_GAIN: f64 = 0.2;

// Turns.

/// Where two take uneven turns, one gets this many times the other's work: the tree or the root, whichever has the higher
/// bound; the rest, after a plateau of the passes; and at most, any block beside another.
pub(crate) const WORK_RATIO: Work = 4;
