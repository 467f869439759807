//! The numbers that steer `auto`. No bound depends on them for its validity.

use std::ops::Range;

use pwc_model::Time;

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

/// The rest of the limit is for what the estimates miss, such as memory that the allocator keeps.
pub(crate) const MEMORY_SHARE: f64 = 2.0 / 3.0;
/// A block's instance, ids and schedules.
pub(crate) const BLOCK_BYTES_PER_JOB: usize = 200;
/// The most that a vertex takes: while it is worked on, while it is searched, and between steps.
pub(crate) const BYTES_PER_VERTEX: usize = 96;
pub(crate) const SEARCH_BYTES_PER_VERTEX: usize = 48;
pub(crate) const HELD_BYTES_PER_VERTEX: usize = 16;
/// The most that a toll takes while it is worked on.
pub(crate) const BYTES_PER_TOLL: usize = 36;
/// New cuts move the duals so far that the core, and its covariance, may hold all tolls again.
pub(crate) const BYTES_PER_NEW_TOLL: usize = 72;
/// A node takes this many times as much. It holds more copies, and its warm core is all of its diagram.
pub(crate) const NODE_MEMORY_FACTOR: usize = 3;
/// The heuristics that run beside a stage get this fraction of its memory.
pub(crate) const SIDE_MEMORY_DIVISOR: usize = 8;
/// For each pair of jobs, in the matrices of Newton's method.
pub(crate) const MATRIX_BYTES: usize = 40;

// Work, in vertices labeled.

/// For each state of the frontier search. A proof looks ahead, and prices have no list of moves.
pub(crate) const BEAM_STATE_WORK: [Work; 2] = [100, 2];
pub(crate) const PROOF_STATE_WORK: [Work; 2] = [128, 12];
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
/// Later ones grow by this factor.
pub(crate) const BEAM_GROWTH: usize = 3;
/// Up to this many jobs are searched in one pass, which can prove; more, a window at a time.
pub(crate) const WHOLE_PASS_JOBS: usize = 400;
/// Beyond this many jobs, a round of pricing takes seconds, and the first search comes before it.
pub(crate) const MANY_JOBS: usize = 5000;
/// The work for each job that the prices get before any search, and then for each unit of search.
pub(crate) const PRICE_HEAD_START: Work = 30_000;
pub(crate) const PRICE_WORK_PER_SEARCH: Work = 2;
/// With many jobs, the search has the head start instead, divided by this.
pub(crate) const PRICE_DELAY_DIVISOR: Work = 4;
/// The share of the gap that prices may leave to gain. Newton's method finishes rough prices faster
/// than more rounds would.
pub(crate) const ROUGH_PRICES: f64 = 0.1;
pub(crate) const FINE_PRICES: f64 = 0.01;

/// A step of the search by windows places this many jobs divided by its width, and at least this many.
pub(crate) const WINDOW_STEP_STATES: usize = 80_000;
pub(crate) const LEAST_WINDOW_STEP: usize = 2000;

// The diagram.

/// A Newton step takes cubic time in the number of jobs.
pub(crate) const MOST_DIAGRAM_JOBS: usize = 1200;
/// A diagram may have this many vertices, and this many more for each unit of work so far, so that
/// a small block in fine time is searched before it is built.
pub(crate) const FIRST_DIAGRAM: usize = 200_000;
pub(crate) const VERTICES_PER_WORK: usize = 4;
/// Beyond this many, each takes this much work, since a smaller gap first saves more than it costs.
pub(crate) const LARGE_DIAGRAM: usize = 5_000_000;
pub(crate) const WORK_PER_LARGE_VERTEX: usize = 12;
/// With due dates, building asks the ordering rule of pairs of jobs, each for a unit of work. It may
/// ask this many, and one more for so much of the work so far.
pub(crate) const FIRST_PAIRS: Work = 60_000_000;
pub(crate) const WORK_PER_PAIR: Work = 3;
/// With more jobs than this, paths reach at least one in so many of the starts in the windows.
pub(crate) const DENSE_JOBS: usize = 100;
pub(crate) const MOST_STARTS_PER_VERTEX: usize = 3;
/// After a diagram has failed to fit, the work grows by this factor before the next try.
pub(crate) const DIAGRAM_RETRY: Work = 2;
/// From this size on, the passes over a whole diagram take longer than Newton's steps.
pub(crate) const SLOW_DIAGRAM: usize = 400_000;
/// Fixing waits until the gap is down to this share of what it was.
pub(crate) const GAP_WORTH_FIXING: f64 = 0.85;
/// With more jobs than this, passes seldom prove, so the beams and the cuts come first.
pub(crate) const LONG_QUEUE: usize = 280;

// Buckets.

