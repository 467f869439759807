//! The numbers that steer the search for duals. No bound depends on them for its validity.

/// Fewer jobs, or rows of a matrix, take less time than waking a thread.
pub(crate) const JOBS_PER_THREAD: usize = 250;

// Shares of a job.

/// Arcs, options, cells and starts with less chance than this are left out of whatever need not be exact.
pub const NO_CHANCE: f64 = 1e-5;
/// Starts with a smaller share of their job change no count that matters.
pub const LEAST_MAIN_SHARE: f64 = 1e-3;
/// Only a start or a kind with this share is worth a try in a draft or a cut.
pub const NOTABLE_SHARE: f64 = 0.1;

// Temperature.

/// In gaps for each job: where Newton's method moves the duals far in a few steps. Below it, a core's reach falls only with the
/// root of the temperature.
pub const WARM_TEMPERATURE: f64 = 0.5;
/// Each step down multiplies the temperature by this. Longer steps leave the tangent's reach.
pub const COOLING: f64 = 0.4;

// When to stop.

/// Work that a later step can make up for, such as cooling or the rounds of a node, ends once it is after no more than this
/// share of the gap.
pub const MINOR_SHARE: f64 = 0.1;
/// A gain of less than this share of what is at stake is worth no further work.
pub const NEGLIGIBLE_SHARE: f64 = 0.02;

// The transport problem.

/// The least and most cells. Twice as many take five times as long, which pays only where the jobs are
/// too many for the fine prices to make up for it.
pub(crate) const CELLS: [usize; 2] = [256, 512];
/// Several kinds share twice as many, but each has at least this many, and all together at most so many. The first
/// round looks at as many jobs.
pub(crate) const LEAST_CELLS_OF_A_KIND: usize = 4;
pub(crate) const MOST_CELLS: usize = 2048;
/// Where more kinds than this suit the mean job, the fine prices gain slowly, so the cells are halved first.
pub(crate) const TIED_KINDS: usize = 4;
/// The share of all work by which the cells may be over or under their capacity.
pub(crate) const SETTLED_EXCESS: f64 = 0.002;
/// Some of the jobs are left out of the Hessian once it would take this many rows of them.
pub(crate) const EXACT_OVERLAPS: f64 = 1e5;

// Fine prices.

/// Prices that differ by less than this many gaps for each unit of all jobs' length are a plateau, and
/// it gets this many points. A job on three of them still has all its options.
pub(crate) const PLATEAU_HEIGHT: f64 = 2.0;
pub(crate) const PLATEAU_POINTS: usize = 32;
/// If a cycle of cooling has paid, another follows with this many times the care. A stream that takes care has
/// as many times the ticks.
pub(crate) const CARE_GROWTH: usize = 4;
/// The first temperature, in gaps for each job. Warmer prices would blur more than the gap.
pub(crate) const PRICE_TEMPERATURE: f64 = 0.25;
/// The steps that L-BFGS remembers, as far as they fit into [`SPARE_BYTES`].
pub(crate) const SECANTS: usize = 12;
/// The memory for what is of little help.
pub(crate) const SPARE_BYTES: usize = 10 << 20;
/// A job's options are within this many temperatures of its cheapest start, where the weight of
/// a start is down to `2^-12`.
pub(crate) const OPTION_REACH: f64 = 12.0;
/// More options for one job, or more bytes for all, slow a round more than they help it.
pub(crate) const MOST_OPTIONS: usize = 200;
pub(crate) const MOST_OPTION_BYTES: usize = 300 << 20;
/// In the core problem without due dates, the first prices for so many jobs are so good that their options get only
/// [`SPARE_BYTES`].
pub(crate) const LONG_LINEAR_LIST: usize = 50_000;
/// How hard the first round is held near its prices, as a share of the curvature.
pub(crate) const FIRST_STIFFNESS: f64 = 0.01;
/// A round that loses all its gain to starts outside its options went too far, and the stiffness rises by this
/// factor. After any other, it falls.
pub(crate) const STIFFENING: f64 = 4.0;

// The core of a diagram.

/// A core holds the paths that are within this many temperatures of the shortest: enough for the
/// duals to move, since a path 22 temperatures off has a weight below `10^-6`.
pub(crate) const CORE_REACH: f64 = 22.0;
/// A core may miss this many temperatures of the bound for each machine, about what the smoothing
/// costs anyway. Otherwise its reach grows by this factor, as does that of the part which holds the cores of a run of coolings.
pub(crate) const CORE_TOLERANCE: f64 = 2.0;
pub(crate) const CORE_GROWTH: f64 = 3.0;

// Newton's method.

