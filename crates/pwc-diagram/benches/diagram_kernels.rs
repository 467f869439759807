//! The labeling kernels, with the vector path beside the scalar one. Each reports its rate in
//! vertices of the diagram; the inverse is the time for one.

use divan::Bencher;
use divan::counter::ItemsCount;
use pwc_diagram::{Arch, Covariance, Diagram, Labels, SoftLabels};
use pwc_instance::Generator;
use pwc_model::{Instance, Stop};

fn main() {
    divan::main();
}
use pwc_search::Threads;

const TEMPERATURE: f64 = 20.0;

/// Fifty jobs in WSPT order, and duals under which each is worth starting for a while.
fn problem() -> (Instance, Vec<f64>) {
    let mut jobs = Generator::new(50, 3, 0.6).generate().unwrap().jobs().to_vec();
    jobs.sort_by(|a, b| a.wspt_cmp(b));
    let duals =
        jobs.iter().map(|job| (job.cost_at(job.release) + 40 * job.length) as f64).collect();
    (Instance::new(3, jobs).unwrap(), duals)
}

fn diagram(instance: &Instance) -> Diagram {
    let windows: Vec<_> = instance
        .jobs()
        .iter()
        .map(|job| job.release..=instance.horizon() - job.length)
        .enumerate()
        .collect();
    Diagram::ordered(instance.jobs(), &windows, usize::MAX, &Stop::default()).unwrap()
}

fn arch(path: &str) -> Arch {
    if path == "vector" { Arch::new() } else { Arch::Scalar }
}

#[divan::bench]
fn exact_labels(bencher: Bencher) {
    let (instance, duals) = problem();
    let diagram = diagram(&instance);
    bencher
        .counter(ItemsCount::new(diagram.size()))
        .bench(|| Labels::new(&instance, &diagram, &duals));
}

#[divan::bench(args = ["scalar", "vector"])]
fn soft_labels(bencher: Bencher, path: &str) {
    let (instance, duals) = problem();
    let (diagram, mut labels) = (diagram(&instance), SoftLabels::default());
    bencher
        .counter(ItemsCount::new(diagram.size()))
        .bench_local(|| labels.label((&instance, &diagram), &duals, TEMPERATURE, arch(path)));
}

#[divan::bench(args = ["scalar", "vector"])]
fn covariance(bencher: Bencher, path: &str) {
    let (instance, duals) = problem();
    let (diagram, mut labels) = (diagram(&instance), SoftLabels::default());
    labels.label((&instance, &diagram), &duals, TEMPERATURE, Arch::new());
    labels.flow(&instance, &diagram);
    let mut covariance = Covariance::default();
    covariance.load(&diagram, &labels, 1e-9);
    bencher
        .counter(ItemsCount::new(covariance.size()))
        .bench(|| covariance.matrix(arch(path), Threads::ONE));
}
