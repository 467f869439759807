//! The changeovers of an instance, for quick answers. They take about as much room as their statement does.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::family::Family;
use super::stated::{Changeovers, Combine};
use super::term::{Grid, Layer, Term, Values};
use crate::job::{JobId, Time};
use crate::machine::Machine;

/// Arrays of all pairs may have so many cells together, and so many more for each stated pair.
const FREE_CELLS: usize = 1 << 19;
const CELLS_PER_PAIR: usize = 4;
/// Each detour over a third family is weighed if that takes no more than so many steps.
const MOST_DETOURS: usize = 1 << 21;

/// Those of all machines. An instance that is derived from another shares most of this.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Tables {
    /// A time here is `tick` of those that it states. [`Machine::number`] is a machine's number there.
    pub(crate) stated: Arc<Changeovers>,
    pub(crate) tick: Time,
    /// One for each group of machines whose own pairs are the same.
    tables: Vec<Table>,
    /// By [`Machine::number`].
    table_of: Arc<[usize]>,
    /// For each family, at least the longest changeover to it that is allowed, and whether one may be forbidden.
    arrivals: Arc<[(Time, bool)]>,
    /// Whether a forbidden changeover only takes long, as in the [overrun](crate::Instance::overrun).
    pub(crate) forbids_nothing: bool,
}

/// Those of one kind of machine.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Table {
    /// Each job's.
    pub(crate) families: Arc<[Family]>,
    /// The time that a forbidden changeover counts as. The job after it then misses a hard limit.
    never: Time,
    grid: Grid,
    parts: Arc<Parts>,
}

#[derive(Debug, PartialEq, Eq)]
struct Parts {
    terms: Vec<Arc<Term>>,
    combine: Combine,
    /// By the places of the two families.
    exceptions: Arc<BTreeMap<[usize; 2], Time>>,
}

impl Tables {
    /// For jobs of these `families`. `None` if no changeover between them takes any time.
    pub(crate) fn new(
        (stated, tick): (Arc<Changeovers>, Time),
        families: Arc<[Family]>,
        machines: &[Machine],
    ) -> Option<Self> {
        let firsts = machines.iter().map(|machine| Family::of(machine.family));
        let count = families.iter().copied().chain(firsts.clone()).max()?.place() + 1;
        let (mut sides, mut is_after) =
            ([vec![None; count], vec![None; count]], vec![false; count]);
        let blend = |family: Family| {
            family.place().checked_sub(1).map(|it| stated.blend(it)).unwrap_or_default()
        };
        firsts.for_each(|family| sides[0][family.place()] = blend(family).leaving);
        for &family in &*families {
            let (place, blend) = (family.place(), blend(family));
            (sides[0][place], sides[1][place], is_after[place]) =
                (blend.leaving, blend.arriving, true);
        }
        let mut exceptions = BTreeMap::new();
        for (&from, blend) in stated.blends.range(..count - 1) {
            let Some((family, time)) = blend.except else { continue };
            let places =
                (1..count).filter(|&to| is_after[to] && sides[1][to].unwrap_or(to - 1) == family);
            exceptions.extend(places.map(|to| ([from + 1, to], time / tick)));
        }

        let plain = stated.plain_part();
        let attributes = [&plain].into_iter().chain(&stated.attributes).map(|attribute| {
            let values = Values::new(attribute, &sides);
            (values.layers(attribute, tick), Arc::new(values))
        });
        let attributes = Vec::from_iter(attributes.filter(|(layers, _)| !layers.is_empty()));
        let mut arrivals = vec![(0, false); count];
        for (layers, values) in &attributes {
            let longest = values.greatest_to(layers.values(), |time| time % Changeovers::NEVER);
            let forbidden = values.greatest_to(layers.values(), |time| time / Changeovers::NEVER);
            for (all, (longest, forbidden)) in arrivals.iter_mut().zip(longest.zip(forbidden)) {
                *all = (stated.combine.join(all.0, longest), all.1 || forbidden > 0);
            }
        }
        exceptions.iter().for_each(|(&[_, to], &time)| arrivals[to].0 = time.max(arrivals[to].0));
        arrivals.iter().find(|&&arrival| arrival != (0, false))?;

        let (mut groups, none) = (BTreeMap::<Vec<&Layer>, usize>::new(), Layer::new());
        let mut table_of = vec![0; machines.iter().map(|machine| machine.number + 1).max()?];
        for machine in machines {
            let own = attributes
                .iter()
                .map(|(layers, _)| layers.get(&Some(machine.number)).unwrap_or(&none));
            let next = groups.len();
            table_of[machine.number] = *groups.entry(own.collect()).or_insert(next);
        }
        let pairs: usize =
            attributes.iter().flat_map(|(layers, _)| layers.values()).map(Vec::len).sum();
        let most_cells = (FREE_CELLS + CELLS_PER_PAIR * pairs) / groups.len();
        // A term needs no array of its own where the families have one.
        let term_cells =
            if count * count <= most_cells { 0 } else { most_cells / attributes.len().max(1) };
        let common = Vec::from_iter(attributes.iter().map(|(layers, values)| {
            Arc::new(Term::new(values.clone(), layers.get(&None).unwrap_or(&none), term_cells))
        }));
        let (mut groups, exceptions) = (Vec::from_iter(groups), Arc::new(exceptions));
        groups.sort_by_key(|&(_, place)| place);
        let tables = groups.into_iter().map(|(layers, _)| {
            let terms = common.iter().zip(layers).map(|(term, layer)| match layer.is_empty() {
                true => term.clone(),
                false => Arc::new(term.under(layer, term_cells)),
            });
            let parts = Parts {
                terms: terms.collect(),
                combine: stated.combine,
                exceptions: exceptions.clone(),
            };
            let grid = Grid::new(count, most_cells, |from, to| parts.between(from, to));
            Table {
                families: families.clone(),
                never: Changeovers::NEVER,
                grid,
                parts: parts.into(),
            }
        });
        let (tables, table_of, arrivals) = (tables.collect(), table_of.into(), arrivals.into());
        Some(Self { stated, tick, tables, table_of, arrivals, forbids_nothing: false })
    }

