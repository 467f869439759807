//! The released jobs, by the rule that picks the next one.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use pwc_model::{Arrivals, Instance, Job, Time};

use crate::tuning::ATC_MEAN_LENGTHS;

/// Jobs are named by their rank. Time never falls from call to call.
pub(crate) trait Queue {
    fn join(&mut self, rank: usize, now: Time);
    fn take(&mut self, now: Time) -> Option<usize>;
    fn is_empty(&self) -> bool;
}

/// By a key that does not change, and then by rank.
pub(crate) struct KeyQueue<K, F> {
    key: F,
    waiting: BinaryHeap<Reverse<(K, usize)>>,
}

impl<K: Ord, F: Fn(usize) -> K> KeyQueue<K, F> {
    pub(crate) fn new(key: F) -> Self {
        Self { key, waiting: BinaryHeap::new() }
    }
}

impl<K: Ord, F: Fn(usize) -> K> Queue for KeyQueue<K, F> {
    fn join(&mut self, rank: usize, _: Time) {
        self.waiting.push(Reverse(((self.key)(rank), rank)));
    }

    fn take(&mut self, _: Time) -> Option<usize> {
        self.waiting.pop().map(|Reverse((_, rank))| rank)
    }

    fn is_empty(&self) -> bool {
        self.waiting.is_empty()
    }
}

/// Apparent tardiness cost (Vepsalainen and Morton, 1987): `w / p · exp(-slack / lookahead)`.
///
/// All slacks shrink at one pace, so the jobs that have any keep their order, as do those that have
/// none. Two heaps then replace a scan.
pub(crate) struct AtcQueue<'a> {
    instance: &'a Instance,
    arrivals: &'a Arrivals,
    lookahead: f64,
    /// By `w / p`.
    pressing: BinaryHeap<Entry>,
    /// By the logarithm of the priority at time zero, and by the time at which the slack runs out.
    /// A job that has moved on stays in each until it comes to the top.
    relaxed: BinaryHeap<Entry>,
    turning: BinaryHeap<Reverse<(Time, u32)>>,
    has_slack: Vec<bool>,
    count: usize,
}

/// A priority as an integer of the same order, and a rank.
type Entry = (i64, Reverse<u32>);

impl<'a> AtcQueue<'a> {
    /// It looks ahead by a part of a mean length, and this `share` of a machine's work.
    pub(crate) fn new(instance: &'a Instance, arrivals: &'a Arrivals, share: f64) -> Self {
        let count = arrivals.by_release().len();
        let work = instance.total_length();
        let mean_lengths = ATC_MEAN_LENGTHS * work as f64 / count as f64;
        let lookahead = mean_lengths + share * work as f64 / instance.machines() as f64;
        let (pressing, relaxed, turning) = Default::default();
        let has_slack = vec![false; count];
        Self { instance, arrivals, lookahead, pressing, relaxed, turning, has_slack, count: 0 }
    }

    fn job(&self, rank: u32) -> &'a Job {
        &self.instance.jobs()[self.arrivals.job(rank as usize)]
    }

    /// The logarithm of the job's priority.
    fn priority(&self, rank: u32, slack: Time) -> f64 {
        let job = self.job(rank);
        (job.weight as f64 / job.length as f64).ln() - slack as f64 / self.lookahead
    }

    fn entry(&self, rank: u32, slack: Time) -> Entry {
        let bits = self.priority(rank, slack).to_bits() as i64;
        (if bits < 0 { bits ^ i64::MAX } else { bits }, Reverse(rank))
    }
}

impl Queue for AtcQueue<'_> {
    fn join(&mut self, rank: usize, now: Time) {
        let (rank, last_on_time) = (rank as u32, self.job(rank as u32).last_on_time());
        self.count += 1;
        if last_on_time <= now {
            return self.pressing.push(self.entry(rank, 0));
        }
        self.has_slack[rank as usize] = true;
        self.relaxed.push(self.entry(rank, last_on_time));
        self.turning.push(Reverse((last_on_time, rank)));
    }

    fn take(&mut self, now: Time) -> Option<usize> {
        while let Some(&Reverse((_, rank))) = self.turning.peek().filter(|next| next.0.0 <= now) {
            self.turning.pop();
            if std::mem::take(&mut self.has_slack[rank as usize]) {
                self.pressing.push(self.entry(rank, 0));
            }
        }
        while self.relaxed.peek().is_some_and(|top| !self.has_slack[top.1.0 as usize]) {
            self.relaxed.pop();
        }
        let relaxed = self
            .relaxed
            .peek()
            .map(|&(_, Reverse(rank))| self.entry(rank, self.job(rank).last_on_time() - now));
        let is_pressing = self.pressing.peek() > relaxed.as_ref();
        let (_, Reverse(rank)) =
            if is_pressing { self.pressing.pop() } else { self.relaxed.pop() }?;
        self.has_slack[rank as usize] = false;
        self.count -= 1;
        Some(rank as usize)
    }

    fn is_empty(&self) -> bool {
        self.count == 0
    }
}
