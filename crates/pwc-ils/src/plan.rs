//! The sequences of all machines, and the one move that every search makes on them.

use std::ops::Range;

use pwc_model::{Cost, Instance, JobId, Schedule};

use crate::sequence::{Edit, Sequence};
use crate::terms::{Ending, Price, Terms};

/// Sequences, and where each of their jobs is.
pub(crate) struct Plan<'a> {
    instance: &'a Instance,
    sequences: Vec<Sequence<'a>>,
    /// Each job's sequence and position.
    places: Vec<(u32, u32)>,
    scratch: [Vec<JobId>; 2],
}

/// Two blocks change places. An empty block makes the move an insertion.
#[derive(Clone, Debug)]
pub(crate) struct Exchange {
    /// On one machine, the earlier comes first.
    pub(crate) blocks: [Block; 2],
    /// Whether the blocks are the tails of two sequences, and take their endings along.
    pub(crate) has_endings: bool,
}

/// Consecutive jobs of the sequence at some place.
#[derive(Clone, Debug)]
pub(crate) struct Block {
    pub(crate) machine: usize,
    pub(crate) jobs: Range<usize>,
}

impl Exchange {
    #[inline]
    pub(crate) fn new(first: Block, second: Block) -> Self {
        Self { blocks: [first, second], has_endings: false }
    }
}

impl<'a> Plan<'a> {
    pub(crate) fn new(instance: &'a Instance, sequences: Vec<Sequence<'a>>) -> Self {
        let places = vec![(0, 0); instance.jobs().len()];
        let mut plan = Self { instance, sequences, places, scratch: Default::default() };
        (0..plan.sequences.len()).for_each(|machine| plan.locate(machine, 0));
        plan
    }

    /// The orders of a feasible schedule, priced by the objective alone. Jobs of length zero are left out.
    pub(crate) fn of(instance: &'a Instance, schedule: &Schedule) -> Self {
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
        let sequences = orders.iter().enumerate().map(|(machine, order)| {
            Sequence::strict(instance.kind_of(machine), order).expect("the schedule is feasible")
        });
        Self::new(instance, sequences.collect())
    }

    /// Of a plan that was made [of](Self::of) a schedule.
    pub(crate) fn schedule(&self) -> Schedule {
        let mut orders =
            Vec::from_iter(self.sequences.iter().map(|sequence| Vec::from_iter(sequence.jobs())));
        self.instant_jobs().for_each(|id| orders[self.instance.quickest_machine(id)].push(id));
        Schedule::from_sequences(self.instance, orders)
    }

    /// That schedule's.
    pub(crate) fn cost(&self) -> Cost {
        let instant =
            self.instant_jobs().map(|id| self.instance.cost(id, self.instance.instant(id)));
        instant.chain(self.sequences.iter().map(Sequence::price)).sum()
    }

    fn instant_jobs(&self) -> impl Iterator<Item = JobId> {
        (0..self.places.len()).filter(|&id| self.instance.jobs()[id].length == 0)
    }

    #[inline]
    pub(crate) fn sequences(&self) -> &[Sequence<'a>] {
        &self.sequences
    }

    /// The job's sequence and position.
    #[inline]
    pub(crate) fn place(&self, job: JobId) -> (usize, usize) {
        let (machine, position) = self.places[job];
        (machine as usize, position as usize)
    }

    /// What the move would add to the price, if it is allowed and that is less than `limit`.
    #[inline]
    pub(crate) fn change_below(&self, exchange: &Exchange, limit: Price) -> Option<Price> {
        let [a, b] = &exchange.blocks;
        let (first, second) = (&self.sequences[a.machine], &self.sequences[b.machine]);
        let (ours, theirs) = (first.segment(a.jobs.clone()), second.segment(b.jobs.clone()));
        if a.machine == b.machine {
            let parts = [theirs, first.segment(a.jobs.end..b.jobs.start), ours];
            let replaced = a.jobs.start..b.jobs.end;
            return Edit { of: first, replaced, parts, newcomer: None, ending: first.ending() }
                .rise_below(limit);
        }
        let mut endings = [first.ending(), second.ending()];
        if exchange.has_endings {
            endings.reverse();
        }
        let here = Edit {
            of: first,
            replaced: a.jobs.clone(),
            parts: [theirs],
            newcomer: None,
            ending: endings[0],
        };
        let there = Edit {
            of: second,
            replaced: b.jobs.clone(),
            parts: [ours],
            newcomer: None,
            ending: endings[1],
        };
        let least =
            Some(there.least_rise()? + here.least_rise()?).filter(|&least| least < limit)?;
        let least = least + there.excess(limit - least)?;
        Some(least + here.excess(limit - least)?)
    }

