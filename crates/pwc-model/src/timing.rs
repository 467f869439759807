//! What an instance has beyond the core problem, and when a job runs.

use std::ops::Range;

use crate::changeovers::{Family, Tables};
use crate::instance::Instance;
use crate::job::{JobId, Time};
use crate::machine::{Machine, Pausing, Run};
use crate::needs::Needs;
use crate::properties::Trait;

/// Something that knows only identical machines was given more.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{user} cannot take {found}")]
pub struct Unsupported {
    user: String,
    found: String,
}

impl Instance {
    /// Whether this is the core problem: identical machines that are always free, no hard limits, and the
    /// completion time or the tardiness.
    #[inline]
    pub fn is_core(&self) -> bool {
        self.properties().is_core
    }

    /// Fails unless [`Instance::is_core`], with a message that names `user` and what is in its way.
    pub fn require_core(&self, user: impl ToString) -> Result<(), Unsupported> {
        self.require_no_links(user.to_string())?;
        match self.shop.as_ref().map(|shop| shop.traits[0].words()) {
            Some(found) => Err(Unsupported { user: user.to_string(), found: found.into() }),
            None => self.require_objective(self.objective().is_ramp(), user),
        }
    }

    /// Fails if it has [links](Instance::links).
    #[doc(hidden)]
    pub fn require_no_links(&self, user: impl ToString) -> Result<(), Unsupported> {
        let refusal =
            |_| Err(Unsupported { user: user.to_string(), found: Trait::Links.words().into() });
        self.web().map_or(Ok(()), refusal)
    }

    /// Fails unless the objective `is_taken`.
    #[doc(hidden)]
    pub fn require_objective(
        &self,
        is_taken: bool,
        user: impl ToString,
    ) -> Result<(), Unsupported> {
        let found = || format!("the objective `{}`", self.objective().name());
        if is_taken { Ok(()) } else { Err(Unsupported { user: user.to_string(), found: found() }) }
    }

    /// Panics unless the objective [is a sum](crate::Objective::is_sum).
    #[doc(hidden)]
    #[track_caller]
    pub fn assert_sum(&self, user: &str) {
        if let Err(refusal) = self.require_objective(self.objective().is_sum(), user) {
            panic!("{refusal}");
        }
    }

    /// [`Instance::require_core`] for a function that has no error to return.
    #[doc(hidden)]
    #[track_caller]
    pub fn assert_core(&self, user: &str) {
        if let Err(refusal) = self.require_core(user) {
            panic!("{refusal}");
        }
    }

    /// Whether any job has a latest end or a fixed start, or cannot follow another. Only then may there be no schedule.
    pub fn has_hard_limits(&self) -> bool {
        self.properties().has_hard_limits
    }

    /// Whether any changeover takes time.
    #[inline]
    pub fn has_changeovers(&self) -> bool {
        self.properties().has_changeovers
    }

    /// Whether a job may be unable to follow another.
    pub fn has_forbidden_changeovers(&self) -> bool {
        self.shop.as_ref().is_some_and(|shop| shop.has_forbidden_changeovers())
    }

    /// What the job does when its machine closes.
    pub fn pausing(&self, job: JobId) -> Pausing {
        self.shop.as_ref().map_or(Pausing::Pauses, |shop| shop.needs[job].pausing)
    }

    /// The job's fixed start, if it has one.
    pub fn fixed_start(&self, job: JobId) -> Option<Time> {
        self.shop.as_ref()?.needs[job].fixed_start
    }

    /// What sets a machine apart, with its spans in order. `None` in the core problem.
    pub fn machine(&self, machine: usize) -> Option<&Machine> {
        self.shop.as_ref()?.machines.get(machine)
    }

    /// The time that the job works on a machine. `None` if it may not run there, or there is no such machine.
    #[inline]
    pub fn length(&self, job: JobId, machine: usize) -> Option<Time> {
        match &self.shop {
            _ if machine >= self.machines() => None,
            Some(shop) => shop.length(job, machine),
            None => Some(self.jobs()[job].length),
        }
    }

    /// When the job ends if it starts then, pauses included, and whether or not that is feasible.
    /// `None` where it has no [length](Instance::length).
    pub fn end(&self, job: JobId, machine: usize, start: Time) -> Option<Time> {
        let length = self.length(job, machine)?;
        let may_pause = length > 0 && (0..=Self::MAX_COST).contains(&start);
        let on = |machine: &Machine| machine.end_of(start, (length, self.pausing(job)));
        Some(self.machine(machine).filter(|_| may_pause).map_or(start.saturating_add(length), on))
    }

    /// A machine on which the job has its least length.
    pub fn quickest_machine(&self, job: JobId) -> usize {
        self.shop.as_ref().map_or(0, |shop| shop.shortest(job).1)
    }

    /// The job's first run on a machine that is free from `free` on, and needs no changeover. `None` if it may not run there,
    /// or would miss a hard limit. A later `free` never gives an earlier end, or a run where there was none.
    ///
    /// Where its length is zero, a job takes up no machine, and runs as early as costs least.
    #[inline]
    pub fn run(&self, job: JobId, machine: usize, free: Time) -> Option<Run> {
        (machine < self.machines()).then(|| self.kind_of(machine).run(job, free))?
    }

