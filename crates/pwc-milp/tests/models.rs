//! The two models against enumeration, against LC_A, and through their exported text.

use std::fs::File;

use pwc_highs::{Lp, Status};
use pwc_instance::Generator;
use pwc_master::{Master, Pricers};
use pwc_milp::{Formulation, MilpError, Model};
use pwc_model::testing::{Family, Sketch, optimum};
use pwc_model::{Cancel, Incumbent, Instance, Schedule, Stop, StopReason};
use pwc_pricing::LcA;

const BOTH: [Formulation; 2] = [Formulation::ArcFlow, Formulation::TimeIndexed];

fn model(instance: &Instance, formulation: Formulation) -> Model {
    Model::new(instance, formulation, 1 << 30, &Stop::default()).unwrap()
}

fn tiny(count: u64) -> impl Iterator<Item = Instance> {
    let short = (0..count).filter(|&seed| Family::of_seed(seed) != Family::HugeGaps);
    short.map(|seed| Family::of_seed(seed).instance(seed as usize % 9, seed))
}

fn poor(instance: &Instance) -> Incumbent<'_> {
    Incumbent::new(instance, Schedule::from_order(instance, 0..instance.jobs().len()))
}

#[test]
fn both_relaxations_equal_the_root_bound_of_lc_a() {
    let stop = Stop::default();
    for instance in tiny(90) {
        let models = BOTH.map(|formulation| model(&instance, formulation));
        let mut master = Master::new(&instance, &pwc_ils::dispatch(&instance), 1 << 30).unwrap();
        let mut pricers = Pricers::new(LcA::new(models[0].graph()));
        let root = master.generate(&mut pricers, &stop, |_| false).unwrap().value;
        for model in &models {
            let value = model.relax(&stop).unwrap();
            assert!((value - root).abs() < 1e-6 + 1e-10 * root, "{value}, {root}: {instance}");
        }
    }
}

#[test]
fn both_models_find_the_optimum_from_a_poor_start() {
    let mut gaps_closed = 0;
    let with_gap = "5 1\n9 2 0\n2 3 2\n7 4 5\n1 2 8\n3 5 11";
    // Presolve improves this one's start, and HiGHS then returns the start as it was.
    let presolved = "5 3\n1 2 3\n4 2 1\n3 3 3\n1 1 3\n1 1 2";
    for instance in tiny(90).chain([with_gap, presolved].map(|text| text.parse().unwrap())) {
        let optimum = optimum(&instance);
        for formulation in BOTH {
            let mut best = poor(&instance);
            let report = model(&instance, formulation).solve(&mut best, &Stop::default()).unwrap();
            assert_eq!(best.cost(), optimum, "{instance}");
            if optimum < 100_000_000 {
                assert_eq!(report.stop_reason, StopReason::Proved, "{instance}");
                gaps_closed += usize::from(report.lp_bound.unwrap() < optimum as f64 - 1.0);
            }
        }
    }
    assert!(gaps_closed > 0);
}

#[test]
fn an_exported_model_has_the_same_optimum_when_read_back() {
    let folder = tempfile::tempdir().unwrap();
    let zeros = ["0 3", "2 1\n0 4 5\n0 0 1", "3 1\n0 4 9\n3 0 1\n2 7 1000"];
    let zeros = zeros.map(|text| text.parse().unwrap());
    for instance in tiny(18).filter(|instance| instance.no_wait_cost() < 1 << 20).chain(zeros) {
        for model in BOTH.map(|formulation| model(&instance, formulation)) {
            let paths = ["model.mps", "model.lp"].map(|name| folder.path().join(name));
            model.write_mps(File::create(&paths[0]).unwrap()).unwrap();
            model.write_lp(File::create(&paths[1]).unwrap()).unwrap();
            for path in paths {
                let mut lp = Lp::read(&path).unwrap();
                lp.set_option("mip_rel_gap", 0.0).unwrap();
                assert_eq!(lp.run(&Stop::default()), Ok(Status::Optimal));
                let objective = lp.solution().unwrap().objective;
                assert_eq!(objective.round() as i64, optimum(&instance), "{path:?}: {instance}");
            }
        }
    }
}

#[test]
fn no_time_indexed_variable_ends_after_the_horizon() {
    let mut text = Vec::new();
    model(&"2 1\n2 3 0\n1 1 0".parse().unwrap(), BOTH[1]).write_lp(&mut text).unwrap();
    let rows = "Subject To
 job_1: + x_1_0 + x_1_1 >= 1
 job_2: + x_2_0 + x_2_1 + x_2_2 >= 1
 time_0: + x_1_0 + x_2_0 <= 1
 time_1: + x_1_0 + x_1_1 + x_2_1 <= 1
 time_2: + x_1_1 + x_2_2 <= 1
Bounds";
    assert!(String::from_utf8(text).unwrap().contains(rows));
}

#[test]
fn a_model_that_does_not_fit_is_refused_with_its_size() {
    let (instance, stop) = (Generator::new(50, 2, 1.0).generate().unwrap(), Stop::default());
    for formulation in BOTH {
        let unwritable = Model::new(&instance, formulation, 1 << 20, &stop).unwrap_err();
        let writable = Model::new(&instance, formulation, 110 << 20, &stop).unwrap();
        let unsolvable = Model::solvable(&instance, formulation, 110 << 20, &stop).unwrap_err();
        assert_eq!(writable.solve(&mut poor(&instance), &stop).unwrap_err(), unsolvable);
        for error in [unwritable, unsolvable] {
            assert!(matches!(error, MilpError::TooLarge(_)));
            assert!(["variables", "memory limit"].iter().all(|w| error.to_string().contains(w)));
        }
    }
}

#[test]
fn a_cancel_after_the_relaxation_keeps_its_bound() {
    let (instance, cancel) = (Generator::new(10, 2, 0.6).generate().unwrap(), Cancel::default());
    let mut best = poor(&instance).watched(|_, bound| {
        if bound > instance.no_wait_cost() {
            cancel.cancel();
        }
        false
    });
    let report = model(&instance, BOTH[0]).solve(&mut best, &Stop::on(cancel.clone())).unwrap();
    assert_eq!(report.stop_reason, best.check().err().unwrap_or(StopReason::Interrupted));
    assert!(best.bound() as f64 >= report.lp_bound.unwrap() - 1e-6);
}

#[test]
fn an_exported_shop_has_its_optimum_under_every_objective() {
    let folder = tempfile::tempdir().unwrap();
    for seed in 0..150 {
        let sketch = Sketch::draw_any(1 + seed as usize % 5, seed);
        let Some(optimum) = sketch.optimum() else { continue };
        let model = model(&sketch.instance(), Formulation::TimeIndexed);
        let [mps, lp] = ["model.mps", "model.lp"].map(|name| folder.path().join(name));
        model.write_mps(File::create(&mps).unwrap()).unwrap();
        model.write_lp(File::create(&lp).unwrap()).unwrap();
        for path in [mps, lp] {
            let mut lp = Lp::read(&path).unwrap();
            assert_eq!(lp.run(&Stop::default()), Ok(Status::Optimal), "seed {seed}");
            assert_eq!(lp.solution().unwrap().objective.round() as i64, optimum, "seed {seed}");
        }
    }
}
