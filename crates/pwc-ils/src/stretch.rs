//! Local search on a stretch of a long schedule, in a time that does not grow with the rest.

use pwc_instance::{Instance, Job, JobId, Schedule, Stop, Time};

use crate::local_search::LocalSearch;
use crate::tuning::PIN_WEIGHT;

/// Jobs that follow each other by start time, and the time that they have on each machine.
///
/// The stretches of one schedule share no time, so each can be improved apart.
pub struct Stretch {
    lanes: Vec<Lane>,
}

struct Lane {
    from: Time,
    to: Time,
    jobs: Vec<JobId>,
}

impl Stretch {
    /// Cuts a feasible schedule into stretches of `size` jobs, after a first of `first`. Jobs have a
    /// positive length.
    pub fn all(instance: &Instance, schedule: &Schedule, first: usize, size: usize) -> Vec<Self> {
        let (order, placements) = (schedule.start_order(), schedule.placements());
        let (head, rest) = order.split_at(first.min(order.len()));
        let mut free = vec![0; placements.iter().map(|at| at.machine + 1).max().unwrap_or(0)];
        let stretch = |jobs: &[JobId]| {
            let mut jobs = jobs.to_vec();
            jobs.sort_by_key(|&job| placements[job].machine);
            let lanes = jobs.chunk_by(|&a, &b| placements[a].machine == placements[b].machine).map(
                |jobs| {
                    let (last, at) = (jobs[jobs.len() - 1], placements[jobs[jobs.len() - 1]]);
                    let to = at.start + instance.jobs()[last].length;
                    Lane {
                        from: std::mem::replace(&mut free[at.machine], to),
                        to,
                        jobs: jobs.to_vec(),
                    }
                },
            );
            Self { lanes: lanes.collect() }
        };
        [head].into_iter().chain(rest.chunks(size)).map(stretch).collect()
    }

    /// Descends, and perturbs `kicks` times. It returns new starts that cost less, if it finds any, and
    /// the moves priced.
    pub fn improve(
        &self,
        whole: &Instance,
        kicks: usize,
        seed: u64,
        stop: &Stop,
    ) -> (Vec<(JobId, Time)>, u64) {
        let ids: Vec<JobId> = self.lanes.iter().flat_map(|lane| &lane.jobs).copied().collect();
        let Some((instance, schedule, origin)) = self.pinned(whole, &ids) else {
            return (Vec::new(), 0);
        };
        let mut search = LocalSearch::new(&instance, &schedule, seed, stop);
        let cost = search.cost();
        search.iterate(kicks);
        let found = search.schedule();
        let start = |job: JobId| found.placements()[job].start;
        let is_pinned = |sequence: &Vec<JobId>| match sequence[..] {
            [head, ref between @ .., tail] => {
                head >= ids.len()
                    && tail >= ids.len()
                    && start(head) == 0
                    && start(tail) == instance.jobs()[tail].release
                    && between.iter().all(|&job| job < ids.len())
            }
            _ => false,
        };
        let is_better = search.cost() < cost && found.sequences().iter().all(is_pinned);
        let starts =
            (0..ids.len()).filter(|_| is_better).map(|job| (ids[job], origin + start(job)));
        (starts.collect(), search.moves())
    }

    /// The jobs between two heavy pins for each lane, which stand for what is before and after. The
    /// later pin is so long that no job gains by following it. `None` if that is out of range.
    fn pinned(&self, whole: &Instance, ids: &[JobId]) -> Option<(Instance, Schedule, Time)> {
        let jobs = || ids.iter().map(|&id| whole.jobs()[id]);
        let first_release = jobs().map(|job| job.release).min()?;
        let origin = self.lanes.iter().map(|lane| lane.from).min()?.max(first_release) - 1;
        let [longest, heaviest, last_due] =
            [|job: Job| job.length, |job: Job| job.weight, |job: Job| job.due]
                .map(|value| jobs().map(value).fold(1, i64::max));
        let worth = longest.checked_mul(heaviest)?;
        let weight = worth.checked_mul(PIN_WEIGHT)?;
        let length =
            worth.checked_mul(ids.len() as Time)?.checked_add(last_due.min(whole.latest_end()))?;
        let mut pinned: Vec<Job> = jobs().map(|job| job.counted_from(origin)).collect();
        let (mut sequences, mut placed) = (Vec::new(), 0);
        for lane in &self.lanes {
            let own = placed..placed + lane.jobs.len();
            placed = own.end;
            sequences.push(Vec::from_iter(
                [pinned.len()].into_iter().chain(own).chain([pinned.len() + 1]),
            ));
            pinned.extend([
                Job::new((lane.from - origin).max(1), weight, 0),
                Job::new(length, weight, lane.to - origin),
            ]);
        }
        let instance = Instance::new(self.lanes.len(), pinned).ok()?;
        let schedule = Schedule::from_sequences(&instance, sequences);
        Some((instance, schedule, origin))
    }
}

#[cfg(test)]
mod tests {
    use pwc_instance::Generator;
    use pwc_instance::testing::with_due_dates;

    use super::*;

    #[test]
    fn stretches_improve_apart_and_fit_together() {
        let mut improved = 0;
        for seed in 0..60 {
            let mut generator =
                Generator::new(80, 1 + seed as usize % 4, [0.3, 1.0, 2.0][seed as usize % 3]);
            generator.seed = seed;
            let instance = generator.generate().unwrap();
            let instance = if seed < 30 { instance } else { with_due_dates(&instance, seed) };
            let schedule = crate::dispatch(&instance);
            let mut starts: Vec<_> = schedule.placements().iter().map(|at| at.start).collect();
            for stretch in Stretch::all(&instance, &schedule, seed as usize % 7, 20) {
                let (found, _) = stretch.improve(&instance, 5, seed, &Stop::default());
                let cost = |starts: &[Time]| {
                    found
                        .iter()
                        .map(|&(job, _)| instance.jobs()[job].cost_at(starts[job]))
                        .sum::<i64>()
                };
                let before = cost(&starts);
                found.iter().for_each(|&(job, start)| starts[job] = start);
                assert!(found.is_empty() || cost(&starts) < before, "seed {seed}");
                improved += usize::from(!found.is_empty());
            }
            let joined = Schedule::from_starts(&instance, |job| starts[job]);
            assert!(
                joined.placements().iter().zip(&starts).all(|(at, &start)| at.start <= start),
                "seed {seed}"
            );
        }
        assert!(improved > 50, "{improved}");
    }
}
