//! A first schedule that heeds the hard limits. Dispatch only ever appends, so a job with a fixed start finds its
//! machine taken. Here such jobs are booked first, and each other job then takes the earliest gap that it fits.

use std::collections::BTreeMap;

use pwc_model::{Free, Instance, JobId, Run, Schedule, Stop, Time};

use crate::dispatch;
use crate::tuning::{BOOKING_TRIES, CHOICES};

/// The best of [`dispatch`] and of booking the jobs in a few orders: first by the time by which it misses the hard
/// limits, and then by cost. Once it is stopped, it tries no further order unless it has tried none and is still late.
#[doc(hidden)]
pub fn within_limits(instance: &Instance, stop: &Stop) -> Schedule {
    let rated = |schedule: Schedule| (schedule.rating(instance), schedule);
    let dispatched = dispatch(instance);
    let ends =
        Vec::from_iter((0..instance.jobs().len()).map(|job| dispatched.run(instance, job).end));
    let limit = |job: JobId| instance.latest_end_of(job).unwrap_or(Time::MAX);
    let orders: [&dyn Fn(JobId) -> (Time, Time); 3] = [
        &|job| (limit(job).min(instance.jobs()[job].due), ends[job]),
        &|job| (limit(job).min(ends[job]), 0),
        &|job| (limit(job), ends[job]),
    ];
    let mut best = rated(dispatched);
    for (tried, key) in orders.into_iter().enumerate() {
        let ((overrun, cost), is_stopped) = (best.0, stop.check().is_err());
        if overrun == 0 && (is_stopped || cost == instance.no_wait_cost())
            || tried > 0 && is_stopped
        {
            break;
        }
        best = std::cmp::min_by_key(best, rated(booked(instance, key)), |(rating, _)| *rating);
    }
    best.1
}

/// Those with a fixed start go first, the less choice they have the sooner, and then the others by their keys.
fn booked(instance: &Instance, key: impl Fn(JobId) -> (Time, Time)) -> Schedule {
    let (instant, mut order): (Vec<_>, Vec<_>) =
        (0..instance.jobs().len()).partition(|&job| instance.jobs()[job].length == 0);
    order.sort_by_cached_key(|&job| match instance.fixed_start(job) {
        Some(start) => (false, (instance.choice_of(job) as Time, start)),
        None => (true, key(job)),
    });
    let mut diaries =
        Vec::from_iter((0..instance.machines()).map(|machine| Diary::new(instance, machine)));
    for (count, &job) in order.iter().enumerate() {
        // Of very many machines, each job tries other ones.
        let first = if diaries.len() > CHOICES { count * CHOICES % diaries.len() } else { 0 };
        let able = (first..diaries.len())
            .chain(0..first)
            .filter(|&machine| instance.length(job, machine).is_some());
        let tried =
            able.take(if instance.fixed_start(job).is_some() { usize::MAX } else { CHOICES });
        let offers = tried.map(|machine| (diaries[machine].earliest(job), machine));
        let (offer, machine) =
            offers.min_by_key(|(offer, _)| offer.rating).expect("a job has a machine");
        diaries[machine].book(job, offer);
    }
    let mut sequences = vec![Vec::new(); instance.machines()];
    instant.into_iter().for_each(|job| sequences[instance.quickest_machine(job)].push(job));
    for (sequence, mut diary) in sequences.iter_mut().zip(diaries) {
        diary.booked.sort_unstable();
        sequence.extend(diary.booked.into_iter().map(|(_, job)| job));
    }
    Schedule::from_sequences(instance, sequences)
}

/// One machine's jobs so far, and the gaps between them.
struct Diary<'a> {
    instance: &'a Instance,
    machine: usize,
    /// With their starts.
    booked: Vec<(Time, JobId)>,
    /// By their ends. The last has none.
    gaps: BTreeMap<Time, Gap>,
}

#[derive(Clone, Copy)]
struct Gap {
    free: Free,
    /// The job that starts at its end.
    next: Option<JobId>,
    /// It is given up once so many more jobs have not fitted, which keeps the work linear.
    tries: usize,
}

