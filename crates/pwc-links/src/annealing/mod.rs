//! Simulated annealing on a [`Line`].

mod moves;
mod terms;
mod walk;

use std::time::Instant;

use pwc_model::{Cost, Stop, Time};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};

use self::moves::Mover;
use self::terms::Terms;
pub(crate) use self::terms::Ties;
use self::walk::Walk;
use crate::line::{Line, rating};
use crate::shop::Shop;
use crate::tuning::*;

pub(crate) struct Annealing<'a> {
    pub(crate) shop: &'a Shop<'a>,
    pub(crate) ties: Option<Ties<'a>>,
    /// It cools over so much work, or until the deadline if that comes first.
    pub(crate) work: u64,
    pub(crate) stop: &'a Stop,
    pub(crate) seed: u64,
    /// The first and the last temperature, in units of what it costs to put a job off by a mean length, or to break a tie.
    pub(crate) heat: [f64; 2],
}

/// The time by which limits are missed, the cost unless that is allowed, and what breaks ties.
type Merit = (Time, Cost, u64);

impl Annealing<'_> {
    /// Returns the best plan. Now and then, `report` gets the best one so far if that is new, and says whether to go on.
    pub(crate) fn run(&self, start: &Line, report: impl Fn(Option<&Line>) -> bool) -> Line {
        let (shop, began, time) = (self.shop, Instant::now(), self.stop.remaining());
        let mut walk = Walk::new(shop, Terms::new(shop, self.ties), start.clone());
        let mut mover = Mover::new(&walk, Xoshiro256PlusPlus::seed_from_u64(self.seed));
        let (mut best, mut is_new, mut reported) = ((merit(&walk), start.clone()), false, 0);
        let note = |walk: &Walk, best: &mut (Merit, Line), is_new: &mut bool| {
            let merit = merit(walk);
            if merit < best.0 {
                (*best, *is_new) = ((merit, walk.line.clone()), true);
            }
            merit
        };
        let [hot, cold] = self.heat;
        'sweeps: while shop.jobs() > 0 && (walk.work > 0 || report(None)) {
            let now = note(&walk, &mut best, &mut is_new);
            adapt(&mut walk.terms, now, best.0);
            if walk.work >= reported + REPORT_WORK.max(50 * shop.jobs() as u64)
                || best.0.0 == 0 && is_new && reported == 0
            {
                reported = walk.work.max(1);
                if !report(std::mem::take(&mut is_new).then_some(&best.1)) {
                    break;
                }
            }
            if !shop.instance.objective().is_sum() && self.ties.is_none() {
                walk.terms.set_rents(&walk.line.seats);
            }
            walk.begin_sweep();
            let mut temperature = 0.0;
            loop {
                if walk.cursor.is_multiple_of(1024) {
                    let by_time = time.map_or(0.0, |time| {
                        began.elapsed().as_secs_f64() / time.as_secs_f64().max(1e-9)
                    });
                    let progress = by_time.max(walk.work as f64 / self.work as f64);
                    if progress >= 1.0 || self.stop.check().is_err() {
                        break 'sweeps;
                    }
                    temperature = hot
                        * (cold / hot).powf(progress)
                        * walk.terms.ties.map_or(walk.terms.unit, |ties| ties.weight);
                }
                for _ in 0..TRIES {
                    if mover.draw(&walk).is_none() {
                        continue;
                    }
                    let allowance = -temperature
                        * f64::ln((f64::from(mover.random.next_u32()) + 1.0) / 2_f64.powi(32));
                    if walk.attempt(&mut mover.change, allowance).is_some_and(|rise| rise < 0.0)
                        && walk.limit == shop.jobs()
                    {
                        note(&walk, &mut best, &mut is_new);
                    }
                }
                if !walk.advance() {
                    break;
                }
            }
        }
        report(is_new.then_some(&best.1));
        best.1
    }
}

fn merit(walk: &Walk) -> Merit {
    let (overrun, cost) = rating(walk.shop, &walk.times);
    let Some(Ties { old, allowance, .. }) = walk.terms.ties else { return (overrun, cost, 0) };
    let unrest: f64 =
        (0..walk.shop.jobs()).map(|job| walk.terms.unrest(old, job, &walk.times[job])).sum();
    (overrun, cost.max(allowance), unrest.to_bits())
}

/// Keeps the walk near the edge of what is allowed.
fn adapt(terms: &mut Terms, (overrun, cost, _): Merit, best: Merit) {
    let per_time = terms.unit / terms.shop.mean_length;
    terms.fine = (terms.fine * if overrun > 0 { FINE_GROWTH } else { 1.0 / FINE_GROWTH })
        .clamp(per_time, MOST_FINE * per_time);
    if let Some(ties) = &mut terms.ties {
        ties.weight = (ties.weight
            * if cost > ties.allowance { FINE_GROWTH.powi(-3) } else { FINE_GROWTH })
        .clamp(0.1, MOST_FINE * terms.unit);
    }
    if !terms.shop.instance.objective().is_sum() {
        terms.target = terms
            .ties
            .map_or(best.1 - 1 - (TARGET_MARGIN * terms.shop.mean_length) as Cost, |ties| {
                ties.allowance
            });
    }
}
