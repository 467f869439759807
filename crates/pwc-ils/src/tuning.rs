//! The numbers that steer dispatch and the local search.

/// Apparent tardiness cost looks ahead by this many mean lengths, and this share of a machine's
/// work. That is near the best on lists of 100 to 100,000 jobs with due dates as in OR-Library.
pub(crate) const ATC_MEAN_LENGTHS: f64 = 0.5;
pub(crate) const ATC_SHARE: f64 = 1.0 / 60.0;

/// The jobs that may be moved in trials of filling idle time: some milliseconds' worth, and a few
/// for each job.
pub(crate) const FIRST_TRIAL_STEPS: usize = 1_000_000;
pub(crate) const TRIAL_STEPS_PER_JOB: usize = 4;

/// How many positions a job may travel on its own machine in one move.
pub(crate) const REACH_WITHIN: usize = 10;
/// How far from the job's start time, in positions, another machine is searched.
pub(crate) const REACH_BETWEEN: usize = 2;
/// How many other machines are searched for one job.
pub(crate) const PARTNERS: usize = 16;

/// A pin weighs this many times what one job can gain by passing another.
pub(crate) const PIN_WEIGHT: i64 = 4;

/// As in the paper.
pub(crate) const STARTS: usize = 10;
/// A start ends after this many iterations for each job without an improvement.
pub(crate) const PATIENCE: usize = 4;
