//! Plans that follow a person's word, and no search.

use pwc_model::{Instance, JobId, Placement, Schedule, Time};

use crate::dispatch::from_old;
use crate::floor::{Floor, Seat, Timed, ready};
use crate::line::Line;
use crate::shop::Shop;

/// As `pwc_ils::refit`, but with the links. `None` if the instance has none.
pub fn refit(instance: &Instance, old: &[Option<Placement>]) -> Option<Schedule> {
    let shop = &Shop::new(instance, instance.web()?, true);
    Some(from_old(shop, old).schedule(shop))
}

/// As `pwc_ils::moved`, where the jobs that wait for this one or for its tools shift too. If the job is put before the end of
/// one that it waits for, it is left there for the check to refuse. `None` if the instance has no links.
pub fn moved(
    instance: &Instance,
    schedule: &Schedule,
    (job, to): (JobId, Placement),
    snap: Time,
) -> Option<Schedule> {
    let (shop, at) = (&Shop::new(instance, instance.web()?, true), schedule.placements());
    let (mut line, begins) = (Line::of(shop, schedule), schedule.changeovers(instance));
    // Whatever starts later than it must is meant to.
    let (mut floor, mut times) = (Floor::new(shop), vec![Timed::default(); shop.jobs() + 1]);
    for other in line.order.iter().map(|&job| job as usize) {
        let seat = &mut line.seats[other];
        if floor.fit(shop, (other, seat), ready(shop, other, &times), 0).start < at[other].start {
            seat.hold = at[other].start;
        }
        times[other] = floor.place(shop, other, seat, &times);
    }
    if to.start + snap < ready(shop, job, &times).0 && !shop.web.waits(job).is_empty() {
        let mut placements = at.to_vec();
        placements[job] = to;
        return Some(Schedule::new(placements));
    }
    line.seats[job] = Seat::new(shop, job, shop.station_of(to.machine))?;
    // On its new machine, it goes before those whose middle is after its own.
    let others = (0..shop.jobs()).filter(|&other| other != job && at[other].machine == to.machine);
    let is_before = |&other: &JobId| {
        times[other].start + times[other].end < 2 * to.start + line.seats[job].length
    };
    let after = others.clone().filter(is_before).map(|other| begins[other].1).max().unwrap_or(-1);
    let before = others
        .filter(|other| !is_before(other))
        .map(|other| begins[other].1)
        .min()
        .unwrap_or(Time::MAX / 4);
    let turn = (2 * to.start - 1).min(2 * before - 1).max(2 * after + 1);
    line.sort_by(shop, |other| if other == job { turn } else { 2 * begins[other].1 });
    if to.start - line.times(shop)[job].start > snap {
        line.seats[job].hold = to.start;
    }
    Some(line.schedule(shop))
}