/// Up to this size, an exact diagram is quicker than a coarse one and its refinement.
pub(crate) const SMALL_EXACT_DIAGRAM: usize = 100_000;
/// A job of median length spans at least this many of the first buckets.
pub(crate) const BUCKETS_PER_JOB: Time = 48;
/// A bucket has two vertices for each job, and a toll on each, so shorter ones do not pay.
pub(crate) const LEAST_BUCKET_BITS: u32 = 3;
/// Each refinement takes this many bits off.
pub(crate) const REFINEMENT_BITS: u32 = 2;
/// Short buckets lose about this much more for their length than the last refinement showed.
pub(crate) const LOSS_RISE: f64 = 1.5;
/// If the buckets cause this share of the gap and the smoothing does not, no search comes first.
pub(crate) const MAIN_LOSS: f64 = 0.5;
/// Otherwise a proof must be this many doublings away.
pub(crate) const DOUBLINGS_WORTH_REFINING: f64 = 2.0;
/// Once passes have left less than this share of the gap, the rest is theirs.
pub(crate) const NEARLY_CLOSED: f64 = 0.15;
/// The block's work for each vertex of the next diagram: if the buckets cause all of the gap, with
/// this head start, and if they cause none of it.
pub(crate) const WORK_PER_REFINED_VERTEX: f64 = 4.0;
pub(crate) const FIRST_REFINEMENT_WORK: f64 = 1e7;
pub(crate) const WORK_PER_IDLY_REFINED_VERTEX: f64 = 150.0;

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
pub(crate) const BEAM_WIDENING: f64 = 2.5;
/// A node's beam only rounds its solution.
pub(crate) const NODE_BEAM: usize = 8;
/// In warm temperatures: where beams do best, and below which they run out of moves.
pub(crate) const BEAM_WARMTH: f64 = 4.0;
pub(crate) const LEAST_BEAM_WARMTH: f64 = 1.5;
/// A beam follows the paths within this many temperatures of the shortest. One place can hold much of
/// the gap, so after a dead end that grows by this factor.
pub(crate) const BEAM_REACH: f64 = 60.0;
pub(crate) const REACH_AFTER_DEAD_END: f64 = 4.0;
/// A solution serves until the bound has closed this share of its gap, or it is this many times too warm.
pub(crate) const STALE_GUIDE: f64 = 0.25;
pub(crate) const STALE_TEMPERATURE: f64 = 2.0;
/// The passes for the bound find schedules too, unless the queue is long.
pub(crate) const BEAM_RATES: Rates = Rates { all: 4, fruitless: 12 };
pub(crate) const LONG_QUEUE_BEAM_RATES: Rates = Rates { all: 2, fruitless: 6 };
/// For each state of the last beam, the work that must be due before the next. The rest is on credit.
pub(crate) const BEAM_DEPOSIT: Work = 20;

// Passes for the bound.

/// Most small blocks are proved at this width, in a millisecond or two.
pub(crate) const FIRST_WIDTH: usize = 256;
/// A pass sets up for all vertices, so on a large diagram the first is one wider for this many.
pub(crate) const VERTICES_PER_FIRST_WIDTH: usize = 2000;
/// A pass aims for this many doublings of the widest layer, so that it outweighs all before it.
pub(crate) const DOUBLINGS: f64 = 2.0;
/// Within this many it aims for the proof, since a pass that falls just short must be repeated.
pub(crate) const LAST_PASS_DOUBLINGS: f64 = 3.0;
/// From about this width on, a pass takes a good part of a second.
pub(crate) const WIDE: usize = 10_000;
/// How much wider than the last a pass may get: below [`WIDE`], above it, for the proof, and after a miss.
pub(crate) const NARROW_WIDTH_GROWTH: usize = 24;
pub(crate) const WIDTH_GROWTH: usize = 10;
pub(crate) const LAST_WIDTH_GROWTH: usize = 20;
pub(crate) const WIDTH_GROWTH_AFTER_MISS: usize = 3;
/// This share of what better duals gain is taken to add to what the search gains. The rest it had found too.
pub(crate) const SHARED_GAIN: f64 = 0.5;
/// The least, usual and most that a doubling gains, as shares of what the search has gained so far.
pub(crate) const GAIN_PER_DOUBLING: [f64; 3] = [0.01, 0.15, 0.4];
/// A pass that is this many times narrower than a first one may be has aimed far too low.
pub(crate) const OUTDATED_WIDTH: usize = 4;
/// A pass that fills its width for less than this share of its aim has met a plateau of equal states.
pub(crate) const PLATEAU: f64 = 0.3;
/// The passes then pause for this many times its work. They go on after, since it may have aimed too far.
pub(crate) const PLATEAU_PAUSE: Work = 4;
/// A pass that gets this many times as wide as at an earlier peak is cheaper to repeat after its openings.
pub(crate) const GROWTH_AFTER_PEAK: usize = 2;
/// Openings that leave more than this share of the vertices are not worth new duals.
pub(crate) const LEAST_NARROWING: f64 = 0.97;
/// If they close this share of the gap, the passes, the beams and the cuts start anew.
pub(crate) const NARROWING_GAIN: f64 = 0.2;

