//! What the local search minimises: the objective's cost, and the terms that are added to it.

use pwc_model::{Appended, Cost, Family, Free, Hinge, Instance, JobId, Kind, Run, Time};

use crate::tuning::{FINE, PRICE_SCALE};

/// A sum of terms, in units of `1 / scale` of the objective's cost.
pub(crate) type Price = i64;

/// What each thing that happens on a machine adds to the price.
#[derive(Clone, Copy)]
pub(crate) struct Terms {
    /// For a unit of the objective's cost.
    pub(crate) scale: Price,
    /// For a unit of time by which a job misses a hard limit. `None` if no job may.
    pub(crate) fine: Option<Price>,
}

/// The first part of a sequence.
#[derive(Clone, Copy, Default)]
pub(crate) struct Partial {
    pub(crate) free: Free,
    pub(crate) price: Price,
}

/// What the end of a sequence costs the jobs that come after it.
#[derive(Clone, Copy, Default)]
pub(crate) struct Ending {
    /// The machine of the old schedule that has those jobs.
    pub(crate) track: usize,
    /// The family of the first of them.
    pub(crate) family: Family,
    /// The price of the time at which the machine is ready for that job.
    pub(crate) hinges: [Hinge; 2],
}

impl Terms {
    /// The objective alone, within the hard limits.
    pub(crate) const STRICT: Self = Self { scale: 1, fine: None };

    /// Terms under which a job may miss a hard limit, for a fine.
    pub(crate) fn with_fines(instance: &Instance) -> Self {
        let (jobs, steepest) = (instance.jobs().len().max(1) as Price, steepest_term(instance));
        let weight =
            (0..instance.jobs().len()).map(|job| instance.steepest(job)).sum::<Cost>().max(1);
        let scale = (steepest / weight).clamp(1, PRICE_SCALE);
        let fine = (FINE * (scale * weight) as f64 / jobs as f64).ceil() as Price;
        Self { scale, fine: Some(fine.min(steepest / jobs / 2)) }
    }

    /// The price of a job's run. `None` if it misses a limit that it may not.
    #[inline]
    pub(crate) fn of_run(&self, kind: &Kind, job: JobId, run: Run) -> Option<Price> {
        let cost = self.scale * kind.instance().cost(job, run);
        match kind.overrun(job, run) {
            0 => Some(cost),
            missed => Some(cost + self.fine? * missed),
        }
    }

    /// The machine after one more job, with that job's run. `None` if it has none.
    #[inline(always)]
    pub(crate) fn append(&self, kind: &Kind, head: Partial, job: JobId) -> Option<(Partial, Run)> {
        let Appended { run, free, overrun, .. } = kind.append(job, head.free)?;
        let fine = if overrun > 0 { self.fine? * overrun } else { 0 };
        let price = head.price + self.scale * kind.instance().cost(job, run) + fine;
        Some((Partial { free, price }, run))
    }

    /// How fast the price of a run rises if it is put off, where the cost is a ramp.
    #[inline]
    pub(crate) fn slope(&self, kind: &Kind, job: JobId, run: Run) -> Price {
        let later = Run::new(run.start + 1, run.end + 1);
        let missed = kind.overrun(job, later) - kind.overrun(job, run);
        self.scale * kind.instance().slope(job, run) + self.fine.unwrap_or(0) * missed
    }
}

impl Ending {
    #[inline(always)]
    pub(crate) fn price(&self, kind: &Kind, free: Free) -> Price {
        let ready = free.time + kind.changeover(free.family, self.family);
        let [(first, slope), (second, steeper)] = self.hinges;
        slope * (ready - first).max(0) + steeper * (ready - second).max(0)
    }
}

/// The most that all the slopes of one term may add up to, so that a few prices still fit an integer.
pub(crate) fn steepest_term(instance: &Instance) -> Price {
    let first_due = instance.jobs().iter().map(|job| job.due).fold(0, Time::min);
    Instance::MAX_COST / (instance.reach() - first_due).max(1) as Cost
}
