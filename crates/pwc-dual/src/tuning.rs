//! The numbers that steer the search for duals. No bound depends on them for its validity.

/// Fewer jobs take less time than waking a thread.
pub(crate) const JOBS_PER_THREAD: usize = 250;

// The transport problem.

/// The least and most cells. Twice as many take five times as long, which pays only where the jobs are
/// too many for the fine prices to make up for it.
pub(crate) const CELLS: [usize; 2] = [256, 512];
/// Several kinds share twice as many, but each has at least this many, and all together at most so many.
pub(crate) const LEAST_CELLS_OF_A_KIND: usize = 4;
pub(crate) const MOST_CELLS: usize = 2048;
/// Where more kinds than this suit the mean job, the fine prices gain slowly, so the cells are halved first.
pub(crate) const TIED_KINDS: usize = 4;
/// The first round looks at this many jobs, and each later one at this many times more. The last has
/// all of them, since a schedule is late throughout by whatever a sample misses.
pub(crate) const FIRST_SAMPLE: usize = 2048;
pub(crate) const SAMPLE_GROWTH: usize = 5;
/// Each step down multiplies the temperature by this, and a round has at most so many.
pub(crate) const TRANSPORT_COOLING: f64 = 0.4;
pub(crate) const MOST_COOLINGS: usize = 8;
/// A round cools until the smoothing costs this share of the gap, and is the last at this share.
pub(crate) const ROUND_SMOOTHING: f64 = 0.15;
pub(crate) const COLD_TRANSPORT: f64 = 0.03;
/// The share of all work by which the cells may be over or under their capacity.
pub(crate) const SETTLED_EXCESS: f64 = 0.002;
/// Smaller shares of a job are left out of the Hessian, and so are some of the jobs once it would take
/// this many rows of them.
pub(crate) const LEAST_CELL_SHARE: f64 = 1e-4;
pub(crate) const EXACT_OVERLAPS: f64 = 1e5;
/// A job that is on time, or late, but for this share is so in the schedule.
pub(crate) const SURE_SHARE: f64 = 0.05;
/// A job goes to no kind that has less than this part of its largest share.
pub(crate) const LEAST_KIND_SHARE: f64 = 0.05;

// Fine prices.

/// Prices that differ by less than this many gaps for each unit of all jobs' length are a plateau, and
/// it gets this many points. A job on three of them still has all its options.
pub(crate) const PLATEAU_HEIGHT: f64 = 2.0;
pub(crate) const PLATEAU_POINTS: usize = 32;
/// A cycle ends once the smoothing costs this share of the gap. If it has gained this share, another
/// follows with this many times the care.
pub(crate) const COLD_PRICES: f64 = 0.02;
pub(crate) const GAIN_WORTH_A_CYCLE: f64 = 0.02;
pub(crate) const CARE_GROWTH: usize = 4;
/// The first temperature, in gaps for each job. Warmer prices would blur more than the gap.
pub(crate) const PRICE_TEMPERATURE: f64 = 0.25;
/// The temperature falls by this factor once a round gains less than [`SETTLED_GAIN`].
pub(crate) const PRICE_COOLING: f64 = 0.5;
/// As a share of what the smoothing costs.
pub(crate) const SETTLED_GAIN: f64 = 0.03;
/// Gains and losses below this share of the smoothing say nothing about a round.
pub(crate) const PRICE_NOISE: f64 = 0.02;
/// Choosing a round's options costs about as much as this many steps on them.
pub(crate) const STEPS_PER_ROUND: usize = 30;
/// The lengths that an L-BFGS step tries, in turn.
pub(crate) const STEP_LENGTHS: [f64; 5] = [1.0, 0.3, 0.1, 0.02, 0.002];
/// The steps that L-BFGS remembers. Each takes two numbers for every cell of the grid.
pub(crate) const SECANTS: usize = 12;
/// A job's options are within this many temperatures of its cheapest start, where the weight of
/// a start is down to `2^-12`.
pub(crate) const OPTION_REACH: f64 = 12.0;
/// More options for one job, or more bytes for all, slow a round more than they help it.
pub(crate) const MOST_OPTIONS: usize = 200;
pub(crate) const MOST_OPTION_BYTES: usize = 300 << 20;
/// Searching one more kind for a job's starts takes as long as weighing this many.
pub(crate) const KIND_QUOTES: usize = 20;
/// An option with less chance than this changes no gradient that matters.
pub(crate) const NO_CHANCE: f64 = 1e-9;
/// How hard the first round is held near its prices, as a share of the curvature.
pub(crate) const FIRST_STIFFNESS: f64 = 0.01;
/// A round that loses this share of its gain to starts outside its options went too far, and the
/// stiffness is multiplied by [`STIFFENING`].
pub(crate) const LOSS_TO_STIFFEN: f64 = 0.5;
pub(crate) const STIFFENING: f64 = 4.0;
/// One that loses less than this could go further, and the stiffness is divided by [`SLACKENING`].
pub(crate) const LOSS_TO_SLACKEN: f64 = 0.2;
pub(crate) const SLACKENING: f64 = 3.0;

