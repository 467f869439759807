//! The schedule under search: its moves, and the way back to the last accepted one.

use std::ops::Range;

use pwc_model::{Cost, Instance, JobId, Kind, Schedule};

use crate::machine::{Machine, Partial};

/// The sequences of all machines. Jobs of length zero are in none.
pub(crate) struct Plan<'a> {
    instance: &'a Instance,
    machines: Vec<Machine>,
    /// With changeovers, each machine's.
    kinds: Vec<Kind<'a>>,
    /// Each job's machine and position.
    places: Vec<(u32, u32)>,
    cost: Cost,
    /// The machines changed since [`Plan::accept`], and the orders that they had then.
    changed: Vec<usize>,
    accepted: Vec<Option<Vec<JobId>>>,
    scratch: [Vec<JobId>; 2],
}

/// Two blocks change places. An empty block makes the move an insertion.
#[derive(Clone, Debug)]
pub(crate) struct Exchange(pub(crate) Block, pub(crate) Block);

/// Consecutive jobs of one machine. In an [`Exchange`] on one machine, the earlier comes first.
#[derive(Clone, Debug)]
pub(crate) struct Block {
    pub(crate) machine: usize,
    pub(crate) jobs: Range<usize>,
}

impl<'a> Plan<'a> {
    pub(crate) fn new(instance: &'a Instance, schedule: &Schedule) -> Self {
        instance.assert_sum("the local search");
        let jobs = instance.jobs();
        let mut orders = schedule.sequences();
        orders.iter_mut().for_each(|order| order.retain(|&id| jobs[id].length > 0));
        let mut machines = instance.machines();
        if instance.is_core() {
            orders.retain(|order| !order.is_empty());
            machines = machines.min(jobs.len()).max(1);
        }
        orders.resize(machines, Vec::new());
        let mut plan = Self {
            instance,
            machines: orders.iter().map(|_| Machine::default()).collect(),
            kinds: (0..machines)
                .take_while(|_| instance.has_changeovers())
                .map(|at| instance.kind_of(at))
                .collect(),
            places: vec![(0, 0); jobs.len()],
            cost: 0,
            changed: Vec::new(),
            accepted: vec![None; orders.len()],
            scratch: Default::default(),
        };
        orders.iter().enumerate().for_each(|(machine, order)| plan.load(machine, order));
        for id in (0..jobs.len()).filter(|&id| jobs[id].length == 0) {
            plan.cost += instance.cost(id, instance.instant(id));
        }
        plan
    }

    pub(crate) fn schedule(&self) -> Schedule {
        let jobs = self.instance.jobs();
        let mut orders: Vec<_> = self.machines.iter().map(|m| m.order().to_vec()).collect();
        for id in (0..jobs.len()).filter(|&id| jobs[id].length == 0) {
            orders[self.instance.quickest_machine(id)].push(id);
        }
        Schedule::from_sequences(self.instance, orders)
    }

    pub(crate) fn cost(&self) -> Cost {
        self.cost
    }

