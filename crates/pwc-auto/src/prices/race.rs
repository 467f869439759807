//! Which closes the gap faster, the prices or the search.

use pwc_model::Cost;

use crate::tuning::Work;

/// The last search, and all rounds of prices since.
#[derive(Default)]
pub(super) struct Race {
    search: Gain,
    prices: Gain,
}

#[derive(Default)]
struct Gain {
    closed: Cost,
    work: Work,
}

impl Race {
    pub(super) fn searched(&mut self, closed: Cost, work: Work) {
        *self = Self { search: Gain { closed, work }, prices: Gain::default() };
    }

    pub(super) fn priced(&mut self, closed: Cost, work: Work) {
        self.prices.closed += closed;
        self.prices.work += work;
    }

    /// After each search the prices get one round, and then more for as long as they are ahead.
    pub(super) fn favours_prices(&self) -> bool {
        let rate = |gain: &Gain| gain.closed as f64 / gain.work as f64;
        self.search.work > 0 && (self.prices.work == 0 || rate(&self.prices) > rate(&self.search))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn prices_go_on_while_they_close_the_gap_faster_than_the_last_search() {
        let mut race = Race::default();
        assert!(!race.favours_prices());
        race.searched(10, 100);
        assert!(race.favours_prices());
        race.priced(30, 200);
        assert!(race.favours_prices());
        race.priced(0, 100);
        assert!(!race.favours_prices());
        race.searched(1000, 1);
        assert!(race.favours_prices());
    }
}
