//! Column generation: its bounds, its limits, and its nodes.

use pwc_graph::{Graph, Windows};
use pwc_instance::Generator;
use pwc_master::{Ending, Master, Pricers, Relaxation};
use pwc_model::testing::{Family, optimum};
use pwc_model::{Cancel, Instance, Stop, StopReason};
use pwc_pricing::{Column, Duals, HElem, HOneCycle, HeuristicPricing, Lc2l, LcA, LcP};

fn graph(instance: &Instance) -> Graph {
    Graph::new(instance, 1 << 30, &Stop::default()).unwrap()
}

fn master(instance: &Instance) -> Master<'_> {
    Master::new(instance, &pwc_ils::dispatch(instance), 1 << 30).unwrap()
}

fn converge(master: &mut Master, mut pricers: Pricers) -> Relaxation {
    let relaxation = master.generate(&mut pricers, &Stop::default(), |_| false).unwrap();
    assert_eq!(relaxation.ending, Ending::Converged);
    assert!(close(relaxation.bound.to_f64(), relaxation.value), "{relaxation:?}");
    relaxation
}

fn close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-5 + 1e-10 * a
}

#[test]
fn lc_p_and_lc_2l_give_one_bound_between_lc_a_and_the_optimum() {
    let mut stronger = 0;
    for seed in (0..100).filter(|&seed| Family::of_seed(seed) != Family::HugeGaps) {
        let instance = Family::of_seed(seed).instance(seed as usize % 9, seed);
        let graph = graph(&instance);
        let [a, a_elem, p, two, two_elem, two_cycle] = [
            Pricers::new(LcA::new(&graph)),
            Pricers::new(LcA::new(&graph)).with_heuristic(HElem::new(&graph)),
            Pricers::new(LcP::new(&graph)),
            Pricers::new(Lc2l::new(&graph)),
            Pricers::new(Lc2l::new(&graph)).with_heuristic(HElem::new(&graph)),
            Pricers::new(Lc2l::new(&graph)).with_heuristic(HOneCycle::new(&graph)),
        ]
        .map(|pricers| converge(&mut master(&instance), pricers));
        assert!(close(a.value, a_elem.value), "seed {seed}");
        assert!([p, two_elem, two_cycle].iter().all(|other| close(other.value, two.value)));
        assert!(a.value < two.value || close(a.value, two.value), "seed {seed}");
        assert!(two.bound.ceil() <= optimum(&instance), "seed {seed}");
        stronger += usize::from(two.value > a.value + 0.01);
    }
    assert!(stronger > 0);
}

/// H_elem, which throws the switch after some passes.
struct Fuse<'a>(HElem<'a>, usize, Cancel);

impl HeuristicPricing for Fuse<'_> {
    fn find(
        &mut self,
        duals: &Duals,
        windows: &Windows,
        stop: &Stop,
    ) -> Result<Column, StopReason> {
        if self.1 == 0 {
            self.2.cancel();
        }
        self.1 = self.1.saturating_sub(1);
        self.0.find(duals, windows, stop)
    }
}

#[test]
fn a_stop_during_heuristic_pricing_gets_its_bound_from_an_exact_pass() {
    let instance = Generator::new(14, 2, 0.2).generate().unwrap();
    let graph = graph(&instance);
    let root = converge(&mut master(&instance), Pricers::new(Lc2l::new(&graph)));
    let mut best = 0;
    for passes in 0.. {
        let cancel = Cancel::default();
        let fuse = Fuse(HElem::new(&graph), passes, cancel.clone());
        let mut pricers = Pricers::new(Lc2l::new(&graph)).with_heuristic(fuse);
        let cut = master(&instance).generate(&mut pricers, &Stop::on(cancel), |_| false).unwrap();
        if cut.ending != Ending::Stopped(StopReason::Interrupted) {
            break;
        }
        assert!(cut.value == cut.bound.to_f64() && cut.value <= root.value + 1e-6);
        best = cut.bound.ceil().max(best);
    }
    assert!(best > instance.no_wait_cost());
}

#[test]
fn the_best_bound_so_far_is_kept_when_memory_runs_out() {
    let instance = Generator::new(14, 2, 0.2).generate().unwrap();
    let (graph, start) = (graph(&instance), pwc_ils::dispatch(&instance));
    let bounds = Vec::from_iter((1..25).map(|steps| {
        let mut master = Master::new(&instance, &start, steps * 3000).unwrap();
        let mut pricers = Pricers::new(Lc2l::new(&graph));
        let cut = master.generate(&mut pricers, &Stop::default(), |_| false).unwrap();
        assert_eq!(cut.ending, Ending::Stopped(StopReason::MemoryLimit));
        cut.bound
    }));
    assert!(bounds.is_sorted() && bounds[0] < bounds[23], "{bounds:?}");
}

#[test]
fn a_node_drops_forbidden_columns_and_the_root_gets_them_back() {
    let instance = "2 1\n3 1 0\n2 5 0".parse().unwrap();
    let (graph, mut master) = (graph(&instance), master(&instance));
    let mut late = Windows::new(&instance);
    late.narrow(1, 1..=9);
    let root = Windows::new(&instance);
    for (windows, value) in [(root.clone(), 15.0), (late, 28.0), (root, 15.0)] {
        master.restrict(windows.clone()).unwrap();
        assert!(close(converge(&mut master, Pricers::new(Lc2l::new(&graph))).value, value));
        assert!(master.support().all(|(column, _)| column.fits(&windows)));
    }
}

#[test]
fn an_artificial_column_is_no_solution_and_lifts_the_bound() {
    let instance = "2 1\n3 1 0\n2 5 0".parse().unwrap();
    let (graph, mut master) = (graph(&instance), master(&instance));
    let mut clash = Windows::new(&instance);
    (0..2).for_each(|job| clash.narrow(job, 0..=0));
    master.restrict(clash).unwrap();
    assert!(converge(&mut master, Pricers::new(Lc2l::new(&graph))).bound.ceil() > 1000);
    assert_eq!(master.support().map(|(column, _)| column.arcs().len()).sum::<usize>(), 1);
}
