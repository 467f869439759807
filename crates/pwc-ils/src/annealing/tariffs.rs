//! What machine time is worth, and so what a job costs with the time that it takes.

use pwc_model::{Instance, JobId, Kind, Time};

use crate::tuning::{FAR_SIGHT, TARIFF_SPANS};

/// Prices on an even grid.
pub(crate) struct Tariffs {
    first: Time,
    span: Time,
    /// For each kind, the worth of all time from the first up to each point of the grid. Later time is free.
    totals: Vec<Vec<f64>>,
}

/// Where and when a job costs least, with the worth of its time.
#[derive(Clone, Copy)]
pub(super) struct Bargain {
    pub(super) outlay: f64,
    pub(super) kind: usize,
    pub(super) free: Time,
}

impl Tariffs {
    /// Samples `price(kind, time)` between two times.
    pub(crate) fn new(
        instance: &Instance,
        [first, end]: [Time; 2],
        price: impl Fn(usize, Time) -> f64,
    ) -> Self {
        let work = instance.total_length();
        let span = (work / instance.jobs().len() as Time).max((end - first) / TARIFF_SPANS).max(1);
        let totals = |kind: usize| {
            let mut totals = vec![0.0];
            for index in 0..=(end - first) / span {
                totals.push(
                    totals[index as usize]
                        + span as f64 * price(kind, first + index * span + span / 2),
                );
            }
            totals
        };
        Self { first, span, totals: (0..instance.kinds().len()).map(totals).collect() }
    }

    /// The worth of a unit of time on a machine of the kind at this place.
    pub(super) fn price(&self, kind: usize, time: Time) -> f64 {
        let from = (time - self.span).max(self.first);
        (self.total(kind, from + 2 * self.span) - self.total(kind, from)) / (2 * self.span) as f64
    }

    fn total(&self, kind: usize, time: Time) -> f64 {
        let (totals, spans) = (&self.totals[kind], (time - self.first) as f64 / self.span as f64);
        let index = (spans as usize).min(totals.len() - 2);
        totals[index] + (totals[index + 1] - totals[index]) * (spans - index as f64).min(1.0)
    }

    /// What the job costs, with the worth of its time, if a machine is free for it then. `None` if it has no such run.
    pub(super) fn outlay(&self, kind: &Kind, job: JobId, free: Time) -> Option<f64> {
        let run = kind.run(job, free)?;
        let worth = self.total(kind.place(), run.start + kind.length(job)?)
            - self.total(kind.place(), run.start);
        Some(kind.instance().cost(job, run) as f64 + worth)
    }

    /// The job's best from `free` on, if its hard limits allow any. It counts its `trials`.
    pub(super) fn cheapest(
        &self,
        instance: &Instance,
        (job, free): (JobId, Time),
        trials: &mut u64,
    ) -> Option<Bargain> {
        let (free, mut best) = (free.max(instance.jobs()[job].release), None::<Bargain>);
        let end =
            (self.first + self.span * self.totals[0].len() as Time).min(instance.latest_end());
        for (kind, length) in instance.kinds().filter_map(|kind| Some((kind, kind.length(job)?))) {
            let on_time = instance.jobs()[job].due.min(end) - length;
            let next = |&time: &Time| {
                Some(time + self.span + (time - free) / FAR_SIGHT).filter(|&next| next < end)
            };
            for free in std::iter::successors(Some(free), next).chain([on_time.max(free)]) {
                *trials += 1;
                let outlay = self
                    .outlay(&kind, job, free)
                    .filter(|&outlay| best.is_none_or(|best| outlay < best.outlay));
                best = outlay
                    .map_or(best, |outlay| Some(Bargain { outlay, kind: kind.place(), free }));
            }
        }
        best
    }
}
