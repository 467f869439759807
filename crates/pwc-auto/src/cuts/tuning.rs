//! The numbers that steer the search for cuts.

// Cuts.

/// Memories that double the diagram must close this share of the gap, to pay for slower nodes.
pub(super) const GAIN_PER_GROWTH: f64 = 0.08;
/// A round may multiply the vertices by this much before it is given up.
pub(super) const CUT_GROWTH: usize = 6;
/// A cut stays if its dual is this many temperatures from zero. Nearer, it is the smoothing's.
pub(super) const BINDING_DUAL: f64 = 3.0;
/// Each job is in about this many of the sampled paths, which sets the noise of an excess.
pub(super) const PATHS_PER_MACHINE: usize = 256;
/// Two visits make a pair if they are at most this many places apart. Longer memories cost more
/// vertices than they gain.
pub(super) const PAIR_REACH: usize = 5;
/// A cut is taken if the solution exceeds it by this much, which is well above the noise. Forbidding a repeat needs
/// no row, so it ranks as much higher.
pub(super) const LEAST_EXCESS: f64 = 0.15;
/// A job, or the end of a span, is in at most this many cuts of a round. Overlapping cuts cost more than they add.
pub(super) const MOST_USES: usize = 2;
/// A round takes at most this many, of either sort.
pub(super) const MOST_CUTS: usize = 40;
/// Paths remember if their slack is within this share of the gap: all at first, and once that makes the diagram
/// too large for its gain, only the cheap ones.
pub(super) const MEMORY_REACH: [f64; 2] = [1.0, 0.15];

// Capacity cuts.

/// Rounds end after this many in a row that close a negligible share of the gap, or one that closes
/// nothing. Gains are erratic, since each round moves the solution to another way of evading.
pub(super) const WEAK_ROUNDS: u32 = 2;
/// Edges are this many mean lengths apart. Nearer ones give the same cuts.
pub(super) const EDGE_SPACING: f64 = 0.35;
/// The stretches of which an edge takes one partner each grow by this factor. Long spans give most.
pub(super) const PARTNER_GROWTH: f64 = 1.1;
/// So many divisors are tried: those of the uses in doubt that weigh most.
pub(super) const DIVISORS: usize = 4;
/// In the cut's units; less is the smoothing's.
pub(super) const LEAST_CAPACITY_EXCESS: f64 = 0.05;
/// Cuts whose profiles have a larger cosine share one dual, and then all seem slack.
pub(super) const MOST_LIKENESS: f64 = 0.9;
pub(super) const PROFILE_NOISE: f64 = 0.02;
/// The tolls that a round may add.
pub(super) const ROUND_TOLLS: usize = 2_000_000;
