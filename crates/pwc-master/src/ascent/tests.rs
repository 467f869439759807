//! Newton's method against column generation on HiGHS, over the same paths.

use pwc_instance::{Generator, Job};
use pwc_pricing::ordered::{Arch, Ordered};

use super::*;
use crate::{Master, Pricers};

#[test]
fn the_ascent_reaches_the_value_of_the_master() {
    for seed in 0..6 {
        let mut generator = Generator::new(14, 2 + seed % 2, 0.4);
        generator.seed = seed as u64;
        let mut jobs = generator.generate().unwrap().jobs().to_vec();
        jobs.sort_by(Job::wspt_cmp);
        let (instance, stop) = (Instance::new(generator.machines, jobs).unwrap(), Stop::default());
        let mut pricers = Pricers::new(Ordered::new(&instance, 1 << 30, &stop).unwrap());
        let mut master = Master::new(&instance, &pwc_ils::dispatch(&instance), 1 << 30).unwrap();
        let expected = master.generate(&mut pricers, &stop, |_| false).unwrap().value;

        let windows: Vec<_> = instance
            .jobs()
            .iter()
            .map(|job| job.release..=instance.horizon() - job.length)
            .collect();
        let diagram = Diagram::ordered(instance.jobs(), &windows, 1 << 20, &stop).unwrap();
        let mut point = Point::new(
            instance.jobs().iter().map(|job| job.cost_at(job.release) as f64).collect(),
            500.0,
        );
        let mut labels = Labels::new(&instance, &diagram, &point.duals);
        let newton = &mut Newton::new(Arch::new());
        let mut ascent =
            Ascent { instance: &instance, newton, steps: 30, ceiling: 2.0 * expected, stop: &stop };
        for level in 0..14 {
            labels = ascent
                .settle(&diagram, &mut point, &labels, &[500.0 * 0.4_f64.powi(level)])
                .unwrap()
                .labels;
        }
        assert!((labels.value() - expected).abs() < 0.1, "{} is not {expected}", labels.value());
    }
}
