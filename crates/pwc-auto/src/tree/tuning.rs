//! The numbers that steer the tree.

/// Among nodes of one bound, a dive gives up after closing so many. An early split may have lost all
/// schedules of that cost, which no bound below it shows.
pub(super) const DEAD_ENDS_PER_DIVE: u32 = 4;
/// Nodes start this much warmer than the root's gap suggests. Colder, Newton's method stops short on
/// the flat ridges that a split leaves, and the tree grows a hundredfold.
pub(super) const NODE_WARMTH: f64 = 16.0;
/// The steps down from there that give a node's bound.
pub(super) const NODE_COOLINGS: i32 = 5;
/// Among starts that cost the same, time still tells two groups apart.
pub(super) const ON_TIME_SLOPE: f64 = 1e-3;
/// Two kinds count as far apart as a job's starts do that differ by this share of its length.
/// Splits by time prove far sooner, so one by kind is for where the times agree.
pub(super) const KIND_DISTANCE: f64 = 0.02;
