//! Machines that differ, hard limits and every objective: each method is right, or refuses.

mod common;

use common::*;
use pwc_bnp::{BoundSettings, Method, Outcome, Part, Settings, SolveError, bound, solve};
use pwc_model::testing::Sketch;
use pwc_model::{Cost, Instance, Job, Machine, Needs, Pausing};

/// `optimum` is `None` if the sketch has no schedule.
#[track_caller]
fn assert_settles(sketch: &Sketch, settings: &Settings, optimum: Option<Cost>) -> Option<Outcome> {
    let Some(optimum) = optimum else {
        let result = solve(&sketch.instance(), settings);
        let Err(SolveError::NoSchedule { is_proved: true, late, .. }) = result else {
            panic!("{result:?}\n{settings:?}\n{sketch:?}")
        };
        let mut eased = sketch.clone();
        for job in late {
            (eased.jobs[job].1.latest_end, eased.jobs[job].1.fixed_start) = (None, None);
        }
        let forbids = sketch.instance().has_forbidden_changeovers();
        assert!(forbids || solve(&eased.instance(), &Settings::default()).is_ok(), "{sketch:?}");
        return None;
    };
    assert_proves(&sketch.instance(), settings, optimum)
}

#[test]
fn every_stage_of_auto_agrees_with_enumeration() {
    let stages = [searching_stages(), weak_stages()].concat();
    let (mut nodes, mut infeasible) = (0, 0);
    for seed in seeds(1) {
        let sketch = Sketch::draw_all(4 + seed as usize % 5, seed);
        let optimum = sketch.optimum();
        // Just in time, only a diagram proves.
        let waits = sketch.instance().objective().rewards_waiting();
        let stages =
            stages.iter().filter(|stage| !waits || !stage.without.contains(&Part::Diagram));
        let outcomes = stages.filter_map(|stage| assert_settles(&sketch, stage, optimum));
        nodes += outcomes.map(|outcome| outcome.nodes).sum::<u64>();
        infeasible += usize::from(optimum.is_none());
    }
    assert!(nodes > 0 && infeasible > 0, "{nodes} nodes, and {infeasible} without a schedule");
    println!(
        "{} shops agreed with enumeration in {} settings each; {infeasible} had no schedule",
        seeds(1).count(),
        stages.len()
    );
}

/// Alone in a block, one of its jobs has only even times, and is cheapest from an odd one on.
#[test]
fn an_early_job_may_begin_one_unit_before_a_pause() {
    let sketch = Sketch::draw_all(8, 51_539_642_884);
    assert_eq!(sketch.instance().objective(), pwc_model::Objective::JustInTime);
    assert_settles(&sketch, &Settings::default(), sketch.optimum());
}

/// The two jobs with a latest end go first, and the third then cannot run on through the down time.
#[test]
fn down_time_within_a_closing_puts_off_the_last_job() {
    let mut machine = Machine::default();
    machine.closed = vec![2..8, 14..22];
    machine.down.push(15..18);
    let jobs =
        [(1, Pausing::Never, Some(16)), (3, Pausing::Pauses, Some(18)), (4, Pausing::RunsOn, None)];
    let jobs = jobs.map(|(length, pausing, latest_end)| {
        let mut needs = Needs::default();
        (needs.pausing, needs.latest_end) = (pausing, latest_end);
        (Job::new(length, 1, 2), needs)
    });
    let instance = Instance::on_machines(vec![machine], jobs.into()).unwrap();
    for settings in searching_stages().iter().chain([&method(Method::TimeIndexed)]) {
        assert_proves(&instance, settings, 9 + 12 + 26);
    }
}

#[test]
fn auto_agrees_with_the_time_indexed_model_on_larger_shops() {
    let mut infeasible = 0;
    for seed in seeds(100) {
        let sketch = Sketch::draw_any(12 + seed as usize % 9, seed);
        let sketch = if seed % 4 == 0 { sketch.with_pausing(seed) } else { sketch };
        let optimum =
            solve(&sketch.instance(), &Settings::default()).ok().map(|outcome| outcome.cost);
        for settings in searching_stages().iter().chain([&method(Method::TimeIndexed)]) {
            assert_settles(&sketch, settings, optimum);
        }
        infeasible += usize::from(optimum.is_none());
    }
    println!(
        "{} shops of 12 to 20 jobs agreed with ti; {infeasible} had no schedule",
        seeds(100).count()
    );
}

/// No second solver takes changeovers, so the stages are held against each other.
#[test]
fn the_stages_agree_on_larger_shops_with_changeovers() {
    for seed in seeds(100) {
        let sketch = Sketch::draw_any(10 + seed as usize % 5, seed).with_changeovers(seed);
        let sketch = if seed / 5 % 2 == 0 { sketch } else { sketch.with_rules(seed) };
        let optimum =
            solve(&sketch.instance(), &Settings::default()).ok().map(|outcome| outcome.cost);
        for settings in &searching_stages() {
            assert_settles(&sketch, settings, optimum);
        }
    }
    println!(
        "{} shops of 10 to 14 jobs with changeovers agreed in every setting",
        seeds(100).count()
    );
}

#[test]
fn the_time_indexed_model_proves_the_optimum_or_that_there_is_no_schedule() {
    for seed in seeds(2) {
        let sketch = Sketch::draw_any(seed as usize % 7, seed);
        let sketch = if seed % 4 == 0 { sketch.with_pausing(seed) } else { sketch };
        assert_settles(&sketch, &method(Method::TimeIndexed), sketch.optimum());
    }
}

/// Local search would otherwise find the schedules, and leave HiGHS only the proofs.
#[test]
fn the_time_indexed_model_finds_the_optimum_from_a_poor_schedule() {
    for seed in seeds(4) {
        let sketch = Sketch::draw_any(6, seed);
        let (instance, stop) = (sketch.instance(), Default::default());
        let Ok(first) = solve(&instance, &method(Method::Wspt)) else { continue };
        if !instance.objective().is_sum() {
            continue;
        }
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
        let sketch = Sketch::draw_all(seed as usize % 7, seed);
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
    for by in PAPER.into_iter().filter(|&by| by != Method::TimeIndexed) {
        let error = solve(&instance, &method(by)).unwrap_err();
        assert_eq!(error.to_string(), refusal(&format!("the method `{by}`")));
    }
    let error = bound(&instance, &BoundSettings::default()).unwrap_err();
    assert_eq!(error.to_string(), refusal("column generation"));
}

#[test]
fn the_time_indexed_model_refuses_changeovers() {
    let sketches = (0..).map(|seed| Sketch::draw(3, seed).with_changeovers(seed).instance());
    let instance = sketches.into_iter().find(Instance::has_changeovers).unwrap();
    let error = solve(&instance, &method(Method::TimeIndexed)).unwrap_err();
    assert_eq!(error.to_string(), "the method `ti` cannot take changeovers");
}
