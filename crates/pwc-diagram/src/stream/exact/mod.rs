//! The bound of Vanderbeck and Wolsey on all paths, in integers. The starts that are in no window are left to
//! [stand-ins](stand_ins), which cost no more than they do. So it holds for any duals and any windows.

mod chain;
mod fixed;
mod pass;
mod stand_ins;

use pwc_model::{Cost, Instance, StopReason};

use self::fixed::Fixed;
use self::stand_ins::StandIns;
use super::lane::Lane;
use super::{Margin, Means, Worth};

/// A pass holds at most about this many numbers for each family and time, and for each job and unit of its length.
const TABLES: u64 = 4;

/// A bound on all schedules.
pub struct Streamed {
    /// In units of `1 / scale`.
    bound: i128,
    scale: i64,
    /// In starts labeled.
    pub work: u64,
}

impl Streamed {
    /// Labels all paths at these duals, one for each job. `None` if that would take more than
    /// about `most_work`, if its tables do not fit, or if the numbers have no room.
    pub fn new(
        instance: &Instance,
        (duals, worth): (&[f64], &Worth),
        (margin, most_work): (Margin, u64),
        means: Means,
    ) -> Result<Option<Self>, StopReason> {
        let Some(fixed) = Fixed::new(instance, duals, worth.end()) else { return Ok(None) };
        let windows = worth.windows(instance, duals, margin, means.threads);
        let starts =
            windows.iter().flatten().map(|(_, starts)| (starts.end() - starts.start() + 1) as u64);
        let longest = (0..duals.len()).map(|job| instance.longest(job)).max().unwrap_or(0);
        let (families, times) = (instance.families() as u64, (worth.end() + longest) as u64);
        let forks = (families * families).saturating_mul(times * windows.len() as u64);
        let bytes = (TABLES * size_of::<i64>() as u64)
            * (families * times + duals.len() as u64 * longest as u64);
        if starts.fold(forks, u64::saturating_add) > most_work
            || bytes > (means.memory / means.threads.count()) as u64
        {
            return Ok(None);
        }
        let passes =
            means.threads.map(instance.kinds().zip(windows).collect(), |(kind, mut windows)| {
                let last = fixed.ends[kind.place()] - 1;
                windows.retain(|(_, starts)| *starts.start() <= last);
                windows
                    .iter_mut()
                    .for_each(|(_, starts)| *starts = *starts.start()..=last.min(*starts.end()));
                let stand_ins = StandIns::new(&kind, &windows, &fixed, worth.span_bits);
                pass::shortest(&Lane::new(kind, &windows), (&fixed, &stand_ins), means.stop)
            });
        let bound = fixed.duals.iter().map(|&dual| i128::from(dual)).sum();
        let mut streamed = Self { bound, scale: fixed.scale, work: 0 };
        for (kind, pass) in instance.kinds().zip(passes) {
            let (shortest, work) = pass?;
            streamed.bound += kind.count() as i128 * i128::from(shortest);
            streamed.work += work;
        }
        Ok(Some(streamed))
    }

    /// No schedule costs less.
    pub fn bound(&self) -> Cost {
        let scale = i128::from(self.scale);
        (self.bound + scale - 1).div_euclid(scale).clamp(0, Cost::MAX.into()) as Cost
    }

    /// The bound before it is rounded up. It may be negative.
    pub fn value(&self) -> f64 {
        self.bound as f64 / self.scale as f64
    }
}
