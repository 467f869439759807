//! Annealing on a stretch of a long schedule, in a time that does not grow with the rest.

use std::collections::BTreeMap;

use pwc_model::{Family, Instance, JobId, Placement, Run, Schedule, Stop, Time};

use crate::annealing::{Annealing, Entry, Span, Style, Tariffs};
use crate::tuning::HEAT;

/// Jobs that follow each other by start time, and the time that they have on each machine.
///
/// The stretches of one schedule share no time, so each can be improved apart.
pub struct Stretch {
    pub(crate) lanes: Vec<Lane>,
    /// By start.
    entries: Vec<Entry>,
    tariffs: Option<Tariffs>,
}

pub(crate) struct Lane {
    pub(crate) span: Span,
    /// The end of its last job.
    pub(crate) to: Time,
    pub(crate) jobs: Vec<JobId>,
}

impl Stretch {
    /// Cuts a feasible schedule into stretches of `size` jobs, after a first of `first`. Jobs of
    /// length zero are in none.
    ///
    /// # Panics
    /// Unless the objective [is a sum](pwc_model::Objective::is_sum).
    pub fn all(instance: &Instance, schedule: &Schedule, first: usize, size: usize) -> Vec<Self> {
        instance.assert_sum("a stretch");
        let (jobs, placements) = (instance.jobs(), schedule.placements());
        let mut order = schedule.start_order();
        order.retain(|&job| jobs[job].length > 0);
        let (mut prices, entries) = prices_of_time(instance, schedule, &order);
        let (head, rest) = entries.split_at(first.min(order.len()));
        let mut free = vec![0; instance.machines()];
        let stretch = |entries: &[Entry]| {
            let mut by_machine = BTreeMap::<usize, Vec<JobId>>::new();
            // Where machines differ, a job may be better off on one that has none.
            by_machine.extend(
                (0..instance.machines())
                    .take_while(|_| !instance.is_core())
                    .map(|at| (at, Vec::new())),
            );
            entries.iter().for_each(|entry| {
                by_machine.entry(placements[entry.job].machine).or_default().push(entry.job)
            });
            let lane = |(machine, jobs): (usize, Vec<JobId>)| {
                let to =
                    jobs.last().map_or(free[machine], |&last| schedule.run(instance, last).end);
                let (free, price) = (
                    std::mem::replace(&mut free[machine], to),
                    prices[instance.kind_of(machine).place()],
                );
                Lane { span: Span { machine, free, limit: Time::MAX, price }, to, jobs }
            };
            let lanes = by_machine.into_iter().map(lane).collect();
            entries.iter().for_each(|entry| prices[entry.kind] = entry.price);
            Self { lanes, entries: entries.to_vec(), tariffs: None }
        };
        let mut all: Vec<_> = [head].into_iter().chain(rest.chunks(size)).map(stretch).collect();
        let mut next = vec![Time::MAX; instance.machines()];
        for Lane { span, jobs, .. } in all.iter_mut().rev().flat_map(|stretch| &mut stretch.lanes) {
            span.limit = next[span.machine];
            next[span.machine] = jobs.first().map_or(span.limit, |&job| placements[job].start);
        }
        all
    }

    /// The same with the worth of machine time from `price(kind, time)`, in place of what the schedule
    /// suggests. That is a poor guide where a kind has few machines.
    #[doc(hidden)]
    #[must_use]
    pub fn priced(mut self, whole: &Instance, price: impl Fn(usize, Time) -> f64) -> Self {
        let first = self.lanes.iter().map(|lane| lane.span.free).min().unwrap_or(0);
        let end = self.lanes.iter().map(|lane| lane.to).max().unwrap_or(0);
        self.tariffs = Some(Tariffs::new(whole, [first, end], price));
        self
    }

    /// Anneals with so many `moves` for each job, and a thread for each of the `seeds`. It returns new placements, unless it is stopped, and its work in
    /// jobs priced. They are to be [packed](Schedule::packed), may cost more than the old ones, and may miss a hard limit.
    #[doc(hidden)]
    pub fn anneal_on_kinds(
        &self,
        whole: &Instance,
        (style, moves): (Style, usize),
        seeds: &[u64],
        stop: &Stop,
    ) -> (Vec<(JobId, Placement)>, u64) {
        self.anneal_from(HEAT, whole, (style, moves), seeds, stop)
    }

