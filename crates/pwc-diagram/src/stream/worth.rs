//! A guess at what machine time is worth, and the windows that follow from it.

use pwc_model::{Instance, Job, JobId, Kind, Penalty, Time};
use pwc_search::Threads;

use crate::rule::Window;

/// While windows are found, so many numbers are held for each kind and span.
const COPIES: usize = 8;

/// About what a unit of machine time is worth. It only steers: no bound depends on it for its validity.
#[derive(Clone)]
pub struct Worth {
    /// Streams take no start from this time on.
    end: Time,
    /// Time is cut into spans of two to this power.
    pub(super) span_bits: u32,
    /// By kind and span.
    prices: Vec<Vec<f64>>,
}

/// How much more than its time is worth a start may cost, and still be in its job's window.
#[derive(Clone, Copy, Debug)]
pub struct Margin {
    /// So much cost,
    pub cost: f64,
    /// and the worth of so much time.
    pub time: f64,
}

impl Worth {
    /// `price(kind, time)` up to `end`, or later if a job gains by waiting for longer. `None` if that takes more
    /// than `memory` bytes, or the times are too large for a stream.
    pub fn new(
        instance: &Instance,
        (end, price): (Time, impl Fn(usize, Time) -> f64),
        memory: usize,
    ) -> Option<Self> {
        let jobs = instance.jobs();
        // From here on, no cost falls.
        let end = (0..jobs.len()).map(|job| instance.waits_until(job)).fold(end, Time::max);
        let end = end.min(instance.latest_end());
        let span_bits = (instance.mean_length() as Time).ilog2() + 1;
        let times = end + (0..jobs.len()).map(|job| instance.longest(job)).max()?;
        let cells = instance.kinds().len().saturating_mul((times >> span_bits) as usize + 1);
        let fits = cells <= memory / (COPIES * size_of::<f64>()) && times < (i32::MAX / 4).into();
        fits.then(|| {
            Self { end, span_bits, prices: vec![Vec::new(); instance.kinds().len()] }.with(price)
        })
    }

    /// The same times with other prices.
    pub(super) fn with(&self, price: impl Fn(usize, Time) -> f64) -> Self {
        let spans = |kind: usize| {
            let middle = |span: Time| price(kind, (2 * span + 1) << (self.span_bits - 1)).max(0.0);
            Vec::from_iter((0..=self.end >> self.span_bits).map(middle))
        };
        Self { prices: (0..self.prices.len()).map(spans).collect(), ..*self }
    }

    /// The price of a unit of time on a machine of the kind at this place.
    pub fn at(&self, kind: usize, time: Time) -> f64 {
        self.prices[kind].get((time.max(0) >> self.span_bits) as usize).copied().unwrap_or(0.0)
    }

    /// The highest of them.
    pub fn highest(&self) -> f64 {
        self.prices.iter().flatten().copied().fold(0.0, f64::max)
    }

    /// Streams take no start from this time on.
    pub fn end(&self) -> Time {
        self.end
    }

    /// How many numbers [`Self::windows`] looks at, at most.
    pub fn regrets(&self, instance: &Instance) -> usize {
        let spans = |job: &Job| ((self.end - job.release).max(0) >> self.span_bits) as usize + 1;
        instance.jobs().iter().map(spans).sum::<usize>() * self.prices.len()
    }

