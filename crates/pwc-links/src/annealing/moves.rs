//! The changes that are tried at the cursor. Each is between the job there and a later *partner*.

use pwc_model::{JobId, Time, Wait};
use rand::Rng;
use rand::rngs::Xoshiro256PlusPlus;

use super::walk::{Change, Walk};
use crate::floor::{Seat, ready};
use crate::tuning::{IDLE_MOVES, LONGEST_RUN};

pub(super) struct Mover {
    pub(super) random: Xoshiro256PlusPlus,
    pub(super) change: Change,
    /// A job, or a station, is marked if it has the current stamp.
    job_marks: Vec<u64>,
    station_marks: Vec<u64>,
    stamp: u64,
    /// Scratch: the places of the jobs that are to move, the jobs that go with them, and the new turns of an order's jobs.
    run: Vec<usize>,
    dragged: Vec<u32>,
    turns: Vec<(Time, u32)>,
}

impl Mover {
    pub(super) fn new(walk: &Walk, random: Xoshiro256PlusPlus) -> Self {
        let (job_marks, station_marks) =
            (vec![0; walk.shop.jobs()], vec![0; walk.shop.stations.len()]);
        Self {
            random,
            change: Change::default(),
            job_marks,
            station_marks,
            stamp: 0,
            run: Vec::new(),
            dragged: Vec::new(),
            turns: Vec::new(),
        }
    }

    #[inline]
    fn below(&mut self, count: usize) -> usize {
        ((u64::from(self.random.next_u32()) * count as u64) >> 32) as usize
    }

    /// 0 with a chance of one half, 1 with a quarter, and so on.
    #[inline]
    fn few(&mut self) -> usize {
        self.random.next_u32().trailing_zeros() as usize
    }

    /// Draws a change, unless the one that it draws is impossible or not worth a try.
    pub(super) fn draw(&mut self, walk: &Walk) -> Option<()> {
        let (shop, job) = (walk.shop, walk.job_at(walk.cursor));
        let station_of = |job: JobId| walk.line.seats[job].station;
        let (own, choices) = (station_of(job), shop.choices(job));
        let is_idle = walk.terms.ties.is_some() || self.below(IDLE_MOVES) == 0;
        let is_critical = |job: JobId| is_idle || walk.prices[job].flow != 0.0;
        self.change.order.clear();
        self.change.seats.clear();
        self.stamp += 1;
        if shop.instance.objective().rewards_waiting() && self.below(3) == 0 {
            return self.retime(walk, job);
        }
        if shop.instance.objective().is_sum()
            && !shop.web.followers(job).is_empty()
            && self.below(3) == 0
        {
            let partner = next(walk, self.few(), |other| station_of(other) == own)
                .filter(|&place| is_critical(walk.job_at(place)))?;
            return self.shift(walk, partner);
        }
        let (has_tools, skipped) = (shop.has_setups || !shop.web.holds(job).is_empty(), self.few());
        let partner = match self.below(if has_tools { 6 } else { 4 }) {
            0 | 1 if is_critical(job) => next(walk, skipped, |other| station_of(other) == own)?,
            2 if is_critical(job) && choices.len() > 1 => {
                let station =
                    Some(choices[self.below(choices.len())]).filter(|&station| station != own)?;
                match skipped.checked_sub(1).and_then(|skipped| {
                    next(walk, skipped / 2, |other| station_of(other) == station)
                }) {
                    Some(partner) => partner,
                    None => {
                        self.gather(walk, walk.cursor);
                        return self.pull(walk, Some(station), false);
                    }
                }
            }
            3 if shop.stations[own as usize].is_shared => {
                let may_come = |other| {
                    is_critical(other)
                        && station_of(other) != own
                        && shop.length(other, own).is_some()
                };
                let partner = {
                    let (skipped, end) = (
                        skipped + self.few(),
                        walk.limit.min(walk.cursor + 3 * shop.machines.len()),
                    );
                    (walk.cursor + 1..end)
                        .filter(|&place| may_come(walk.job_at(place)))
                        .nth(skipped)?
                };
                self.gather(walk, partner);
                return self.pull(walk, Some(own), false);
            }
            4 if is_critical(job) => next(walk, skipped / 2, |other| {
                walk.times[other].cause == job as u32 && shop.tasks[other].after != job as u32
            })?,
            5 if shop.has_setups => {
                let setup = shop.setup(job);
                let partner = next(walk, skipped, |other| shop.setup(other) == setup)?;
                return self.join(walk, partner);
            }
            5 => Some(walk.cursor + 1 + self.below(shop.machines.len()))
                .filter(|&place| place < walk.limit)?,
            _ => return None,
        };
        let theirs = station_of(walk.job_at(partner));
        let changes_station = theirs != own
            && shop.length(job, theirs).is_some()
            && (!has_tools || self.below(2) == 0);
        match self.below(2) {
            _ if theirs == own && !is_critical(walk.job_at(partner)) => None,
            0 if changes_station => self.exchange(walk, partner),
            0 => {
                self.gather(walk, partner);
                self.pull(walk, None, false)
            }
            _ => self.push(walk, partner, changes_station.then_some(theirs)),
        }
    }

