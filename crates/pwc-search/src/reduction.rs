//! The smaller instance that the methods solve, and the way back from it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use pwc_model::{Cost, Instance, Job, JobId, Objective, Placement, Run, Schedule, Time};

/// An instance without the jobs that cost the same in any order, with time counted from the first
/// release, common divisors taken out, no more machines than jobs, and the jobs by
/// [rank](Instance::ranked). A job that cannot end before its due date is due at zero here, which
/// changes its cost by a constant.
///
/// Beyond the [core problem](Instance::is_core), only the jobs of length zero are taken out.
pub struct Reduction<'a> {
    original: &'a Instance,
    reduced: Instance,
    /// The original id of each job of the reduced instance.
    kept: Vec<JobId>,
    /// The jobs that follow those, in order, and cost nothing there.
    last: Vec<JobId>,
    origin: Time,
    tick: Time,
    cost_offset: Cost,
    cost_unit: Cost,
}

impl<'a> Reduction<'a> {
    /// Reduces the instance.
    pub fn new(original: &'a Instance) -> Self {
        if !original.is_core() {
            return Self::without_instant_jobs(original);
        }
        let all = original.jobs();
        let (mut kept, mut weightless): (Vec<JobId>, Vec<JobId>) =
            (0..all.len()).filter(|&id| all[id].length > 0).partition(|&id| all[id].weight > 0);
        let mut last = take_never_late(original, &mut kept);
        weightless.sort_by_key(|&id| all[id].release);
        last.append(&mut weightless);

        let jobs = || kept.iter().map(|&id| all[id]);
        let origin = jobs().map(|job| job.release).min().unwrap_or(0);
        let due = |job: Job| if job.last_on_time() > job.release { job.due } else { origin };
        let times = jobs().flat_map(|job| [job.length, job.release - origin, due(job) - origin]);
        let tick = times.fold(0, gcd).max(1);
        let weight_unit = jobs().map(|job| job.weight).fold(0, gcd).max(1);
        let shrink = |job: Job| {
            Job::new(job.length / tick, job.weight / weight_unit, (job.release - origin) / tick)
                .due_at((due(job) - origin) / tick)
        };
        let cost_offset = cost_of_instant_jobs(original)
            + jobs().map(|job| job.weight * (due(job) - job.due)).sum::<Cost>();

        let machines = original.machines().min(kept.len()).max(1);
        let instance =
            |jobs| Instance::new(machines, jobs).expect("a reduction only makes numbers smaller");
        let unranked = instance(jobs().map(shrink).collect());
        let ranked = unranked.ranked();
        let reduced = instance(ranked.iter().map(|&place| unranked.jobs()[place]).collect());
        let kept = ranked.into_iter().map(|place| kept[place]).collect();
        let cost_unit = tick * weight_unit;
        Self { original, reduced, kept, last, origin, tick, cost_offset, cost_unit }
    }

    fn without_instant_jobs(original: &'a Instance) -> Self {
        let (kept, cost_offset) = (original.ranked(), cost_of_instant_jobs(original));
        let (reduced, last) = (original.with_only(&kept), Vec::new());
        Self { original, reduced, kept, last, origin: 0, tick: 1, cost_offset, cost_unit: 1 }
    }

    /// The reduced instance. Its lengths are positive, and if the original is the core problem, so
    /// are its weights.
    pub fn instance(&self) -> &Instance {
        &self.reduced
    }

    pub(crate) fn original_cost(&self, cost: Cost) -> Cost {
        self.cost_offset + self.cost_unit * cost
    }

    /// What a cost or a bound of the reduced instance, which need not be whole, is in the original.
    pub fn original_value(&self, value: f64) -> f64 {
        self.cost_offset as f64 + self.cost_unit as f64 * value
    }

    /// A schedule of the reduced instance that is no worse than this feasible original one.
    pub(crate) fn reduce(&self, schedule: &Schedule) -> Schedule {
        let at = |job: JobId| schedule.placements()[self.kept[job]];
        match self.original.is_core() {
            true => Schedule::from_starts(&self.reduced, |job| at(job).start),
            false => Schedule::new((0..self.kept.len()).map(at).collect()),
        }
    }

    /// An original schedule that is no worse than this one. Jobs of length zero end at their release.
    pub(crate) fn restore(&self, schedule: &Schedule) -> Schedule {
        let jobs = self.original.jobs();
        if self.original.objective() == Objective::Tardiness && self.original.is_core() {
            let instant = (0..jobs.len()).filter(|&id| jobs[id].length == 0);
            let order = schedule.start_order().into_iter().map(|job| self.kept[job]);
            let order = order.chain(self.last.iter().copied()).chain(instant);
            return pwc_ils::fill_idle_time(
                self.original,
                &Schedule::from_order(self.original, order),
            );
        }
        let at_release = |id| Placement::new(self.original.quickest_machine(id), jobs[id].release);
        let mut placements: Vec<_> = (0..jobs.len()).map(at_release).collect();
        for (&id, at) in self.kept.iter().zip(schedule.placements()) {
            placements[id] = Placement::new(at.machine, self.origin + self.tick * at.start);
        }
        self.place_last(&mut placements);
        Schedule::new(placements)
    }

    /// Only the core problem has such jobs.
    fn place_last(&self, placements: &mut [Placement]) {
        if self.last.is_empty() {
            return;
        }
        let jobs = self.original.jobs();
        let mut free = vec![0; self.original.machines().min(jobs.len())];
        for &id in &self.kept {
            let Placement { machine, start, .. } = placements[id];
            free[machine] = free[machine].max(start + jobs[id].length);
        }
        let mut machines: BinaryHeap<_> = free.into_iter().zip(0..).map(Reverse).collect();
        for &id in &self.last {
            let mut first = machines.peek_mut().expect("there is a job, so there is a machine");
            let Reverse((free, machine)) = &mut *first;
            placements[id] = Placement::new(*machine, jobs[id].release.max(*free));
            *free = placements[id].start + jobs[id].length;
        }
    }
}

fn cost_of_instant_jobs(instance: &Instance) -> Cost {
    let instant = instance.jobs().iter().enumerate().filter(|(_, job)| job.length == 0);
    instant.map(|(id, job)| instance.cost(id, Run::new(job.release, job.release))).sum()
}

/// Takes out the jobs that are on time even after all jobs that are due earlier, by due date.
///
/// No machine idles after the last release, so the one that is free first is free by that time
/// plus its share of the work.
fn take_never_late(instance: &Instance, ids: &mut Vec<JobId>) -> Vec<JobId> {
    if instance.objective() == Objective::Completion {
        return Vec::new();
    }
    let jobs = instance.jobs();
    ids.sort_by_cached_key(|&id| jobs[id].due);
    let (mut last_release, mut work, mut may_be_late) = (0, 0, 0);
    for (count, job) in (1..).zip(ids.iter().map(|&id| jobs[id])) {
        last_release = job.release.max(last_release);
        if last_release + work / instance.machines() as Time > job.last_on_time() {
            may_be_late = count;
        }
        work += job.length;
    }
    ids.split_off(may_be_late)
}

fn gcd(a: i64, b: i64) -> i64 {
    if a == 0 { b } else { gcd(b % a, a) }
}
