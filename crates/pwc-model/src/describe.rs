//! Instances from a description of each machine, and the instances that are derived from one.

use std::sync::Arc;

use crate::changeovers::{Changeovers, Family, Tables};
use crate::instance::{Instance, InstanceError};
use crate::job::{Cost, Job, JobId, Time, Weight};
use crate::machine::{Machine, Pausing};
use crate::needs::Needs;
use crate::objective::Objective;
use crate::schedule::Schedule;
use crate::shop::Shop;

impl Instance {
    /// Jobs on machines that may differ. If the description comes to identical machines that are
    /// always free, and no job has a limit, the instance is that of [`Instance::new`].
    ///
    /// In [`Instance::jobs`], each job then has the length of its shortest run on any machine, and is released no
    /// earlier than its fixed start. So those jobs on identical machines are a relaxation.
    pub fn on_machines(
        machines: Vec<Machine>,
        jobs: Vec<(Job, Needs)>,
    ) -> Result<Self, InstanceError> {
        Self::with_changeovers(machines, jobs, Changeovers::default())
    }

    /// The same where a machine changes over between the jobs' families. A changeover takes its machine
    /// directly before its job, and may come before the job's release. Where a job's length is zero, it has
    /// none and leaves the machine as it was.
    pub fn with_changeovers(
        mut machines: Vec<Machine>,
        jobs: Vec<(Job, Needs)>,
        changeovers: Changeovers,
    ) -> Result<Self, InstanceError> {
        machines.iter_mut().enumerate().for_each(|(at, machine)| machine.number = at);
        let families = jobs
            .iter()
            .map(|job| job.1.family)
            .chain(machines.iter().map(|machine| machine.family));
        if families.max().flatten() >= Some(Changeovers::MAX_FAMILIES)
            || !changeovers.is_valid(machines.len())
        {
            return Err(InstanceError::Changeovers);
        }
        if changeovers
            .times()
            .any(|time| time > Self::MAX_COST / (1 + changeovers.attributes.len() as Time))
        {
            return Err(InstanceError::Range);
        }
        Self::described(machines, jobs, |families, machines| {
            Tables::new((changeovers.into(), 1), families, machines)
        })
    }

    /// `changeovers` gets the jobs' families, and the machines.
    pub(crate) fn described(
        mut machines: Vec<Machine>,
        jobs: Vec<(Job, Needs)>,
        changeovers: impl FnOnce(Arc<[Family]>, &[Machine]) -> Option<Tables>,
    ) -> Result<Self, InstanceError> {
        let (mut jobs, mut needs): (Vec<Job>, Vec<Needs>) = jobs.into_iter().unzip();
        Self::check_values(machines.len(), &jobs)?;
        for (at, machine) in machines.iter_mut().enumerate() {
            if !machine.is_valid() {
                return Err(InstanceError::MachineTimes(at));
            }
            if machine.time_uncounted() > Self::MAX_COST {
                return Err(InstanceError::Range);
            }
            machine.tidy();
        }
        for (job, needs) in needs.iter_mut().enumerate() {
            needs.tidy();
            check_needs(job, needs, machines.len())?;
        }
        let changeovers =
            changeovers(needs.iter().map(|job| Family::of(job.family)).collect(), &machines);
        let shop = Shop::new(machines, needs, &jobs, changeovers);
        for (id, (job, needs)) in jobs.iter_mut().zip(&shop.needs).enumerate() {
            job.length = shop.shortest(id).0;
            job.release = job.release.max(needs.fixed_start.unwrap_or(0));
        }
        Self::assembled(
            shop.machines.len(),
            jobs,
            (!shop.traits.is_empty()).then(|| Arc::new(shop)),
        )
    }

    /// The same jobs and machines without hard limits. A schedule's cost is the total time by which
    /// it misses them, so it is zero exactly if the schedule is feasible here. A forbidden changeover takes
    /// so long there that its job ends after any schedule without needless waits, which then counts as its latest end.
    #[must_use]
    pub fn overrun(&self) -> Self {
        let jobs = (0..self.jobs().len()).map(|id| {
            let (job, needs) = self.description(id);
            let (weight, due) =
                (self.has_limit(id).into(), self.latest_end_of(id).unwrap_or(Job::NEVER_DUE));
            (Job { weight, due, ..job }, Needs { latest_end: None, may_start_late: true, ..needs })
        });
        let overrun = match &self.shop {
            Some(shop) => Self::described(shop.machines.clone(), jobs.collect(), |_, _| {
                let mut tables = shop.changeovers.clone()?;
                tables.forbids_nothing |= shop.has_forbidden_changeovers();
                Some(tables)
            }),
            None => Self::new(self.machines(), jobs.map(|(job, _)| job).collect()),
        };
        overrun.expect("no number has grown").with_objective(Objective::Tardiness)
    }

