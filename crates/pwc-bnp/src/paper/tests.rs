use std::time::Duration;

use pwc_instance::Generator;
use pwc_model::testing::{Family, optimum};
use pwc_model::{Instance, Job, Schedule};

use super::*;
use crate::{BoundSettings, Method, Outcome, bound, solve};

fn with_elem(graph: &Graph, pricing: Pricing) -> pwc_master::Pricers<'_> {
    let exact = pricers::exact(graph, pricing, 1 << 30, &Stop::default()).unwrap();
    pricers::with_heuristic(exact, graph, Heuristic::Elem)
}

const EXACT: [Method; 4] = [Method::BpH, Method::Bp1, Method::ArcFlow, Method::TimeIndexed];

fn run(instance: &Instance, method: Method) -> Result<Outcome, SolveError> {
    run_with(instance, method, |_| {})
}

fn run_with(
    instance: &Instance,
    method: Method,
    change: impl FnOnce(&mut Settings),
) -> Result<Outcome, SolveError> {
    let mut settings = Settings::default();
    settings.method = method;
    change(&mut settings);
    solve(instance, &settings)
}

fn tiny(seeds: std::ops::Range<u64>, jobs: fn(u64) -> u64) -> impl Iterator<Item = Instance> {
    let short = seeds.filter(|&seed| Family::of_seed(seed) != Family::HugeGaps);
    short.map(move |seed| Family::of_seed(seed).instance(jobs(seed) as usize, seed))
}

/// The tree alone, from a poor schedule, so that it has to find the optimum itself.
fn tree_alone(instance: &Instance, pricing: Pricing, memory: u64) -> (Incumbent<'_>, Summary) {
    let stop = Stop::default();
    let poor = Schedule::from_order(instance, 0..instance.jobs().len());
    let graph = Graph::new(instance, 1 << 30, &stop).unwrap();
    let mut master = Master::new(instance, &poor, memory).unwrap();
    let mut best = Incumbent::new(instance, poor);
    let mut pricers = with_elem(&graph, pricing);
    let search = tree::search(&mut best, &mut master, &mut pricers, &stop).unwrap();
    (best, search)
}

/// Its root bound is well below its optimum.
fn branching_case() -> Instance {
    Generator::new(20, 2, 0.6).generate().unwrap()
}

#[test]
fn every_exact_method_agrees_with_enumeration() {
    for instance in tiny(0..90, |seed| seed % 9) {
        let optimum = optimum(&instance);
        for method in EXACT {
            let outcome = run(&instance, method).unwrap();
            assert_eq!((outcome.cost, outcome.lower_bound), (optimum, optimum), "{instance}");
            assert!(outcome.root_bound.unwrap() <= optimum as f64 * (1.0 + 1e-9));
        }
    }
}

#[test]
fn the_tree_finds_and_proves_the_optimum_from_a_poor_schedule() {
    let mut branched = 0;
    for instance in tiny(0..300, |_| 8) {
        for pricing in [Pricing::LcA, Pricing::Lc2l] {
            let (best, search) = tree_alone(&instance, pricing, 1 << 30);
            assert_eq!(search.stop_reason, StopReason::Proved);
            assert_eq!(best.cost(), optimum(&instance), "{instance}");
            branched += usize::from(search.nodes > 0);
        }
    }
    assert!(branched >= 30, "only {branched} runs branched");
}

#[test]
fn one_completion_time_for_each_job_is_a_schedule_without_branching() {
    let mut fractional = 0;
    for instance in (0..40).map(|seed| Family::UnitLengths.instance(8, seed)) {
        let stop = Stop::default();
        let graph = Graph::new(&instance, 1 << 30, &stop).unwrap();
        let mut master =
            Master::new(&instance, &Schedule::from_order(&instance, 0..8), 1 << 30).unwrap();
        let mut pricers = with_elem(&graph, Pricing::Lc2l);
        master.generate(&mut pricers, &stop, |_| false).unwrap();
        let arcs = Vec::from_iter(master.support().flat_map(|(column, _)| column.arcs()).copied());
        if branching::Split::of_solution(&instance, &arcs).is_none() {
            let (best, search) = tree_alone(&instance, Pricing::Lc2l, 1 << 30);
            assert_eq!((best.cost(), search.nodes), (optimum(&instance), 0));
            fractional += usize::from(master.support().any(|(_, value)| value < 0.99));
        }
    }
    assert!(fractional > 0);
}