// The core of a diagram.

/// A core holds the paths that are within this many temperatures of the shortest: enough for the
/// duals to move, since a path 22 temperatures off has a weight below `10^-6`.
pub(crate) const CORE_REACH: f64 = 22.0;
/// The first core reaches this many times as far, since the first duals are rough.
pub(crate) const FIRST_CORE_WIDENING: f64 = 2.0;
/// Below this many gaps for each job, the reach falls only with the root of the temperature.
pub(crate) const CORE_WARMTH: f64 = 0.5;
/// The cores of a run of coolings are taken from a part that reaches this many times as far.
pub(crate) const NEAR_REACH: f64 = 3.0;
/// A core may miss this many temperatures of the bound for each machine, about what the smoothing
/// costs anyway. Otherwise its reach grows by [`CORE_GROWTH`].
pub(crate) const CORE_TOLERANCE: f64 = 2.0;
pub(crate) const CORE_GROWTH: f64 = 3.0;
/// After this many systems the whole diagram is labeled, and if the duals have run off by then, the
/// reach grows by this factor.
pub(crate) const SYSTEMS_PER_CHECK: usize = 6;
pub(crate) const RUN_OFF_GROWTH: f64 = 9.0;
/// A core that reaches this many gaps holds all that fixing would keep.
pub(crate) const WHOLE_REACH: f64 = 4.0;

// Newton's method.

/// A warm start takes a handful of steps, so this many systems mean that rounding has taken over.
pub(crate) const STEPS_PER_TEMPERATURE: usize = 30;
/// The steps that reuse a system may take this share of its work, at about this many passes each.
pub(crate) const SECANT_SHARE: f64 = 0.7;
pub(crate) const PASSES_PER_STEP: u64 = 2;
/// A trial step may make a cut's slack at most two to this power, which keeps it finite.
pub(crate) const MOST_SLACK_BITS: f64 = 100.0;
/// A point is centred once no row's expected count is off by this much.
pub(crate) const CENTRED: f64 = 0.02;
/// Or by this much, if the last step promised less than [`FLAT_SLOPE`] temperatures.
pub(crate) const NEARLY_CENTRED: f64 = 0.2;
pub(crate) const FLAT_SLOPE: f64 = 0.3;
/// Curvature below this is rounding noise, which would send the duals far along flat directions.
pub(crate) const LEAST_CURVATURE: f64 = 1e-6;
/// The curvature that holds the first duals. Their core is a poor one, with flat directions along which
/// they would wander for many steps, and out of it. Later duals must be free to go far.
pub(crate) const SPRING: f64 = 2e-4;
/// Arcs with less flow than this are left out of the Hessian, which need not be exact.
pub(crate) const LEAST_FLOW: f64 = 1e-5;
/// The relative change of temperature by which the tangent of the path of centres is measured.
pub(crate) const NUDGE: f64 = 1e-3;
/// A step is taken if it gains this share of what its slope promises.
pub(crate) const LEAST_GAIN: f64 = 0.2;
/// Otherwise it shrinks by a factor in this range, down to [`SHORTEST_STEP`].
pub(crate) const BACKTRACK: [f64; 2] = [0.1, 0.5];
pub(crate) const SHORTEST_STEP: f64 = 1e-5;
/// The damping's change after a full step that gains above this share. A quadratic gains a half.
pub(crate) const DAMPING_BY_GAIN: [(f64, f64); 3] = [(0.45, 0.3), (0.25, 1.0), (0.0, 2.0)];
/// After a shorter step, the damping rises as the step shrank, up to this factor.
pub(crate) const MOST_DAMPING_RISE: f64 = 10.0;
/// The damping, as a multiple of the gradient's length.
pub(crate) const FIRST_DAMPING: f64 = 0.1;
pub(crate) const LEAST_DAMPING: f64 = 1e-6;
pub(crate) const MOST_DAMPING: f64 = 1e3;
/// A row that is far from its count has little curvature yet, so it is damped by its own square too.
pub(crate) const ROW_DAMPING: f64 = 0.3;
/// On a changed diagram, the old confidence would overshoot.
pub(crate) const LEAST_RESTART_DAMPING: f64 = 1e-3;

/// The factorisation makes this many columns at a time, whose rows then stay in the cache.
pub(crate) const PANEL: usize = 32;
/// Fewer rows of a panel take less time than waking a thread.
pub(crate) const ROWS_PER_THREAD: usize = 96;

// What the dense kernels do in the time of one unit of work, which is one vertex labeled.

pub(crate) const CHOICES_PER_WORK: u64 = 2;
pub(crate) const TOLLS_PER_WORK: usize = 2;
pub(crate) const SOLVE_CELLS_PER_WORK: usize = 20;
pub(crate) const COVARIANCE_CELLS_PER_WORK: usize = 64;
pub(crate) const FACTOR_OPERATIONS_PER_WORK: u64 = 500;
