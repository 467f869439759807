//! Picks the split of a node.

use pwc_model::{Instance, JobId, Penalty, Time};

use super::split::{Room, Split};
use super::tuning::*;
use crate::fractional::{Fractional, Start};
use crate::tuning::NO_CHANCE;

/// A split, and the answer that most of the fractional solution has.
pub(crate) type Choice = (Split, bool);

/// Splits the job whose cost varies most in the fractional solution, or else the widest window, or else
/// any choice of kinds. `None` if each job has one start on one kind left.
pub(crate) fn choose(instance: &Instance, solution: &Fractional, rooms: &[Room]) -> Option<Choice> {
    let dealt = dealt_in_order(instance, solution).into_iter().zip(rooms);
    let rated = dealt.enumerate().flat_map(|(job, (mut starts, room))| {
        starts.retain(|own| room.holds(own.time, own.kind as usize) && own.share > NO_CHANCE);
        [clearest_divide(instance, job, &starts), evenest_kind(instance, job, &starts)]
    });
    let widest = || {
        let (job, room) =
            rooms.iter().enumerate().max_by_key(|(_, room)| room.last - room.first)?;
        (room.first < room.last)
            .then_some((Split::After(job, room.first.midpoint(room.last)), false))
    };
    let undecided = || {
        let job = rooms.iter().position(|room| room.is_on.count_ones() > 1)?;
        Some((Split::On(job, rooms[job].is_on.first_one()? as u32), true))
    };
    let best = rated.flatten().max_by(|a, b| a.0.total_cmp(&b.0));
    best.map(|(_, choice)| choice).or_else(widest).or_else(undecided)
}

/// Each job's starts, with those of equal jobs dealt out again in order. The fractional solution
/// treats them alike, but a split moves them in order, and so is one on how many start by a time.
fn dealt_in_order(instance: &Instance, solution: &Fractional) -> Vec<Vec<Start>> {
    let jobs = instance.jobs();
    let (mut ids, mut dealt) = (Vec::from_iter(0..jobs.len()), vec![Vec::new(); jobs.len()]);
    let key = |&id: &JobId| (jobs[id].length, jobs[id].weight, jobs[id].due, jobs[id].release);
    ids.sort_by_key(key);
    for equal in ids.chunk_by(|a, b| key(a) == key(b) && instance.may_swap(*a, *b)) {
        let mut starts: Vec<_> =
            equal.iter().flat_map(|&id| solution.starts(id)).copied().collect();
        starts.sort_by_key(|start| start.time);
        let (mut place, mut room) = (0, 1.0);
        for mut start in starts {
            while start.share > room && place + 1 < equal.len() {
                dealt[equal[place]].push(Start { share: room, ..start });
                (place, start.share, room) = (place + 1, start.share - room, 1.0);
            }
            dealt[equal[place]].push(start);
            room -= start.share;
        }
    }
    dealt
}

/// The time that parts a job's starts into two groups which are both large and differ much in
/// cost, with a rating of that. `starts` rise.
fn clearest_divide(instance: &Instance, job: JobId, starts: &[Start]) -> Option<(f64, Choice)> {
    let cost = |start: &Start| {
        let length = instance.kind(start.kind as usize).length(job).unwrap_or(0);
        // Early and late starts are far apart, even where they cost the same.
        let penalty = Penalty { early: -instance.penalty(job).early, ..instance.penalty(job) };
        let cost = penalty.at(Time::from(start.time) + length);
        start.share * (cost as f64 + ON_TIME_SLOPE * f64::from(start.time))
    };
    let total: f64 = starts.iter().map(|start| start.share).sum();
    let moment: f64 = starts.iter().map(cost).sum();
    let (mut early, mut early_moment) = (0.0, 0.0);
    let divides = starts.array_windows().filter_map(|[start, next]| {
        early += start.share;
        early_moment += cost(start);
        let distance = (moment - early_moment) / (total - early) - early_moment / early;
        let choice = (Split::After(job, start.time.midpoint(next.time)), early < 0.5);
        (start.time < next.time).then_some((rating(early, total, distance), choice))
    });
    divides.max_by(|a, b| a.0.total_cmp(&b.0))
}

/// The kind that has the nearest to half of a job, if it is on several, with a rating of that.
fn evenest_kind(instance: &Instance, job: JobId, starts: &[Start]) -> Option<(f64, Choice)> {
    let mut shares = vec![0.0; instance.kinds().len()];
    starts.iter().for_each(|start| shares[start.kind as usize] += start.share);
    let (total, own) = (shares.iter().sum(), instance.jobs()[job]);
    let distance = KIND_DISTANCE * own.weight.max(1) as f64 * own.length as f64;
    let rated = (0..).zip(shares).filter(|&(_, share)| 0.0 < share && share < total);
    let rated = rated
        .map(|(kind, share)| (rating(share, total, distance), (Split::On(job, kind), share > 0.5)));
    rated.max_by(|a, b| a.0.total_cmp(&b.0))
}

fn rating(share: f64, total: f64, distance: f64) -> f64 {
    share * (total - share) * distance * distance
}
