//! The time that a machine has had, or will have, between two points.

use pwc_table::{Ratio, Unit};

use super::shop::MachineValues;
use crate::Pausing;
use crate::job_list::clock::hours::Hours;
use crate::job_list::clock::origin::Origin;
use crate::job_list::clock::timeline::{Timeline, instant};

/// Without shifts, all time is working time.
pub(crate) struct WorkingTime<'a>(pub(crate) Option<Shifts<'a>>);

/// When each machine works, on the clock of the list.
pub(crate) struct Shifts<'a> {
    pub(super) origin: &'a Origin,
    unit: Unit,
    /// One for each set of hours.
    pub(super) timelines: Vec<Timeline>,
    /// Each machine's place among those; empty if all have the first.
    places: Vec<usize>,
    /// The start of the plan, with all time counted.
    now: Option<Ratio>,
}

impl<'a> Shifts<'a> {
    /// `None` if the list has no working hours. The machines may have their `own`.
    pub(crate) fn new(
        (origin, unit): (&'a Origin, Unit),
        own: Option<&[Hours]>,
        now: Option<Ratio>,
    ) -> Option<Self> {
        let mut distinct = Vec::new();
        let places = Vec::from_iter(own.into_iter().flatten().map(|hours| {
            distinct.iter().position(|known| *known == hours).unwrap_or_else(|| {
                distinct.push(hours);
                distinct.len() - 1
            })
        }));
        distinct.extend(own.is_none().then_some(origin.shifts.as_ref()?.0.calendar.hours()));
        let timelines = distinct.into_iter().map(|hours| origin.timeline_with(hours)).collect();
        Some(Self { origin, unit, timelines, places, now })
    }

    /// The place of the machine's timeline.
    pub(super) fn place_of(&self, machine: usize) -> usize {
        self.places.get(machine).copied().unwrap_or(0)
    }

    pub(super) fn nanos(&self, length: Ratio) -> i128 {
        i128::from(length.numerator()) * self.unit.nanos() / i128::from(length.denominator())
    }

    pub(super) fn length(&self, nanos: i128) -> Option<Ratio> {
        Ratio::new(nanos, self.unit.nanos())
    }

    /// Where work stops at this time, when it goes on.
    pub(super) fn instant(&self, time: Ratio) -> i128 {
        self.origin.instant_after(self.nanos(time), Timeline::resumption)
    }

    pub(super) fn time(&self, instant: i128) -> Option<Ratio> {
        self.length(self.origin.nanos_to(instant))
    }

    /// The instant of a time in which all time is counted.
    pub(super) fn on_clock(&self, time: Ratio) -> i128 {
        instant(self.origin.moment) + self.nanos(time)
    }

    fn timeline(&self, machine: usize) -> &Timeline {
        &self.timelines[self.place_of(machine)]
    }
}

impl WorkingTime<'_> {
    /// The time in which the machine is not down and works on a job that pauses so. It is zero if the span runs backwards.
    pub(crate) fn within(
        &self,
        (place, machine): (usize, &MachineValues),
        [from, until]: [Ratio; 2],
        pausing: Pausing,
    ) -> Option<Ratio> {
        let mut down =
            Vec::from_iter(machine.down.iter().filter(|it| it[1] > from && it[0] < until));
        down.sort_unstable();
        let (mut total, mut free) = (Ratio::whole(0), from);
        for &[stop, resumption] in down.into_iter().chain([&[until; 2]]) {
            if free < stop {
                total = total.plus(self.open(place, [free, stop], pausing)?)?;
            }
            free = free.max(resumption);
        }
        Some(total)
    }

    /// The time of the list at a time in which all time is counted.
    pub(crate) fn at(&self, on_the_clock: Ratio) -> Option<Ratio> {
        self.0
            .as_ref()
            .map_or(Some(on_the_clock), |shifts| shifts.time(shifts.on_clock(on_the_clock)))
    }

    /// The time in which any machine works goes on by so much from this time.
    pub(crate) fn after(&self, time: Ratio, working: Ratio) -> Option<Ratio> {
        let Some(shifts) = &self.0 else { return time.plus(working) };
        let (shared, _) = shifts.origin.shifts.as_ref()?;
        let worked = shared.worked(shifts.instant(time)) + shifts.nanos(working);
        shifts.time(shared.closing(worked)).map(|later| later.max(time))
    }

    /// The time from the start of the plan, `now`, until it begins to count.
    pub(crate) fn uncounted_after(&self, now: Ratio) -> Option<Ratio> {
        let on = |shifts: &Shifts| {
            shifts.length((shifts.instant(now) - shifts.on_clock(shifts.now?)).max(0))
        };
        self.0.as_ref().map_or(Some(Ratio::whole(0)), on)
    }

    /// Whether work of this length from `time` on meets a closing of the machine.
    pub(crate) fn closes_within(&self, machine: usize, time: Ratio, length: Ratio) -> bool {
        self.0.as_ref().is_some_and(|shifts| {
            let timeline = shifts.timeline(machine);
            let worked = timeline.worked(shifts.instant(time));
            timeline.next_stop(worked).is_some_and(|stop| stop < worked + shifts.nanos(length))
        })
    }

    fn open(&self, machine: usize, span: [Ratio; 2], pausing: Pausing) -> Option<Ratio> {
        let Some(shifts) = &self.0 else { return span[1].minus(span[0]) };
        let [from, until] = span.map(|time| match pausing {
            Pausing::RunsOn => shifts.instant(time),
            _ => shifts.timeline(machine).worked(shifts.instant(time)),
        });
        shifts.length(until - from)
    }
}
