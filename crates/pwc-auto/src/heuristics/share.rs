//! How much of a block's work a heuristic gets: much while it finds schedules, and little after.

use crate::tuning::{Rates, Work};

#[derive(Clone, Copy, Default)]
pub(crate) struct Share {
    pub(crate) work: Work,
    /// The part of that since it last found a better schedule.
    pub(crate) fruitless: Work,
}

impl Share {
    /// What the heuristic may spend without a find, in a block that has had `total`.
    pub(crate) fn allowance(&self, total: Work, rates: Rates) -> Work {
        let used = rates.all * self.work + rates.fruitless * self.fruitless;
        total.saturating_sub(used) / (rates.all + rates.fruitless)
    }

    pub(crate) fn spend(&mut self, work: Work, has_found: bool) {
        self.work += work;
        self.fruitless = if has_found { 0 } else { self.fruitless + work };
    }
}
