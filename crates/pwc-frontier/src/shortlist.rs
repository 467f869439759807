//! Keeps the best moves out of a layer, and remembers what it cut off.

use crate::layer::Move;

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

    pub(crate) fn absorb(&mut self, mut other: Self) {
        self.cut_off = self.cut_off.into_iter().chain(other.cut_off).min();
        if self.moves.is_empty() {
            self.moves = other.moves;
        } else {
            self.moves.append(&mut other.moves);
        }
    }

    #[inline]
    pub(crate) fn trim_if_long(&mut self) {
        if self.moves.len() > self.width + self.width / 2 {
            self.trim();
        }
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
