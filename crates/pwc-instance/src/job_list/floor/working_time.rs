//! The time that a machine has had, or will have, between two points.

use pwc_table::{Ratio, Unit};

use crate::job_list::clock::hours::Hours;
use crate::job_list::clock::origin::Origin;
use crate::job_list::model::shop::MachineValues;

pub(crate) struct WorkingTime<'a> {
    /// Each machine's, if they differ, with the clock of the list.
    pub(crate) own_hours: Option<(&'a [Hours], &'a Origin, Unit)>,
}

impl WorkingTime<'_> {
    /// The time in which the machine is neither closed nor down. It is zero if the span runs backwards.
    pub(crate) fn within(
        &self,
        (place, machine): (usize, &MachineValues),
        [from, until]: [Ratio; 2],
    ) -> Option<Ratio> {
        let mut down =
            Vec::from_iter(machine.down.iter().filter(|it| it[1] > from && it[0] < until));
        down.sort_unstable();
        let (mut total, mut free) = (Ratio::whole(0), from);
        for &[stop, resumption] in down.into_iter().chain([&[until; 2]]) {
            if free < stop {
                total = total.plus(self.open(place, [free, stop])?)?;
            }
            free = free.max(resumption);
        }
        Some(total)
    }

    fn open(&self, machine: usize, span: [Ratio; 2]) -> Option<Ratio> {
        let Some((hours, origin @ Origin { timeline: Some((shared, at_origin)), .. }, unit)) =
            self.own_hours
        else {
            return span[1].minus(span[0]);
        };
        let timeline = origin.timeline_with(&hours[machine]);
        let [from, until] = span.map(|time| {
            let nanos =
                i128::from(time.numerator()) * unit.nanos() / i128::from(time.denominator());
            timeline.worked(shared.resumption(at_origin + nanos))
        });
        Ratio::new(until - from, unit.nanos())
    }
}
