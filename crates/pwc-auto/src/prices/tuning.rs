//! The numbers that steer the price stage.

use crate::tuning::Work;

// Prices of machine time.

/// Up to this many jobs, one beam often proves the optimum before prices would pay.
pub(super) const FEW_JOBS: usize = 16;
/// The work for each job that the prices get before any search, and then for each unit of search.
pub(super) const PRICE_HEAD_START: Work = 30_000;
pub(super) const PRICE_WORK_PER_SEARCH: Work = 2;
/// A step of the search by windows places this many jobs.
pub(super) const WINDOW_STEP: usize = 2000;

// The diagram.

/// After a diagram has failed to fit, the work grows by this factor before the next try.
pub(super) const DIAGRAM_RETRY: Work = 2;
