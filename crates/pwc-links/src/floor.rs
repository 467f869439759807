//! The machines, tools and setters after some jobs, and the one place that says when the next can run.

use pwc_model::{JobId, Placement, Run, Time};

use crate::shop::{Pool, Shop, Stock};
use crate::tuning::KEPT_GAPS;

pub(crate) struct Floor {
    pub(crate) lanes: Vec<Lane>,
    pub(crate) slots: Vec<Slot>,
    /// The last idle time of each machine, which a later job may fill.
    gaps: Vec<Slot>,
}

/// A machine, or a tool that exists once.
#[derive(Clone, Copy)]
pub(crate) struct Lane {
    pub(crate) free: Time,
    pub(crate) last: u32,
}

/// A time in which a machine or a unit of a pool is free, and the job that has left it.
#[derive(Clone, Copy)]
pub(crate) struct Slot {
    pub(crate) from: Time,
    until: Time,
    last: u32,
}

/// What a plan chooses for a job, beside its turn.
#[derive(Clone, Copy, Default)]
pub(crate) struct Seat {
    pub(crate) station: u32,
    /// The job's length there.
    pub(crate) length: Time,
    /// It starts no earlier than this.
    pub(crate) hold: Time,
}

/// A time before which a job cannot go, and the job that is the cause.
pub(crate) type Bar = (Time, u32);

#[derive(Clone, Copy, Default)]
pub(crate) struct Timed {
    /// Of the changeover.
    pub(crate) begin: Time,
    pub(crate) start: Time,
    pub(crate) end: Time,
    pub(crate) lane: u32,
    /// The job that keeps it from starting earlier.
    pub(crate) cause: u32,
    /// The job before it on its machine.
    pub(crate) previous: u32,
    /// Whether it may not follow that one. It is then timed as if it needed no changeover.
    pub(crate) is_forbidden: bool,
}

impl Seat {
    pub(crate) fn new(shop: &Shop, job: JobId, station: u32) -> Option<Self> {
        Some(Self { station, length: shop.length(job, station)?, hold: 0 })
    }
}

impl Timed {
    #[inline]
    pub(crate) fn run(&self) -> Run {
        Run::new(self.start, self.end)
    }

    pub(crate) fn placement(&self, shop: &Shop) -> Placement {
        Placement::new(shop.machines[self.lane as usize], self.start)
    }

    /// When a job can start that waits for this one.
    #[inline]
    pub(crate) fn lagged(&self, shop: &Shop, job: JobId, lag: Time) -> Time {
        shop.instance.lagged((job, shop.machines[self.lane as usize]), self.run(), lag)
    }
}

impl Clone for Floor {
    fn clone(&self) -> Self {
        Self { lanes: self.lanes.clone(), slots: self.slots.clone(), gaps: self.gaps.clone() }
    }

    #[inline]
    fn clone_from(&mut self, other: &Self) {
        self.lanes.copy_from_slice(&other.lanes);
        self.slots.copy_from_slice(&other.slots);
        self.gaps.copy_from_slice(&other.gaps);
    }
}

/// When the job's release and its predecessors let it start.
#[inline]
pub(crate) fn ready(shop: &Shop, job: JobId, times: &[Timed]) -> Bar {
    let bars = shop
        .web
        .waits(job)
        .iter()
        .map(|wait| (times[wait.after].lagged(shop, wait.after, wait.lag), wait.after as u32));
    bars.fold((shop.tasks[job].release, shop.nobody()), later)
}

#[inline]
fn later(bar: Bar, other: Bar) -> Bar {
    if other.0 > bar.0 { other } else { bar }
}

impl Floor {
    pub(crate) fn new(shop: &Shop) -> Self {
        let last = shop.nobody();
        let mut floor = Self {
            lanes: vec![Lane { free: 0, last }; shop.lanes],
            slots: vec![Slot { from: 0, until: 0, last }; shop.slots],
            gaps: vec![Slot { from: 0, until: 0, last }; shop.machines.len()],
        };
        for station in &shop.stations {
            station
                .lanes
                .clone()
                .for_each(|lane| floor.lanes[lane as usize].free = station.kind.from());
        }
        let pools = shop
            .tools
            .iter()
            .filter_map(|stock| if let Stock::Pool(pool) = stock { Some(*pool) } else { None });
        for pool in pools.chain(shop.setters) {
            floor.slots[pool.first..][..pool.count]
                .iter_mut()
                .for_each(|unit| unit.until = Time::MAX);
        }
        floor
    }

