//! Where and when each job runs.

use crate::lineup::{self, Lineup, Where};
use crate::{Cost, Instance, JobId, Placement, Run, Time, Timer};

/// One [`Placement`] for each job. Only [`Schedule::check`] tells whether it is feasible.
///
/// The calls that build one start each job as early as possible. Under
/// [`Objective::JustInTime`](crate::Objective::JustInTime), they then put jobs off where that costs less.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Schedule {
    placements: Vec<Placement>,
}

impl Schedule {
    /// A schedule from the placements of jobs 0, 1, and so on.
    pub fn new(placements: Vec<Placement>) -> Self {
        Self { placements }
    }

    /// Runs each machine's jobs in the given order, as early as possible. That may break a hard
    /// limit, or put a job where it cannot run.
    ///
    /// # Panics
    /// Unless each job of the instance is listed exactly once.
    pub fn from_sequences(
        instance: &Instance,
        sequences: impl IntoIterator<Item = impl IntoIterator<Item = JobId>>,
    ) -> Self {
        let mut placements = vec![None; instance.jobs().len()];
        for (machine, sequence) in sequences.into_iter().enumerate() {
            let first =
                (machine < instance.machines()).then(|| instance.kind_of(machine).at_first());
            sequence.into_iter().fold(first.unwrap_or_default(), |free, job| {
                lineup::put(instance, &mut placements, (job, machine), (free, 0))
            });
        }
        Self::finished(instance, placements)
    }

    /// Starts the jobs in the given order, each as early as possible on the machine that is free
    /// first. Given the start order of a feasible schedule, no job starts later than it did there.
    ///
    /// Where machines differ, that promise needs [`Self::from_order_on_kinds`]. Here each job takes
    /// the kind on which it ends first, if possible within its hard limits. Among very many kinds, it
    /// tries only those that it names and those that are free first. With changeovers, it takes the
    /// machine on which it ends first, and only [`Self::packed`] makes such a promise.
    ///
    /// # Panics
    /// Unless each job of the instance is listed exactly once.
    pub fn from_order(instance: &Instance, order: impl IntoIterator<Item = JobId>) -> Self {
        Self::from_order_on_kinds(instance, order.into_iter().map(|job| (job, None)))
    }

    /// [`Self::from_order`] where a job may come with its place among [`Instance::kinds`].
    ///
    /// # Panics
    /// Unless each job of the instance is listed exactly once, and each kind exists.
    pub fn from_order_on_kinds(
        instance: &Instance,
        order: impl IntoIterator<Item = (JobId, Option<usize>)>,
    ) -> Self {
        Self::from_holds(
            instance,
            order
                .into_iter()
                .map(|(job, kind)| (job, kind.map_or(Where::Anywhere, Where::Kind), 0)),
        )
    }

    /// The same where each job also waits until a time, as far as that can lower its cost.
    #[doc(hidden)]
    pub fn from_holds(
        instance: &Instance,
        order: impl IntoIterator<Item = (JobId, Where, Time)>,
    ) -> Self {
        let mut lineup = Lineup::new(instance);
        order.into_iter().for_each(|(job, place, hold)| _ = lineup.add(job, place, hold));
        Self::of_lineup(instance, lineup)
    }

    /// The lineup has every job.
    #[doc(hidden)]
    pub fn of_lineup(instance: &Instance, lineup: Lineup) -> Self {
        Self::finished(instance, lineup.placements())
    }

    fn finished(instance: &Instance, placements: Vec<Option<Placement>>) -> Self {
        let mut schedule =
            Self::new(placements.into_iter().map(|at| at.expect("a job is not listed")).collect());
        if instance.objective().rewards_waiting() {
            retime(instance, &mut schedule);
        }
        schedule
    }

    /// [`Self::from_order_on_kinds`] with each job on the kind of its machine, or with changeovers on that machine, by start and then by
    /// id. The placements may overlap; if they are feasible, the result costs no more.
    pub fn packed(instance: &Instance, at: impl Fn(JobId) -> Placement) -> Self {
        let mut order: Vec<JobId> = (0..instance.jobs().len()).collect();
        order.sort_by_cached_key(|&job| at(job).start);
        let held = |job| (job, Where::Machine(at(job).machine), at(job).start);
        Self::from_holds(instance, order.into_iter().map(held))
    }

    /// The job's run.
    ///
    /// # Panics
    /// If the job is on a machine that cannot run it.
    #[inline]
    pub fn run(&self, instance: &Instance, job: JobId) -> Run {
        let Placement { machine, start } = self.placements[job];
        Run::new(start, instance.end(job, machine, start).expect("the machine can run the job"))
    }