    /// A machine's kind, if there are changeovers.
    #[inline]
    pub(crate) fn kind_with_changeovers(&self, machine: usize) -> Option<&Kind<'a>> {
        self.kinds.get(machine)
    }

    pub(crate) fn has_links(&self, machine: usize) -> bool {
        !self.machines[machine].links.is_empty()
    }

    pub(crate) fn machines(&self) -> &[Machine] {
        &self.machines
    }

    /// The job's machine and position.
    pub(crate) fn place(&self, job: JobId) -> (usize, usize) {
        let (machine, position) = self.places[job];
        (machine as usize, position as usize)
    }

    /// What the move would add to the cost, if it is feasible and that is less than `limit`.
    #[inline]
    pub(crate) fn change_below(&self, exchange: &Exchange, limit: Cost) -> Option<Cost> {
        if !self.instance.is_core() {
            if self.least_change(exchange).is_some_and(|least| least >= limit) {
                return None;
            }
            return self.change_by_walking(exchange).filter(|&change| change < limit);
        }
        let mut change = self.tangent_change(exchange);
        if change < limit && !self.instance.objective().is_linear() {
            change += self.beyond_tangent(exchange, limit - change);
        }
        (change < limit).then_some(change)
    }

    /// Whether the move leaves the schedule feasible.
    pub(crate) fn allows(&self, exchange: &Exchange) -> bool {
        self.instance.is_core() || self.change_by_walking(exchange).is_some()
    }

    /// Where the machines are of one kind, and have their links.
    #[inline]
    fn least_change(&self, Exchange(a, b): &Exchange) -> Option<Cost> {
        let (kind, first, second) =
            (self.kinds.get(a.machine)?, &self.machines[a.machine], &self.machines[b.machine]);
        let (own, theirs) = (&first.links, &second.links);
        if own.is_empty() || kind.place() != self.kinds[b.machine].place() {
            return None;
        }
        let head = theirs.append(kind, own.prefix(a.jobs.start), b.jobs.clone());
        if a.machine == b.machine {
            let middle =
                own.append(kind, own.append(kind, head, a.jobs.end..b.jobs.start), a.jobs.clone());
            return Some(own.append(kind, middle, b.jobs.end..first.len()).1 - first.cost());
        }
        let other = own.append(kind, theirs.prefix(b.jobs.start), a.jobs.clone());
        let costs = own.append(kind, head, a.jobs.end..first.len()).1
            + theirs.append(kind, other, b.jobs.end..second.len()).1;
        Some(costs - first.cost() - second.cost())
    }

    /// The tables of a machine need jobs that take one length, anywhere and at any time.
    #[inline(never)]
    fn change_by_walking(&self, Exchange(a, b): &Exchange) -> Option<Cost> {
        let (first, second) = (&self.machines[a.machine], &self.machines[b.machine]);
        let (own, theirs) = (&first.order()[a.jobs.clone()], &second.order()[b.jobs.clone()]);
        let [here, there] = [a, b].map(|block| (self.instance, block.machine));
        if a.machine == b.machine {
            let jobs = theirs.iter().chain(&first.order()[a.jobs.end..b.jobs.start]).chain(own);
            return first.change_by_walking(here, a.jobs.start..b.jobs.end, jobs);
        }
        let change = second.change_by_walking(there, b.jobs.clone(), own)?;
        Some(change + first.change_by_walking(here, a.jobs.clone(), theirs)?)
    }

    /// It stops adding at `enough`.
    fn beyond_tangent(&self, Exchange(a, b): &Exchange, enough: Cost) -> Cost {
        let (first, second) = (&self.machines[a.machine], &self.machines[b.machine]);
        let mut sum = 0;
        let mut run = |from: Partial, blocks: &[(&Machine, Range<usize>)]| {
            blocks.iter().fold(from.free, |free, (machine, block)| {
                let jobs = self.instance.jobs();
                let (excess, free) =
                    machine.beyond_tangent(jobs, block.clone(), free, enough - sum);
                sum += excess;
                free
            });
        };
        let [own, other] = [(first, a.jobs.clone()), (second, b.jobs.clone())];
        let other_tail = (second, b.jobs.end..second.len());
        if a.machine == b.machine {
            let between = (first, a.jobs.end..b.jobs.start);
            run(first.prefix(a.jobs.start), &[other, between, own, other_tail]);
        } else {
            run(first.prefix(a.jobs.start), &[other, (first, a.jobs.end..first.len())]);
            run(second.prefix(b.jobs.start), &[own, other_tail]);
        }
        sum
    }

    /// At most what the move would add to the cost, and exactly that without due dates.
    #[inline]
    fn tangent_change(&self, Exchange(a, b): &Exchange) -> Cost {
        let (first, second) = (&self.machines[a.machine], &self.machines[b.machine]);
        let head = first.prefix(a.jobs.start).then(second, b.jobs.clone());
        if a.machine == b.machine {
            let middle = head.then(first, a.jobs.end..b.jobs.start).then(first, a.jobs.clone());
            return middle.then(first, b.jobs.end..first.len()).cost - first.cost();
        }
        let other = second.prefix(b.jobs.start).then(first, a.jobs.clone());
        (head.then(first, a.jobs.end..first.len()).cost - first.cost())
            + (other.then(second, b.jobs.end..second.len()).cost - second.cost())
    }

    pub(crate) fn apply(&mut self, exchange: &Exchange) {
        let Exchange(a, b) = exchange;
        let [mut one, mut two] = std::mem::take(&mut self.scratch);
        let (first, second) = (self.machines[a.machine].order(), self.machines[b.machine].order());
        first.clone_into(&mut one);
        second.clone_into(&mut two);
        if a.machine == b.machine {
            one.splice(b.jobs.clone(), first[a.jobs.clone()].iter().copied());
        }
        one.splice(a.jobs.clone(), second[b.jobs.clone()].iter().copied());
        if a.machine != b.machine {
            two.splice(b.jobs.clone(), first[a.jobs.clone()].iter().copied());
            self.replace(b.machine, &two);
        }
        self.replace(a.machine, &one);
        self.scratch = [one, two];
    }

    /// Makes this the schedule that [`Plan::reject`] returns to.
    pub(crate) fn accept(&mut self) {
        for machine in self.changed.drain(..) {
            self.accepted[machine] = None;
        }
    }

    pub(crate) fn reject(&mut self) {
        while let Some(machine) = self.changed.pop() {
            let order = self.accepted[machine].take().expect("a changed machine is saved");
            self.load(machine, &order);
        }
    }

    fn replace(&mut self, machine: usize, order: &[JobId]) {
        if self.accepted[machine].is_none() {
            self.accepted[machine] = Some(self.machines[machine].order().to_vec());
            self.changed.push(machine);
        }
        self.load(machine, order);
    }

    fn load(&mut self, machine: usize, order: &[JobId]) {
        self.cost -= self.machines[machine].cost();
        self.machines[machine].set_order((self.instance, machine), order);
        self.cost += self.machines[machine].cost();
        for (position, &job) in order.iter().enumerate() {
            self.places[job] = (machine as u32, position as u32);
        }
    }
}

