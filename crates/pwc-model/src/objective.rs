//! What a schedule's cost is, and the one shape that a job's share of it has.

use crate::job::{Cost, Time, Weight};

/// What a schedule's cost is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Objective {
    /// The total weighted completion time: every due date is zero.
    #[default]
    Completion,
    /// The total weighted tardiness.
    Tardiness,
    /// That, and each job's [earliness](crate::Instance::earliness) times the time by which it is early.
    JustInTime,
    /// The total weight of the jobs that end after their due date.
    LateJobs,
    /// The largest end less its due date, which may be negative. It is zero if no job has a due date.
    Lateness,
    /// The last end: every due date is zero.
    Makespan,
}

impl Objective {
    /// All of them.
    pub const ALL: &[Self] = &[
        Self::Completion,
        Self::Tardiness,
        Self::JustInTime,
        Self::LateJobs,
        Self::Lateness,
        Self::Makespan,
    ];

    /// The name that the `pwc` command and its results use.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Completion => "completion",
            Self::Tardiness => "tardiness",
            Self::JustInTime => "just-in-time",
            Self::LateJobs => "late-jobs",
            Self::Lateness => "lateness",
            Self::Makespan => "makespan",
        }
    }

    /// Whether due dates count. Otherwise they are all zero.
    #[inline]
    pub const fn uses_due_dates(self) -> bool {
        !matches!(self, Self::Completion | Self::Makespan)
    }

    /// Whether the cost is the sum of the jobs' costs. Otherwise it is the largest, and weights do not count.
    #[inline]
    pub const fn is_sum(self) -> bool {
        !matches!(self, Self::Lateness | Self::Makespan)
    }

    /// Whether the cost is `Σ w_j max(0, C_j - d_j)`, as in the core problem.
    #[doc(hidden)]
    #[inline]
    pub const fn is_ramp(self) -> bool {
        matches!(self, Self::Completion | Self::Tardiness)
    }

    /// Whether each job's cost grows at one rate from time zero on.
    #[doc(hidden)]
    #[inline]
    pub const fn is_linear(self) -> bool {
        matches!(self, Self::Completion)
    }

    /// Whether a job may cost less for ending later.
    #[doc(hidden)]
    #[inline]
    pub const fn rewards_waiting(self) -> bool {
        matches!(self, Self::JustInTime)
    }

    /// Whether a job's cost jumps at its due date, and does not grow after.
    #[doc(hidden)]
    #[inline]
    pub const fn jumps(self) -> bool {
        matches!(self, Self::LateJobs)
    }
}

/// What a job adds to a sum, by its end. It is zero at the due date, and linear on each side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Penalty {
    /// The due date.
    pub due: Time,
    /// For each unit of time before that.
    pub early: Weight,
    /// For being late at all. It is zero unless both slopes are.
    pub jump: Cost,
    /// For each unit of time after it.
    pub late: Weight,
}

impl Penalty {
    /// The cost of this end.
    #[inline]
    pub fn at(&self, end: Time) -> Cost {
        match end.saturating_sub(self.due) {
            late @ 1.. => self.jump + self.late * late,
            early => -(self.early * early),
        }
    }

    /// An end after this time never costs less than one at it.
    #[inline]
    pub fn worth_waiting_until(&self) -> Time {
        if self.early > 0 { self.due } else { 0 }
    }

    /// The least and the most that a `delay` adds, for the ends from `first` to `last`.
    #[inline]
    pub fn losses(&self, [first, last]: [Time; 2], delay: Time) -> [Cost; 2] {
        let losses = [first, last].map(|end| self.at(end + delay) - self.at(end));
        match self.jump > 0 && first <= self.due && self.due < last + delay {
            true => [losses[0].min(losses[1]), self.jump],
            false => losses,
        }
    }
}
