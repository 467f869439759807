//! The time that a machine takes between jobs of two families.

use std::collections::BTreeMap;

use crate::job::Time;

/// Up to this many families, all pairs are in one array.
const MOST_TABLED: usize = 2048;
/// Up to this many, each detour over a third family is weighed.
const MOST_FOR_DETOURS: usize = 128;

/// The changeovers between families, which are counted from zero. None comes before or after a job without
/// a family. A detour over a third family may be quicker than the direct changeover.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Changeovers {
    /// Between two different families that are not listed.
    pub usual: Time,
    /// From one family to another, or to itself.
    pub listed: BTreeMap<(usize, usize), Time>,
}

/// A family as the solvers count them. The default is none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Family(u32);

/// When a machine is free, and what it is set up for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Free {
    /// The end of its last job.
    pub time: Time,
    /// That job's.
    pub family: Family,
}

impl Changeovers {
    /// Families are counted up to this, less one.
    pub const MAX_FAMILIES: usize = 1 << 23;

    #[doc(hidden)]
    pub fn between(&self, from: usize, to: usize) -> Time {
        self.listed.get(&(from, to)).copied().unwrap_or(if from == to { 0 } else { self.usual })
    }

    pub(crate) fn times(&self) -> impl Iterator<Item = Time> {
        self.listed.values().copied().chain([self.usual])
    }

    pub(crate) fn in_ticks(&self, tick: Time) -> Self {
        let listed = self.listed.iter().map(|(&pair, time)| (pair, time / tick)).collect();
        Self { usual: self.usual / tick, listed }
    }
}

impl Family {
    #[inline]
    pub(crate) fn of(family: Option<usize>) -> Self {
        Self(family.map_or(0, |family| family as u32 + 1))
    }

    /// Below [`Instance::families`](crate::Instance::families).
    #[inline]
    pub fn place(self) -> usize {
        self.0 as usize
    }
}

impl Free {
    /// The same no earlier than `time`.
    #[inline]
    #[must_use]
    pub fn held_until(self, time: Time) -> Self {
        Self { time: self.time.max(time), ..self }
    }
}

/// The changeovers of an instance, for quick answers.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Table {
    pub(crate) given: Changeovers,
    /// Each job's.
    pub(crate) families: Vec<Family>,
    /// For each family, the longest changeover to it.
    pub(crate) longest_to: Vec<Time>,
    /// By the family before and then by the one after; or empty.
    all: Vec<Time>,
}

impl Table {
    /// `None` if no changeover takes any time.
    pub(crate) fn new(
        mut given: Changeovers,
        families: Vec<Family>,
        firsts: &[Family],
    ) -> Option<Self> {
        let count = families.iter().chain(firsts).max()?.place() + 1;
        let (mut is_before, mut is_after) = (vec![false; count], vec![false; count]);
        families.iter().for_each(|family| is_after[family.place()] = true);
        families.iter().chain(firsts).for_each(|family| is_before[family.place()] = true);
        let has = |set: &[bool], family: usize| family < count - 1 && set[family + 1];
        given.listed.retain(|&(from, to), _| has(&is_before, from) && has(&is_after, to));
        let usual =
            if is_before[1..].iter().filter(|&&is| is).count() > 1 { given.usual } else { 0 };
        let mut longest_to =
            Vec::from_iter((0..count).map(|to| if to > 0 && is_after[to] { usual } else { 0 }));
        for (&(_, to), &time) in &given.listed {
            longest_to[to + 1] = time.max(longest_to[to + 1]);
        }
        let mut all = Vec::new();
        if count <= MOST_TABLED {
            let is_usual = |cell: usize| {
                cell >= count && !cell.is_multiple_of(count) && !cell.is_multiple_of(count + 1)
            };
            all.extend((0..count * count).map(|cell| if is_usual(cell) { given.usual } else { 0 }));
            given
                .listed
                .iter()
                .for_each(|(&(from, to), &time)| all[(from + 1) * count + to + 1] = time);
        }
        longest_to.iter().any(|&time| time > 0).then_some(Self { given, families, longest_to, all })
    }

    #[inline]
    pub(crate) fn between(&self, from: Family, to: Family) -> Time {
        match self.all.get(from.place() * self.longest_to.len() + to.place()) {
            Some(&time) => time,
            None if from.0 == 0 || to.0 == 0 => 0,
            None => self.given.between(from.place() - 1, to.place() - 1),
        }
    }

    /// For each family, at least what a machine can save by changing over to it on the way between two jobs.
    pub(crate) fn savings(&self) -> Vec<Time> {
        let all = || (0..self.longest_to.len() as u32).map(Family);
        let saving = |over: Family| {
            let pairs = all().flat_map(|from| all().map(move |to| (from, to)));
            let saved = |(from, to)| {
                self.between(from, to) - self.between(from, over) - self.between(over, to)
            };
            pairs.map(saved).max().unwrap_or(0)
        };
        match self.longest_to.len() {
            ..=MOST_FOR_DETOURS => all().map(saving).collect(),
            count => vec![self.given.times().max().unwrap_or(0); count],
        }
    }
}
