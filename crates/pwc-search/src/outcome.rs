//! What a solve reports.

use pwc_model::{Cost, Instance, JobId, Schedule, StopReason, Unsupported, Violation};

use crate::Method;

/// A checked schedule, and a proof of how good it is.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The best schedule found.
    pub schedule: Schedule,
    /// Its cost, under the instance's objective.
    pub cost: Cost,
    /// No schedule costs less than this.
    pub lower_bound: Cost,
    /// Why the search ended: [`StopReason::Proved`] exactly when the bound equals the cost.
    pub stop_reason: StopReason,
    /// The bound of the root relaxation, not rounded, where the method has one.
    pub root_bound: Option<f64>,
    /// The nodes of the search tree that were solved below the root.
    pub nodes: u64,
}

/// The state of a running search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The cost of the best schedule so far.
    pub cost: Cost,
    /// The best lower bound so far.
    pub lower_bound: Cost,
}

/// Makes the best schedule so far, which takes as long as a sort. It may cost less than the [`Progress`] says.
#[doc(hidden)]
pub type BestSoFar<'a> = &'a dyn Fn() -> Schedule;

/// Is called at the start of a search, and whenever the cost or the bound improves.
#[doc(hidden)]
pub type Observer<'a> = &'a mut (dyn FnMut(Progress, BestSoFar) + Send);

/// Why there is no [`Outcome`].
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError {
    /// [`Settings::gap`](crate::Settings::gap) or [`steady`](crate::Settings::steady) is negative or not a number.
    #[error("the gap must be a percentage, zero or more")]
    Gap,
    /// The warm start is not feasible.
    #[error("the warm start is not feasible: {0}")]
    WarmStart(Violation),
    /// The method cannot hold the instance within the memory limit; the text gives the size.
    #[error("{0}; the method `auto` takes any size")]
    TooLarge(String),
    /// The method is one of the paper's exact ones, and was asked of `pwc-auto`, which has no HiGHS.
    #[error("the method `{0}` needs HiGHS; call it through the crate pwc-bnp")]
    NeedsHighs(Method),
    /// HiGHS or the operating system failed; the text says how.
    #[error("the solver failed: {0}")]
    Failed(String),
    /// The method knows only the core problem, and the instance is more.
    #[error(transparent)]
    Unsupported(#[from] Unsupported),
    /// No schedule within the latest ends and fixed starts was found.
    #[error("{}; the best attempt leaves {} late", no_schedule(*.is_proved), some_of(.late))]
    #[non_exhaustive]
    NoSchedule {
        /// Whether none exists.
        is_proved: bool,
        /// The jobs that miss a limit in the best attempt, by the total time missed.
        late: Vec<JobId>,
    },
}

impl SolveError {
    #[doc(hidden)]
    pub fn no_schedule(is_proved: bool, late: Vec<JobId>) -> Self {
        Self::NoSchedule { is_proved, late }
    }
}

fn no_schedule(is_proved: bool) -> &'static str {
    match is_proved {
        true => "no schedule keeps every latest end and fixed start",
        false => "no schedule was found that keeps every latest end and fixed start",
    }
}

fn some_of(jobs: &[JobId]) -> String {
    const NAMED: usize = 10;
    let named = Vec::from_iter(jobs.iter().take(NAMED).map(|job| (job + 1).to_string())).join(", ");
    match jobs.len() {
        1 => format!("job {named}"),
        count if count <= NAMED => format!("jobs {named}"),
        count => format!("jobs {named} and {} more", count - NAMED),
    }
}

impl Outcome {
    /// That of a search that is interrupted with this feasible schedule and bound.
    #[doc(hidden)]
    pub fn so_far(instance: &Instance, schedule: Schedule, lower_bound: Cost) -> Self {
        let cost = schedule.check(instance).expect("the schedule is feasible");
        let stop_reason =
            if cost == lower_bound { StopReason::Proved } else { StopReason::Interrupted };
        Self { schedule, cost, lower_bound, stop_reason, root_bound: None, nodes: 0 }
    }

    /// The same after a search that has ended for this reason, with a schedule that may since have been changed.
    #[doc(hidden)]
    #[must_use]
    pub fn ended_by(self, reason: StopReason) -> Self {
        let stop_reason = match reason {
            _ if self.is_optimal() => StopReason::Proved,
            StopReason::Proved => StopReason::GapReached,
            reason => reason,
        };
        Self { stop_reason, ..self }
    }

    /// Whether the schedule is proved optimal.
    pub fn is_optimal(&self) -> bool {
        self.lower_bound == self.cost
    }

    /// As [`Progress::gap`].
    pub fn gap(&self) -> f64 {
        self.gap_beyond(0)
    }

    /// As [`Progress::gap_beyond`].
    #[doc(hidden)]
    pub fn gap_beyond(&self, sunk: Cost) -> f64 {
        Progress { cost: self.cost, lower_bound: self.lower_bound }.gap_beyond(sunk)
    }
}

impl Progress {
    #[doc(hidden)]
    pub fn new(cost: Cost, lower_bound: Cost) -> Self {
        Self { cost, lower_bound }
    }

    /// `100 * (cost - lower_bound)` over the larger of the two in size, or zero if they are equal. The
    /// larger is the cost, unless a lateness is negative.
    pub fn gap(&self) -> f64 {
        self.gap_beyond(0)
    }

    /// The same where this part of each cost does not count.
    #[doc(hidden)]
    pub fn gap_beyond(&self, sunk: Cost) -> f64 {
        100.0 * (self.cost - self.lower_bound) as f64
            / (self.cost - sunk).max(sunk - self.lower_bound).max(1) as f64
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_gap_is_over_the_larger_size() {
        let gap = |(cost, lower_bound)| Progress { cost, lower_bound }.gap();
        assert_eq!([(10, 8), (-2, -10), (1, -4), (0, 0)].map(gap), [20.0, 80.0, 125.0, 0.0]);
    }
}
