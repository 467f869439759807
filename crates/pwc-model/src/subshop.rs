//! The machines and needs of a [subinstance](crate::Subinstance).

use std::borrow::Cow;

use crate::instance::{Instance, InstanceError};
use crate::job::{Job, JobId, Time};
use crate::machine::{Load, Machine, Run};
use crate::needs::Needs;
use crate::shop::Shop;

/// A job with the machine and the run that it must have.
pub(crate) type Taken = (JobId, (usize, Run));

/// How a subinstance counts time.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Clock {
    pub(crate) origin: Time,
    pub(crate) tick: Time,
}

impl Clock {
    pub(crate) fn shrink(self, time: Time) -> Time {
        (time - self.origin).max(0) / self.tick
    }

    pub(crate) fn grow(self, time: Time) -> Time {
        self.origin + self.tick * time
    }
}

/// It is known before the clock's tick is.
pub(crate) struct Subshop<'a> {
    shop: &'a Shop,
    ids: &'a [JobId],
    /// Each with the time by which any packed schedule ends on it.
    machines: Vec<(Cow<'a, Machine>, Time)>,
    /// Their numbers in the whole instance, rising, each with its place here.
    places: Vec<(usize, usize)>,
    origin: Time,
    /// Whether a job may be put off until its latest end.
    may_wait: bool,
}

impl<'a> Subshop<'a> {
    /// Each run that is `taken` counts as down time of its machine, or with changeovers as busy time.
    pub(crate) fn new(
        (whole, shop): (&Instance, &'a Shop),
        ids: &'a [JobId],
        (numbers, taken): (&[usize], &[Taken]),
        origin: Time,
    ) -> Self {
        let mut places = Vec::from_iter(numbers.iter().copied().zip(0..));
        places.sort_unstable();
        let may_wait = whole.objective().rewards_waiting();
        let mut own = Self { shop, ids, machines: Vec::new(), places, origin, may_wait };
        let mut machines =
            Vec::from_iter(numbers.iter().map(|&at| Cow::Borrowed(&shop.machines[at])));
        for (job, (machine, run)) in taken {
            let place = own.place(machine).expect("each kind keeps a machine");
            let machine = machines[place].to_mut();
            if shop.changeovers.is_none() {
                machine.down.push(run.start..run.end);
            } else if run.end > machine.from {
                (machine.from, machine.family) = (run.end, shop.needs[*job].family);
            }
        }
        let release = ids.iter().map(|&id| whole.waits_until(id)).fold(origin, Time::max);
        // Of a machine, a load only asks whether it has cutoffs.
        let strictest = machines
            .iter()
            .max_by_key(|machine| machine.cutoffs.len())
            .expect("there is a machine");
        let load = ids.iter().fold(Load { work: 1, ..Load::NONE }, |load, &id| {
            load.with(
                strictest,
                shop.longest_changeover(id),
                (shop.longest(id), shop.needs[id].pausing),
            )
        });
        for mut machine in machines {
            if let Cow::Owned(changed) = &mut machine {
                changed.tidy();
            }
            let end = machine.done_by(release, load);
            own.machines.push((machine, end));
        }
        own
    }

    fn place(&self, machine: &usize) -> Option<usize> {
        if let Some(&(_, place)) = self.places.get(*machine).filter(|listed| listed.0 == *machine) {
            return Some(place);
        }
        Some(self.places[self.places.binary_search_by_key(machine, |own| own.0).ok()?].1)
    }

    /// All that a tick must go into. A latest end that no job waits for may be rounded down.
    pub(crate) fn times(&self) -> impl Iterator<Item = Time> {
        let edges = self.machines.iter().flat_map(|(machine, end)| {
            let own = machine.seen_in(self.origin..*end, 1);
            own.down
                .into_iter()
                .chain(own.closed)
                .flat_map(|span| [span.start, span.end])
                .chain(own.uncounted.into_iter().chain(own.cutoffs).flat_map(<[Time; 2]>::from))
                .chain([own.from])
        });
        let mut speeds = Vec::from_iter(self.machines.iter().map(|(machine, _)| machine.speed));
        speeds.sort_unstable();
        speeds.dedup();
        let plain = || self.ids.iter().map(|&id| self.shop.lengths[id]);
        let own =
            self.ids.iter().flat_map(|&id| &self.shop.needs[id].lengths).map(|&(_, length)| length);
        let by_speed = speeds
            .into_iter()
            .flat_map(move |speed| plain().map(move |length| speed.time_for(length)));
        let ends = self.ids.iter().filter_map(|&id| self.shop.needs[id].latest_end);
        let ends = ends.filter(|_| self.may_wait).map(|end| (end - self.origin).max(0));
        let changeovers = self.shop.changeovers.iter().flat_map(|tables| tables.times());
        edges.chain(changeovers).chain(ends).chain(own).chain(plain()).chain(by_speed)
    }

    /// Each job comes with its id in the whole instance.
    pub(crate) fn instance(
        &self,
        jobs: impl Iterator<Item = (JobId, Job)>,
        clock: Clock,
    ) -> Result<Instance, InstanceError> {
        let place = |machine: &usize| self.place(machine);
        let described = jobs.map(|(id, job)| {
            let old = &self.shop.needs[id];
            let length =
                |(machine, length): &(usize, Time)| Some((place(machine)?, length / clock.tick));
            let is_missed = old.hard_start().is_some_and(|start| start < clock.grow(job.release));
            let needs = Needs {
                machines: old.machines.iter().filter_map(place).collect(),
                lengths: old.lengths.iter().filter_map(length).collect(),
                latest_end: if is_missed {
                    Some(0)
                } else {
                    old.latest_end.map(|end| clock.shrink(end))
                },
                fixed_start: old.fixed_start.map(|_| job.release),
                ..*old
            };
            (Job { length: self.shop.lengths[id] / clock.tick, ..job }, needs)
        });
        let seen = |(own, end): &(Cow<Machine>, Time)| own.seen_in(clock.origin..*end, clock.tick);
        Instance::described(
            self.machines.iter().map(seen).collect(),
            described.collect(),
            |families, machines| {
                self.shop.changeovers.as_ref()?.derived(clock.tick, families, machines)
            },
        )
    }
}