    #[inline]
    pub(crate) fn limits(&self, job: JobId) -> Option<&Needs> {
        self.shop.as_ref()?.limits().get(job)
    }

    #[inline]
    pub(crate) fn tables(&self) -> Option<&Tables> {
        self.shop.as_ref()?.changeovers.as_ref()
    }
}

/// What the solvers of this workspace ask beyond that.
#[doc(hidden)]
impl Instance {
    /// The time by which the job must end, if there is one.
    #[inline]
    pub fn latest_end_of(&self, job: JobId) -> Option<Time> {
        self.limits(job)?.latest_end
    }

    /// The latest end that the job was given, without any that stands for forbidden changeovers.
    pub fn stated_latest_end(&self, job: JobId) -> Option<Time> {
        self.shop.as_ref()?.needs[job].latest_end
    }

    /// The machines that can run the job, rising; or none if all can.
    pub fn named_machines(&self, job: JobId) -> &[usize] {
        self.shop.as_ref().map_or(&[], |shop| &shop.needs[job].machines)
    }

    /// The first time that is `lag` after the job's run on a machine.
    #[inline]
    pub fn lagged(&self, (job, machine): (JobId, usize), run: Run, lag: Time) -> Time {
        let Some(web) = self.web().filter(|web| web.has_nights()) else { return run.end + lag };
        let runs_on = self.pausing(job) == Pausing::RunsOn;
        web.lagged(run, self.length(job, machine).filter(|_| runs_on), lag)
    }

    /// Whether the job has a latest end or a fixed start, hard or not.
    pub fn has_limit(&self, job: JobId) -> bool {
        self.limits(job).is_some_and(Needs::has_limit)
    }

    /// The job's machine and run, if it has no choice of either.
    pub fn pinned(&self, job: JobId) -> Option<(usize, Run)> {
        let needs = self.limits(job).filter(|needs| needs.hard_start().is_some())?;
        let [machine] = needs.machines[..] else { return None };
        Some((machine, self.run(job, machine, 0)?))
    }

    /// The job's family; none unless there are changeovers.
    #[inline]
    pub fn family(&self, job: JobId) -> Family {
        self.tables().map_or_else(Family::default, |tables| tables.family(job))
    }

    /// The number of families, with that of the jobs that have none.
    pub fn families(&self) -> usize {
        self.tables().map_or(1, Tables::family_count)
    }

    /// At least the longest changeover before the job that is not forbidden.
    pub fn longest_changeover(&self, job: JobId) -> Time {
        self.shop.as_ref().map_or(0, |shop| shop.longest_changeover(job))
    }

    /// Whether a schedule in which `junior` starts first stays feasible and gets no dearer if the two
    /// change places, provided that `senior` ranks first and is released by then.
    pub fn may_swap(&self, senior: JobId, junior: JobId) -> bool {
        let [a, b] = [senior, junior].map(|job| &self.jobs()[job]);
        let [ours, theirs] = [senior, junior].map(|job| self.limits(job));
        let latest = |needs: &Needs| needs.latest_end.unwrap_or(Time::MAX);
        a.length == b.length
            && a.weight >= b.weight
            && self.penalty(senior).early <= self.penalty(junior).early
            && self.properties().ranks_equal_jobs
            && self.family(senior) == self.family(junior)
            && self.pausing(senior) == self.pausing(junior)
            && theirs.is_none_or(|needs| needs.fixed_start.is_none())
            && ours.map(latest) <= theirs.map(latest)
    }

    /// The job's run on the [siding](Instance::with_siding), if it has one.
    #[inline]
    pub fn slot(&self, job: JobId) -> Option<Run> {
        self.shop.as_ref()?.slots.get(job)?.map(|start| Run::new(start, start + 1))
    }

    /// The siding's number among the machines, if there is one.
    #[inline]
    pub fn siding(&self) -> Option<usize> {
        self.shop.as_ref().filter(|shop| !shop.slots.is_empty()).map(|_| self.machines() - 1)
    }

    /// The best run of a job where its length is zero.
    pub fn instant(&self, id: JobId) -> Run {
        let latest = self.limits(id).and_then(|needs| needs.fixed_start.or(needs.latest_end));
        let time = self.waits_until(id).min(latest.unwrap_or(Time::MAX));
        let time = time.max(self.jobs()[id].release);
        Run::new(time, time)
    }

    /// The time that all machines together are up in a span, if that is in range.
    pub fn capacity(&self, span: Range<Time>) -> Option<Time> {
        self.kinds().try_fold(0, |sum: Time, kind| {
            sum.checked_add(kind.time_up(span.clone()).checked_mul(kind.count() as Time)?)
        })
    }

    /// The job's greatest length on any machine.
    pub fn longest(&self, job: JobId) -> Time {
        self.shop.as_ref().map_or(self.jobs()[job].length, |shop| shop.longest(job))
    }

    /// The number of machines that can run the job.
    pub fn choice_of(&self, job: JobId) -> usize {
        let named = self.shop.as_ref().map_or(0, |shop| shop.needs[job].machines.len());
        if named == 0 { self.machines() } else { named }
    }

    /// From this time on, no machine is busy, down or closed.
    pub fn clear_from(&self) -> Time {
        self.shop.as_ref().map_or(0, |shop| shop.clear_from())
    }
}
