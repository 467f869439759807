//! Machines that are interchangeable, and the one place that says when a job runs on them.

mod obstacles;
mod sequence;

pub use self::sequence::Appended;
use crate::changeovers::Table;
use crate::instance::Instance;
use crate::job::{Job, JobId, Time};
use crate::machine::{Load, Machine, Pausing, Run};
use crate::needs::Needs;

/// Machines of an instance that are interchangeable. The core problem has one kind.
#[derive(Clone, Copy, Debug)]
pub struct Kind<'a> {
    instance: &'a Instance,
    place: usize,
    /// Empty in the core problem, where it has all.
    machines: &'a [usize],
    /// Each job's length here, or a negative number. Empty if the instance keeps no such table.
    lengths: &'a [Time],
    from: Time,
    /// One of the machines, if they are ever down or closed.
    broken: Option<&'a Machine>,
    /// Empty if no job has a limit.
    limits: &'a [Needs],
    /// Empty unless it is the siding.
    slots: &'a [Option<Time>],
    changeovers: Option<&'a Table>,
    /// Empty if every job pauses, or the machines never close.
    pausing: &'a [Pausing],
}

impl Instance {
    /// The machines in groups that are interchangeable, by their first.
    pub fn kinds(&self) -> impl ExactSizeIterator<Item = Kind<'_>> + Clone {
        (0..self.shop.as_ref().map_or(1, |shop| shop.kinds.len())).map(|place| self.kind(place))
    }

    /// The kind at this place among [`Instance::kinds`].
    #[inline]
    pub fn kind(&self, place: usize) -> Kind<'_> {
        let (machines, lengths, from, broken, limits, slots, changeovers, pausing) =
            Default::default();
        let core = Kind {
            instance: self,
            place,
            machines,
            lengths,
            from,
            broken,
            limits,
            slots,
            changeovers,
            pausing,
        };
        let Some(shop) = &self.shop else { return core };
        let machines = &shop.kinds[place][..];
        let first = &shop.machines[machines[0]];
        Kind {
            machines,
            lengths: shop.lengths_on(place),
            from: first.from,
            broken: first.has_breaks().then_some(first),
            limits: if first.is_siding { &[] } else { shop.limits() },
            changeovers: shop
                .changeovers
                .as_ref()
                .filter(|_| !first.is_siding)
                .map(|tables| tables.of(first)),
            pausing: if first.ever_closes() { &shop.pausing } else { &[] },
            slots: if first.is_siding { &shop.slots } else { &[] },
            ..core
        }
    }

    /// The kind of a machine.
    #[inline]
    pub fn kind_of(&self, machine: usize) -> Kind<'_> {
        self.kind(self.shop.as_ref().map_or(0, |shop| shop.kind_of[machine]))
    }
}

impl<'a> Kind<'a> {
    /// Its place among [`Instance::kinds`].
    #[inline]
    pub fn place(&self) -> usize {
        self.place
    }

    /// The number of its machines.
    #[inline]
    pub fn count(&self) -> usize {
        if self.machines.is_empty() { self.instance.machines() } else { self.machines.len() }
    }

    /// Its machines, rising.
    pub fn machines(&self) -> impl Iterator<Item = usize> + use<'a> {
        let machines = self.machines;
        (0..self.count()).map(move |at| machines.get(at).copied().unwrap_or(at))
    }

    /// The time that the job works here. `None` if it may not.
    #[inline]
    pub fn length(&self, job: JobId) -> Option<Time> {
        match self.lengths.get(job) {
            Some(&length) => (length >= 0).then_some(length),
            None => self.instance.length(job, self.machines.first().copied().unwrap_or(0)),
        }
    }

    /// The job's first run on a machine that is free from `free` on, as by [`Instance::run`].
    #[inline]
    pub fn run(&self, job: JobId, free: Time) -> Option<Run> {
        let has_passed = |run: Run| self.is_siding() && run.start < free;
        self.run_without_limits(job, free)
            .filter(|&run| self.overrun(job, run) == 0 && !has_passed(run))
    }

    /// In some optimal schedule, the machines are done by this time. That holds wherever each of
    /// their jobs, by start, takes the one that is free first; with changeovers, wherever no last job could end earlier.
    pub fn horizon(&self) -> Time {
        if self.is_siding() {
            return self.instance.shop.as_ref().map_or(0, |shop| shop.siding_end());
        }
        let usual = Machine::default();
        let machine = self.machines.first().and_then(|&at| self.instance.machine(at));
        let machine = machine.unwrap_or(&usual);
        if self.instance.is_core() {
            return self.instance.horizon();
        }
        let (mut release, mut load) = (0, Load::NONE);
        for id in 0..self.instance.jobs().len() {
            if let Some(length) = self.length(id).filter(|&length| length > 0) {
                release = self.instance.waits_until(id).max(release);
                load = load.with(
                    machine,
                    self.instance.longest_changeover(id),
                    (length, self.pausing(id)),
                );
            }
        }
        // A last job cannot move to a machine where it may not follow.
        let sharing =
            if self.instance.has_forbidden_changeovers() { 1 } else { self.count() as Time };
        let work = (load.work - load.longest).max(0) / sharing + load.longest;
        machine.done_by(release, Load { work, ..load })
    }
}

