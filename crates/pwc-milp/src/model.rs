//! The variables and rows of the two models, in exact integers.

use std::sync::Arc;

use pwc_graph::{Graph, JobArc, TooLarge};
use pwc_model::{Cost, Instance, JobId, Stop, Time};

use crate::MilpError;

/// One of the paper's models of an instance. Its objective is the schedule's cost, with no
/// constant left out.
///
/// It holds only the graph's nodes; variables and rows are produced as they are needed.
#[derive(Clone, Debug)]
pub struct Model {
    pub(crate) formulation: Formulation,
    pub(crate) graph: Arc<Graph>,
    memory_limit: u64,
}

/// Which model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Formulation {
    /// AF: `m` units of flow through the graph of normal patterns.
    ArcFlow,
    /// TI: a variable for each job and start time, and at most `m` jobs at each time.
    TimeIndexed,
}

#[derive(Clone, Copy)]
pub(crate) enum Variable {
    /// Binary: the job starts at this time.
    Start(JobArc),
    /// From 0 to `m`: the machines that idle from the first time to the second.
    Loss(Time, Time),
}

#[derive(Clone, Copy)]
pub(crate) enum Row {
    /// The job starts at least once.
    Cover(JobId),
    /// The flow out of this node less the flow into it equals the supply.
    Flow { time: Time, supply: i64 },
    /// At most `m` jobs run at this time.
    Capacity(Time),
}

/// What some use of a model takes for each variable and each nonzero.
pub(crate) struct Bytes {
    variable: u128,
    nonzero: u128,
}

impl Bytes {
    const TEXT: Self = Self { variable: 32, nonzero: 16 };
    /// An estimate from short runs on the paper's instances. HiGHS takes no memory limit, and a
    /// long search can grow past it.
    pub(crate) const HIGHS: Self = Self { variable: 2000, nonzero: 250 };
}

impl Model {
    /// Sets up the model, or refuses one that could not even be written within `memory_limit`
    /// bytes. Solving takes more: see [`Model::solvable`].
    pub fn new(
        instance: &Instance,
        formulation: Formulation,
        memory_limit: u64,
        stop: &Stop,
    ) -> Result<Self, MilpError> {
        Self::within(&Bytes::TEXT, instance, formulation, memory_limit, stop)
    }

    /// As [`Model::new`], but refuses a model that HiGHS cannot be expected to hold.
    pub fn solvable(
        instance: &Instance,
        formulation: Formulation,
        memory_limit: u64,
        stop: &Stop,
    ) -> Result<Self, MilpError> {
        Self::within(&Bytes::HIGHS, instance, formulation, memory_limit, stop)
    }

    fn within(
        bytes: &Bytes,
        instance: &Instance,
        formulation: Formulation,
        memory_limit: u64,
        stop: &Stop,
    ) -> Result<Self, MilpError> {
        let graph = Arc::new(Graph::new(instance, memory_limit, stop)?);
        let model = Self { formulation, graph, memory_limit };
        model.check_size(bytes)?;
        Ok(model)
    }

