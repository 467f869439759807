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

use pwc_model::{Job, JobId, Pace, Stop, StopReason, Time};

use self::lane::Lane;
use self::window::Window;
use crate::tuning::*;

/// Jobs of positive length, and the time that they have on each of at least one machine.
pub(crate) struct Annealing<'a> {
    jobs: &'a [Job],
    /// When each machine is free, and when it is needed again.
    spans: &'a [(Time, Time)],
    /// What a unit of one machine's time is worth after each number of jobs, from one on.
    prices: &'a [f64],
    /// The first temperature over the last.
    heat: f64,
    window: Window,
    mean_weight: f64,
    mean_length: f64,
    pace: Pace<'a>,
    /// In jobs priced, roughly.
    pub(crate) work: u64,
}

impl<'a> Annealing<'a> {
    pub(crate) fn new(
        (jobs, ids): (&'a [Job], &[JobId]),
        (spans, prices): (&'a [(Time, Time)], &'a [f64]),
        (heat, seed): (f64, u64),
        stop: &'a Stop,
    ) -> Self {
        let mean = |value: fn(&Job) -> i64| {
            ids.iter().map(|&id| value(&jobs[id]) as f64).sum::<f64>() / ids.len() as f64
        };
        let (mean_weight, mean_length) = (mean(|job| job.weight), mean(|job| job.length));
        let window = Window::new(mean_length as Time, seed);
        Self {
            jobs,
            spans,
            prices,
            heat,
            window,
            mean_weight,
            mean_length,
            pace: Pace::new(stop),
            work: 0,
        }
    }

    /// One pass over the jobs, which it takes and gives by start, with so many `moves` for each. The
    /// window has `depth` jobs on each machine.
    pub(crate) fn pass(
        &mut self,
        old: &[(JobId, Time)],
        depth: usize,
        moves: usize,
    ) -> Result<Vec<(JobId, Time)>, StopReason> {
        let depth = depth.min(old.len().div_ceil(self.spans.len())).max(1);
        self.window.lanes = self.spans.iter().map(|&(free, _)| Lane::new(free)).collect();
        let size = depth * self.spans.len();
        let mut waiting = VecDeque::from_iter(old.iter().map(|&(id, _)| id));
        let mut new = Vec::with_capacity(old.len());
        while !waiting.is_empty() {
            let taken = old.len().min(new.len() + size);
            self.admit(&mut waiting, old.len() - taken, size);
            let is_last = waiting.is_empty();
            if is_last {
                self.set_limits();
            }
            let next = waiting.iter().take(self.spans.len()).map(|&id| self.jobs[id].release);
            (self.window.price, self.window.ready) =
                (self.prices[taken - 1], next.min().unwrap_or(0));
            let leaving = if is_last { taken - new.len() } else { size.div_ceil(STEPS_PER_WINDOW) };
            if !self.window.is_perfect() {
                self.cool(depth, moves * leaving)?;
            }
            self.dismiss(leaving, &mut new);
        }
        Ok(new)
    }

    fn cool(&mut self, depth: usize, moves: usize) -> Result<(), StopReason> {
        let coldest = COLDEST * depth as f64 * self.mean_weight * self.mean_length;
        for stage in 0..TEMPERATURES {
            let left = 1.0 - stage as f64 / (TEMPERATURES - 1) as f64;
            let warmth = self.heat.powf(left);
            let temperature = if left > 0.0 { warmth * coldest } else { 0.0 };
            self.window.overrun = LAST_OVERRUN * self.mean_weight / (warmth * warmth);
            self.window.hold(temperature, moves / TEMPERATURES, &mut self.pace)?;
        }
        self.work += moves as u64 * (MOVE_JOBS + depth as u64);
        Ok(())
    }

    /// The lane that ends first takes the first job within `reach` that is released by then, until
    /// only `left` are waiting.
    fn admit(&mut self, waiting: &mut VecDeque<JobId>, left: usize, reach: usize) {
        let lanes = &mut self.window.lanes;
        let ends = lanes.iter().map(|lane| lane.whole().free);
        let mut ends: BinaryHeap<_> = ends.zip(0_usize..).map(Reverse).collect();
        while waiting.len() > left {
            let Reverse((end, lane)) = &mut *ends.peek_mut().expect("there is a machine");
            let ready = waiting.iter().take(reach).position(|&id| self.jobs[id].release <= *end);
            let id = waiting.remove(ready.unwrap_or(0)).expect("a job is waiting");
            lanes[*lane].push(id, self.jobs[id]);
            *end = lanes[*lane].whole().free;
        }
    }

    /// The lane that ends first gets the earliest limit.
    fn set_limits(&mut self) {
        let mut limits = Vec::from_iter(self.spans.iter().map(|&(_, limit)| limit));
        limits.sort_unstable();
        self.window.lanes.sort_by_key(|lane| lane.whole().free);
        self.window.lanes.iter_mut().zip(limits).for_each(|(lane, limit)| lane.limit = limit);
    }

    /// Moves the jobs that start first out of the window.
    fn dismiss(&mut self, count: usize, starts: &mut Vec<(JobId, Time)>) {
        let lanes = &mut self.window.lanes;
        let first = |lanes: &[Lane], lane: usize| Some(Reverse((lanes[lane].first_start()?, lane)));
        let mut firsts: BinaryHeap<_> =
            (0..lanes.len()).filter_map(|lane| first(lanes, lane)).collect();
        for _ in 0..count {
            let Reverse((start, lane)) = firsts.pop().expect("the window holds as many");
            starts.push((lanes[lane].take_first(), start));
            firsts.extend(first(lanes, lane));
        }
    }
}
