//! Newton's method against column generation on HiGHS, over the same paths.

use pwc_bnp::{BoundSettings, Pricing};
use pwc_diagram::{Arch, Diagram, Labels};
use pwc_dual::{Ascent, Newton, Point};
use pwc_instance::Generator;
use pwc_model::{Instance, Job, Stop};

#[test]
fn the_ascent_reaches_the_value_of_the_master() {
    for seed in 0..6 {
        let mut generator = Generator::new(14, 2 + seed % 2, 0.4);
        generator.seed = seed as u64;
        let mut jobs = generator.generate().unwrap().jobs().to_vec();
        jobs.sort_by(Job::wspt_cmp);
        let (instance, stop) = (Instance::new(generator.machines, jobs).unwrap(), Stop::default());
        let mut settings = BoundSettings::default();
        settings.pricing = Pricing::Ordered;
        let expected = pwc_bnp::bound(&instance, &settings).unwrap().lower_bound;

        let windows: Vec<_> = instance
            .jobs()
            .iter()
            .map(|job| job.release..=instance.horizon() - job.length)
            .enumerate()
            .collect();
        let diagram = Diagram::ordered(instance.jobs(), &windows, 1 << 20, &stop).unwrap();
        let mut point = Point::new(
            instance.jobs().iter().map(|job| job.cost_at(job.release) as f64).collect(),
            500.0,
        );
        let mut labels = Labels::new(&instance, &diagram, &point.duals);
        let newton = &mut Newton::new(Arch::new());
        let mut ascent = Ascent::new(&instance, newton, 2.0 * expected, &stop);
        for level in 0..14 {
            labels = ascent
                .settle(&diagram, &mut point, &labels, &[500.0 * 0.4_f64.powi(level)])
                .unwrap()
                .labels;
        }
        assert!((labels.value() - expected).abs() < 0.1, "{} is not {expected}", labels.value());
    }
}
