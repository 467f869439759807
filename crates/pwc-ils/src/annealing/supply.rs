//! The jobs that a window has not reached, and which of its sequences each joins.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use pwc_model::{Family, Free, Instance, JobId, Time};

use crate::plan::Plan;
use crate::sequence::Sequence;

/// A job of positive length, as the old schedule has it.
#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub(crate) job: JobId,
    pub(crate) machine: usize,
    pub(crate) kind: usize,
    /// Its release, or where jobs gain by waiting, its start.
    pub(crate) ready: Time,
    pub(crate) end: Time,
    /// With a later start, it or a job after it would end later than it is due, and than it does.
    pub(crate) last_start: Time,
    /// Whether it costs more than it must, or misses a hard limit.
    pub(crate) is_late: bool,
    /// What a unit of time on a machine of that kind is worth after it.
    pub(crate) price: f64,
}

pub(super) struct Supply<'a> {
    instance: &'a Instance,
    /// By their old starts, and then those that have left a window.
    pub(super) waiting: VecDeque<Entry>,
    is_guarded: bool,
}

impl<'a> Supply<'a> {
    pub(super) fn new(instance: &'a Instance, entries: &[Entry], is_guarded: bool) -> Self {
        Self { instance, is_guarded, waiting: entries.iter().copied().collect() }
    }

    /// The next `count` jobs, for each sequence of the window. It looks no further than `reach`.
    pub(super) fn take(&mut self, window: &Plan, count: usize, reach: usize) -> Vec<Vec<JobId>> {
        match self.is_guarded || self.instance.has_changeovers() {
            true => self.along_tracks(window, count),
            false => self.by_first_end(window, count, reach),
        }
    }

    /// Of the next job's kind, the sequence that ends first takes the first of that kind's jobs that is released by then.
    fn by_first_end(&mut self, window: &Plan, count: usize, reach: usize) -> Vec<Vec<JobId>> {
        let (sequences, waiting) = (window.sequences(), &mut self.waiting);
        let mut ends = vec![BinaryHeap::new(); self.instance.kinds().len()];
        for (lane, sequence) in sequences.iter().enumerate() {
            ends[sequence.kind().place()].push(Reverse((sequence.end().time, lane)));
        }
        let mut arrivals = vec![Vec::new(); sequences.len()];
        for _ in 0..count {
            let kind = waiting[0].kind;
            let Reverse((end, lane)) = &mut *ends[kind].peek_mut().expect("the kind has a machine");
            let is_ready = |entry: &Entry| entry.kind == kind && entry.ready <= *end;
            let first = waiting.iter().take(reach).position(is_ready).unwrap_or(0);
            let Entry { job, ready, .. } = waiting.remove(first).expect("a job is waiting");
            let free = Free::default().held_until(ready.max(*end));
            *end = sequences[*lane].kind().append(job, free).expect("it ran there").free.time;
            arrivals[*lane].push(job);
        }
        arrivals
    }

    /// Each job follows the one that it followed before, so that runs of a family stay whole.
    fn along_tracks(&mut self, window: &Plan, count: usize) -> Vec<Vec<JobId>> {
        let mut by_track = vec![Vec::new(); self.instance.machines()];
        self.waiting.drain(..count).for_each(|entry| by_track[entry.machine].push(entry.job));
        let jobs = |sequence: &Sequence| std::mem::take(&mut by_track[sequence.ending().track]);
        window.sequences().iter().map(jobs).collect()
    }

    /// Takes back a job that has left a window. Unless another trades for it, it goes last on this machine.
    pub(super) fn put_back(&mut self, job: JobId, machine: usize) {
        let (kind, ready) =
            (self.instance.kind_of(machine).place(), self.instance.jobs()[job].release);
        self.waiting.push_back(Entry {
            job,
            machine,
            kind,
            ready,
            end: ready,
            last_start: Time::MAX,
            is_late: false,
            price: 0.0,
        });
    }

    /// For each machine of the old schedule, the family of its next job within `reach`; and if that is guarded, its last start.
    pub(super) fn next_on_tracks(&self, reach: usize) -> Vec<(Family, Time)> {
        let mut nexts = vec![(Family::default(), Time::MAX); self.instance.machines()];
        for next in self.waiting.iter().take(reach).rev() {
            nexts[next.machine] = (
                self.instance.family(next.job),
                if self.is_guarded { next.last_start } else { Time::MAX },
            );
        }
        nexts
    }

    /// The mean time from one run of a family to its next. Zero without changeovers.
    pub(super) fn cycle(&self) -> Time {
        let (Some(first), Some(last), true) =
            (self.waiting.front(), self.waiting.back(), self.instance.has_changeovers())
        else {
            return 0;
        };
        let mut families = vec![Family::default(); self.instance.machines()];
        let begins_a_run = |entry: &&Entry| {
            let family = self.instance.family(entry.job);
            std::mem::replace(&mut families[entry.machine], family) != family
        };
        let runs = self.waiting.iter().filter(begins_a_run).count().max(self.instance.families());
        ((last.end - first.end).max(0) as f64 * self.instance.families() as f64 / runs as f64)
            as Time
    }
}