    /// For each kind, the jobs' windows, in whole spans. A start's *regret* is its reduced cost plus the worth of its
    /// time. A window holds the starts whose regret is within the margin of zero, or of the job's least.
    pub fn windows(
        &self,
        instance: &Instance,
        duals: &[f64],
        margin: Margin,
        threads: Threads,
    ) -> Vec<Vec<Window>> {
        let kinds = Vec::from_iter(instance.kinds().map(|kind| Regrets::new(self, kind, duals)));
        let size = duals.len().div_ceil(threads.count());
        let parts = threads.map((0..duals.len()).step_by(size).collect(), |first| {
            let (mut windows, mut rows) =
                (vec![Vec::new(); kinds.len()], vec![(0, Vec::new()); kinds.len()]);
            for job in first..duals.len().min(first + size) {
                kinds
                    .iter()
                    .zip(&mut rows)
                    .for_each(|(kind, (first, row))| *first = kind.of(job, row));
                let least =
                    rows.iter().flat_map(|(_, row)| row).fold(f64::INFINITY, |least, &regret| {
                        if regret < least { regret } else { least }
                    });
                for (((first, row), windows), prices) in
                    rows.iter().zip(&mut windows).zip(&self.prices)
                {
                    let is_cheap = |(regret, price): (&f64, &f64)| {
                        *regret <= least.max(0.0) + margin.cost + margin.time * price
                    };
                    let spans = || row.iter().zip(&prices[*first..]);
                    if let Some((from, to)) = spans()
                        .position(is_cheap)
                        .and_then(|from| Some((from, spans().rposition(is_cheap)?)))
                    {
                        let [from, to] =
                            [from, to + 1].map(|span| ((first + span) as Time) << self.span_bits);
                        windows.push((job, from..=to - 1));
                    }
                }
            }
            windows
        });
        let join = |mut all: Vec<Vec<Window>>, more: Vec<Vec<Window>>| {
            all.iter_mut().zip(more).for_each(|(all, more)| all.extend(more));
            all
        };
        parts.into_iter().reduce(join).expect("there is a job")
    }
}

/// The jobs' regrets on one kind.
struct Regrets<'a> {
    kind: Kind<'a>,
    duals: &'a [f64],
    worth: &'a Worth,
    /// The worth of all time before each span, for as far as a job may end.
    totals: Vec<f64>,
}

impl<'a> Regrets<'a> {
    fn new(worth: &'a Worth, kind: Kind<'a>, duals: &'a [f64]) -> Self {
        let longest = (0..duals.len()).filter_map(|job| kind.length(job)).max().unwrap_or(0);
        let spans = (0..((worth.end + longest) >> worth.span_bits) + 3).scan(0.0, |total, span| {
            let price = worth.at(kind.place(), span << worth.span_bits);
            Some(std::mem::replace(total, *total + price * f64::from(1 << worth.span_bits)))
        });
        Self { kind, duals, worth, totals: spans.collect() }
    }

    /// Sets `row` to about the job's least regret in each span in which it can start, and returns the first of those.
    fn of(&self, id: JobId, row: &mut Vec<f64>) -> usize {
        let (bits, kind) = (self.worth.span_bits, &self.kind);
        row.clear();
        let Some(job) = kind.job(id) else { return 0 };
        let last = kind.last_start(id, job.length).min(self.worth.end - 1);
        if last < job.release {
            return 0;
        }
        let (first, count) =
            ((job.release >> bits) as usize, ((last >> bits) - (job.release >> bits)) as usize + 1);
        let Penalty { due, early, jump, late } = kind.instance().penalty(id);
        let [early, jump, late, span] = [early, jump, late, 1 << bits].map(|value| value as f64);
        // How late it is from the beginning of the first span, and from its release.
        let [lateness, least] = [(first as Time) << bits, job.release]
            .map(|start| (start + job.length).saturating_sub(due) as f64);
        let (whole, part) =
            ((job.length >> bits) as usize, (job.length & ((1 << bits) - 1)) as f64 / span);
        let (totals, dual) = (&self.totals[first..], self.duals[id]);
        let ends = totals[whole..].iter().zip(&totals[whole + 1..]);
        row.extend((0..count as i32).zip(totals).zip(ends).map(|((index, before), (from, to))| {
            let lateness = lateness + span * f64::from(index);
            let (soonest, latest) =
                (if lateness > least { lateness } else { least }, lateness + span);
            let cost = if soonest > 0.0 {
                jump + late * soonest
            } else if latest < 0.0 {
                -early * latest
            } else {
                0.0
            };
            cost - dual + from + part * (to - from) - before
        }));
        first
    }
}
