//! Simulated annealing on the next jobs of all machines.

use pwc_model::{Pace, StopReason, Time};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::lane::{Lane, Partial, Slot};
use super::moves::Move;
use crate::tuning::*;

/// Each move is priced from scratch, by asking the jobs what they cost.
pub(super) struct Window {
    pub(super) lanes: Vec<Lane>,
    /// What a unit of time at the end of a lane is worth to the jobs that are still to come.
    pub(super) price: f64,
    /// Before this time they cannot use it.
    pub(super) ready: Time,
    /// What it costs on top of that past the lane's limit.
    pub(super) overrun: f64,
    mean_length: Time,
    random: Xoshiro256PlusPlus,
    scratch: Vec<Slot>,
}

impl Window {
    pub(super) fn new(mean_length: Time, seed: u64) -> Self {
        let (random, (lanes, scratch)) = (SeedableRng::seed_from_u64(seed), Default::default());
        Self { lanes, price: 0.0, ready: 0, overrun: 0.0, mean_length, random, scratch }
    }

    /// Whether no move can pay, as where all jobs are on time.
    pub(super) fn is_perfect(&self) -> bool {
        self.lanes.iter().all(|lane| lane.is_free_of_cost() && (self.price <= 0.0 || !lane.idles()))
    }

    /// Tries so many moves at one temperature, which may be zero.
    pub(super) fn hold(
        &mut self,
        temperature: f64,
        moves: usize,
        pace: &mut Pace,
    ) -> Result<(), StopReason> {
        for _ in 0..moves {
            let Some(step) = Move::draw(&self.lanes, self.mean_length, &mut self.random) else {
                continue;
            };
            pace.spend(step.lanes.iter().map(|&lane| self.lanes[lane].len()).sum())?;
            let change = self.change(&step);
            if change <= 0.0
                || change < HOPELESS_RISE * temperature
                    && self.random.random::<f64>() < (-change / temperature).exp()
            {
                self.apply(step);
            }
        }
        Ok(())
    }

    /// What the move adds to the cost, with the worth of the lanes' ends.
    #[inline]
    fn change(&self, Move { lanes, runs: [a, b], has_tails }: &Move) -> f64 {
        let [first, second] = lanes.map(|lane| &self.lanes[lane]);
        let (own, theirs) = (&first.slots()[a.clone()], &second.slots()[b.clone()]);
        let head = first.prefix(a.start).then(theirs);
        if lanes[0] == lanes[1] {
            let head = head.then(&first.slots()[a.end..b.start]).then(own);
            return self.rise([(first, first.finish(head, b.end))]);
        }
        let mut ends =
            [first.finish(head, a.end), second.finish(second.prefix(b.start).then(own), b.end)];
        if *has_tails {
            ends.reverse();
        }
        self.rise([(first, ends[0]), (second, ends[1])])
    }

    #[inline]
    fn rise<const N: usize>(&self, changed: [(&Lane, Partial); N]) -> f64 {
        let [mut cost, mut time, mut past] = [0; 3];
        for (lane, new) in changed {
            let old = lane.whole();
            cost += new.cost - old.cost;
            time += new.free.max(self.ready) - old.free.max(self.ready);
            past += new.free.max(lane.limit) - old.free.max(lane.limit);
        }
        cost as f64 + self.price * time as f64 + self.overrun * past as f64
    }

    fn apply(&mut self, Move { lanes, runs: [a, b], has_tails }: Move) {
        match self.lanes.get_disjoint_mut(lanes) {
            Ok([first, second]) => {
                first.trade(a, (second, b), &mut self.scratch);
                if has_tails {
                    std::mem::swap(&mut first.limit, &mut second.limit);
                }
            }
            Err(_) => self.lanes[lanes[0]].swap_runs(a, b),
        }
    }
}

#[cfg(test)]
mod tests {
    use pwc_model::Schedule;
    use pwc_model::testing::{Family, with_due_dates};

    use super::*;

    #[test]
    fn the_predicted_change_of_any_move_is_the_checked_one() {
        for seed in 0..200 {
            let instance = with_due_dates(&Family::Crowded.instance(14, seed), seed);
            let mut window = Window::new(5, seed);
            (window.price, window.overrun) = (2.0, 7.0);
            window.ready = 30;
            window.lanes.resize_with(instance.machines(), || Lane::new(0));
            for (id, &job) in instance.jobs().iter().enumerate() {
                let lane = &mut window.lanes[id % instance.machines()];
                lane.push(id, job);
                lane.limit = lane.whole().free;
            }
            let value = |window: &Window| {
                let ends = window.lanes.iter().map(|lane| (lane.whole(), lane.limit));
                let own =
                    |(Partial { free, cost }, limit)| cost + 2 * free.max(30) + 7 * free.max(limit);
                ends.map(own).sum::<i64>()
            };
            for _ in 0..100 {
                if let Some(step) = Move::draw(&window.lanes, 5, &mut window.random) {
                    let expected = value(&window) as f64 + window.change(&step);
                    window.apply(step);
                    assert_eq!(value(&window) as f64, expected, "seed {seed}");
                }
            }
            let cost = window.lanes.iter().map(|lane| lane.whole().cost).sum();
            let ids = |mut lane: Lane| (0..lane.len()).map(move |_| lane.take_first());
            let schedule = Schedule::from_sequences(&instance, window.lanes.into_iter().map(ids));
            assert_eq!(schedule.check(&instance), Ok(cost), "seed {seed}");
        }
    }
}
