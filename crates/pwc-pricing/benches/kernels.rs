//! The paper's labeling algorithms. Each reports its rate in arcs of the graph.

use divan::Bencher;
use divan::counter::ItemsCount;
use pwc_graph::{Graph, Windows};
use pwc_instance::Generator;
use pwc_model::{Instance, Stop};
use pwc_pricing::{Duals, ExactPricing, HElem, HOneCycle, HeuristicPricing, Lc2l, LcA, LcP};

fn main() {
    divan::main();
}

/// Fifty jobs in WSPT order, and duals under which each is worth starting for a while.
fn problem() -> (Instance, Vec<f64>) {
    let mut jobs = Generator::new(50, 3, 0.6).generate().unwrap().jobs().to_vec();
    jobs.sort_by(|a, b| a.wspt_cmp(b));
    let duals =
        jobs.iter().map(|job| (job.cost_at(job.release) + 40 * job.length) as f64).collect();
    (Instance::new(3, jobs).unwrap(), duals)
}

#[divan::bench(args = ["lc-a", "lc-p", "lc-2l", "h-elem", "h-1-cycle"])]
fn paper(bencher: Bencher, algorithm: &str) {
    let ((instance, duals), stop) = (problem(), Stop::default());
    let graph = Graph::new(&instance, 1 << 30, &stop).unwrap();
    let (duals, windows) = (Duals::new(duals), Windows::new(&instance));
    let bencher = bencher.counter(ItemsCount::new(graph.arc_count()));
    let exact = |bencher: Bencher, pricing: &mut dyn ExactPricing| {
        bencher.bench_local(|| pricing.price(&duals, &windows, &stop));
    };
    let heuristic = |bencher: Bencher, pricing: &mut dyn HeuristicPricing| {
        bencher.bench_local(|| pricing.find(&duals, &windows, &stop));
    };
    match algorithm {
        "lc-a" => exact(bencher, &mut LcA::new(&graph)),
        "lc-p" => exact(bencher, &mut LcP::new(&graph)),
        "lc-2l" => exact(bencher, &mut Lc2l::new(&graph)),
        "h-elem" => heuristic(bencher, &mut HElem::new(&graph)),
        _ => heuristic(bencher, &mut HOneCycle::new(&graph)),
    }
}
