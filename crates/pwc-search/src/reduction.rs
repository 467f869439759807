//! The smaller instance that the methods solve, and the way back from it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use pwc_instance::{Cost, Instance, Job, JobId, Placement, Schedule, Time, Weight};

/// An instance without its jobs of length or weight zero, with time counted from the first
/// release, common divisors taken out, no more machines than jobs, and the jobs by
/// [rank](Instance::ranked).
pub struct Reduction<'a> {
    original: &'a Instance,
    reduced: Instance,
    /// The original id of each job of the reduced instance.
    kept: Vec<JobId>,
    origin: Time,
    tick: Time,
    cost_offset: Cost,
    cost_unit: Cost,
}

impl<'a> Reduction<'a> {
    /// Reduces the instance.
    pub fn new(original: &'a Instance) -> Self {
        let all = original.jobs();
        let mut kept = original.ranked();
        kept.retain(|&id| all[id].weight > 0);
        let jobs = || kept.iter().map(|&id| all[id]);
        let origin = jobs().map(|job| job.release).min().unwrap_or(0);
        let tick = jobs().flat_map(|job| [job.length, job.release - origin]).fold(0, gcd).max(1);
        let weight_unit = jobs().map(|job| job.weight).fold(0, gcd).max(1);
        let shrink = |job: Job| {
            Job::new(job.length / tick, job.weight / weight_unit, (job.release - origin) / tick)
        };
        let machines = original.machines().min(kept.len()).max(1);
        let reduced = Instance::new(machines, jobs().map(shrink).collect())
            .expect("a reduction only makes numbers smaller");
        let instant = all.iter().filter(|job| job.length == 0);
        let cost_offset = instant.map(|job| job.cost_at(job.release)).sum::<Cost>()
            + origin * jobs().map(|job| job.weight).sum::<Weight>();
        Self { original, reduced, kept, origin, tick, cost_offset, cost_unit: tick * weight_unit }
    }

    /// The reduced instance. Its lengths and weights are positive.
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
        Schedule::from_starts(&self.reduced, |job| schedule.placements()[self.kept[job]].start)
    }

    /// The original schedule: jobs of length zero end at their release, and those of weight zero
    /// go last.
    pub(crate) fn restore(&self, schedule: &Schedule) -> Schedule {
        let jobs = self.original.jobs();
        let mut placements: Vec<_> =
            jobs.iter().map(|job| Placement::new(0, job.release)).collect();
        let mut free = vec![0; self.original.machines().min(jobs.len())];
        for (&id, at) in self.kept.iter().zip(schedule.placements()) {
            placements[id] = Placement::new(at.machine, self.origin + self.tick * at.start);
            free[at.machine] = free[at.machine].max(placements[id].start + jobs[id].length);
        }
        let mut weightless: Vec<JobId> =
            (0..jobs.len()).filter(|&id| jobs[id].weight == 0 && jobs[id].length > 0).collect();
        weightless.sort_by_key(|&id| jobs[id].release);
        let mut machines: BinaryHeap<_> = free.into_iter().zip(0..).map(Reverse).collect();
        for id in weightless {
            let mut first = machines.peek_mut().expect("there is a job, so there is a machine");
            let Reverse((free, machine)) = &mut *first;
            placements[id] = Placement::new(*machine, jobs[id].release.max(*free));
            *free = placements[id].start + jobs[id].length;
        }
        Schedule::new(placements)
    }
}

fn gcd(a: i64, b: i64) -> i64 {
    if a == 0 { b } else { gcd(b % a, a) }
}
