//! Random instances: the paper's (section 5.1), and others that are more like real lists.

use pwc_model::testing::Draws;

use crate::differences::{self, Difference, MOST_LENGTHS};
use crate::linking::Linking;
use crate::plant::{MOST_FAMILIES, Plant, Planted};
use crate::{Instance, InstanceError, Job, Machine, Needs, Objective, Time, Weight};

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
    /// In place of `alpha`: the work released, as a multiple of what the machines can do meanwhile.
    pub load: Option<f64>,
    /// How lengths and weights are drawn; as in the paper by default.
    pub shape: Shape,
    /// The shortest length; 1 by default.
    pub p_min: Time,
    /// The longest length; 100 by default.
    pub p_max: Time,
    /// The least weight; 1 by default.
    pub w_min: Weight,
    /// The largest weight; 10 by default.
    pub w_max: Weight,
    /// The seed; 0 by default.
    pub seed: u64,
    /// Due dates to draw as well; none by default. They change no other value of a seed.
    pub due_dates: Option<DueDates>,
    /// How the machines differ; they are identical by default.
    pub differences: Vec<Difference>,
    /// The number of families, with a changeover of a third of the mean length to all of it between any two; none by default.
    pub families: usize,
    /// In place of `due_dates`: each job is due one of these after its release. There are none by default.
    pub lead_times: Vec<Time>,
    /// Hard limits, with releases and due dates of their own; none by default.
    pub planted: Option<Planted>,
    /// What ties the machines together; nothing by default.
    pub linking: Linking,
}

