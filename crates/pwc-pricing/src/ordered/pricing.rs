//! The ordered diagram as a pricing algorithm for column generation.

use pwc_graph::diagram::{BuildError, Diagram, END, Vertex};
use pwc_graph::{JobArc, Windows};
use pwc_instance::{Instance, JobId, Stop, StopReason};

use crate::{Cheapest, Column, Duals, ExactPricing, Fixed};

/// Exact pricing over the machine schedules that obey the ordering rules of
/// [`Diagram::ordered`]. None has a job directly after itself, so the bound is at least LC_2l's.
pub struct Ordered<'a> {
    instance: &'a Instance,
    by_rank: Vec<JobId>,
    diagram: Diagram,
    /// The least value from each vertex to the end, if it has a path within the windows.
    to_go: Vec<Option<Fixed>>,
}

impl<'a> Ordered<'a> {
    /// The most memory that it takes for each vertex.
    pub const BYTES_PER_VERTEX: u64 = 80;

    /// Lengths and weights are positive.
    pub fn new(instance: &'a Instance, memory_limit: u64, stop: &Stop) -> Result<Self, BuildError> {
        let (all, horizon) = (instance.jobs(), instance.horizon());
        let by_rank = instance.wspt_order(0..all.len());
        let jobs: Vec<_> = by_rank.iter().map(|&job| all[job]).collect();
        let windows: Vec<_> = jobs.iter().map(|job| job.release..=horizon - job.length).collect();
        let max_size = usize::try_from(memory_limit / Self::BYTES_PER_VERTEX).unwrap_or(usize::MAX);
        let diagram = Diagram::ordered(&jobs, &windows, max_size, stop)?;
        Ok(Self { instance, by_rank, to_go: vec![None; diagram.size()], diagram })
    }

    fn arc(&self, vertex: &Vertex) -> Option<JobArc> {
        self.diagram.start_of(vertex).map(|(rank, start)| JobArc::new(self.by_rank[rank], start))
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
