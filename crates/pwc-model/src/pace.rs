//! Looking at a [`Stop`] from a hot loop without reading the clock at every step.

use crate::{Stop, StopReason};

/// Checks a [`Stop`] at the first step, then once for each stretch of work.
pub struct Pace<'a> {
    stop: &'a Stop,
    left: usize,
}

impl<'a> Pace<'a> {
    /// About a tenth of a millisecond of simple steps.
    const STRETCH: usize = 1 << 16;

    /// Starts with a check due.
    pub fn new(stop: &'a Stop) -> Self {
        Self { stop, left: 0 }
    }

    /// Counts `steps` simple steps, and fails if a check is due and says so.
    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<(), StopReason> {
        if steps < self.left {
            self.left -= steps;
            return Ok(());
        }
        self.left = Self::STRETCH;
        self.stop.check()
    }
}
