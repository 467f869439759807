//! Where spans begin and end. Rounding loses on every job whose use of the span is in doubt, so they
//! run between sharp times, where little is.

use std::collections::BTreeSet;

use pwc_model::{Job, JobId, Time};

use super::super::tuning::*;
use super::uses::{Runs, Weighted, likeliest, overlap, use_of};
use crate::tuning::NOTABLE_SHARE;

/// The fractional solution at one end of a span.
pub(super) struct Edge {
    pub(super) time: Time,
    /// How much of each job is most likely done, and the sum of that.
    pub(super) done: Vec<Time>,
    pub(super) total: Time,
    /// The jobs for which that is not certain.
    pub(super) in_doubt: Vec<JobId>,
    /// The time by which they differ from it, on average.
    pub(super) doubt: f64,
}

impl Edge {
    /// The edges at the sharp times, in order. `runs` are each job's.
    pub(super) fn all(jobs: &[Job], runs: &[Runs]) -> Vec<Self> {
        sharp_times(jobs, runs).into_iter().map(|time| Self::new(runs, time)).collect()
    }

    fn new(runs: &[Runs], time: Time) -> Self {
        let mut edge = Self { time, done: Vec::new(), total: 0, in_doubt: Vec::new(), doubt: 0.0 };
        let mut uses = Vec::new();
        for (id, runs) in runs.iter().enumerate() {
            let mut likely = overlap(&(0..time), &runs[0].0);
            if runs.iter().rev().any(|(run, _)| overlap(&(0..time), run) != likely) {
                likely = likeliest(use_of(&(0..time), runs, &mut uses));
                edge.in_doubt.push(id);
                edge.doubt += uses
                    .iter()
                    .map(|&(used, share)| share * (used - likely).abs() as f64)
                    .sum::<f64>();
            }
            edge.done.push(likely);
            edge.total += likely;
        }
        edge
    }
}

/// All near edges, and ever fewer far ones: the least doubtful of each stretch.
pub(super) fn partners(mut earlier: &[Edge]) -> impl Iterator<Item = &Edge> {
    let mut size = 1.0;
    std::iter::from_fn(move || {
        let stretch;
        (earlier, stretch) = earlier.split_at(earlier.len().saturating_sub(size as usize));
        size *= PARTNER_GROWTH;
        stretch.iter().min_by(|a, b| a.doubt.total_cmp(&b.doubt))
    })
}

/// The times at which the jobs that run have the least doubt about how much of them is done.
fn sharp_times(jobs: &[Job], runs: &[Runs]) -> BTreeSet<Time> {
    let runs = || runs.iter().flatten().map(|(run, share)| (run.start, run.end, *share));
    let mut times: Vec<_> = runs()
        .filter(|run| run.2 > NOTABLE_SHARE)
        .flat_map(|(start, end, _)| [start, end])
        .collect();
    times.sort_unstable();
    times.dedup();
    let mut blurs: Vec<Weighted> = times.iter().map(|&time| (time, 0.0)).collect();
    // A start that has most of its job is no doubt.
    for (start, end, share) in runs().filter(|run| run.2 < 0.5) {
        let later = &mut blurs[times.partition_point(|&time| time <= start)..];
        for (time, blur) in later.iter_mut().take_while(|(time, _)| *time < end) {
            *blur += share * (*time - start).min(end - *time) as f64;
        }
    }
    blurs.sort_by(|a, b| a.1.total_cmp(&b.1));
    let mean_length = jobs.iter().map(|job| job.length).sum::<Time>() as f64 / jobs.len() as f64;
    let (reach, mut sharp) = ((EDGE_SPACING * mean_length) as Time, BTreeSet::from([0]));
    for (time, _) in blurs {
        if sharp.range(time - reach..=time + reach).next().is_none() {
            sharp.insert(time);
        }
    }
    sharp
}
