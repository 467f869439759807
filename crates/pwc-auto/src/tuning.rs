//! The numbers that steer `auto`. No bound depends on them for its validity.

use std::ops::Range;

use crate::step::Work;

// Memory.

/// The rest of the limit is for what the estimates miss, such as memory that the allocator keeps.
pub(crate) const MEMORY_SHARE: f64 = 2.0 / 3.0;
/// A block's instance, ids and schedules.
pub(crate) const BLOCK_BYTES_PER_JOB: usize = 200;
/// The most that a vertex takes: while it is worked on, while it is searched, and between steps.
pub(crate) const BYTES_PER_VERTEX: usize = 96;
pub(crate) const SEARCH_BYTES_PER_VERTEX: usize = 48;
pub(crate) const HELD_BYTES_PER_VERTEX: usize = 24;
/// For each pair of jobs, in the matrices of Newton's method.
pub(crate) const MATRIX_BYTES: usize = 40;

// Work, in vertices labeled.

/// For each state of the frontier search. A proof looks ahead, and prices have no list of moves.
pub(crate) const BEAM_STATE_WORK: Work = 64;
pub(crate) const PROOF_STATE_WORK: Work = 256;
pub(crate) const PRICED_STATE_WORK: Work = 256;
/// For each vertex.
pub(crate) const BUILDING_WORK: Work = 4;
pub(crate) const FIXING_WORK: Work = 2;
pub(crate) const CUTTING_WORK: Work = 12;
/// Blocks within this factor of the least work for each job step together, which feeds the threads.
pub(crate) const WORK_SPREAD: Work = 2;

// Prices of machine time.

/// Up to this many jobs, one search of this width often proves the optimum before prices would pay.
pub(crate) const FEW_JOBS: usize = 16;
pub(crate) const FEW_JOBS_BEAM: usize = 64;
/// The first beam only has to narrow the jobs' windows.
pub(crate) const FIRST_PRICE_BEAM: usize = 8;
/// Up to this many jobs are searched in one pass, which can prove; more, a window at a time.
pub(crate) const WHOLE_PASS_JOBS: usize = 400;
/// Beyond this many jobs, a round of pricing takes seconds, and the first search comes before it.
pub(crate) const MANY_JOBS: usize = 5000;
/// The work for each job that the prices get before any search, and then for each unit of search.
pub(crate) const PRICE_HEAD_START: Work = 30_000;
pub(crate) const PRICE_WORK_PER_SEARCH: Work = 2;
/// The share of the gap that prices may leave to gain. Newton's method finishes rough prices faster
/// than more rounds would.
pub(crate) const ROUGH_PRICES: f64 = 0.1;
pub(crate) const FINE_PRICES: f64 = 0.01;

// The diagram.

/// A Newton step takes cubic time in the number of jobs.
pub(crate) const MOST_DIAGRAM_JOBS: usize = 1200;
/// A diagram may have this many vertices, and this many more for each unit of work so far, so that
/// a small block in fine time is searched before it is built.
pub(crate) const FIRST_DIAGRAM: usize = 200_000;
pub(crate) const VERTICES_PER_WORK: usize = 4;
/// After a diagram has failed to fit, the work grows by this factor before the next try.
pub(crate) const DIAGRAM_RETRY: Work = 4;

// Temperature.

/// In gaps for each job: where Newton's method moves the duals far in a few steps.
pub(crate) const WARM_TEMPERATURE: f64 = 0.5;
/// Each step down multiplies the temperature by this. Longer steps leave the tangent's reach.
pub(crate) const COOLING: f64 = 0.4;
/// Cooling ends once the smoothing costs this share of the gap, or this much, since costs are whole.
pub(crate) const SMOOTHING_SHARE: f64 = 0.1;
pub(crate) const NO_SMOOTHING_LOSS: f64 = 0.3;
/// It goes on while a doubling of the search gains less than the smoothing costs, down to this share.
pub(crate) const LEAST_SMOOTHING_SHARE: f64 = 0.02;
/// Below this, rounding drowns the steps.
pub(crate) const LEAST_TEMPERATURE: f64 = 1e-3;

// Beams.

/// A beam follows each of the first coolings, from this width and doubling up to this one.
pub(crate) const FIRST_BEAM: usize = 32;
pub(crate) const LAST_COOLING_BEAM: usize = 128;
/// Later beams grow by this factor, so that the last costs more than all before it.
pub(crate) const BEAM_GROWTH: usize = 3;
/// Passes for the bound get this many times the beams' work, as they find schedules too.
pub(crate) const PROOF_WORK_PER_BEAM: Work = 6;

// Passes for the bound.

