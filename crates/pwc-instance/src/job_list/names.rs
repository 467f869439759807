//! The one rule by which a name in one table finds a job, a machine, a product or a family of another.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::collections::HashMap;

use pwc_table::Cell;

use super::words::folded;

/// The names of some things. A name finds the one that it equals; else the only one that it equals but for letter case and
/// spacing; else the only one that it does but for the zeros that a spreadsheet drops.
pub(crate) struct Names<'a> {
    all: Vec<&'a str>,
    exact: HashMap<&'a str, usize>,
    /// By [`folded`] and by [`bare`] names. Each has no place if several things share it.
    loose: OnceCell<[HashMap<String, Option<usize>>; 2]>,
    /// By their [`folded`] names.
    groups: HashMap<String, Vec<usize>>,
}

/// Why a name finds nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Miss {
    Unknown,
    Several,
}

/// Which names of one table stand for one thing.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Same {
    /// As the ids of jobs.
    IfEqual,
    /// As all other names.
    InAnyCase,
}

impl<'a> Names<'a> {
    pub(crate) fn new(names: impl IntoIterator<Item = &'a str>) -> Self {
        let all = Vec::from_iter(names);
        Self {
            exact: all.iter().copied().zip(0..).collect(),
            all,
            loose: OnceCell::new(),
            groups: HashMap::new(),
        }
    }

    pub(crate) fn add_to_group(&mut self, group: &str, place: usize) {
        self.groups.entry(folded(group)).or_default().push(place);
    }

    /// The thing that the name stands for, or else those of that group.
    pub(crate) fn members(&self, name: &str) -> Option<Cow<'_, [usize]>> {
        self.find(name)
            .ok()
            .map(|place| vec![place].into())
            .or_else(|| Some(self.groups.get(&folded(name))?.into()))
    }

    /// What `find` makes of each of the names in a text, which has commas or semicolons between them. A name may hold `most_commas`
    /// itself, so the longest that fits counts. It fails with a name that finds nothing.
    pub(crate) fn split<'t, T>(
        text: &'t str,
        most_commas: usize,
        find: impl Fn(&'t str) -> Option<T>,
    ) -> Result<Vec<T>, &'t str> {
        let ends = text.match_indices([',', ';']).map(|(at, _)| at).chain([text.len()]);
        let (ends, mut found, mut next) = (Vec::from_iter(ends), Vec::new(), 0);
        while next < ends.len() {
            let start = next.checked_sub(1).map_or(0, |last| ends[last] + 1);
            let lasts = (next..ends.len().min(next + 1 + most_commas)).rev();
            let mut known =
                lasts.filter_map(|last| Some((find(text[start..ends[last]].trim())?, last)));
            match (known.next(), text[start..ends[next]].trim()) {
                (Some((it, last)), _) => {
                    found.push(it);
                    next = last + 1;
                }
                (None, "") => next += 1,
                (None, name) => return Err(name),
            }
        }
        Ok(found)
    }

    /// The most commas and semicolons in one name.
    pub(crate) fn most_commas(&self) -> usize {
        self.all.iter().map(|name| name.matches([',', ';']).count()).max().unwrap_or(0)
    }

    pub(crate) fn all(&self) -> &[&'a str] {
        &self.all
    }

    pub(crate) fn has_exactly(&self, name: &str) -> bool {
        self.exact.contains_key(name)
    }

    /// The place of the thing that the name stands for.
    pub(crate) fn find(&self, name: &str) -> Result<usize, Miss> {
        if let Some(&place) = self.exact.get(name) {
            return Ok(place);
        }
        let [by_folded, by_bare] = self.loose.get_or_init(|| {
            [folded, bare].map(|key| {
                let mut places = HashMap::new();
                for (place, name) in self.all.iter().enumerate() {
                    places.entry(key(name)).and_modify(|only| *only = None).or_insert(Some(place));
                }
                places
            })
        });
        let found = by_folded.get(&folded(name)).or_else(|| by_bare.get(&bare(name)));
        found.ok_or(Miss::Unknown)?.ok_or(Miss::Several)
    }

    /// The same for all the names of another table. If two that differ there would find one thing, only an equal one does.
    pub(crate) fn find_all<'b>(&self, others: &[&'b str], same: Same) -> Vec<Result<usize, Miss>> {
        let mut known = HashMap::new();
        let find = |name: &&'b str| match self.exact.get(name) {
            Some(&place) => Ok(place),
            None => *known.entry(*name).or_insert_with(|| self.find(name)),
        };
        let mut found = Vec::from_iter(others.iter().map(find));
        let are_same =
            |a: &str, b: &str| a == b || same == Same::InAnyCase && folded(a) == folded(b);
        // For each thing that is found loosely: one such name, and whether another name finds it too.
        let mut claims = HashMap::new();
        for (&name, place) in known.iter().filter_map(|(name, place)| Some((name, place.ok()?))) {
            claims.extend((!are_same(name, self.all[place])).then_some((place, (name, false))));
        }
        for (name, place) in others.iter().zip(&found) {
            if let Some((claimant, is_shared)) = place.ok().and_then(|it| claims.get_mut(&it)) {
                *is_shared |= !are_same(claimant, name);
            }
        }
        for (name, place) in others.iter().zip(&mut found) {
            let is_shared = |it: usize| claims.get(&it).is_some_and(|claim| claim.1);
            if place.is_ok_and(|it| is_shared(it) && !are_same(name, self.all[it])) {
                *place = Err(Miss::Unknown);
            }
        }
        found
    }
}

/// The machine that a cell names, or else numbers, among so many with these names, if any.
pub(crate) fn machine_of(cell: Cell, (names, count): (Option<&Names>, usize)) -> Option<usize> {
    let by_number = || {
        let number = cell.number().ok().filter(|number| number.denominator() == 1)?;
        usize::try_from(number.numerator() - 1).ok().filter(|&place| place < count)
    };
    names.and_then(|names| names.find(cell.text()).ok()).or_else(by_number)
}

/// A name without any spacing or guarding apostrophe, and if it is a number, without its idle zeros.
fn bare(name: &str) -> String {
    let name = folded(name).trim_start_matches('\'').replace(' ', "");
    let (whole, fraction) = name.split_once('.').unwrap_or((&name, ""));
    match whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit()) {
        true => format!("{}.{}", whole.trim_start_matches('0'), fraction.trim_end_matches('0')),
        false => name,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_matched_loosely_only_if_it_alone_fits_one_thing_alone() {
        let names = Names::new(["Press 1", "007", "1.10", "02", "002", "A"]);
        let found = ["PRESS1", "7", "1.1", "2", "002", "70"].map(|name| names.find(name));
        assert_eq!(found, [Ok(0), Ok(1), Ok(2), Err(Miss::Several), Ok(4), Err(Miss::Unknown)]);
        let places = |same| {
            let all = names.find_all(&["7", "007", "a", "A", "press 1"], same);
            Vec::from_iter(all.into_iter().map(Result::ok))
        };
        assert_eq!(places(Same::InAnyCase), [None, Some(1), Some(5), Some(5), Some(0)]);
        assert_eq!(places(Same::IfEqual), [None, Some(1), None, Some(5), Some(0)]);
    }
}