    /// Gives the job its first run after those so far. `times` has its predecessors', and one for nobody.
    #[inline(always)]
    pub(crate) fn place(&mut self, shop: &Shop, job: JobId, seat: &Seat, times: &[Timed]) -> Timed {
        let task = &shop.tasks[job];
        if !task.is_plain {
            return self.place_any(shop, job, seat, times);
        }
        let ready = later(
            (times[task.after as usize].end + task.lag, task.after),
            (task.release.max(seat.hold), shop.nobody()),
        );
        let lane = self.lane_for(shop, seat.station, ready.0);
        let (own, gap) = (&mut self.lanes[lane as usize], &mut self.gaps[lane as usize]);
        if ready.0.max(gap.from) + seat.length <= gap.until {
            let ((start, cause), previous) = (later(ready, (gap.from, gap.last)), gap.last);
            (gap.from, gap.last) = (start + seat.length, job as u32);
            return Timed {
                begin: start,
                start,
                end: gap.from,
                lane,
                cause,
                previous,
                is_forbidden: false,
            };
        }
        let ((start, cause), previous) = (later(ready, (own.free, own.last)), own.last);
        if start > own.free && shop.fills_gaps {
            *gap = Slot { from: own.free, until: start, last: own.last };
        }
        *own = Lane { free: start + seat.length, last: job as u32 };
        Timed { begin: start, start, end: own.free, lane, cause, previous, is_forbidden: false }
    }

    fn place_any(&mut self, shop: &Shop, job: JobId, seat: &Seat, times: &[Timed]) -> Timed {
        let ready = later(ready(shop, job, times), (seat.hold, shop.nobody()));
        let lane = self.lane_for(shop, seat.station, ready.0);
        let (own, gap) = (self.lanes[lane as usize], self.gaps[lane as usize]);
        let may_fit = seat.length > 0 && ready.0.max(gap.from) + seat.length <= gap.until;
        let in_gap = may_fit
            .then(|| self.fit_on(shop, (job, seat), ready, (lane, (gap.from, gap.last))))
            .filter(|it| it.end <= gap.until);
        let timed = in_gap
            .unwrap_or_else(|| self.fit_on(shop, (job, seat), ready, (lane, (own.free, own.last))));
        self.take(shop, job, &timed, true);
        if in_gap.is_some() {
            (self.lanes[lane as usize], self.gaps[lane as usize]) =
                (own, Slot { from: timed.end, last: job as u32, ..gap });
        } else if timed.start > own.free && shop.fills_gaps && seat.length > 0 {
            self.gaps[lane as usize] = Slot { from: own.free, until: timed.start, last: own.last };
        }
        timed
    }

    /// The last to be free by that time, or else the first.
    #[inline(always)]
    fn lane_for(&self, shop: &Shop, station: u32, time: Time) -> u32 {
        let lanes = &shop.stations[station as usize].lanes;
        if lanes.end == lanes.start + 1 {
            return lanes.start;
        }
        let misfit = |lane: &u32| match self.lanes[*lane as usize].free {
            free if free <= time => time.wrapping_sub(free) as u64,
            free => free as u64 | 1 << 63,
        };
        lanes.clone().min_by_key(misfit).unwrap_or(lanes.start)
    }

    /// Whether a job on this lane would find the tool, which has the other lane, in place.
    #[inline]
    pub(crate) fn has_mounted(
        &self,
        shop: &Shop,
        lane: usize,
        (tool, its_lane): (usize, usize),
    ) -> bool {
        let last = self.lanes[lane].last;
        self.lanes[its_lane].last == last
            && (last != shop.nobody()
                || shop.web.links().tools[tool].machine == Some(shop.machines[lane]))
    }

    /// The job's first run from `ready` on, whose changeover begins no earlier than `from`.
    pub(crate) fn fit(
        &self,
        shop: &Shop,
        (job, seat): (JobId, &Seat),
        ready: Bar,
        from: Time,
    ) -> Timed {
        let ready = later(ready, (seat.hold, shop.nobody()));
        let lane = self.lane_for(shop, seat.station, ready.0);
        let Lane { free, last } = self.lanes[lane as usize];
        self.fit_on(shop, (job, seat), ready, (lane, (free.max(from), last)))
    }

