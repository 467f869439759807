//! Column generation with a pricing algorithm of your own.
//!
//! This one searches all elementary schedules. It is exponential, but on a small instance it
//! gives the set covering model's own bound, which the paper's algorithms relax.

use pwc_graph::{Graph, JobArc, Windows};
use pwc_master::{Master, Pricers};
use pwc_model::{Instance, Stop, StopReason, Time};
use pwc_pricing::{Cheapest, Column, Duals, ExactPricing, Fixed, LcA};

const MEMORY: u64 = 1 << 30;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let instance: Instance = "5 1\n9 2 0\n2 3 2\n7 4 5\n1 2 8\n3 5 11".parse()?;
    let (start, stop) = (pwc_ils::dispatch(&instance), Stop::default());
    let graph = Graph::new(&instance, MEMORY, &stop)?;
    let algorithms = [
        ("LC_A", Pricers::new(LcA::new(&graph))),
        ("elementary", Pricers::new(Elementary(&instance))),
    ];
    for (name, mut pricers) in algorithms {
        let mut master = Master::new(&instance, &start, MEMORY)?;
        let root = master.generate(&mut pricers, &stop, |_| false)?;
        println!("{name}: bound {:.2} from {} columns", root.value, master.effort().columns);
    }
    Ok(())
}

struct Elementary<'a>(&'a Instance);

impl ExactPricing for Elementary<'_> {
    fn price(
        &mut self,
        duals: &Duals,
        windows: &Windows,
        stop: &Stop,
    ) -> Result<Cheapest, StopReason> {
        let mut cheapest = Cheapest::new(Column::default(), Fixed::ZERO);
        let mut paths: Vec<(Vec<JobArc>, Time)> = vec![(Vec::new(), 0)];
        while let Some((path, free)) = paths.pop() {
            stop.check()?;
            for (id, job) in self.0.jobs().iter().enumerate() {
                let arc = JobArc::new(id, free.max(*windows.of(id).start()));
                if windows.allow(arc) && path.iter().all(|earlier| earlier.job != id) {
                    paths.push(([&path[..], &[arc]].concat(), arc.start + job.length));
                }
            }
            let column = Column::from_iter(path);
            let value = column.value(self.0, duals);
            if value < cheapest.floor {
                cheapest = Cheapest::new(column, value);
            }
        }
        Ok(cheapest)
    }
}
