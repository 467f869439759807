//! The jobs and machines of a pass. A partial schedule lists its machines kind by kind, and within a
//! kind by the time at which they are free. With changeovers, each machine counts as a kind of its own here.

use std::ops::Range;

use pwc_model::{Cost, Family, Free, Instance, Job, JobId, Kind, Run, Time, Where};

/// A job, its kind, and a time until which it waits.
pub(crate) type Choice = (JobId, usize, Time);

pub(crate) struct Fleet<'a> {
    /// By rank.
    pub(crate) jobs: &'a [Job],
    /// When each machine is first free.
    pub(crate) free: Vec<Time>,
    /// Each with its machines' places. Empty in the core problem, where `jobs` say it all.
    kinds: Vec<(Kind<'a>, Range<usize>)>,
    /// For each machine, the place of its kind; as empty.
    kind_at: Vec<usize>,
    /// As in the instance's properties.
    pub(crate) allows_any_delay: bool,
    pub(crate) fills_gaps: bool,
    /// Whether a job may gain by waiting, so that an order does not tell the starts.
    pub(crate) may_wait: bool,
    /// With changeovers, each one's number in the instance; else empty.
    numbers: Vec<usize>,
}

impl<'a> Fleet<'a> {
    pub(crate) fn new(instance: &'a Instance) -> Self {
        let mut end = 0;
        let apart = instance.kinds().filter(|_| instance.has_changeovers());
        let numbers = Vec::from_iter(apart.flat_map(|kind| kind.machines()));
        let kinds = instance.kinds().filter(|_| !instance.is_core()).flat_map(|kind| match numbers
            .is_empty()
        {
            true => vec![(kind, kind.count())],
            false => vec![(kind, 1); kind.count()],
        });
        let kinds = kinds.map(|(kind, count)| {
            end += count;
            (kind, end - count..end)
        });
        let (kinds, allows_any_delay) =
            (Vec::from_iter(kinds), instance.properties().allows_any_delay);
        let kind_at =
            (0..kinds.len()).flat_map(|place| kinds[place].1.clone().map(move |_| place)).collect();
        Self {
            jobs: instance.jobs(),
            free: vec![0; instance.machines()],
            kinds,
            kind_at,
            allows_any_delay,
            fills_gaps: instance.properties().fills_gaps,
            may_wait: instance.objective().rewards_waiting(),
            numbers,
        }
    }

    /// Some jobs of the core problem, on machines that are free at these times, rising.
    pub(crate) fn plain(jobs: &'a [Job], free: Vec<Time>) -> Self {
        Self {
            jobs,
            free,
            kinds: Vec::new(),
            kind_at: Vec::new(),
            allows_any_delay: true,
            fills_gaps: true,
            may_wait: false,
            numbers: Vec::new(),
        }
    }

    #[inline]
    pub(crate) fn is_core(&self) -> bool {
        self.kinds.is_empty()
    }

    #[inline]
    pub(crate) fn kinds(&self) -> usize {
        self.kinds.len().max(1)
    }

    #[inline]
    pub(crate) fn has_changeovers(&self) -> bool {
        !self.numbers.is_empty()
    }

    /// Whether the kinds take turns, and may stop.
    #[inline]
    pub(crate) fn has_turns(&self) -> bool {
        self.kinds.len() > 1 || self.has_changeovers()
    }

    /// A kind's place in the instance.
    #[inline]
    pub(crate) fn place_of(&self, kind: usize) -> usize {
        self.kind(kind).map_or(0, Kind::place)
    }

    /// The number of the instance's kinds.
    pub(crate) fn places(&self) -> usize {
        self.place_of(self.kinds() - 1) + 1
    }

    /// What a machine is set up for after its last job, if it has had one.
    #[inline]
    pub(crate) fn family(&self, kind: usize, last: Option<JobId>) -> Family {
        let kind = self.kind(kind).filter(|_| self.has_changeovers());
        kind.map_or_else(Family::default, |kind| {
            last.map_or(kind.at_first().family, |job| kind.family(job))
        })
    }

    /// A choice as a schedule is built from it.
    pub(crate) fn placed(&self, (job, kind, hold): Choice) -> (JobId, Where, Time) {
        (
            job,
            self.numbers.get(kind).map_or(Where::Kind(kind), |&number| Where::Machine(number)),
            hold,
        )
    }

    /// `None` in the core problem.
    #[inline]
    pub(crate) fn kind(&self, place: usize) -> Option<&Kind<'a>> {
        self.kinds.get(place).map(|(kind, _)| kind)
    }

    /// Beyond the core problem.
    #[inline]
    pub(crate) fn kind_at(&self, machine: usize) -> usize {
        self.kind_at[machine]
    }

    #[inline]
    pub(crate) fn machines_of(&self, kind: usize) -> Range<usize> {
        self.kinds.get(kind).map_or(0..self.free.len(), |(_, machines)| machines.clone())
    }

    /// The job as it is on a kind that can run it.
    #[inline]
    pub(crate) fn job(&self, kind: usize, id: JobId) -> Job {
        self.kind(kind).map_or(self.jobs[id], |kind| kind.job(id).expect("it can run there"))
    }

    /// The job's first run on a machine that is free then.
    #[inline]
    pub(crate) fn run(&self, kind: usize, id: JobId, free: Free) -> Option<Run> {
        let Some(kind) = self.kind(kind) else {
            let start = self.jobs[id].release.max(free.time);
            return Some(Run::new(start, start + self.jobs[id].length));
        };
        kind.follow(id, free)
    }

    /// When the job ends, from a start that it can have.
    #[inline]
    pub(crate) fn end(&self, kind: usize, id: JobId, start: Time) -> Time {
        match self.kind(kind) {
            Some(kind) => kind.run_without_limits(id, start).expect("it can run there").end,
            None => start + self.jobs[id].length,
        }
    }

    /// What the run costs, and its [tie cost](Instance::tie_cost).
    #[inline]
    pub(crate) fn costs(&self, kind: usize, id: JobId, run: Run) -> (Cost, i128) {
        let own = self
            .kind(kind)
            .map_or_else(|| self.jobs[id].cost_at(run.start), |kind| kind.instance().cost(id, run));
        (own, Instance::tie_cost((id, self.jobs.len()), self.job(kind, id).length, run.start))
    }

    /// As [`Instance::may_swap`], for two jobs of one length.
    pub(crate) fn may_swap(&self, senior: JobId, junior: JobId) -> bool {
        match self.kind(0) {
            Some(kind) => kind.instance().may_swap(senior, junior),
            None => self.jobs[senior].weight >= self.jobs[junior].weight,
        }
    }

    /// Puts the job on the kind's machine that is `free` first, where it has a run, and returns its start. A
    /// changeover is within the choice's wait.
    pub(crate) fn place(&self, free: &mut [Time], (job, kind, hold): Choice) -> Time {
        let free = &mut free[self.machines_of(kind)];
        let Run { start, end, .. } = self
            .run(kind, job, Free::default().held_until(free[0].max(hold)))
            .expect("it has a run");
        let earlier = free[1..].partition_point(|&time| time < end);
        free[0] = end;
        free[..=earlier].rotate_left(1);
        start
    }
}