    /// The same for some of the jobs and machines, whose times count in `tick`s of those here.
    pub(crate) fn derived(
        &self,
        tick: Time,
        families: Arc<[Family]>,
        machines: &[Machine],
    ) -> Option<Self> {
        let mut derived = match tick {
            1 => self.clone(),
            _ => Self::new((self.stated.clone(), self.tick * tick), families.clone(), machines)?,
        };
        derived.forbids_nothing = self.forbids_nothing;
        let never = self.never() / if self.forbids_nothing { tick } else { 1 };
        derived.tables.iter_mut().for_each(|table| table.families = families.clone());
        Some(derived.with_never(never))
    }

    /// The same where a forbidden changeover counts as this time.
    pub(crate) fn with_never(mut self, never: Time) -> Self {
        self.tables.iter_mut().for_each(|table| table.never = never);
        self
    }

    pub(crate) fn never(&self) -> Time {
        self.tables[0].never
    }

    /// The place of the machine's table among all.
    #[inline]
    pub(crate) fn place_of(&self, machine: &Machine) -> usize {
        self.table_of.get(machine.number).copied().unwrap_or(0)
    }

    #[inline]
    pub(crate) fn of(&self, machine: &Machine) -> &Table {
        &self.tables[self.place_of(machine)]
    }

    #[inline]
    pub(crate) fn family(&self, job: JobId) -> Family {
        self.tables[0].families[job]
    }

    /// With that of the jobs that have none.
    pub(crate) fn family_count(&self) -> usize {
        self.arrivals.len()
    }

    /// At least the longest changeover before the job that a feasible schedule can have.
    pub(crate) fn longest_before(&self, job: JobId) -> Time {
        match self.arrivals[self.family(job).place()] {
            (_, true) if self.forbids_nothing => self.never(),
            (longest, _) => longest,
        }
    }

    /// The number of jobs that cannot follow every other.
    pub(crate) fn choosy_jobs(&self) -> usize {
        let families = self.tables[0].families.iter().filter(|_| !self.forbids_nothing);
        families.filter(|family| self.arrivals[family.place()].1).count()
    }

    /// All that a tick must go into.
    pub(crate) fn times(&self) -> impl Iterator<Item = Time> {
        self.stated
            .times()
            .map(|time| time / self.tick)
            .chain(self.forbids_nothing.then(|| self.never()))
    }

    /// For each family, at least what a machine can save by changing over to it on the way between two jobs.
    pub(crate) fn savings(&self) -> Vec<Time> {
        let count = self.family_count();
        if count.saturating_pow(3).saturating_mul(self.tables.len()) > MOST_DETOURS {
            let most = |&(longest, is_choosy)| if is_choosy { self.never() } else { longest };
            return vec![self.arrivals.iter().map(most).max().unwrap_or(0); count];
        }
        let saving = |table: &Table, over: usize| {
            let pairs = (0..count).flat_map(|from| (0..count).map(move |to| (from, to)));
            let saved = |(from, to)| table.at(from, to) - table.at(from, over) - table.at(over, to);
            pairs.map(saved).max().unwrap_or(0)
        };
        (0..count)
            .map(|over| self.tables.iter().map(|table| saving(table, over)).max().unwrap_or(0))
            .collect()
    }
}

impl Table {
    #[inline]
    pub(crate) fn between(&self, from: Family, to: Family) -> Time {
        self.at(from.place(), to.place())
    }

    pub(crate) fn forbids(&self, from: Family, to: Family) -> bool {
        self.between(from, to) == self.never
    }

    #[inline]
    fn at(&self, from: usize, to: usize) -> Time {
        self.grid.get(from, to).unwrap_or_else(|| self.parts.between(from, to)).min(self.never)
    }
}

impl Parts {
    #[inline(never)]
    fn between(&self, from: usize, to: usize) -> Time {
        let joined = || {
            self.terms.iter().fold(0, |all, term| self.combine.join(all, term.between(from, to)))
        };
        self.exceptions.get(&[from, to]).copied().unwrap_or_else(joined)
    }
}
