//! Jobs and machines, with the range check that all later arithmetic relies on.

use std::cmp::Ordering;

/// A point in time or a length of time, in whole units.
pub type Time = i64;
/// The cost of one unit of a job's completion time.
pub type Weight = i64;
/// A total weighted completion time.
pub type Cost = i64;
/// A job's position in [`Instance::jobs`].
pub type JobId = usize;

/// Jobs and a number of identical machines.
///
/// No value is negative, and a schedule that ends by [`Instance::latest_end`] costs at most
/// [`Instance::MAX_COST`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instance {
    machines: usize,
    jobs: Vec<Job>,
    latest_end: Time,
}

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
}

/// Why some jobs and machines are not an [`Instance`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum InstanceError {
    /// The machine count is zero or above [`Instance::MAX_MACHINES`].
    #[error("the number of machines must be from 1 to {}, not {}", Instance::MAX_MACHINES, .0)]
    Machines(usize),
    /// There are more jobs than [`Instance::MAX_JOBS`].
    #[error("{} jobs are more than the limit of {}", .0, Instance::MAX_JOBS)]
    TooManyJobs(usize),
    /// This job has a negative length, weight or release date.
    #[error("job {} has a negative length, weight or release date", .0 + 1)]
    Negative(JobId),
    /// A schedule could cost more than [`Instance::MAX_COST`].
    #[error(
        "the numbers are too large: total weight times (last release date + total length) \
         must not pass 2^60; use a coarser time unit or smaller weights"
    )]
    Range,
}

impl Instance {
    /// The most jobs that an instance may have.
    pub const MAX_JOBS: usize = 5_000_000;
    /// The most machines that an instance may have.
    pub const MAX_MACHINES: usize = 1_000_000;
    /// The limit on total weight times [`Instance::latest_end`], and on each of the two.
    pub const MAX_COST: Cost = 1 << 60;

    /// Checks the values and their range.
    pub fn new(machines: usize, jobs: Vec<Job>) -> Result<Self, InstanceError> {
        if !(1..=Self::MAX_MACHINES).contains(&machines) {
            return Err(InstanceError::Machines(machines));
        }
        if jobs.len() > Self::MAX_JOBS {
            return Err(InstanceError::TooManyJobs(jobs.len()));
        }
        if let Some(job) = jobs.iter().position(|j| j.length.min(j.weight).min(j.release) < 0) {
            return Err(InstanceError::Negative(job));
        }
        let total =
            |field: fn(&Job) -> i64| jobs.iter().map(|j| i128::from(field(j))).sum::<i128>();
        let last_release = jobs.iter().map(|job| job.release).max().unwrap_or(0);
        let latest_end = i128::from(last_release) + total(|job| job.length);
        let worst_cost = total(|job| job.weight).max(1).saturating_mul(latest_end.max(1));
        if worst_cost > i128::from(Self::MAX_COST) {
            return Err(InstanceError::Range);
        }
        Ok(Self { machines, jobs, latest_end: latest_end as Time })
    }

    /// The number of machines, at least one.
    #[inline]
    pub fn machines(&self) -> usize {
        self.machines
    }

    /// The jobs; a [`JobId`] is a position here.
    #[inline]
    pub fn jobs(&self) -> &[Job] {
        &self.jobs
    }

    /// The last release date plus the total length: no schedule without needless waits ends later.
    pub fn latest_end(&self) -> Time {
        self.latest_end
    }

    /// The paper's `T` (equation 1): some optimal schedule ends by this time.
    pub fn horizon(&self) -> Time {
        let longest = self.jobs.iter().map(|job| job.length).max().unwrap_or(0);
        let work: Time = self.jobs.iter().map(|job| job.length).sum();
        let last_release = self.latest_end - work;
        last_release + (work - longest) / self.machines as Time + longest
    }

    /// The jobs that have a length, by rank: in WSPT order, with ties by release date and then by id.
    pub fn ranked(&self) -> Vec<JobId> {
        let mut keyed: Vec<_> = self.jobs.iter().copied().zip(0..).collect();
        keyed.retain(|(job, _)| job.length > 0);
        keyed.sort_unstable_by(|(a, i), (b, j)| {
            a.wspt_cmp(b).then((a.release, i).cmp(&(b.release, j)))
        });
        keyed.into_iter().map(|(_, id)| id).collect()
    }

    /// `Σ w_j r_j`: a schedule's cost less this constant is its weighted flow time.
    pub fn weighted_releases(&self) -> Cost {
        self.jobs.iter().map(|job| job.weight * job.release).sum()
    }

    /// `Σ w_j (r_j + p_j)`, the cost if no job had to wait: a lower bound.
    pub fn no_wait_cost(&self) -> Cost {
        self.jobs.iter().map(|job| job.cost_at(job.release)).sum()
    }
}

impl Job {
    /// A job with the values of one line `p w r` of the text format.
    pub const fn new(length: Time, weight: Weight, release: Time) -> Self {
        Self { length, weight, release }
    }

    /// The weighted completion time if the job starts at `start`.
    #[inline]
    pub fn cost_at(&self, start: Time) -> Cost {
        self.weight * (start + self.length)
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_range_limit_is_exact() {
        let with_release = |release| Instance::new(1, vec![Job::new(1, 1 << 30, release)]);
        assert!(with_release((1 << 30) - 1).is_ok());
        assert_eq!(with_release(1 << 30), Err(InstanceError::Range));
        let extreme = vec![Job::new(i64::MAX, i64::MAX, i64::MAX); 3];
        assert_eq!(Instance::new(1, extreme), Err(InstanceError::Range));
        assert_eq!(Instance::new(1, vec![Job::new(i64::MAX, 0, 1)]), Err(InstanceError::Range));
    }

    #[test]
    fn rejects_negative_values_and_no_machines() {
        let jobs = vec![Job::new(1, 1, 0), Job::new(1, -1, 0)];
        assert_eq!(Instance::new(1, jobs), Err(InstanceError::Negative(1)));
        assert_eq!(Instance::new(0, vec![]), Err(InstanceError::Machines(0)));
    }

    #[test]
    fn the_horizon_is_equation_one() {
        let jobs = vec![Job::new(5, 1, 0), Job::new(4, 1, 7), Job::new(4, 1, 2)];
        assert_eq!(Instance::new(3, jobs).unwrap().horizon(), (13 + 2 * 5) / 3 + 7);
    }
}
