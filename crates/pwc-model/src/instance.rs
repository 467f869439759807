//! Jobs and machines, with the range check that all later arithmetic relies on.

use std::sync::Arc;

use crate::job::{Cost, Job, JobId, Time, Weight};
use crate::links::{LinkError, Links};
use crate::objective::Objective;
use crate::properties::Properties;
use crate::shop::Shop;
use crate::web::Web;

/// Jobs and a number of identical machines, or [machines that differ](Instance::on_machines).
///
/// No value but a due date is negative, and a schedule that ends by [`Instance::latest_end`] costs at most
/// [`Instance::MAX_COST`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instance {
    machines: usize,
    jobs: Vec<Job>,
    latest_end: Time,
    /// The same for a schedule with forbidden changeovers.
    reach: Time,
    objective: Objective,
    /// Empty if each job's is its weight.
    earliness: Arc<[Weight]>,
    /// `None` for identical machines that are always free, and jobs without limits.
    pub(crate) shop: Option<Arc<Shop>>,
    /// `None` if nothing ties the machines together.
    pub(crate) web: Option<Arc<Web>>,
    properties: Properties,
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
    /// A changeover is negative or on a machine that does not exist, or a family or an attribute's value is not below
    /// [`Changeovers::MAX_FAMILIES`](crate::Changeovers::MAX_FAMILIES).
    #[error(
        "a changeover is negative or names a machine that does not exist, or a family's number is too large"
    )]
    Changeovers,
    /// The [`Links`] do not fit.
    #[error(transparent)]
    Links(#[from] LinkError),
    /// It is never raised: such a job is planned like any other.
    #[doc(hidden)]
    #[error("job {} takes no time on only some of its machines", .0 + 1)]
    SometimesInstant(JobId),
    /// Likewise.
    #[doc(hidden)]
    #[error("job {} is early, and takes no time on only some of its machines", .0 + 1)]
    EarlyInstant(JobId),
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
        Self::assembled(machines, jobs, None)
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

    /// The values are checked, but for their range.
    pub(crate) fn assembled(
        machines: usize,
        jobs: Vec<Job>,
        shop: Option<Arc<Shop>>,
    ) -> Result<Self, InstanceError> {
        let has_due_dates = jobs.iter().any(|job| job.due != 0);
        let objective = if has_due_dates { Objective::Tardiness } else { Objective::Completion };
        let (earliness, properties) = Default::default();
        let instance = Self {
            machines,
            jobs,
            latest_end: 0,
            reach: 0,
            objective,
            earliness,
            shop,
            web: None,
            properties,
        };
        instance.with_properties().in_range()
    }

    fn with_properties(self) -> Self {
        // A new field needs a trait, unless every rule takes it as it takes these. The earliness counts only just in time.
        let Self {
            machines: _,
            jobs: _,
            latest_end: _,
            reach: _,
            earliness: _,
            properties: _,
            objective,
            shop,
            web,
        } = &self;
        let traits = shop.as_ref().map_or(&[][..], |shop| &shop.traits);
        Self { properties: Properties::new(traits, *objective, web.is_some()), ..self }
    }

    /// The same jobs and machines with these links, in place of any others. The crate `pwc-links` solves such an instance.
    /// The methods of all others refuse it, and their calls that only build a schedule do not heed the links.
    pub fn with_links(mut self, links: Links) -> Result<Self, InstanceError> {
        let web = Web::new(links, self.jobs.len(), self.machines)?;
        let Links { waits, holds, setters, .. } = web.links();
        let has_any = !waits.is_empty()
            || !holds.is_empty()
            || setters.is_some() && self.properties.has_changeovers;
        self.web = has_any.then(|| web.into());
        self.with_properties().in_range()
    }

    /// The same without any links.
    #[must_use]
    pub fn without_links(&self) -> Self {
        Self { web: None, ..self.clone() }
            .with_properties()
            .in_range()
            .expect("no number has grown")
    }

    /// What ties the machines together, if anything does.
    pub fn links(&self) -> Option<&Links> {
        self.web().map(Web::links)
    }

    /// The same by job.
    #[doc(hidden)]
    #[inline]
    pub fn web(&self) -> Option<&Web> {
        self.web.as_deref()
    }

    /// What the solvers may count on.
    #[doc(hidden)]
    #[inline]
    pub fn properties(&self) -> &Properties {
        &self.properties
    }

    /// Sets the latest end, unless a cost could be too large.
    fn in_range(mut self) -> Result<Self, InstanceError> {
        let (objective, shop) = (self.objective, self.shop.as_deref());
        let (mut work, mut weight, mut clear_from) = (0, 0, shop.map_or(0, Shop::clear_from));
        clear_from = clear_from.max(self.web().map_or(0, Web::clear_from));
        let (mut first_due, mut last_due) = (0, 0);
        // Each limit may count as a weight of one in an instance that is derived from this one.
        let has_derived_limits = self.properties().has_many_ties || self.web.is_some();
        for (id, job) in self.jobs.iter().enumerate() {
            let has_limit = has_derived_limits || self.has_limit(id);
            let early = if objective.rewards_waiting() { self.earliness(id) } else { 0 };
            // A job with an annex comes with a short one of its weight.
            let annexes = i128::from(self.may_need_annex(id));
            work += i128::from(shop.map_or(job.length, |shop| shop.longest(id))) + 4 * annexes;
            work += i128::from(shop.map_or(0, |shop| shop.longest_changeover(id)));
            if let Some(web) = self.web() {
                let lag = web.waits(id).iter().map(|wait| wait.lag).max().unwrap_or(0);
                work += i128::from(lag) + i128::from(web.longest_mount(id));
            }
            weight += i128::from(job.weight.max(early).max(2 * Weight::from(has_limit))) << annexes;
            clear_from = clear_from.max(job.release).max(if early > 0 { job.due } else { 0 });
            if job.due != Job::NEVER_DUE {
                (first_due, last_due) = (job.due.min(first_due), job.due.max(last_due));
            }
        }
        let last_slot = shop.map_or(0, Shop::siding_end);
        let latest_end = (i128::from(clear_from) + work).max(last_slot.into());
        let slots = if objective.jumps() && last_slot == 0 { self.jobs.len() + 1 } else { 0 };
        let tables = shop
            .filter(|shop| shop.has_forbidden_changeovers())
            .and_then(|shop| shop.changeovers.as_ref());
        let reach = latest_end
            + tables.map_or(0, |it| it.choosy_jobs() as i128 * (i128::from(it.never()) + work));
        let span = reach + slots as i128 - i128::from(first_due);
        if weight.max(1).saturating_mul(span.max(1)) > i128::from(Self::MAX_COST)
            || !objective.is_sum() && last_due > Self::MAX_COST
        {
            return Err(InstanceError::Range);
        }
        (self.latest_end, self.reach) = (latest_end as Time, reach as Time);
        Ok(self)
    }

    /// The same jobs under this objective. Completion time and the makespan set every due date to zero.
    ///
    /// # Panics
    /// Where [`Instance::try_with_objective`] fails, which it never does for completion time or tardiness.
    #[must_use]
    pub fn with_objective(self, objective: Objective) -> Self {
        self.try_with_objective(objective).unwrap_or_else(|error| panic!("{error}"))
    }

    /// The same, unless a cost could then be out of range.
    pub fn try_with_objective(mut self, objective: Objective) -> Result<Self, InstanceError> {
        if !objective.uses_due_dates() {
            self.jobs.iter_mut().for_each(|job| job.due = 0);
        }
        let keeps_range = self.objective.is_ramp() && objective.is_ramp();
        self.objective = objective;
        let instance = self.with_properties();
        if keeps_range { Ok(instance) } else { instance.in_range() }
    }

    /// Whether the job takes no time on only some machines, and might still be better off on another: as a detour
    /// between two changeovers, or to end less early after its fixed start.
    pub(crate) fn may_need_annex(&self, id: JobId) -> bool {
        let Some(shop) = self.shop.as_ref().filter(|_| self.jobs[id].length == 0) else {
            return false;
        };
        let is_early =
            shop.needs[id].fixed_start.is_some() && self.jobs[id].release < self.waits_until(id);
        shop.longest(id) > 0 && (is_early || shop.changeovers.is_some())
    }

    /// The same jobs under [`Objective::JustInTime`], each with this cost for a unit of time by which it is early.
    pub fn with_earliness(
        mut self,
        earliness: impl FnMut(JobId) -> Weight,
    ) -> Result<Self, InstanceError> {
        self.earliness = (0..self.jobs.len()).map(earliness).collect();
        match self.earliness.iter().position(|&own| own < 0) {
            Some(job) => Err(InstanceError::Negative(job)),
            None => self.try_with_objective(Objective::JustInTime),
        }
    }

    /// What a job costs under [`Objective::JustInTime`] for each unit of time by which it is early. That is its
    /// weight unless it is [set](Instance::with_earliness), and zero if it has no due date.
    #[inline]
    pub fn earliness(&self, job: JobId) -> Weight {
        match self.jobs[job] {
            Job { due: Job::NEVER_DUE, .. } => 0,
            Job { weight, .. } => self.earliness.get(job).copied().unwrap_or(weight),
        }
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
    /// Where machines differ, it allows for the last span of any, and for each job's longest length, changeover and lag.
    /// A due date that is worth waiting for counts as a release date.
    pub fn latest_end(&self) -> Time {
        self.latest_end
    }

    /// [`Instance::latest_end`] for a schedule that may have forbidden changeovers. Costs up to here are in range too.
    #[doc(hidden)]
    pub fn reach(&self) -> Time {
        self.reach
    }

    /// The paper's `T` (equation 1): some optimal schedule ends by this time.
    /// Beyond the core problem it is [`Instance::latest_end`], and [`Kind::horizon`](crate::Kind::horizon) is tighter.
    pub fn horizon(&self) -> Time {
        if self.shop.is_some() || self.web.is_some() || self.objective.rewards_waiting() {
            return self.latest_end;
        }
        let longest = self.jobs.iter().map(|job| job.length).max().unwrap_or(0);
        let work = self.total_length();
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

    /// The sum of the jobs' least lengths.
    #[doc(hidden)]
    pub fn total_length(&self) -> Time {
        self.jobs.iter().map(|job| job.length).sum()
    }

    /// Their mean, or zero without jobs.
    #[doc(hidden)]
    pub fn mean_length(&self) -> f64 {
        self.total_length() as f64 / self.jobs.len().max(1) as f64
    }

    /// `Σ w_j r_j`: a weighted completion time less this constant is its weighted flow time.
    pub fn weighted_releases(&self) -> Cost {
        self.jobs.iter().map(|job| job.weight * job.release).sum()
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
