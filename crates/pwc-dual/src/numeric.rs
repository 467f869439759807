//! Sums and products that round alike everywhere, or not at all.

use pwc_model::Time;

/// Sums in eight fixed lanes, so that every vector width rounds alike.
#[inline(always)]
pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<8>(), b.as_chunks::<8>());
    let mut lanes = [0.0; 8];
    for (a, b) in a.iter().zip(b) {
        for lane in 0..8 {
            lanes[lane] += a[lane] * b[lane];
        }
    }
    lanes.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}

#[inline]
pub(crate) fn wide(a: i64, b: i64) -> i128 {
    i128::from(a) * i128::from(b)
}

#[inline(always)]
pub(crate) fn sum(values: &[f64]) -> f64 {
    in_lanes(values, 0.0, |a, b| a + b)
}

#[inline(always)]
pub(crate) fn least(values: &[f64]) -> f64 {
    in_lanes(values, f64::INFINITY, |a, b| if b < a { b } else { a })
}

#[inline(always)]
fn in_lanes(values: &[f64], neutral: f64, join: impl Fn(f64, f64) -> f64) -> f64 {
    let (chunks, rest) = values.as_chunks::<8>();
    let mut lanes = [neutral; 8];
    for chunk in chunks {
        for lane in 0..8 {
            lanes[lane] = join(lanes[lane], chunk[lane]);
        }
    }
    lanes.iter().chain(rest).copied().fold(neutral, join)
}

pub(crate) fn sorted(times: impl Iterator<Item = Time>) -> Vec<Time> {
    let mut times = Vec::from_iter(times);
    times.sort_unstable();
    times
}
