//! Which closes the gap faster, the prices or the search.

use pwc_model::Cost;

use crate::tuning::Work;

/// What the last search closed for each unit of work, and what the last round of prices since did.
#[derive(Default)]
pub(super) struct Race {
    search: Option<f64>,
    prices: Option<f64>,
}

impl Race {
    pub(super) fn searched(&mut self, closed: Cost, work: Work) {
        *self = Self { search: Some(rate(closed, work)), prices: None };
    }

    pub(super) fn priced(&mut self, closed: Cost, work: Work) {
        self.prices = Some(rate(closed, work));
    }

    /// After each search the prices get one round, and then more for as long as they are ahead.
    /// A round that closes nothing is never ahead, so the search cannot starve.
    pub(super) fn favours_prices(&self) -> bool {
        self.search.is_some_and(|search| self.prices.is_none_or(|prices| prices > search))
    }
}

fn rate(closed: Cost, work: Work) -> f64 {
    closed as f64 / work.max(1) as f64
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
        race.priced(10, 100);
        assert!(!race.favours_prices());
        race.searched(1000, 1);
        assert!(race.favours_prices());
    }

    #[test]
    fn a_round_that_closes_nothing_gives_way_even_to_a_search_that_closed_nothing() {
        let mut race = Race::default();
        race.searched(0, 100);
        race.priced(30, 200);
        race.priced(0, 0);
        assert!(!race.favours_prices());
    }
}