// Cuts.

/// Cuts are tried once the passes have had this much work for each vertex, which is about what a
/// round costs, and a proof is still this many doublings away.
pub(crate) const PROOF_WORK_BEFORE_CUTS: Work = 50;
pub(crate) const DOUBLINGS_WORTH_CUTS: f64 = 3.0;
/// A long queue has them at once if it is this many.
pub(crate) const HOPELESS_DOUBLINGS: f64 = 15.0;
/// Cuts go before passes until they have had this many times their work.
pub(crate) const CUTTING_PER_PASS_WORK: Work = 12;
/// Cuts go before beams until they have had this many times their work.
pub(crate) const CUTTING_PER_BEAM_WORK: Work = 3;
/// Memories that double the diagram must close this share of the gap, to pay for slower nodes.
pub(crate) const GAIN_PER_GROWTH: f64 = 0.08;
/// A round may multiply the vertices by this much, and add this many, before it is given up.
pub(crate) const CUT_GROWTH: usize = 6;
pub(crate) const SMALL_DIAGRAM: usize = 1000;
/// A cut stays if its dual is this many temperatures from zero. Nearer, it is the smoothing's.
pub(crate) const BINDING_DUAL: f64 = 1.5;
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
/// Paths remember if their slack is within this share of the gap. Forgetting saves a path at most a
/// cut's dual, which is less.
pub(crate) const MEMORY_REACH: f64 = 0.15;
/// A memory reaches this fraction of its span further each way, or the solution would only shift.
pub(crate) const MEMORY_MARGIN_DIVISOR: u32 = 4;

// Capacity cuts.

/// Rounds end after this many in a row that close less than this share of the gap, or one with less
/// than this. Gains are erratic, since each round moves the solution to another way of evading.
pub(crate) const WEAK_ROUNDS: u32 = 2;
pub(crate) const WEAK_GAIN: f64 = 0.015;
pub(crate) const NO_GAIN: f64 = 0.002;
/// As [`BINDING_DUAL`]. It is higher, since each cut has many tolls.
pub(crate) const BINDING_CAPACITY_DUAL: f64 = 3.0;
/// Starts with a smaller share of their job change no excess that matters.
pub(crate) const LEAST_MAIN_SHARE: f64 = 1e-3;
/// A span's edge is where a run with this share of its job starts or ends.
pub(crate) const LEAST_EDGE_SHARE: f64 = 0.2;
/// Edges are this many mean lengths apart. Nearer ones give the same cuts.
pub(crate) const EDGE_SPACING: f64 = 0.35;
/// The stretches of which an edge takes one partner each grow by this factor. Long spans give most.
pub(crate) const PARTNER_GROWTH: f64 = 1.1;
/// So many divisors are tried: those of the uses in doubt with this share that weigh most.
pub(crate) const DIVISORS: usize = 4;
pub(crate) const LEAST_DIVISOR_SHARE: f64 = 0.05;
/// A use with this share of its job is tried as the base, unless the cut is this far from violated.
pub(crate) const LEAST_BASE_SHARE: f64 = 0.1;
pub(crate) const HOPELESS_EXCESS: f64 = -0.5;
/// In the cut's units; less is the smoothing's.
pub(crate) const LEAST_CAPACITY_EXCESS: f64 = 0.05;
/// A round takes at most so many cuts that end at one edge, and in all this many and one for so many jobs.
pub(crate) const CUTS_PER_EDGE: usize = 2;
pub(crate) const FEW_CUTS: usize = 8;
pub(crate) const JOBS_PER_CUT: usize = 8;
/// Cuts whose profiles have a larger cosine share one dual, and then all seem slack.
pub(crate) const MOST_LIKENESS: f64 = 0.9;
pub(crate) const PROFILE_NOISE: f64 = 0.02;
pub(crate) const PRODUCTS_PER_WORK: usize = 8;
/// Fewer tolls than this cost less than the cut's row.
pub(crate) const FEW_TOLLS: f64 = 1e5;
/// The tolls that a round may add, and how many more for each vertex.
pub(crate) const ROUND_TOLLS: usize = 2_000_000;
pub(crate) const ROUND_TOLLS_PER_VERTEX: usize = 2;

// The tree.

