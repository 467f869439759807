//! Random draws that are the same on every platform.

use rand::{Rng, RngExt};

/// It draws through `u32`, since `usize` differs.
pub(crate) fn below(count: usize, random: &mut impl Rng) -> usize {
    random.random_range(0..count as u32) as usize
}

/// About `-ln u` for the share `u` of all words that are below this one. It needs no library's logarithm.
#[inline]
pub(crate) fn surprise(word: u32) -> f64 {
    let bits = (f64::from(word) + 1.0).to_bits() as f64 / (1_u64 << 52) as f64 - 1023.0;
    std::f64::consts::LN_2 * (32.0 - bits)
}