    /// The same on a lane that is `free` from some time on, after some job.
    #[inline]
    fn fit_on(
        &self,
        shop: &Shop,
        (job, seat): (JobId, &Seat),
        ready: Bar,
        (lane, mut free): (u32, Bar),
    ) -> Timed {
        let (kind, previous) = (&shop.stations[seat.station as usize].kind, free.1);
        if seat.length == 0 {
            let (start, cause) = ready;
            return Timed {
                begin: start,
                start,
                end: start,
                lane,
                cause,
                previous: shop.nobody(),
                is_forbidden: false,
            };
        }
        let (mut changeover, mut is_forbidden) = (0, false);
        if kind.has_changeovers() {
            let before = if previous == shop.nobody() {
                kind.at_first().family
            } else {
                kind.family(previous as usize)
            };
            is_forbidden =
                shop.instance.has_forbidden_changeovers() && kind.forbids(before, kind.family(job));
            changeover = if is_forbidden { 0 } else { kind.changeover(before, kind.family(job)) };
        }
        let (holds, tools) = (shop.web.holds(job), &shop.web.links().tools);
        for hold in holds {
            let Stock::Lane(its_lane) = shop.tools[hold.tool] else { continue };
            free = later(free, (self.lanes[its_lane].free, self.lanes[its_lane].last));
            let mount = tools[hold.tool].mount;
            if mount > changeover
                && !self.has_mounted(shop, lane as usize, (hold.tool, its_lane))
                && !shop.web.is_mounted(job)
            {
                changeover = mount;
            }
        }
        loop {
            let Run { start, end, .. } =
                kind.fit((job, seat.length), (free.0, changeover), ready.0);
            let begin = if changeover > 0 { kind.start_for(start, changeover) } else { start };
            let of_tool = |hold: &pwc_model::Hold| {
                let down =
                    tools[hold.tool].down_within(begin, end).map(|time| (time, shop.nobody()));
                let Stock::Pool(pool) = shop.tools[hold.tool] else { return down };
                down.or_else(|| self.shortage(pool, hold.count, [begin, end]))
            };
            let of_setters =
                || self.shortage(shop.setters.filter(|_| changeover > 0)?, 1, [begin, start]);
            match holds.iter().find_map(of_tool).or_else(of_setters) {
                Some(bar) => free = bar,
                None => {
                    let cause = if free.0 + changeover > ready.0 { free.1 } else { ready.1 };
                    return Timed { begin, start, end, lane, cause, previous, is_forbidden };
                }
            }
        }
    }

    /// Unless so many units are free for the span: the next time at which one more may be.
    #[inline]
    fn shortage(&self, pool: Pool, count: usize, [begin, end]: [Time; 2]) -> Option<Bar> {
        let (mut found, mut next) = (0, (Time::MAX, 0));
        for slot in &self.slots[pool.first..][..pool.count + KEPT_GAPS] {
            found += usize::from((slot.from <= begin) & (end <= slot.until));
            if (slot.from > begin)
                & (slot.from < next.0)
                & (slot.until.wrapping_sub(slot.from) >= end - begin)
            {
                next = (slot.from, slot.last);
            }
        }
        (found < count).then_some(next)
    }

    /// Unless it `keeps_gaps`, no later job can use a unit of a pool before this one does.
    pub(crate) fn take(&mut self, shop: &Shop, job: JobId, timed: &Timed, keeps_gaps: bool) {
        if timed.run().is_instant() {
            return;
        }
        let after = Lane { free: timed.end, last: job as u32 };
        self.lanes[timed.lane as usize] = after;
        for hold in shop.web.holds(job) {
            match shop.tools[hold.tool] {
                Stock::Plenty => {}
                Stock::Lane(lane) => self.lanes[lane] = after,
                // A new gap takes the place of an old one, which a further unit may need.
                Stock::Pool(pool) => (1..=hold.count).for_each(|unit| {
                    self.take_unit(pool, timed.begin, after, keeps_gaps && unit == hold.count)
                }),
            }
        }
        if let Some(pool) = shop.setters.filter(|_| timed.begin < timed.start) {
            self.take_unit(pool, timed.begin, Lane { free: timed.start, ..after }, keeps_gaps);
        }
    }

    /// The one that has been free for the shortest time.
    #[inline]
    fn take_unit(&mut self, pool: Pool, begin: Time, after: Lane, keeps_gaps: bool) {
        let slots = &mut self.slots[pool.first..][..pool.count + KEPT_GAPS];
        let fitness = |slot: &&mut Slot| {
            if (slot.from <= begin) & (after.free <= slot.until) { slot.from } else { -1 }
        };
        let slot = slots.iter_mut().max_by_key(fitness).expect("a pool has units");
        let gap = Slot { until: begin, ..*slot };
        (slot.from, slot.last) = (after.free, after.last);
        if keeps_gaps && gap.from < gap.until {
            let oldest = slots[pool.count..].iter_mut().min_by_key(|slot| slot.until);
            oldest.into_iter().for_each(|slot| *slot = gap);
        }
    }
}