    /// [`Self::from_order`] with the jobs ordered by `start`, and then by id.
    pub fn from_starts(instance: &Instance, start: impl Fn(JobId) -> Time) -> Self {
        let mut order: Vec<JobId> = (0..instance.jobs().len()).collect();
        order.sort_by_cached_key(|&job| start(job));
        Self::from_holds(instance, order.into_iter().map(|job| (job, Where::Anywhere, start(job))))
    }

    /// The total time by which it misses the hard limits. It is otherwise feasible.
    pub fn overrun(&self, instance: &Instance) -> Time {
        let limited = if instance.has_hard_limits() { &self.placements[..] } else { &[] };
        let overrun = |(job, at): (JobId, &Placement)| {
            instance.kind_of(at.machine).overrun(job, self.run(instance, job))
        };
        limited.iter().enumerate().map(overrun).sum()
    }

    /// Its [overrun](Self::overrun) and then its cost: the lesser of two ratings is the better schedule.
    #[doc(hidden)]
    pub fn rating(&self, instance: &Instance) -> (Time, Cost) {
        let cost = instance.total_cost(|job| instance.cost(job, self.run(instance, job)));
        (self.overrun(instance), cost)
    }

    /// The schedule with some jobs `moved`, and then [packed](Self::packed).
    #[doc(hidden)]
    #[must_use]
    pub fn repacked(&self, instance: &Instance, moved: &[(JobId, Placement)]) -> Self {
        let mut placements = self.placements.clone();
        moved.iter().for_each(|&(job, at)| placements[job] = at);
        Self::packed(instance, |job| placements[job])
    }

    /// For each job of a feasible schedule, the length of the changeover or mount before it, and when that begins.
    pub fn changeovers(&self, instance: &Instance) -> Vec<(Time, Time)> {
        let mut all = Vec::from_iter(self.placements.iter().map(|at| (0, at.start)));
        let used = self.placements.iter().map(|at| at.machine + 1).max().unwrap_or(0);
        let tools = instance.links().map_or(&[][..], |links| &links.tools);
        let (mut last_on, mut last_with) = (vec![None; used], vec![None; tools.len()]);
        for job in self.start_order() {
            let machine = self.placements[job].machine;
            let kind = instance.kind_of(machine);
            if kind.length(job) <= Some(0) {
                continue;
            }
            let before = last_on[machine].replace(job);
            let mut length = kind.changeover(
                before.map_or(kind.at_first().family, |it| kind.family(it)),
                kind.family(job),
            );
            for (web, hold) in instance
                .web()
                .iter()
                .flat_map(|web| web.holds(job).iter().map(move |hold| (web, hold)))
            {
                let (tool, user) = (&tools[hold.tool], last_with[hold.tool].replace(job));
                let is_there = web.is_mounted(job)
                    || user == before && (user.is_some() || tool.machine == Some(machine));
                length = length.max(if is_there { 0 } else { tool.mount });
            }
            all[job] = (length, kind.start_for(all[job].1, length));
        }
        all
    }

    /// The placement of each job, by [`JobId`].
    #[inline]
    pub fn placements(&self) -> &[Placement] {
        &self.placements
    }

    /// The jobs by start time, then by machine.
    pub fn start_order(&self) -> Vec<JobId> {
        let mut keys: Vec<_> = self
            .placements
            .iter()
            .enumerate()
            .map(|(job, at)| (at.start, at.machine, job))
            .collect();
        keys.sort_unstable();
        keys.into_iter().map(|(_, _, job)| job).collect()
    }

    /// The jobs of each machine by start time, up to the last machine in use.
    pub fn sequences(&self) -> Vec<Vec<JobId>> {
        let used = self.placements.iter().map(|at| at.machine + 1).max().unwrap_or(0);
        let mut sequences = vec![Vec::new(); used];
        for job in self.start_order() {
            sequences[self.placements[job].machine].push(job);
        }
        sequences
    }
}

/// Gives each machine's sequence the times of a [`Timer`], unless its own are better.
fn retime(instance: &Instance, schedule: &mut Schedule) {
    let mut timer = Timer::default();
    for (machine, mut jobs) in schedule.sequences().into_iter().enumerate() {
        jobs.retain(|&job| instance.length(job, machine) > Some(0));
        if jobs.is_empty() {
            continue;
        }
        let kind = instance.kind_of(machine);
        let old = Vec::from_iter(jobs.iter().map(|&job| schedule.run(instance, job)));
        let new = timer.time(&kind, &jobs, kind.at_first(), &[]);
        if Timer::rating(&kind, &jobs, new) <= Timer::rating(&kind, &jobs, &old) {
            jobs.iter().zip(new).for_each(|(&job, run)| schedule.placements[job].start = run.start);
        }
    }
}