    /// The tardiness, with unit weights, that is zero exactly where no job's lateness is above `most`. That is no
    /// less than [`Instance::no_wait_cost`] under the lateness or the makespan.
    #[doc(hidden)]
    #[must_use]
    pub fn tardiness_beyond(&self, most: Cost) -> Self {
        let jobs = self.jobs().iter().map(|&job| match job.due {
            Job::NEVER_DUE => Job { weight: 1, ..job },
            due => Job { weight: 1, due: due + most, ..job },
        });
        let instance = Self::assembled(self.machines(), jobs.collect(), self.shop.clone());
        instance.expect("the range allows for it").with_objective(Objective::Tardiness)
    }

    /// The same instance with other weights, under a cost that is a ramp. `None` if those are out of range.
    #[doc(hidden)]
    pub fn reweighted(&self, weight: impl Fn(JobId) -> Weight) -> Option<Self> {
        let jobs =
            self.jobs().iter().enumerate().map(|(id, &job)| Job { weight: weight(id), ..job });
        Self::assembled(self.machines(), jobs.collect(), self.shop.clone())
            .ok()?
            .try_with_objective(self.objective())
            .ok()
    }

    /// The completion time, where each job must also end `by` a time, if it has one. A job that takes time in the `schedule` does
    /// so on all its machines. `None` if that is out of range.
    #[doc(hidden)]
    pub fn completion_by(
        &self,
        schedule: &Schedule,
        by: impl Fn(JobId) -> Option<Time>,
    ) -> Option<Self> {
        let jobs = (0..self.jobs().len()).map(|id| {
            let (job, mut needs) = self.description(id);
            if self.jobs()[id].length == 0 && !schedule.run(self, id).is_instant() {
                needs.machines =
                    (0..self.machines()).filter(|&at| self.length(id, at) > Some(0)).collect();
            }
            let latest_end = needs.latest_end.into_iter().chain(by(id)).min();
            (job.due_at(0), Needs { latest_end, ..needs })
        });
        self.described_anew(self.all_machines(), jobs.collect()).ok()
    }

    /// The tardiness, where `terms` gives each job a weight, a due date, and perhaps a further latest end. `None` if that is out of range.
    #[doc(hidden)]
    pub fn tardiness_with(
        &self,
        terms: impl Fn(JobId) -> (Weight, Time, Option<Time>),
    ) -> Option<Self> {
        let jobs = (0..self.jobs().len()).map(|id| {
            let ((job, needs), (weight, due, by)) = (self.description(id), terms(id));
            (
                Job { weight, due, ..job },
                Needs { latest_end: needs.latest_end.into_iter().chain(by).min(), ..needs },
            )
        });
        let instance = self.described_anew(self.all_machines(), jobs.collect()).ok()?;
        instance.try_with_objective(Objective::Tardiness).ok()?.with_links_of(self)
    }

    /// The same where some jobs take no time and cost nothing. `None` if that is out of range.
    #[doc(hidden)]
    pub fn without_jobs(&self, is_absent: impl Fn(JobId) -> bool) -> Option<Self> {
        let nothing = (Job::new(0, 0, 0).due_at(Job::NEVER_DUE), Needs::default());
        let jobs = (0..self.jobs().len())
            .map(|id| if is_absent(id) { nothing.clone() } else { self.description(id) });
        self.described_anew(self.all_machines(), jobs.collect())
            .ok()?
            .with_objective_of(self)?
            .with_links_of(self)
    }

    /// The same machines and no links, where `redraw` gives each job other terms and another latest end. A fixed start before
    /// its release is then missed. `None` if that is out of range.
    #[doc(hidden)]
    pub fn redrawn(
        &self,
        objective: Objective,
        redraw: impl Fn(JobId) -> (Job, Option<Time>),
    ) -> Option<Self> {
        let jobs = (0..self.jobs().len()).map(|id| {
            let ((stated, needs), (job, latest_end)) = (self.description(id), redraw(id));
            (Job { length: stated.length, ..job }, Needs { latest_end, ..needs })
        });
        let instance = self.described_anew(self.all_machines(), jobs.collect()).ok()?;
        if objective == self.objective() {
            instance.with_objective_of(self)
        } else {
            instance.try_with_objective(objective).ok()
        }
    }

