//! The released functions that others have replaced take any instance with a sum for its cost.

use std::sync::Arc;

use pwc_diagram::Diagram;
use pwc_dual::PriceAscent;
use pwc_ils::{Stretch, dispatch};
use pwc_model::testing::Sketch;
use pwc_model::{Arrivals, Stop};

#[test]
fn they_answer_beyond_the_core_problem() {
    let (stop, mut built) = (Stop::default(), 0);
    for seed in 0..400 {
        let instance = Arc::new(Sketch::draw_all(6, seed).instance());
        let schedule = dispatch(&instance);
        let Ok(cost) = schedule.check(&instance) else { continue };
        let has_instant_job = instance.jobs().iter().any(|job| job.length == 0);
        if instance.is_core() || !instance.objective().is_sum() || has_instant_job {
            continue;
        }
        for stretch in Stretch::all(&instance, &schedule, 4, 4) {
            assert_eq!(stretch.anneal(&instance, (4, 10), seed, &stop), (Vec::new(), 0));
            assert_eq!(stretch.improve(&instance, 3, seed, &stop), (Vec::new(), 0));
        }
        let ascent = PriceAscent::new(&instance, &Arrivals::new(&instance), &schedule, &stop);
        let prices = ascent.unwrap().finish();
        let mut windows = Vec::new();
        for (job, placement) in schedule.placements().iter().enumerate() {
            let window = prices.window(job, cost);
            assert!(window.contains(&placement.start), "seed {seed}");
            prices.regrets(job, window.clone(), |_, regret| assert!(regret >= 0, "seed {seed}"));
            prices.regret(job, placement.start);
            windows.push((job, *window.start()..=instance.latest_end().min(*window.end())));
        }
        let price = |span| prices.mean_price(span);
        built +=
            usize::from(Diagram::coarse(&instance, &windows, (1, price), 1 << 24, &stop).is_ok());
    }
    assert!(built > 50, "{built}");
}