    /// The arc-flow graph, which [`Graph::write_dot`] draws.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    pub(crate) fn check_size(&self, bytes: &Bytes) -> Result<(), TooLarge> {
        let (variables, nonzeros) = self.size();
        let name = self.name();
        // HiGHS counts nonzeros in 32 bits.
        let most = (bytes.nonzero as u64).saturating_mul(i32::MAX as u64);
        TooLarge::check(
            format_args!("the {name} model, with {variables} variables and {nonzeros} nonzeros,"),
            variables * bytes.variable + nonzeros * bytes.nonzero,
            self.memory_limit.min(most),
        )
    }

    pub(crate) fn name(&self) -> &'static str {
        match self.formulation {
            Formulation::ArcFlow => "arc-flow",
            Formulation::TimeIndexed => "time-indexed",
        }
    }

    pub(crate) fn instance(&self) -> &Instance {
        self.graph.instance()
    }

    /// The binary variables, job by job. A job of length zero has one, at its release date.
    pub(crate) fn starts(&self) -> impl Iterator<Item = JobArc> {
        self.instance().jobs().iter().enumerate().flat_map(move |(id, job)| {
            let (nodes, times) = match (job.length, self.formulation) {
                (0, _) => (&[][..], job.release..job.release + 1),
                (_, Formulation::ArcFlow) => (self.graph.starts(id), 0..0),
                _ => (&[][..], job.release..self.graph.sink() - job.length + 1),
            };
            nodes.iter().copied().chain(times).map(move |start| JobArc::new(id, start))
        })
    }

    /// The binary variables, then the continuous ones.
    pub(crate) fn variables(&self) -> impl Iterator<Item = Variable> {
        let losses = (self.formulation == Formulation::ArcFlow).then(|| self.graph.loss_arcs());
        let losses = losses.into_iter().flatten().map(|(tail, head)| Variable::Loss(tail, head));
        self.starts().map(Variable::Start).chain(losses)
    }

    /// A row for each job, then one for each node or time.
    pub(crate) fn rows(&self) -> impl Iterator<Item = Row> {
        let (source, sink) = (self.graph.source(), self.graph.sink());
        let (nodes, times) = match self.formulation {
            Formulation::ArcFlow if source < sink => (self.graph.nodes(), 0..0),
            _ => (&[][..], source..sink),
        };
        let machines = self.instance().machines() as i64;
        let flows = nodes.iter().map(move |&time| {
            let supply = machines * (i64::from(time == source) - i64::from(time == sink));
            Row::Flow { time, supply }
        });
        (0..self.instance().jobs().len())
            .map(Row::Cover)
            .chain(flows)
            .chain(times.map(Row::Capacity))
    }

    pub(crate) fn cost(&self, variable: Variable) -> Cost {
        match variable {
            Variable::Start(arc) => self.instance().jobs()[arc.job].cost_at(arc.start),
            Variable::Loss(..) => 0,
        }
    }

    /// The variable's coefficients, each with its row's place in [`Model::rows`].
    pub(crate) fn entries(&self, variable: Variable) -> impl Iterator<Item = (usize, i8)> {
        let jobs = self.instance().jobs();
        let (cover, tail, head) = match variable {
            Variable::Start(JobArc { job, start, .. }) => {
                (Some((job, 1)), start, start + jobs[job].length)
            }
            Variable::Loss(tail, head) => (None, tail, head),
        };
        let node = |time| jobs.len() + self.graph.nodes().partition_point(|&node| node < time);
        let (ends, times) = match self.formulation {
            Formulation::ArcFlow if tail < head => {
                (Some([(node(tail), 1), (node(head), -1)]), 0..0)
            }
            _ => (None, tail..head),
        };
        let busy = times.map(|time| (jobs.len() + (time - self.graph.source()) as usize, 1));
        cover.into_iter().chain(ends.into_iter().flatten()).chain(busy)
    }

    /// The numbers of variables and nonzeros, without listing them.
    fn size(&self) -> (u128, u128) {
        let losses = match self.formulation {
            Formulation::ArcFlow => self.graph.nodes().len() as u128 - 1,
            Formulation::TimeIndexed => 0,
        };
        let jobs = self.instance().jobs().iter().enumerate();
        jobs.fold((losses, 2 * losses), |(variables, nonzeros), (id, job)| {
            let (count, entries) = match (job.length, self.formulation) {
                (0, _) => (1, 1),
                (_, Formulation::ArcFlow) => (self.graph.starts(id).len() as Time, 3),
                _ => (self.graph.sink() - job.length - job.release + 1, 1 + job.length),
            };
            (variables + count as u128, nonzeros + count as u128 * entries as u128)
        })
    }
}

#[cfg(test)]
mod tests {
    use pwc_model::testing::Family;

    use super::*;

    #[test]
    fn the_size_told_up_front_is_the_size_built() {
        for seed in 0..40 {
            let instance = Family::Zeros.instance(seed as usize % 6, seed);
            for formulation in [Formulation::ArcFlow, Formulation::TimeIndexed] {
                let model = Model::new(&instance, formulation, 1 << 30, &Stop::default()).unwrap();
                let nonzeros = model.variables().flat_map(|variable| model.entries(variable));
                let counts = (model.variables().count() as u128, nonzeros.count() as u128);
                assert_eq!(model.size(), counts);
            }
        }
    }
}
