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
    /// For two jobs, the lower first, the paths that visit them within reach of each other, rising. These are
    /// lists, since bit sets over all paths would grow with the machines.
    pairs: FxHashMap<(JobId, JobId), Vec<u32>>,
}

impl Sample {
    fn new(jobs: usize, paths: Vec<Path>) -> Self {
        let (mut visits, mut pairs) = (vec![0; jobs], FxHashMap::<_, Vec<u32>>::default());
        for (index, path) in (0..).zip(&paths) {
            for (place, &(job, _)) in path.iter().enumerate() {
                visits[job] += 1;
                for &(other, _) in path[place + 1..].iter().take(PAIR_REACH) {
                    let list = pairs.entry((job.min(other), job.max(other))).or_default();
                    if list.last() != Some(&index) {
                        list.push(index);
                    }
                }
            }
        }
        Self { paths, visits, pairs }
    }

    /// The jobs that some paths repeat, with a score that ranks them among the cuts.
    fn repeats(&self) -> Vec<(f64, Vec<JobId>)> {
        let share =
            |job: JobId| Some(self.pairs.get(&(job, job))?.len() as f64 / self.visits[job] as f64);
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
        let (mut found, mut is_counted) = (Vec::new(), vec![false; self.paths.len()]);
        for (a, neighbours) in neighbours.iter().enumerate() {
            for &(b, ab) in neighbours.iter().filter(|&&(b, ..)| b > a) {
                for &(c, ac) in neighbours.iter().filter(|&&(c, ..)| c > b) {
                    let Some(bc) = self.pairs.get(&(b, c)) else { continue };
                    let visits = self.visits[a] + self.visits[b] + self.visits[c];
                    let excess_of = |twice: usize| 3.0 * twice as f64 / visits as f64 - 1.0;
                    if excess_of(ab.len() + ac.len() + bc.len()) <= LEAST_EXCESS {
                        continue;
                    }
                    let excess = excess_of(count_distinct([ab, ac, bc], &mut is_counted));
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

/// The paths that are in any of the lists. `is_counted` is all false, before and after.
fn count_distinct(lists: [&[u32]; 3], is_counted: &mut [bool]) -> usize {
    let paths = || lists.into_iter().flatten().map(|&path| path as usize);
    let count = paths().filter(|&path| !std::mem::replace(&mut is_counted[path], true)).count();
    paths().for_each(|path| is_counted[path] = false);
    count
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sample(jobs: usize, paths: impl IntoIterator<Item = Vec<JobId>>) -> Sample {
        let timed = |path: Vec<JobId>| path.into_iter().zip(0..).collect();
        Sample::new(jobs, paths.into_iter().map(timed).collect())
    }

    #[test]
    fn a_path_counts_once_however_many_pairs_of_a_triple_it_has() {
        let halves = [vec![0, 1], vec![1, 2], vec![0, 2]];
        assert_eq!(sample(3, halves).triples(), [(0.5, vec![0, 1, 2])]);
        assert_eq!(sample(3, [vec![0, 1, 2], vec![2, 0, 1]]).triples(), []);
    }

    #[test]
    fn the_pairs_take_room_by_the_visits_and_not_by_the_paths() {
        let sample = sample(400, (0..25_600).map(|path| vec![path % 200, 200 + path / 128]));
        let bytes: usize = sample.pairs.values().map(|paths| size_of_val(&paths[..])).sum();
        assert_eq!(bytes, 25_600 * size_of::<u32>());
    }
}
