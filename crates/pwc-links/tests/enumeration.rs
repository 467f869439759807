//! Tiny lists with every mix of links, rules and objectives, against an oracle that tries every start.

use std::time::Duration;

use pwc_links::{Settings, SolveError, moved, solve};
use pwc_model::testing::{Draws, LinkedSketch};
use pwc_model::{Cost, Placement, Schedule};
use pwc_search::{Method, Part};

/// `cargo xtask soak` asks for more.
fn draws() -> impl Iterator<Item = (u64, LinkedSketch)> {
    let number = |name, usual| {
        std::env::var(name).map_or(usual, |text: String| text.parse::<u64>().unwrap())
    };
    let first = number("PWC_SOAK_SEED", 0) << 32;
    (first..first + number("PWC_SOAK_INSTANCES", 1500))
        .map(|seed| (seed, LinkedSketch::draw(2 + seed as usize % 4, seed)))
}

fn settings(without: &[Part]) -> Settings {
    let mut settings = Settings::default();
    settings.without = without.to_vec();
    settings
}

#[test]
fn each_search_proves_the_optimum_or_that_there_is_none() {
    let parts = [
        &[][..],
        &[Part::LocalSearch, Part::OneStage],
        &[Part::LocalSearch, Part::OneStage, Part::PriceAscent],
    ];
    for (seed, sketch) in draws() {
        let instance = sketch.instance();
        let costs = parts.map(|without| match solve(&instance, &settings(without)) {
            Ok(outcome) => {
                assert!(outcome.is_optimal(), "seed {seed}");
                assert_eq!(sketch.cost_of(&outcome.schedule), Some(outcome.cost), "seed {seed}");
                outcome.cost
            }
            Err(SolveError::NoSchedule { is_proved: true, .. }) => Cost::MAX,
            Err(error) => panic!("seed {seed}: {error}"),
        });
        assert_eq!(costs, [costs[0]; 3], "seed {seed}");
        assert!(!sketch.has_one_below(costs[0]), "seed {seed}");
    }
}

/// The incumbent fails on a bound above its cost, so this starts from the optimum and lets the bounds do their utmost.
#[test]
fn no_bound_passes_the_optimum() {
    for (seed, sketch) in draws() {
        let instance = sketch.instance();
        let Ok(best) = solve(&instance, &settings(&[Part::OneStage, Part::PriceAscent])) else {
            continue;
        };
        let mut bounds_alone = settings(&[Part::Frontier, Part::LocalSearch]);
        (bounds_alone.time_limit, bounds_alone.method) = (Duration::from_millis(50), Method::Auto);
        let lower_bound =
            solve(&instance, &bounds_alone).map_or(Cost::MIN, |outcome| outcome.lower_bound);
        assert!(lower_bound <= best.cost, "seed {seed}");
    }
}

#[test]
fn the_check_agrees_with_the_oracle_near_good_plans() {
    let mut refused = 0;
    for (seed, sketch) in draws() {
        let (instance, mut draws) = (sketch.instance(), Draws::new(seed));
        let Ok(best) = solve(&instance, &settings(&[Part::OneStage])) else { continue };
        for _ in 0..20 {
            let mut placements = best.schedule.placements().to_vec();
            let [job, machine] = [placements.len(), instance.machines()]
                .map(|count| draws.between(1, count as i64) as usize - 1);
            placements[job] =
                Placement::new(machine, (placements[job].start + draws.between(-3, 3)).max(0));
            if instance.length(job, machine).is_some()
                && let Some(shifted) = moved(&instance, &best.schedule, (job, placements[job]), 1)
            {
                assert_eq!(shifted.check(&instance).ok(), sketch.cost_of(&shifted), "seed {seed}");
            }
            let schedule = Schedule::new(placements);
            assert_eq!(schedule.check(&instance).ok(), sketch.cost_of(&schedule), "seed {seed}");
            refused += usize::from(schedule.check(&instance).is_err());
        }
    }
    assert!(refused > 0);
}
