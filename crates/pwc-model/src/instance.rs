//! Jobs and machines, with the range check that all later arithmetic relies on.

use std::sync::Arc;

use crate::job::{Cost, Job, JobId, Time};
use crate::shop::Shop;

/// Jobs and a number of identical machines, or [machines that differ](Instance::on_machines).
///
/// No value but a due date is negative, and a schedule that ends by [`Instance::latest_end`] costs at most
/// [`Instance::MAX_COST`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instance {
    machines: usize,
    jobs: Vec<Job>,
    latest_end: Time,
    objective: Objective,
    /// `None` for the core problem.
    pub(crate) shop: Option<Arc<Shop>>,
}

/// What a schedule's cost is. Both are `Σ w_j max(0, C_j - d_j)`, so the solvers know only that.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Objective {
    /// The total weighted completion time: every due date is zero.
    #[default]
    Completion,
    /// The total weighted tardiness.
    Tardiness,
}

impl Objective {
    /// The name that the `pwc` command and its results use.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Completion => "completion",
            Self::Tardiness => "tardiness",
        }
    }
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
    /// This machine has a negative time, or a span that ends before it starts.
    #[error("machine {} has a negative time, or a span that ends before it starts", .0 + 1)]
    MachineTimes(usize),
    /// This job names this machine, which does not exist.
    #[error("job {} names machine {}, which does not exist", .0 + 1, .1.saturating_add(1))]
    NoSuchMachine(JobId, usize),
    /// This job has two lengths on this machine.
    #[error("job {} has two lengths on machine {}", .0 + 1, .1 + 1)]
    TwoLengths(JobId, usize),
    /// This job has a negative value among its [`Needs`](crate::Needs).
    #[error("job {} has a negative length on a machine, latest end or fixed start", .0 + 1)]
    NegativeNeed(JobId),
}

impl Instance {
    /// The most jobs that an instance may have.
    pub const MAX_JOBS: usize = 5_000_000;
    /// The most machines that an instance may have.
    pub const MAX_MACHINES: usize = 1_000_000;
    /// The limit on total weight times [`Instance::latest_end`], and on each of the two. A due date
    /// before zero adds to that time.
    pub const MAX_COST: Cost = 1 << 60;

    /// Checks the values and their range. The objective is tardiness if any job has a due date
    /// other than zero.
    pub fn new(machines: usize, jobs: Vec<Job>) -> Result<Self, InstanceError> {
        Self::check_values(machines, &jobs)?;
        let total =
            |field: fn(&Job) -> i64| jobs.iter().map(|j| i128::from(field(j))).sum::<i128>();
        let totals = (total(|job| job.length), total(|job| job.weight));
        Self::in_range(machines, jobs, totals, 0)
    }

    pub(crate) fn check_values(machines: usize, jobs: &[Job]) -> Result<(), InstanceError> {
        if !(1..=Self::MAX_MACHINES).contains(&machines) {
            return Err(InstanceError::Machines(machines));
        }
        if jobs.len() > Self::MAX_JOBS {
            return Err(InstanceError::TooManyJobs(jobs.len()));
        }
        let negative = jobs.iter().position(|j| j.length.min(j.weight).min(j.release) < 0);
        negative.map_or(Ok(()), |job| Err(InstanceError::Negative(job)))
    }

    /// The jobs take at most `work` and weigh at most `weight`. Machines are free from `clear_from` on.
    pub(crate) fn in_range(
        machines: usize,
        jobs: Vec<Job>,
        (work, weight): (i128, i128),
        clear_from: Time,
    ) -> Result<Self, InstanceError> {
        let last_release = jobs.iter().map(|job| job.release).fold(clear_from, Time::max);
        let latest_end = i128::from(last_release) + work;
        let overdue = -i128::from(jobs.iter().map(|job| job.due).fold(0, Time::min));
        let worst_cost = weight.max(1).saturating_mul((latest_end + overdue).max(1));
        if worst_cost > i128::from(Self::MAX_COST) {
            return Err(InstanceError::Range);
        }
        let has_due_dates = jobs.iter().any(|job| job.due != 0);
        let objective = if has_due_dates { Objective::Tardiness } else { Objective::Completion };
        Ok(Self { machines, jobs, latest_end: latest_end as Time, objective, shop: None })
    }

    /// The same jobs under this objective. Completion time sets every due date to zero.
    #[must_use]
    pub fn with_objective(mut self, objective: Objective) -> Self {
        if objective == Objective::Completion {
            self.jobs.iter_mut().for_each(|job| job.due = 0);
        }
        Self { objective, ..self }
    }

    /// What a schedule's cost is.
    #[inline]
    pub fn objective(&self) -> Objective {
        self.objective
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
    /// Where machines differ, it allows for the last span of any, and for each job's longest length.
    pub fn latest_end(&self) -> Time {
        self.latest_end
    }

    /// The paper's `T` (equation 1): some optimal schedule ends by this time.
    /// Beyond the core problem it is [`Instance::latest_end`], and [`Kind::horizon`](crate::Kind::horizon) is tighter.
    pub fn horizon(&self) -> Time {
        if self.shop.is_some() {
            return self.latest_end;
        }
        let longest = self.jobs.iter().map(|job| job.length).max().unwrap_or(0);
        let work: Time = self.jobs.iter().map(|job| job.length).sum();
        let last_release = self.latest_end - work;
        last_release + (work - longest) / self.machines as Time + longest
    }

    /// The jobs that have a length, by rank: by due date, then in WSPT order, then by release date
    /// and by id.
    pub fn ranked(&self) -> Vec<JobId> {
        let mut keyed: Vec<_> = self.jobs.iter().copied().zip(0..).collect();
        keyed.retain(|(job, _)| job.length > 0);
        keyed.sort_unstable_by(|(a, i), (b, j)| {
            a.due.cmp(&b.due).then_with(|| a.wspt_cmp(b)).then((a.release, i).cmp(&(b.release, j)))
        });
        keyed.into_iter().map(|(_, id)| id).collect()
    }

    /// `Σ w_j r_j`: a weighted completion time less this constant is its weighted flow time.
    pub fn weighted_releases(&self) -> Cost {
        self.jobs.iter().map(|job| job.weight * job.release).sum()
    }

    /// The cost if no job had to wait: a lower bound.
    pub fn no_wait_cost(&self) -> Cost {
        self.jobs.iter().map(|job| job.cost_at(job.release)).sum()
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
    fn a_due_date_before_zero_counts_towards_the_range() {
        let due_at = |due| Instance::new(1, vec![Job::new(1, 1 << 30, 0).due_at(due)]);
        assert_eq!(due_at(1 - (1 << 30)).unwrap().no_wait_cost(), Instance::MAX_COST);
        assert_eq!([due_at(-1 << 30), due_at(Time::MIN)], [const { Err(InstanceError::Range) }; 2]);
        assert_eq!(due_at(Job::NEVER_DUE).unwrap().no_wait_cost(), 0);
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
