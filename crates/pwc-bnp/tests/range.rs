//! Numbers at the top of the allowed range. `cargo xtask test` runs these with overflow checks, where
//! a wrapped sum panics, and without them, as a crate in another workspace is built.

mod common;

use common::*;
use pwc_bnp::{Method, solve};
use pwc_instance::job_list::{JobList, ReadOptions};
use pwc_model::testing::{Draws, Family, optimum, with_due_dates};
use pwc_model::{Cost, Instance, InstanceError, Job, Placement, Schedule, Violation};

/// A small instance, grown until it fills the range. Its times take up to `time_bits` of that,
/// and its weights the rest. The new digits are random, so no common divisor undoes it.
fn at_the_top(jobs: usize, time_bits: u32, seed: u64) -> Instance {
    let small = Family::Crowded.instance(jobs, seed);
    let small = if seed.is_multiple_of(3) { with_due_dates(&small, seed) } else { small };
    let mut draws = Draws::new(seed);
    let weight: Cost = small.jobs().iter().map(|job| job.weight + 1).sum();
    let room = Instance::MAX_COST / weight / (small.latest_end() + jobs as i64 + 6);
    let time_unit = room.min(1 << time_bits);
    let mut grow = |value: i64, unit: i64| value * unit + draws.between(0, unit - 1);
    let jobs = small.jobs().iter().map(|job| {
        let weight = grow(job.weight, room / time_unit);
        let is_kept = job.due == 0 || job.due == Job::NEVER_DUE;
        let due = if is_kept { job.due } else { grow(job.due, time_unit) };
        Job::new(grow(job.length, time_unit), weight, grow(job.release, time_unit)).due_at(due)
    });
    Instance::new(small.machines(), jobs.collect()).unwrap()
}

#[test]
fn every_stage_of_auto_proves_the_optimum() {
    let stages = [searching_stages(), weak_stages()].concat();
    for seed in seeds(10) {
        let instance = at_the_top(6, (seed % 52) as u32, seed);
        let optimum = optimum(&instance);
        stages.iter().for_each(|settings| drop(assert_proves(&instance, settings, optimum)));
    }
}

#[test]
fn the_other_methods_stay_on_both_sides_of_the_optimum() {
    for seed in seeds(100) {
        let heavy = at_the_top(5, 0, seed);
        PAPER
            .iter()
            .for_each(|&exact| drop(assert_proves(&heavy, &method(exact), optimum(&heavy))));
        let instance = at_the_top(7, (3 * seed % 52) as u32, seed);
        for heuristic in [Method::Ils, Method::Wspt] {
            let outcome = solve(&instance, &method(heuristic)).unwrap();
            assert!((outcome.lower_bound..=outcome.cost).contains(&optimum(&instance)));
        }
    }
}

#[test]
fn one_job_may_take_the_whole_range() {
    const MOST: i64 = Instance::MAX_COST;
    for jobs in [
        vec![Job::new(MOST, 1, 0)],
        vec![Job::new(1, MOST, 0)],
        vec![Job::new(3, 1, 0).due_at(4 - MOST / 2), Job::new(1, 1, 0).due_at(i64::MAX - 1)],
        vec![Job::new(1, 1, MOST - 1)],
        vec![Job::new(MOST / 4 - 3, 1, 0), Job::new(1, 2, 1), Job::new(1, 1, 1)],
        vec![Job::new(3, 1, 0), Job::new(1, MOST / 5 - 1, 1)],
    ] {
        let instance = Instance::new(1, jobs).unwrap();
        for settings in [searching_stages(), weak_stages()].concat() {
            assert_proves(&instance, &settings, optimum(&instance));
        }
    }
}

#[test]
fn what_is_past_the_range_is_refused_and_never_wraps() {
    for job in [Job::new(1 << 32, 1 << 32, 0), Job::new(i64::MAX, 2, i64::MAX)] {
        assert_eq!(Instance::new(1, vec![job; 4]), Err(InstanceError::Range));
    }
    let instance: Instance = "1 1\n1 4 0".parse().unwrap();
    let late = Schedule::new(vec![Placement::new(0, (1 << 62) - 1)]);
    assert_eq!(late.check(&instance), Err(Violation::OutOfRange(0)));

    let mut options = ReadOptions::default();
    options.machines = Some(1);
    for list in [
        "p,w\n18446744073709551617,1",
        "p,w\n4294967296,4294967296",
        "p\n4611686018427387904\n0.25",
        "p\n4611686018427387904 wk\n1 ms",
        "p\n18446744073709551615:00",
    ] {
        assert!(JobList::read(list.as_bytes(), &options).is_err(), "{list}");
    }
}