    fn with_links_of(self, other: &Self) -> Option<Self> {
        match other.links() {
            Some(links) => self.with_links(links.clone()).ok(),
            None => Some(self),
        }
    }

    /// Under [`Objective::LateJobs`], a late job without a hard limit may as well go last. So such a job
    /// is on time here, or else waits on one more machine, the *siding*, where it has a slot of its own.
    /// Only one that may be of use as a detour between two changeovers can still run late elsewhere.
    #[doc(hidden)]
    #[must_use]
    pub fn with_siding(&self) -> Self {
        let detours = self.detours();
        let jobs = (0..self.jobs().len()).map(|id| match self.description(id) {
            (job, needs) if self.has_limit(id) || job.due >= self.latest_end() => (job, needs),
            (job, needs) if detours(id, self.jobs()[id].length) => {
                (job, Needs { has_slot: true, ..needs })
            }
            (job, needs) => (job, Needs { latest_end: Some(job.due), has_slot: true, ..needs }),
        });
        let machines = [self.all_machines(), vec![Machine::siding()]].concat();
        let instance = self.described_anew(machines, jobs.collect());
        instance.expect("the range allows for it").with_objective(Objective::LateJobs)
    }

    /// The same jobs without changeovers or hard limits, where they share `time` more work instead. It is no
    /// relaxation, but its machine time is worth about as much. `None` if that is out of range. It has no siding.
    #[doc(hidden)]
    pub fn with_changeovers_spread(&self, time: Time) -> Option<Self> {
        let count = self.jobs().len();
        let jobs = (0..count).map(|id| {
            let (job, Needs { machines, mut lengths, pausing, .. }) = self.description(id);
            let [before, after] =
                [id, id + 1].map(|jobs| i128::from(time) * jobs as i128 / count as i128);
            let added = (after - before) as Time;
            lengths.iter_mut().for_each(|(_, length)| *length += added);
            (
                Job { length: job.length.saturating_add(added), ..job },
                Needs {
                    machines,
                    lengths,
                    pausing: if pausing == Pausing::Never { Pausing::Pauses } else { pausing },
                    ..Needs::default()
                },
            )
        });
        Self::on_machines(self.all_machines(), jobs.collect()).ok()?.with_objective_of(self)
    }

    /// The relaxation in which all jobs may pause, if that leaves no uncounted time in the way, keeps the kinds, and no job
    /// that cannot pause takes more than this `share` of a mean stretch of work.
    #[doc(hidden)]
    pub fn with_all_pausing(&self, share: f64) -> Option<Self> {
        let (machine, jobs) = (self.machine(0)?, 0..self.jobs().len());
        let stretch = machine.uncounted.last()?.0 as f64 / machine.uncounted.len() as f64;
        let is_short =
            |id| self.pausing(id) == Pausing::Never && self.longest(id) as f64 <= share * stretch;
        jobs.clone().all(|id| self.pausing(id) == Pausing::Pauses || is_short(id)).then_some(())?;
        let jobs = jobs
            .map(|id| self.description(id))
            .map(|(job, needs)| (job, Needs { pausing: Pausing::Pauses, ..needs }));
        let relaxed = self
            .described_anew(self.all_machines(), jobs.collect())
            .ok()?
            .with_objective_of(self)?;
        Some(relaxed).filter(|relaxed| relaxed.kinds().len() == self.kinds().len())
    }

    /// The objective of another instance of the same jobs. `None` if that is out of range.
    fn with_objective_of(self, other: &Self) -> Option<Self> {
        match other.objective() {
            Objective::JustInTime => self.with_earliness(|job| other.earliness(job)).ok(),
            objective => self.try_with_objective(objective).ok(),
        }
    }

    /// Whether taking a job out of a machine's sequence, where it runs for at least so long, may delay the next.
    pub(crate) fn detours(&self) -> impl Fn(JobId, Time) -> bool {
        let savings = self.tables().map(Tables::savings);
        let is_ever_down = self
            .shop
            .iter()
            .flat_map(|shop| &shop.machines)
            .any(|machine| !machine.down.is_empty());
        move |id, length| {
            let saves =
                |savings: &Vec<Time>| is_ever_down || savings[self.family(id).place()] > length;
            savings.as_ref().is_some_and(saves)
        }
    }

    /// With this instance's changeovers.
    fn described_anew(
        &self,
        machines: Vec<Machine>,
        jobs: Vec<(Job, Needs)>,
    ) -> Result<Self, InstanceError> {
        Self::described(machines, jobs, |_, _| self.tables().cloned())
    }

