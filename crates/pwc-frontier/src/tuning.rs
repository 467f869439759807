//! The numbers that steer the frontier search. No bound depends on them for its validity.

// The width.

/// The moves that a layer picks from, for each unit of width. A proof thins out far more of them
/// than a beam, since only a proof looks ahead.
pub(crate) const BEAM_MOVES: usize = 3;
pub(crate) const PROOF_MOVES: usize = 20;
/// The memory allows for this many, for each unit of the most width.
pub(crate) const HELD_MOVES: usize = 6;
/// Further back than this many layers, the states that lead anywhere are few. The history has room for so
/// many of the full width, and a beam goes back by as many at a dead end.
pub(crate) const HELD_LAYERS: usize = 20;
pub(crate) const HELD_LAYERS_PER_MACHINE: usize = 2;

/// The layers have passed a peak once one is this many times narrower than the widest.
pub(crate) const PEAK_OVER_WAIST: usize = 4;
/// From about this width on, a pass takes a good part of a second, and more than new duals would.
pub const WIDE: usize = 10_000;

// Beams on a fractional solution.

/// The slack of a move that has half the chance.
pub(crate) const SLACK_PER_BIT: f64 = 64.0;
/// Smaller chances are lost in rounding, and count as this one.
pub(crate) const LEAST_CHANCE: f64 = 1e-14;
/// On a narrow diagram, leaving a job out counts as this many halvings of the chance.
pub(crate) const MISSED_BITS: f64 = 60.0;
/// A job's slack for starting late rises in such steps, which keeps its table short.
pub(crate) const SURPRISE_STEP: i32 = 8;

// The rolling window.

/// A window's jobs, and how many of them stay where a pass puts them. It leaves as many out, and
/// those in between are chosen from too few, so they are placed again.
pub(crate) const WINDOW_JOBS: usize = 128;
pub(crate) const WINDOW_KEPT: usize = 48;

// Dead ends.

/// Whatever has fallen short grows by this factor for the next try, so that the last try costs more than all before
/// it: a beam's width and reach, a pass, or the work before a diagram.
pub const RETRY_GROWTH: usize = 3;
/// At a dead end, a beam widens once, or up to the square of its width if that is no more than this.
pub(crate) const NARROW_BEAM: usize = 1024;
/// A beam's layer first takes the moves within this much of what the last one cut off.
pub(crate) const BEAM_MARGIN: i64 = 4 * SLACK_PER_BIT as i64;

/// Each state holds a number for each of this many capacity cuts.
pub(crate) const FOLLOWED_CAPACITY_CUTS: usize = 24;

// Dominance.

/// Each move to one set of jobs is compared with this many of the best, and with one of the same free times.
/// More rivals cost more than they remove.
pub(crate) const LEADERS: usize = 3;

// The lookahead.

/// How far it looks at least and at most, in mean lengths of a job.
pub(crate) const LOOKAHEAD_LENGTHS: [f64; 2] = [1.5, 3.5];
/// In between, it takes this many vertices for each move, so that labeling costs about as much as sifting.
pub(crate) const LOOKAHEAD_VERTICES_PER_MOVE: usize = 4;
/// Fewer moves to one set of jobs do not pay for labeling it again.
pub(crate) const LOOKAHEAD_LEAST_MOVES: usize = 60;
/// What a partial schedule goes on to cost if it is not dropped, beside what a round costs for
/// each vertex or partial schedule, and for each machine of a lane.
pub(crate) const STATE_WORTH: usize = 2000;
pub(crate) const VISIT_COST: usize = 4;
pub(crate) const STEP_COST: usize = 60;
/// The rounds in a row that may pass without paying.
pub(crate) const LOOKAHEAD_PATIENCE: usize = 3;
/// A step aims this share of the limit beyond it, or it would only ever come close.
pub(crate) const OVERSHOOT: f32 = 0.03;
/// The share of the last direction that stays, against zigzag.
pub(crate) const MOMENTUM: f32 = 0.5;

// Threads and the clock.

/// So many states or moves take some tens of microseconds, which is worth a thread, or a look at the clock.
pub(crate) const CHUNK: usize = 256;
