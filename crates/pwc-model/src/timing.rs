//! All that a solver asks about machines: which are alike, when a job runs on one, and what it
//! costs then.

use crate::instance::Instance;
use crate::job::{Cost, JobId, Time};
use crate::machine::{Machine, Run};

/// Something that knows only identical machines was given more.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{user} cannot take {found}")]
pub struct Unsupported {
    user: String,
    found: &'static str,
}

impl Instance {
    /// Whether this is the core problem: identical machines that are always free, and no hard limits.
    #[inline]
    pub fn is_core(&self) -> bool {
        self.shop.is_none()
    }

    /// Fails unless [`Instance::is_core`], with a message that names `user` and what is in its way.
    pub fn require_core(&self, user: impl ToString) -> Result<(), Unsupported> {
        match self.shop.as_ref().and_then(|shop| shop.beyond_the_core()) {
            Some(found) => Err(Unsupported { user: user.to_string(), found }),
            None => Ok(()),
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

    /// Whether any job has a latest end or a fixed start. Only then may there be no schedule.
    pub fn has_hard_limits(&self) -> bool {
        self.shop.iter().flat_map(|shop| &shop.needs).any(|needs| needs.has_hard_limit())
    }

    /// The job's fixed start, if it has one.
    pub fn fixed_start(&self, job: JobId) -> Option<Time> {
        self.shop.as_ref()?.needs[job].fixed_start
    }

    /// The machines in groups that are interchangeable, each rising, and by their first.
    pub fn kinds(&self) -> Vec<Vec<usize>> {
        let all = || vec![(0..self.machines()).collect()];
        self.shop.as_ref().map_or_else(all, |shop| shop.kinds.clone())
    }

    /// The machine's place among the [kinds](Instance::kinds).
    pub fn kind_of(&self, machine: usize) -> usize {
        self.shop.as_ref().map_or(0, |shop| shop.kind_of[machine])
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
        let paused =
            self.machine(machine).filter(|_| may_pause).map(|own| own.with_pauses(start, length));
        Some(paused.map_or(start.saturating_add(length), |run| run.end))
    }

    /// A machine on which the job has its least length.
    pub fn quickest_machine(&self, job: JobId) -> usize {
        self.shop.as_ref().map_or(0, |shop| shop.shortest(job).1)
    }

    /// The job's first run on a machine that is free from `free` on. `None` if it may not run there,
    /// or would miss a hard limit. A later `free` never gives an earlier end, or a run where there was none.
    ///
    /// Where its length is zero, a job takes up no machine, and runs at its release.
    #[inline]
    pub fn run(&self, job: JobId, machine: usize, free: Time) -> Option<Run> {
        let run = self.run_without_limits(job, machine, free)?;
        self.keeps_limits(job, run).then_some(run)
    }

    /// What the job costs in this run.
    #[inline]
    pub fn cost(&self, id: JobId, run: Run) -> Cost {
        let job = &self.jobs()[id];
        let missed = self.shop.as_ref().map_or(0, |shop| shop.needs[id].start_missed_by(run));
        job.weight * (run.end.saturating_sub(job.due).max(0) + missed)
    }

    /// In some optimal schedule, the machines of this [kind](Instance::kinds) are done by this time.
    /// That holds wherever each of its jobs, by start, takes the machine of the kind that is free first.
    pub fn horizon_of(&self, kind: &[usize]) -> Time {
        let Some(shop) = &self.shop else { return self.horizon() };
        let (mut release, mut work, mut longest) = (0, 0, 1);
        for (id, job) in self.jobs().iter().enumerate() {
            if let Some(length) = shop.length(id, kind[0]).filter(|&length| length > 0) {
                (release, longest) = (job.release.max(release), length.max(longest));
                work += length;
            }
        }
        let share = (work - longest).max(0) / kind.len() as Time + longest;
        shop.machines[kind[0]].done_by(release, share, longest)
    }

    #[inline]
    pub(crate) fn run_without_limits(&self, id: JobId, machine: usize, free: Time) -> Option<Run> {
        let job = &self.jobs()[id];
        let length =
            self.shop.as_ref().map_or(Some(job.length), |shop| shop.length(id, machine))?;
        let start = job.release.max(free);
        Some(match &self.shop {
            _ if length == 0 => Run::new(job.release, job.release),
            Some(shop) => shop.machines[machine].fit(start, length),
            None => Run::new(start, start + length),
        })
    }

    #[inline]
    pub(crate) fn keeps_limits(&self, job: JobId, run: Run) -> bool {
        self.shop.as_ref().is_none_or(|shop| shop.needs[job].is_kept_by(run))
    }
}
