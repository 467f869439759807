//! Jobs that take no time on only some machines, for solvers whose jobs all take time.
//!
//! Such a job is mostly best off where it takes none. Where it may not be, it gets a machine of its own in place of those, an
//! *annex*, on which it takes one unit. If that unit changes its cost, a short *counterweight* on the annex
//! makes up for it: the job either puts that off by a unit, or saves it a unit of changeover.

use crate::changeovers::{Blend, Changeovers, Tables};
use crate::{Cost, Instance, Job, JobId, Machine, Needs, Objective, Placement, Run, Schedule};

/// An instance in which each job with a length of zero may as well run where it has that, and the way back from it.
pub struct Annexes {
    /// The jobs and machines of the original come first.
    pub instance: Instance,
    /// What its optimum is above that of the original.
    pub surcharge: Cost,
    /// For each annex: its job, and where that takes no time in the original.
    guests: Vec<(JobId, Placement)>,
    /// The annex of each counterweight.
    counterweights: Vec<usize>,
}

impl Annexes {
    /// `None` if no job needs one. The objective is a sum.
    pub fn new(original: &Instance) -> Option<Self> {
        let (count, objective) = (original.jobs().len(), original.objective());
        let guests = guests(original);
        guests.first()?;
        let mut machines = original.all_machines();
        let mut jobs = Vec::from_iter((0..count).map(|id| original.description(id)));
        for (_, needs) in jobs.iter_mut().filter(|job| job.1.machines.is_empty()) {
            needs.machines.extend(0..machines.len());
        }
        let tables = original.tables();
        let mut changeovers =
            tables.map(|tables| Changeovers::clone(&tables.stated)).unwrap_or_default();
        let families =
            jobs.iter().map(|job| job.1.family).chain(machines.iter().map(|it| it.family));
        let idle = families
            .flatten()
            .chain(changeovers.blends.keys().copied())
            .max()
            .map_or(0, |last| last + 1);
        changeovers.blends.insert(idle, Blend { except: Some((idle + 1, 2)), ..Blend::default() });
        changeovers.blends.insert(idle + 1, Blend::default());

        let (mut surcharge, mut counterweights) = (0, Vec::new());
        for &id in &guests {
            let (annex, instant, needs) = (machines.len(), original.instant(id), &mut jobs[id].1);
            needs.machines.retain(|&machine| original.length(id, machine) > Some(0));
            needs.machines.push(annex);
            needs.lengths.push((annex, 1));
            let start = original.jobs()[id].release.max(instant.end - 1);
            let excess = original.cost(id, Run::new(start, start + 1)) - original.cost(id, instant);
            let family = (excess > 0).then_some(idle);
            machines.push(Machine { from: start, family, number: annex, ..Machine::default() });
            if excess != 0 {
                let on_time = start + 1 + i64::from(excess > 0);
                let due = if objective.uses_due_dates() { on_time } else { 0 };
                let needs = Needs {
                    machines: vec![annex],
                    family: family.map(|idle| idle + 1),
                    ..Needs::default()
                };
                jobs.push((Job::new(1, excess.abs(), start).due_at(due), needs));
                counterweights.push(annex);
                surcharge += excess.max(0) + excess.abs() * (on_time - due);
            }
        }
        let described = Instance::described(machines, jobs, |families, machines| {
            let mut new = Tables::new((changeovers.into(), 1), families, machines)?;
            new.forbids_nothing = tables.is_some_and(|old| old.forbids_nothing);
            Some(
                new.with_never(
                    tables
                        .filter(|old| old.forbids_nothing)
                        .map_or(Changeovers::NEVER, |old| old.never()),
                ),
            )
        });
        let instance = described.and_then(|instance| match objective {
            Objective::JustInTime => {
                instance.with_earliness(|id| if id < count { original.earliness(id) } else { 0 })
            }
            _ => instance.try_with_objective(objective),
        });
        let home = |id: JobId| {
            (id, Placement::new(original.quickest_machine(id), original.instant(id).start))
        };
        let guests = guests.into_iter().map(home).collect();
        Some(Self {
            instance: instance.expect("the range allows for it"),
            surcharge,
            guests,
            counterweights,
        })
    }

    /// A feasible schedule of the original as one here, which costs at most the surcharge more.
    pub fn enter(&self, original: &Instance, schedule: &Schedule) -> Schedule {
        let mut placements = schedule.placements().to_vec();
        for (annex, &(job, home)) in (original.machines()..).zip(&self.guests) {
            if schedule.run(original, job).is_instant() {
                placements[job] = Placement::new(annex, home.start - 1);
            }
        }
        placements.extend(self.counterweights.iter().map(|&annex| Placement::new(annex, i64::MAX)));
        Schedule::packed(&self.instance, |job| placements[job])
    }

    /// The way back, which saves at least the surcharge.
    pub fn leave(&self, schedule: &Schedule) -> Schedule {
        let mut placements = schedule.placements().to_vec();
        placements.truncate(placements.len() - self.counterweights.len());
        for &(job, home) in &self.guests {
            if placements[job].machine >= self.instance.machines() - self.guests.len() {
                placements[job] = home;
            }
        }
        Schedule::new(placements)
    }
}

/// The jobs that need an annex.
fn guests(instance: &Instance) -> Vec<JobId> {
    let mut jobs =
        Vec::from_iter((0..instance.jobs().len()).filter(|&id| instance.may_need_annex(id)));
    let Some(detours) = jobs.first().map(|_| instance.detours()) else { return jobs };
    jobs.retain(|&id| {
        let runs = instance
            .kinds()
            .filter_map(|kind| Some((kind, kind.run(id, 0).filter(|run| !run.is_instant())?)));
        let shortest =
            runs.filter_map(|(kind, _)| Some(kind.shortest_run(id, kind.length(id)?))).min();
        shortest.is_some_and(|length| {
            instance.instant(id).end < instance.waits_until(id) || detours(id, length)
        })
    });
    jobs
}