/// It begins once a proof by passes is this many doublings away, and they have had this fraction of
/// the cuts' work.
pub(crate) const DOUBLINGS_WORTH_A_TREE: f64 = 5.0;
pub(crate) const CUTTING_PER_PROOF_WORK: Work = 2;
/// The one with the higher bound gets this many times the other's work. The tree begins behind.
pub(crate) const LEADING_ROOT_SHARE: Work = 4;
pub(crate) const LEADING_TREE_SHARE: Work = 8;
/// A step adds this fraction to the block's work, so that the bound is reported often enough.
pub(crate) const TREE_STEP_DIVISOR: Work = 16;
/// Nodes keep diagrams of their own while they hold less than this fraction of the memory.
pub(crate) const OPEN_NODES_DIVISOR: usize = 3;
/// Among nodes of one bound, a dive gives up after closing so many. An early split may have lost all
/// schedules of that cost, which no bound below it shows.
pub(crate) const DEAD_ENDS_PER_DIVE: u32 = 4;
/// A node gets this many rounds of cuts, and none after one that closes less than this share of its gap.
pub(crate) const NODE_ROUNDS: usize = 2;
pub(crate) const NODE_ROUND_GAIN: f64 = 0.04;
/// It gets this many passes, and more if a proof seems to need only this width, or one that the root has had.
pub(crate) const NODE_PASSES: usize = 3;
pub(crate) const NODE_WIDTH: usize = 4000;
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
/// Stretches get more, since a block that needs them has no diagram to spend its work on.
pub(crate) const POLISH_RATES: Rates = Rates { all: 6, fruitless: 12 };
pub(crate) const SWEEP_RATES: Rates = Rates { all: 2, fruitless: 12 };
/// For each job, the work that must be due. A search takes that much to set up.
pub(crate) const LEAST_POLISH_WORK: Work = 10;
/// Without due dates, the beams alone solve most blocks within this much work.
pub(crate) const POLISH_DELAY: Work = 10_000_000;
/// It waits until its share has grown by this fraction, since each search begins with a whole descent.
pub(crate) const POLISH_STEP_DIVISOR: Work = 8;
/// Mean starts are compared to this fraction of a time unit.
pub(crate) const FINE_STARTS: f64 = 1024.0;
/// With more jobs than this for each machine, a move takes too long to apply, so the search goes by
/// stretches.
pub(crate) const MOST_JOBS_ON_A_MACHINE: usize = 400;
/// A stretch has this many jobs for each machine, and at least this many.
pub(crate) const STRETCH_PER_MACHINE: usize = 16;
pub(crate) const LEAST_STRETCH: usize = 64;
/// Each round of stretches has one more perturbation for this many jobs.
pub(crate) const JOBS_PER_KICK: usize = 16;
/// A step takes about this many jobs for each thread.
pub(crate) const SWEEP_STEP_JOBS: usize = 30_000;
/// For each job, to cut a schedule into stretches and join them.
pub(crate) const SORTING_WORK: Work = 50;

// Annealing.

/// Its window has this many jobs on each machine. Deeper ones only lose the prices' choice of late jobs.
pub(crate) const WINDOW_DEPTH: usize = 16;
/// For each job in the first round. Each later one has twice as many.
pub(crate) const FIRST_MOVES: usize = 200;
/// The jobs on each machine of a stretch. Each cut costs a little, but a stretch is kept or dropped
/// alone, and may have a thread of its own.
pub(crate) const USUAL_STRETCH: usize = 120;
pub(crate) const SHORTEST_STRETCH: usize = 48;
/// With more, joining each to the rest takes as long as annealing it.
pub(crate) const MOST_STRETCHES: usize = 16;
/// With more jobs, a round takes too long for one step.
pub(crate) const WHOLE_ROUND_JOBS: usize = 20_000;
pub(crate) const PRICED_JOBS_PER_WORK: Work = 4;

// Subproblems.

/// With fewer machines, the beams make better use of the work.
pub(crate) const SUBPROBLEM_MACHINES: usize = 10;
/// With fewer, two of them are most of the problem.
pub(crate) const EAGER_SUBPROBLEM_MACHINES: usize = 4;
/// With more jobs on each machine, two of them take too long.
pub(crate) const LONGEST_LANE: usize = 200;
/// Most blocks are proved within this much work.
pub(crate) const SUBPROBLEM_DELAY: Work = 30_000_000;
pub(crate) const SUBPROBLEM_RATES: Rates = Rates { all: 3, fruitless: 12 };
/// The first has about this many jobs. One that gives nothing makes the next larger by this factor if
/// it was solved, and smaller if not.
pub(crate) const FIRST_SUBPROBLEM: f64 = 50.0;
pub(crate) const SUBPROBLEM_GROWTH: f64 = 1.15;
/// For each of its jobs: enough for cold duals, a beam and a pass.
pub(crate) const SUBPROBLEM_WORK: Work = 60_000;
