//! The numbers that steer the stream.

use crate::tuning::Work;

/// It gets as much work as the searches have, and this much ahead of them for each of up to so many jobs.
pub(super) const HEAD_START: Work = 160_000;
pub(super) const HEAD_START_JOBS: usize = 2000;
/// Both fall with the share of the cost that it may prove, but it gets at least this share of their work.
pub(super) const LEAST_PROMISE: f64 = 0.2;

/// The stream lets all jobs pause if none that cannot takes more than this share of a stretch of work.
pub(super) const SHORT_OF_A_STRETCH: f64 = 0.35;
