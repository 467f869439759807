//! A plan with a cursor that sweeps through its line, and the price of a change at that cursor.
//!
//! Each job's *flow* is what the cost rises by if the job ends a unit later: its own slope, and the flows of the jobs that it
//! holds up. The cost is convex in the times, so the flows at the edge of a partly timed change give about the least that
//! the rest can add. Most changes are thus refused early, and none is followed beyond the lookahead.

use pwc_model::JobId;

use super::terms::Terms;
use crate::floor::{Floor, Seat, Timed};
use crate::line::Line;
use crate::shop::Shop;
use crate::tuning::{GRACE, LOOKAHEAD};

pub(super) struct Walk<'a> {
    pub(super) shop: &'a Shop<'a>,
    pub(super) terms: Terms<'a>,
    pub(super) line: Line,
    /// Right up to the `limit`, and beyond that as they were at the start of the sweep.
    pub(super) times: Vec<Timed>,
    pub(super) prices: Vec<Price>,
    pub(super) cursor: usize,
    pub(super) limit: usize,
    /// The number of jobs that have been timed.
    pub(super) work: u64,
    /// The same as `times`, but for the change that is being tried.
    trial: Vec<Timed>,
    /// Where only the worst job counts, few have a flow, and those say nothing of the rest. All jobs are then timed.
    lookahead: usize,
    empty: Floor,
    at_cursor: Floor,
    at_limit: Floor,
    scratch: Floor,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Price {
    charge: f64,
    slope: f64,
    pub(super) flow: f64,
    /// The part of that from the jobs beyond the limit.
    beyond: f64,
}

/// A new order of the jobs from the cursor on, and new seats for some of them.
#[derive(Default)]
pub(super) struct Change {
    pub(super) order: Vec<u32>,
    pub(super) seats: Vec<(JobId, Seat)>,
}

impl<'a> Walk<'a> {
    pub(super) fn new(shop: &'a Shop<'a>, terms: Terms<'a>, line: Line) -> Self {
        let (times, empty) = (line.times(shop), Floor::new(shop));
        let [at_cursor, at_limit, scratch] = [(); 3].map(|()| empty.clone());
        let (prices, trial) = (vec![Price::default(); times.len()], times.clone());
        Self {
            shop,
            terms,
            line,
            times,
            prices,
            cursor: 0,
            limit: 0,
            work: 0,
            trial,
            lookahead: if shop.instance.objective().is_sum() {
                LOOKAHEAD.max(40 * shop.machines.len())
            } else {
                shop.jobs()
            },
            empty,
            at_cursor,
            at_limit,
            scratch,
        }
    }

    #[inline]
    pub(super) fn job_at(&self, place: usize) -> JobId {
        self.line.order[place] as usize
    }

    /// Puts the line in the order of time, so that jobs which meet stand close together.
    pub(super) fn begin_sweep(&mut self) {
        let jobs = self.shop.jobs();
        self.line.sort_by(self.shop, |job| self.times[job].begin);
        self.at_cursor.clone_from(&self.empty);
        self.at_limit.clone_from(&self.empty);
        (self.cursor, self.limit) = (0, 0);
        self.prices.fill(Price::default());
        self.time_up_to(jobs);
        self.find_flows();
        self.work += 4 * jobs as u64;
        if jobs > self.lookahead {
            self.prices.iter_mut().for_each(|price| price.beyond = price.flow - price.slope);
            self.at_limit.clone_from(&self.empty);
            self.limit = 0;
            self.look_ahead();
        }
    }

    /// Whether there is another job.
    #[inline]
    pub(super) fn advance(&mut self) -> bool {
        let job = self.job_at(self.cursor);
        self.at_cursor.place(self.shop, job, &self.line.seats[job], &self.times);
        self.cursor += 1;
        if self.limit < self.shop.jobs() && self.limit - self.cursor < self.lookahead * 3 / 4 {
            self.look_ahead();
        }
        self.cursor < self.limit
    }

    fn look_ahead(&mut self) {
        let limit = self.shop.jobs().min(self.cursor + self.lookahead);
        for place in self.limit..limit {
            let job = self.job_at(place);
            self.prices[self.times[job].cause as usize].beyond -= self.prices[job].flow;
        }
        self.time_up_to(limit);
        self.find_flows();
    }

