//! The diagram of `auto` as a pricing algorithm for column generation.

use pwc_diagram::{BuildError, Diagram, END, Vertex};
use pwc_graph::{JobArc, Windows};
use pwc_model::{Instance, Stop, StopReason};
use pwc_pricing::{Cheapest, Column, Duals, ExactPricing, Fixed};

/// Exact pricing over the machine schedules that obey the ordering rules of
/// [`Diagram::ordered`]. None has a job directly after itself, so the bound is at least LC_2l's.
pub(crate) struct Ordered<'a> {
    instance: &'a Instance,
    diagram: Diagram,
    /// The least value from each vertex to the end, if it has a path within the windows.
    to_go: Vec<Option<Fixed>>,
}

impl<'a> Ordered<'a> {
    /// The most memory that it takes for each vertex.
    pub(crate) const BYTES_PER_VERTEX: u64 = 80;

    /// The instance is a reduced one.
    pub(crate) fn new(
        instance: &'a Instance,
        memory_limit: u64,
        stop: &Stop,
    ) -> Result<Self, BuildError> {
        let (jobs, horizon) = (instance.jobs(), instance.horizon());
        let windows: Vec<_> =
            jobs.iter().map(|job| job.release..=horizon - job.length).enumerate().collect();
        let max_size = usize::try_from(memory_limit / Self::BYTES_PER_VERTEX).unwrap_or(usize::MAX);
        let diagram = Diagram::ordered(jobs, &windows, max_size, stop)?;
        Ok(Self { instance, to_go: vec![None; diagram.size()], diagram })
    }

    fn arc(&self, vertex: &Vertex) -> Option<JobArc> {
        self.diagram.start_of(vertex).map(|(job, start)| JobArc::new(job, start))
    }
}

impl ExactPricing for Ordered<'_> {
    fn price(
        &mut self,
        duals: &Duals,
        windows: &Windows,
        stop: &Stop,
    ) -> Result<Cheapest, StopReason> {
        self.to_go[END as usize] = Some(Fixed::ZERO);
        for (id, vertex) in self.diagram.vertices().iter().enumerate().skip(2) {
            if id % (1 << 16) == 2 {
                stop.check()?;
            }
            let step = match self.arc(vertex) {
                Some(arc) if !windows.allow(arc) => None,
                Some(arc) => Some(
                    Fixed::from(self.instance.jobs()[arc.job].cost_at(arc.start))
                        - duals.of(arc.job),
                ),
                None => Some(Fixed::ZERO),
            };
            let take = step.zip(self.to_go[vertex.take as usize]).map(|(step, rest)| step + rest);
            self.to_go[id] = take.into_iter().chain(self.to_go[vertex.skip as usize]).min();
        }
        let skips = |id: usize, vertex: &Vertex| self.to_go[vertex.skip as usize] == self.to_go[id];
        let column: Column =
            self.diagram.walk(skips).filter_map(|vertex| self.arc(vertex)).collect();
        let floor =
            self.to_go[self.diagram.root() as usize].expect("the empty path is always there");
        Ok(Cheapest::new(column, floor))
    }
}

#[cfg(test)]
mod tests {
    use pwc_diagram::Labels;
    use pwc_model::testing::{Draws, Family};
    use pwc_search::Reduction;

    use super::*;

    #[test]
    fn it_finds_the_cheapest_path_within_the_windows() {
        for seed in 0..100 {
            let drawn = Family::Ties.instance(5, seed);
            let (reduction, stop) = (Reduction::new(&drawn), Stop::default());
            let (instance, mut draws) = (reduction.instance(), Draws::new(seed));
            let dual = |job: &pwc_model::Job| job.cost_at(job.release + draws.between(0, 5));
            let values: Vec<f64> = instance.jobs().iter().map(dual).map(|y| y as f64).collect();
            let mut windows = Windows::new(instance);
            windows.narrow(seed as usize % 3, 2..=5);

            let mut pricing = Ordered::new(instance, 1 << 30, &stop).unwrap();
            let allowed = |vertex: &Vertex| pricing.arc(vertex).is_none_or(|a| windows.allow(a));
            let within = pricing.diagram.filter(|_, vertex| [allowed(vertex), true]);
            let duals = Duals::new(values.clone());
            let cheapest = pricing.price(&duals, &windows, &stop).unwrap();
            assert_eq!(
                duals.bound(instance, &cheapest).to_f64(),
                Labels::new(instance, &within, &values).value()
            );
            assert_eq!(cheapest.column.value(instance, &duals), cheapest.floor);
            assert!(cheapest.column.fits(&windows));
        }
    }
}
