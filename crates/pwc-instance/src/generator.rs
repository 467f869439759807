//! The paper's random instances (section 5.1).

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use crate::{Instance, InstanceError, Job, Objective, Time, Weight};

/// Draws `p_j` from `1..=p_max`, `w_j` from `1..=w_max` and `r_j` from `0..=⌊alpha·n·50.5/m⌋`.
///
/// The 50.5 stays whatever `p_max` is, as in the paper. A seed gives the same instance on every
/// platform and in every release.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Generator {
    /// The number of jobs.
    pub jobs: usize,
    /// The number of machines.
    pub machines: usize,
    /// How far apart the release dates are.
    pub alpha: f64,
    /// The longest length; 100 by default.
    pub p_max: Time,
    /// The largest weight; 10 by default.
    pub w_max: Weight,
    /// The seed; 0 by default.
    pub seed: u64,
    /// Due dates to draw as well; none by default. They change no other value of a seed.
    pub due_dates: Option<DueDates>,
}

/// Due dates as in OR-Library: with `P` the total length for each machine, `d_j` is drawn from
/// `P (1 - tardiness_factor ± range / 2)`, and is zero if that is negative.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct DueDates {
    /// From 0 to 1: about the share of the jobs that is late.
    pub tardiness_factor: f64,
    /// From 0 to 1: how far the due dates are apart.
    pub range: f64,
}

impl DueDates {
    /// Due dates with these two parameters.
    pub const fn new(tardiness_factor: f64, range: f64) -> Self {
        Self { tardiness_factor, range }
    }

    /// The instance with due dates drawn from this seed, and the objective of tardiness.
    pub fn draw(self, instance: &Instance, seed: u64) -> Result<Instance, GeneratorError> {
        // Another stream than that of the jobs, or due dates would follow their lengths.
        let mut draws = Draws::new(!seed);
        if ![self.tardiness_factor, self.range].iter().all(|share| (0.0..=1.0).contains(share)) {
            return Err(GeneratorError::DueDates);
        }
        let work: Time = instance.jobs().iter().map(|job| job.length).sum();
        let [first, last] = [-0.5, 0.5].map(|side| {
            let share = 1.0 - self.tardiness_factor + side * self.range;
            (share * work as f64 / instance.machines() as f64 + NUDGE).floor() as Time
        });
        let jobs = instance.jobs().iter().map(|job| job.due_at(draws.between(first, last).max(0)));
        Ok(Instance::new(instance.machines(), jobs.collect())?.with_objective(Objective::Tardiness))
    }
}

/// Keeps a whole quotient whole when a factor, like 0.6, has no exact binary form.
const NUDGE: f64 = 1e-9;

/// Why a [`Generator`] cannot draw.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum GeneratorError {
    /// `alpha` is negative or not a number.
    #[error("alpha must be a number, zero or more")]
    Alpha,
    /// `p_max` or `w_max` is below one.
    #[error("the longest length and the largest weight must be at least 1")]
    EmptyRange,
    /// A parameter of the [`DueDates`] is not from 0 to 1.
    #[error("the tardiness factor and the range of the due dates must be from 0 to 1")]
    DueDates,
    /// The instance would pass a limit.
    #[error(transparent)]
    Instance(#[from] InstanceError),
}

impl Generator {
    /// The paper's scheme with its defaults.
    pub fn new(jobs: usize, machines: usize, alpha: f64) -> Self {
        Self { jobs, machines, alpha, p_max: 100, w_max: 10, seed: 0, due_dates: None }
    }

    /// Draws the instance.
    pub fn generate(&self) -> Result<Instance, GeneratorError> {
        if !self.alpha.is_finite() || self.alpha < 0.0 {
            return Err(GeneratorError::Alpha);
        }
        if self.p_max < 1 || self.w_max < 1 {
            return Err(GeneratorError::EmptyRange);
        }
        if self.jobs > Instance::MAX_JOBS {
            return Err(InstanceError::TooManyJobs(self.jobs).into());
        }
        let last_release = self.alpha * self.jobs as f64 * 50.5 / self.machines as f64 + NUDGE;
        let mut draws = Draws::new(self.seed);
        let jobs = (0..self.jobs).map(|_| {
            let length = draws.between(1, self.p_max);
            let weight = draws.between(1, self.w_max);
            Job::new(length, weight, draws.between(0, last_release as Time))
        });
        let instance = Instance::new(self.machines, jobs.collect())?;
        match self.due_dates {
            Some(due_dates) => due_dates.draw(&instance, self.seed),
            None => Ok(instance),
        }
    }
}

/// Uniform integers straight from the ChaCha8 stream. Libraries may change how they map a stream
/// to a range, and that would change every published instance.
pub struct Draws(ChaCha8Rng);

impl Draws {
    /// The stream of this seed.
    pub fn new(seed: u64) -> Self {
        let mut key = [0; 32];
        key[..8].copy_from_slice(&seed.to_le_bytes());
        Self(ChaCha8Rng::from_seed(key))
    }

    /// A value from `low` to `high`, both included.
    pub fn between(&mut self, low: i64, high: i64) -> i64 {
        let count = high.abs_diff(low) + 1;
        let unbiased = u64::MAX - u64::MAX % count;
        loop {
            let draw = self.0.next_u64();
            if draw < unbiased {
                return low + (draw % count) as i64;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn draws_fill_the_papers_ranges() {
        let generator = Generator { p_max: 1000, ..Generator::new(20_000, 1010, 0.6) };
        let instance = generator.generate().unwrap();
        let range = |field: fn(&Job) -> i64| {
            let values = instance.jobs().iter().map(field);
            (values.clone().min().unwrap(), values.max().unwrap())
        };
        assert_eq!(range(|job| job.length), (1, 1000));
        assert_eq!(range(|job| job.weight), (1, 10));
        assert_eq!(range(|job| job.release), (0, 600));
    }

    #[test]
    fn a_seed_fixes_the_instance() {
        let generator = Generator { seed: 7, ..Generator::new(3, 2, 1.0) };
        assert_eq!(generator.generate().unwrap().to_string(), "3 2\n100 8 2\n45 6 4\n78 7 41\n");
    }

    #[test]
    fn due_dates_fill_their_range_and_change_nothing_else() {
        let plain = Generator { p_max: 1, ..Generator::new(4000, 40, 0.6) };
        let draw = |factor, range| {
            Generator { due_dates: Some(DueDates::new(factor, range)), ..plain.clone() }.generate()
        };
        for (factor, range, ends) in [(0.4, 0.2, (50, 70)), (0.8, 1.0, (0, 70))] {
            let instance = draw(factor, range).unwrap();
            let dues = instance.jobs().iter().map(|job| job.due);
            assert_eq!((dues.clone().min().unwrap(), dues.max().unwrap()), ends);
            assert_eq!(Ok(instance.with_objective(Objective::Completion)), plain.generate());
        }
        assert_eq!(draw(1.5, 0.2), Err(GeneratorError::DueDates));
    }

    #[test]
    fn rejects_bad_parameters() {
        assert_eq!(Generator::new(5, 2, f64::NAN).generate(), Err(GeneratorError::Alpha));
        assert_eq!(Generator::new(5, 0, 1.0).generate(), Err(InstanceError::Machines(0).into()));
        assert_eq!(Generator::new(5, 1, 1e300).generate(), Err(InstanceError::Range.into()));
    }
}
