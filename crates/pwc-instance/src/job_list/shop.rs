//! What a list says beyond identical machines, in exact fractions of the results' unit.

use pwc_table::Ratio;

use crate::{Machine, Needs, Speed, Time};

pub(super) struct ShopValues {
    pub(super) machines: Vec<MachineValues>,
    pub(super) jobs: Vec<JobValues>,
}

#[derive(Clone)]
pub(super) struct MachineValues {
    /// As it is read, and as the model takes it.
    pub(super) speed: (Ratio, Speed),
    pub(super) from: Ratio,
    pub(super) down: Vec<[Ratio; 2]>,
}

#[derive(Clone, Default)]
pub(super) struct JobValues {
    pub(super) machines: Vec<usize>,
    pub(super) lengths: Vec<(usize, Ratio)>,
    pub(super) latest_end: Option<Ratio>,
    pub(super) fixed_start: Option<Ratio>,
}

impl Default for MachineValues {
    fn default() -> Self {
        Self { speed: (Ratio::whole(1), Speed::default()), from: Ratio::whole(0), down: Vec::new() }
    }
}

impl ShopValues {
    /// All that must fall on a time step.
    pub(super) fn times(&self) -> impl Iterator<Item = &Ratio> {
        let machines =
            self.machines.iter().flat_map(|own| own.down.iter().flatten().chain([&own.from]));
        machines.chain(self.jobs.iter().flat_map(|job| {
            let lengths = job.lengths.iter().map(|(_, length)| length);
            lengths.chain(&job.latest_end).chain(&job.fixed_start)
        }))
    }

    /// Whether a job may take another time than its usual duration.
    pub(super) fn has_own_lengths(&self) -> bool {
        self.machines.iter().any(|machine| machine.speed.1 != Speed::default())
            || self.jobs.iter().any(|job| !job.lengths.is_empty())
    }

    /// In whole `steps`, unless a value is out of range.
    pub(super) fn in_steps(
        &self,
        steps: impl Fn(Ratio) -> Option<Time>,
    ) -> Option<(Vec<Machine>, Vec<Needs>)> {
        let machines = self.machines.iter().map(|values| {
            let mut machine = Machine::default();
            (machine.speed, machine.from) = (values.speed.1, steps(values.from)?);
            for &[start, end] in &values.down {
                machine.down.push(steps(start)?..steps(end)?);
            }
            Some(machine)
        });
        let limit = |time: Option<Ratio>| time.map_or(Some(None), |time| steps(time).map(Some));
        let needs = self.jobs.iter().map(|values| {
            let mut needs = Needs::default();
            needs.machines.clone_from(&values.machines);
            for &(machine, length) in &values.lengths {
                needs.lengths.push((machine, steps(length)?));
            }
            (needs.latest_end, needs.fixed_start) =
                (limit(values.latest_end)?, limit(values.fixed_start)?);
            Some(needs)
        });
        machines.collect::<Option<_>>().zip(needs.collect())
    }
}
