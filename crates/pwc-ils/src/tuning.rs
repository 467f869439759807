//! The numbers that steer dispatch and the local search.

/// Apparent tardiness cost looks ahead by this many mean lengths, and this share of a machine's
/// work. That is near the best on lists of 100 to 100,000 jobs with due dates as in OR-Library.
pub(crate) const ATC_MEAN_LENGTHS: f64 = 0.5;
pub(crate) const ATC_SHARE: f64 = 1.0 / 60.0;

/// The jobs that may be moved in trials of batches, of filling idle time, or of fitting in new jobs: some
/// milliseconds' worth, and a few for each job.
pub(crate) const FIRST_TRIAL_STEPS: usize = 1_000_000;
pub(crate) const TRIAL_STEPS_PER_JOB: usize = 4;

/// A job chooses among so many machines or gaps. A gap is given up after as many jobs, and dispatch within the hard
/// limits after as many tries.
pub(crate) const CHOICES: usize = 32;
/// A booking gives a gap up only after this many. On full machines, a short job must still find it.
pub(crate) const BOOKING_TRIES: usize = 512;

/// Evening out deals at most this many jobs of two machines, in all ways.
pub(crate) const DEALT_JOBS: usize = 14;
/// The jobs that the descent may price to break ties.
pub(crate) const TIE_STEPS: u64 = 5_000_000;

/// How many positions a job may travel on its own machine in one move, or to join a batch.
pub(crate) const REACH_WITHIN: usize = 10;
/// With changeovers, a quick bound lets it travel this far.
pub(crate) const REACH_OF_LINKS: usize = 60;
/// How far from the job's start time, in positions, another machine is searched at least.
pub(crate) const REACH_BETWEEN: usize = 2;

/// As in the paper.
pub(crate) const STARTS: usize = 10;
/// A start ends after this many iterations for each job without an improvement.
pub const PATIENCE: usize = 4;

// Annealing.

/// One in so many moves is of each rare kind, among those that are of no kind before it.
pub(crate) const RARE_MOVE: usize = 6;
/// A machine's chance falls with this power of what the job's time is worth there.
pub(crate) const SUITED_POWER: i32 = 3;
/// Prices count in this fraction of a unit of cost, where the range allows.
pub(crate) const PRICE_SCALE: i64 = 64;
/// Runs of no such kind have at most this many jobs.
pub(crate) const LONGEST_RUN: usize = 3;
/// With changeovers, a chain of runs takes in up to this many more jobs, and a perturbation moves as many. A job
/// looks as many mean lengths earlier and later on another machine.
pub(crate) const LONGEST_CHAIN: usize = 10;
/// The last temperature, in mean weights times mean lengths, for each job of a window's depth. The
/// first is this many times as high. Half or twice either changes little.
pub(crate) const COLDEST: f64 = 1.3e-4;
pub(crate) const HEAT: f64 = 15.0;
/// Where a move gains or loses machine time, the last is higher by this share of what that time costs. A delay counts
/// as costing this many mean weights more than it does, or a window with few late jobs would freeze.
pub(crate) const STAKE_WARMTH: f64 = 0.004;
pub(crate) const LEAST_DELAY_WEIGHTS: f64 = 30.0;
/// That time is a changeover, or in a trade this share of a mean length.
pub(crate) const TRADE_STAKE: f64 = 0.1;
/// Without prices to choose the late jobs, every other round starts this hot. Where jobs come in
/// batches, nothing less gives up a long job for the others' sake.
pub(crate) const GREAT_HEAT: f64 = 3000.0;
/// Rounds double from this many moves for each job.
pub const FIRST_MOVES: usize = 200;
/// The jobs on each machine of a window where so many moves cost nothing that a deep one stays in disorder.
pub const SHALLOW_DEPTH: usize = 5;
/// The same where a window trades jobs with the rest, or guards their time.
pub const MIDDLE_DEPTH: usize = 8;
/// A window moves on by this fraction of its jobs.
pub(crate) const STEPS_PER_WINDOW: usize = 3;
/// In mean weights, what time past a hard limit costs. Time past a stretch's end costs less by the square of the heat.
pub(crate) const FINE: f64 = 50.0;
/// A window is held at this many temperatures, of which the last is zero.
pub(crate) const TEMPERATURES: usize = 20;
/// A pass that the time limit would cut makes only so many moves that it takes this share of the time left.
pub(crate) const HASTE: f64 = 0.9;
/// Drawing a move takes as long as pricing this many jobs.
pub(crate) const MOVE_JOBS: u64 = 50;
/// Finding the best time for a job takes as long as pricing this many.
pub(crate) const TIMING_JOBS: u64 = 16;

// Admitting late jobs.

/// A step takes runs of up to this many jobs off up to as many machines. It tries as many late jobs from its
/// own on, and half as many before. Shortening ruins one of as many quickest machines of a job.
pub(crate) const RUIN: usize = 4;
/// In mean weights, what machine time is worth where only late jobs cost. Here it falls to zero, and in relief it stays.
pub(crate) const TIME_WORTH: f64 = 0.25;
/// A step may take about so many mean lengths more without being worse.
pub(crate) const FORGIVEN_LENGTHS: f64 = 0.3;

// Relief for the last late jobs.

/// A pass has this many moves for each job. A late job's weight doubles with each, up to this multiple.
pub(crate) const RELIEF_MOVES: usize = 600;
pub(crate) const MOST_STRESS: i64 = 16;
/// Time is worth little there, so its windows are this much colder.
pub(crate) const GUARDED_CHILL: f64 = 0.15;

// Trades between a window and the jobs to come.

/// Prices of machine time are sampled at most about this often.
pub(crate) const TARIFF_SPANS: i64 = 1024;
/// The steps between a job's later starts grow by this fraction of their distance.
pub(crate) const FAR_SIGHT: i64 = 8;

// The search among schedules of one cost.

/// Its steps: so many for each pair of jobs, which is milliseconds for ten jobs, and at most a few seconds' worth.
pub(crate) const SETTLING_STEPS_PER_PAIR: u64 = 5_000;
pub(crate) const MOST_SETTLING_STEPS: u64 = 300_000_000;
/// A move counts as this many steps, beside one for each job that it times.
pub(crate) const STEPS_PER_MOVE: u64 = 15;
/// A run has so many rounds. After each, the price of costing too much rises or falls by this factor.
pub(crate) const SETTLING_ROUNDS: u64 = 400;
pub(crate) const EXCESS_PRICE_STEP: f64 = 1.07;
/// The first and the last temperature: in re-ordered jobs, and as shares of the mean changeover.
pub(crate) const REORDERING_HEAT: [f64; 2] = [0.25, 0.08];
pub(crate) const CHANGEOVER_HEAT: [f64; 2] = [0.4, 0.03];

/// Shortening cools between these multiples of a job's mean time. Much colder, it ends twice as far from the best known.
pub(crate) const SHORTENING_HEATS: [f64; 2] = [0.6, 0.15];