/// What the solvers of this workspace ask beyond that. Their jobs have a length.
#[doc(hidden)]
impl<'a> Kind<'a> {
    /// The instance that it is of.
    #[inline]
    pub fn instance(&self) -> &'a Instance {
        self.instance
    }

    /// The job with its length here, and released no earlier than the machines are free.
    #[inline]
    pub fn job(&self, id: JobId) -> Option<Job> {
        let job = self.instance.jobs()[id];
        let release = self.slot(id).unwrap_or(job.release.max(self.from));
        Some(Job { length: self.length(id)?, release, ..job })
    }

    /// Whether it is the [siding](Instance::with_siding).
    #[inline]
    pub fn is_siding(&self) -> bool {
        !self.slots.is_empty()
    }

    #[inline]
    fn slot(&self, job: JobId) -> Option<Time> {
        *self.slots.get(job)?
    }

    /// The machines are busy until this time.
    #[inline]
    pub fn from(&self) -> Time {
        self.from
    }

    /// Whether the machines are ever down or closed.
    #[inline]
    pub fn has_breaks(&self) -> bool {
        self.broken.is_some()
    }

    /// Whether a run here may be longer or shorter than its job.
    #[inline]
    pub fn may_pause(&self) -> bool {
        self.broken.is_some_and(|machine| !machine.closed.is_empty())
            || !self.instance.properties().keeps_lengths
    }

    #[inline]
    fn has_uncounted_time(&self) -> bool {
        self.broken.is_some_and(|machine| !machine.uncounted.is_empty())
    }

    /// Whether they close, and some job does not pause then.
    #[inline]
    pub fn has_unpaused_jobs(&self) -> bool {
        !self.pausing.is_empty()
    }

    /// Whether their only breaks take no time, so that each run takes its job's length.
    #[inline]
    pub fn only_stops(&self) -> bool {
        self.has_uncounted_time() && !self.may_pause() && self.recoveries().next().is_none()
    }

    /// What the job does when they close.
    #[inline]
    pub fn pausing(&self, job: JobId) -> Pausing {
        self.pausing.get(job).copied().unwrap_or_default()
    }

    /// No run of the job, which has this `length` here, is shorter. One that runs on may do nearly all its work in uncounted time.
    #[inline]
    pub fn shortest_run(&self, job: JobId, length: Time) -> Time {
        if self.pausing(job) == Pausing::RunsOn && self.has_uncounted_time() {
            length.min(1)
        } else {
            length
        }
    }

    /// Whether each [`Self::job`] can start at any time from its release on, and takes its length.
    #[inline]
    pub fn is_steady(&self) -> bool {
        self.broken.is_none() && self.limits.is_empty() && !self.is_siding()
    }

    /// [`Self::run`], even if it misses a hard limit. On the siding, jobs have their slots in any order.
    #[inline(always)]
    pub fn run_without_limits(&self, id: JobId, free: Time) -> Option<Run> {
        let (length, release) = (self.length(id)?, self.instance.jobs()[id].release);
        let start = self.slot(id).unwrap_or(release.max(free).max(self.from));
        Some(match self.broken {
            _ if length == 0 => self.instance.instant(id),
            Some(machine) => match self.pausing(id) {
                Pausing::Pauses => machine.fit(start, length),
                pausing => machine.fit_unpaused((start, 0), start, (length, pausing)),
            },
            None => Run::new(start, start + length),
        })
    }

    /// The time by which such a run misses the job's hard limits.
    #[inline]
    pub fn overrun(&self, job: JobId, run: Run) -> Time {
        self.limits.get(job).map_or(0, |needs| needs.overrun(run))
    }
}