    pub(crate) fn anneal_from(
        &self,
        heat: f64,
        whole: &Instance,
        (style, moves): (Style, usize),
        seeds: &[u64],
        stop: &Stop,
    ) -> (Vec<(JobId, Placement)>, u64) {
        if self.entries.is_empty() {
            return Default::default();
        }
        let spans = Vec::from_iter(self.lanes.iter().map(|lane| lane.span));
        let jobs = (&self.entries[..], &spans[..], self.tariffs.as_ref());
        let mut team = Vec::from_iter(
            seeds.iter().map(|&seed| Annealing::new(whole, jobs, (style, heat, seed), stop)),
        );
        (
            Annealing::pass(&mut team, moves).unwrap_or_default(),
            team.iter().map(Annealing::work).sum(),
        )
    }
}

/// For each kind, its machines' mean of what a delay would cost for each unit of time: at first, and after
/// each of its jobs in the start `order`. A delay is passed on up to the next wait for a release, and lasts
/// as long as the job that it meets.
fn prices_of_time(
    instance: &Instance,
    schedule: &Schedule,
    order: &[JobId],
) -> (Vec<f64>, Vec<Entry>) {
    // For each machine, the price at its last start so far, and when that job was ready.
    let (mut later, mut means) =
        (vec![(0.0, 0); instance.machines()], vec![0.0; instance.kinds().len()]);
    // For each machine, the family and the last start of that job.
    let mut guards = vec![(Family::default(), instance.latest_end()); instance.machines()];
    let entry = |&job: &JobId| {
        let (machine, run) = (schedule.placements()[job].machine, schedule.run(instance, job));
        let (kind, length, (old, next)) =
            (instance.kind_of(machine), run.end - run.start, later[machine]);
        let may_wait = instance.objective().rewards_waiting();
        let ready = if may_wait { run.start } else { instance.jobs()[job].release };
        let due = instance.jobs()[job].due.min(instance.latest_end_of(job).unwrap_or(Time::MAX));
        let (family, next_start) = guards[machine];
        let last_end =
            due.min(kind.start_for(next_start, kind.changeover(kind.family(job), family)));
        let last_start = kind.last_start_by(job, last_end.max(run.end)).max(run.start);
        guards[machine] = (kind.family(job), last_start);
        let entry = Entry {
            last_start,
            is_late: instance.is_delayed(job, run) || kind.overrun(job, run) > 0,
            job,
            machine,
            kind: kind.place(),
            ready,
            end: run.end,
            price: means[kind.place()],
        };
        let waiting = (instance.cost(job, Run::new(run.end, run.end + length))
            - instance.cost(job, run)) as f64
            / length as f64;
        later[machine] = (
            if next <= run.end + instance.longest_changeover(job) {
                waiting + old
            } else {
                waiting
            }
            .max(0.0),
            ready,
        );
        means[kind.place()] += (later[machine].0 - old) / kind.count() as f64;
        entry
    };
    let mut entries = Vec::from_iter(order.iter().rev().map(entry));
    entries.reverse();
    (means, entries)
}

#[cfg(test)]
mod tests {
    use pwc_instance::{Difference, DueDates, Generator};
    use pwc_model::testing::{Draws, with_due_dates};

    use pwc_model::Job;

    use super::*;
    use crate::Outlook;

    #[test]
    fn annealed_stretches_cost_less_together_and_keep_their_jobs() {
        for (seed, alpha) in [(0, 0.0), (1, 0.5)] {
            let mut generator = Generator::new(600, 3, alpha);
            (generator.seed, generator.due_dates) = (seed, Some(DueDates::new(0.5, 0.6)));
            let instance = generator.generate().unwrap();
            let schedule = crate::dispatch(&instance);
            let mut starts = vec![None; 600];
            for stretch in Stretch::all(&instance, &schedule, 250, 350) {
                let (found, _) = stretch.anneal(&instance, (16, 300), seed, &Stop::default());
                found
                    .into_iter()
                    .for_each(|(job, start)| assert_eq!(starts[job].replace(start), None));
            }
            let joined = Schedule::from_starts(&instance, |job| starts[job].unwrap());
            assert!(joined.check(&instance).unwrap() < schedule.check(&instance).unwrap());
        }
    }

