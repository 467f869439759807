//! What a list says beyond identical machines, in exact fractions of the results' unit.

use std::collections::BTreeMap;

use pwc_table::Ratio;

use super::links::LinkValues;
use crate::job_list::jobs::families::Families;
use crate::{Attribute, Changeovers, Combine, Machine, Needs, Pair, Pausing, Speed, Time};

pub(crate) struct ShopValues {
    pub(crate) machines: Vec<MachineValues>,
    pub(crate) jobs: Vec<JobValues>,
    pub(crate) changeovers: Option<ChangeoverValues>,
    pub(crate) links: LinkValues,
    /// As on each machine of the model.
    pub(crate) uncounted: Vec<[Ratio; 2]>,
    /// The start of the plan, if one is given.
    pub(crate) now: Option<Ratio>,
    /// By machine, and then in the order in which they go on.
    pub(crate) running: Vec<Running>,
    /// Each with its machine and its old start first, and in that order.
    pub(crate) frozen: Vec<(usize, Ratio, usize)>,
}

pub(crate) struct Running {
    pub(crate) job: usize,
    pub(crate) machine: usize,
    /// The part of its length that is behind it.
    pub(crate) worked: Ratio,
    pub(crate) began: Option<Ratio>,
}

/// The next changeover of an old plan, which is under way if it takes longer than what is `left`.
#[derive(Clone, Copy)]
pub(crate) struct Changing {
    pub(crate) family: usize,
    /// The machine's working time until the job after it was to start.
    pub(crate) left: Ratio,
    /// The most of it that the machine can have done, if anything limits that.
    pub(crate) free_for: Option<Ratio>,
}

/// As in [`Changeovers`].
pub(crate) struct ChangeoverValues {
    pub(crate) usual: Ratio,
    /// Each with the families' values.
    pub(crate) attributes: Vec<(Vec<Option<usize>>, PairTimes)>,
    pub(crate) combine: Combine,
}

/// A pair without a time is forbidden.
pub(crate) type PairTimes = BTreeMap<Pair, Option<Ratio>>;

#[derive(Clone)]
pub(crate) struct MachineValues {
    /// As it is read, and as the model takes it.
    pub(crate) speed: (Ratio, Speed),
    /// It and the down time may lie before zero.
    pub(crate) from: Option<Ratio>,
    pub(crate) down: Vec<[Ratio; 2]>,
    pub(crate) closed: Vec<[Ratio; 2]>,
    pub(crate) cutoffs: Vec<[Ratio; 2]>,
    pub(crate) family: Option<usize>,
    /// When it took that family on, if a job that is no longer planned gave it.
    pub(crate) set_up_at: Option<Ratio>,
    pub(crate) changing: Option<Changing>,
}

#[derive(Clone, Default)]
pub(crate) struct JobValues {
    pub(crate) machines: Vec<usize>,
    pub(crate) lengths: Vec<(usize, Ratio)>,
    pub(crate) latest_end: Option<Ratio>,
    pub(crate) fixed_start: Option<Ratio>,
    pub(crate) family: Option<usize>,
    pub(crate) pausing: Pausing,
    /// Where an old plan has started it, on its only machine.
    pub(crate) kept_start: Option<Ratio>,
}

impl Default for MachineValues {
    fn default() -> Self {
        let (from, down, closed, cutoffs, family, set_up_at, changing) = Default::default();
        Self {
            speed: (Ratio::whole(1), Speed::default()),
            from,
            down,
            closed,
            cutoffs,
            family,
            set_up_at,
            changing,
        }
    }
}

impl ShopValues {
    pub(crate) fn new(machines: Vec<MachineValues>, jobs: Vec<JobValues>) -> Self {
        let (changeovers, links, uncounted, now, running, frozen) = Default::default();
        Self { machines, jobs, changeovers, links, uncounted, now, running, frozen }
    }