    fn time_up_to(&mut self, limit: usize) {
        for place in std::mem::replace(&mut self.limit, limit)..limit {
            let job = self.job_at(place);
            self.trial[job] =
                self.at_limit.place(self.shop, job, &self.line.seats[job], &self.trial);
            self.keep(job);
        }
    }

    #[inline(always)]
    fn keep(&mut self, job: JobId) {
        self.times[job] = self.trial[job];
        (self.prices[job].charge, self.prices[job].slope) = self.terms.of(job, &self.times[job]);
    }

    fn find_flows(&mut self) {
        let jobs = &self.line.order[self.cursor..self.limit];
        for &job in jobs {
            let price = &mut self.prices[job as usize];
            price.flow = price.slope + price.beyond;
        }
        for &job in jobs.iter().rev() {
            self.prices[self.times[job as usize].cause as usize].flow +=
                self.prices[job as usize].flow;
        }
        self.work += jobs.len() as u64;
    }

    /// What the job's trial run adds to the estimate, once its old cause has one too.
    #[inline(always)]
    fn rise(&self, job: JobId) -> f64 {
        let (old, price, cause) =
            (&self.times[job], &self.prices[job], self.times[job].cause as usize);
        let [own, caused] = [
            self.trial[job].end.wrapping_sub(old.end),
            self.trial[cause].end.wrapping_sub(self.times[cause].end),
        ];
        self.terms.of(job, &self.trial[job]).0 - price.charge
            + (price.flow - price.slope) * own as f64
            - price.flow * caused as f64
    }

    /// Makes the change if it adds at most the `allowance`, and then returns what it adds.
    pub(super) fn attempt(&mut self, change: &mut Change, allowance: f64) -> Option<f64> {
        let (shop, end) = (self.shop, self.cursor + change.order.len());
        // The estimate holds only once the jobs that have a new neighbour are timed.
        let mut unsettled = [
            self.line.seats[self.job_at(self.cursor)].station,
            self.line.seats[self.job_at(end - 1)].station,
        ];
        let rent = |seat: &Seat| self.terms.rents[seat.station as usize] * seat.length as f64;
        let allowance = allowance
            - change
                .seats
                .iter()
                .map(|(job, seat)| rent(seat) - rent(&self.line.seats[*job]))
                .sum::<f64>();
        if allowance < -self.terms.unit && !shop.instance.objective().is_sum() {
            return None;
        }
        self.swap_seats(change);
        change
            .seats
            .first()
            .into_iter()
            .for_each(|&(job, old)| unsettled = [old.station, self.line.seats[job].station]);
        self.scratch.clone_from(&self.at_cursor);
        for job in change.order.iter().map(|&job| job as usize) {
            self.trial[job] = self.scratch.place(shop, job, &self.line.seats[job], &self.trial);
        }
        let (mut rise, mut place) =
            (change.order.iter().map(|&job| self.rise(job as usize)).sum::<f64>(), end);
        let mut grace = end + GRACE * shop.machines.len();
        while place < self.limit && (place < grace || rise <= allowance) {
            let job = self.job_at(place);
            let seat = &self.line.seats[job];
            if place < grace {
                unsettled = unsettled
                    .map(|station| if station == seat.station { u32::MAX } else { station });
                grace = if unsettled == [u32::MAX; 2] { 0 } else { grace };
            }
            self.trial[job] = self.scratch.place(shop, job, seat, &self.trial);
            rise += self.rise(job);
            place += 1;
        }
        self.work += (place - self.cursor + 10) as u64;
        if rise > allowance {
            self.swap_seats(change);
            self.line.order[self.cursor..place]
                .iter()
                .for_each(|&job| self.trial[job as usize] = self.times[job as usize]);
            return None;
        }
        self.line.order[self.cursor..end].copy_from_slice(&change.order);
        std::mem::swap(&mut self.at_limit, &mut self.scratch);
        (self.cursor..self.limit).for_each(|place| self.keep(self.job_at(place)));
        self.find_flows();
        Some(rise)
    }

    fn swap_seats(&mut self, change: &mut Change) {
        change
            .seats
            .iter_mut()
            .for_each(|(job, seat)| std::mem::swap(&mut self.line.seats[*job], seat));
    }
}
