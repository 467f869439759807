//! The numbers that steer the price stage.

use crate::tuning::Work;

/// Up to this many jobs, one beam often proves the optimum before prices would pay.
pub(super) const FEW_JOBS: usize = 16;
/// The work for each job that the prices get before any search, and then for each unit of search.
pub(super) const PRICE_HEAD_START: Work = 30_000;
pub(super) const PRICE_WORK_PER_SEARCH: Work = 2;
