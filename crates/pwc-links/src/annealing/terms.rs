//! What annealing charges for a job's run.

use pwc_model::{Cost, Job, JobId, Placement, Time};

use crate::floor::{Seat, Timed};
use crate::shop::Shop;
use crate::tuning::{FIRST_FINE, LATE_SPAN, RENT};

pub(crate) struct Terms<'a> {
    pub(super) shop: &'a Shop<'a>,
    charges: Vec<Charge>,
    /// Under the lateness or the makespan, jobs pay for the time by which theirs is above this.
    pub(super) target: Cost,
    /// For each unit of time by which a hard limit is missed.
    pub(super) fine: f64,
    pub(super) ties: Option<Ties<'a>>,
    /// Under those two objectives, what a unit of work costs on each station. Few jobs are worst, but all add to the load.
    pub(super) rents: Vec<f64>,
    /// What it costs to put a job off by a mean length.
    pub(super) unit: f64,
}

/// What tells plans apart that cost at most the `allowance`.
#[derive(Clone, Copy)]
pub(crate) struct Ties<'a> {
    pub(crate) old: &'a [Option<Placement>],
    pub(crate) allowance: Cost,
    /// The charge for a re-ordered job. Changeovers count far less, if there is an old plan.
    pub(crate) weight: f64,
}

struct Charge {
    due: Time,
    late: f64,
    /// Whether that slope is all.
    is_ramp: bool,
}

impl<'a> Terms<'a> {
    pub(crate) fn new(shop: &'a Shop<'a>, ties: Option<Ties<'a>>) -> Self {
        let (instance, objective) = (shop.instance, shop.instance.objective());
        let charge = |(id, job): (JobId, &Job)| {
            let weight = if objective.is_sum() { job.weight as f64 } else { 1.0 };
            let (due, late) = if job.due == Job::NEVER_DUE { (0, 0.0) } else { (job.due, weight) };
            let is_ramp = ties.is_none()
                && !instance.has_limit(id)
                && !objective.jumps()
                && instance.penalty(id).early == 0;
            Charge { due, late, is_ramp }
        };
        let charges = Vec::from_iter(instance.jobs().iter().enumerate().map(charge));
        let weights = (0..shop.jobs())
            .map(|job| charges[job].late.max(instance.penalty(job).early as f64))
            .filter(|&weight| weight > 0.0);
        let weight = (weights.clone().sum::<f64>() / weights.count().max(1) as f64).max(1.0);
        Self {
            shop,
            charges,
            target: 0,
            fine: FIRST_FINE * weight,
            ties,
            rents: vec![0.0; shop.stations.len()],
            unit: weight * shop.mean_length,
        }
    }

    /// The busiest stations get nearly all the rent.
    pub(super) fn set_rents(&mut self, seats: &[Seat]) {
        let Self { shop, rents, .. } = self;
        let lanes = |station: usize| shop.stations[station].lanes.len() as f64;
        rents.fill(0.0);
        seats.iter().for_each(|seat| {
            rents[seat.station as usize] += seat.length as f64 / lanes(seat.station as usize)
        });
        let most = rents.iter().copied().fold(1.0, f64::max);
        rents.iter_mut().for_each(|load| *load = (*load / most).powi(4));
        let sum: f64 = rents.iter().enumerate().map(|(station, rent)| rent * lanes(station)).sum();
        rents.iter_mut().for_each(|it| *it *= RENT / sum.max(1.0));
    }

    /// The charge, and what it rises by for each unit of delay.
    #[inline(always)]
    pub(super) fn of(&self, job: JobId, timed: &Timed) -> (f64, f64) {
        let charge = &self.charges[job];
        let late = timed.end.wrapping_sub(charge.due).wrapping_sub(self.target);
        let slope = if late > 0 { charge.late } else { 0.0 };
        if charge.is_ramp {
            (slope * late as f64, slope)
        } else {
            self.in_full(job, timed, (late as f64, slope))
        }
    }

    fn in_full(&self, job: JobId, timed: &Timed, (late, mut slope): (f64, f64)) -> (f64, f64) {
        let (shop, mut charge) = (self.shop, slope * late);
        if shop.instance.objective().jumps() {
            // A job that is only just late draws the search on, and one that is far too late is given up.
            let span = LATE_SPAN * shop.mean_length;
            let share = span / (span + late.max(0.0));
            (charge, slope) = (slope * span * (2.0 - share), slope * share * share);
        } else if late < 0.0 {
            slope = -(shop.instance.penalty(job).early as f64);
            charge = slope * late;
        }
        let overrun = shop.overrun(job, timed.run()) as f64
            + f64::from(timed.is_forbidden) * shop.mean_length;
        if overrun > 0.0 {
            // Small misses must not pass for nothing.
            (charge, slope) =
                (charge + self.fine * (overrun + 0.1 * shop.mean_length), slope + self.fine);
        }
        (
            charge + self.ties.map_or(0.0, |ties| ties.weight * self.unrest(ties.old, job, timed)),
            slope,
        )
    }

    /// One for a job that has left its old machine or order, and something for its changeover.
    pub(super) fn unrest(&self, old: &[Option<Placement>], job: JobId, timed: &Timed) -> f64 {
        let changeover = (timed.start - timed.begin) as f64 / self.shop.mean_length;
        let machine = self.shop.machines[timed.lane as usize];
        let (own, before) =
            (old.get(job).copied().flatten(), old.get(timed.previous as usize).copied().flatten());
        let is_moved = own.is_some_and(|own| {
            own.machine != machine
                || before.is_some_and(|it| it.machine == machine && it.start > own.start)
        });
        f64::from(is_moved) + changeover * if old.is_empty() { 1.0 } else { 0.1 }
    }
}
