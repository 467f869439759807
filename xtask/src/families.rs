//! Families of lists that the paper's grid lacks, twelve lists each.

use anyhow::Result;
use pwc_instance::{Difference, DueDates, Generator, Instance, Objective, Planted, Shape, Time};

pub(crate) struct Family {
    pub(crate) name: &'static str,
    generators: Vec<Generator>,
    /// In place of the one that its dates suggest.
    objective: Option<Objective>,
}

/// A list, and what its file holds.
pub(crate) struct List {
    pub(crate) instance: Instance,
    pub(crate) text: String,
    pub(crate) extension: &'static str,
}

impl Family {
    /// Its lists, with `scale` times the jobs. Those without due dates of their own get `due_dates`.
    pub(crate) fn draw(
        &self,
        seed: u64,
        scale: usize,
        due_dates: Option<DueDates>,
    ) -> impl Iterator<Item = Result<List>> {
        let draw = move |(number, mut generator): (u64, Generator)| {
            generator.seed = seed.wrapping_mul(100).wrapping_add(number);
            generator.jobs = generator.jobs.saturating_mul(scale);
            generator.due_dates = generator.due_dates.or(due_dates);
            let instance = generator.generate()?;
            let objective = self.objective.unwrap_or(instance.objective());
            let extension = if generator.is_a_job_list() { "json" } else { "txt" };
            Ok(List {
                instance: instance.try_with_objective(objective)?,
                text: generator.text()?,
                extension,
            })
        };
        (1..).zip(self.generators.iter().cloned()).map(draw)
    }
}

pub(crate) fn all() -> [Family; 14] {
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
        family(
            "daily",
            &[(400, 3), (800, 6), (1500, 10), (5000, 20)],
            &[1.1, 1.25, 2.0],
            &[due_in_days],
        ),
        family("unequal", &crossed(PLANT, &[20]), &[1.2, 1.8], UNEQUAL),
        family("changeovers", &crossed(PLANT, &[4]), &[1.15, 1.5], CHANGEOVERS),
        family("presses", &crossed(PLANT, &[8, 12]), &[1.3, 2.0], &[presses]),
        family("limits", &crossed(&[500, 2000, 10_000], &[5]), &[f64::INFINITY], LIMITS),
        Family {
            objective: Some(Objective::JustInTime),
            ..family("just-in-time", &crossed(PLANT, &[3, 6]), &[1.1, 1.25], &[due_in_days])
        },
        Family {
            objective: Some(Objective::LateJobs),
            ..family("late-jobs", &crossed(PLANT, &[12, 24]), &[1.3, 2.0], &[presses])
        },
    ]
}

/// The numbers of jobs in a plant's lists.
const PLANT: &[usize] = &[200, 500, 2000];
/// One to ten days of eight hours, in minutes.
const LEAD_TIMES: [Time; 6] = [480, 960, 960, 1440, 2400, 4800];

fn due_in_days(list: &mut Generator) {
    (list.shape, list.lead_times) = (Shape::Shop, LEAD_TIMES.into());
}

fn presses(list: &mut Generator) {
    due_in_days(list);
    (list.families, list.differences) = (40, vec![Difference::Speeds, Difference::Eligible]);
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

const UNEQUAL: &[Variant] = &[
    |list| list.differences = vec![Difference::Unrelated],
    |list| list.differences = vec![Difference::Speeds],
];

/// Without due dates, and with them.
const CHANGEOVERS: &[Variant] = &[
    |list| (list.shape, list.families) = (Shape::Shop, 8),
    |list| (list.shape, list.families, list.lead_times) = (Shape::Shop, 8, LEAD_TIMES.into()),
];

/// A few fixed starts, and many; some promises with changeovers, and nothing but promises.
const LIMITS: &[Variant] = &[
    |list| list.planted = Some(Planted::new(0.01, 0.0)),
    |list| list.planted = Some(Planted::new(0.05, 0.0)),
    |list| (list.families, list.planted) = (40, Some(Planted::new(0.0, 0.3))),
    |list| (list.families, list.planted) = (8, Some(Planted::new(0.0, 1.0))),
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
        objective: None,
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
            let (name, lists) =
                (family.name, Vec::from_iter(family.draw(1, 1, None).map(Result::unwrap)));
            assert_eq!(lists.len(), 12, "{name}");
            for (place, List { instance, .. }) in lists.iter().enumerate() {
                let is_ready = instance.jobs().iter().all(|job| job.release == 0);
                assert!(
                    is_ready == ["ready", "backlog"].contains(&name)
                        || ["shop", "late-jobs"].contains(&name),
                    "{name}"
                );
                let has_due_dates = instance.jobs().iter().any(|job| job.due > job.release);
                let dated = ["backlog", "daily", "presses", "limits", "just-in-time", "late-jobs"];
                assert_eq!(
                    has_due_dates,
                    dated.contains(&name) || name == "changeovers" && place % 2 == 1,
                    "{name}"
                );
                assert_eq!(instance.has_hard_limits(), name == "limits", "{name}");
            }
        }
    }
}
