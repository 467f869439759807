//! The numbers that steer the stream.

use crate::heuristics::share::Rates;
use crate::tuning::Work;

/// It gets as much work as the searches have, and this much ahead of them for each of up to so many jobs.
pub(super) const HEAD_START: Work = 160_000;
pub(super) const HEAD_START_JOBS: usize = 2000;
/// Both fall with the share of the cost that it may prove, but it gets at least this share of their work.
pub(super) const LEAST_PROMISE: f64 = 0.2;
/// An exact pass may take this fraction of the block's work so far, beside what the ascent allows for.
pub(super) const SPARE_DIVISOR: Work = 2;

// The narrow diagram.

/// With more jobs, annealing does better, even beside a beam on all starts.
pub(super) const MOST_NARROW_JOBS: usize = 1000;
/// It holds the starts that have this share of their job. With fewer, its beams meet dead ends.
pub(super) const LIKELY_SHARE: f64 = 1e-7;
/// In gaps for each job, the temperature at which they do best.
pub(super) const NARROW_WARMTH: f64 = 1.0;
/// It tries so many of the nearest.
pub(super) const NARROW_TEMPERATURES: usize = 2;
/// Each beam is this many times as wide as the last.
pub(super) const NARROW_GROWTH: usize = 2;
/// Where its beams find schedules, annealing finds none, and the other way round.
pub(super) const NARROW_RATES: Rates = Rates { all: 1, fruitless: 5 };
/// The first takes about as long as this many passes in exact times.
pub(super) const FIRST_NARROW_PASSES: Work = 8;

/// The stream lets all jobs pause if none that cannot takes more than this share of a stretch of work.
pub(super) const SHORT_OF_A_STRETCH: f64 = 0.35;
