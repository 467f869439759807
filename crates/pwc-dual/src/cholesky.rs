//! A dense Cholesky factorisation whose inner loop runs on the widest vectors that there are.

use pulp::{Arch, Simd, WithSimd};
use pwc_search::Threads;

use crate::numeric::dot;
use crate::tuning::{JOBS_PER_THREAD, PANEL};

/// The inner loop makes this many columns of two rows, and sums in as many fixed lanes, so that
/// every vector width rounds alike.
const STRIP: usize = 4;

/// `L` of `A = L Lᵀ`, row after row, padded to whole strips.
pub(crate) struct Cholesky {
    stride: usize,
    factor: Vec<f64>,
}

impl Cholesky {
    /// Factors `matrix + diag(shift)`, of which it reads the lower triangle. The matrix is positive
    /// semidefinite up to rounding, and the shift is positive, so a pivot that rounding takes below
    /// its shift is put back.
    pub(crate) fn new(matrix: &[f64], shift: &[f64], arch: Arch, threads: Threads) -> Self {
        let (size, stride) = (shift.len(), shift.len().next_multiple_of(STRIP));
        let mut factor = vec![0.0; stride * stride];
        for (row, (to, from)) in factor.chunks_mut(stride).zip(matrix.chunks(size)).enumerate() {
            to[..=row].copy_from_slice(&from[..=row]);
        }
        for first in (0..stride).step_by(PANEL) {
            let rows = PANEL.min(stride - first);
            let (panel, below) = factor[first * stride..].split_at_mut(rows * stride);
            for done in (0..rows).step_by(STRIP) {
                let (strip, later) = panel[done * stride..].split_at_mut(STRIP * stride);
                factor_corner(strip, first + done, shift);
                arch.dispatch(Eliminate {
                    pivots: strip,
                    first: first + done,
                    rows: later,
                    stride,
                });
            }
            let parts = threads.parts(below.len() / stride, JOBS_PER_THREAD);
            let part = (below.len() / stride).div_ceil(parts).next_multiple_of(2).max(2) * stride;
            threads.map(below.chunks_mut(part).collect(), |rows| {
                arch.dispatch(Eliminate { pivots: panel, first, rows, stride });
            });
        }
        Self { stride, factor }
    }

    /// Solves `A x = b`.
    pub(crate) fn solve(&self, mut b: Vec<f64>) -> Vec<f64> {
        let rows = self.factor.chunks_exact(self.stride).take(b.len()).enumerate();
        for (i, row) in rows.clone() {
            b[i] = (b[i] - dot(&row[..i], &b[..i])) / row[i];
        }
        for (i, row) in rows.rev() {
            b[i] /= row[i];
            let x = b[i];
            b[..i].iter_mut().zip(row).for_each(|(b, l)| *b -= l * x);
        }
        b
    }
}

/// Finishes the rows of one strip, whose columns before `first` are done.
fn factor_corner(strip: &mut [f64], first: usize, shift: &[f64]) {
    let stride = strip.len() / STRIP;
    for j in first..first + STRIP {
        let (own, below) = strip[(j - first) * stride..].split_at_mut(stride);
        let shift = shift.get(j).unwrap_or(&1.0);
        own[j] = (shift + (own[j] - dot(&own[..j], &own[..j])).max(0.0)).sqrt();
        for row in below.chunks_exact_mut(stride) {
            row[j] = (row[j] - dot(&row[..j], &own[..j])) / own[j];
        }
    }
}

/// Makes those columns of `rows` whose `pivots`, the rows from `first` on, are finished.
struct Eliminate<'a> {
    pivots: &'a [f64],
    first: usize,
    rows: &'a mut [f64],
    stride: usize,
}

impl WithSimd for Eliminate<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) {
        let Self { pivots, first, rows, stride } = self;
        for pair in rows.chunks_exact_mut(2 * stride) {
            let (upper, lower) = pair.split_at_mut(stride);
            for (strip, done) in pivots.chunks_exact(STRIP * stride).zip((first..).step_by(STRIP)) {
                let pivot = |column: usize| &strip[column * stride..][..done];
                let sums = products(
                    [&upper[..done], &lower[..done]],
                    [pivot(0), pivot(1), pivot(2), pivot(3)],
                );
                let [x, y] = [&mut *upper, &mut *lower].map(|row| &mut row[done..done + STRIP]);
                for column in 0..STRIP {
                    let pivot = &strip[column * stride + done..][..STRIP];
                    let (inverse, mut left) = (
                        1.0 / pivot[column],
                        [x[column] - sums[0][column], y[column] - sums[1][column]],
                    );
                    for before in 0..column {
                        left = [
                            left[0] - x[before] * pivot[before],
                            left[1] - y[before] * pivot[before],
                        ];
                    }
                    (x[column], y[column]) = (left[0] * inverse, left[1] * inverse);
                }
            }
        }
    }
}

/// The dot product of each row with each pivot. All are whole strips, and equally long.
#[inline(always)]
fn products(rows: [&[f64]; 2], pivots: [&[f64]; STRIP]) -> [[f64; STRIP]; 2] {
    let count = rows[0].len() / STRIP;
    let rows = rows.map(|row| &row.as_chunks::<STRIP>().0[..count]);
    let pivots = pivots.map(|pivot| &pivot.as_chunks::<STRIP>().0[..count]);
    let mut sums = [[[0.0; STRIP]; STRIP]; 2];
    for at in 0..count {
        for row in 0..2 {
            for column in 0..STRIP {
                for lane in 0..STRIP {
                    sums[row][column][lane] += rows[row][at][lane] * pivots[column][at][lane];
                }
            }
        }
    }
    // Keeps the compiler from turning the lanes across the sums.
    let sums = std::hint::black_box(sums);
    sums.map(|row| row.map(|[a, b, c, d]| (a + b) + (c + d)))
}

#[cfg(test)]
mod tests {
    use pwc_model::testing::Draws;

    use super::*;

    #[test]
    fn it_solves_alike_on_any_vectors_and_threads() {
        for size in [1, 3, 4, 33, 2 * JOBS_PER_THREAD + PANEL + 3] {
            let mut draws = Draws::new(size as u64);
            let mut vector = || Vec::from_iter((0..size).map(|_| draws.between(-3, 3) as f64));
            let (roots, x): (Vec<_>, _) = ((0..size).map(|_| vector()).collect(), vector());
            let matrix: Vec<f64> =
                roots.iter().flat_map(|a| roots.iter().map(|b| dot(a, b))).collect();
            let b: Vec<f64> =
                matrix.chunks(size).zip(&x).map(|(row, own)| dot(row, &x) + own).collect();
            let solve = |arch, threads| {
                Cholesky::new(&matrix, &vec![1.0; size], arch, threads).solve(b.clone())
            };
            let found = solve(Arch::Scalar, Threads::ONE);
            assert!(found.iter().zip(&x).all(|(a, b)| (a - b).abs() < 1e-9), "{size}");
            assert_eq!(Threads::with(2, |threads| solve(Arch::new(), threads)), found);
        }
    }
}
