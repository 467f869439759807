//! Picks the divisor and the bases that round one span's capacity best.

use pwc_diagram::CapacityCut;
use pwc_model::{Instance, JobId, Time};

use super::super::tuning::*;
use super::edges::Edge;
use super::uses::{Runs, Weighted, likeliest, merge, use_of};
use crate::tuning::{NOTABLE_SHARE, Work};

/// The capacity of one span, as the fractional solution uses it.
pub(super) struct Row<'a> {
    instance: &'a Instance,
    runs: &'a [Runs],
    /// The capacity less all bases.
    room: Time,
    /// The uses beyond their bases of the jobs that have one likely use.
    settled: Vec<Weighted>,
    /// The jobs that have several, each with its base and its uses.
    open: Vec<(JobId, Time, Vec<Weighted>)>,
    pub(super) work: Work,
}

/// A violated cut, before its bases are written out for all jobs.
pub(super) struct Rounding<'a> {
    /// By how many of its units it is violated.
    pub(super) excess: f64,
    pub(super) unit: f64,
    edges: [&'a Edge; 2],
    /// The bases of the jobs in doubt.
    pub(super) bases: Vec<(JobId, Time)>,
    divisor: Time,
}

impl<'a> Row<'a> {
    pub(super) fn new(instance: &'a Instance, runs: &'a [Runs]) -> Self {
        Self { instance, runs, room: 0, settled: Vec::new(), open: Vec::new(), work: 0 }
    }

    /// The best divisor and bases that a greedy search finds, if they give a violated cut.
    pub(super) fn round<'e>(&mut self, edges: [&'e Edge; 2]) -> Option<Rounding<'e>> {
        let mut bases = self.load(edges)?;
        let open = self.open.iter().flat_map(|(_, base, uses)| {
            uses.iter().map(move |&(used, share)| (used - base, share))
        });
        let mut divisors: Vec<Weighted> = open
            .chain(self.settled.iter().copied())
            .map(|(time, share)| (time.abs(), share))
            .collect();
        merge(&mut divisors);
        divisors.retain(|&(divisor, share)| divisor > 1 && share > NOTABLE_SHARE);
        divisors.sort_by(|a, b| (b.0 as f64 * b.1).total_cmp(&(a.0 as f64 * a.1)));
        divisors.truncate(DIVISORS);
        let rated = divisors.into_iter().map(|(divisor, _)| (self.excess(divisor), divisor));
        let (mut excess, divisor) = rated.max_by(|a, b| a.0.total_cmp(&b.0))?;

        for job in 0..self.open.len() {
            for other in 0..self.open[job].2.len() {
                let ((base, share), old) = (self.open[job].2[other], self.open[job].1);
                if share > NOTABLE_SHARE && base != old {
                    self.rebase(job, base);
                    match self.excess(divisor) {
                        better if better > excess => excess = better,
                        _ => self.rebase(job, old),
                    }
                }
            }
        }
        bases.extend(self.open.iter().map(|&(job, base, _)| (job, base)));
        let unit = (divisor - self.room.rem_euclid(divisor)) as f64;
        (excess > LEAST_CAPACITY_EXCESS).then_some(Rounding { excess, unit, edges, bases, divisor })
    }

    /// Returns the bases of the settled jobs. `None` if the machines idle too much for any cut.
    fn load(&mut self, [from, to]: [&Edge; 2]) -> Option<Vec<(JobId, Time)>> {
        let span = from.time..to.time;
        let capacity = self.instance.capacity(span.clone())?;
        self.room = capacity - (to.total - from.total);
        if self.room as f64 > from.doubt + to.doubt {
            return None;
        }
        self.settled.clear();
        self.open.clear();
        let (mut bases, mut uses) = (Vec::new(), Vec::new());
        let only_later = to.in_doubt.iter().filter(|job| from.in_doubt.binary_search(job).is_err());
        for &job in from.in_doubt.iter().chain(only_later) {
            self.work += self.runs[job].len() as Work;
            let base = likeliest(use_of(&span, &self.runs[job], &mut uses));
            self.room += to.done[job] - from.done[job] - base;
            let others = uses.iter().filter(|&&(used, _)| used != base);
            if others.clone().any(|&(_, share)| share > NOTABLE_SHARE) {
                self.open.push((job, base, uses.clone()));
            } else {
                self.settled.extend(others.map(|&(used, share)| (used - base, share)));
                bases.push((job, base));
            }
        }
        merge(&mut self.settled);
        Some(bases)
    }

    fn rebase(&mut self, job: usize, base: Time) {
        self.room += std::mem::replace(&mut self.open[job].1, base) - base;
    }

    /// By how many units the cut is violated.
    fn excess(&mut self, divisor: Time) -> f64 {
        let remainder = self.room.rem_euclid(divisor);
        let round = |time| CapacityCut::round_by(time, divisor, remainder) as f64;
        let open = self.open.iter().map(|(_, base, uses)| (*base, uses));
        let mut counted = 0.0;
        for (base, uses) in open.chain([(0, &self.settled)]) {
            self.work += uses.len() as Work;
            counted += uses.iter().map(|&(time, share)| share * round(time - base)).sum::<f64>();
        }
        (counted - round(self.room)) / (divisor - remainder) as f64
    }
}

impl Rounding<'_> {
    pub(super) fn length(&self) -> Time {
        self.edges[1].time - self.edges[0].time
    }

    pub(super) fn cut(self, instance: &Instance) -> Option<CapacityCut> {
        let [from, to] = self.edges;
        let mut bases: Vec<Time> =
            to.done.iter().zip(&from.done).map(|(to, from)| to - from).collect();
        self.bases.into_iter().for_each(|(job, base)| bases[job] = base);
        CapacityCut::new(instance, from.time..to.time, bases, self.divisor)
    }
}
