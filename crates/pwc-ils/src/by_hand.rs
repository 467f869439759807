//! A move that a person asks for.

use std::collections::VecDeque;

use pwc_model::{Instance, JobId, Kind, Placement, Schedule, Time};

/// The schedule with a job near this place, on a machine that can run it. It may break a hard limit.
///
/// The job goes before those whose middle is after its own. It starts as early as it can there, unless that is more than
/// `snap` before the time asked. The others keep their order, close the gap that it leaves, and keep any wait that was
/// made on purpose. One that would push a job from its fixed start goes after that.
#[doc(hidden)]
pub fn moved(
    instance: &Instance,
    schedule: &Schedule,
    (job, to): (JobId, Placement),
    snap: Time,
) -> Schedule {
    let (mut placements, sequences) = (schedule.placements().to_vec(), schedule.sequences());
    let mut machines = vec![placements[job].machine, to.machine];
    machines.dedup();
    for machine in machines {
        let kind = instance.kind_of(machine);
        let mut jobs =
            with_holds(&kind, schedule, sequences.get(machine).map_or(&[], Vec::as_slice));
        jobs.retain(|&(other, _)| other != job);
        if machine == to.machine {
            let middle = |job: JobId, start: Time| 2 * start + kind.length(job).unwrap_or(0);
            let is_before = |&(other, _): &(JobId, Time)| {
                middle(other, placements[other].start) < middle(job, to.start)
            };
            jobs.insert(jobs.iter().take_while(|&other| is_before(other)).count(), (job, to.start));
        }
        let mut free = kind.at_first();
        while let Some((mut next, mut hold)) = jobs.pop_front() {
            let run = |job, free, hold| {
                kind.follow_without_limits(job, kind.held(free, job, hold))
                    .expect("it can run there")
            };
            if let Some(place) =
                jobs.iter().position(|&(other, _)| instance.fixed_start(other).is_some())
                && next != job
                && instance.fixed_start(next).is_none()
                && kind.follow(jobs[place].0, kind.after(next, run(next, free, hold))).is_none()
            {
                let fixed = jobs.remove(place).expect("it was found");
                jobs.push_front((next, hold));
                (next, hold) = fixed;
            }
            let (earliest, held) = (run(next, free, 0), run(next, free, hold));
            let chosen = if next == job && hold - earliest.start <= snap { earliest } else { held };
            placements[next] = Placement::new(machine, chosen.start);
            free = if chosen.is_instant() { free } else { kind.after(next, chosen) };
        }
    }
    Schedule::new(placements)
}

/// Each of a machine's jobs, with its start if it waits on purpose, and else zero.
fn with_holds(kind: &Kind, schedule: &Schedule, jobs: &[JobId]) -> VecDeque<(JobId, Time)> {
    let (mut free, may_wait) = (kind.at_first(), kind.instance().objective().rewards_waiting());
    let held = jobs.iter().map(|&job| {
        let run = schedule.run(kind.instance(), job);
        let waits = may_wait
            || kind
                .follow_without_limits(job, free)
                .is_some_and(|earliest| earliest.start < run.start);
        free = if run.is_instant() { free } else { kind.after(job, run) };
        (job, if waits { run.start } else { 0 })
    });
    held.collect()
}

#[cfg(test)]
mod tests {
    use pwc_model::testing::{Draws, Sketch};

    use super::*;

    #[test]
    fn others_close_the_gap_make_room_and_keep_their_waits() {
        let instance: Instance = "4 2\n4 1 0\n4 1 0\n4 1 0\n4 1 0".parse().unwrap();
        let places = |all: [(usize, Time); 4]| {
            Schedule::new(all.map(|(machine, start)| Placement::new(machine, start)).into())
        };
        let schedule = places([(0, 0), (0, 4), (0, 20), (1, 0)]);
        let to =
            |machine, start| moved(&instance, &schedule, (0, Placement::new(machine, start)), 1);
        assert_eq!(to(1, 0), places([(1, 0), (0, 0), (0, 20), (1, 4)]));
        assert_eq!(to(1, 5), places([(1, 4), (0, 0), (0, 20), (1, 0)]));
        assert_eq!(to(0, 18), places([(0, 18), (0, 0), (0, 22), (1, 0)]));
    }

    #[test]
    fn a_move_breaks_at_most_a_hard_limit() {
        for seed in 0..3000 {
            let (instance, mut draws) =
                (Sketch::draw_all(7, seed).instance().overrun(), Draws::new(seed));
            let to = Placement::new(
                draws.between(1, instance.machines() as i64) as usize - 1,
                draws.between(0, 20),
            );
            if instance.length(0, to.machine).is_some() {
                let schedule = moved(&instance, &crate::dispatch(&instance), (0, to), 1);
                assert!(
                    schedule.check(&instance).is_ok()
                        && schedule.placements()[0].machine == to.machine,
                    "seed {seed}"
                );
            }
        }
    }
}
