//! Attempts to make the solver claim something false. `cargo xtask soak` runs them for longer.

mod common;

use std::time::Duration;

use common::*;
use pwc_bnp::Part::*;
use pwc_bnp::{Method, Outcome, Settings, SolveError, solve, solve_with_progress};
use pwc_instance::{DueDates, Generator};
use pwc_model::testing::{Draws, Family, optimum, with_due_dates};
use pwc_model::{Cost, Instance, Job, Objective, Placement, Schedule, StopReason};

fn draw(seed: u64, fewest: u64, most: u64) -> Instance {
    Family::of_seed(seed).instance((fewest + seed / 10 % (most - fewest + 1)) as usize, seed)
}

/// The instance under each objective.
fn both(instance: Instance, seed: u64) -> [(u64, Instance); 2] {
    [(seed, with_due_dates(&instance, seed)), (seed, instance)]
}

/// A draw under each objective for each seed.
fn draws(rarity: u64, fewest: u64, most: u64) -> impl Iterator<Item = (u64, Instance)> {
    seeds(rarity).flat_map(move |seed| both(draw(seed, fewest, most), seed))
}

fn proved(instance: &Instance) -> Cost {
    let outcome = solve(instance, &Settings::default()).unwrap();
    assert!(outcome.is_optimal(), "{instance}");
    outcome.cost
}

/// Panics unless the optimum lies between the bound and the cost.
fn leaves_a_valid_gap(instance: &Instance, settings: &Settings, optimum: Cost) -> bool {
    let Some(outcome) = solve_within_reach(instance, settings) else { return false };
    let range = outcome.lower_bound..=outcome.schedule.check(instance).unwrap();
    assert!(range.contains(&optimum), "{settings:?}\n{instance}");
    if !outcome.is_optimal() {
        println!("no proof with {settings:?}\n{instance}");
    }
    !outcome.is_optimal()
}

#[test]
fn every_stage_of_auto_agrees_with_enumeration() {
    let stages = [searching_stages(), weak_stages()].concat();
    let mut nodes = 0;
    for (_, instance) in draws(1, 5, 8) {
        let optimum = optimum(&instance);
        nodes += stages
            .iter()
            .map(|settings| assert_proves(&instance, settings, optimum).unwrap().nodes)
            .sum::<u64>();
    }
    assert!(nodes > 0, "no instance made the tree branch");
    println!(
        "{} instances agreed with enumeration in {} settings each, under both objectives",
        seeds(1).count(),
        stages.len()
    );
}

#[test]
fn every_method_agrees_with_enumeration() {
    for (_, instance) in draws(25, 0, 7) {
        let optimum = optimum(&instance);
        for exact in PAPER.into_iter().chain([Method::Auto]) {
            assert_proves(&instance, &method(exact), optimum);
        }
        for heuristic in [Method::Ils, Method::Wspt] {
            let outcome = solve(&instance, &method(heuristic)).unwrap();
            assert!(outcome.lower_bound <= optimum && optimum <= outcome.cost, "{instance}");
        }
    }
    println!("{} instances agreed with enumeration in all seven methods", seeds(25).count());
}

#[test]
fn the_stages_of_auto_agree_with_each_other_on_larger_instances() {
    let (stages, mut unproved) = (searching_stages(), 0);
    for seed in seeds(25) {
        let mut generator = Generator::new(20 + seed as usize % 11, 1 + seed as usize / 2 % 4, 0.1);
        (generator.p_max, generator.seed) = (14, seed);
        let instance =
            if seed % 2 == 0 { draw(seed / 2, 12, 25) } else { generator.generate().unwrap() };
        for (_, instance) in both(instance, seed) {
            let optimum = proved(&instance);
            for stage in &stages[1..] {
                unproved += usize::from(leaves_a_valid_gap(&instance, stage, optimum));
            }
        }
    }
    // Without any heuristic, the tree alone must come upon the optimum, which may take very long.
    assert!(unproved <= seeds(25).count() / 1000, "{unproved} searches ended without a proof");
    println!(
        "{} instances of 12 to 30 jobs agreed in {} settings; {unproved} searches had no proof",
        seeds(25).count(),
        stages.len()
    );
}

