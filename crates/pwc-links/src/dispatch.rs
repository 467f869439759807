//! A plan in one pass: next goes the job that can start soonest, less a credit for being urgent.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use pwc_model::{Job, JobId, Pace, Placement, Stop, Time};

use crate::floor::{Floor, Seat, Timed, ready};
use crate::line::Line;
use crate::shop::Shop;
use crate::tuning::{MOST_CHOICES, MOST_LOOKS};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Manner {
    /// For how long a machine waits for a job whose turn is one unit of time sooner.
    pub(crate) patience: f64,
    /// How much it counts against a machine that a job needs a changeover there, or more time than elsewhere.
    pub(crate) thrift: f64,
    /// A job that needs no changeover follows at once if its turn is at most so many mean lengths later than that of the one before.
    pub(crate) reach: f64,
}

/// The `turns` are times. A job with a `given` station goes there. After a `stop`, it hurries through the rest.
pub(crate) fn dispatch(
    shop: &Shop,
    turns: &[f64],
    manner: Manner,
    given: impl Fn(JobId) -> Option<u32>,
    stop: &Stop,
) -> Line {
    let jobs = shop.jobs();
    let mut pass = Pass {
        shop,
        manner,
        floor: Floor::new(shop),
        times: vec![Timed::default(); jobs + 1],
        line: Line { order: Vec::with_capacity(jobs), seats: vec![Seat::default(); jobs] },
        open: (0..jobs).map(|job| Some(shop.web.waits(job).len())).collect(),
    };
    let mut fixed =
        Vec::from_iter((0..jobs).filter_map(|job| Some((shop.instance.fixed_start(job)?, job))));
    fixed.sort_unstable_by_key(|&entry| Reverse(entry));
    let key =
        |job: JobId, start: f64| Reverse(((start + manner.patience * turns[job]) as Time, job));
    let mut queue = BinaryHeap::from_iter(
        (0..jobs)
            .filter(|&job| pass.open[job] == Some(0))
            .map(|job| key(job, shop.tasks[job].release as f64)),
    );
    let (mut ranked, mut next_of_kin) = (
        Vec::from_iter((0..jobs).filter(|_| shop.has_setups && manner.reach > 0.0)),
        vec![None; jobs],
    );
    ranked.sort_by(|&a, &b| shop.setup(a).cmp(&shop.setup(b)).then(turns[a].total_cmp(&turns[b])));
    ranked
        .windows(2)
        .filter(|pair| shop.setup(pair[0]) == shop.setup(pair[1]))
        .for_each(|pair| next_of_kin[pair[0]] = Some(pair[1]));
    let (mut looks, mut most_looks, mut pace) = (vec![0_u8; jobs], MOST_LOOKS, Pace::new(stop));
    while let Some(Reverse((_, mut job))) = queue.pop() {
        if pass.open[job].is_none() {
            continue;
        }
        if pace.spend(MOST_CHOICES).is_err() {
            most_looks = 0;
        }
        let (mut seat, mut timed, score) = pass.best_seat(job, given(job));
        // A key is never too high, since machines only get busier.
        if queue.peek().is_some_and(|&next| next > key(job, score)) && looks[job] < most_looks {
            looks[job] += 1;
            queue.push(key(job, score));
            continue;
        }
        while let Some((_, other)) = fixed.pop_if(|&mut (start, other)| {
            start
                < timed.end
                    + shop.instance.longest_changeover(other)
                    + shop.web.longest_mount(other)
        }) {
            if other != job && pass.open[other] == Some(0) {
                queue.push(key(job, score));
                job = other;
                (seat, timed, _) = pass.best_seat(job, given(job));
                break;
            }
        }
        let mut next = Some((job, seat, timed));
        while let Some((job, seat, timed)) = next {
            pass.add(job, seat, timed);
            let freed =
                shop.web.followers(job).iter().filter(|wait| pass.open[wait.job] == Some(0));
            queue.extend(
                freed.map(|wait| key(wait.job, ready(shop, wait.job, &pass.times).0 as f64)),
            );
            let kin = std::iter::successors(next_of_kin[job], |&other| next_of_kin[other])
                .take(MOST_CHOICES);
            let mut kin = kin.take_while(|&other| {
                turns[other] < turns[job].max(timed.end as f64) + manner.reach * shop.mean_length
            });
            next = kin
                .find_map(|other| pass.follower(other, (seat.station, &timed)))
                .filter(|(.., timed)| fixed.last().is_none_or(|it| timed.end <= it.0));
        }
    }
    pass.line
}

struct Pass<'a> {
    shop: &'a Shop<'a>,
    manner: Manner,
    floor: Floor,
    times: Vec<Timed>,
    line: Line,
    /// The number of jobs that each still waits for. `None` once it is placed.
    open: Vec<Option<usize>>,
}

