//! One job, and the one cost function.

use std::cmp::Ordering;

/// A point in time or a length of time, in whole units.
pub type Time = i64;
/// The cost of each unit of time by which a job ends after its due date.
pub type Weight = i64;
/// The value of an [`Objective`](crate::Objective).
pub type Cost = i64;
/// A job's position in [`Instance::jobs`](crate::Instance::jobs).
pub type JobId = usize;

/// One job.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Job {
    /// The processing time, `p_j`. A job of length zero takes up no machine.
    pub length: Time,
    /// The weight, `w_j`.
    pub weight: Weight,
    /// The earliest start, `r_j`.
    pub release: Time,
    /// The due date, `d_j`: the job costs its weight for each unit of time that it ends later. It
    /// is zero unless it is set, which makes that cost the weighted completion time. It may lie
    /// before the release, or be [`Job::NEVER_DUE`].
    pub due: Time,
}

impl Job {
    /// The due date of a job that has none.
    pub const NEVER_DUE: Time = Time::MAX;

    /// A job with the values of one line `p w r` of the text format.
    pub const fn new(length: Time, weight: Weight, release: Time) -> Self {
        Self { length, weight, release, due: 0 }
    }

    /// The same job with a due date.
    #[must_use]
    pub const fn due_at(self, due: Time) -> Self {
        Self { due, ..self }
    }

    /// The job with time counted from `origin`. A release or due date before that becomes zero, which
    /// changes the cost of each later start by one constant.
    #[must_use]
    pub fn counted_from(self, origin: Time) -> Self {
        let [release, due] =
            [self.release, self.due].map(|time| time.saturating_sub(origin).max(0));
        Self { release, due: if self.due == Self::NEVER_DUE { self.due } else { due }, ..self }
    }

    /// What the job costs in the core problem if it starts at `start`: `w max(0, start + p - d)`.
    #[inline]
    pub fn cost_at(&self, start: Time) -> Cost {
        self.weight * (start + self.length).saturating_sub(self.due).max(0)
    }

    /// The last start that is on time. From there on, the cost rises at the job's weight.
    #[inline]
    pub fn last_on_time(&self) -> Time {
        self.due.saturating_sub(self.length)
    }

    /// Compares by `p / w`, exactly: the job that the WSPT rule takes first is the lesser.
    /// Jobs of length zero come before all others.
    #[inline]
    pub fn wspt_cmp(&self, other: &Self) -> Ordering {
        if self.length == 0 || other.length == 0 {
            return (self.length != 0).cmp(&(other.length != 0));
        }
        let cross = |a: &Self, b: &Self| i128::from(a.length) * i128::from(b.weight);
        cross(self, other).cmp(&cross(other, self))
    }
}
