//! The moves that are tried around one job, and the random ones that perturb a schedule.

use std::ops::Range;

use pwc_model::JobId;
use rand::Rng;

use crate::chance::below;
use crate::plan::{Block, Exchange, Plan};
use crate::tuning::{CHOICES, LONGEST_CHAIN, REACH_BETWEEN, REACH_OF_LINKS, REACH_WITHIN};

/// One kind of move.
#[derive(Clone, Copy)]
pub(crate) enum Neighbourhood {
    /// A block of this many jobs moves on its machine.
    Insert(usize),
    /// Two jobs of one machine change places.
    Swap,
    /// Blocks of these sizes, on two machines, change places; size zero is an insertion.
    Between(usize, usize),
    /// A job follows another of its machine, if that needs no longer a changeover, and takes any block along.
    Link,
    /// Two machines exchange all that follows a point.
    Tails,
}

impl Neighbourhood {
    pub(crate) const ALL: [Self; 10] = [
        Self::Insert(1),
        Self::Insert(2),
        Self::Swap,
        Self::Between(1, 0),
        Self::Between(2, 0),
        Self::Between(1, 1),
        Self::Between(1, 2),
        Self::Between(2, 1),
        Self::Between(2, 2),
        Self::Tails,
    ];

    /// With changeovers: the links, and moving the whole run of a family from `site` on, if it is longer than the usual blocks.
    pub(crate) fn for_changeovers(plan: &Plan, site: &Site) -> impl Iterator<Item = Self> + use<> {
        let sequence = &plan.sequences()[site.machine];
        let size = match sequence.kind().has_changeovers() {
            true => sequence.run_around(site.position).end - site.position,
            false => 0,
        };
        let runs =
            [Self::Insert(size), Self::Between(size, 0)].into_iter().filter(move |_| size > 2);
        runs.chain(sequence.has_links().then_some(Self::Link))
    }

    /// Calls `visit` with each move of the block that begins at `site`.
    #[inline]
    pub(crate) fn moves(self, plan: &Plan, site: &Site, mut visit: impl FnMut(Exchange)) {
        let sequence = &plan.sequences()[site.machine];
        let (at, len) = (site.position, sequence.len());
        let here = |jobs| Block { machine: site.machine, jobs };
        let earlier = at.saturating_sub(REACH_WITHIN)..at;
        match self {
            Self::Insert(size) | Self::Between(size, _) if at + size > len => {}
            Self::Insert(size) => {
                let end = at + size;
                earlier.for_each(|to| visit(Exchange::new(here(to..to), here(at..end))));
                for to in end + 1..(end + REACH_WITHIN).min(len) + 1 {
                    visit(Exchange::new(here(at..end), here(to..to)));
                }
            }
            Self::Swap => {
                let reach = if sequence.has_links() { REACH_OF_LINKS } else { REACH_WITHIN };
                for other in (at.saturating_sub(reach)..at).chain(at + 1..(at + 1 + reach).min(len))
                {
                    let (low, high) = (at.min(other), at.max(other));
                    visit(Exchange::new(here(low..low + 1), here(high..high + 1)));
                }
            }
            Self::Between(size, other_size) => {
                for (machine, near) in site.partners.iter().cloned() {
                    let len = plan.sequences()[machine].len();
                    for from in near.take_while(|from| from + other_size <= len) {
                        let jobs = from..from + other_size;
                        visit(Exchange::new(here(at..at + size), Block { machine, jobs }));
                    }
                }
            }
            Self::Link => {
                let (first, last) =
                    (at.saturating_sub(REACH_OF_LINKS), len.min(at + REACH_OF_LINKS));
                let now = sequence.changeover(at, at);
                // Within a run of one family, there is nothing to gain.
                let may_pay = |&to: &usize| {
                    sequence.changeover(to, at) < now.max(sequence.changeover(to, to))
                };
                let mut pass =
                    |from, middle, end| visit(Exchange::new(here(from..middle), here(middle..end)));
                for to in (first..at).filter(may_pay) {
                    (at + 1..=last).for_each(|end| pass(to, at, end));
                    (first..to).for_each(|from| pass(from, to, at));
                }
                for to in (at + 2..=last).filter(may_pay) {
                    (at + 1..to).for_each(|middle| pass(at, middle, to));
                }
            }
            Self::Tails => {
                for (machine, near) in site.partners.iter().cloned() {
                    for from in near {
                        let jobs = from..plan.sequences()[machine].len();
                        visit(Exchange::new(here(at..len), Block { machine, jobs }));
                    }
                }
            }
        }
    }
}

/// Where a job is, and the positions on other machines at about the same time.
#[derive(Default)]
pub(crate) struct Site {
    machine: usize,
    position: usize,
    partners: Vec<(usize, Range<usize>)>,
}

impl Site {
    pub(crate) fn locate(&mut self, plan: &Plan, job: JobId, random: &mut impl Rng) {
        let machines = plan.sequences();
        (self.machine, self.position) = plan.place(job);
        let time = machines[self.machine].start(self.position);
        let skip = if machines.len() > CHOICES { below(machines.len(), random) } else { 0 };
        let others = (skip..machines.len()).chain(0..skip).filter(|&other| other != self.machine);
        self.partners.clear();
        self.partners.extend(others.take(CHOICES).map(|other| {
            let middle = machines[other].position_at(time);
            let last = (middle + REACH_BETWEEN).min(machines[other].len());
            (other, middle.saturating_sub(REACH_BETWEEN)..last + 1)
        }));
    }

    /// A random block swap with another machine or, now and then, an insertion on this one.
    pub(crate) fn random_move(&self, plan: &Plan, random: &mut impl Rng) -> Exchange {
        let block = |machine: usize, from: usize, size: usize| Block {
            machine,
            jobs: from..(from + size).min(plan.sequences()[machine].len()),
        };
        let sequence = &plan.sequences()[self.machine];
        if sequence.has_links() && (self.partners.is_empty() || below(2, random) == 0) {
            // Links would undo any smaller move at once.
            let near = self.position.saturating_sub(REACH_OF_LINKS)
                ..sequence.len().min(self.position + REACH_OF_LINKS);
            let other = near.start + below(near.len(), random);
            let [early, late] = [self.position.min(other), self.position.max(other)];
            let [first, second] = [(); 2].map(|()| 1 + below(LONGEST_CHAIN, random));
            return Exchange::new(
                block(self.machine, early, first.min(late - early)),
                block(self.machine, late, second),
            );
        }
        let moved = block(self.machine, self.position, 1 + below(3, random));
        if self.partners.is_empty() || below(4, random) == 0 {
            let passed = block(self.machine, moved.jobs.end, 1 + below(4, random));
            return Exchange::new(moved, passed);
        }
        let (machine, near) = &self.partners[below(self.partners.len(), random)];
        Exchange::new(
            moved,
            block(*machine, near.start + below(near.len(), random), below(4, random)),
        )
    }
}
