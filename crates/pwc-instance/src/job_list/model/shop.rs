//! What a list says beyond identical machines, in exact fractions of the results' unit.

use std::collections::BTreeMap;

use pwc_table::Ratio;

use crate::job_list::jobs::families::Families;
use crate::{Changeovers, Machine, Needs, Speed, Time};

pub(crate) struct ShopValues {
    pub(crate) machines: Vec<MachineValues>,
    pub(crate) jobs: Vec<JobValues>,
    pub(crate) changeovers: Option<ChangeoverValues>,
}

/// As in [`Changeovers`].
pub(crate) struct ChangeoverValues {
    pub(crate) usual: Ratio,
    pub(crate) listed: BTreeMap<(usize, usize), Ratio>,
}

#[derive(Clone)]
pub(crate) struct MachineValues {
    /// As it is read, and as the model takes it.
    pub(crate) speed: (Ratio, Speed),
    pub(crate) from: Ratio,
    pub(crate) down: Vec<[Ratio; 2]>,
    pub(crate) closed: Vec<[Ratio; 2]>,
    pub(crate) family: Option<usize>,
}

#[derive(Clone, Default)]
pub(crate) struct JobValues {
    pub(crate) machines: Vec<usize>,
    pub(crate) lengths: Vec<(usize, Ratio)>,
    pub(crate) latest_end: Option<Ratio>,
    pub(crate) fixed_start: Option<Ratio>,
    pub(crate) family: Option<usize>,
    /// Where an old plan has started it, on its only machine.
    pub(crate) kept_start: Option<Ratio>,
}

impl Default for MachineValues {
    fn default() -> Self {
        let (speed, from) = ((Ratio::whole(1), Speed::default()), Ratio::whole(0));
        Self { speed, from, down: Vec::new(), closed: Vec::new(), family: None }
    }
}

impl ShopValues {
    /// Identical machines, and jobs that ask for nothing.
    pub(crate) fn plain(machines: usize, jobs: usize) -> Self {
        Self {
            machines: vec![MachineValues::default(); machines],
            jobs: vec![JobValues::default(); jobs],
            changeovers: None,
        }
    }

    pub(crate) fn change_over(&mut self, families: &Families, changeovers: ChangeoverValues) {
        self.jobs.iter_mut().zip(&families.of_jobs).for_each(|(job, &family)| job.family = family);
        self.machines
            .iter_mut()
            .zip(&families.of_machines)
            .for_each(|(machine, &family)| machine.family = family);
        self.changeovers = Some(changeovers);
    }

    pub(crate) fn kept_starts(&self) -> impl Iterator<Item = &Ratio> {
        self.jobs.iter().flat_map(|job| &job.kept_start)
    }

    /// All that must fall on a time step, but for the kept starts.
    pub(crate) fn times(&self) -> impl Iterator<Item = &Ratio> {
        let machines = self.machines.iter().flat_map(|machine| {
            machine.down.iter().chain(&machine.closed).flatten().chain([&machine.from])
        });
        machines.chain(self.changeover_times()).chain(self.jobs.iter().flat_map(|job| {
            let lengths = job.lengths.iter().map(|(_, length)| length);
            lengths.chain(&job.latest_end).chain(&job.fixed_start)
        }))
    }

    fn changeover_times(&self) -> impl Iterator<Item = &Ratio> {
        self.changeovers.iter().flat_map(|table| table.listed.values().chain([&table.usual]))
    }

    /// Whether a job may take another time than its usual duration.
    pub(crate) fn has_own_lengths(&self) -> bool {
        self.machines.iter().any(|machine| machine.speed.1 != Speed::default())
            || self.jobs.iter().any(|job| !job.lengths.is_empty())
    }

    /// The time that all jobs take at most on one machine, given their usual `lengths`.
    pub(crate) fn most_work(&self, lengths: &[Ratio]) -> f64 {
        let slowest = self
            .machines
            .iter()
            .map(|machine| machine.speed.0.approximate())
            .fold(f64::MAX, f64::min);
        let longest = |(job, usual): (&JobValues, &Ratio)| {
            let lengths = job.lengths.iter().map(|(_, length)| length.approximate());
            lengths.fold(usual.approximate() / slowest, f64::max)
        };
        let changeover = self.changeover_times().map(|time| time.approximate()).fold(0.0, f64::max);
        self.jobs.iter().zip(lengths).map(|job| longest(job) + changeover).sum()
    }

    /// From this time on, every job may start, and no machine is busy or down.
    pub(crate) fn clear_from(&self, releases: &[Ratio]) -> f64 {
        let machines = self
            .machines
            .iter()
            .flat_map(|machine| machine.down.iter().flatten().chain([&machine.from]));
        let starts = self
            .jobs
            .iter()
            .flat_map(|job| &job.fixed_start)
            .chain(self.kept_starts())
            .chain(releases);
        machines.chain(starts).map(|time| time.approximate()).fold(0.0, f64::max)
    }

    /// In whole `steps`, unless a value is out of range.
    pub(crate) fn in_steps(
        &self,
        steps: impl Fn(Ratio) -> Option<Time>,
    ) -> Option<(Vec<Machine>, Vec<Needs>, Changeovers)> {
        let machines = self.machines.iter().map(|values| {
            let mut machine = Machine::default();
            (machine.speed, machine.from, machine.family) =
                (values.speed.1, steps(values.from)?, values.family);
            let span = |&[start, end]: &[Ratio; 2]| Some(steps(start)?..steps(end)?);
            machine.down = values.down.iter().map(span).collect::<Option<_>>()?;
            machine.closed = values.closed.iter().map(span).collect::<Option<_>>()?;
            Some(machine)
        });
        let limit = |time: Option<Ratio>| time.map_or(Some(None), |time| steps(time).map(Some));
        let needs = self.jobs.iter().map(|values| {
            let mut needs = Needs::default();
            (needs.machines, needs.family) = (values.machines.clone(), values.family);
            for &(machine, length) in &values.lengths {
                needs.lengths.push((machine, steps(length)?));
            }
            (needs.latest_end, needs.fixed_start) =
                (limit(values.latest_end)?, limit(values.kept_start.or(values.fixed_start))?);
            Some(needs)
        });
        let mut changeovers = Changeovers::default();
        if let Some(ChangeoverValues { usual, listed }) = &self.changeovers {
            changeovers.usual = steps(*usual)?;
            changeovers.listed = listed
                .iter()
                .map(|(&pair, &time)| Some((pair, steps(time)?)))
                .collect::<Option<_>>()?;
        }
        Some((machines.collect::<Option<_>>()?, needs.collect::<Option<_>>()?, changeovers))
    }
}
