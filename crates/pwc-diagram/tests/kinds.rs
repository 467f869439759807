//! Soft labels on several kinds: the counts and their covariance are the value's derivatives.

use pwc_diagram::{Arch, Covariance, Diagram, SoftLabels};
use pwc_model::testing::Sketch;
use pwc_model::{Kind, Stop};
use pwc_search::{Reduction, Threads};

const TEMPERATURE: f64 = 3.0;
const NUDGE: f64 = 1e-3;

#[test]
fn counts_and_covariance_are_the_derivatives_of_the_soft_minimum() {
    let mut several = 0;
    for seed in 0..200 {
        let instance = Reduction::new(&Sketch::draw(5, seed).instance()).instance().clone();
        let (jobs, rows) = (instance.jobs(), instance.jobs().len());
        let window = |job: usize| (job, jobs[job].release..=12);
        let windows =
            Vec::from_iter(instance.kinds().map(|_: Kind| (0..rows).map(window).collect()));
        let buckets = (seed as u32 % 2, |_, _| 1.0);
        let diagram =
            Diagram::on_kinds(&instance, &windows, buckets, 1 << 20, &Stop::default()).unwrap();
        several += usize::from(diagram.roots().len() > 1);

        let at = |row: usize, nudge: f64| {
            let mut duals = Vec::from_iter(jobs.iter().map(|job| job.cost_at(4) as f64));
            duals[row] += nudge;
            let mut labels = SoftLabels::default();
            let value = labels.label((&instance, &diagram), &duals, TEMPERATURE, Arch::new());
            (value, labels.flow(&instance, &diagram).0, labels)
        };
        let close = |a: f64, b: f64| assert!((a - b).abs() < 1e-3, "seed {seed}: {a} is not {b}");
        for row in 0..rows {
            let [below, (_, counts, labels), above] = [-NUDGE, 0.0, NUDGE].map(|by| at(row, by));
            close(counts[row], (below.0 - above.0) / (2.0 * NUDGE));
            let mut covariance = Covariance::default();
            covariance.load(&diagram, &labels, 1e-10);
            let matrix = covariance.matrix(Arch::new(), Threads::ONE);
            for other in 0..=row {
                let slope = (above.1[other] - below.1[other]) / (2.0 * NUDGE);
                close(matrix[row * rows + other], slope * TEMPERATURE / std::f64::consts::LN_2);
            }
        }
    }
    assert!(several > 50, "{several}");
}
