//! Released functions from before each kind of machine had its own prices. Where kinds are several, a job's are those
//! of its quickest machine, and a time's those of the first kind.

use std::ops::RangeInclusive;

use pwc_model::{Cost, JobId, Kind, Run, Time};

use crate::Prices;

#[doc(hidden)]
impl Prices {
    pub fn regret(&self, job: JobId, start: Time) -> i128 {
        let machine = self.instance.quickest_machine(job);
        let end = self.instance.end(job, machine, start).unwrap_or(start);
        self.regret_on(self.kind_for(job).place(), job, Run::new(start, end))
    }

    pub fn regrets(&self, job: JobId, span: RangeInclusive<Time>, visit: impl FnMut(Time, i128)) {
        self.regrets_on(self.kind_for(job).place(), job, span, visit);
    }

    pub fn total(&self, time: Time) -> i128 {
        self.total_on(0, time)
    }

    pub fn mean_price(&self, span: RangeInclusive<Time>) -> f64 {
        self.mean_price_on(0, span)
    }

    /// It covers the job's windows on all kinds.
    pub fn window(&self, job: JobId, target: Cost) -> RangeInclusive<Time> {
        let windows =
            self.instance.kinds().filter_map(|kind| self.window_on(kind.place(), job, target));
        let hull = |a: RangeInclusive<Time>, b: RangeInclusive<Time>| {
            *a.start().min(b.start())..=*a.end().max(b.end())
        };
        windows.reduce(hull).unwrap_or(0..=Time::MAX)
    }

    fn kind_for(&self, job: JobId) -> Kind<'_> {
        self.instance.kind_of(self.instance.quickest_machine(job))
    }
}
