//! The times that a job's predecessors and successors leave it, if no machine were ever taken.

use pwc_model::{Cost, Instance, Job, JobId, Run, Time, Web};
use rustc_hash::FxHashMap;

/// With more kinds of machines than this, a job's first end follows from its least length alone.
const MOST_KINDS: usize = 64;

pub(crate) struct Windows {
    /// No run of the job starts, or ends, before this one does.
    pub(crate) first: Vec<Run>,
    /// If a job ends after this, it or a successor ends at least that much after its due date.
    pub(crate) due: Vec<Time>,
    /// If it ends after this, it or a successor misses a hard limit.
    pub(crate) latest_end: Vec<Option<Time>>,
}

impl Windows {
    pub(crate) fn new(instance: &Instance, web: &Web) -> Self {
        let jobs = instance.jobs();
        let mut first = Vec::from_iter(jobs.iter().map(|job| Run::new(job.release, 0)));
        for &job in web.order() {
            let (start, runs) = (first[job].start, first_runs(instance, job, first[job].start));
            first[job].end =
                runs.iter().map(|(_, run)| run.end).min().unwrap_or(start + jobs[job].length);
            for wait in web.followers(job) {
                let ready = runs
                    .iter()
                    .map(|&(machine, run)| instance.lagged((job, machine), run, wait.lag))
                    .min();
                first[wait.job].start = first[wait.job]
                    .start
                    .max(ready.unwrap_or(first[job].end + web.least_lag(wait)));
            }
        }
        let mut due = Vec::from_iter(jobs.iter().map(|job| job.due));
        let mut latest_end =
            Vec::from_iter((0..jobs.len()).map(|job| instance.stated_latest_end(job)));
        for &job in web.order().iter().rev() {
            let last_start = latest_end[job]
                .map(|end| end - jobs[job].length)
                .into_iter()
                .chain(instance.fixed_start(job))
                .min();
            for wait in web.waits(job) {
                let lag = web.least_lag(wait);
                latest_end[wait.after] = latest_end[wait.after]
                    .into_iter()
                    .chain(last_start.map(|start| start - lag))
                    .min();
                if due[job] != Job::NEVER_DUE {
                    due[wait.after] = due[wait.after].min(due[job] - jobs[job].length - lag);
                }
            }
        }
        Self { first, due, latest_end }
    }

    /// The cost if each job had its first end: a lower bound.
    pub(crate) fn bound(&self, instance: &Instance) -> Cost {
        let paying =
            (0..self.first.len()).filter(|&job| instance.jobs()[job].due != Job::NEVER_DUE);
        let costs = paying.map(|job| least_cost(instance, job, self.first[job].end));
        if instance.objective().is_sum() {
            costs.sum()
        } else {
            costs.max().max(self.lateness_by_load(instance)).unwrap_or(0)
        }
    }

    /// The jobs that name the same machines share those, and all jobs share all.
    fn lateness_by_load(&self, instance: &Instance) -> Option<Cost> {
        let mut loads = FxHashMap::<&[usize], _>::default();
        for (job, &due) in self
            .due
            .iter()
            .enumerate()
            .filter(|&(job, &due)| due != Job::NEVER_DUE && instance.jobs()[job].length > 0)
        {
            let named = instance.named_machines(job);
            for machines in [named].into_iter().chain((!named.is_empty()).then_some(&[][..])) {
                let (first, work, last) =
                    loads.entry(machines).or_insert((Time::MAX, 0, Time::MIN));
                (*first, *work, *last) = (
                    self.first[job].start.min(*first),
                    *work + instance.jobs()[job].length,
                    due.max(*last),
                );
            }
        }
        let count = |machines: &[usize]| {
            (if machines.is_empty() { instance.machines() } else { machines.len() }) as Time
        };
        loads
            .into_iter()
            .map(|(machines, (first, work, due))| first + (work - 1) / count(machines) + 1 - due)
            .max()
    }
}

/// What the job costs at least if it ends no earlier than this.
#[inline]
pub(crate) fn least_cost(instance: &Instance, job: JobId, end: Time) -> Cost {
    let end = end.max(instance.penalty(job).worth_waiting_until());
    instance.cost(job, Run::new(instance.jobs()[job].release, end))
}

/// One for each kind that can run the job, with a machine of that kind.
fn first_runs(instance: &Instance, job: JobId, release: Time) -> Vec<(usize, Run)> {
    let kinds =
        instance.kinds().take(if instance.kinds().len() <= MOST_KINDS { MOST_KINDS } else { 0 });
    let run_on = |kind: pwc_model::Kind| {
        let run = match kind.length(job)? {
            0 => Run::new(release, release),
            length => kind.fit((job, length), (0, 0), release),
        };
        Some((kind.machines().next()?, run))
    };
    kinds.filter_map(run_on).collect()
}