#[test]
fn weights_past_floating_point_still_get_an_exact_proof() {
    for instance in tiny(0..60, |_| 3).filter(|instance| instance.latest_end() < 20) {
        let jobs = instance.jobs().iter().zip(0..);
        let heavy =
            jobs.map(|(job, id)| Job::new(job.length, (job.weight << 51) + id, job.release));
        let Ok(instance) = Instance::new(instance.machines(), heavy.collect()) else { continue };
        assert!(EXACT.iter().all(|&method| run(&instance, method).unwrap().is_optimal()));
        let (best, _) = tree_alone(&instance, Pricing::Lc2l, 1 << 30);
        assert_eq!([best.cost(), best.bound()], [optimum(&instance); 2], "{instance}");
    }
}

#[test]
fn a_real_gap_is_closed_by_branching() {
    let instance = branching_case();
    let root = bound(&instance, &BoundSettings::default()).unwrap();
    assert!(root.converged && root.columns > 0 && root.columns == root.exact_columns);
    let outcomes = [Method::BpH, Method::Bp1].map(|method| run(&instance, method).unwrap());
    for outcome in &outcomes {
        assert!(outcome.is_optimal() && outcome.nodes >= 2 && outcome.cost == outcomes[0].cost);
        assert!((outcome.root_bound.unwrap() - root.lower_bound).abs() < 1e-4);
        assert!(root.lower_bound + 1.0 < outcome.cost as f64);
    }
}

#[test]
fn a_tree_that_is_cut_short_keeps_a_valid_bound() {
    let instance = branching_case();
    let optimum = run(&instance, Method::BpH).unwrap().cost;
    let mut cut_below_the_root = 0;
    for memory in (0..30).map(|step| step * 20_000) {
        let (best, search) = tree_alone(&instance, Pricing::Lc2l, memory);
        assert!(best.bound() <= optimum);
        assert_eq!(search.stop_reason, best.check().err().unwrap_or(StopReason::MemoryLimit));
        cut_below_the_root += usize::from(search.nodes > 0 && best.check().is_ok());
    }
    assert!(cut_below_the_root > 0);
}

#[test]
fn no_time_gives_the_first_schedule_and_bound() {
    let (instance, time_limit) = (branching_case(), Duration::ZERO);
    for method in EXACT.into_iter().chain([Method::Ils]) {
        let outcome = run_with(&instance, method, |settings| settings.time_limit = time_limit);
        assert_eq!(outcome.unwrap().stop_reason, StopReason::TimeLimit);
    }
    let root = bound(&instance, &BoundSettings { time_limit, ..Default::default() }).unwrap();
    assert_eq!((root.converged, root.lower_bound), (false, instance.no_wait_cost() as f64));
}

#[test]
fn a_horizon_that_cannot_be_held_is_refused() {
    let instance = "3 1\n2 1 0\n3 1 0\n5 1 9000000001".parse().unwrap();
    let errors = EXACT.map(|method| run(&instance, method).unwrap_err());
    for error in errors.into_iter().chain(bound(&instance, &BoundSettings::default()).err()) {
        let text = error.to_string();
        assert!(["9000000011", "memory limit", "`auto`"].iter().all(|word| text.contains(word)));
    }
}

#[test]
fn the_root_bound_is_in_the_original_objective() {
    for (text, value) in [("0 2", 0.0), ("4 1\n0 3 7\n5 0 0\n20 4 100\n10 6 100", 1201.0)] {
        let root = bound(&text.parse().unwrap(), &BoundSettings::default()).unwrap();
        assert!(root.converged && (root.lower_bound - value).abs() < 1e-6, "{root:?}");
    }
}

#[test]
fn the_gap_is_a_share_of_the_upper_bound() {
    let outcome = run(&"2 1\n2 1 0\n2 1 0".parse().unwrap(), Method::Wspt).unwrap();
    assert_eq!(outcome.cost, 6);
    assert_eq!(outcome.gap(), 100.0 * (6 - outcome.lower_bound) as f64 / 6.0);
    let early = run_with(&branching_case(), Method::BpH, |settings| settings.gap = 5.0).unwrap();
    assert!(early.stop_reason == StopReason::GapReached && early.gap() <= 5.0);
}