    /// The job at the cursor and its partner change their order, and the successors of the one that moves follow in step.
    fn shift(&mut self, walk: &Walk, partner: usize) -> Option<()> {
        let (shop, times, [first, second]) =
            (walk.shop, &walk.times, [walk.cursor, partner].map(|place| walk.job_at(place)));
        let (is_forward, slack) =
            (self.below(2) == 0, self.below(1 + shop.mean_length.min(1e9) as usize / 2) as Time);
        let is_between =
            |wait: &Wait| walk.line.order[walk.cursor..partner].contains(&(wait.after as u32));
        let (mut job, mut turn, mut end) = match is_forward {
            true if shop.web.waits(second).iter().any(is_between) => return None,
            true => (
                second,
                times[first].begin - 1,
                times[first].begin.max(ready(shop, second, times).0)
                    + walk.line.seats[second].length,
            ),
            false => (first, times[second].begin + 1, times[second].end),
        };
        self.turns.clear();
        loop {
            self.job_marks[job] = self.stamp;
            self.turns.push((turn, job as u32));
            let follows = |wait: &&Wait| match is_forward {
                true => {
                    times[wait.job].begin > end + wait.lag + slack
                        && shop.web.waits(wait.job).len() == 1
                }
                false => times[wait.job].begin <= turn.max(end + wait.lag + slack),
            };
            let mut followers = shop.web.followers(job).iter().filter(follows);
            let Some(wait) = followers.next() else { break };
            // Of several that would have to go later, one might be left before it.
            (is_forward || followers.next().is_none()).then_some(())?;
            (job, turn) = (wait.job, turn.max(end + wait.lag + slack));
            end = turn + walk.line.seats[job].length;
        }
        self.merge(walk, is_forward)
    }

    /// Gives the marked jobs their new turns. They go only `forward`, or only back.
    fn merge(&mut self, walk: &Walk, is_forward: bool) -> Option<()> {
        let (mut passed, mut merged) = (0, 0);
        for &job in &walk.line.order[walk.cursor..walk.limit] {
            let is_marked = self.job_marks[job as usize] == self.stamp;
            passed += usize::from(is_marked);
            while let Some(&(turn, next)) = self.turns.get(merged) {
                let is_due = !is_marked && turn < walk.times[job as usize].begin;
                if !(if is_forward { is_due || merged < passed } else { is_due && merged < passed })
                {
                    break;
                }
                self.change.order.push(next);
                merged += 1;
            }
            self.change.order.extend((!is_marked).then_some(job));
            if merged.min(passed) == self.turns.len() {
                return Some(());
            }
        }
        self.change.order.extend(self.turns[merged..].iter().map(|turn| turn.1));
        (passed == self.turns.len()).then_some(())
    }

    /// Another time to wait for, where it costs to be early.
    fn retime(&mut self, walk: &Walk, job: JobId) -> Option<()> {
        let (seat, timed, penalty) =
            (walk.line.seats[job], &walk.times[job], walk.shop.instance.penalty(job));
        let on_time = Some(penalty.due - seat.length).filter(|_| penalty.early > 0)?;
        let reach = walk.shop.mean_length.min(1e9) as usize >> self.few().min(30);
        let step = 1 + self.below(1 + reach) as Time;
        let hold = [0, on_time, timed.start - step, timed.start + step][self.below(4)]
            .min(penalty.due)
            .max(0);
        self.change.order.push(job as u32);
        self.change.seats.push((job, Seat { hold, ..seat }));
        (hold != seat.hold).then_some(())
    }

    /// The job at this place, and perhaps those that follow it on its machine without a changeover.
    fn gather(&mut self, walk: &Walk, place: usize) {
        self.run.clear();
        self.run.push(place);
        if walk.shop.has_setups && self.below(3) > 0 {
            let station = walk.line.seats[walk.job_at(place)].station;
            let later = (place + 1..walk.limit)
                .filter(|&place| walk.line.seats[walk.job_at(place)].station == station);
            let follows = |&place: &usize| {
                walk.times[walk.job_at(place)].begin == walk.times[walk.job_at(place)].start
            };
            self.run.extend(later.take_while(follows).take(LONGEST_RUN));
        }
    }

