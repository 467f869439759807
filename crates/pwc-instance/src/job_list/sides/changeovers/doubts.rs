//! Warns of the changeovers that a table leaves open, or states in two ways.

use std::collections::BTreeSet;

use pwc_table::{Remarks, quoted};

use crate::Pair;
use crate::job_list::jobs::families::Part;
use crate::job_list::model::shop::PairTimes;
use crate::job_list::names::Names;

/// The stated times for one part, on so many machines.
pub(super) struct Listing<'a> {
    pub(super) part: &'a Part,
    pub(super) times: &'a PairTimes,
    pub(super) machines: (Option<&'a Names<'a>>, usize),
}

impl Listing<'_> {
    pub(super) fn warn(&self, remarks: &mut Remarks) {
        let named = BTreeSet::from_iter(self.times.keys().filter_map(|pair| pair.machine));
        let other = (0..self.machines.1).find(|machine| !named.contains(machine));
        let mut machines = other.into_iter().chain(named.iter().copied());
        if let Some((mut first, count)) = machines.find_map(|machine| self.unlisted(machine)) {
            first.machine = first.machine.filter(|_| !named.is_empty());
            let more =
                if count > 1 { format!(", like {} more,", count - 1) } else { String::new() };
            remarks.warn(format!(
                "the changeover {}{more} is not listed, and takes no time",
                self.named(first)
            ));
        }
        if let Some(pair) = named.iter().find_map(|&machine| self.overruled(machine)) {
            remarks.warn(format!(
                "the changeover {} goes by that machine's row with `*`, and not by the row that names the pair; to keep that, repeat it \
                 with the machine",
                self.named(pair)
            ));
        }
    }

    pub(super) fn named(&self, Pair { machine, from, to, .. }: Pair) -> String {
        let [from, to] =
            [from, to].map(|value| quoted(value.map_or("*", |value| &self.part.names[value])));
        let attribute = self.part.attribute.as_ref().map(|name| format!("of {} ", quoted(name)));
        let name = |at: usize| {
            self.machines.0.map_or((at + 1).to_string(), |names| quoted(names.all()[at]))
        };
        let machine = machine.map(|at| format!(" on machine {}", name(at)));
        format!(
            "{}from {from} to {to}{}",
            attribute.unwrap_or_default(),
            machine.unwrap_or_default()
        )
    }

    /// The pairs that are stated for one machine, or for all.
    fn pairs(&self, machine: Option<usize>) -> impl Iterator<Item = Pair> {
        let stars = Pair::new(None, None);
        let from_there = self.times.range(machine.map_or(stars, |at| stars.on(at))..);
        from_there.map(|(&pair, _)| pair).take_while(move |pair| pair.machine == machine)
    }

    /// The first pair that no row covers on the machine, and the number of those.
    fn unlisted(&self, machine: usize) -> Option<(Pair, usize)> {
        let (mut froms, mut tos) =
            (vec![true; self.part.names.len()], vec![true; self.part.count_of_jobs]);
        let all = || self.pairs(None).chain(self.pairs(Some(machine)));
        for pair in all() {
            match (pair.from, pair.to) {
                (None, None) => return None,
                (Some(from), None) => froms[from] = false,
                (None, Some(to)) => {
                    tos.get_mut(to).into_iter().for_each(|is_open| *is_open = false)
                }
                _ => {}
            }
        }
        let is_open =
            |&(from, to): &(usize, usize)| from != to && froms[from] && tos.get(to) == Some(&true);
        let mut listed =
            Vec::from_iter(all().filter_map(|pair| pair.from.zip(pair.to)).filter(is_open));
        listed.sort();
        listed.dedup();
        let [froms, tos] =
            [&froms, &tos].map(|side| Vec::from_iter((0..side.len()).filter(|&value| side[value])));
        let own = tos.iter().filter(|to| froms.binary_search(to).is_ok()).count();
        let count =
            Some(froms.len() * tos.len() - own - listed.len()).filter(|&count| count > 0)?;
        let mut pairs = froms.iter().flat_map(|&from| tos.iter().map(move |&to| (from, to)));
        let (from, to) =
            pairs.find(|pair| pair.0 != pair.1 && listed.binary_search(pair).is_err())?;
        Some((Pair::new(Some(from), Some(to)).on(machine), count))
    }

    /// A pair that is stated for all machines, and that a star on this one gives another time.
    fn overruled(&self, machine: usize) -> Option<Pair> {
        self.pairs(Some(machine)).find(|pair| pair.from.and(pair.to).is_none())?;
        let stated = |from, to| self.times.get(&Pair::new(from, to).on(machine));
        self.pairs(None)
            .filter(|pair| pair.from.and(pair.to).is_some() && pair.from != pair.to)
            .find_map(|pair| {
                let star =
                    stated(pair.from, None).or(stated(None, pair.to)).or(stated(None, None))?;
                (stated(pair.from, pair.to).is_none() && *star != self.times[&pair])
                    .then_some(pair.on(machine))
            })
    }
}
