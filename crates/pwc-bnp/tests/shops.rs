//! Machines that differ, and hard limits: each method is right, or refuses.

use pwc_bnp::{BoundSettings, Method, Settings, SolveError, bound, solve};
use pwc_model::testing::Sketch;
use pwc_model::{Instance, Job, Machine, Needs, StopReason};

#[allow(dead_code, reason = "the stages of `auto` are for the core problem")]
mod common;

use common::{method, seeds};

#[test]
fn the_time_indexed_model_proves_the_optimum_or_that_there_is_no_schedule() {
    for seed in seeds(2) {
        let sketch = Sketch::draw(seed as usize % 7, seed);
        let instance = sketch.instance();
        match (solve(&instance, &method(Method::TimeIndexed)), sketch.optimum()) {
            (Ok(outcome), Some(optimum)) => assert_eq!(
                (outcome.schedule.check(&instance), outcome.lower_bound, outcome.stop_reason),
                (Ok(optimum), optimum, StopReason::Proved),
                "seed {seed}"
            ),
            (Err(SolveError::NoSchedule { is_proved: true, late, .. }), None) => {
                assert!(!late.is_empty(), "seed {seed}");
                let mut eased = sketch.clone();
                for job in late {
                    (eased.jobs[job].1.latest_end, eased.jobs[job].1.fixed_start) = (None, None);
                }
                assert!(eased.optimum().is_some(), "seed {seed}");
            }
            other => panic!("seed {seed}: {other:?}"),
        }
    }
}

/// Local search would otherwise find the schedules, and leave HiGHS only the proofs.
#[test]
fn the_time_indexed_model_finds_the_optimum_from_a_poor_schedule() {
    for seed in seeds(4) {
        let sketch = Sketch::draw(6, seed);
        let (instance, stop) = (sketch.instance(), Default::default());
        let Ok(first) = solve(&instance, &method(Method::Wspt)) else { continue };
        let mut best = pwc_model::Incumbent::new(&instance, first.schedule);
        let formulation = pwc_milp::Formulation::TimeIndexed;
        let model = pwc_milp::Model::new(&instance, formulation, 1 << 30, &stop).unwrap();
        model.solve(&mut best, &stop).unwrap();
        assert_eq!([best.bound(), best.cost()].map(Some), [sketch.optimum(); 2], "seed {seed}");
    }
}

#[test]
fn the_heuristics_keep_the_limits_and_claim_nothing_false() {
    let (mut feasible, mut found) = (0, 0);
    for seed in seeds(2) {
        let sketch = Sketch::draw(seed as usize % 7, seed);
        let (instance, optimum) = (sketch.instance(), sketch.optimum());
        feasible += usize::from(optimum.is_some());
        for heuristic in [Method::Wspt, Method::Ils] {
            match solve(&instance, &method(heuristic)) {
                Ok(outcome) => {
                    assert_eq!(outcome.schedule.check(&instance), Ok(outcome.cost), "seed {seed}");
                    let range = outcome.lower_bound..=outcome.cost;
                    assert!(range.contains(&optimum.unwrap()), "seed {seed}");
                    found += usize::from(heuristic == Method::Ils && optimum == Some(outcome.cost));
                }
                Err(SolveError::NoSchedule { is_proved, .. }) => {
                    assert!(!is_proved || optimum.is_none(), "seed {seed}");
                }
                Err(other) => panic!("seed {seed}: {other}"),
            }
        }
    }
    println!("local search found {found} of {feasible} optima");
    assert!(found * 100 >= feasible * 98, "{found} of {feasible}");
}

/// The first must end at 2.
fn two_jobs_ending_by(last_end: i64) -> Instance {
    let jobs = [(2, 2), (3, last_end)].map(|(length, latest_end)| {
        let mut needs = Needs::default();
        needs.latest_end = Some(latest_end);
        (Job::new(length, 1, 0), needs)
    });
    Instance::on_machines(vec![Machine::default()], jobs.into()).unwrap()
}

#[test]
fn the_error_says_whether_no_schedule_exists_and_which_job_is_late() {
    let error = |by| solve(&two_jobs_ending_by(4), &method(by)).unwrap_err().to_string();
    let rest = "keeps every latest end and fixed start; the best attempt leaves job 2 late";
    assert_eq!(error(Method::TimeIndexed), format!("no schedule {rest}"));
    assert_eq!(error(Method::Wspt), format!("no schedule was found that {rest}"));
}

#[test]
fn what_knows_only_the_core_problem_refuses() {
    let instance = two_jobs_ending_by(5);
    let refusal = |user: &str| format!("{user} cannot take latest ends or fixed starts");
    for by in [Settings::default().method, Method::BpH, Method::Bp1, Method::ArcFlow] {
        let error = solve(&instance, &method(by)).unwrap_err();
        assert_eq!(error.to_string(), refusal(&format!("the method `{by}`")));
    }
    let error = bound(&instance, &BoundSettings::default()).unwrap_err();
    assert_eq!(error.to_string(), refusal("column generation"));
}
