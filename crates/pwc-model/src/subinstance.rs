//! Some of the jobs as an instance of their own, in the smallest numbers, and the way back from it.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::instance::Instance;
use crate::job::{Cost, Job, JobId};
use crate::machine::Run;
use crate::placement::Placement;
use crate::schedule::Schedule;
use crate::subshop::{Clock, Subshop, Taken};

/// Its instance has time counted from the first start, common divisors taken out, no more machines of
/// a kind than jobs, and the jobs by [rank](Instance::ranked). A job that cannot end before its due
/// date is due at zero there, which changes its cost by a constant.
#[derive(Clone, Debug)]
pub struct Subinstance {
    instance: Arc<Instance>,
    /// The whole instance's id of each job.
    jobs: Vec<JobId>,
    /// The same for the machines, by their kind there. Empty if they keep their numbers.
    machines: Vec<usize>,
    clock: Clock,
    cost_offset: Cost,
    cost_unit: Cost,
}

impl Subinstance {
    /// The jobs have a length, and differ.
    pub fn new(whole: &Instance, jobs: &[JobId]) -> Self {
        Self::around(whole, jobs, &[])
    }

    /// The same where some machines, each of a kind of its own, are `taken` for some jobs' runs. With
    /// changeovers, those come before all others.
    pub fn around(whole: &Instance, jobs: &[JobId], taken: &[Taken]) -> Self {
        let most = jobs.len().max(1);
        if whole.shop.is_none() {
            return Self::of(whole, jobs, (whole.machines().min(most), Vec::new()), taken);
        }
        let machines = Vec::from_iter(whole.kinds().flat_map(|kind| kind.machines().take(most)));
        Self::of(whole, jobs, (machines.len(), machines), taken)
    }

    /// The subinstance of all of an instance that is one already.
    pub fn all(whole: &Instance) -> Self {
        let (instance, jobs) = (whole.clone().into(), (0..whole.jobs().len()).collect());
        let clock = Clock { origin: 0, tick: 1 };
        Self { instance, jobs, machines: Vec::new(), clock, cost_offset: 0, cost_unit: 1 }
    }

    fn of(
        whole: &Instance,
        ids: &[JobId],
        (count, machines): (usize, Vec<usize>),
        taken: &[Taken],
    ) -> Self {
        let objective = whole.objective();
        let jobs = || ids.iter().map(|&id| whole.jobs()[id]);
        let first_free = machines.iter().map(|&machine| whole.kind_of(machine).from()).min();
        let mut first_needed = jobs().map(|job| job.release).min();
        if let Some(release) = first_needed.filter(|_| whole.has_changeovers()) {
            let longest = ids.iter().map(|&id| whole.longest_changeover(id)).max().unwrap_or(0);
            first_needed = whole.kinds().map(|kind| kind.start_for(release, longest).max(0)).min();
        }
        let origin = first_needed.max(first_free).unwrap_or(0);
        let moved = |job: Job| {
            let release = job.release.max(origin);
            let is_linear = job.last_on_time() < release + i64::from(!objective.jumps());
            Job { release, due: if is_linear { origin } else { job.due }, ..job }
        };
        let times = jobs().map(moved).flat_map(|job| {
            let due = if job.due == Job::NEVER_DUE { origin } else { job.due };
            [job.length, job.release - origin, due - origin]
        });
        let shop = whole
            .shop
            .as_deref()
            .map(|shop| Subshop::new((whole, shop), ids, (&machines, taken), origin));
        // A job may do best to begin one unit before a pause, which puts its end just after that.
        let needs_every_unit =
            objective.rewards_waiting() && whole.kinds().any(|kind| kind.may_pause());
        let times = times.chain(shop.iter().flat_map(Subshop::times));
        let tick = if needs_every_unit { 1 } else { common_divisor(times) };
        let early = |id: JobId| {
            if moved(whole.jobs()[id]).due > origin { whole.penalty(id).early } else { 0 }
        };
        let weights = ids.iter().flat_map(|&id| [whole.jobs()[id].weight, early(id)]);
        let (clock, weight_unit) = (Clock { origin, tick }, common_divisor(weights));
        let shrink = |job: Job| {
            let Job { release, due, .. } = moved(job);
            Job::new(job.length / tick, job.weight / weight_unit, clock.shrink(release))
                .due_at(if due == Job::NEVER_DUE { due } else { clock.shrink(due) })
        };
        let describe = |ids: &[JobId]| {
            let jobs = ids.iter().map(|&id| shrink(whole.jobs()[id]));
            let instance = match &shop {
                Some(shop) => shop.instance(ids.iter().copied().zip(jobs), clock),
                None => Instance::new(count, jobs.collect()),
            };
            let instance = instance.and_then(|own| match ids.iter().any(|&id| early(id) > 0) {
                true => own.with_earliness(|place| early(ids[place]) / weight_unit),
                false if objective.jumps() => own.try_with_objective(objective),
                false => Ok(own),
            });
            instance.expect("a subinstance only makes numbers smaller")
        };
        // The machines take long to describe, and change the ranks only through the length of a job that runs on.
        let plain = || {
            Instance::new(count, jobs().map(shrink).collect())
                .expect("a subinstance only makes numbers smaller")
        };
        let ranked =
            if whole.properties().keeps_lengths { plain() } else { describe(ids) }.ranked();
        let jobs = Vec::from_iter(ranked.into_iter().map(|place| ids[place]));
        let instance = describe(&jobs);

        // A job's two costs differ by as much in any run.
        let cost_unit = weight_unit * if objective.jumps() { 1 } else { tick };
        let offset = |(id, job): (JobId, &Job)| {
            let run = Run::new(job.release, job.release + job.length);
            let grown = Run::new(clock.grow(run.start), clock.grow(run.end));
            whole.cost(jobs[id], grown) - cost_unit * instance.cost(id, run)
        };
        let cost_offset = instance.jobs().iter().enumerate().map(offset).sum();
        Self { instance: instance.into(), jobs, machines, clock, cost_offset, cost_unit }
    }