#[cfg(test)]
mod tests {
    use pwc_model::testing::{Draws, Family, Sketch, with_due_dates};

    use super::*;

    #[test]
    fn the_predicted_cost_of_any_exchange_is_the_checked_cost() {
        for seed in 0..1500 {
            let instance = match Family::of_seed(seed).instance(14, seed) {
                instance if seed < 300 => instance,
                instance if seed < 600 => with_due_dates(&instance, seed),
                _ if seed < 900 => Sketch::draw(9, seed).instance().overrun(),
                _ if seed % 2 == 0 => Sketch::draw(9, seed).with_changeovers(seed).instance(),
                _ => Sketch::draw(9, seed).instance(),
            };
            let start = crate::dispatch(&instance);
            if start.check(&instance).is_err() {
                assert!(instance.has_hard_limits(), "seed {seed}");
                continue;
            }
            let mut plan = Plan::new(&instance, &start);
            let (first, mut draws) = (plan.schedule(), Draws::new(seed));
            let mut up_to = |high: usize| draws.between(0, high as i64) as usize;
            for _ in 0..30 {
                let [a, b] = [(); 2].map(|()| up_to(plan.machines.len() - 1));
                let mut cuts = [a, a, b, b].map(|machine| up_to(plan.machines[machine].len()));
                cuts.chunks_mut(if a == b { 4 } else { 2 }).for_each(<[_]>::sort_unstable);
                let block = |machine, at: usize| Block { machine, jobs: cuts[at]..cuts[at + 1] };
                let (exchange, before) = (Exchange(block(a, 0), block(b, 2)), plan.cost());
                let Some(change) = plan.change_below(&exchange, Instance::MAX_COST) else {
                    assert!(!instance.is_core() && !plan.allows(&exchange), "seed {seed}");
                    continue;
                };
                assert_eq!(plan.change_below(&exchange, change), None);
                assert_eq!(plan.change_below(&exchange, change + 1), Some(change));
                plan.apply(&exchange);
                assert_eq!(plan.cost(), before + change, "seed {seed}");
                assert_eq!(plan.schedule().check(&instance), Ok(plan.cost()), "seed {seed}");
            }
            plan.reject();
            assert_eq!((first.check(&instance), plan.schedule()), (Ok(plan.cost()), first));
        }
    }
}
