//! Where and when one job runs.

use crate::job::Time;

/// A job's machine and start time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Placement {
    /// The machine, counted from zero.
    pub machine: usize,
    /// The start time.
    pub start: Time,
}

impl Placement {
    /// A start on a machine counted from zero.
    pub const fn new(machine: usize, start: Time) -> Self {
        Self { machine, start }
    }
}
