//! A pass that the time limit cuts gives nothing. So one that would not end in time makes fewer moves.

use std::time::Instant;

use pwc_model::Stop;

use crate::tuning::HASTE;

pub(super) struct Haste {
    begun: Instant,
    /// The moves that it has made, and those that it would still like to.
    made: f64,
    wanted: f64,
}

impl Haste {
    pub(super) fn new() -> Self {
        Self { begun: Instant::now(), made: 0.0, wanted: 0.0 }
    }

    /// The rest of the pass would like to make so many moves.
    pub(super) fn expect(&mut self, moves: f64) {
        self.wanted = moves;
    }

    /// How many of the next `count` moves to make, at the pace so far.
    pub(super) fn grant(&mut self, count: usize, stop: &Stop) -> usize {
        let affordable = stop
            .remaining()
            .filter(|_| self.made > 0.0)
            .map(|left| HASTE * left.div_duration_f64(self.begun.elapsed()) * self.made);
        let granted =
            affordable.map_or(1.0, |moves| (moves / self.wanted.max(1.0)).min(1.0)) * count as f64;
        (self.made, self.wanted) = (self.made + granted, self.wanted - count as f64);
        granted as usize
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;

    #[test]
    fn only_a_limit_that_is_near_takes_moves_away() {
        let second_grant = |stop: Stop| {
            let mut haste = Haste::new();
            haste.expect(2000.0);
            assert_eq!(haste.grant(1000, &stop), 1000);
            haste.grant(1000, &stop)
        };
        let limits = [Duration::MAX, Duration::from_secs(1 << 30), Duration::ZERO];
        assert_eq!(
            limits.map(|limit| second_grant(Stop::default().within(limit))),
            [1000, 1000, 0]
        );
    }
}
