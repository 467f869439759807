//! Dispatch with changeovers: a machine that is set up for a family runs more of it while it is there.

use pwc_model::{Instance, JobId, Lineup, Schedule, Time, Where};

use crate::tuning::{FIRST_TRIAL_STEPS, REACH_WITHIN};

/// Takes the jobs by their `targets`. Each is followed by those of its family that are released, and whose
/// targets are within some reach of its own. The best of several reaches counts, and may break a hard limit.
pub(crate) fn in_batches(
    instance: &Instance,
    targets: &[Time],
    place: impl Fn(JobId) -> Where,
) -> Schedule {
    let mut order = Vec::from_iter(0..targets.len());
    order.sort_by_key(|&job| targets[job]);
    let mut families = vec![Vec::new(); instance.families()];
    order.iter().rev().for_each(|&job| families[instance.family(job).place()].push(job));
    let work = instance.total_length();
    let first = (work / targets.len().max(1) as Time).max(1);
    // The reaches double up to a machine's work. Of a long list only some are tried, at even steps.
    let count = 1 + (work / instance.machines() as Time / first).max(1).ilog2() as usize;
    let tries =
        (FIRST_TRIAL_STEPS / (targets.len() * instance.machines()).max(1)).clamp(2, count + 1);
    let reaches = (1..=tries).map(|trial| first << (trial * (count + 1) / (tries + 1)));
    let schedules = [-1]
        .into_iter()
        .chain(reaches)
        .map(|reach| batched(instance, (&order, families.clone()), (targets, reach), &place));
    schedules.min_by_key(|schedule| schedule.rating(instance)).expect("there is a reach")
}

/// Each of the `families` has its jobs in the reverse of the `order`.
fn batched(
    instance: &Instance,
    (order, mut families): (&[JobId], Vec<Vec<JobId>>),
    (targets, reach): (&[Time], Time),
    place: impl Fn(JobId) -> Where,
) -> Schedule {
    let (mut lineup, mut passed) = (Lineup::new(instance), Vec::new());
    for &first in order {
        let family = &mut families[instance.family(first).place()];
        if family.pop_if(|job| *job == first).is_none() {
            continue;
        }
        let machine = lineup.add(first, place(first), targets[first]);
        let (kind, last) = (instance.kind_of(machine), targets[first].saturating_add(reach));
        while let Some(job) = family
            .pop_if(|job| targets[*job] <= last && passed.len() < REACH_WITHIN && !kind.is_siding())
        {
            let free = lineup.free(machine).expect("there are changeovers");
            let is_parked =
                matches!(place(job), Where::Kind(kind) if instance.kind(kind).is_siding());
            let is_ready = instance.jobs()[job].release <= free.time && !is_parked;
            match is_ready && kind.follow(job, free).is_some() {
                true => _ = lineup.add(job, Where::Machine(machine), 0),
                false => passed.push(job),
            }
        }
        family.extend(passed.drain(..).rev());
    }
    Schedule::of_lineup(instance, lineup)
}
