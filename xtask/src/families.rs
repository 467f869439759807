//! Families of lists that the paper's grid lacks, twelve lists each.

use anyhow::Result;
use pwc_instance::testing::Draws;
use pwc_instance::{DueDates, Generator, Instance, Job, Shape, Time};

pub(crate) struct Family {
    pub(crate) name: &'static str,
    generators: Vec<Generator>,
    /// If there are any, each job is due one of these after its release.
    lead_times: &'static [Time],
}

impl Family {
    /// Its lists. Those without due dates of their own get `due_dates`.
    pub(crate) fn draw(&self, seed: u64, due_dates: Option<DueDates>) -> Result<Vec<Instance>> {
        let draw = |(number, mut generator): (u64, Generator)| {
            generator.seed = seed.wrapping_mul(100).wrapping_add(number);
            generator.due_dates = generator.due_dates.or(due_dates);
            let instance = generator.generate()?;
            if self.lead_times.is_empty() {
                return Ok(instance);
            }
            let mut draws = Draws::new(!generator.seed);
            let due = |job: &Job| job.due_at(job.release + draws.among(self.lead_times));
            Ok(Instance::new(instance.machines(), instance.jobs().iter().map(due).collect())?)
        };
        (1..).zip(self.generators.iter().cloned()).map(draw).collect()
    }
}

pub(crate) fn all() -> [Family; 8] {
    let many_machines = [(100, 20), (200, 20), (200, 50), (500, 30), (500, 100), (1000, 50)];
    let in_seconds = |list: &mut Generator| (list.p_min, list.p_max) = (300, 8 * 3600);
    let shop = |list: &mut Generator| list.shape = Shape::Shop;
    [
        family("long", &crossed(&[300, 500, 1000], &[2, 10]), &[1.2, 5.0], &[|_| {}]),
        family("ready", &[(100, 8), (400, 12)], &[f64::INFINITY], READY),
        family("seconds", &crossed(&[50, 100, 200], &[3, 8]), &[1.5, 5.0], &[in_seconds]),
        family("shop", &crossed(&[100, 200, 400, 800], &[3, 6, 15]), &[1.35], &[shop]),
        family("ties", &[(40, 3), (60, 8), (150, 5)], &[1.5], TIES),
        family("wide", &many_machines, &[1.2, 5.0], &[|_| {}]),
        family(
            "backlog",
            &[(300, 4), (600, 4), (2000, 8), (10_000, 10)],
            &[f64::INFINITY],
            BACKLOG,
        ),
        Family {
            lead_times: &[480, 960, 960, 1440, 2400, 4800],
            ..family(
                "daily",
                &[(400, 3), (800, 6), (1500, 10), (5000, 20)],
                &[1.1, 1.25, 2.0],
                &[shop],
            )
        },
    ]
}

/// A change to the paper's scheme.
type Variant = fn(&mut Generator);

/// From ratios that differ widely to ratios that nearly tie.
const READY: &[Variant] = &[
    |list| (list.p_max, list.w_min, list.w_max) = (10, 10, 100),
    |list| list.w_max = 100,
    |list| (list.p_min, list.p_max, list.w_min, list.w_max) = (10, 20, 10, 20),
    |list| (list.p_min, list.w_min, list.w_max) = (90, 90, 100),
    |list| (list.p_min, list.shape) = (90, Shape::NearRatios),
    |list| (list.p_min, list.shape) = (10, Shape::NearRatios),
];

const TIES: &[Variant] = &[
    |list| list.shape = Shape::EqualRatios,
    |list| (list.w_max, list.shape) = (3, Shape::FewLengths),
    |list| (list.p_min, list.shape) = (10, Shape::NearRatios),
    |list| list.w_max = 1,
];

/// From most jobs on time to most late.
const BACKLOG: &[Variant] = &[
    |list| list.due_dates = Some(DueDates::new(0.4, 0.6)),
    |list| list.due_dates = Some(DueDates::new(0.6, 0.6)),
    |list| list.due_dates = Some(DueDates::new(0.8, 0.6)),
];

/// `sizes` are numbers of jobs and machines.
fn family(
    name: &'static str,
    sizes: &[(usize, usize)],
    loads: &[f64],
    variants: &[Variant],
) -> Family {
    let generator = |(((jobs, machines), load), variant): (_, Variant)| {
        let mut generator = Generator::new(jobs, machines, 0.0);
        generator.load = Some(load);
        variant(&mut generator);
        generator
    };
    Family {
        name,
        lead_times: &[],
        generators: crossed(&crossed(sizes, loads), variants).into_iter().map(generator).collect(),
    }
}

fn crossed<A: Copy, B: Copy>(left: &[A], right: &[B]) -> Vec<(A, B)> {
    left.iter().flat_map(|&a| right.iter().map(move |&b| (a, b))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_family_draws_twelve_lists_with_its_kinds_of_date() {
        for family in all() {
            let (name, lists) = (family.name, family.draw(1, None).unwrap());
            assert_eq!(lists.len(), 12, "{name}");
            for list in lists {
                let is_ready = list.jobs().iter().all(|job| job.release == 0);
                assert!(
                    is_ready == ["ready", "backlog"].contains(&name) || name == "shop",
                    "{name}"
                );
                let has_due_dates = list.jobs().iter().any(|job| job.due > job.release);
                assert_eq!(has_due_dates, ["backlog", "daily"].contains(&name), "{name}");
            }
        }
    }
}
