//! Each labeling algorithm against the enumeration of its paths.

use pwc_graph::{Graph, JobArc, Windows};
use pwc_model::testing::Draws;
use pwc_model::{Cancel, Instance, Job, Stop, StopReason};
use pwc_pricing::{
    Cheapest, Column, Duals, ExactPricing, Fixed, HElem, HOneCycle, HeuristicPricing, Lc2l, LcA,
    LcP,
};

struct Case {
    graph: Graph,
    duals: Duals,
    windows: Windows,
}

/// Whether a job may come next on a path.
type Family = fn(&[JobArc], usize) -> bool;
const ANY: Family = |_, _| true;
const NO_ONE_CYCLE: Family = |path, job| path.last().is_none_or(|arc| arc.job != job);
const ELEMENTARY: Family = |path, job| path.iter().all(|arc| arc.job != job);

impl Case {
    fn of(instance: &Instance, duals: impl IntoIterator<Item = f64>) -> Self {
        let graph = Graph::new(instance, 1 << 30, &Stop::default()).unwrap();
        Self { graph, duals: Duals::new(duals), windows: Windows::new(instance) }
    }

    fn new(text: &str, duals: &[f64]) -> Self {
        Self::of(&text.parse().unwrap(), duals.iter().copied())
    }

    /// Tiny and full of ties, with windows on every other seed.
    fn random(seed: u64) -> Self {
        let mut draws = Draws::new(seed);
        let mut draw = |low, high| draws.between(low, high);
        let count = draw(1, 4) as usize;
        let last_due = if seed.is_multiple_of(2) { 0 } else { 9 };
        let job = |_| Job::new(draw(1, 4), draw(0, 3), draw(0, 4)).due_at(draw(0, last_due));
        let jobs = (0..count).map(job).collect();
        let instance = Instance::new(draw(2, 3) as usize, jobs).unwrap();
        let dual = |job: &Job| (job.cost_at(draw(0, 8)) as f64) + draw(-2, 4) as f64 / 2.0;
        let mut case = Self::of(&instance, instance.jobs().iter().map(dual));
        for job in (0..count).filter(|_| seed % 2 == 1) {
            let first = draw(0, 4);
            case.windows.narrow(job, first..=first + draw(0, 5));
        }
        case
    }

    fn exact(&self, mut pricing: impl ExactPricing) -> Cheapest {
        // An earlier pass must leave nothing behind.
        let other = Duals::new(self.graph.instance().jobs().iter().map(|_| 99.0));
        pricing.price(&other, &self.windows, &Stop::default()).unwrap();
        pricing.price(&self.duals, &self.windows, &Stop::default()).unwrap()
    }

    fn heuristic(&self, mut pricing: impl HeuristicPricing) -> Column {
        let other = Duals::new(self.graph.instance().jobs().iter().map(|_| 99.0));
        pricing.find(&other, &self.windows, &Stop::default()).unwrap();
        pricing.find(&self.duals, &self.windows, &Stop::default()).unwrap()
    }

    fn value(&self, column: &Column) -> Fixed {
        column.value(self.graph.instance(), &self.duals)
    }

    fn may_follow(&self, path: &[JobArc], arc: JobArc, family: Family) -> bool {
        let end = |last: &JobArc| last.start + self.graph.instance().jobs()[last.job].length;
        arc.start >= path.last().map_or(0, end)
            && self.graph.starts(arc.job).contains(&arc.start)
            && self.windows.allow(arc)
            && family(path, arc.job)
    }

    fn holds(&self, column: &Column, family: Family) -> bool {
        let arcs = column.arcs();
        (0..arcs.len()).all(|at| self.may_follow(&arcs[..at], arcs[at], family))
    }

    /// The least value of all paths that begin with `path`.
    fn least(&self, path: &mut Vec<JobArc>, family: Family) -> Fixed {
        let mut least = self.value(&path.iter().copied().collect());
        for arc in self.graph.job_arcs() {
            if self.may_follow(path, arc, family) {
                path.push(arc);
                least = least.min(self.least(path, family));
                path.pop();
            }
        }
        least
    }
}

fn check_exact(family: Family, price: impl Fn(&Case) -> Cheapest) {
    for seed in 0..3000 {
        let case = Case::random(seed);
        let cheapest = price(&case);
        assert!(case.holds(&cheapest.column, family), "seed {seed}");
        let least = case.least(&mut Vec::new(), family);
        assert_eq!((cheapest.floor, case.value(&cheapest.column)), (least, least), "seed {seed}");
    }
}

/// A heuristic's path is in its family, and at least as cheap as any single arc.
fn check_heuristic(family: Family, find: impl Fn(&Case) -> Column) {
    let mut optimal = 0;
    for seed in 0..1000 {
        let case = Case::random(seed);
        let column = find(&case);
        assert!(case.holds(&column, family), "seed {seed}");
        let single = case.least(&mut Vec::new(), |path, _| path.is_empty());
        assert!(case.value(&column) <= single, "seed {seed}");
        optimal += usize::from(case.value(&column) == case.least(&mut Vec::new(), family));
    }
    assert!((700..1000).contains(&optimal), "{optimal} of 1000 are optimal");
}

