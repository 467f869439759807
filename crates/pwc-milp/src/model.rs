//! The variables and rows of the two models, in exact integers.

use std::sync::Arc;

use pwc_graph::{Graph, TooLarge};
use pwc_model::{Cost, Instance, Job, JobId, Pace, Run, Stop, Time};

use crate::MilpError;
use crate::kind::Kind;

/// Up to this many variables, a model that is too large is counted to its end, so that the refusal has its size.
const QUICKLY_COUNTED: u128 = 5_000_000;

/// One of the paper's models of an instance. Its objective is the schedule's cost, with no
/// constant left out. The time-indexed model takes any instance without changeovers, with rows for each kind of machine.
/// Under the lateness or the makespan it can be written, but not solved or relaxed.
///
/// It holds only the graph's nodes; variables and rows are produced as they are needed.
#[derive(Clone, Debug)]
pub struct Model {
    pub(crate) formulation: Formulation,
    instance: Arc<Instance>,
    /// The core problem has one.
    pub(crate) graph: Option<Arc<Graph>>,
    pub(crate) kinds: Arc<[Kind]>,
    /// The numbers of variables and nonzeros.
    size: (u128, u128),
    /// Under the lateness or the makespan, the jobs that have a due date, rising.
    dated: Arc<[JobId]>,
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
    /// Binary.
    Start(Start),
    /// From 0 to `m`: the machines that idle from the first time to the second.
    Loss(Time, Time),
    /// The lateness or the makespan, where that is the objective.
    Worst,
}

/// A job runs on a kind.
#[derive(Clone, Copy)]
pub(crate) struct Start {
    pub(crate) job: JobId,
    pub(crate) kind: KindName,
    pub(crate) run: Run,
}

/// A place among the kinds. Where there is only one, it needs no name.
pub(crate) type KindName = Option<usize>;

#[derive(Clone, Copy)]
pub(crate) enum Row {
    /// The job starts at least once.
    Cover(JobId),
    /// The flow out of this node less the flow into it equals the supply.
    Flow { time: Time, supply: i64 },
    /// At this time, no more jobs run on the kind than it has machines.
    Capacity { time: Time, kind: KindName, machines: usize },
    /// The job's end less [`Variable::Worst`] is at most its due date.
    End { job: JobId, due: Time },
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

