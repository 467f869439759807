//! Buckets of time, for a diagram that would be too large with every start.
//!
//! A vertex then stands for all starts of a job in one bucket that end in one bucket. A path may end
//! a job late in a bucket and start the next early in it, so it is made to pay for that: at each end
//! it gets a credit for the rest of the bucket, which it gives back at the next start. On a real
//! schedule the two cancel, or the credit is the greater.

use pwc_model::{Job, Time};

/// Surcharges are counted in this fraction of a unit of cost.
pub(crate) const SURCHARGE_BITS: u32 = 4;

#[derive(Debug)]
pub(crate) struct Buckets {
    /// A bucket is two to this power long.
    pub(crate) bits: u32,
    /// The price of time in each, in the unit of surcharges.
    pub(crate) prices: Vec<i64>,
    /// A toll counts a surcharge shifted right by this much.
    pub(crate) toll_shift: u32,
}

impl Buckets {
    #[inline]
    pub(crate) fn of(&self, time: Time) -> usize {
        (time >> self.bits) as usize
    }

    /// The time from `time` to the last of its bucket.
    #[inline]
    fn rest(&self, time: Time) -> Time {
        !time & ((1 << self.bits) - 1)
    }

    /// The last start that has the buckets of this one.
    #[inline]
    pub(crate) fn last_like(&self, job: &Job, start: Time) -> Time {
        start + self.rest(start).min(self.rest(start + job.length))
    }

    #[inline]
    pub(crate) fn credit(&self, time: Time) -> i64 {
        self.prices[self.of(time)] * self.rest(time)
    }

    /// What the job costs beyond its cost at `first` if it starts at `start`, on a machine that
    /// gives this credit back.
    #[inline]
    pub(crate) fn surcharge(&self, job: &Job, first: Time, start: Time, credit: i64) -> i64 {
        let later = (job.cost_at(start) - job.cost_at(first)) << SURCHARGE_BITS;
        later + credit - self.credit(start + job.length)
    }

    /// The least surcharge of the starts from `first` on, after a job that ends in their bucket.
    #[inline]
    pub(crate) fn least_surcharge(&self, job: &Job, first: Time) -> i64 {
        let last = self.last_like(job, first);
        let at = |start| self.surcharge(job, first, start, self.credit(start));
        at(first).min(at(last)).min(at(job.last_on_time().clamp(first, last)))
    }
}