#[test]
fn the_papers_methods_agree_with_auto_on_larger_instances() {
    let mut unproved = 0;
    for seed in seeds(100) {
        let instance = draw(seed, 12, 25);
        let settings = method(PAPER[(seed + seed / 10) as usize % 4]);
        unproved += usize::from(leaves_a_valid_gap(&instance, &settings, proved(&instance)));
        let orders = with_due_dates(&instance, seed);
        let settings = method(Method::ArcFlow);
        unproved += usize::from(leaves_a_valid_gap(&orders, &settings, proved(&orders)));
    }
    // Many equal jobs, or weights from one to a billion, can make the tree of such a method huge.
    assert!(unproved <= seeds(100).count() / 200, "{unproved} searches ended without a proof");
    println!(
        "{} instances of 12 to 25 jobs agreed with a method of the paper, and with due dates with af; {unproved} had no proof",
        seeds(100).count()
    );
}

#[test]
fn with_a_narrow_search_the_tree_takes_over() {
    let mut nodes = 0;
    for (seed, instance) in
        seeds(50).flat_map(|seed| both(Family::Crowded.instance(16, seed), seed))
    {
        let settings = auto(&[Blocks, Beams, WideLayers], seed % 2 == 0);
        nodes += assert_proves(&instance, &settings, proved(&instance)).unwrap().nodes;
    }
    assert!(nodes > 0, "no instance made the tree branch");
}

#[test]
fn short_of_memory_it_says_so_and_returns_a_valid_bound() {
    let mut stopped = 0;
    for (_, instance) in seeds(50).flat_map(|seed| both(Family::Crowded.instance(16, seed), seed)) {
        let optimum = proved(&instance);
        for memory in [0, 10_000, 30_000, 100_000, 300_000] {
            let mut settings = auto(&[], false);
            settings.memory_limit = memory;
            let outcome = solve(&instance, &settings).unwrap();
            assert!(outcome.is_optimal() || outcome.stop_reason == StopReason::MemoryLimit);
            assert!(outcome.lower_bound <= optimum, "{settings:?}\n{instance}");
            stopped += usize::from(!outcome.is_optimal());
        }
    }
    assert!(stopped > 0);
}

#[test]
fn stopped_at_any_point_it_returns_a_schedule_and_a_valid_bound() {
    let stages = [searching_stages(), weak_stages()].concat();
    let mut stopped = 0;
    for (seed, instance) in draws(4, 8, 8) {
        let optimum = optimum(&instance);
        let mut settings = stages[seed as usize % stages.len()].clone();
        settings.cancel = Default::default();
        // A cancellation falls between two steps, and a deadline anywhere within one.
        if seed / 10 % 2 == 0 {
            settings.time_limit = Duration::from_micros(seed % 997);
        }
        let mut reports_left = seed % 7;
        let outcome = solve_with_progress(&instance, &settings, |progress| {
            assert!(progress.lower_bound <= optimum && optimum <= progress.cost, "{instance}");
            reports_left
                .checked_sub(1)
                .map_or_else(|| settings.cancel.cancel(), |left| reports_left = left);
        });
        let outcome = outcome.unwrap();
        assert_eq!(outcome.schedule.check(&instance), Ok(outcome.cost));
        assert!(outcome.lower_bound <= optimum, "{instance}");
        stopped += usize::from(outcome.stop_reason == StopReason::Interrupted);
    }
    assert!(stopped > 0);
}

#[test]
fn reordering_shifting_and_scaling_change_the_optimum_as_they_should() {
    for seed in seeds(10) {
        let instance = draw(seed, 6, 20);
        let optimum = proved(&instance);
        let changed = |change: &dyn Fn(&Job) -> Job, extra: &[Job]| {
            let mut jobs: Vec<Job> =
                instance.jobs().iter().map(change).chain(extra.iter().copied()).collect();
            let mut draws = Draws::new(seed);
            (1..jobs.len())
                .for_each(|last| jobs.swap(last, draws.between(0, last as i64) as usize));
            proved(&Instance::new(instance.machines(), jobs).unwrap())
        };
        let weight: Cost = instance.jobs().iter().map(|job| job.weight).sum();
        assert_eq!(changed(&|job| *job, &[]), optimum);
        assert_eq!(
            changed(&|job| Job::new(job.length, 7 * job.weight, job.release), &[]),
            7 * optimum
        );
        let stretched = |job: &Job| Job::new(3 * job.length, job.weight, 3 * job.release + 11);
        assert_eq!(changed(&stretched, &[]), 3 * optimum + 11 * weight);
        // With an early job in the way of no other, no common divisor or shift undoes the change.
        assert_eq!(changed(&stretched, &[Job::new(1, 1, 0)]), 3 * optimum + 11 * weight + 1);
    }
}