    /// Whether each job has a run after the move, within the limits that it may not miss.
    pub(crate) fn allows(&self, exchange: &Exchange) -> bool {
        self.instance.is_core() || self.change_below(exchange, 4 * Instance::MAX_COST).is_some()
    }

    /// Makes a move that is allowed. It returns the rise in the price, and how many jobs have a new time.
    pub(crate) fn apply(&mut self, exchange: &Exchange) -> (Price, usize) {
        let [a, b] = &exchange.blocks;
        let [mut ours, mut theirs] = std::mem::take(&mut self.scratch);
        for (jobs, block) in [(&mut ours, a), (&mut theirs, b)] {
            jobs.clear();
            jobs.extend(self.sequences[block.machine].segment(block.jobs.clone()).jobs());
        }
        let mut endings = [a, b].map(|block| *self.sequences[block.machine].ending());
        if exchange.has_endings {
            endings.reverse();
        }
        let changes = if a.machine == b.machine {
            theirs.extend(self.sequences[a.machine].segment(a.jobs.end..b.jobs.start).jobs());
            theirs.append(&mut ours);
            [self.splice(a.machine, (a.jobs.start..b.jobs.end, &theirs), endings[0]), (0, 0)]
        } else {
            [
                self.splice(a.machine, (a.jobs.clone(), &theirs), endings[0]),
                self.splice(b.machine, (b.jobs.clone(), &ours), endings[1]),
            ]
        };
        self.scratch = [ours, theirs];
        (changes[0].0 + changes[1].0, changes[0].1 + changes[1].1)
    }

    /// Replaces some jobs of a sequence by others that have a run there, and returns as [`Self::apply`] does.
    pub(crate) fn splice(
        &mut self,
        machine: usize,
        (replaced, jobs): (Range<usize>, &[JobId]),
        ending: Ending,
    ) -> (Price, usize) {
        let (sequence, first) = (&mut self.sequences[machine], replaced.start);
        let before = sequence.price();
        sequence.end_with(ending);
        let moved = sequence.splice(replaced, jobs).expect("each job has a run");
        let rise = sequence.price() - before;
        self.locate(machine, first);
        (rise, moved)
    }

    /// Prices all sequences anew, under terms that allow them.
    pub(crate) fn reprice(&mut self, terms: Terms, ending: impl Fn(&Sequence) -> Ending) {
        for sequence in &mut self.sequences {
            sequence.reprice(terms, ending(sequence)).expect("each job has a run");
        }
    }

    /// Goes back to the sequences that it had.
    pub(crate) fn restore(&mut self, sequences: Vec<Sequence<'a>>) {
        self.sequences = sequences;
        (0..self.sequences.len()).for_each(|machine| self.locate(machine, 0));
    }

    /// Leaves the first `count` jobs of a sequence behind.
    pub(crate) fn forget(&mut self, machine: usize, count: usize) {
        self.sequences[machine].forget(count);
        self.locate(machine, 0);
    }

    fn locate(&mut self, machine: usize, from: usize) {
        let sequence = &self.sequences[machine];
        for (position, job) in (from..).zip(sequence.segment(from..sequence.len()).jobs()) {
            self.places[job] = (machine as u32, position as u32);
        }
    }
}

#[cfg(test)]
mod tests {
    use pwc_model::testing::{Draws, Family, Sketch, with_due_dates};

    use super::*;

    fn instance(seed: u64) -> Instance {
        if seed >= 1800 {
            return Sketch::draw_all(9, seed).with_pausing(seed).instance().overrun();
        }
        match seed % 6 {
            0 => Family::of_seed(seed / 6).instance(14, seed),
            1 => with_due_dates(&Family::of_seed(seed / 6).instance(14, seed), seed),
            2 => Sketch::draw(9, seed).instance().overrun(),
            3 => Sketch::draw(9, seed).instance(),
            _ => Sketch::draw(9, seed).with_changeovers(seed).instance(),
        }
    }