    /// Marks the gathered jobs, and gives them this station.
    fn seat_run(&mut self, walk: &Walk, station: Option<u32>) -> Option<()> {
        for job in self.run.iter().map(|&place| walk.job_at(place)) {
            self.job_marks[job] = self.stamp;
            if let Some(station) = station {
                self.change.seats.push((
                    job,
                    Seat { hold: walk.line.seats[job].hold, ..Seat::new(walk.shop, job, station)? },
                ));
            }
        }
        Some(())
    }

    /// Brings a job's kin next to it, or it next to them.
    fn join(&mut self, walk: &Walk, partner: usize) -> Option<()> {
        let [own, theirs] =
            [walk.cursor, partner].map(|place| walk.line.seats[walk.job_at(place)].station);
        if self.below(2) == 0 {
            self.gather(walk, partner);
            let is_next =
                walk.times[walk.job_at(partner)].previous == walk.job_at(walk.cursor) as u32;
            return self.pull(walk, (theirs != own).then_some(own), !is_next);
        }
        let behind = partner - self.below(2);
        self.push(walk, behind, (theirs != own).then_some(theirs))
    }

    /// The job at the cursor and its partner take each other's station.
    fn exchange(&mut self, walk: &Walk, partner: usize) -> Option<()> {
        let [own, theirs] =
            [walk.cursor, partner].map(|place| walk.line.seats[walk.job_at(place)].station);
        self.gather(walk, partner);
        self.seat_run(walk, Some(own))?;
        let last = self.run[self.run.len() - 1];
        self.gather(walk, walk.cursor);
        self.seat_run(walk, Some(theirs))?;
        self.sift(walk, last.max(self.run[self.run.len() - 1]), true, [own, theirs]);
        self.dragged.reverse();
        self.change.order.reverse();
        self.change.order.splice(..0, self.dragged.drain(..));
        Some(())
    }

    /// The gathered jobs go first, with all that they wait for. The job at the cursor may `stay` before them.
    fn pull(&mut self, walk: &Walk, station: Option<u32>, stays: bool) -> Option<()> {
        let first = walk.job_at(walk.cursor);
        self.seat_run(walk, station)?;
        let stations =
            [walk.line.seats[first].station, walk.line.seats[walk.job_at(self.run[0])].station];
        self.job_marks[first] = if stays { self.stamp } else { self.job_marks[first] };
        self.sift(walk, self.run[self.run.len() - 1], true, stations);
        self.dragged.reverse();
        self.change.order.reverse();
        let is_a_change = station.is_some() || stays || self.dragged[0] != first as u32;
        self.change.order.splice(..0, self.dragged.drain(..));
        is_a_change.then_some(())
    }

    /// The job at the cursor, or its run, goes behind that at another place or its run, with all that wait for it.
    fn push(&mut self, walk: &Walk, behind: usize, station: Option<u32>) -> Option<()> {
        self.gather(walk, behind);
        let last = self.run[self.run.len() - 1];
        self.gather(walk, walk.cursor);
        self.run.retain(|&place| place < behind);
        self.seat_run(walk, station)?;
        self.sift(
            walk,
            last,
            false,
            [walk.cursor, behind].map(|place| walk.line.seats[walk.job_at(place)].station),
        );
        let is_a_change = !self.change.seats.is_empty()
            || self.dragged.last().is_some_and(|&job| job != walk.job_at(last) as u32);
        self.change.order.append(&mut self.dragged);
        is_a_change.then_some(())
    }

    /// Parts the jobs from the cursor to the `last` place into those that go with the marked ones, and the rest. Both lists are
    /// backwards if it goes `forward`. In half of the draws, all stations but those two keep their sequences.
    fn sift(&mut self, walk: &Walk, last: usize, is_forward: bool, changing: [u32; 2]) {
        let (keeps_sequences, web) = (self.below(2) == 0, walk.shop.web);
        self.dragged.clear();
        for step in 0..=last - walk.cursor {
            let job = walk.job_at(if is_forward { last - step } else { walk.cursor + step });
            let station = walk.line.seats[job].station;
            if self.job_marks[job] != self.stamp
                && self.station_marks[station as usize] != self.stamp
            {
                self.change.order.push(job as u32);
                continue;
            }
            self.dragged.push(job as u32);
            for &Wait { job, after, .. } in
                if is_forward { web.waits(job) } else { web.followers(job) }
            {
                self.job_marks[if is_forward { after } else { job }] = self.stamp;
            }
            if keeps_sequences && !changing.contains(&station) {
                self.station_marks[station as usize] = self.stamp;
            }
        }
    }
}

/// The place of a later job that passes the test, after so many others that do.
#[inline]
fn next(walk: &Walk, skipped: usize, test: impl Fn(JobId) -> bool) -> Option<usize> {
    let later = (walk.cursor + 1..).zip(&walk.line.order[walk.cursor + 1..walk.limit]);
    later.filter(|&(_, &job)| test(job as usize)).nth(skipped).map(|(place, _)| place)
}
