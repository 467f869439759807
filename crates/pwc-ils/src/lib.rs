//! Dispatch and iterated local search for weighted completion time scheduling.

mod dispatch;

pub use dispatch::dispatch;