    /// The same with a [siding](Instance::with_siding), whose jobs [`Self::write`] puts on no machine in particular.
    #[must_use]
    pub fn with_siding(self) -> Self {
        Self { instance: self.instance.with_siding().into(), ..self }
    }

    /// The instance of its jobs.
    pub fn instance(&self) -> &Arc<Instance> {
        &self.instance
    }

    /// The whole instance's id of each.
    pub fn jobs(&self) -> &[JobId] {
        &self.jobs
    }

    /// What its jobs cost in the whole instance if they cost this much here.
    pub fn whole_cost(&self, cost: Cost) -> Cost {
        self.cost_offset + self.cost_unit * cost
    }

    /// The same for a value that need not be whole.
    pub fn whole_value(&self, value: f64) -> f64 {
        self.cost_offset as f64 + self.cost_unit as f64 * value
    }

    /// The way back from that.
    pub fn own_value(&self, value: f64) -> f64 {
        (value - self.cost_offset as f64) / self.cost_unit as f64
    }

    /// The bound here that follows from one on its jobs in the whole instance.
    pub fn own_bound(&self, bound: Cost) -> Cost {
        (bound - self.cost_offset + self.cost_unit - 1).div_euclid(self.cost_unit)
    }

    /// Its jobs, [packed](Schedule::packed), from the whole instance's placements on machines of a
    /// kind that it has.
    pub fn schedule(&self, whole: &Instance, placements: &[Placement]) -> Schedule {
        let kind = |machine: usize| whole.kind_of(machine).place();
        let first_like = |machine| self.machines.partition_point(|&own| kind(own) < kind(machine));
        // Machines that are set up for a family each need one of their own.
        let (mut own, mut counts) = (BTreeMap::new(), BTreeMap::new());
        for &job in self.jobs.iter().filter(|_| whole.has_changeovers()) {
            own.entry(placements[job].machine).or_insert_with_key(|&machine| {
                let count = counts.entry(kind(machine)).or_insert(0);
                *count += 1;
                first_like(machine) + *count - 1
            });
        }
        Schedule::packed(&self.instance, |job| {
            let at = placements[self.jobs[job]];
            let machine = match own.get(&at.machine) {
                _ if self.machines.is_empty() && whole.shop.is_some() => at.machine,
                Some(&machine) => machine,
                None => first_like(at.machine),
            };
            Placement::new(machine, self.clock.shrink(at.start))
        })
    }

    /// Writes one of its schedules into the whole instance's placements.
    pub fn write(&self, schedule: &Schedule, placements: &mut [Placement]) {
        for (&id, at) in self.jobs.iter().zip(schedule.placements()) {
            let machine = self.machines.get(at.machine).copied().unwrap_or(at.machine);
            placements[id] = Placement::new(machine, self.clock.grow(at.start));
        }
    }
}

/// The greatest, and at least one.
fn common_divisor(mut values: impl Iterator<Item = i64>) -> i64 {
    let join = |mut divisor: i64, mut value: i64| {
        while divisor != 0 {
            (divisor, value) = (value % divisor, divisor);
        }
        (value != 1).then_some(value)
    };
    values.try_fold(0, join).unwrap_or(1).max(1)
}
