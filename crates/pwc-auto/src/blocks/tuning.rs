//! The numbers that steer the blocks.

use crate::tuning::Work;

// Memory.

/// The rest of the limit is for what the estimates miss, such as memory that the allocator keeps.
pub(super) const MEMORY_SHARE: f64 = 2.0 / 3.0;
/// Beyond the core problem, each vertex also holds its kind and its cost.
pub(super) const SHOP_MEMORY_SHARE: f64 = 0.5;
/// Where machines differ, each block describes them all, so it has a job for at most this many.
pub(super) const MACHINES_PER_JOB: usize = 4;
/// A block's instance, ids and schedules.
pub(super) const BLOCK_BYTES_PER_JOB: usize = 200;

// Work, in vertices labeled.

/// Blocks within this factor of the least work for each job step together, which feeds the threads.
pub(super) const WORK_SPREAD: Work = 2;
