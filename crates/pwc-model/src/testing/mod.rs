//! The oracle and the awkward instances that the workspace's tests share. Not part of the API.

mod linked;
mod sketch;

pub use self::linked::LinkedSketch;
pub use self::sketch::Sketch;
pub use crate::draws::Draws;
use crate::{Cost, Instance, Job, Objective, Time};

/// A kind of instance that is made to hurt.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// Tiny ranges, so that ties abound.
    Ties,
    /// Wider ranges under heavy load.
    Crowded,
    /// One ratio `w / p` for all jobs.
    EqualRatios,
    /// Copies of three jobs.
    Identical,
    /// Lengths and weights that may be zero.
    Zeros,
    /// Every length is one.
    UnitLengths,
    /// Every release date is the same.
    OneRelease,
    /// Bursts of jobs, far apart.
    HugeGaps,
    /// Weights from one to a thousand million.
    HugeWeights,
    /// About as many machines as jobs, or more.
    ManyMachines,
    /// Days with more work than fits, each released as one batch.
    Batches,
}

impl Family {
    /// Every family.
    pub const ALL: [Self; 11] = [
        Self::Ties,
        Self::Crowded,
        Self::EqualRatios,
        Self::Identical,
        Self::Zeros,
        Self::UnitLengths,
        Self::OneRelease,
        Self::HugeGaps,
        Self::HugeWeights,
        Self::ManyMachines,
        Self::Batches,
    ];

    /// The families in turn, so that a loop over seeds visits them all.
    pub fn of_seed(seed: u64) -> Self {
        Self::ALL[(seed % Self::ALL.len() as u64) as usize]
    }

    /// An instance of this family with `count` jobs.
    pub fn instance(self, count: usize, seed: u64) -> Instance {
        let mut draws = Draws::new(seed);
        let mut draw = |low, high| draws.between(low, high);
        let n = count as i64;
        let machines = match self {
            Self::ManyMachines => draw((n - 3).max(1), n + 2),
            _ => draw(1, (n / 5).max(3)),
        };
        let spread = draw(1, 3) * n / machines;
        let kinds = [(); 3].map(|()| Job::new(draw(1, 6), draw(1, 4), draw(0, spread)));
        let jobs = (0..count).map(|_| match self {
            Self::Ties => Job::new(draw(1, 4), draw(1, 3), draw(0, spread)),
            Self::Crowded => Job::new(draw(1, 30), draw(1, 10), draw(0, 4 * spread)),
            Self::EqualRatios => {
                let length = draw(1, 7);
                Job::new(length, 2 * length, draw(0, spread))
            }
            Self::Identical => kinds[draw(0, 2) as usize],
            Self::Zeros => Job::new(draw(0, 4), draw(0, 3), draw(0, spread)),
            Self::UnitLengths => Job::new(1, draw(1, 5), draw(0, spread / 3)),
            Self::OneRelease => Job::new(draw(1, 12), draw(1, 6), kinds[0].release),
            Self::HugeGaps => {
                Job::new(draw(1, 8), draw(1, 5), draw(0, 1) * 1_000_000_007 + draw(0, 6))
            }
            Self::HugeWeights => {
                let weight = 10_i64.pow(3 * draw(0, 3) as u32) + draw(0, 2);
                Job::new(draw(1, 8), weight, draw(0, spread))
            }
            Self::ManyMachines => Job::new(draw(1, 9), draw(1, 5), draw(0, 3)),
            Self::Batches => Job::new(
                draw(2, 12),
                [1, 1, 3, 10][draw(0, 3) as usize],
                13 * draw(0, spread / 9 + 1),
            ),
        });
        Instance::new(machines as usize, jobs.collect()).expect("the families stay in range")
    }
}

/// The same jobs with due dates that are made to hurt: loose or tight, shared, before the release,
/// or missing. Most draws leave many jobs on time.
pub fn with_due_dates(instance: &Instance, seed: u64) -> Instance {
    let mut draws = Draws::new(!seed);
    let mut draw = |low, high| draws.between(low, high);
    let work = instance.total_length();
    let slack = work * draw(1, 4) / 5 / instance.machines() as Time + 1;
    let (kind, shared) = (draw(0, 4), [draw(0, slack), draw(0, 2 * slack)]);
    let jobs = instance.jobs().iter().map(|job| {
        job.due_at(match (kind, draw(0, 9)) {
            (0, _) => shared[draw(0, 1) as usize],
            (1, 0) => Job::NEVER_DUE,
            (1, 1) => 0,
            (1, 2) => job.release - draw(0, 5),
            (2, _) => job.release + job.length + draw(0, 2),
            _ => job.release + job.length + draw(-1, slack),
        })
    });
    let instance = Instance::new(instance.machines(), jobs.collect()).expect("in range");
    instance.with_objective(Objective::Tardiness)
}

/// The optimum, by trying every order of the jobs with each on the machine that is free first.
/// It uses no dominance rule, and is quick up to about nine jobs.
pub fn optimum(instance: &Instance) -> Cost {
    instance.assert_core("this oracle");
    let (instant, mut jobs): (Vec<Job>, Vec<Job>) =
        instance.jobs().iter().partition(|job| job.length == 0);
    let mut free = vec![0; instance.machines().min(jobs.len())];
    let mut best = Cost::MAX;
    enumerate(&mut jobs, &mut free, 0, &mut best);
    best + instant.iter().map(|job| price(job, job.release)).sum::<Cost>()
}

fn price(job: &Job, end: Time) -> Cost {
    if end > job.due { job.weight * (end - job.due) } else { 0 }
}

fn enumerate(left: &mut [Job], free: &mut [Time], cost: Cost, best: &mut Cost) {
    if left.is_empty() {
        *best = cost.min(*best);
        return;
    }
    let machine = (0..free.len()).min_by_key(|&machine| free[machine]).expect("a machine");
    let now = free[machine];
    let end = |job: &Job| now.max(job.release) + job.length;
    if cost + left.iter().map(|job| price(job, end(job))).sum::<Cost>() >= *best {
        return;
    }
    for next in 0..left.len() {
        left.swap(0, next);
        free[machine] = end(&left[0]);
        let cost = cost + price(&left[0], free[machine]);
        enumerate(&mut left[1..], free, cost, best);
        left.swap(0, next);
    }
    free[machine] = now;
}
