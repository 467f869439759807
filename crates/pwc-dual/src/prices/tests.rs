//! The price bound against a scan of every start, and both bounds against the optimum.

use std::sync::Arc;

use pulp::Arch;
use pwc_instance::{DueDates, Generator};
use pwc_model::testing::{Draws, Family, Sketch, optimum, with_due_dates};
use pwc_model::{Arrivals, Cost, Incumbent, Instance, Job, Run, Stop, Time};
use pwc_search::{Reduction, Threads};

use super::*;
use crate::numeric::wide;

fn crowded(seed: u64, has_due_dates: bool) -> Instance {
    let instance = Family::Crowded.instance(8, seed);
    if has_due_dates { with_due_dates(&instance, seed) } else { instance }
}

fn fluid_bound(instance: &Instance) -> Cost {
    mean_busy_time_bound(instance, &Arrivals::new(instance))
}

#[test]
fn cheapest_starts_and_windows_agree_with_a_scan_of_all_starts() {
    for seed in 0..900 {
        // Only for a short job is the test on single cells nearly tight.
        let short = || with_due_dates(&Family::Ties.instance(8, seed), seed);
        let instance = Arc::new(if seed < 600 { crowded(seed, seed >= 150) } else { short() });
        let mut draws = Draws::new(seed);
        let grid: Vec<Time> =
            (0..150).filter(|&time| time == 0 || draws.between(0, 2) == 0).collect();
        let prices: Vec<f64> = grid
            .iter()
            .map(|&time| (draws.between(-2, 6) + (150 - time) / 9) as f64 / 2.0)
            .collect();
        let hints =
            Vec::from_iter(instance.jobs().iter().map(|job| job.release + draws.between(0, 100)));
        let priced = Prices::new(
            &instance,
            &[tariff::Curve { grid: grid.clone(), prices }],
            |job| (0, hints[job]),
            Threads::ONE,
            &Stop::default(),
        )
        .unwrap();

        let price = |time: Time| {
            i128::from(
                priced.tariffs[0].prices[grid.iter().rposition(|&point| point <= time).unwrap()],
            )
        };
        let cost = |job: &Job, start| {
            wide(job.cost_at(start), priced.scale)
                + (start..start + job.length).map(price).sum::<i128>()
        };
        let mut bound = -(instance.machines() as i128) * (0..150).map(price).sum::<i128>();
        let target = priced.bound() + 40;
        for (id, job) in instance.jobs().iter().enumerate() {
            let starts = job.release..=instance.latest_end() - job.length;
            let least = (job.release..500).map(|start| cost(job, start)).min().unwrap();
            bound += least;
            assert_eq!(cost(job, priced.cheapest_start(id)), least);
            let window = priced.window(id, target);
            for start in starts {
                assert_eq!(priced.regret(id, start), cost(job, start) - least);
                assert!(
                    priced.regret(id, start) > priced.budget(target) || window.contains(&start)
                );
            }
        }
        assert_eq!(priced.bound, bound);
    }
}

#[test]
fn the_same_holds_on_each_kind_of_a_shop() {
    for seed in 0..6000 {
        let drawn = Sketch::draw_all(6, seed).instance();
        if !drawn.objective().is_sum() {
            continue;
        }
        let (instance, mut draws) =
            (Arc::new(Reduction::new(&drawn).instance().clone()), Draws::new(seed));
        let kinds = Vec::from_iter(instance.kinds());
        let runs = |job| {
            let starts = (0..kinds.len()).flat_map(|kind| (0..120).map(move |start| (kind, start)));
            let run = |(kind, start): (usize, _)| {
                Some((kind, kinds[kind].run(job, start).filter(|run| run.start == start)?))
            };
            Vec::from_iter(starts.filter_map(run))
        };
        let runs = Vec::from_iter((0..instance.jobs().len()).map(runs));
        if runs.iter().any(Vec::is_empty) {
            continue;
        }
        let curves = Vec::from_iter(kinds.iter().map(|_| {
            let grid =
                Vec::from_iter((0..30).filter(|&time| time == 0 || draws.between(0, 2) == 0));
            let price = |time: &Time| {
                let spike = draws.among(&[0, 0, 20, 90]) * (seed as Time % 2);
                (draws.between(-2, 6) + spike + (30 - time) / 3) as f64 / 2.0
            };
            tariff::Curve { prices: grid.iter().map(price).collect(), grid }
        }));
        let hint = |job: usize| runs[job].last().map(|(kind, run)| (*kind, run.start)).unwrap();
        let priced = Prices::new(&instance, &curves, hint, Threads::ONE, &Stop::default()).unwrap();

        let price = |kind: usize, time: Time| {
            let own = &priced.tariffs[kind];
            i128::from(own.prices[own.grid.iter().rposition(|&point| point <= time).unwrap()])
        };
        let worth = |kind: usize| {
            instance.kind(kind).count() as i128 * (0..30).map(|at| price(kind, at)).sum::<i128>()
        };
        let mut bound = -(0..kinds.len()).map(worth).sum::<i128>();
        for (job, runs) in runs.iter().enumerate() {
            let cost = |&(kind, run): &(usize, Run)| {
                wide(instance.cost(job, run), priced.scale)
                    + (run.start..run.end).map(|time| price(kind, time)).sum::<i128>()
            };
            let least = runs.iter().map(cost).min().unwrap();
            bound += least;
            for own @ &(kind, run) in runs.iter().filter(|own| own.1.end <= instance.latest_end()) {
                let regret = cost(own) - least;
                assert_eq!(priced.regret_on(kind, job, run), regret, "seed {seed}");
                let least_target = (priced.bound + regret).div_euclid(priced.scale.into()) + 1;
                let window = priced.window_on(kind, job, least_target as Cost).unwrap();
                assert!(window.contains(&run.start), "seed {seed}");
            }
        }
        assert_eq!(priced.bound, bound, "seed {seed}");
    }
}

