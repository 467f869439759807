//! When a machine starts the job of an arc, if it can take the arc.

use crate::buckets::{ExactStart, Slide};
use crate::diagram::Diagram;
use pwc_model::{Free, Job, JobId, Kind, Run, Time};

impl Diagram {
    /// How a machine takes the arc that starts `job` at `first` or a little later. It is free at
    /// `free`, which is zero if it has run nothing. `None` if the arc is for other starts.
    #[inline]
    pub fn exact_start(&self, job: &Job, first: Time, free: Time) -> Option<ExactStart> {
        let Some(buckets) = &self.buckets else {
            return Some(ExactStart { start: first, surcharge: 0 });
        };
        buckets.exact_start(&Slide::plain(job, first, buckets), free, job.release.max(free))
    }

    /// The same on any kind of machine.
    #[doc(hidden)]
    #[inline]
    pub fn exact_start_on(
        &self,
        kind: &Kind,
        (job, first): (JobId, Time),
        free: Free,
    ) -> Option<ExactStart> {
        if kind.has_changeovers() {
            let Run { start, .. } = kind.follow(job, free)?;
            return match &self.buckets {
                Some(buckets) => {
                    buckets.exact_start(&Slide::on(kind, job, first, buckets), start, start)
                }
                None => (start == first).then_some(ExactStart { start, surcharge: 0 }),
            };
        }
        let free = free.time;
        let Some(buckets) = &self.buckets else {
            // A job that waits for a break to end is offered even where it fits before the break.
            let is_first =
                !kind.has_breaks() || first == free || kind.run(job, free)?.start == first;
            return is_first.then_some(ExactStart { start: first, surcharge: 0 });
        };
        let Run { start, .. } = kind.run(job, free)?;
        buckets.exact_start(&Slide::on(kind, job, first, buckets), free, start)
    }

    /// The same where the job may gain by waiting, so that a machine can take the arc at several starts.
    #[doc(hidden)]
    pub fn exact_starts_on(
        &self,
        kind: &Kind,
        (job, first): (JobId, Time),
        free: Free,
    ) -> impl Iterator<Item = ExactStart> {
        let coarse = self.buckets.as_deref().map(|own| (own, Slide::on(kind, job, first, own)));
        let last = coarse.as_ref().map_or(first, |(_, slide)| slide.last);
        let has_time = move |&start: &Time| {
            !kind.has_changeovers()
                || kind
                    .follow(job, kind.held(free, job, start))
                    .is_some_and(|run| run.start == start)
        };
        (first.max(free.time)..=last).filter(has_time).filter_map(move |start| match &coarse {
            Some((buckets, slide)) => buckets.exact_start(slide, free.time, start),
            None => Some(ExactStart { start, surcharge: 0 }),
        })
    }
}
