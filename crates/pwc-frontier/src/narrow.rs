//! A diagram of only the likely starts, which finds schedules where the whole one does not fit.

use pwc_diagram::{Arch, BuildError, Diagram, SoftLabels};
use pwc_model::{Instance, JobId, Lineup, Schedule, Stop, StopReason, Time, spans};

use crate::fleet::Fleet;
use crate::frontier::Frontier;

/// Its labels would hold only for the schedules within its starts. So it shows neither them nor its diagram, and
/// all that it gives is a schedule.
pub struct Narrow {
    diagram: Diagram,
    distribution: SoftLabels,
}

impl Narrow {
    /// On each kind's `starts`, with its paths weighed by these duals. `None` if it has more than `max_size` vertices.
    pub fn new(
        instance: &Instance,
        (starts, max_size): (Vec<Vec<(JobId, Time)>>, usize),
        (duals, temperature): (&[f64], f64),
        (arch, stop): (Arch, &Stop),
    ) -> Result<Option<Self>, StopReason> {
        let windows = |mut starts: Vec<(JobId, Time)>| {
            starts.sort_unstable();
            let of_job = |starts: &[(JobId, Time)]| {
                let (job, spans) = (
                    starts[0].0,
                    spans::union(starts.iter().map(|&(_, start)| start..start + 1).collect()),
                );
                spans.into_iter().map(move |span| (job, span.start..=span.end - 1))
            };
            Vec::from_iter(starts.chunk_by(|a, b| a.0 == b.0).flat_map(of_job))
        };
        let windows = Vec::from_iter(starts.into_iter().map(windows));
        let diagram = match Diagram::on_kinds(instance, &windows, (0, |_, _| 0.0), max_size, stop) {
            Ok(diagram) => diagram,
            Err(BuildError::Stopped(reason)) => return Err(reason),
            Err(_) => return Ok(None),
        };
        let mut distribution = SoftLabels::default();
        distribution.label((instance, &diagram), duals, temperature, arch);
        distribution.flow(instance, &diagram);
        Ok(Some(Self { diagram, distribution }))
    }

    /// The number of its vertices.
    pub fn size(&self) -> usize {
        self.diagram.size()
    }

    /// A beam along its likely paths, with the count of its states. The jobs that it misses go where they add least,
    /// so the schedule may break a hard limit.
    pub fn follow(&self, frontier: &Frontier, stop: &Stop) -> Result<(Schedule, u64), StopReason> {
        let (instance, fleet) = (frontier.instance, Fleet::new(frontier.instance));
        let end = frontier.beam(&fleet, (&self.diagram, &self.distribution), true, stop)?;
        let (mut lineup, mut orders) =
            (Lineup::new(instance), vec![Vec::new(); instance.machines()]);
        for (job, place, hold) in end.order.iter().map(|&choice| fleet.placed(choice)) {
            orders[lineup.add(job, place, hold)].push(job);
        }
        Ok((pwc_ils::complete(instance, &orders, stop), end.states))
    }
}