/// Steps at one temperature, and coolings in one round, are a handful. This many mean that rounding has taken over. A round
/// of fine prices takes as many, which is about what choosing its options costs.
pub(crate) const MOST_STEPS: usize = 30;
/// A trial step may make a cut's slack at most two to this power, which keeps it finite.
pub(crate) const MOST_SLACK_BITS: f64 = 100.0;
/// A point is centred once no row's expected count is off by this much.
pub(crate) const CENTRED: f64 = 0.02;
/// Curvature or damping below this is rounding noise, which would send the duals far along flat directions.
pub(crate) const LEAST_CURVATURE: f64 = 1e-6;
/// The relative change of temperature by which the tangent of the path of centres is measured.
pub(crate) const NUDGE: f64 = 1e-3;
/// A step is taken if it gains this share of what its slope promises.
pub(crate) const LEAST_GAIN: f64 = 0.2;
/// Otherwise it shrinks by this factor, down to [`SHORTEST_STEP`]. Damping shortens it by no more than that either.
pub(crate) const BACKTRACK: f64 = 0.3;
pub(crate) const SHORTEST_STEP: f64 = 1e-5;
/// The damping's change after a full step that gains above this share. A quadratic gains a half.
pub(crate) const DAMPING_BY_GAIN: [(f64, f64); 3] = [(0.45, 0.3), (0.25, 1.0), (0.0, 2.0)];
/// After a shorter step, the damping rises as the step shrank, up to this factor.
pub(crate) const MOST_DAMPING_RISE: f64 = 10.0;
/// The first damping, as a multiple of the gradient's length.
pub(crate) const FIRST_DAMPING: f64 = 0.1;

/// The factorisation makes this many columns at a time, whose rows then stay in the cache.
pub(crate) const PANEL: usize = 32;

// What the dense kernels do in the time of one unit of work, which is one vertex labeled.

pub(crate) const TERMS_PER_WORK: usize = 2;
pub(crate) const CELLS_PER_WORK: usize = 64;
pub(crate) const FACTOR_OPERATIONS_PER_WORK: u64 = 500;

// The stream.

/// Its times reach past the end of the first schedule by this fraction of it.
pub(crate) const STREAM_OVERHANG: i64 = 8;
/// Its first temperature, in gaps for each job.
pub(crate) const STREAM_TEMPERATURE: f64 = 0.45;
/// What costs more temperatures than this has no flow left. If a changeover does so at first, the steps find no slope.
pub(crate) const MOST_BITS: f64 = 40.0;
/// Each step down multiplies the temperature by this, and moves the duals on by this share of their last change.
pub(crate) const STREAM_COOLING: f64 = 0.55;
pub(crate) const STREAM_MOMENTUM: f64 = 0.4;
/// It has stalled once colder duals could close no more than this share of the gap.
pub(crate) const LEAST_STREAM_SHARE: f64 = 0.03;
/// A tick is at most this fraction of the mean length, and costs the mean job at most a temperature.
pub(crate) const TICKS_PER_LENGTH: f64 = 3.0;
/// A stream of fewer starts takes care from its second temperature on.
pub(crate) const SMALL_STREAM: u64 = 1_000_000;
/// A round has this many passes on one set of windows, or twice as many with care. A temperature has at most so many rounds.
pub(crate) const STREAM_PASSES: usize = 12;
pub(crate) const MOST_STREAM_ROUNDS: usize = 6;
/// By how much the mean job's count may be off for a round to end early, without care and with it; and for it to have settled.
pub(crate) const SETTLED_MISFITS: [f64; 2] = [0.06, 0.02];
pub(crate) const COOLING_MISFIT: f64 = 0.15;
/// If it is off by more after two rounds, the temperature is too low.
pub(crate) const LOST_MISFIT: f64 = 0.9;
/// In temperatures, no dual moves further in one step. A step is taken if it gains this share of what its slope promises.
pub(crate) const LONGEST_STEP: f64 = 50.0;
pub(crate) const LEAST_STREAM_GAIN: f64 = 0.01;
/// The least and the most by which the last step may rescale the guess at the curvature.
pub(crate) const STRETCHES: [f64; 2] = [0.035, 1.4];
/// The curvature is found on this many cells of time, each with this share more than its own.
pub(crate) const CURVATURE_CELLS: usize = 128;
pub(crate) const CURVATURE_DAMPING: f64 = 0.02;
/// About this many jobs of a family rise and fall together, which takes this share off their common step.
pub(crate) const KIN_JOBS: usize = 20;
pub(crate) const KIN_SHARE: f64 = 0.9;

// The stream's windows.

/// In temperatures, the regret up to which a start is in its job's window: in the first round and for the bound, and in later rounds.
pub(crate) const WINDOW_REGRETS: [f64; 2] = [8.0, 2.0];
/// To that comes this share of what a job loses if it is passed.
pub(crate) const SOFT_MARGIN: f64 = 0.25;
/// Later windows also hold the starts of the last flow, and are then wider by this share on each side.
pub(crate) const WINDOW_ROOM: f64 = 0.2;
/// The exact windows allow for all of that loss. Where stand-ins hold the bound down, their reach grows by this factor.
pub(crate) const MARGIN_GROWTH: f64 = 1.5;
/// So many regrets take as long as labeling one start.
pub(crate) const REGRETS_PER_WORK: usize = 4;
