//! Moves jobs into the idle time of machines that differ, without moving any other job later.

use std::collections::{BTreeMap, BTreeSet};

use pwc_model::{Instance, JobId, Placement, Run, Schedule, Time};

use crate::tuning::CHOICES;

/// By start, each job of the feasible schedule takes the place in which it ends first, at no higher cost.
pub(crate) fn fill(instance: &Instance, schedule: &Schedule) -> Schedule {
    let mut order = schedule.start_order();
    order.retain(|&job| !schedule.run(instance, job).is_instant());
    let mut placements = schedule.placements().to_vec();
    let mut gaps = Gaps {
        instance,
        free: vec![0; instance.machines()],
        by_free: (0..instance.machines()).map(|machine| (0, machine)).collect(),
        starts_to_come: vec![vec![Time::MAX]; instance.machines()],
        closed: BTreeMap::new(),
    };
    order
        .iter()
        .rev()
        .for_each(|&job| gaps.starts_to_come[placements[job].machine].push(placements[job].start));
    for job in order {
        let home = placements[job].machine;
        gaps.starts_to_come[home].pop();
        let (machine, run) = gaps.best(job, home, schedule.run(instance, job));
        gaps.take(machine, run);
        placements[job] = Placement::new(machine, run.start);
    }
    Schedule::new(placements)
}

struct Gaps<'a> {
    instance: &'a Instance,
    /// For each machine, the end of the jobs so far, and the old starts of its others, falling.
    free: Vec<Time>,
    by_free: BTreeSet<(Time, usize)>,
    starts_to_come: Vec<Vec<Time>>,
    /// The gaps between the jobs so far, by their end and machine. Each has its start, and how many more
    /// jobs may try it.
    closed: BTreeMap<(Time, usize), (Time, usize)>,
}

impl Gaps<'_> {
    fn best(&mut self, id: JobId, home: usize, old: Run) -> (usize, Run) {
        let (instance, job) = (self.instance, self.instance.jobs()[id]);
        let first = instance.run(id, home, self.free[home]).expect("its old place is still free");
        let is_dearer = instance.cost(id, first) > instance.cost(id, old);
        let mut best = (home, if is_dearer { old } else { first });
        let first_end = job.release + job.length;
        if best.1.end == first_end {
            return best;
        }
        let mut consider = |machine: usize, from: Time, to: Time| {
            let is_better = |run: &Run| {
                run.end <= to
                    && run.end < best.1.end
                    && instance.cost(id, *run) <= instance.cost(id, best.1)
            };
            best = instance
                .run(id, machine, from)
                .filter(is_better)
                .map_or(best, |run| (machine, run));
        };
        for &(free, machine) in self.by_free.iter().take(CHOICES) {
            consider(machine, free, *self.starts_to_come[machine].last().expect("the last stays"));
        }
        let mut worn = Vec::new();
        for (&(to, machine), (from, tries)) in self.closed.range_mut((first_end, 0)..).take(CHOICES)
        {
            consider(machine, *from, to);
            *tries = tries.saturating_sub(1);
            worn.extend((*tries == 0).then_some((to, machine)));
        }
        let is_taken = |&(to, machine): &(Time, usize)| machine == best.0 && to >= best.1.end;
        worn.iter().filter(|gap| !is_taken(gap)).for_each(|gap| _ = self.closed.remove(gap));
        best
    }

    fn take(&mut self, machine: usize, run: Run) {
        let free = self.free[machine];
        let (from, to) = if run.start >= free {
            self.by_free.remove(&(free, machine));
            self.by_free.insert((run.end, machine));
            self.free[machine] = run.end;
            (free, run.end)
        } else {
            let gap = *self
                .closed
                .range((run.end, 0)..)
                .map(|gap| gap.0)
                .find(|gap| gap.1 == machine)
                .expect("it was tried");
            (self.closed.remove(&gap).expect("it is there").0, gap.0)
        };
        for (from, to) in
            [(from, run.start), (run.end, to)].into_iter().filter(|(from, to)| from < to)
        {
            self.closed.insert((to, machine), (from, CHOICES));
        }
    }
}

#[cfg(test)]
mod tests {
    use pwc_model::testing::{Draws, Sketch};

    use super::*;

    #[test]
    fn no_job_ends_later_and_none_would_end_earlier_in_a_gap_before_its_start() {
        let mut moved = 0;
        for seed in 0..3000 {
            let (instance, mut draws) = (Sketch::draw(9, seed).instance(), Draws::new(seed));
            let keys = [(); 9].map(|()| draws.between(0, 99));
            let before = Schedule::from_starts(&instance, |job| keys[job]);
            let Ok(cost) = before.check(&instance) else { continue };
            let after = fill(&instance, &before);
            assert!(after.check(&instance).unwrap() <= cost, "seed {seed}");
            moved += usize::from(after != before);
            let run = |job| after.run(&instance, job);
            assert!(
                (0..9).all(|job| run(job).end <= before.run(&instance, job).end),
                "seed {seed}"
            );
            let last = *before.start_order().last().unwrap();
            for (machine, sequence) in after.sequences().into_iter().enumerate() {
                let mut free = 0;
                for next in
                    sequence.into_iter().filter(|&job| job != last && !run(job).is_instant())
                {
                    let appended = instance
                        .run(last, machine, free)
                        .filter(|appended| appended.end <= run(next).start);
                    assert!(
                        appended.is_none_or(|appended| appended.end >= run(last).end),
                        "seed {seed}"
                    );
                    free = run(next).end;
                }
            }
        }
        assert!(moved > 500, "{moved}");
    }
}
