//! The numbers that steer the root.

use pwc_model::Time;

use crate::tuning::Work;

// The diagram.

/// Up to this size, a diagram is built at once, and in exact times. It may have this many more vertices for each
/// unit of work so far, so that a small block in fine time is searched before it is built.
pub(super) const FIRST_DIAGRAM: usize = 100_000;
pub(super) const VERTICES_PER_WORK: usize = 4;
/// Beyond this many, each takes this much work, since a smaller gap first saves more than it costs.
pub(super) const LARGE_DIAGRAM: usize = 5_000_000;
pub(super) const WORK_PER_LARGE_VERTEX: usize = 12;
/// With due dates, building asks the ordering rule of pairs of jobs, each for a unit of work. It may
/// ask this many, and one more for so much of the work so far.
pub(super) const FIRST_PAIRS: Work = 60_000_000;
pub(super) const WORK_PER_PAIR: Work = 3;
/// Paths mostly reach at least one in so many of the starts in the windows.
pub(super) const MOST_STARTS_PER_VERTEX: usize = 3;

// Buckets.

/// A job of median length spans at least this many of the first buckets.
pub(super) const BUCKETS_PER_JOB: Time = 48;
/// A bucket has two vertices for each job, and a toll on each, so shorter ones do not pay.
pub(super) const LEAST_BUCKET_BITS: u32 = 3;
/// Each refinement takes this many bits off.
pub(super) const REFINEMENT_BITS: u32 = 2;
/// If the buckets cause more than this share of the gap, they are refined even where a proof seems near.
pub(super) const MAIN_LOSS: f64 = 0.5;
/// The block's work for each vertex of the next diagram, if the buckets cause all of the gap.
pub(super) const WORK_PER_REFINED_VERTEX: f64 = 4.0;

// Passes for the bound.

/// Most small blocks are proved at this width, in a millisecond or two.
pub(super) const FIRST_WIDTH: usize = 256;
/// A pass aims for this many doublings of the widest layer, so that it outweighs all before it.
pub(super) const DOUBLINGS: f64 = 2.0;
/// Within this many, a pass aims for the proof, since one that falls just short must be repeated. A proof
/// that is further off is worth shorter buckets, cuts and a tree.
pub(super) const NEAR_DOUBLINGS: f64 = 4.5;
/// How much wider than the last a pass may get: while it is narrow or if it is to be the proof, and otherwise.
pub(super) const QUICK_WIDTH_GROWTH: usize = 20;
pub(super) const WIDTH_GROWTH: usize = 10;
/// This share of what better duals gain is taken to add to what the search gains. The rest it had found too.
pub(super) const SHARED_GAIN: f64 = 0.5;
/// The least, usual and most that a doubling gains, as shares of what the search has gained so far.
pub(super) const GAIN_PER_DOUBLING: [f64; 3] = [0.01, 0.15, 0.4];
/// A pass that is this many times narrower than a first one may be has aimed far too low.
pub(super) const OUTDATED_WIDTH: usize = 4;
/// A pass that fills its width for less than this share of its aim has met a plateau of equal states.
pub(super) const PLATEAU: f64 = 0.3;
/// A pass that gets this many times as wide as at an earlier peak is cheaper to repeat after its openings.
pub(super) const GROWTH_AFTER_PEAK: usize = 2;

// Cuts.

/// Cuts are tried once the passes have had this much work for each vertex, which is what a few rounds cost. So are
/// shorter buckets that promise nothing.
pub(super) const WORK_BEFORE_A_TRY: Work = 150;
