//! Seeded random numbers that stay the same in every release.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

/// Uniform integers straight from the ChaCha8 stream. Libraries may change how they map a stream
/// to a range, and that would change every published instance.
pub struct Draws(ChaCha8Rng);

impl Draws {
    /// The stream of this seed.
    pub fn new(seed: u64) -> Self {
        let mut key = [0; 32];
        key[..8].copy_from_slice(&seed.to_le_bytes());
        Self(ChaCha8Rng::from_seed(key))
    }

    /// A value from `low` to `high`, both included.
    pub fn between(&mut self, low: i64, high: i64) -> i64 {
        let count = high.abs_diff(low) + 1;
        let unbiased = u64::MAX - u64::MAX % count;
        loop {
            let draw = self.0.next_u64();
            if draw < unbiased {
                return low + (draw % count) as i64;
            }
        }
    }

    /// One of these.
    pub fn among(&mut self, values: &[i64]) -> i64 {
        values[self.between(1, values.len() as i64) as usize - 1]
    }
}
