//! Changeovers as a caller states them, and what that means.

use std::collections::BTreeMap;

use crate::job::Time;

/// The changeovers between families, which are counted from zero. None comes before or after a job without
/// a family. A detour over a third family may be quicker than the direct changeover.
///
/// ```
/// use pwc_model::{Attribute, Changeovers, Pair};
///
/// // Families 0 and 1 are white, and 2 is black.
/// let mut colour = Attribute::default();
/// colour.values = vec![Some(0), Some(0), Some(1)];
/// colour.times.insert(Pair::new(None, None), 15);
/// colour.times.insert(Pair::new(Some(1), Some(0)), Changeovers::NEVER);
/// colour.times.insert(Pair::new(Some(1), Some(0)).on(3), 90);
/// let mut changeovers = Changeovers::default();
/// changeovers.usual = 5;
/// changeovers.attributes.push(colour);
///
/// assert_eq!([changeovers.on(0, 0, 1), changeovers.on(0, 0, 2)], [5, 5 + 15]);
/// assert_eq!([changeovers.on(0, 2, 0), changeovers.on(3, 2, 0)], [Changeovers::NEVER, 5 + 90]);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Changeovers {
    /// Between two different families that are not listed.
    pub usual: Time,
    /// From one family to another, or to itself.
    pub listed: BTreeMap<(usize, usize), Time>,
    /// Further parts of each changeover.
    pub attributes: Vec<Attribute>,
    /// How the parts make one time.
    pub combine: Combine,
    /// The families that only stand for others.
    #[doc(hidden)]
    pub blends: BTreeMap<usize, Blend>,
}

/// Something in which families differ, such as a colour, and the time that it takes to change it.
///
/// If any [`Pair`] on the machine fits, the pairs without a machine do not count. Then a pair of two values beats
/// one with a star, which beats one with two. Of two with one star, the longer holds. Where none fits, it takes no time.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Attribute {
    /// Each family's value, counted from zero. One without a value takes no time here. If this is empty,
    /// each family is its own value.
    pub values: Vec<Option<usize>>,
    /// The time for each change.
    pub times: BTreeMap<Pair, Time>,
}

/// A change from one value of an [`Attribute`] to the next. `None` is a *star*: any value but that of the other side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Pair {
    /// The machine on which it holds, or `None` for all.
    pub machine: Option<usize>,
    /// The value before.
    pub from: Option<usize>,
    /// The value after.
    pub to: Option<usize>,
}

/// How the parts of a changeover make one time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Combine {
    /// They add up.
    #[default]
    Sum,
    /// They are done side by side, so the longest holds.
    Longest,
}

/// A family that is changed over to as one, and from as another. Neither is a blend.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Blend {
    /// The family that it is to the job before.
    pub arriving: Option<usize>,
    /// The family that it is to the job after.
    pub leaving: Option<usize>,
    /// A family to which the changeover takes just this long, as one does that is half done.
    pub except: Option<(usize, Time)>,
}

impl Pair {
    /// On all machines.
    pub const fn new(from: Option<usize>, to: Option<usize>) -> Self {
        Self { machine: None, from, to }
    }

    /// The same on one machine, counted from zero.
    #[must_use]
    pub const fn on(self, machine: usize) -> Self {
        Self { machine: Some(machine), ..self }
    }
}

impl Combine {
    #[inline]
    pub(crate) fn join(self, one: Time, other: Time) -> Time {
        match self {
            Self::Sum => one.saturating_add(other),
            Self::Longest => one.max(other),
        }
    }
}

impl Attribute {
    pub(crate) fn value(&self, family: usize) -> Option<usize> {
        if self.values.is_empty() { Some(family) } else { *self.values.get(family)? }
    }

    fn time(&self, machine: usize, from: usize, to: usize) -> Option<Time> {
        let (from, to) = (self.value(from)?, self.value(to)?);
        [Some(machine), None].into_iter().find_map(|machine| {
            let listed = |from, to| self.times.get(&Pair { machine, from, to }).copied();
            let starred =
                || listed(Some(from), None).max(listed(None, Some(to))).or(listed(None, None));
            listed(Some(from), Some(to)).or_else(|| starred().filter(|_| from != to))
        })
    }
}

impl Changeovers {
    /// Families, and the values of attributes, are counted up to this, less one.
    pub const MAX_FAMILIES: usize = 1 << 23;
    /// In place of a time: the second family cannot directly follow the first. That is a hard limit.
    pub const NEVER: Time = Time::MAX;

    /// The time that a machine takes from one family to another.
    pub fn on(&self, machine: usize, from: usize, to: usize) -> Time {
        let (before, after) = (self.blend(from), self.blend(to));
        match (before.except, before.leaving.zip(after.arriving)) {
            (Some((family, time)), _) if family == after.arriving.unwrap_or(to) => time,
            (_, None) => 0,
            (_, Some((from, to))) => {
                let usual = if from == to { 0 } else { self.usual };
                let plain = self.listed.get(&(from, to)).copied().unwrap_or(usual);
                let parts = self.attributes.iter().filter_map(|it| it.time(machine, from, to));
                parts.fold(plain, |all, part| self.combine.join(all, part))
            }
        }
    }

    /// What the family stands for, which is mostly itself.
    #[doc(hidden)]
    pub fn blend(&self, family: usize) -> Blend {
        let itself = Blend { arriving: Some(family), leaving: Some(family), except: None };
        self.blends.get(&family).copied().unwrap_or(itself)
    }

    /// All that it states, but for [`Self::NEVER`].
    pub(crate) fn times(&self) -> impl Iterator<Item = Time> {
        let of_attributes = self.attributes.iter().flat_map(|attribute| attribute.times.values());
        let exceptions = self.blends.values().filter_map(|blend| Some(blend.except?.1));
        let all = self.listed.values().chain(of_attributes).copied().chain(exceptions);
        all.chain([self.usual]).filter(|&time| time != Self::NEVER)
    }

    /// Whether no time is negative, and it names only so many machines and no value that is too large.
    pub(crate) fn is_valid(&self, machines: usize) -> bool {
        let is_valid = |attribute: &Attribute| {
            attribute.values.iter().all(|&value| value < Some(Self::MAX_FAMILIES))
                && attribute.times.keys().all(|pair| pair.machine < Some(machines))
        };
        self.times().all(|time| time >= 0) && self.attributes.iter().all(is_valid)
    }

    /// [`Self::usual`] and [`Self::listed`] in the terms of the other parts.
    pub(crate) fn plain_part(&self) -> Attribute {
        let listed =
            self.listed.iter().map(|(&(from, to), &time)| (Pair::new(Some(from), Some(to)), time));
        let usual = (self.usual > 0).then_some((Pair::new(None, None), self.usual));
        Attribute { values: Vec::new(), times: listed.chain(usual).collect() }
    }
}
