//! List scheduling: the machines as far as they have got, and the jobs' placements.

use std::collections::BTreeSet;

use crate::changeovers::Free;
use crate::free_machines::{FreeMachines, KINDS_TRIED};
use crate::instance::Instance;
use crate::job::{JobId, Time};
use crate::placement::Placement;

/// Where a job is to go.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Where {
    /// Where it ends first, if possible within its limits.
    Anywhere,
    /// On the kind at this place.
    Kind(usize),
    /// On this machine, or without changeovers on the one of its kind that is free first.
    Machine(usize),
}

/// A schedule under way.
pub struct Lineup<'a> {
    instance: &'a Instance,
    placements: Vec<Option<Placement>>,
    machines: Machines<'a>,
}

enum Machines<'a> {
    /// Those of a kind are interchangeable at any time.
    Pooled(FreeMachines<'a>),
    /// Each is set up for a family. All but the siding are also listed by their free times.
    Apart(Vec<Free>, BTreeSet<(Time, usize)>),
}

impl<'a> Lineup<'a> {
    /// No job is placed yet.
    pub fn new(instance: &'a Instance) -> Self {
        let machines = if instance.has_changeovers() {
            let free = (0..instance.machines()).map(|at| instance.kind_of(at).at_first());
            let real = 0..instance.siding().unwrap_or(instance.machines());
            Machines::Apart(
                free.collect(),
                real.map(|at| (instance.kind_of(at).from(), at)).collect(),
            )
        } else {
            Machines::Pooled(FreeMachines::new(instance))
        };
        Self { instance, placements: vec![None; instance.jobs().len()], machines }
    }

    /// Places a job, which also waits until `hold` as far as that can lower its cost. It returns the machine
    /// that was asked.
    #[inline]
    pub fn add(&mut self, job: JobId, place: Where, hold: Time) -> usize {
        let Self { instance, placements, machines } = self;
        let hold = if instance.objective().rewards_waiting() {
            hold.min(instance.waits_until(job))
        } else {
            0
        };
        match machines {
            Machines::Pooled(machines) => {
                let kind = match place {
                    Where::Anywhere => machines.best_kind(job, hold),
                    Where::Kind(kind) => kind,
                    Where::Machine(machine) => instance.kind_of(machine).place(),
                };
                machines.take(kind, |machine, time| {
                    put(
                        instance,
                        placements,
                        (job, machine),
                        (Free { time, ..Free::default() }, hold),
                    )
                    .time
                })
            }
            Machines::Apart(free, by_free) => {
                let machine = match place {
                    Where::Machine(machine) => machine,
                    _ => best_machine(instance, (free, by_free), (job, place, hold)),
                };
                let (old, from) = (free[machine], instance.kind_of(machine).from());
                free[machine] = put(instance, placements, (job, machine), (old, hold));
                if by_free.remove(&(old.time.max(from), machine)) {
                    by_free.insert((free[machine].time.max(from), machine));
                }
                machine
            }
        }
    }

    /// What a machine has come to, where there are changeovers.
    pub fn free(&self, machine: usize) -> Option<Free> {
        if let Machines::Apart(free, _) = &self.machines { Some(free[machine]) } else { None }
    }

    pub(crate) fn placements(self) -> Vec<Option<Placement>> {
        self.placements
    }
}

/// Of very many machines, it tries those that the job names and those that are free first.
fn best_machine(
    instance: &Instance,
    (free, by_free): (&[Free], &BTreeSet<(Time, usize)>),
    (job, place, hold): (JobId, Where, Time),
) -> usize {
    let rating = |machine: usize| {
        let kind = instance.kind_of(machine);
        let run = kind.follow_without_limits(job, kind.held(free[machine], job, hold))?;
        let changeover = kind.changeover(free[machine].family, kind.family(job));
        Some((kind.overrun(job, run) > 0, run.end + changeover, machine))
    };
    let best = match (place, &instance.shop) {
        (Where::Kind(kind), _) => instance.kind(kind).machines().filter_map(rating).min(),
        (_, shop) => {
            let named = shop.iter().flat_map(|shop| shop.needs[job].named());
            named.chain(by_free.iter().take(KINDS_TRIED).map(|own| own.1)).filter_map(rating).min()
        }
    };
    best.expect("a job has a machine").2
}

/// Places a job on a machine, whether or not it can run there, and returns what the machine has come to.
#[inline]
pub(crate) fn put(
    instance: &Instance,
    placements: &mut [Option<Placement>],
    (id, machine): (JobId, usize),
    (free, hold): (Free, Time),
) -> Free {
    let kind = (machine < instance.machines()).then(|| instance.kind_of(machine));
    let held = |kind: crate::Kind| {
        kind.append(id, if hold > 0 { kind.held(free, id, hold) } else { free })
    };
    let (at, next) = match kind.and_then(held) {
        Some(own) => {
            let machine = instance.siding().filter(|_| own.is_parked).unwrap_or(machine);
            (
                Placement::new(machine, own.run.start),
                if own.run.is_instant() { free } else { own.free },
            )
        }
        None => (Placement::new(machine, free.time), free),
    };
    assert!(placements[id].replace(at).is_none(), "job {id} is listed twice");
    next
}
