//! A plan as one order of all jobs, each with its seat. Its times follow from that.

use pwc_model::{Cost, JobId, Schedule, Time};

use crate::floor::{Floor, Seat, Timed};
use crate::shop::Shop;

#[derive(Clone)]
pub(crate) struct Line {
    /// Each job stands after all that it waits for.
    pub(crate) order: Vec<u32>,
    pub(crate) seats: Vec<Seat>,
}

/// The time by which hard limits are missed, and then the cost. The lesser of two is the better plan.
pub(crate) type Rating = (Time, Cost);

impl Line {
    /// Each job on the station of its machine, by the beginning of its changeover. The schedule may break any rule but a job's choice of machines.
    pub(crate) fn of(shop: &Shop, schedule: &Schedule) -> Self {
        let (at, changeovers) =
            (|job: JobId| schedule.placements()[job], schedule.changeovers(shop.instance));
        let seat = |job| {
            let seat = Seat::new(shop, job, shop.station_of(at(job).machine))
                .expect("the machine can run the job");
            let gains = shop.instance.penalty(job).early > 0;
            Seat {
                hold: if gains {
                    at(job).start.min(shop.instance.jobs()[job].due).min(shop.instance.latest_end())
                } else {
                    0
                },
                ..seat
            }
        };
        let mut line = Self {
            order: shop.web.order().iter().map(|&job| job as u32).collect(),
            seats: (0..shop.jobs()).map(seat).collect(),
        };
        line.sort_by(shop, |job| changeovers[job].1);
        line
    }

    /// As far as no job then stands before one that it waits for.
    pub(crate) fn sort_by(&mut self, shop: &Shop, time: impl Fn(JobId) -> Time) {
        let mut keys = vec![0; self.order.len()];
        for job in self.order.iter().map(|&job| job as usize) {
            keys[job] =
                shop.web.waits(job).iter().map(|wait| keys[wait.after]).fold(time(job), Time::max);
        }
        self.order.sort_by_key(|&job| keys[job as usize]);
    }

    /// By job, with one more for nobody.
    pub(crate) fn times(&self, shop: &Shop) -> Vec<Timed> {
        let (mut floor, mut times) = (Floor::new(shop), vec![Timed::default(); shop.jobs() + 1]);
        for job in self.order.iter().map(|&job| job as usize) {
            times[job] = floor.place(shop, job, &self.seats[job], &times);
        }
        times
    }

    pub(crate) fn rating(&self, shop: &Shop) -> Rating {
        rating(shop, &self.times(shop))
    }

    /// It may miss a hard limit.
    pub(crate) fn schedule(&self, shop: &Shop) -> Schedule {
        Schedule::new(
            self.times(shop)[..shop.jobs()].iter().map(|timed| timed.placement(shop)).collect(),
        )
    }
}

/// A forbidden changeover counts as one unit of time.
pub(crate) fn rating(shop: &Shop, times: &[Timed]) -> Rating {
    let (mut overrun, mut cost): (Time, _) = (0, None);
    for &job in &shop.paying {
        if shop.instance.has_hard_limits() {
            overrun = overrun.saturating_add(
                shop.overrun(job, times[job].run()) + Time::from(times[job].is_forbidden),
            );
        }
        cost = shop.with_cost(cost, job, times[job].run());
    }
    (overrun, cost.unwrap_or(0))
}

#[cfg(test)]
mod tests {
    use pwc_model::testing::Draws;
    use pwc_model::{Hold, Instance, Job, Links, Tool};

    use super::*;

    #[test]
    fn jobs_in_any_order_share_a_pool_and_its_gaps() {
        for seed in 0..300 {
            let (mut draws, mut links) = (Draws::new(seed), Links::default());
            let jobs =
                (0..40).map(|_| Job::new(draws.between(1, 4), 1, draws.between(0, 60))).collect();
            (links.tools, links.holds) = (
                vec![Tool::new(4)],
                (0..40).map(|job| Hold::new(job, 0, draws.between(1, 3) as usize)).collect(),
            );
            let instance = Instance::new(40, jobs).unwrap().with_links(links).unwrap();
            let shop = &Shop::new(&instance, instance.web().unwrap(), false);
            let line = Line {
                order: (0..40).collect(),
                seats: (0..40).map(|job| Seat::new(shop, job, 0).unwrap()).collect(),
            };
            assert!(line.schedule(shop).check(&instance).is_ok(), "seed {seed}");
        }
    }
}
