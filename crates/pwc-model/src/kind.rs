//! Machines that are interchangeable, and the one place that says when a job runs on them.

use std::ops::{Range, RangeInclusive};

use crate::changeovers::{Family, Free, Table};
use crate::instance::Instance;
use crate::job::{Job, JobId, Time};
use crate::machine::{Machine, Run};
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
}

/// What [`Kind::append`] gives.
#[derive(Clone, Copy, Debug)]
pub struct Appended {
    /// The job's run.
    pub run: Run,
    /// When the machine is free again.
    pub free: Free,
    /// The time by which the run misses the hard limits.
    pub overrun: Time,
    /// Whether the run is on the siding instead.
    pub is_parked: bool,
}

impl Instance {
    /// The machines in groups that are interchangeable, by their first.
    pub fn kinds(&self) -> impl ExactSizeIterator<Item = Kind<'_>> + Clone {
        (0..self.shop.as_ref().map_or(1, |shop| shop.kinds.len())).map(|place| self.kind(place))
    }

    /// The kind at this place among [`Instance::kinds`].
    #[inline]
    pub fn kind(&self, place: usize) -> Kind<'_> {
        let (machines, lengths, from, broken, limits, slots, changeovers) = Default::default();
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
            changeovers: shop.changeovers.as_ref().filter(|_| !first.is_siding),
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
        let (mut release, mut work, mut longest) = (0, 0, 1);
        for id in 0..self.instance.jobs().len() {
            if let Some(length) = self.length(id).filter(|&length| length > 0) {
                let length = length + self.instance.longest_changeover(id);
                (release, longest) =
                    (self.instance.waits_until(id).max(release), length.max(longest));
                work += length;
            }
        }
        machine.done_by(release, (work - longest).max(0) / self.count() as Time + longest, longest)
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

    /// Whether they are ever closed.
    #[inline]
    pub fn may_pause(&self) -> bool {
        self.broken.is_some_and(|machine| !machine.closed.is_empty())
    }

    /// Whether each [`Self::job`] can start at any time from its release on, and takes its length.
    #[inline]
    pub fn is_steady(&self) -> bool {
        self.broken.is_none() && self.limits.is_empty() && !self.is_siding()
    }

    /// [`Self::run`], even if it misses a hard limit. On the siding, jobs have their slots in any order.
    #[inline]
    pub fn run_without_limits(&self, id: JobId, free: Time) -> Option<Run> {
        let (length, release) = (self.length(id)?, self.instance.jobs()[id].release);
        let start = self.slot(id).unwrap_or(release.max(free).max(self.from));
        Some(match self.broken {
            _ if length == 0 => self.instance.instant(id),
            Some(machine) => machine.fit(start, length),
            None => Run::new(start, start + length),
        })
    }

    /// What becomes of the job at the end of a sequence, and when the machine is free after that. If it would be
    /// late and has a slot, it takes that and leaves the machine as it was. Otherwise it may miss a hard limit.
    #[inline]
    pub fn append(&self, id: JobId, free: Free) -> Option<Appended> {
        let run = self.follow_without_limits(id, free)?;
        let overrun = self.overrun(id, run);
        let after = Free { time: run.end.max(free.time), family: self.family(id) };
        Some(match (overrun > 0).then(|| self.instance.slot(id)).flatten() {
            Some(slot) => Appended { run: slot, free, overrun: 0, is_parked: true },
            None => Appended {
                run,
                free: if run.is_instant() { free } else { after },
                overrun,
                is_parked: false,
            },
        })
    }

    /// [`Self::run`] with the changeover that the machine needs.
    #[inline]
    pub fn follow(&self, id: JobId, free: Free) -> Option<Run> {
        match self.changeovers {
            Some(_) => {
                self.follow_without_limits(id, free).filter(|&run| self.overrun(id, run) == 0)
            }
            None => self.run(id, free.time),
        }
    }

    /// The same even if it misses a hard limit.
    #[inline]
    pub fn follow_without_limits(&self, id: JobId, free: Free) -> Option<Run> {
        let changeover = self.changeover(free.family, self.family(id));
        if changeover == 0 {
            return self.run_without_limits(id, free.time);
        }
        let (length, release) = (self.length(id)?, self.instance.jobs()[id].release);
        let start = release.max(free.time.max(self.from) + changeover);
        Some(match self.broken {
            _ if length == 0 => self.instance.instant(id),
            Some(machine) => machine.fit_after((free.time, changeover), release, length),
            None => Run::new(start, start + length),
        })
    }

    /// A machine that has run nothing.
    #[inline]
    pub fn at_first(&self) -> Free {
        let first =
            self.changeovers.and(self.machines.first()).and_then(|&at| self.instance.machine(at));
        Free { time: 0, family: Family::of(first.and_then(|machine| machine.family)) }
    }

    /// A machine after the job's run.
    #[inline]
    pub fn after(&self, id: JobId, run: Run) -> Free {
        Free { time: run.end, family: self.family(id) }
    }

    /// The machine as if it were busy for so long that the job starts no earlier than `start`.
    #[inline]
    pub fn held(&self, free: Free, id: JobId, start: Time) -> Free {
        free.held_until(self.start_for(start, self.changeover(free.family, self.family(id))))
    }

    /// Whether any changeover takes time here.
    #[inline]
    pub fn has_changeovers(&self) -> bool {
        self.changeovers.is_some()
    }

    /// The job's family; none unless there are changeovers here.
    #[inline]
    pub fn family(&self, job: JobId) -> Family {
        self.changeovers.map_or_else(Family::default, |table| table.families[job])
    }

    /// The time that a machine takes between jobs of two families.
    #[inline]
    pub fn changeover(&self, from: Family, to: Family) -> Time {
        self.changeovers.map_or(0, |table| table.between(from, to))
    }

    /// The first start after so long a changeover from `time` on, if the machines were never down.
    #[inline]
    pub fn ready_at(&self, time: Time, changeover: Time) -> Time {
        let time = time.max(self.from);
        self.broken.map_or(time + changeover, |machine| machine.after_work(time, changeover))
    }

    /// The times at which the machines cease to be down, rising.
    pub fn recoveries(&self) -> impl Iterator<Item = Time> + use<'a> {
        self.broken.into_iter().flat_map(|machine| &machine.down).map(|span| span.end)
    }

    /// The time by which such a run misses the job's hard limits.
    #[inline]
    pub fn overrun(&self, job: JobId, run: Run) -> Time {
        self.limits.get(job).map_or(0, |needs| needs.overrun(run))
    }

    /// A job that starts at `start` can be put off to end at any time up to this one, with no break, latest
    /// end or fixed start in its way.
    #[inline]
    pub fn clear_until(&self, job: JobId, start: Time) -> Time {
        let is_fixed = self.limits.get(job).is_some_and(|needs| needs.fixed_start.is_some());
        if is_fixed || self.is_siding() { start } else { self.next_obstacle(job, start) }
    }

    /// By how much a feasible run can be put off as a whole, with its pauses as long as they are.
    #[inline]
    pub fn leeway(&self, job: JobId, run: Run) -> Time {
        if self.is_siding()
            || self.limits.get(job).is_some_and(|needs| needs.hard_start().is_some())
        {
            return 0;
        }
        let at_end = self.next_obstacle(job, run.end) - run.end;
        self.broken.map_or(at_end, |own| at_end.min(own.next_break(run.start) - 1 - run.start))
    }

    /// The next break from `time` on, or the job's latest end.
    #[inline]
    fn next_obstacle(&self, job: JobId, time: Time) -> Time {
        let latest = self.limits.get(job).and_then(|needs| needs.latest_end).unwrap_or(Time::MAX);
        self.broken.map_or(latest, |machine| machine.next_break(time).min(latest))
    }

    /// The job's runs that start in a span, as the first of each steady sequence and its last start.
    pub fn runs(
        &self,
        job: JobId,
        starts: RangeInclusive<Time>,
    ) -> impl Iterator<Item = (Run, Time)> {
        let (mut free, last) = starts.into_inner();
        std::iter::from_fn(move || {
            let run =
                (free <= last).then(|| self.run(job, free))?.filter(|run| run.start <= last)?;
            free = run.start + self.leeway(job, run).min(last - run.start) + 1;
            Some((run, free - 1))
        })
    }

    /// The last start from which work of this length is done by `end`, if the machines were never down.
    #[inline]
    pub fn start_for(&self, end: Time, length: Time) -> Time {
        self.broken.map_or(end.saturating_sub(length), |machine| machine.start_for(end, length))
    }

    /// The job's hard limits allow no later start.
    #[inline]
    pub fn last_start(&self, id: JobId, length: Time) -> Time {
        let Some(needs) = self.limits.get(id) else { return self.slot(id).unwrap_or(Time::MAX) };
        let by_end = needs.latest_end.map_or(Time::MAX, |end| self.start_for(end, length));
        needs.hard_start().map_or(by_end, |start| start.min(by_end))
    }

    /// The last start from which the job is done by `end` and keeps its limits, if it has such a run.
    #[inline]
    pub fn last_start_by(&self, id: JobId, end: Time) -> Time {
        let (length, mut end) = (self.length(id).unwrap_or(0), end.min(self.instance.latest_end()));
        loop {
            let start = self.start_for(end, length).min(self.last_start(id, length));
            let met = self.broken.and_then(|own| own.down_within(start, length));
            let Some(down) = met else { return start };
            end = down;
        }
    }

    /// The time within a span in which a job can hold one of the machines, if only to pause.
    pub fn time_up(&self, span: Range<Time>) -> Time {
        let span = span.start.max(self.from)..span.end.max(self.from);
        span.end - span.start - self.broken.map_or(0, |machine| machine.time_down(&span))
    }

    /// The time within a span in which one of the machines can work.
    pub fn time_open(&self, span: Range<Time>) -> Time {
        let span = span.start.max(self.from)..span.end.max(self.from);
        self.broken.map_or(span.end - span.start, |machine| machine.time_open(&span))
    }

    /// The times before `end` at which the machines begin or cease to work, in no order.
    pub fn edges(&self, end: Time) -> impl Iterator<Item = Time> {
        let breaks = self.broken.into_iter().flat_map(move |own| own.breaks_within(0..end));
        let edges = breaks.flat_map(|span| [span.start, span.end]);
        edges.chain([self.from]).filter(move |&time| time < end)
    }
}
