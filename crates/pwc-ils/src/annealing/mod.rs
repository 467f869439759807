//! Annealing in a window that rolls along a schedule.
//!
//! In a good schedule many jobs end just on time, so a move that shifts the rest of a machine makes
//! them all late, and a search on the whole schedule freezes. The window holds only the next jobs,
//! and ignores when each machine ends; what follows is fitted to it afterwards.

mod lane;
mod moves;
mod window;

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use pwc_model::{Instance, JobId, Pace, Placement, Stop, StopReason, Time};

use self::lane::{Fine, Lane};
use self::window::Window;
use crate::tuning::*;

/// The time that some jobs have on a machine.
#[derive(Clone, Copy)]
pub(crate) struct Span {
    pub(crate) machine: usize,
    pub(crate) free: Time,
    /// When it is needed again.
    pub(crate) limit: Time,
    /// What a unit of time on a machine of its kind is worth before any of the jobs.
    pub(crate) price: f64,
}

/// A job of positive length, as the old schedule has it.
#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub(crate) job: JobId,
    pub(crate) machine: usize,
    pub(crate) kind: usize,
    /// Its release, or where jobs gain by waiting, its start.
    pub(crate) ready: Time,
    pub(crate) end: Time,
    /// What a unit of time on a machine of that kind is worth after it.
    pub(crate) price: f64,
}

/// Jobs by start, and the time that they have on each of at least one machine.
pub(crate) struct Annealing<'a> {
    instance: &'a Instance,
    entries: &'a [Entry],
    spans: &'a [Span],
    /// The first temperature over the last.
    heat: f64,
    window: Window<'a>,
    mean_weight: f64,
    mean_length: f64,
    pace: Pace<'a>,
    /// In jobs priced, roughly.
    pub(crate) work: u64,
}

impl<'a> Annealing<'a> {
    pub(crate) fn new(
        instance: &'a Instance,
        (entries, spans): (&'a [Entry], &'a [Span]),
        (heat, seed): (f64, u64),
        stop: &'a Stop,
    ) -> Self {
        let mean = |value: &dyn Fn(JobId) -> i64| {
            entries.iter().map(|own| value(own.job) as f64).sum::<f64>() / entries.len() as f64
        };
        let mean_length = mean(&|job| instance.jobs()[job].length);
        // A jump counts as a slope over a mean length.
        let slope = if instance.objective().jumps() { 1.0 / mean_length } else { 1.0 };
        let mean_weight = slope
            * mean(&|job| instance.jobs()[job].weight.max(instance.penalty(job).early).max(1));
        let window = Window::new(mean_length as Time, seed);
        Self {
            instance,
            entries,
            spans,
            heat,
            window,
            mean_weight,
            mean_length,
            pace: Pace::new(stop),
            work: 0,
        }
    }

    /// One pass over the jobs, with so many `moves` for each. The window has `depth` jobs on each machine.
    /// It gives each job a start, and a machine. With changeovers, the jobs are all of the schedule.
    pub(crate) fn pass(
        &mut self,
        depth: usize,
        moves: usize,
    ) -> Result<Vec<(JobId, Placement)>, StopReason> {
        let Self { instance, entries, spans, .. } = *self;
        let depth = depth.min(entries.len().div_ceil(spans.len())).max(1);
        let fine = Fine {
            rate: (LAST_OVERRUN * self.mean_weight).ceil() as i64,
            least_time: self.mean_length as Time,
            most: Instance::MAX_COST / entries.len() as i64,
        };
        self.window.lanes = spans
            .iter()
            .map(|own| Lane::new(own.machine, own.free, instance.kind_of(own.machine), fine))
            .collect();
        self.window.prices = vec![0.0; instance.kinds().len()];
        spans
            .iter()
            .for_each(|own| self.window.prices[instance.kind_of(own.machine).place()] = own.price);
        let size = depth * spans.len();
        let mut waiting = VecDeque::from_iter(entries.iter().copied());
        let mut new = Vec::with_capacity(entries.len());
        while !waiting.is_empty() {
            let taken = entries.len().min(new.len() + size);
            for own in &entries[entries.len() - waiting.len()..taken] {
                self.window.prices[own.kind] = own.price;
            }
            match instance.has_changeovers() {
                true => self.follow_tracks(&mut waiting, entries.len() - taken, size),
                false => self.admit(&mut waiting, entries.len() - taken, size),
            }
            let is_last = waiting.is_empty();
            if is_last {
                self.set_limits();
            }
            let next = waiting.iter().take(spans.len()).map(|own| own.ready);
            self.window.ready = next.min().unwrap_or(0);
            self.window.retime();
            let leaving = if is_last { taken - new.len() } else { size.div_ceil(STEPS_PER_WINDOW) };
            if !self.window.is_perfect() {
                self.cool(depth, moves * leaving)?;
            }
            self.dismiss(leaving, &mut new);
        }
        Ok(new)
    }