    pub(crate) fn all_machines(&self) -> Vec<Machine> {
        (0..self.machines()).map(|at| self.machine(at).cloned().unwrap_or_default()).collect()
    }

    pub(crate) fn description(&self, id: JobId) -> (Job, Needs) {
        let job = self.jobs()[id];
        match &self.shop {
            Some(shop) => (Job { length: shop.lengths[id], ..job }, shop.needs[id].clone()),
            None => (job, Needs::default()),
        }
    }
}

fn check_needs(job: JobId, needs: &Needs, machines: usize) -> Result<(), InstanceError> {
    if let Some(machine) = needs.named().find(|&machine| machine >= machines) {
        return Err(InstanceError::NoSuchMachine(job, machine));
    }
    if let Some(pair) = needs.lengths.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        return Err(InstanceError::TwoLengths(job, pair[0].0));
    }
    if needs.has_negative_value() { Err(InstanceError::NegativeNeed(job)) } else { Ok(()) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Speed, Time};

    fn at_speed(work: u32, time: u32) -> Machine {
        Machine { speed: Speed::new(work, time).unwrap(), ..Machine::default() }
    }

    fn one_job(machines: &[Machine], needs: Needs) -> Result<Instance, InstanceError> {
        Instance::on_machines(machines.to_vec(), vec![(Job::new(7, 1, 0), needs)])
    }

    #[test]
    fn machines_that_are_alike_give_the_core_problem() {
        let both = Needs { machines: vec![1, 0, 1], ..Needs::default() };
        assert_eq!(
            one_job(&[at_speed(2, 1), at_speed(4, 2)], both).ok(),
            "1 2\n4 1 0".parse().ok()
        );
    }

    #[test]
    fn whatever_tells_machines_apart_splits_their_kind() {
        let mut machines = vec![Machine::default(); 9];
        machines[1] = at_speed(3, 2);
        machines[2].from = 1;
        machines[3].down = vec![4..6, 2..4, 3..4];
        machines[4].closed = vec![2..6, 9..9];
        machines[5].down = vec![2..6, 9..9];
        let needs = Needs { machines: (0..8).collect(), lengths: vec![(6, 1)], ..Needs::default() };
        let kinds = [&[0, 7][..], &[1], &[2], &[3, 5], &[4], &[6], &[8]];
        let instance = one_job(&machines, needs).unwrap();
        assert_eq!(
            Vec::from_iter(instance.kinds().map(|own| Vec::from_iter(own.machines()))),
            kinds
        );
    }

    #[test]
    fn errors_name_the_job_or_the_machine() {
        let error = |machine: &Machine, needs| {
            one_job(&[Machine::default(), machine.clone()], needs).unwrap_err().to_string()
        };
        let (plain, nothing) = (Machine::default(), Needs::default);
        assert_eq!(
            error(&plain, Needs { machines: vec![2], ..nothing() }),
            "job 1 names machine 3, which does not exist"
        );
        assert_eq!(
            error(&plain, Needs { lengths: vec![(1, 4), (0, 4), (1, 5)], ..nothing() }),
            "job 1 has two lengths on machine 2"
        );
        assert_eq!(
            error(&plain, Needs { fixed_start: Some(-1), ..nothing() }),
            "job 1 has a negative length on a machine, latest end or fixed start"
        );
        for (start, end) in [(-1, 4), (5, 4)] {
            let mut machine = Machine::default();
            machine.closed.push(start..end);
            assert_eq!(
                error(&machine, nothing()),
                "machine 2 has a negative time, or a span that ends before it starts"
            );
        }
    }

    #[test]
    fn the_range_allows_for_the_slowest_machine_its_last_span_and_the_overrun() {
        let down_until = |end: Time, latest_end| {
            let mut slow = at_speed(1, 3);
            slow.down.push(5..end);
            one_job(&[Machine::default(), slow], Needs { latest_end, ..Needs::default() })
        };
        for (room, limit) in [(Instance::MAX_COST, None), (Instance::MAX_COST / 2, Some(9))] {
            assert_eq!(down_until(room - 21, limit).unwrap().overrun().latest_end(), room);
            assert_eq!(down_until(room - 20, limit), Err(InstanceError::Range));
        }
        let endless = vec![(Job::new(Time::MAX, 0, 0), Needs::default())];
        let machines = vec![at_speed(u32::MAX, 1), at_speed(1, u32::MAX)];
        assert_eq!(Instance::on_machines(machines, endless), Err(InstanceError::Range));
    }
}
