//! The states of a beam's layer differ in few jobs, but on a long queue hundreds of others are overdue in all of them. What
//! those lose is added up once for the layer.

use std::ops::RangeInclusive;

use pwc_model::{JobId, Time};

use crate::job_set::members;
use crate::job_slacks::{IMPOSSIBLE, JobSlacks};
use crate::layer::Layer;

pub(crate) struct Backlog<'a> {
    slacks: &'a JobSlacks,
    times: RangeInclusive<Time>,
    /// The jobs that are overdue in all states by the first of those times.
    jobs: Vec<u64>,
    /// `(time, job)`, rising, each with what they lose once that job can no longer start at that time. The first is before all times.
    losses: Vec<((Time, JobId), i64)>,
    lost: i64,
}

impl<'a> Backlog<'a> {
    /// For the states of a layer, where no job is longer than `longest`.
    pub(crate) fn of(layer: &Layer, slacks: &'a JobSlacks, longest: Time) -> Self {
        let times = (0..layer.len()).map(|state| layer.state(state).next.0);
        let (first, last) = times
            .fold((Time::MAX, Time::MIN), |(first, last), now| (first.min(now), last.max(now)));
        Self::new(slacks, &layer.unplaced_everywhere(), first..=last.saturating_add(longest))
    }

    /// For states that have placed none of the `shared` jobs, and whose moves mostly lead to these `times`.
    fn new(slacks: &'a JobSlacks, shared: &[u64], times: RangeInclusive<Time>) -> Self {
        let late = slacks.late(shared.len(), *times.start());
        let jobs = Vec::from_iter(late.iter().zip(shared).map(|(late, shared)| late & shared));
        let (mut losses, mut sum, mut largest) = (Vec::new(), 0, 0);
        for job in members(jobs.iter().copied()) {
            let loss = slacks.beyond_least(job, *times.start());
            (sum, largest) = (capped(sum + loss), largest.max(loss));
            let rises =
                slacks.rises(job, *times.start()).take_while(|(time, _)| time <= times.end());
            losses.extend(rises.map(|(time, rise)| ((time, job), rise)));
        }
        let lost = (sum - largest).min(IMPOSSIBLE);
        losses.push(((Time::MIN, 0), 0));
        losses.sort_unstable_by_key(|loss| loss.0);
        for (_, loss) in &mut losses {
            sum = capped(sum + *loss);
            *loss = sum;
        }
        Self { slacks, times, jobs, losses, lost }
    }

    /// The least that they lose after any move, which takes one of them at most.
    #[inline]
    pub(crate) fn lost(&self) -> i64 {
        self.lost
    }

    /// As [`JobSlacks::overdue`], for one of those states.
    #[inline]
    pub(crate) fn overdue(&self, unplaced: &[u64], at: (Time, JobId), enough: i64) -> i64 {
        if !self.times.contains(&at.0) {
            return self.slacks.overdue(unplaced.iter().copied(), at, enough);
        }
        let shared = self.losses[self.losses.partition_point(|loss| loss.0 < at) - 1].1;
        let own = unplaced.iter().zip(&self.jobs).map(|(unplaced, shared)| unplaced & !shared);
        shared + self.slacks.overdue(own, at, enough - shared)
    }
}

/// Still more than any budget, even without one job's part.
fn capped(sum: i64) -> i64 {
    sum.min(3 * IMPOSSIBLE)
}

#[cfg(test)]
mod tests {
    use pwc_model::testing::Draws;

    use super::*;
    use crate::job_slacks::JobSlacksBuilder;

    #[test]
    fn it_gives_the_sums_of_the_plain_count() {
        let (mut draws, mut builder) = (Draws::new(1), JobSlacksBuilder::new(100));
        for job in 0..100 {
            for start in (0..40).rev() {
                builder.add(job, start, start / 3 * 10 + draws.between(0, 25));
            }
        }
        let (slacks, mut word) = (builder.build(), || draws.between(0, (1 << 30) - 1) as u64);
        let shared = [word() << 34, word()];
        let backlog = Backlog::new(&slacks, &shared, 8..=30);
        for round in 0..500 {
            let unplaced = shared.map(|jobs| jobs | word());
            let at = ((round * 7 % 39) as Time, round % 5 * 20);
            let expected = slacks.overdue(unplaced.into_iter(), at, IMPOSSIBLE);
            assert_eq!(backlog.overdue(&unplaced, at, IMPOSSIBLE), expected, "{at:?}");
        }
    }
}
