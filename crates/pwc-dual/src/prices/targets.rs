//! From each job's shares of several starts to the one that a schedule should aim at.

use pwc_model::{Job, Time};

use crate::tuning::SURE_SHARE;

/// Rounds jobs by rank, so that of those which are partly on time, as much work is on time by each
/// due date as they have together.
#[derive(Default)]
pub(super) struct Targets {
    owed: f64,
}

impl Targets {
    /// The last start on time, or else the median of the late ones. `shares` are by start.
    pub(super) fn next(
        &mut self,
        job: &Job,
        shares: impl Iterator<Item = (Time, f64)> + Clone,
    ) -> Time {
        let late = shares.filter(|&(start, _)| start > job.last_on_time());
        let (late_share, length) =
            (late.clone().map(|(_, share)| share).sum::<f64>(), job.length as f64);
        self.owed += (1.0 - late_share) * length;
        if late_share < SURE_SHARE || late_share < 1.0 - SURE_SHARE && self.owed > length / 2.0 {
            self.owed -= length;
            return job.last_on_time();
        }
        // The mean of the middle half is smoother than the median, and as deaf to a far second choice.
        let (mut before, mut sum) = (0.0, 0.0);
        for (start, share) in late {
            let after = before + share / late_share;
            sum += start as f64 * (after.clamp(0.25, 0.75) - f64::clamp(before, 0.25, 0.75));
            before = after;
        }
        (2.0 * sum) as Time
    }
}
