//! The times at which the machines are free, rising.

use pwc_model::{Job, Time};

/// Puts the job on the machine that is free first, and returns its start.
pub(crate) fn run(free: &mut [Time], job: &Job) -> Time {
    let start = job.release.max(free[0]);
    free[0] = start + job.length;
    let earlier = free[1..].partition_point(|&time| time < free[0]);
    free[..=earlier].rotate_left(1);
    start
}
