//! The numbers that steer the blocks.

/// The rest of the limit is for what the estimates miss, such as memory that the allocator keeps.
pub(super) const MEMORY_SHARE: f64 = 2.0 / 3.0;
/// Beyond the core problem, each vertex also holds its kind and its cost.
pub(super) const SHOP_MEMORY_SHARE: f64 = 0.5;
/// A block's instance, ids and schedules.
pub(super) const BLOCK_BYTES_PER_JOB: usize = 200;