    fn of(&self, (variables, nonzeros): (u128, u128)) -> u128 {
        variables * self.variable + nonzeros * self.nonzero
    }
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
        if instance.has_changeovers() || instance.links().is_some() {
            instance.require_core("a model for HiGHS")?;
        }
        let mut pace = Pace::new(stop);
        let graph = (instance.is_core() || formulation == Formulation::ArcFlow)
            .then(|| Graph::new(instance, memory_limit, stop).map(Arc::new))
            .transpose()?;
        let kinds = match &graph {
            Some(graph) => [Kind::only(instance, graph.source()..graph.sink())].into(),
            None => Kind::all(instance, memory_limit, &mut pace)?.into(),
        };
        let instance = Arc::new(instance.clone());
        let is_dated = |&job: &JobId| instance.jobs()[job].due != Job::NEVER_DUE;
        let dated = (0..instance.jobs().len())
            .filter(|_| !instance.objective().is_sum())
            .filter(is_dated)
            .collect();
        let mut model =
            Self { formulation, instance, graph, kinds, size: (0, 0), dated, memory_limit };
        model.size = match &model.graph {
            Some(graph) => model.size_on(graph),
            None => model.size_by_listing(bytes, &mut pace)?,
        };
        model.check_size(bytes)?;
        Ok(model)
    }

    /// The arc-flow graph, which [`Graph::write_dot`] draws.
    ///
    /// # Panics
    /// Unless [`Instance::is_core`].
    pub fn graph(&self) -> &Graph {
        self.instance.assert_core("the arc-flow graph");
        self.graph.as_ref().expect("the core problem has a graph")
    }

    /// The graph, if the flow through it is the model.
    pub(crate) fn flow_graph(&self) -> Option<&Graph> {
        self.graph.as_deref().filter(|_| self.formulation == Formulation::ArcFlow)
    }

    pub(crate) fn check_size(&self, bytes: &Bytes) -> Result<(), TooLarge> {
        let (variables, nonzeros) = self.size;
        let name = self.name();
        // HiGHS counts nonzeros in 32 bits.
        let most = (bytes.nonzero as u64).saturating_mul(i32::MAX as u64);
        TooLarge::check(
            format_args!("the {name} model, with {variables} variables and {nonzeros} nonzeros,"),
            bytes.of(self.size),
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
        &self.instance
    }

    pub(crate) fn kind(&self, name: KindName) -> &Kind {
        &self.kinds[name.unwrap_or(0)]
    }

    fn named_kinds(&self) -> impl Iterator<Item = (KindName, &Kind)> {
        self.kinds.iter().enumerate().map(|(at, kind)| ((self.kinds.len() > 1).then_some(at), kind))
    }

    /// The binary variables, job by job. A job of length zero has one, at its release date.
    pub(crate) fn starts(&self) -> impl Iterator<Item = Start> {
        let jobs = self.instance.jobs().iter().enumerate();
        jobs.flat_map(move |(job, &Job { length, .. })| {
            self.named_kinds().flat_map(move |(name, kind)| {
                let nodes = self.flow_graph().filter(|_| length > 0).map(|graph| graph.starts(job));
                let any_time = nodes.is_none().then(|| kind.runs(&self.instance, job));
                let on_nodes =
                    nodes.into_iter().flatten().map(move |&at| Run::new(at, at + length));
                let runs = on_nodes.chain(any_time.into_iter().flatten());
                runs.map(move |run| Start { job, kind: name, run })
            })
        })
    }

    /// The binary variables, then the continuous ones.
    pub(crate) fn variables(&self) -> impl Iterator<Item = Variable> {
        let losses = self.flow_graph().into_iter().flat_map(Graph::loss_arcs);
        self.starts()
            .map(Variable::Start)
            .chain(losses.map(|(tail, head)| Variable::Loss(tail, head)))
            .chain(self.dated.first().map(|_| Variable::Worst))
    }

    /// A row for each job, then one for each node, or for each kind and time, and then those of the ends.
    pub(crate) fn rows(&self) -> impl Iterator<Item = Row> {
        let machines = self.instance.machines() as i64;
        let graph = self.flow_graph().filter(|graph| graph.source() < graph.sink());
        let flows = graph.into_iter().flat_map(move |graph| {
            graph.nodes().iter().map(move |&time| {
                let sign = i64::from(time == graph.source()) - i64::from(time == graph.sink());
                Row::Flow { time, supply: machines * sign }
            })
        });
        let timed = self.named_kinds().filter(|_| self.flow_graph().is_none());
        let capacities = timed.flat_map(|(kind, Kind { machines, times, .. })| {
            times.clone().map(move |time| Row::Capacity { time, kind, machines: machines.len() })
        });
        let ends =
            self.dated.iter().map(|&job| Row::End { job, due: self.instance.jobs()[job].due });
        (0..self.instance.jobs().len()).map(Row::Cover).chain(flows).chain(capacities).chain(ends)
    }

    pub(crate) fn cost(&self, variable: Variable) -> Cost {
        match variable {
            Variable::Start(start) if self.instance.objective().is_sum() => {
                self.instance.cost(start.job, start.run)
            }
            Variable::Start(_) | Variable::Loss(..) => 0,
            Variable::Worst => 1,
        }
    }

    /// The variable's coefficients, each with its row's place in [`Model::rows`].
    pub(crate) fn entries(&self, variable: Variable) -> impl Iterator<Item = (usize, i64)> {
        let (cover, kind, run) = match variable {
            Variable::Start(Start { job, kind, run }) => (Some((job, 1)), kind, run),
            Variable::Loss(tail, head) => (None, None, Run::new(tail, head)),
            Variable::Worst => (None, None, Run::new(0, 0)),
        };
        let (ends, busy) = match self.flow_graph() {
            Some(graph) if !run.is_instant() => {
                let jobs = self.instance.jobs().len();
                let node = |time| jobs + graph.nodes().partition_point(|&node| node < time);
                (Some([(node(run.start), 1), (node(run.end), -1)]), 0..0)
            }
            _ => (None, self.kind(kind).rows_of(run)),
        };
        let (places, value) = match variable {
            Variable::Start(own) => {
                (self.dated.binary_search(&own.job).map_or(0..0, |at| at..at + 1), run.end)
            }
            _ => (0..self.dated.len(), -1),
        };
        let worst =
            places.map(move |place| (self.kinds[self.kinds.len() - 1].next_row() + place, value));
        cover
            .into_iter()
            .chain(ends.into_iter().flatten())
            .chain(busy.map(|row| (row, 1)))
            .chain(worst)
    }

    /// The size in the core problem, without listing the variables.
    fn size_on(&self, graph: &Graph) -> (u128, u128) {
        let losses = self.flow_graph().map_or(0, |graph| graph.nodes().len() as u128 - 1);
        let jobs = self.instance.jobs().iter().enumerate();
        jobs.fold((losses, 2 * losses), |(variables, nonzeros), (id, job)| {
            let (count, entries) = match (job.length, self.formulation) {
                (0, _) => (1, 1),
                (_, Formulation::ArcFlow) => (graph.starts(id).len() as Time, 3),
                _ => (graph.sink() - job.length - job.release + 1, 1 + job.length),
            };
            (variables + count as u128, nonzeros + count as u128 * entries as u128)
        })
    }

    /// The size of a time-indexed model. A count that has passed the memory limit soon ends.
    fn size_by_listing(&self, bytes: &Bytes, pace: &mut Pace) -> Result<(u128, u128), MilpError> {
        self.starts().try_fold((0, 0), |(variables, nonzeros), Start { run, .. }| {
            pace.spend(10).map_err(MilpError::Stopped)?;
            let size = (variables + 1, nonzeros + 1 + (run.end - run.start) as u128);
            if variables > QUICKLY_COUNTED {
                let what = "a part of the time-indexed model already";
                TooLarge::check(what, bytes.of(size), self.memory_limit)?;
            }
            Ok(size)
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
                assert_eq!(model.size, counts);
            }
        }
    }
}