struct Offer {
    /// The time by which the run misses the job's limits, and its end with the changeover counted twice.
    rating: (Time, Time),
    run: Run,
    gap_end: Time,
}

impl<'a> Diary<'a> {
    fn new(instance: &'a Instance, machine: usize) -> Self {
        let all =
            Gap { free: instance.kind_of(machine).at_first(), next: None, tries: BOOKING_TRIES };
        Self { instance, machine, booked: Vec::new(), gaps: BTreeMap::from([(Time::MAX, all)]) }
    }

    /// The first run of a job that the machine can take, without putting off another.
    fn earliest(&mut self, job: JobId) -> Offer {
        let (kind, wanted) = (self.instance.kind_of(self.machine), self.instance.jobs()[job]);
        let mut from = wanted.release + wanted.length;
        loop {
            let (&gap_end, gap) =
                self.gaps.range_mut(from..).next().expect("the last gap has no end");
            let run =
                kind.follow_without_limits(job, gap.free).expect("the machine can run the job");
            let is_in_time = |next| {
                kind.follow_without_limits(next, kind.after(job, run))
                    .is_some_and(|next| next.start <= gap_end)
            };
            if gap.next.is_none_or(is_in_time) {
                let changeover = kind.changeover(gap.free.family, kind.family(job));
                return Offer {
                    rating: (kind.overrun(job, run), run.end + changeover),
                    run,
                    gap_end,
                };
            }
            gap.tries -= usize::from(gap.free.time >= wanted.release);
            if gap.tries == 0 {
                self.gaps.remove(&gap_end);
            }
            from = gap_end + 1;
        }
    }

    fn book(&mut self, job: JobId, Offer { run, gap_end, .. }: Offer) {
        let gap = self.gaps.remove(&gap_end).expect("it was offered");
        let before = Gap { next: Some(job), tries: BOOKING_TRIES, ..gap };
        let after = Gap {
            free: self.instance.kind_of(self.machine).after(job, run),
            tries: BOOKING_TRIES,
            ..gap
        };
        self.gaps.extend(
            [(run.start, before), (gap_end, after)]
                .into_iter()
                .filter(|(end, gap)| gap.free.time < *end),
        );
        self.booked.push((run.start, job));
    }
}

#[cfg(test)]
mod tests {
    use pwc_model::testing::Sketch;
    use pwc_model::{Job, Machine, Needs, Objective};

    use super::*;

    #[test]
    fn a_job_that_would_run_into_a_fixed_start_leaves_the_time_before_it_to_one_that_fits() {
        let mut fixed = Needs::default();
        fixed.fixed_start = Some(4);
        let jobs = [
            (Job::new(6, 9, 0).due_at(12), Needs::default()),
            (Job::new(2, 1, 0).due_at(6), fixed),
            (Job::new(4, 1, 0).due_at(13), Needs::default()),
        ];
        let instance = Instance::on_machines(vec![Machine::default()], jobs.into())
            .unwrap()
            .with_objective(Objective::Tardiness);
        assert!(dispatch(&instance).overrun(&instance) > 0);
        let schedule = within_limits(&instance, &Stop::default());
        assert_eq!(Vec::from_iter(schedule.placements().iter().map(|at| at.start)), [6, 4, 0]);
    }

    #[test]
    fn it_breaks_at_most_a_hard_limit_and_keeps_them_more_often_than_dispatch() {
        let mut gained = 0;
        for seed in 0..4000 {
            let sketch = Sketch::draw(9, seed);
            let instance =
                if seed % 2 == 0 { sketch } else { sketch.with_changeovers(seed) }.instance();
            let [old, new] =
                [dispatch(&instance), within_limits(&instance, &Stop::default())].map(|schedule| {
                    assert!(schedule.check(&instance.overrun()).is_ok(), "seed {seed}");
                    schedule.overrun(&instance)
                });
            assert!(new <= old, "seed {seed}");
            gained += usize::from(new == 0 && old > 0);
        }
        assert!(gained > 200, "{gained}");
    }
}