    #[test]
    fn in_each_outlook_every_job_gets_one_place_and_the_cost_falls() {
        // For one thread, and for a team of two.
        let mut gains = [[0; 3]; 2];
        for seed in 0..12 {
            let mut generator = Generator::new(300, 4, 0.5);
            (generator.seed, generator.families) = (seed, 5 * (seed as usize % 2));
            generator.differences = Difference::ALL[..seed as usize % 5].to_vec();
            generator.lead_times = vec![100, 400];
            let instance = generator.generate().unwrap();
            let (schedule, stop) = (crate::dispatch(&instance), Stop::default());
            let end = (0..300).map(|job| schedule.run(&instance, job).end).max().unwrap();
            let price = |_, time: Time| 200.0 * (end - time).max(0) as f64 / end as f64;
            let whole =
                Stretch::all(&instance, &schedule, 300, 300).remove(0).priced(&instance, price);
            let outlooks =
                [Outlook::Priced, Outlook::Trading, Outlook::Guarded { sight: 1, weight: 5.0 }];
            for (team, gains) in [&[seed][..], &[seed, seed + 100]].into_iter().zip(&mut gains) {
                for (outlook, gain) in outlooks.into_iter().zip(gains) {
                    let (mut found, _) = whole.anneal_on_kinds(
                        &instance,
                        (Style { depth: 10, outlook }, 300),
                        team,
                        &stop,
                    );
                    found.sort_unstable_by_key(|&(job, _)| job);
                    assert!(found.iter().map(|&(job, _)| job).eq(0..300), "seed {seed}");
                    let cost =
                        Schedule::packed(&instance, |job| found[job].1).check(&instance).unwrap();
                    *gain += usize::from(cost < schedule.check(&instance).unwrap());
                }
            }
        }
        assert!(gains.iter().flatten().all(|&count| count >= 9), "{gains:?}");
    }

    #[test]
    fn a_team_does_better_than_the_best_of_its_members_alone() {
        let (mut alone, mut together) = (0, 0);
        for seed in 0..6 {
            let mut generator = Generator::new(400, 3, 0.5);
            (generator.seed, generator.families) = (seed, 5);
            let instance = generator.generate().unwrap();
            let whole = Stretch::all(&instance, &crate::dispatch(&instance), 400, 400).remove(0);
            let cost = |seeds: &[u64]| {
                let effort = (Style { depth: 10, outlook: Outlook::Priced }, 100);
                let (mut found, _) =
                    whole.anneal_on_kinds(&instance, effort, seeds, &Stop::default());
                found.sort_unstable_by_key(|&(job, _)| job);
                Schedule::packed(&instance, |job| found[job].1).check(&instance).unwrap()
            };
            alone += cost(&[0]).min(cost(&[1])).min(cost(&[2]));
            together += cost(&[0, 1, 2]);
        }
        assert!(together < alone, "{together} and {alone}");
    }

    #[test]
    fn a_trading_window_moves_on_even_if_the_prices_tell_every_job_to_wait() {
        let instance = Generator::new(100, 2, 0.0).generate().unwrap();
        let whole = Stretch::all(&instance, &crate::dispatch(&instance), 100, 100).remove(0);
        let whole = whole.priced(&instance, |_, time| if time < 1000 { 1e6 } else { 0.0 });
        let style = Style { depth: 4, outlook: Outlook::Trading };
        assert_eq!(
            whole.anneal_on_kinds(&instance, (style, 300), &[0], &Stop::default()).0.len(),
            100
        );
    }

    /// While every job is on time, nothing but the next releases keeps the machines' ends together.
    #[test]
    fn annealing_leaves_no_machine_behind_to_idle_until_a_release() {
        let (mut before, mut after) = (0, 0);
        for seed in 0..3 {
            let mut draws = Draws::new(seed);
            let jobs = (0..1000).map(|_| {
                let (length, release) = (draws.between(1, 100), draws.between(0, 5625));
                let job = Job::new(length, draws.between(1, 10), release);
                job.due_at(release + length + draws.between(0, 1450))
            });
            let instance = Instance::new(8, jobs.collect()).unwrap();
            let schedule = crate::dispatch(&instance);
            let whole = &Stretch::all(&instance, &schedule, 1000, 1000)[0];
            let (found, _) = whole.anneal(&instance, (8, 100), 0, &Stop::default());
            before += schedule.check(&instance).unwrap();
            after += found.iter().map(|&(job, at)| instance.jobs()[job].cost_at(at)).sum::<i64>();
        }
        // Blind to the releases, annealing leaves 89% of the cost, and otherwise 69%.
        assert!(after < before * 4 / 5, "{after} of {before}");
    }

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
