//! Simulated annealing on the next jobs of all machines.

use pwc_model::{Pace, StopReason, Time};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::lane::{Lane, Partial, Slot};
use super::moves::Move;

/// Each move is priced from scratch, by asking the jobs what they cost.
pub(super) struct Window<'a> {
    pub(super) lanes: Vec<Lane<'a>>,
    /// For each kind, what a unit of time at the end of a lane is worth to the jobs that are still to come.
    pub(super) prices: Vec<f64>,
    /// Before this time they cannot use it.
    pub(super) ready: Time,
    /// What it costs on top of that past the lane's limit.
    pub(super) overrun: f64,
    mean_length: Time,
    random: Xoshiro256PlusPlus,
    scratch: Vec<Slot>,
}

impl Window<'_> {
    pub(super) fn new(mean_length: Time, seed: u64) -> Self {
        let (random, (lanes, prices, scratch)) =
            (SeedableRng::seed_from_u64(seed), Default::default());
        Self { lanes, prices, ready: 0, overrun: 0.0, mean_length, random, scratch }
    }

    /// Where jobs gain by waiting, their times depend on what the lanes' ends are worth.
    pub(super) fn retime(&mut self) {
        for lane in &mut self.lanes {
            lane.hinge([
                (self.ready, self.prices[lane.kind()] as i64),
                (lane.limit, self.overrun as i64),
            ]);
        }
    }

    /// Whether no move can pay, as where all jobs are on time.
    pub(super) fn is_perfect(&self) -> bool {
        self.lanes.iter().all(|lane| {
            lane.is_free_of_cost() && (self.prices[lane.kind()] <= 0.0 || !lane.idles())
        })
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
                || temperature > 0.0 && self.random.random::<f64>() < (-change / temperature).exp()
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
        if lanes[0] == lanes[1] {
            let between = &first.slots()[a.end..b.start];
            return self.rise([(first, first.with(a.start..b.end, [theirs, between, own]))]);
        }
        let mut ends = [first.with(a.clone(), [theirs]), second.with(b.clone(), [own])];
        if *has_tails {
            ends.reverse();
        }
        self.rise([(first, ends[0]), (second, ends[1])])
    }

    #[inline]
    fn rise<const N: usize>(&self, changed: [(&Lane, Partial); N]) -> f64 {
        let (mut cost, mut worth, mut past) = (0, 0.0, 0);
        for (lane, new) in changed {
            let old = lane.whole();
            cost += new.cost - old.cost;
            let [before, after] = [old, new].map(|last| lane.ready_after(last).max(self.ready));
            worth += self.prices[lane.kind()] * (after - before) as f64;
            past += new.free.max(lane.limit) - old.free.max(lane.limit);
        }
        cost as f64 + worth + self.overrun * past as f64
    }

    fn apply(&mut self, Move { lanes, runs: [a, b], has_tails }: Move) {
        match self.lanes.get_disjoint_mut(lanes) {
            Ok([first, second]) => {
                first.trade(a, (second, b), &mut self.scratch);
                if has_tails {
                    std::mem::swap(&mut first.limit, &mut second.limit);
                    std::mem::swap(&mut first.track, &mut second.track);
                    if first.limit != second.limit {
                        self.retime();
                    }
                }
            }
            Err(_) => self.lanes[lanes[0]].swap_runs(a, b),
        }
    }
}

#[cfg(test)]
mod tests {
    use pwc_model::Schedule;
    use pwc_model::testing::{Family, Sketch, with_due_dates};

    use super::super::lane::Fine;
    use super::*;

    #[test]
    fn the_predicted_change_of_any_move_is_the_checked_one() {
        for seed in 0..600 {
            let instance = match seed < 200 {
                true => with_due_dates(&Family::Crowded.instance(14, seed), seed),
                false if seed % 3 == 0 => Sketch::draw(14, seed).with_changeovers(seed).instance(),
                false => Sketch::draw(14, seed).instance(),
            };
            if instance.jobs().iter().any(|job| job.length == 0) {
                continue;
            }
            let mut window = Window::new(5, seed);
            (window.prices, window.overrun) = (vec![2.0; instance.kinds().len()], 7.0);
            window.ready = 30;
            let fine = Fine { rate: 0, least_time: 0, most: 0 };
            window.lanes.extend(
                (0..instance.machines()).map(|at| Lane::new(at, 0, instance.kind_of(at), fine)),
            );
            let first = Schedule::from_order(&instance, 0..14);
            for (id, &job) in instance.jobs().iter().enumerate() {
                let lane = &mut window.lanes[first.placements()[id].machine];
                lane.push(id, job, job.release);
                lane.limit = lane.whole().free;
            }
            let value = |window: &Window| {
                let ends = window.lanes.iter().map(|lane| (lane.whole(), lane.limit));
                let own = |(Partial { free, cost, .. }, limit)| {
                    cost + 2 * free.max(30) + 7 * free.max(limit)
                };
                ends.map(own).sum::<i64>()
            };
            for _ in 0..100 {
                if let Some(step) = Move::draw(&window.lanes, 5, &mut window.random) {
                    let expected = value(&window) as f64 + window.change(&step);
                    window.apply(step);
                    assert_eq!(value(&window) as f64, expected, "seed {seed}");
                }
            }
            let cost: i64 = window.lanes.iter().map(|lane| lane.whole().cost).sum();
            let ids = |mut lane: Lane| Vec::from_iter((0..lane.len()).map(|_| lane.take_first()));
            let schedule = Schedule::from_sequences(&instance, window.lanes.into_iter().map(ids));
            let own = (0..14).map(|job| instance.cost(job, schedule.run(&instance, job)));
            assert_eq!(own.sum::<i64>(), cost, "seed {seed}");
            assert!(schedule.overrun(&instance) > 0 || schedule.check(&instance) == Ok(cost));
        }
    }
}
