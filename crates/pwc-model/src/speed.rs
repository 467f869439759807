//! How fast a machine works, as an exact fraction.

use std::cmp::Ordering;

use crate::job::Time;

/// A machine needs a job's length divided by this, rounded up. It is one by default.
#[derive(Clone, Copy, Debug)]
pub struct Speed {
    work: u32,
    time: u32,
}

impl Speed {
    /// So much `work` in so much `time`. `None` if either is zero.
    pub const fn new(work: u32, time: u32) -> Option<Self> {
        if work == 0 || time == 0 { None } else { Some(Self { work, time }) }
    }

    /// It stops at [`Time::MAX`], which no instance has room for.
    #[inline]
    pub(crate) fn time_for(self, length: Time) -> Time {
        if self.work == self.time {
            return length;
        }
        if let Some(scaled) = length.checked_mul(self.time.into()) {
            return (scaled as u64).div_ceil(self.work.into()) as Time;
        }
        let time = (length as u128 * u128::from(self.time)).div_ceil(self.work.into());
        time.try_into().unwrap_or(Time::MAX)
    }
}

impl Default for Speed {
    fn default() -> Self {
        Self { work: 1, time: 1 }
    }
}

impl Ord for Speed {
    fn cmp(&self, other: &Self) -> Ordering {
        let cross = |a: &Self, b: &Self| u64::from(a.work) * u64::from(b.time);
        cross(self, other).cmp(&cross(other, self))
    }
}

impl PartialOrd for Speed {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Speed {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Speed {}
