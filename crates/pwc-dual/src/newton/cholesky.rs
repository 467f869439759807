//! A dense Cholesky factorisation whose inner loop runs on the widest vectors that there are.

use pulp::{Arch, Simd, WithSimd};

use crate::numeric::dot;

/// `L` of `A = L Lᵀ`, row after row.
pub(super) struct Cholesky {
    size: usize,
    factor: Vec<f64>,
}

impl Cholesky {
    /// Factors `matrix + diag(shift)`. The matrix is positive semidefinite up to rounding, and
    /// the shift is positive, so a pivot that rounding takes below its shift is put back.
    pub(super) fn new(matrix: &[f64], shift: &[f64], arch: Arch) -> Self {
        let mut factor = matrix.to_vec();
        arch.dispatch(Factorise { factor: &mut factor, shift });
        Self { size: shift.len(), factor }
    }

    /// Solves `A x = b`.
    pub(super) fn solve(&self, mut b: Vec<f64>) -> Vec<f64> {
        for (i, row) in self.factor.chunks_exact(self.size).enumerate() {
            b[i] = (b[i] - dot(&row[..i], &b[..i])) / row[i];
        }
        for (i, row) in self.factor.chunks_exact(self.size).enumerate().rev() {
            b[i] /= row[i];
            let x = b[i];
            b[..i].iter_mut().zip(row).for_each(|(b, l)| *b -= l * x);
        }
        b
    }
}

struct Factorise<'a> {
    factor: &'a mut [f64],
    shift: &'a [f64],
}

impl WithSimd for Factorise<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) {
        let size = self.shift.len();
        // Column by column, so that the dot products of one column do not wait for each other.
        for (j, shift) in self.shift.iter().enumerate() {
            let (own, below) = self.factor[j * size..].split_at_mut(size);
            own[j] = (shift + (own[j] - dot(&own[..j], &own[..j])).max(0.0)).sqrt();
            let inverse = 1.0 / own[j];
            for row in below.chunks_exact_mut(size) {
                row[j] = (row[j] - dot(&row[..j], &own[..j])) * inverse;
            }
        }
    }
}
