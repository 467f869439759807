//! How far Newton's method trusts its model.

use crate::tuning::*;

/// The damping after a step of this `length`, which has made a share of the `gain` that its slope promised.
pub(crate) fn adapted(damping: f64, length: f64, gain: f64) -> f64 {
    let change = match DAMPING_BY_GAIN.iter().find(|&&(least, _)| gain > least) {
        Some(&(_, change)) if length == 1.0 => change,
        Some(_) => (1.0 / length).min(MOST_DAMPING_RISE),
        None => MOST_DAMPING_RISE,
    };
    (damping * change).clamp(LEAST_CURVATURE, SHORTEST_STEP.recip())
}