#[test]
fn the_mean_busy_time_bound_is_exact_on_one_machine_without_preemption() {
    for seed in 0..50 {
        let instance =
            Instance::new(1, Family::OneRelease.instance(6, seed).jobs().to_vec()).unwrap();
        assert_eq!(fluid_bound(&instance), optimum(&instance));
    }
    // Twice as fast, the second job runs from 1 to 2, and the first before and after it, until 4.
    let instance: Instance = "2 2\n6 3 0\n2 5 1".parse().unwrap();
    assert_eq!(fluid_bound(&instance), 28, "3 * (13/6 + 3) + 5 * (3/2 + 1)");
}

#[test]
fn the_ascent_closes_most_of_the_fluid_bounds_gap_and_stays_below_the_optimum() {
    let (mut before, mut after) = (0, 0);
    for seed in 0..80 {
        let instance = Arc::new(crowded(seed, seed >= 40));
        let (schedule, stop) = (pwc_ils::dispatch(&instance), Stop::default());
        let (cost, optimum) = (schedule.check(&instance).unwrap(), optimum(&instance));
        let mut ascent =
            PriceAscent::new(&instance, &Arrivals::new(&instance), &schedule, &stop).unwrap();
        for _ in 0..15 {
            ascent.improve(&schedule, cost, 1 << 20, &stop).unwrap();
        }
        assert!(fluid_bound(&instance).max(ascent.prices().bound()) <= optimum);
        before += optimum - fluid_bound(&instance);
        after += optimum - ascent.prices().bound();
    }
    assert!(2 * after < before, "{after} is left of {before}");
}

/// Most jobs can be on time, and so have windows over half of the horizon.
fn backlog(jobs: usize, seed: u64) -> Arc<Instance> {
    let mut generator = Generator::new(jobs, 4, 0.0);
    (generator.seed, generator.due_dates) = (seed, Some(DueDates::new(0.4, 0.6)));
    Arc::new(Reduction::new(&generator.generate().unwrap()).instance().clone())
}

/// The cost of the best schedule that follows the targets, and the bound, after the coarse rounds
/// and after so many fine ones.
fn ascended(instance: &Arc<Instance>, fine: usize, arch: Arch, threads: Threads) -> [[Cost; 2]; 2] {
    let (first, stop) = (pwc_ils::dispatch(instance), Stop::default());
    let ascent = PriceAscent::new(instance, &Arrivals::new(instance), &first, &stop);
    let (mut ascent, mut best) =
        (ascent.unwrap().on(arch, threads), Incumbent::new(instance, first));
    [0, fine].map(|mut left| {
        while ascent.is_coarse() || left > 0 {
            left -= usize::from(!ascent.is_coarse());
            ascent.improve(best.schedule(), best.cost(), 1 << 30, &stop).unwrap();
            if !ascent.targets().is_empty() {
                best.offer(pwc_ils::dispatch_towards(instance, ascent.targets()));
            }
        }
        [best.cost(), ascent.prices().bound()]
    })
}

#[test]
fn prices_converge_on_wide_windows_and_a_schedule_can_follow_them() {
    for (jobs, threads, most) in [(500, 1, 0.03), (500, 2, 0.03), (2500, 2, 0.01)] {
        let instance = backlog(jobs, jobs as u64);
        let [coarse, fine] =
            Threads::with(threads, |own| ascended(&instance, 12, Arch::new(), own));
        let gap = |[cost, bound]: [Cost; 2]| (cost - bound) as f64 / cost as f64;
        assert!(gap(coarse) < 2.0 * most && gap(fine) < most, "{coarse:?} {fine:?}");
        assert!(fine[1] > coarse[1]);
    }
}

#[test]
fn the_transport_gives_the_same_on_any_vectors() {
    let on = |arch| ascended(&backlog(120, 1), 0, arch, Threads::ONE);
    assert_eq!(on(Arch::Scalar), on(Arch::new()));
}
