//! Duals on a stream, and the windows that follow from them.

use pwc_diagram::{Margin, Mass, Means, SoftStream, Window, Worth};
use pwc_model::{Instance, JobId, StopReason, Time};

use super::steps::Steps;
use crate::tuning::*;

/// Duals at a temperature.
#[derive(Clone)]
pub struct StreamPoint {
    /// One for each job.
    pub duals: Vec<f64>,
    /// What machine time is worth at those.
    pub worth: Worth,
    /// The one that they were found at.
    pub temperature: f64,
    /// Whether its rounds use short ticks, and wait for a close fit.
    pub(super) is_careful: bool,
}

/// Starts of jobs, for each kind.
type Starts = Vec<Vec<(JobId, Time)>>;

impl StreamPoint {
    /// The starts that have at least this `share` of their job, with the work of finding them. `None` if their stream does not fit.
    pub fn likely_starts(
        &self,
        instance: &Instance,
        share: f64,
        means: Means,
    ) -> Result<(Option<Starts>, u64), StopReason> {
        let (mut steps, at) = (Steps::default(), (&self.duals[..], self.temperature));
        if !self.load(&mut steps, instance, (1, -share.log2()), means) {
            return Ok((None, steps.work));
        }
        // In exact times, the counts differ from those in ticks.
        steps.value(instance, at, means)?;
        steps.count(instance, means)?;
        steps.value(instance, at, means)?;
        let likely = Vec::from_iter(steps.counts.iter().map(|count| share * count.min(1.0)));
        Ok((Some(steps.stream.flow(instance, &likely, means)?), steps.work + steps.stream.work()))
    }

    /// Itself if it was found with care, and otherwise the point after a careful round at a `temperature` near its own. With
    /// that comes the work.
    pub fn with_care(
        &self,
        temperature: f64,
        instance: &Instance,
        means: Means,
    ) -> Result<(Self, u64), StopReason> {
        if self.is_careful {
            return Ok((self.clone(), 0));
        }
        let mut point = Self { temperature, is_careful: true, ..self.clone() };
        let mut steps = Steps::default();
        let fits = point.round(&mut steps, instance, means)?.is_some();
        Ok((if fits { point } else { self.clone() }, steps.work))
    }

    /// A round of `steps`. It returns the smoothed bound, or `None` if the stream does not fit.
    pub(super) fn round(
        &mut self,
        steps: &mut Steps,
        instance: &Instance,
        means: Means,
    ) -> Result<Option<f64>, StopReason> {
        let reach = WINDOW_REGRETS[usize::from(!steps.masses.is_empty())];
        if !self.load(steps, instance, (self.tick(instance), reach), means) {
            return Ok(None);
        }
        let aim = match self.is_careful {
            true => (SETTLED_MISFITS[1], 2 * STREAM_PASSES),
            false => (SETTLED_MISFITS[0], STREAM_PASSES),
        };
        let smoothed = steps.climb(
            (instance, self.worth.end()),
            (&mut self.duals, self.temperature),
            aim,
            means,
        )?;
        self.worth = steps.stream.worth(&self.worth);
        Ok(Some(smoothed))
    }

    /// The longest that costs little at this temperature.
    pub(super) fn tick(&self, instance: &Instance) -> Time {
        let jobs = 0..instance.jobs().len();
        let weight = jobs
            .clone()
            .map(|job| instance.penalty(job).late.max(instance.penalty(job).early) as f64)
            .sum::<f64>()
            / jobs.len() as f64;
        let most = (instance.mean_length() / TICKS_PER_LENGTH).min(self.temperature / weight);
        1 << (most as Time / if self.is_careful { CARE_GROWTH as Time } else { 1 }).max(1).ilog2()
    }

    /// Gives the stream of `steps` the starts that its last flow had, with room to move, and those whose regret is within so
    /// many temperatures. It says whether they fit.
    fn load(
        &self,
        steps: &mut Steps,
        instance: &Instance,
        (tick, reach): (Time, f64),
        means: Means,
    ) -> bool {
        let Steps { stream, masses, counts, work, .. } = steps;
        let margin = Margin {
            cost: reach * self.temperature + SOFT_MARGIN * passing_cost(instance),
            time: 0.0,
        };
        let mut windows = self.worth.windows(instance, &self.duals, margin, means.threads);
        *work += (self.worth.regrets(instance) / REGRETS_PER_WORK) as u64;
        let mut masses = masses
            .iter()
            .filter(|mass| mass.count > LEAST_MAIN_SHARE * counts[mass.job])
            .peekable();
        for (kind, windows) in windows.iter_mut().enumerate() {
            let mut hulls = vec![(Time::MAX, Time::MIN); self.duals.len()];
            while let Some(Mass { job, times, .. }) = masses.next_if(|mass| mass.kind == kind) {
                hulls[*job] = (times.start.min(hulls[*job].0), times.end - 1);
            }
            for (first, last) in hulls.iter_mut().filter(|(first, last)| first <= last) {
                let room = (WINDOW_ROOM * (*last - *first) as f64) as Time;
                (*first, *last) = ((*first - room).max(0), (*last + room).min(self.worth.end()));
            }
            for (job, starts) in windows.drain(..) {
                hulls[job] = (hulls[job].0.min(*starts.start()), hulls[job].1.max(*starts.end()));
            }
            let window = |(job, (first, last))| -> Option<Window> {
                (first <= last).then_some((job, first..=last))
            };
            windows.extend(hulls.into_iter().enumerate().filter_map(window));
        }
        let fits = SoftStream::most_bytes(instance, (&windows, &self.worth), tick)
            <= means.memory + stream.bytes();
        fits.then(|| stream.load(instance, (&windows, &self.worth), tick, means)).is_some()
    }
}

/// What the heaviest job loses if another passes it. The ordering rule makes regrets uncertain by about as much.
pub(super) fn passing_cost(instance: &Instance) -> f64 {
    let heaviest = (0..instance.jobs().len()).map(|job| instance.steepest(job)).max().unwrap_or(0);
    heaviest as f64 * instance.mean_length()
}

/// Of the longest before each job.
pub(super) fn mean_changeover(instance: &Instance) -> f64 {
    let jobs = 0..instance.jobs().len();
    jobs.clone().map(|job| instance.longest_changeover(job) as f64).sum::<f64>() / jobs.len() as f64
}