/// How a [`Generator`] draws lengths and weights.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shape {
    /// Each from its range.
    #[default]
    Uniform,
    /// The weight is the length, so that all ratios tie.
    EqualRatios,
    /// The weight is within 5 of the length.
    NearRatios,
    /// Lengths are 17, 30, 45 or 120.
    FewLengths,
    /// Minutes in steps of 5, about log-normal around 80; weights of 1, 3 and 10; and releases in
    /// batches, 480 apart. The ranges do not apply.
    Shop,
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
        instance.require_core("drawing due dates")?;
        // Another stream than that of the jobs, or due dates would follow their lengths.
        let mut draws = Draws::new(!seed);
        if ![self.tardiness_factor, self.range].iter().all(|share| (0.0..=1.0).contains(share)) {
            return Err(GeneratorError::DueDates);
        }
        let work = instance.total_length();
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
    /// `p_min` or `w_min` is negative, or above its maximum.
    #[error("the shortest length and the least weight must be from 0 to the longest and largest")]
    Minimum,
    /// `load` is not above zero.
    #[error("the load must be a number above zero")]
    Load,
    /// A parameter of the [`DueDates`] is not from 0 to 1.
    #[error("the tardiness factor and the range of the due dates must be from 0 to 1")]
    DueDates,
    /// Machines differ, and jobs times machines are too many.
    #[error("where machines differ, jobs times machines must be at most {MOST_LENGTHS}")]
    TooManyLengths,
    /// The families are too many.
    #[error("the families must be at most {MOST_FAMILIES}")]
    TooManyFamilies,
    /// A lead time is negative.
    #[error("a lead time must be zero or more")]
    LeadTime,
    /// A share of the [`Planted`] limits is not from 0 to 1.
    #[error("the shares of fixed and of promised jobs must be from 0 to 1")]
    Planted,
    /// The [`Linking`] cannot be drawn.
    #[error(
        "links cannot go with fixed or promised jobs, each operation needs a machine, and the moulds must be at most {}",
        Instance::MAX_JOBS
    )]
    Linking,
    /// The instance would pass a limit.
    #[error(transparent)]
    Instance(#[from] InstanceError),
    /// The instance is more than the core problem.
    #[error(transparent)]
    Unsupported(#[from] pwc_model::Unsupported),
}

impl Generator {
    /// The paper's scheme with its defaults.
    pub fn new(jobs: usize, machines: usize, alpha: f64) -> Self {
        Self {
            jobs,
            machines,
            alpha,
            load: None,
            shape: Shape::Uniform,
            p_min: 1,
            p_max: 100,
            w_min: 1,
            w_max: 10,
            seed: 0,
            due_dates: None,
            differences: Vec::new(),
            families: 0,
            lead_times: Vec::new(),
            planted: None,
            linking: Linking::default(),
        }
    }

    /// Draws the instance.
    pub fn generate(&self) -> Result<Instance, GeneratorError> {
        let (core, mut draws) = self.core()?;
        match self.is_a_job_list() || !self.lead_times.is_empty() {
            true => Ok(self.plant(&core, &mut draws)?.instance()?),
            false => Ok(core),
        }
    }

    /// The instance as a file: in the text format, or if it is [more than that holds](Self::is_a_job_list), as a job list in JSON.
    pub fn text(&self) -> Result<String, GeneratorError> {
        if !self.is_a_job_list() {
            return Ok(self.generate()?.to_string());
        }
        let (core, mut draws) = self.core()?;
        let plant = self.plant(&core, &mut draws)?;
        plant.instance()?;
        Ok(plant.job_list().to_string())
    }

    /// Whether it draws machines that differ, families, hard limits or links, which the text format cannot hold.
    pub fn is_a_job_list(&self) -> bool {
        !self.differences.is_empty()
            || self.families > 0
            || self.planted.is_some()
            || self.linking != Linking::default()
    }

    /// The jobs on identical machines, and the draws that come after theirs.
    fn core(&self) -> Result<(Instance, Draws), GeneratorError> {
        if !self.alpha.is_finite() || self.alpha < 0.0 {
            return Err(GeneratorError::Alpha);
        }
        if self.p_max < 1 || self.w_max < 1 {
            return Err(GeneratorError::EmptyRange);
        }
        if !(0..=self.p_max).contains(&self.p_min) || !(0..=self.w_max).contains(&self.w_min) {
            return Err(GeneratorError::Minimum);
        }
        if self.load.is_some_and(|load| load.is_nan() || load <= 0.0) {
            return Err(GeneratorError::Load);
        }
        if self.jobs > Instance::MAX_JOBS {
            return Err(InstanceError::TooManyJobs(self.jobs).into());
        }
        let last_release = self.alpha * self.jobs as f64 * 50.5 / self.machines as f64 + NUDGE;
        let mut draws = Draws::new(self.seed);
        let draw = |_| {
            let (length, weight) = self.length_and_weight(&mut draws);
            Job::new(length, weight, draws.between(0, last_release as Time))
        };
        let mut jobs: Vec<Job> = (0..self.jobs).map(draw).collect();
        if let Some(load) = self.load {
            let work: f64 = jobs.iter().map(|job| job.length as f64).sum();
            let last_release = (work / (load * self.machines as f64)) as Time;
            jobs.iter_mut().for_each(|job| job.release = draws.between(0, last_release));
        }
        if self.shape == Shape::Shop {
            jobs.iter_mut().for_each(|job| job.release -= job.release % 480);
        }
        let mut instance = Instance::new(self.machines, jobs)?;
        if let Some(due_dates) = self.due_dates {
            instance = due_dates.draw(&instance, self.seed)?;
        }
        Ok((instance, draws))
    }

    fn plant(&self, core: &Instance, draws: &mut Draws) -> Result<Plant, GeneratorError> {
        if !self.differences.is_empty() && self.jobs * self.machines > MOST_LENGTHS {
            return Err(GeneratorError::TooManyLengths);
        }
        if self.families > MOST_FAMILIES {
            return Err(GeneratorError::TooManyFamilies);
        }
        if self.lead_times.iter().any(|&time| time < 0) {
            return Err(GeneratorError::LeadTime);
        }
        let mut plant = if self.differences.is_empty() {
            let jobs = core.jobs().iter().map(|&job| (job, Needs::default()));
            Plant::new(vec![Machine::default(); self.machines], jobs.collect(), core.objective())
        } else {
            differences::draw(
                core,
                &self.differences,
                (draws, |draws| self.length_and_weight(draws).0),
            )
        };
        if self.families > 0 {
            plant.draw_families(self.families, draws)?;
        }
        if !self.lead_times.is_empty() {
            plant.draw_due_dates(&self.lead_times, &mut Draws::new(!self.seed));
        }
        if let Some(planted) = self.planted {
            if ![planted.fixed, planted.promised].iter().all(|share| (0.0..=1.0).contains(share)) {
                return Err(GeneratorError::Planted);
            }
            plant.draw_limits(planted, draws)?;
        }
        if self.linking != Linking::default() {
            if self.planted.is_some()
                || self.linking.operations > self.machines
                || self.linking.moulds > Instance::MAX_JOBS
            {
                return Err(GeneratorError::Linking);
            }
            plant.links = self.linking.draw(
                &mut plant.jobs,
                (self.machines, core.mean_length() as Time),
                !self.lead_times.is_empty(),
                draws,
            );
        }
        Ok(plant)
    }

    fn length_and_weight(&self, draws: &mut Draws) -> (Time, Weight) {
        let length = match self.shape {
            Shape::FewLengths => draws.among(&[17, 30, 45, 120]),
            Shape::Shop => {
                // Unlike an exponential, a product of whole numbers is the same on every platform.
                let [above, below] =
                    [(); 2].map(|()| (0..4).map(|_| draws.between(100, 250)).product::<Time>());
                5 * ((16 * above + below / 2) / below).max(1)
            }
            _ => draws.between(self.p_min, self.p_max),
        };
        let weight = match self.shape {
            Shape::EqualRatios => length,
            Shape::NearRatios => length.saturating_add(draws.between(-5, 5)).max(1),
            Shape::Shop => draws.among(&[1, 1, 1, 3, 3, 10]),
            _ => draws.between(self.w_min, self.w_max),
        };
        (length, weight)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::Schedule;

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
    fn a_load_spreads_the_releases_by_the_work() {
        let generator =
            Generator { load: Some(2.0), p_min: 300, p_max: 3600, ..Generator::new(2000, 8, 0.0) };
        let instance = generator.generate().unwrap();
        let lengths = instance.jobs().iter().map(|job| job.length);
        let span = instance.jobs().iter().map(|job| job.release).max().unwrap();
        assert_eq!(100 * lengths.clone().sum::<Time>() / (8 * span), 200);
        assert!((300..310).contains(&lengths.min().unwrap()));
    }

    #[test]
    fn each_shape_has_its_lengths_and_weights() {
        let jobs = |shape| {
            Generator { shape, ..Generator::new(1001, 5, 1.0) }.generate().unwrap().jobs().to_vec()
        };
        let values = |shape, value: fn(&Job) -> i64| {
            Vec::from_iter(jobs(shape).iter().map(value).collect::<BTreeSet<_>>())
        };
        assert_eq!(values(Shape::EqualRatios, |job| job.weight - job.length), [0]);
        assert_eq!(
            values(Shape::NearRatios, |job| job.weight - job.length),
            Vec::from_iter(-5..=5)
        );
        assert_eq!(values(Shape::FewLengths, |job| job.length), [17, 30, 45, 120]);
        assert_eq!(values(Shape::Shop, |job| job.weight), [1, 3, 10]);
        assert_eq!(values(Shape::Shop, |job| job.length % 5 + job.release % 480), [0]);
        let long = jobs(Shape::Shop).iter().filter(|job| job.length > 200).count();
        assert!((70..130).contains(&long), "{long}");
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
    fn families_and_lead_times_fill_their_ranges_and_change_no_job() {
        let plain = Generator { p_min: 30, p_max: 30, ..Generator::new(400, 3, 1.0) };
        let instance = Generator { families: 20, lead_times: vec![7, 90], ..plain.clone() }
            .generate()
            .unwrap();
        let leads = BTreeSet::from_iter(instance.jobs().iter().map(|job| job.due - job.release));
        assert_eq!(Vec::from_iter(leads), [7, 90]);
        assert_eq!(
            Vec::from_iter(instance.jobs().iter().map(|job| job.due_at(0))),
            plain.generate().unwrap().jobs()
        );
        let (kind, families) =
            (instance.kind(0), BTreeSet::from_iter((0..400).map(|job| instance.family(job))));
        let times = BTreeSet::from_iter(
            families
                .iter()
                .flat_map(|&from| families.iter().map(move |&to| kind.changeover(from, to))),
        );
        assert_eq!(
            (families.len(), Vec::from_iter(times)),
            (20, Vec::from_iter([0].into_iter().chain(10..=30)))
        );
    }

    #[test]
    fn planted_limits_leave_a_plan_without_a_late_job() {
        for seed in 0..40 {
            let differences = Difference::ALL[..seed as usize % 5].to_vec();
            let loose = Generator {
                seed,
                differences,
                families: seed as usize % 3 * 2,
                ..Generator::new(200, 3, 0.5)
            };
            let [loose, planted] = [None, Some(Planted::new(0.1, 0.3))]
                .map(|planted| Generator { planted, ..loose.clone() }.generate().unwrap());
            assert_eq!(
                Schedule::from_starts(&loose, |job| loose.jobs()[job].release).check(&planted),
                Ok(0),
                "seed {seed}"
            );
            let limited = [Instance::fixed_start, Instance::latest_end_of]
                .map(|limit| (0..200).filter_map(|job| limit(&planted, job)).count());
            assert!((5..40).contains(&limited[0]) && (40..85).contains(&limited[1]), "{limited:?}");
        }
    }

    #[test]
    fn rejects_bad_parameters() {
        assert_eq!(Generator::new(5, 2, f64::NAN).generate(), Err(GeneratorError::Alpha));
        let plain = || Generator::new(5, 2, 1.0);
        assert_eq!(Generator { load: Some(0.0), ..plain() }.generate(), Err(GeneratorError::Load));
        assert_eq!(Generator { w_min: 11, ..plain() }.generate(), Err(GeneratorError::Minimum));
        assert_eq!(
            Generator { families: 1001, ..plain() }.generate(),
            Err(GeneratorError::TooManyFamilies)
        );
        assert_eq!(
            Generator { lead_times: vec![-1], ..plain() }.generate(),
            Err(GeneratorError::LeadTime)
        );
        assert_eq!(
            Generator { planted: Some(Planted::new(0.0, f64::NAN)), ..plain() }.generate(),
            Err(GeneratorError::Planted)
        );
        assert_eq!(Generator::new(5, 0, 1.0).generate(), Err(InstanceError::Machines(0).into()));
        assert_eq!(Generator::new(5, 1, 1e300).generate(), Err(InstanceError::Range.into()));
    }
}
