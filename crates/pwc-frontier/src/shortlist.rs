//! Keeps the best moves out of a layer, and remembers what it cut off.

use std::cmp::Reverse;
use std::ops::Range;

use crate::state::Move;

pub(crate) struct Shortlist {
    pub(crate) moves: Vec<Move>,
    /// The least bound that was cut off. Moves with this bound or more are no longer taken.
    cut_off: Option<i64>,
    budget: i64,
    width: usize,
}

impl Shortlist {
    pub(crate) fn new(budget: i64, width: usize) -> Self {
        Self { moves: Vec::new(), cut_off: None, budget, width }
    }

    /// The largest bound that is still taken.
    #[inline]
    pub(crate) fn limit(&self) -> i64 {
        self.cut_off.map_or(self.budget, |bound| bound - 1)
    }

    #[inline]
    pub(crate) fn trim_if_long(&mut self) {
        if self.moves.len() > self.width + self.width / 2 {
            self.trim();
        }
    }

    /// Of a list that is sorted by set.
    fn within(&self, hashes: &Range<u64>) -> &[Move] {
        let place = |hash| self.moves.partition_point(|step| u64::from(step.set) < hash);
        &self.moves[place(hashes.start)..place(hashes.end)]
    }

    pub(crate) fn trim(&mut self) {
        if self.width < self.moves.len() {
            let first_out =
                self.moves.select_nth_unstable_by_key(self.width, |step| step.bound).1.bound;
            self.cut_off = Some(self.cut_off.map_or(first_out, |bound| bound.min(first_out)));
            self.moves.truncate(self.width);
        }
    }
}

/// The shortlists of the threads, each sorted by set. There is at least one.
pub(crate) struct Offers(pub(crate) Vec<Shortlist>);

impl Offers {
    pub(crate) fn len(&self) -> usize {
        self.0.iter().map(|list| list.moves.len()).sum()
    }

    pub(crate) fn limit(&self) -> i64 {
        self.emptied(0).limit()
    }

    /// A list without moves that remembers what these have cut off.
    pub(crate) fn emptied(&self, width: usize) -> Shortlist {
        let cut_off = self.0.iter().filter_map(|list| list.cut_off).min();
        Shortlist { cut_off, ..Shortlist::new(self.0[0].budget, width) }
    }

    /// All moves, by set.
    pub(crate) fn merged(mut self) -> Vec<Move> {
        if self.0.len() == 1 { self.0.swap_remove(0).moves } else { self.within(0..1 << u32::BITS) }
    }

    /// About `count` ranges that share out the sets' hashes, with about as many moves in each.
    /// One large set makes a range longer, so those come first.
    pub(crate) fn hash_ranges(&self, count: usize) -> Vec<Range<u64>> {
        let moves = &self.0[0].moves;
        let inner = moves.iter().step_by(moves.len() / count + 1).map(|step| step.set.into());
        let mut edges: Vec<u64> = [0].into_iter().chain(inner).chain([1 << u32::BITS]).collect();
        edges.dedup();
        let mut ranges = Vec::from_iter(edges.array_windows().map(|&[from, to]| from..to));
        ranges.sort_by_cached_key(|hashes| Reverse(self.0[0].within(hashes).len()));
        ranges
    }

    /// The moves to the sets with these hashes, by set.
    pub(crate) fn within(&self, hashes: Range<u64>) -> Vec<Move> {
        let runs = self.0.iter().map(|list| list.within(&hashes));
        let mut moves = runs.collect::<Vec<_>>().concat();
        moves.sort_by_key(Move::by_set);
        moves
    }
}