/// Most small blocks are proved at this width, in a millisecond or two.
pub(crate) const FIRST_WIDTH: usize = 256;
/// A pass aims for this many doublings of the widest layer, so that it outweighs all before it.
pub(crate) const DOUBLINGS: f64 = 2.0;
/// Within this many it aims for the proof, since a pass that falls just short must be repeated.
pub(crate) const LAST_PASS_DOUBLINGS: f64 = 3.0;
/// From about this width on, a pass takes a good part of a second.
pub(crate) const WIDE: usize = 10_000;
/// How much wider than the last a pass may get: below [`WIDE`], above it, and after a miss.
pub(crate) const NARROW_WIDTH_GROWTH: usize = 24;
pub(crate) const WIDTH_GROWTH: usize = 10;
pub(crate) const WIDTH_GROWTH_AFTER_MISS: usize = 3;
/// The least, usual and most that a doubling gains, as shares of what the search has gained so far.
pub(crate) const GAIN_PER_DOUBLING: [f64; 3] = [0.01, 0.15, 0.4];
/// A pass that fills its width for less than this share of its aim has met a plateau of equal states.
pub(crate) const PLATEAU: f64 = 0.5;

// Cuts.

/// Cuts are tried once the passes have had this much work for each vertex, which is about what a
/// round costs, and a proof is still this many doublings away.
pub(crate) const PROOF_WORK_BEFORE_CUTS: Work = 100;
pub(crate) const DOUBLINGS_WORTH_CUTS: f64 = 3.0;
/// Before any pass, a doubling is taken to gain this share of the gap.
pub(crate) const UNKNOWN_DOUBLING: f64 = 0.05;
/// A round that closes less than this share of the gap does not pay for its slower nodes.
pub(crate) const LEAST_CUT_GAIN: f64 = 0.08;
/// A round may multiply the vertices by this much, and add this many, before it is given up.
pub(crate) const CUT_GROWTH: usize = 6;
pub(crate) const SMALL_DIAGRAM: usize = 1000;
/// A cut stays if its dual is this many temperatures from zero. Nearer, it is the smoothing's.
pub(crate) const BINDING_DUAL: f64 = 1.5;
/// New rows move the duals, so they are cooled again over at least this many temperatures.
pub(crate) const LEAST_RECOOLINGS: usize = 3;
/// Each job is in about this many of the sampled paths, which sets the noise of an excess.
pub(crate) const PATHS_PER_MACHINE: usize = 256;
/// With more machines than this, the sample does not grow.
pub(crate) const MOST_SAMPLED_MACHINES: usize = 16;
/// Two visits make a pair if they are at most this many places apart. Longer memories cost more
/// vertices than they gain.
pub(crate) const PAIR_REACH: usize = 5;
/// A cut is taken if the solution exceeds it by this much, which is well above the noise.
pub(crate) const LEAST_EXCESS: f64 = 0.15;
/// Only pairs that share this much of their paths, and two that share this much, can give that.
pub(crate) const FRACTIONAL_PAIR: Range<f64> = 0.04..0.98;
pub(crate) const LEAST_TWO_PAIRS: f64 = 0.2;
/// A repeat is forbidden if this share of the job's visits has one. It needs no row, so it ranks
/// this much above a cut.
pub(crate) const LEAST_REPEAT_SHARE: f64 = 0.02;
pub(crate) const REPEAT_BONUS: f64 = 0.3;
/// A job is in at most this many cuts of a round, as the bits of overlapping cuts multiply.
pub(crate) const MOST_USES: usize = 2;
pub(crate) const MOST_MEMORIES: usize = 40;
/// A memory reaches this fraction of its span further each way, or the solution would only shift.
pub(crate) const MEMORY_MARGIN_DIVISOR: u32 = 4;

// The tree.

/// A step adds this fraction to the block's work, so that the bound is reported often enough.
pub(crate) const TREE_STEP_DIVISOR: Work = 16;
/// Nodes keep diagrams of their own while they hold less than this fraction of the memory.
pub(crate) const OPEN_NODES_DIVISOR: usize = 3;
/// The passes that a node gets before the forecast of a proof decides.
pub(crate) const NODE_PASSES: usize = 3;
/// A node's passes end once one closes less than this share of its gap.
pub(crate) const NODE_PASS_GAIN: f64 = 0.1;
/// Nodes start this much warmer than the root's gap suggests. Colder, Newton's method stops short on
/// the flat ridges that a split leaves, and the tree grows a hundredfold.
pub(crate) const NODE_WARMTH: f64 = 16.0;
/// The steps down from there that give a node's bound.
pub(crate) const NODE_COOLINGS: i32 = 5;
/// Starts with a smaller share of their job are the smoothing's.
pub(crate) const LEAST_START_SHARE: f64 = 1e-6;
/// Above one, which would give the variance, so that even splits are preferred.
pub(crate) const BALANCE_POWER: f64 = 1.5;
/// Among starts that cost the same, time still tells two groups apart.
pub(crate) const ON_TIME_SLOPE: f64 = 1e-3;

// Local search.

/// For each move priced.
pub(crate) const MOVE_WORK: Work = 4;
/// The rest of a block gets this many times the work of the local search.
pub(crate) const WORK_PER_POLISH: Work = 6;
/// Without due dates, the beams alone solve most blocks within this much work.
pub(crate) const POLISH_DELAY: Work = 100_000_000;
/// It waits until its share has grown by this fraction, since each search begins with a whole descent.
pub(crate) const POLISH_STEP_DIVISOR: Work = 8;
/// Mean starts are compared to this fraction of a time unit.
pub(crate) const FINE_STARTS: f64 = 1024.0;