    /// Identical machines, and jobs that ask for nothing.
    pub(crate) fn plain(machines: usize, jobs: usize) -> Self {
        Self::new(vec![MachineValues::default(); machines], vec![JobValues::default(); jobs])
    }

    /// The time that a job of this `usual` length takes on a machine, before any rounding.
    pub(crate) fn length(&self, job: usize, machine: usize, usual: Ratio) -> Option<Ratio> {
        let stated = self.jobs[job].lengths.iter().find(|it| it.0 == machine).map(|it| it.1);
        let speed = self.machines[machine].speed.0;
        stated.or_else(|| usual.times(speed.denominator().into(), speed.numerator().into()))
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

    /// The times that come from an old plan or from the floor, and must fall on a step.
    pub(crate) fn past_times(&self) -> impl Iterator<Item = &Ratio> {
        let changing = self.machines.iter().flat_map(|machine| &machine.changing);
        let longest = self.longest_changeover();
        let changing = changing.flat_map(|it| [&it.left].into_iter().chain(&it.free_for));
        let needs_now = self.changeovers.is_some()
            || self.links.has_mounts()
            || !self.running.is_empty()
            || !self.frozen.is_empty();
        (self.kept_starts().chain(changing.filter(move |&time| Some(*time) < longest)))
            .chain(self.running.iter().map(|it| &it.worked))
            .chain(self.now.iter().filter(move |_| needs_now))
    }

    /// All others that must.
    pub(crate) fn times(&self) -> impl Iterator<Item = &Ratio> {
        let machines = self.machines.iter().flat_map(|machine| {
            machine
                .down
                .iter()
                .chain(&machine.closed)
                .chain(&machine.cutoffs)
                .flatten()
                .chain(&machine.from)
        });
        let machines = machines.chain(self.uncounted.iter().flatten());
        let machines = machines.filter(|time| time.numerator() > 0);
        machines.chain(self.changeover_times()).chain(self.links.times()).chain(
            self.jobs.iter().flat_map(|job| {
                let lengths = job.lengths.iter().map(|(_, length)| length);
                lengths.chain(&job.latest_end).chain(&job.fixed_start)
            }),
        )
    }

    fn changeover_times(&self) -> impl Iterator<Item = &Ratio> {
        self.changeovers.iter().flat_map(|table| {
            table
                .attributes
                .iter()
                .flat_map(|(_, times)| times.values().flatten())
                .chain([&table.usual])
        })
    }

    /// No changeover takes longer.
    pub(crate) fn longest_changeover(&self) -> Option<Ratio> {
        let table = self.changeovers.as_ref()?;
        let mut parts =
            table.attributes.iter().filter_map(|(_, times)| times.values().flatten().max());
        parts.try_fold(table.usual, |sum, &part| sum.plus(part))
    }

    pub(crate) fn has_unpaused_jobs(&self) -> bool {
        self.jobs.iter().any(|job| job.pausing != Pausing::Pauses)
    }

    /// Those that may run the job.
    pub(crate) fn machines_of(&self, job: usize) -> impl Iterator<Item = usize> {
        let named = &self.jobs[job].machines;
        named.iter().copied().chain(0..if named.is_empty() { self.machines.len() } else { 0 })
    }

    /// Whether a job may take another time than its usual duration.
    pub(crate) fn has_own_lengths(&self) -> bool {
        self.machines.iter().any(|machine| machine.speed.1 != Speed::default())
            || self.jobs.iter().any(|job| !job.lengths.is_empty())
    }

    /// The time that each job takes at most on any machine, given their usual `lengths`.
    pub(crate) fn longest_lengths(&self, lengths: &[Ratio]) -> Vec<f64> {
        let slowest = self
            .machines
            .iter()
            .map(|machine| machine.speed.0.approximate())
            .fold(f64::MAX, f64::min);
        let longest = |(job, usual): (&JobValues, &Ratio)| {
            let lengths = job.lengths.iter().map(|(_, length)| length.approximate());
            lengths.fold(usual.approximate() / slowest, f64::max)
        };
        self.jobs.iter().zip(lengths).map(longest).collect()
    }

    /// From this time on, every job may start, and no machine is busy or down.
    pub(crate) fn clear_from(&self, releases: &[Ratio]) -> f64 {
        let machines = self
            .machines
            .iter()
            .flat_map(|machine| machine.down.iter().flatten().chain(&machine.from));
        let starts = self
            .jobs
            .iter()
            .flat_map(|job| &job.fixed_start)
            .chain(self.kept_starts())
            .chain(self.frozen.iter().map(|(_, start, _)| start))
            .chain(releases);
        machines.chain(starts).map(|time| time.approximate()).fold(0.0, f64::max)
    }

    /// Whether any job has a latest end, and any a fixed start.
    pub(crate) fn has_limits(&self) -> [bool; 2] {
        let any = |limit: fn(&JobValues) -> Option<Ratio>| {
            self.jobs.iter().any(|job| limit(job).is_some())
        };
        [any(|job| job.latest_end), any(|job| job.fixed_start)]
    }

    pub(crate) fn machines_in_steps(
        &self,
        steps: impl Fn(Ratio) -> Option<Time>,
    ) -> Option<Vec<Machine>> {
        let from_zero = |time: Ratio| steps(time.max(Ratio::whole(0)));
        let machines = self.machines.iter().map(|values| {
            let mut machine = Machine::default();
            (machine.speed, machine.from, machine.family) =
                (values.speed.1, values.from.map_or(Some(0), from_zero)?, values.family);
            let span = |&[start, end]: &[Ratio; 2]| Some(from_zero(start)?..from_zero(end)?);
            machine.down = values.down.iter().map(span).collect::<Option<_>>()?;
            machine.closed = values.closed.iter().map(span).collect::<Option<_>>()?;
            let point = |&[time, length]: &[Ratio; 2]| Some((from_zero(time)?, steps(length)?));
            machine.uncounted = self.uncounted.iter().map(point).collect::<Option<_>>()?;
            machine.cutoffs = values.cutoffs.iter().map(point).collect::<Option<_>>()?;
            Some(machine)
        });
        machines.collect()
    }

    /// In whole `steps`, unless a value is out of range.
    pub(crate) fn in_steps(
        &self,
        steps: impl Fn(Ratio) -> Option<Time>,
    ) -> Option<(Vec<Machine>, Vec<Needs>, Changeovers)> {
        let limit = |time: Option<Ratio>| time.map_or(Some(None), |time| steps(time).map(Some));
        let needs = self.jobs.iter().map(|values| {
            let mut needs = Needs::default();
            (needs.machines, needs.family, needs.pausing) =
                (values.machines.clone(), values.family, values.pausing);
            for &(machine, length) in &values.lengths {
                needs.lengths.push((machine, steps(length)?));
            }
            (needs.latest_end, needs.fixed_start) =
                (limit(values.latest_end)?, limit(values.kept_start.or(values.fixed_start))?);
            Some(needs)
        });
        let mut changeovers = Changeovers::default();
        if let Some(ChangeoverValues { usual, attributes, combine }) = &self.changeovers {
            (changeovers.usual, changeovers.combine) = (steps(*usual)?, *combine);
            for (values, times) in attributes {
                let time = |time: Option<Ratio>| time.map_or(Some(Changeovers::NEVER), &steps);
                let mut attribute = Attribute::default();
                attribute.values.clone_from(values);
                attribute.times = times
                    .iter()
                    .map(|(&pair, &it)| Some((pair, time(it)?)))
                    .collect::<Option<_>>()?;
                changeovers.attributes.push(attribute);
            }
        }
        Some((self.machines_in_steps(&steps)?, needs.collect::<Option<_>>()?, changeovers))
    }
}
