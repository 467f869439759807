//! Finds the capacity cuts that a fractional solution violates.

mod edges;
mod rounding;
mod uses;

use std::ops::Range;

use pwc_diagram::CapacityCut;
use pwc_model::{Instance, Job, JobId, Time};

use self::edges::{Edge, partners};
use self::rounding::{Rounding, Row};
use self::uses::Runs;
use super::tuning::*;
use crate::fractional::Fractional;
use crate::tuning::Work;

/// The cuts that are most worth adding to a diagram of so many vertices, and the work of finding them.
pub(crate) fn separate(
    instance: &Instance,
    solution: &Fractional,
    vertices: usize,
) -> (Vec<CapacityCut>, Work) {
    let jobs = instance.jobs();
    let runs: Vec<_> = (0..jobs.len()).map(|job| solution.main_runs(instance, job)).collect();
    let edges = Edge::all(jobs, &runs);
    // A cut has tolls on about as large a share of the vertices as its span has of the time.
    let tolls = |rounding: &Rounding| {
        vertices as f64 * rounding.length() as f64 / edges[edges.len() - 1].time as f64
    };
    // A small unit is soon evaded by small shifts.
    let rating = |rounding: &Rounding| rounding.excess * rounding.unit.sqrt();
    let (mut row, mut found) = (Row::new(instance, &runs), Vec::new());
    for (index, end) in edges.iter().enumerate() {
        let mut own: Vec<_> =
            partners(&edges[..index]).filter_map(|start| row.round([start, end])).collect();
        own.sort_by(|a, b| rating(b).total_cmp(&rating(a)));
        let candidate = |rounding| {
            Candidate::new(rating(&rounding), tolls(&rounding), rounding, instance, &runs)
        };
        found.extend(own.into_iter().take(MOST_USES).filter_map(candidate));
    }
    found.sort_by(|a, b| b.rating.total_cmp(&a.rating));

    let mut room = ROUND_TOLLS as f64;
    let mut chosen: Vec<Candidate> = Vec::new();
    for candidate in found {
        let is_new = || chosen.iter().all(|other| other.likeness(&candidate) < MOST_LIKENESS);
        if chosen.len() < MOST_CUTS && candidate.tolls < room && is_new() {
            room -= candidate.tolls;
            chosen.push(candidate);
        }
    }
    (chosen.into_iter().map(|candidate| candidate.cut).collect(), row.work)
}

struct Candidate {
    cut: CapacityCut,
    tolls: f64,
    rating: f64,
    /// How its count varies over the starts of the jobs in doubt, as a sparse vector of length one.
    profile: Vec<((JobId, usize), f64)>,
}

impl Candidate {
    fn new(
        rating: f64,
        tolls: f64,
        rounding: Rounding,
        instance: &Instance,
        runs: &[Runs],
    ) -> Option<Self> {
        let mut in_doubt: Vec<JobId> = rounding.bases.iter().map(|&(job, _)| job).collect();
        in_doubt.sort_unstable();
        let (unit, cut, mut profile) = (rounding.unit, rounding.cut(instance)?, Vec::new());
        for id in in_doubt {
            let count = |run: &Range<Time>| {
                let job = Job::new(run.end - run.start, 0, 0);
                cut.count_within(id, &job, run.start) as f64 / unit
            };
            let mean: f64 = runs[id].iter().map(|(run, share)| share * count(run)).sum();
            for (place, (run, share)) in runs[id].iter().enumerate() {
                profile.push(((id, place), share.sqrt() * (count(run) - mean)));
            }
        }
        profile.retain(|(_, value)| value.abs() > PROFILE_NOISE);
        let length =
            profile.iter().map(|(_, value)| value * value).sum::<f64>().sqrt().max(PROFILE_NOISE);
        profile.iter_mut().for_each(|(_, value)| *value /= length);
        Some(Self { cut, tolls, rating: rating / length, profile })
    }

    /// The cosine of the two profiles.
    fn likeness(&self, other: &Self) -> f64 {
        let mut others = other.profile.iter().peekable();
        let product = |(key, value): &((JobId, usize), f64)| {
            while others.next_if(|other| other.0 < *key).is_some() {}
            others.peek().filter(|other| other.0 == *key).map_or(0.0, |other| value * other.1)
        };
        self.profile.iter().map(product).sum()
    }
}