#[test]
fn due_dates_change_the_optimum_as_they_should() {
    for seed in seeds(10) {
        let instance = draw(seed, 6, 20);
        let changed = |from: &Instance, change: &dyn Fn(&Job) -> Job| {
            let jobs = from.jobs().iter().map(change).collect();
            proved(
                &Instance::new(from.machines(), jobs).unwrap().with_objective(Objective::Tardiness),
            )
        };
        let (completion, weight) =
            (proved(&instance), instance.jobs().iter().map(|job| job.weight).sum::<Cost>());
        assert_eq!(changed(&instance, &|job| job.due_at(0)), completion);
        assert_eq!(changed(&instance, &|job| job.due_at(-7)), completion + 7 * weight);
        assert_eq!(changed(&instance, &|job| job.due_at(Job::NEVER_DUE)), 0);
        let orders = with_due_dates(&instance, seed);
        let stretched = |job: &Job| {
            let due = job.due.saturating_mul(3).saturating_add(11);
            Job::new(3 * job.length, job.weight, 3 * job.release + 11).due_at(due)
        };
        assert_eq!(changed(&orders, &stretched), 3 * proved(&orders));
    }
}

#[test]
fn a_job_without_a_due_date_does_not_wait_beside_an_idle_machine() {
    let instance: Instance = "2 1\n2 1 5 7\n5 1 0 inf".parse().unwrap();
    let outcome = solve(&instance, &Settings::default()).unwrap();
    assert_eq!(outcome.schedule.placements(), [Placement::new(0, 5), Placement::new(0, 0)]);
    assert_eq!((outcome.cost, outcome.gap(), outcome.stop_reason), (0, 0.0, StopReason::Proved));
}

#[test]
fn one_thread_repeats_its_result() {
    let instance = Generator::new(60, 3, 0.6).generate().unwrap();
    let [first, second] = [(); 2].map(|()| solve(&instance, &auto(&[], true)).unwrap());
    assert_eq!((first.schedule, first.root_bound), (second.schedule, second.root_bound));
}

#[test]
fn a_search_by_windows_improves_on_dispatch_where_there_are_many_jobs() {
    for due_dates in [None, Some(DueDates::new(0.6, 0.6))] {
        let mut generator = Generator::new(500, 3, 0.6);
        generator.due_dates = due_dates;
        let instance = generator.generate().unwrap();
        let dispatched = solve(&instance, &method(Method::Wspt)).unwrap();
        let mut settings = auto(&[Diagram, LocalSearch], false);
        settings.gap = dispatched.gap() / 5.0;
        let outcome = solve(&instance, &settings).unwrap();
        assert_eq!(outcome.stop_reason, StopReason::GapReached);
        assert!(outcome.cost < dispatched.cost && outcome.lower_bound > dispatched.lower_bound);
    }
}

#[test]
fn a_warm_start_is_checked_and_kept() {
    let instance: Instance = "2 1\n9 1 0\n1 9 1".parse().unwrap();
    let mut settings = method(Method::Wspt);
    settings.warm_start = Some(Schedule::from_order(&instance, [1, 0]));
    assert_eq!(solve(&instance, &settings).unwrap().cost, 9 * 2 + 11);
    settings.warm_start = Some(Schedule::new(vec![Placement::new(0, 0), Placement::new(0, 1)]));
    assert!(matches!(solve(&instance, &settings), Err(SolveError::WarmStart(_))));
}

#[test]
fn a_list_in_fine_time_has_the_optimum_of_its_exact_times() {
    for (_, instance) in seeds(100).flat_map(|seed| {
        let mut generator = Generator::new(18, 2 + seed as usize % 2, 60.0);
        (generator.p_max, generator.seed) = (30_000, seed);
        both(generator.generate().unwrap(), seed)
    }) {
        // The search on prices shares least with buckets, but on a rare draw it runs out of memory.
        let proof =
            |without| solve(&instance, &auto(&[without], false)).ok().filter(Outcome::is_optimal);
        let exact = proof(Diagram).or_else(|| proof(Buckets)).expect("exact times give a proof");
        assert_proves(&instance, &auto(&[Beams], false), exact.cost);
    }
}

#[test]
fn the_tree_leaves_a_dive_that_has_lost_the_optimum() {
    let instance: Instance = include_str!("plateau.txt").parse().unwrap();
    assert_proves(&instance, &auto(&[Blocks, Beams, Cuts, Buckets], true), 0);
}
