//! Buckets of time, for a diagram that would be too large with every start.
//!
//! A vertex then stands for all starts of a job in one bucket that end in one bucket. A path may end
//! a job late in a bucket and start the next early in it, so it is made to pay for that: at each end
//! it gets a credit for the rest of the bucket, which it gives back at the next start. On a real
//! schedule the two cancel, or the credit is the greater.

use pwc_model::{Cost, Job, JobId, Kind, Run, Time};

/// Surcharges are counted in this fraction of a unit of cost.
pub(crate) const SURCHARGE_BITS: u32 = 4;

#[derive(Debug)]
pub(crate) struct Buckets {
    /// A bucket is two to this power long.
    pub(crate) bits: u32,
    /// For each kind, the price of time in each, in the unit of surcharges.
    pub(crate) prices: Vec<Vec<i64>>,
    /// A toll counts a surcharge shifted right by this much.
    pub(crate) toll_shift: u32,
}

/// How a machine that is free at a known time takes a job's arc.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct ExactStart {
    /// When the job starts.
    pub start: Time,
    /// What that costs beyond the arc.
    pub(crate) surcharge: i64,
}

impl ExactStart {
    /// What the start costs beyond the arc.
    #[inline]
    pub fn extra_cost(&self) -> f64 {
        self.surcharge as f64 / f64::from(1 << SURCHARGE_BITS)
    }
}

/// The runs that one vertex stands for. They differ only in their start.
pub(crate) struct Slide<C> {
    kind: usize,
    first: Time,
    pub(crate) last: Time,
    /// With its pauses.
    length: Time,
    /// The start at which the cost's slope changes.
    bend: Time,
    /// Whether a later start may cost less.
    may_wait: bool,
    /// By the start.
    cost: C,
}

impl Slide<()> {
    /// In the core problem.
    #[inline]
    pub(crate) fn plain<'a>(
        job: &'a Job,
        first: Time,
        buckets: &Buckets,
    ) -> Slide<impl Fn(Time) -> Cost + use<'a>> {
        let last = first + buckets.leeway(Run::new(first, first + job.length));
        let (length, bend) = (job.length, job.last_on_time());
        Slide {
            kind: 0,
            first,
            last,
            length,
            bend,
            may_wait: false,
            cost: |start| job.cost_at(start),
        }
    }

    /// The job can start at `first`.
    #[inline]
    pub(crate) fn on<'a>(
        kind: &'a Kind,
        job: JobId,
        first: Time,
        buckets: &Buckets,
    ) -> Slide<impl Fn(Time) -> Cost + use<'a>> {
        let (run, instance) = (kind.run(job, first).expect("a vertex has a run"), kind.instance());
        let last = first + buckets.leeway(run).min(kind.leeway(job, run));
        let length = run.end - run.start;
        let bend = instance.jobs()[job].due.saturating_sub(length);
        let cost = move |start| instance.cost(job, Run::new(start, start + length));
        let may_wait = instance.objective().rewards_waiting();
        Slide { kind: kind.place(), first, last, length, bend, may_wait, cost }
    }
}

impl<C> Slide<C> {
    /// Of a function of the start that bends, or jumps up, only where the cost does.
    #[inline]
    fn least(&self, at: impl Fn(Time) -> i64) -> i64 {
        at(self.first).min(at(self.last)).min(at(self.bend.clamp(self.first, self.last)))
    }
}

impl Buckets {
    #[inline]
    pub(crate) fn of(&self, time: Time) -> usize {
        (time >> self.bits) as usize
    }

    /// The time from `time` to the last of its bucket.
    #[inline]
    fn rest(&self, time: Time) -> Time {
        !time & ((1 << self.bits) - 1)
    }

    /// By how much the run can be put off within its two buckets.
    #[inline]
    fn leeway(&self, run: Run) -> Time {
        self.rest(run.start).min(self.rest(run.end))
    }

    #[inline]
    fn credit(&self, kind: usize, time: Time) -> i64 {
        self.prices[kind][self.of(time)] * self.rest(time)
    }

    /// How a machine takes the vertex for this `start`, if that is one of its own. The machine is
    /// free at `free`, which is zero if it has run nothing.
    #[inline]
    pub(crate) fn exact_start(
        &self,
        slide: &Slide<impl Fn(Time) -> Cost>,
        free: Time,
        start: Time,
    ) -> Option<ExactStart> {
        if !(slide.first..=slide.last).contains(&start) {
            return None;
        }
        let surcharge = match free {
            _ if free == 0 || self.of(free) < self.of(start) => {
                let credit = if free == 0 { 0 } else { self.credit(slide.kind, free) };
                let later = || self.surcharge(slide, start, 0) - self.idle_surcharge(slide);
                credit + if slide.may_wait { later() } else { 0 }
            }
            _ => {
                self.surcharge(slide, start, self.credit(slide.kind, free))
                    - self.least_surcharge(slide)
            }
        };
        Some(ExactStart { start, surcharge })
    }

    /// What the job costs beyond its cost at the first start if it starts at `start`, on a machine that
    /// gives this credit back.
    #[inline]
    fn surcharge(&self, slide: &Slide<impl Fn(Time) -> Cost>, start: Time, credit: i64) -> i64 {
        let later = ((slide.cost)(start) - (slide.cost)(slide.first)) << SURCHARGE_BITS;
        later + credit - self.credit(slide.kind, start + slide.length)
    }

    /// The least surcharge of the starts, after a job that ends in their bucket.
    #[inline]
    pub(crate) fn least_surcharge(&self, slide: &Slide<impl Fn(Time) -> Cost>) -> i64 {
        let at = |start| self.surcharge(slide, start, self.credit(slide.kind, start));
        slide.least(at)
    }

    /// The same after idle time, which ends at the first start unless the job gains by waiting.
    #[inline]
    pub(crate) fn idle_surcharge(&self, slide: &Slide<impl Fn(Time) -> Cost>) -> i64 {
        let at = |start| self.surcharge(slide, start, 0);
        if slide.may_wait { slide.least(at) } else { at(slide.first) }
    }
}