    fn cool(&mut self, depth: usize, moves: usize) -> Result<(), StopReason> {
        let warmth = if self.instance.has_changeovers() { CHANGEOVER_WARMTH } else { 1.0 };
        let coldest = warmth * COLDEST * depth as f64 * self.mean_weight * self.mean_length;
        for stage in 0..TEMPERATURES {
            let left = 1.0 - stage as f64 / (TEMPERATURES - 1) as f64;
            let warmth = self.heat.powf(left);
            let temperature = if left > 0.0 { warmth * coldest } else { 0.0 };
            self.window.overrun = LAST_OVERRUN * self.mean_weight / (warmth * warmth);
            self.window.retime();
            self.window.hold(temperature, moves / TEMPERATURES, &mut self.pace)?;
        }
        let may_wait = self.instance.objective().rewards_waiting();
        self.work +=
            moves as u64 * (MOVE_JOBS + depth as u64 * if may_wait { TIMING_JOBS } else { 1 });
        Ok(())
    }

    /// Of the next job's kind, the lane that ends first takes the first of that kind's jobs within `reach`
    /// that is released by then, until only `left` are waiting.
    fn admit(&mut self, waiting: &mut VecDeque<Entry>, left: usize, reach: usize) {
        let (lanes, jobs) = (&mut self.window.lanes, self.instance.jobs());
        let mut ends = vec![BinaryHeap::new(); self.window.prices.len()];
        lanes
            .iter()
            .enumerate()
            .for_each(|(at, lane)| ends[lane.kind()].push(Reverse((lane.whole().free, at))));
        while waiting.len() > left {
            let kind = waiting[0].kind;
            let Reverse((end, lane)) = &mut *ends[kind].peek_mut().expect("the kind has a lane");
            let ready =
                waiting.iter().take(reach).position(|own| own.kind == kind && own.ready <= *end);
            let Entry { job, ready, .. } =
                waiting.remove(ready.unwrap_or(0)).expect("a job is waiting");
            lanes[*lane].push(job, jobs[job], ready);
            *end = lanes[*lane].whole().free;
        }
    }

    /// The same where each job follows the one that it followed before, so that runs of a family stay whole.
    fn follow_tracks(&mut self, waiting: &mut VecDeque<Entry>, left: usize, reach: usize) {
        let (lanes, instance) = (&mut self.window.lanes, self.instance);
        let mut on_track = vec![0; instance.machines()];
        lanes.iter().enumerate().for_each(|(at, lane)| on_track[lane.track.0] = at);
        for Entry { job, machine, ready, .. } in waiting.drain(..waiting.len() - left) {
            lanes[on_track[machine]].push(job, instance.jobs()[job], ready);
        }
        lanes.iter_mut().for_each(|lane| lane.track.1 = Default::default());
        for next in waiting.iter().take(reach).rev() {
            lanes[on_track[next.machine]].track.1 = instance.family(next.job);
        }
    }

    /// Of each kind, the lane that ends first gets the earliest limit.
    fn set_limits(&mut self) {
        let limits =
            self.spans.iter().map(|own| (self.instance.kind_of(own.machine).place(), own.limit));
        let mut limits = Vec::from_iter(limits);
        limits.sort_unstable();
        self.window.lanes.sort_by_key(|lane| (lane.kind(), lane.whole().free));
        self.window.lanes.iter_mut().zip(limits).for_each(|(lane, (_, limit))| lane.limit = limit);
    }

    /// Moves the jobs that start first out of the window.
    fn dismiss(&mut self, count: usize, placed: &mut Vec<(JobId, Placement)>) {
        let lanes = &mut self.window.lanes;
        let first = |lanes: &[Lane], lane: usize| Some(Reverse((lanes[lane].first_start()?, lane)));
        let mut firsts: BinaryHeap<_> =
            (0..lanes.len()).filter_map(|lane| first(lanes, lane)).collect();
        for _ in 0..count {
            let Reverse((start, lane)) = firsts.pop().expect("the window holds as many");
            let machine = lanes[lane].machine;
            placed.push((lanes[lane].take_first(), Placement::new(machine, start)));
            firsts.extend(first(lanes, lane));
        }
    }
}
