//! The graph of normal patterns (the paper's section 3.2, Algorithm 1).

use bitvec::vec::BitVec;
use pwc_model::{Instance, Job, JobId, Pace, Stop, StopReason, Time, Unsupported};

use crate::TooLarge;

/// The times at which a job can start or end, and the arcs between them. A path from
/// [`Graph::source`] to [`Graph::sink`] is the schedule of one machine.
///
/// Only the nodes are stored, as a flat array; arcs follow from them. Jobs of length zero take up
/// no machine, and have no arcs.
#[derive(Clone, Debug)]
pub struct Graph {
    instance: Instance,
    nodes: Vec<Time>,
    /// The paper's `R`: the distinct release dates, then the horizon.
    releases: Vec<Time>,
}

/// One possible processing of a job.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub struct JobArc {
    /// The start time, which is the arc's tail.
    pub start: Time,
    /// The job.
    pub job: JobId,
}

/// Why there is no [`Graph`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum GraphError {
    /// The horizon is too long.
    #[error(transparent)]
    TooLarge(#[from] TooLarge),
    /// The [`Stop`] ended the construction.
    #[error("stopped before the graph was built")]
    Stopped(StopReason),
    /// The instance is more than the core problem.
    #[error(transparent)]
    Unsupported(#[from] Unsupported),
}

impl Graph {
    /// The longest [`Graph::span`] under any memory limit, so that a position fits 32 bits.
    pub const MAX_SPAN: u64 = 1 << 30;

    /// Builds the graph up to [`Instance::horizon`], if that fits in `memory_limit` bytes.
    pub fn new(instance: &Instance, memory_limit: u64, stop: &Stop) -> Result<Self, GraphError> {
        instance.require_core("the arc-flow graph")?;
        Self::check_size(instance, 0, memory_limit)?;
        let mut jobs: Vec<Job> = timed(instance).collect();
        jobs.sort_unstable_by_key(|job| (job.release, job.length));
        let mut releases: Vec<Time> = jobs.iter().map(|job| job.release).collect();
        releases.push(instance.horizon());
        releases.dedup();
        let nodes = normal_patterns(&jobs, &releases, stop).map_err(GraphError::Stopped)?;
        Ok(Self { instance: instance.clone(), nodes, releases })
    }

    /// The number of whole times from the source to the sink, both included.
    pub fn span(instance: &Instance) -> u64 {
        let source = timed(instance).map(|job| job.release).min();
        source.map_or(1, |source| (instance.horizon() - source) as u64 + 1)
    }

    /// Tells, without building anything, whether the graph fits in `memory_limit` bytes together
    /// with tables that take `bytes_per_time` for each time of its span. If so, it returns the
    /// bytes that they take.
    pub fn check_size(
        instance: &Instance,
        bytes_per_time: u64,
        memory_limit: u64,
    ) -> Result<u64, TooLarge> {
        let span = Self::span(instance);
        let each = bytes_per_time + size_of::<Time>() as u64 + 1;
        TooLarge::check(
            format_args!("a horizon of {} time units", span - 1),
            u128::from(span) * u128::from(each),
            memory_limit.min(Self::MAX_SPAN.saturating_mul(each)),
        )?;
        Ok(span * each)
    }

    /// The instance that the graph was built for.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// The paper's `N`, rising.
    pub fn nodes(&self) -> &[Time] {
        &self.nodes
    }

    /// The first release date.
    pub fn source(&self) -> Time {
        self.nodes[0]
    }

    /// The horizon `T`.
    pub fn sink(&self) -> Time {
        self.nodes[self.nodes.len() - 1]
    }

    /// The tails of a job's arcs, rising.
    pub fn starts(&self, job: JobId) -> &[Time] {
        let Job { length, release, .. } = self.instance.jobs()[job];
        if length == 0 {
            return &[];
        }
        let nodes_before = |time| self.nodes.partition_point(|&node| node < time);
        &self.nodes[nodes_before(release)..nodes_before(self.sink() - length + 1)]
    }

    /// All job arcs, job by job.
    pub fn job_arcs(&self) -> impl Iterator<Item = JobArc> {
        (0..self.instance.jobs().len())
            .flat_map(|job| self.starts(job).iter().map(move |&start| JobArc { start, job }))
    }

    /// The loss arcs as `(tail, head)`: from each node but the sink, a machine may idle until the
    /// next release date or, after the last, until the horizon.
    pub fn loss_arcs(&self) -> impl Iterator<Item = (Time, Time)> {
        self.nodes[..self.nodes.len() - 1].iter().map(|&tail| {
            (tail, self.releases[self.releases.partition_point(|&release| release <= tail)])
        })
    }

    /// The number of job arcs and loss arcs.
    pub fn arc_count(&self) -> u64 {
        let job_arcs = (0..self.instance.jobs().len()).map(|job| self.starts(job).len() as u64);
        job_arcs.sum::<u64>() + self.nodes.len() as u64 - 1
    }
}

impl JobArc {
    /// The arc of `job` that starts at `start`.
    pub const fn new(job: JobId, start: Time) -> Self {
        Self { start, job }
    }
}

fn timed(instance: &Instance) -> impl Iterator<Item = Job> {
    instance.jobs().iter().copied().filter(|job| job.length > 0)
}

/// The release dates, and the ends of all runs of jobs that begin at one. `jobs` is by release.
fn normal_patterns(jobs: &[Job], releases: &[Time], stop: &Stop) -> Result<Vec<Time>, StopReason> {
    let (source, sink) = (releases[0], releases[releases.len() - 1]);
    let mut reached: BitVec = BitVec::repeat(false, (sink - source) as usize + 1);
    releases.iter().for_each(|&release| reached.set((release - source) as usize, true));
    let (mut nodes, mut lengths) = (Vec::new(), Vec::new());
    let (mut arrivals, mut pace) = (jobs.iter().peekable(), Pace::new(stop));
    let (mut time, mut in_a_row) = (source, 0);
    while let Some(skipped) = reached[(time - source) as usize..].first_one() {
        time += skipped as Time;
        nodes.push(time);
        while let Some(job) = arrivals.next_if(|job| job.release <= time) {
            if let Err(at) = lengths.binary_search(&job.length) {
                pace.spend(lengths.len())?;
                lengths.insert(at, job.length);
                in_a_row = 0;
            }
        }
        // Once the shortest job can start at as many times in a row as it is long, it reaches
        // every later time.
        in_a_row = if skipped == 0 { in_a_row + 1 } else { 1 };
        if lengths.first() == Some(&in_a_row) {
            nodes.extend(time + 1..=sink);
            break;
        }
        pace.spend(8 + lengths.len())?;
        for length in lengths.iter().take_while(|&&length| time + length <= sink) {
            reached.set((time + length - source) as usize, true);
        }
        time += 1;
    }
    Ok(nodes)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use pwc_model::testing::Family;

    use super::*;

    fn graph(text: &str) -> Result<Graph, GraphError> {
        Graph::new(&text.parse().unwrap(), 1 << 30, &Stop::default())
    }

    #[test]
    fn no_loss_arc_leaves_the_horizon() {
        let graph = graph("2 1\n4 1 2\n6 1 5").unwrap();
        assert_eq!(graph.nodes(), [2, 5, 6, 9, 10, 11, 12, 13, 14, 15]);
        let losses: Vec<_> = graph.loss_arcs().collect();
        assert_eq!((&losses[..2], losses.last()), (&[(2, 5), (5, 15)][..], Some(&(14, 15))));
        assert_eq!((graph.starts(0), graph.starts(1)), (&graph.nodes()[..6], &[5, 6, 9][..]));
        assert_eq!(graph.arc_count(), 18);
    }

    #[test]
    fn the_nodes_are_the_closure_of_the_release_dates() {
        for seed in (0..400).filter(|&seed| Family::of_seed(seed) != Family::HugeGaps) {
            let instance = Family::of_seed(seed).instance(seed as usize % 7, seed);
            let sink = instance.horizon();
            let mut nodes: BTreeSet<_> = timed(&instance).map(|job| job.release).collect();
            for time in 0..sink {
                for job in timed(&instance).filter(|job| job.release <= time) {
                    if nodes.contains(&time) {
                        nodes.insert(sink.min(time + job.length));
                    }
                }
            }
            nodes.insert(sink);
            let graph = Graph::new(&instance, 1 << 30, &Stop::default()).unwrap();
            assert_eq!(graph.nodes(), Vec::from_iter(nodes), "seed {seed}");
        }
    }

    #[test]
    fn a_long_horizon_is_refused_with_its_size() {
        assert_eq!(
            graph("2 1\n1 1 0\n1 1 999999998").unwrap_err().to_string(),
            "a horizon of 1000000000 time units needs about 8.4 GiB, \
             more than the memory limit of 1.0 GiB"
        );
    }
}