    fn any_exchange(plan: &Plan, draws: &mut Draws) -> Exchange {
        let mut up_to = |high: usize| draws.between(0, high as i64) as usize;
        let [a, b] = [(); 2].map(|()| up_to(plan.sequences.len() - 1));
        let mut cuts = [a, a, b, b].map(|machine| up_to(plan.sequences[machine].len()));
        cuts.chunks_mut(if a == b { 4 } else { 2 }).for_each(<[_]>::sort_unstable);
        let block = |machine, at: usize| Block { machine, jobs: cuts[at]..cuts[at + 1] };
        Exchange::new(block(a, 0), block(b, 2))
    }

    #[test]
    fn the_predicted_cost_of_any_exchange_is_the_checked_cost() {
        for seed in 0..4000 {
            let (instance, mut draws) = (instance(seed), Draws::new(seed));
            let start = crate::dispatch(&instance);
            if start.check(&instance).is_err() {
                assert!(instance.has_hard_limits(), "seed {seed}");
                continue;
            }
            let mut plan = Plan::of(&instance, &start);
            let (first, sequences) = (plan.schedule(), plan.sequences.clone());
            for _ in 0..30 {
                let (exchange, before) = (any_exchange(&plan, &mut draws), plan.cost());
                let Some(change) = plan.change_below(&exchange, Instance::MAX_COST) else {
                    assert!(!instance.is_core() && !plan.allows(&exchange), "seed {seed}");
                    continue;
                };
                assert_eq!(plan.change_below(&exchange, change), None);
                assert_eq!(plan.change_below(&exchange, change + 1), Some(change));
                assert_eq!(plan.apply(&exchange).0, change, "seed {seed}");
                assert_eq!(plan.cost(), before + change, "seed {seed}");
                assert_eq!(plan.schedule().check(&instance), Ok(plan.cost()), "seed {seed}");
            }
            plan.restore(sequences);
            assert_eq!((first.check(&instance), plan.schedule()), (Ok(plan.cost()), first));
        }
    }

    #[test]
    fn with_fines_and_endings_each_price_is_the_sum_of_its_terms() {
        let mut fined = 0;
        for seed in 0..1800 {
            let (instance, mut draws) = (instance(seed), Draws::new(seed));
            if instance.jobs().iter().any(|job| job.length == 0) {
                continue;
            }
            let (terms, mut orders) =
                (Terms::with_fines(&instance), crate::dispatch(&instance).sequences());
            orders.resize(instance.machines(), Vec::new());
            let sequences = orders.iter().enumerate().map(|(machine, order)| {
                let kind = instance.kind_of(machine);
                let mut sequence = Sequence::new(kind, kind.at_first(), terms);
                let hinges = [(10, 2 * terms.scale), (draws.between(10, 60), 7 * terms.scale)];
                sequence.end_with(Ending { track: machine, family: kind.family(0), hinges });
                sequence.splice(0..0, order).unwrap();
                sequence
            });
            let mut plan = Plan::new(&instance, sequences.collect());
            for _ in 0..30 {
                let exchange = any_exchange(&plan, &mut draws);
                if let Some(change) = plan.change_below(&exchange, Instance::MAX_COST) {
                    assert_eq!(plan.apply(&exchange).0, change, "seed {seed}");
                }
                let (machine, job) = (exchange.blocks[0].machine, draws.between(0, 8) as JobId);
                let (mut copy, end) =
                    (plan.sequences[machine].clone(), plan.sequences[machine].len());
                let predicted = copy
                    .trade(end / 2..end.min(end / 2 + 1), Some(job))
                    .rise_below(Instance::MAX_COST);
                let made = copy
                    .splice(end / 2..end.min(end / 2 + 1), &[job])
                    .map(|_| copy.price() - plan.sequences[machine].price());
                assert_eq!(predicted, made, "seed {seed}");
            }
            for sequence in &plan.sequences {
                let (kind, mut price) = (sequence.kind(), 0);
                for (at, job) in sequence.jobs().enumerate() {
                    let run = kind.run_without_limits(job, sequence.start(at)).unwrap();
                    price += terms.scale * instance.cost(job, run)
                        + terms.fine.unwrap() * kind.overrun(job, run);
                    fined += usize::from(kind.overrun(job, run) > 0);
                }
                assert_eq!(
                    sequence.price(),
                    price + sequence.ending().price(kind, sequence.end()),
                    "seed {seed}"
                );
            }
        }
        assert!(fined > 100, "{fined}");
    }
}