impl Pass<'_> {
    /// With its start there, and what counts against that.
    fn best_seat(&self, job: JobId, given: Option<u32>) -> (Seat, Timed, f64) {
        let Self { shop, floor, .. } = self;
        let (ready, least) = (ready(shop, job, &self.times), shop.instance.jobs()[job].length);
        let all = if given.is_some() { given.as_slice() } else { shop.choices(job) };
        let skipped = if all.len() > MOST_CHOICES { self.line.order.len() % all.len() } else { 0 };
        let seats = all[skipped..]
            .iter()
            .chain(&all[..skipped])
            .take(MOST_CHOICES)
            .filter_map(|&station| Seat::new(shop, job, station));
        let tried = seats.map(|seat| {
            let on_time = shop.instance.penalty(job).worth_waiting_until();
            let seat = Seat {
                hold: on_time.min(shop.windows.latest_end[job].unwrap_or(on_time)) - seat.length,
                ..seat
            };
            let seat = Seat {
                hold: if shop.instance.fixed_start(job).is_some() { 0 } else { seat.hold.max(0) },
                ..seat
            };
            let timed = floor.fit(shop, (job, &seat), ready, 0);
            let waste = (seat.length - least + timed.start - timed.begin) as f64
                + f64::from(timed.is_forbidden) * shop.instance.latest_end() as f64;
            (seat, timed, (timed.end - least) as f64 + self.manner.thrift * waste)
        });
        let rank = |(_, timed, score): &(Seat, Timed, f64)| {
            (shop.overrun(job, timed.run()), timed.is_forbidden, score.to_bits())
        };
        tried.min_by_key(rank).expect("a job has a machine")
    }

    /// If the job can start as another ends on this station, or all but.
    fn follower(
        &self,
        job: JobId,
        (station, before): (u32, &Timed),
    ) -> Option<(JobId, Seat, Timed)> {
        (self.open[job] == Some(0) && self.shop.length(job, station).is_some()).then_some(())?;
        let (seat, timed, _) = self.best_seat(job, Some(station));
        let saved =
            self.shop.instance.longest_changeover(job).max(self.shop.web.longest_mount(job));
        (timed.start < before.end + saved && !timed.is_forbidden).then_some((job, seat, timed))
    }

    fn add(&mut self, job: JobId, seat: Seat, timed: Timed) {
        self.floor.take(self.shop, job, &timed, true);
        (self.line.seats[job], self.times[job], self.open[job]) = (seat, timed, None);
        self.line.order.push(job as u32);
        for wait in self.shop.web.followers(job) {
            self.open[wait.job].iter_mut().for_each(|count| *count -= 1);
        }
    }
}

/// The best plan by two plain rules: the least slack first, and the most weight for the work first.
pub(crate) fn by_rules(shop: &Shop, stop: &Stop) -> Line {
    let manners = [
        Manner { patience: 0.1, thrift: 1.0, reach: 0.0 },
        Manner { patience: 1.0, thrift: 3.0, reach: 16.0 },
    ];
    let rules = [Some(by_slack(shop)), shop.instance.objective().is_sum().then(|| by_worth(shop))];
    let lines = rules
        .iter()
        .flatten()
        .flat_map(|turns| manners.map(|manner| dispatch(shop, turns, manner, |_| None, stop)));
    lines.min_by_key(|line| line.rating(shop)).expect("there is a rule")
}

/// The jobs with an `old` place keep their machines, and their order as far as the links allow. The others go in by their slack.
pub(crate) fn from_old(shop: &Shop, old: &[Option<Placement>]) -> Line {
    let old = |job: JobId| {
        old.get(job).copied().flatten().filter(|at| shop.instance.length(job, at.machine).is_some())
    };
    let last = (0..shop.jobs()).filter_map(old).map(|at| at.start).max().unwrap_or(0);
    let slack = by_slack(shop);
    let turn = |job: JobId| {
        old(job)
            .map_or(slack[job].min(last as f64).max(shop.windows.first[job].start as f64), |at| {
                at.start as f64
            })
    };
    let turns = Vec::from_iter(
        (0..shop.jobs())
            .map(|job| shop.instance.fixed_start(job).map_or(turn(job), |start| start as f64)),
    );
    let manner = Manner {
        patience: shop.instance.latest_end().min(1 << 20) as f64,
        thrift: 1.0,
        reach: 0.0,
    };
    let mut line = dispatch(
        shop,
        &turns,
        manner,
        |job| old(job).map(|at| shop.station_of(at.machine)),
        &Stop::default(),
    );
    for (job, seat) in line.seats.iter_mut().enumerate().filter(|(_, seat)| seat.hold > 0) {
        seat.hold = old(job).map_or(seat.hold, |at| at.start.min(seat.hold));
    }
    line
}

fn by_slack(shop: &Shop) -> Vec<f64> {
    let turn = |job: JobId| {
        let end = shop.windows.due[job].min(shop.instance.latest_end());
        (shop.windows.latest_end[job].map_or(end, |latest| latest.min(end))
            - shop.instance.jobs()[job].length) as f64
    };
    (0..shop.jobs()).map(turn).collect()
}

/// A job is worth as much as the best that waits for it, for all the work that this takes.
fn by_worth(shop: &Shop) -> Vec<f64> {
    let (jobs, web) = (shop.instance.jobs(), shop.web);
    let (mut work, mut worth) = (vec![0.0; jobs.len()], vec![0.0; jobs.len()]);
    for &job in web.order() {
        work[job] = web.waits(job).iter().map(|wait| work[wait.after]).fold(0.0, f64::max)
            + jobs[job].length as f64;
    }
    for &job in web.order().iter().rev() {
        let own = if jobs[job].due == Job::NEVER_DUE {
            0.0
        } else {
            jobs[job].weight as f64 / work[job].max(0.5)
        };
        worth[job] = web.followers(job).iter().map(|wait| worth[wait.job]).fold(own, f64::max);
    }
    let (mut ranked, mut turns, mut done) = (web.order().to_vec(), vec![0.0; jobs.len()], 0.0_f64);
    ranked.sort_by(|&a, &b| worth[b].total_cmp(&worth[a]));
    for job in ranked {
        turns[job] = done
            .min(shop.windows.latest_end[job].map_or(done, |end| (end - jobs[job].length) as f64));
        done += jobs[job].length as f64 / shop.machines.len() as f64;
    }
    turns
}
