//! Released functions that the solver has no more use for. They know only starts, so they find none beyond the core problem.

use pwc_model::{Instance, Job, JobId, Schedule, Stop, Time};

use crate::annealing::{Outlook, Style};
use crate::local_search::LocalSearch;
use crate::stretch::Stretch;

/// A pin weighs this many times what one job can gain by passing another.
const PIN_WEIGHT: i64 = 4;

#[doc(hidden)]
impl Stretch {
    /// Anneals with so many `moves` for each job, in a window of `depth` jobs on each machine. It returns new starts, and its work.
    pub fn anneal(
        &self,
        whole: &Instance,
        (depth, moves): (usize, usize),
        seed: u64,
        stop: &Stop,
    ) -> (Vec<(JobId, Time)>, u64) {
        let effort = (Style { depth, outlook: Outlook::Priced }, moves);
        let found = whole.is_core().then(|| self.anneal_on_kinds(whole, effort, &[seed], stop));
        let (placed, work) = found.unwrap_or_default();
        (placed.into_iter().map(|(job, at)| (job, at.start)).collect(), work)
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
        let Some((instance, schedule, origin)) =
            whole.is_core().then(|| self.pinned(whole, &ids)).flatten()
        else {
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
        let origin = self.lanes.iter().map(|lane| lane.span.free).min()?.max(first_release) - 1;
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
            let unpinned = placed..placed + lane.jobs.len();
            placed = unpinned.end;
            sequences.push(Vec::from_iter(
                [pinned.len()].into_iter().chain(unpinned).chain([pinned.len() + 1]),
            ));
            pinned.extend([
                Job::new((lane.span.free - origin).max(1), weight, 0),
                Job::new(length, weight, lane.to - origin),
            ]);
        }
        let instance = Instance::new(self.lanes.len(), pinned).ok()?;
        let schedule = Schedule::from_sequences(&instance, sequences);
        Some((instance, schedule, origin))
    }
}