#[test]
fn lc_a_equals_enumeration() {
    check_exact(ANY, |case| case.exact(LcA::new(&case.graph)));
}

#[test]
fn lc_p_equals_enumeration() {
    check_exact(NO_ONE_CYCLE, |case| case.exact(LcP::new(&case.graph)));
}

#[test]
fn lc_2l_equals_enumeration() {
    check_exact(NO_ONE_CYCLE, |case| case.exact(Lc2l::new(&case.graph)));
}

#[test]
fn h_elem_finds_elementary_paths() {
    check_heuristic(ELEMENTARY, |case| case.heuristic(HElem::new(&case.graph)));
}

#[test]
fn h_one_cycle_finds_paths_without_one_cycles() {
    check_heuristic(NO_ONE_CYCLE, |case| case.heuristic(HOneCycle::new(&case.graph)));
}

#[test]
fn idling_goes_to_the_next_node_not_the_next_integer() {
    let mut case = Case::new("2 2\n10 1 0\n10 1 30", &[15.0, 45.0]);
    case.windows.narrow(0, 0..=0);
    assert_eq!(case.graph.nodes(), [0, 10, 20, 30, 40, 45]);
    let both = Column::from_iter([JobArc::new(0, 0), JobArc::new(1, 30)]);
    assert_eq!(case.exact(LcA::new(&case.graph)).column, both);
    assert_eq!(case.heuristic(HElem::new(&case.graph)), both);
    assert_eq!(case.heuristic(HOneCycle::new(&case.graph)), both);
}

#[test]
fn lc_2l_starts_late_waits_across_release_dates_and_stops_early() {
    let text = "6 1\n1 1 0\n1 1 3\n1 1 6\n1 1 9\n1 1 12\n1 1 15";
    let case = Case::new(text, &[0.0, 5.0, 0.0, 0.0, 14.0, 0.0]);
    let arcs = [JobArc::new(1, 3), JobArc::new(4, 12)];
    assert_eq!(case.exact(Lc2l::new(&case.graph)).column.arcs(), arcs);
}

#[test]
fn without_one_cycles_dear_and_dominated_jobs_stay() {
    // Job 1 has no negative arc under the first duals, and job 0 dominates it under the second.
    for dual in [0.0, 5.0] {
        let case = Case::new("3 1\n1 1 0\n2 1 0\n1 99 0", &[50.0, dual, 0.0]);
        let parted = [JobArc::new(0, 0), JobArc::new(1, 1), JobArc::new(0, 3)];
        assert_eq!(case.exact(Lc2l::new(&case.graph)).column.arcs(), parted);
        assert_eq!(case.exact(LcP::new(&case.graph)).column.arcs(), parted);
    }
}

#[test]
fn identical_jobs_do_not_remove_each_other() {
    let case = Case::new("2 1\n2 1 0\n2 1 0", &[9.0, 9.0]);
    assert_eq!(case.exact(LcA::new(&case.graph)).floor, Fixed::from(2 + 4 - 18));
}

#[test]
fn a_job_dominates_only_within_its_window() {
    let mut case = Case::new("2 1\n2 1 0\n2 1 0", &[20.0, 9.0]);
    case.windows.narrow(0, 0..=1);
    assert_eq!(case.exact(LcA::new(&case.graph)).floor, Fixed::from(2 - 20 + 4 - 9));
}

#[test]
fn a_job_that_is_dearer_between_the_ends_of_a_window_does_not_dominate() {
    // The first job is cheaper at starts 0 and 4, and the second at starts 2 and 3.
    let case = Case::new("3 1\n1 1 0 1\n1 4 0 4\n3 0 0 0", &[9.0, 8.0, 0.0]);
    assert_eq!(case.exact(LcA::new(&case.graph)).floor, Fixed::from(-(9 + 8 + 8 + 8 + 5)));
}

#[test]
fn the_bound_counts_each_machine_and_rounds_up_exactly() {
    let case = Case::new("2 2\n2 1 0\n0 3 1", &[2.5, 77.0]);
    let bound = case.duals.bound(case.graph.instance(), &case.exact(LcA::new(&case.graph)));
    assert_eq!(bound.to_f64(), 2.5 - 2.0 * 0.5 + 3.0);
    let huge = Fixed::from(1 << 60);
    assert_eq!((huge.ceil(), (huge + Fixed::floor_of(3e-10)).ceil()), (1 << 60, (1 << 60) + 1));
    assert_eq!(Duals::new([-1.0, f64::NAN]), Duals::new([0.0, 0.0]));
}

#[test]
fn a_stop_ends_every_pass() {
    let (Case { graph, duals, windows }, cancel) = (Case::random(0), Cancel::default());
    cancel.cancel();
    let stop = Stop::on(cancel);
    let endings = [
        LcA::new(&graph).price(&duals, &windows, &stop).err(),
        LcP::new(&graph).price(&duals, &windows, &stop).err(),
        Lc2l::new(&graph).price(&duals, &windows, &stop).err(),
        HElem::new(&graph).find(&duals, &windows, &stop).err(),
        HOneCycle::new(&graph).find(&duals, &windows, &stop).err(),
    ];
    assert_eq!(endings, [Some(StopReason::Interrupted); 5]);
}
