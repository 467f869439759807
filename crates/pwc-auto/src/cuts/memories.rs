//! Finds repeats and violated subset-row cuts in a fractional solution, from a sample of its paths.

use bitvec::vec::BitVec;
use pwc_diagram::SoftLabels;
use pwc_diagram::{Diagram, Memory};
use pwc_model::JobId;
use rand::{Rng, RngExt};
use rustc_hash::FxHashMap;

use super::tuning::*;

type Path = Vec<(JobId, u32)>;

/// The memories that are most worth adding.
pub(crate) fn separate(
    diagram: &Diagram,
    machines: usize,
    distribution: &SoftLabels,
    rng: &mut impl Rng,
) -> Vec<Memory> {
    let draw = |_| {
        let vertices = distribution.sample(diagram, || rng.random());
        let jobs = vertices.filter(|vertex| diagram.start_of(vertex).is_some());
        jobs.map(|vertex| (vertex.row as JobId, vertex.start)).collect()
    };
    let paths = (0..PATHS_PER_MACHINE * machines).map(draw).collect();
    let sample = Sample::new(diagram.jobs(), paths);
    let mut found = sample.repeats();
    found.extend(sample.triples());
    found.sort_by(|a, b| b.0.total_cmp(&a.0).then_with(|| a.1.cmp(&b.1)));
    let mut uses = vec![0; diagram.jobs()];
    let spread_out = found.into_iter().filter(|(_, jobs)| {
        let fresh = jobs.len() == 1 || jobs.iter().all(|&job| uses[job] < MOST_USES);
        jobs.iter().for_each(|&job| uses[job] += usize::from(fresh));
        fresh
    });
    spread_out.take(MOST_CUTS).map(|(_, jobs)| sample.memory(&jobs)).collect()
}

struct Sample {
    paths: Vec<Path>,
    /// For each job, its visits in all paths.
    visits: Vec<usize>,
    /// For two jobs, the lower first, the set of paths that visit them within reach of each other.
    pairs: FxHashMap<(JobId, JobId), Vec<u64>>,
}

impl Sample {
    fn new(jobs: usize, paths: Vec<Path>) -> Self {
        let (mut visits, mut pairs) = (vec![0; jobs], FxHashMap::<_, Vec<u64>>::default());
        for (index, path) in paths.iter().enumerate() {
            for (place, &(job, _)) in path.iter().enumerate() {
                visits[job] += 1;
                for &(other, _) in path[place + 1..].iter().take(PAIR_REACH) {
                    let set = pairs.entry((job.min(other), job.max(other)));
                    set.or_insert_with(|| vec![0; paths.len() / 64])[index / 64] |=
                        1 << (index % 64);
                }
            }
        }
        Self { paths, visits, pairs }
    }

    /// The jobs that some paths repeat, with a score that ranks them among the cuts.
    fn repeats(&self) -> Vec<(f64, Vec<JobId>)> {
        let share =
            |job: JobId| Some(count(self.pairs.get(&(job, job))?) as f64 / self.visits[job] as f64);
        let shares = (0..self.visits.len()).filter_map(|job| Some((share(job)?, job)));
        shares.map(|(share, job)| (LEAST_EXCESS + share, vec![job])).collect()
    }

    /// The sets of three jobs of which more than one machine's worth of paths visit two, with the
    /// excess. It is measured against the jobs' own visits, which cancels most sampling noise.
    fn triples(&self) -> Vec<(f64, Vec<JobId>)> {
        let mut neighbours = vec![Vec::new(); self.visits.len()];
        for (&(a, b), paths) in &self.pairs {
            if a != b {
                neighbours[a].push((b, paths));
                neighbours[b].push((a, paths));
            }
        }
        let mut found = Vec::new();
        for (a, neighbours) in neighbours.iter().enumerate() {
            for &(b, ab) in neighbours.iter().filter(|&&(b, ..)| b > a) {
                for &(c, ac) in neighbours.iter().filter(|&&(c, ..)| c > b) {
                    let Some(bc) = self.pairs.get(&(b, c)) else { continue };
                    let twice: u32 =
                        ab.iter().zip(ac).zip(bc).map(|((x, y), z)| (x | y | z).count_ones()).sum();
                    let visits = self.visits[a] + self.visits[b] + self.visits[c];
                    let excess = 3.0 * f64::from(twice) / visits as f64 - 1.0;
                    if excess > LEAST_EXCESS {
                        found.push((excess, vec![a, b, c]));
                    }
                }
            }
        }
        found
    }

    /// The memory that catches the sample's pairs of visits to these jobs.
    fn memory(&self, jobs: &[JobId]) -> Memory {
        let mut kept_across = BitVec::repeat(false, self.visits.len());
        let (mut first, mut last) = (u32::MAX, 0);
        for path in &self.paths {
            let mut open = None;
            for (place, _) in path.iter().enumerate().filter(|(_, (job, _))| jobs.contains(job)) {
                match open.replace(place) {
                    Some(earlier) if place - earlier <= PAIR_REACH => {
                        path[earlier + 1..place]
                            .iter()
                            .for_each(|&(job, _)| kept_across.set(job, true));
                        (first, last) = (first.min(path[earlier].1), last.max(path[place].1));
                        open = None;
                    }
                    _ => {}
                }
            }
        }
        Memory { visits: jobs.iter().map(|&job| (job, first..=last)).collect(), kept_across }
    }
}

fn count(set: &[u64]) -> usize {
    set.iter().map(|word| word.count_ones() as usize).sum()
}
