//! Streamed labels and the narrow diagram, on lists so small that `auto` would not come to them.

#[allow(dead_code, reason = "it needs only the seeds")]
mod common;

use std::sync::Arc;

use common::seeds;
use pwc_bnp::{Settings, solve};
use pwc_diagram::{Arch, Diagram, Labels, Margin, Means, SoftStream, Streamed, Window, Worth};
use pwc_dual::{PriceAscent, StreamAscent};
use pwc_frontier::{Aim, Frontier, Narrow};
use pwc_model::testing::{Draws, Family, Sketch, optimum, with_due_dates};
use pwc_model::{Arrivals, Cost, Instance, Stop};
use pwc_search::{Reduction, Threads};

const ALL_STARTS: Margin = Margin { cost: f64::INFINITY, time: 0.0 };

fn means(stop: &Stop) -> Means<'_> {
    Means { memory: 1 << 26, arch: Arch::new(), threads: Threads::ONE, stop }
}

/// A reduced instance that has a job and a schedule, with its optimum by enumeration.
fn draw(seed: u64) -> Option<(Arc<Instance>, Cost)> {
    let count = 4 + seed as usize % 4;
    let (whole, optimum) = if seed.is_multiple_of(5) {
        let core = Family::of_seed(seed / 5).instance(count, seed);
        let core = if seed.is_multiple_of(3) { with_due_dates(&core, seed) } else { core };
        (core.clone(), optimum(&core))
    } else {
        let sketch = Sketch::draw_all(count, seed);
        (sketch.instance(), sketch.optimum()?)
    };
    let reduction = Some(&whole).filter(|whole| whole.objective().is_sum()).map(Reduction::new)?;
    let [base, unit] = [
        reduction.original_value(0.0),
        reduction.original_value(1.0) - reduction.original_value(0.0),
    ];
    let is_small = reduction.instance().latest_end() < 5000 && optimum < 1 << 40;
    let reduced =
        (Arc::new(reduction.instance().clone()), ((optimum as f64 - base) / unit).round() as Cost);
    (is_small && !reduced.0.jobs().is_empty()).then_some(reduced)
}

fn any_duals(instance: &Instance, draws: &mut Draws) -> Vec<f64> {
    // The stream lowers a dual that is above all that its job can cost.
    let dual = |job| {
        let dual = instance.least_cost(job) + instance.steepest(job) * draws.between(0, 12);
        dual.min(instance.penalty(job).at(instance.latest_end())) as f64
    };
    (0..instance.jobs().len()).map(dual).collect()
}

fn all_windows(instance: &Instance) -> Vec<Vec<Window>> {
    let on = |kind: pwc_model::Kind| {
        let window = |job| {
            Some((
                job,
                kind.job(job)?.release
                    ..=kind.start_to_end_by((job, kind.length(job)?), kind.horizon()),
            ))
        };
        (0..instance.jobs().len()).filter_map(window).collect()
    };
    instance.kinds().map(on).collect()
}

#[test]
fn the_ascent_never_passes_the_optimum_and_mostly_reaches_it() {
    let (stop, mut counts) = (Stop::default(), [0; 3]);
    for (seed, (instance, optimum)) in seeds(1).filter_map(|seed| Some((seed, draw(seed)?))) {
        if instance.objective().jumps() {
            continue;
        }
        let schedule = solve(&instance, &Settings::default()).unwrap().schedule;
        let prices = PriceAscent::new(&instance, &Arrivals::new(&instance), &schedule, &stop)
            .unwrap()
            .finish();
        let mut ascent = StreamAscent::new(&instance, &prices, &schedule, 1 << 26).unwrap();
        let mut best = 0;
        for _ in 0..12 {
            let bound =
                ascent.improve(&instance, ([best, optimum + 1], u64::MAX), means(&stop)).unwrap();
            best = best.max(bound.unwrap_or(0));
            assert!(best <= optimum, "seed {seed}: {best} is above {optimum}");
        }
        let Some(point) = ascent.settled().first() else { continue };
        let starts = point.likely_starts(&instance, 1e-7, means(&stop)).unwrap().0.unwrap();
        let narrow = Narrow::new(
            &instance,
            (starts, 1 << 20),
            (&point.duals, point.temperature),
            (Arch::new(), &stop),
        );
        let (found, _) = narrow
            .unwrap()
            .unwrap()
            .follow(&Frontier::new(&instance, Aim::Schedule, 32), &stop)
            .unwrap();
        let cost = found.check(&instance).ok();
        assert!(cost.map_or(found.overrun(&instance) > 0, |cost| cost >= optimum), "seed {seed}");
        for (count, is) in counts.iter_mut().zip([true, best == optimum, cost == Some(optimum)]) {
            *count += usize::from(is && optimum > instance.no_wait_cost());
        }
    }
    let [all, proved, found] = counts;
    println!("of {all} lists, the stream proved {proved}, and a narrow diagram solved {found}");
    assert!(2 * proved > all && 2 * found > all, "{counts:?}");
}

/// The diagram is held against the wording of its rules, so this holds the stream against those too.
#[test]
fn whatever_the_windows_it_is_no_stronger_than_the_diagram_and_with_all_starts_mostly_as_strong() {
    let (stop, mut all, mut equal) = (Stop::default(), 0, 0);
    for (seed, (instance, optimum)) in seeds(1).filter_map(|seed| Some((seed, draw(seed)?))) {
        let mut draws = Draws::new(seed);
        let diagram =
            Diagram::on_kinds(&instance, &all_windows(&instance), (0, |_, _| 0.0), 1 << 24, &stop)
                .unwrap();
        let duals = any_duals(&instance, &mut draws);
        let labeled = Labels::new(&instance, &diagram, &duals).value();
        let streamed = |end, price: i64, margin| {
            let worth = Worth::new(&instance, (end, |_, _| price as f64), 1 << 26).unwrap();
            Streamed::new(&instance, (&duals, &worth), (margin, u64::MAX), means(&stop))
                .unwrap()
                .unwrap()
        };
        let whole = streamed(instance.latest_end(), 0, ALL_STARTS).value();
        let margin = Margin { cost: draws.between(0, 6) as f64, time: 0.0 };
        let narrowed = streamed(instance.latest_end(), draws.between(0, 40), margin).value();
        assert!(
            narrowed <= whole && whole <= labeled + 1e-6,
            "seed {seed}: {narrowed}, {whole}, {labeled}"
        );
        assert!(
            streamed(draws.between(1, 12), draws.between(0, 9), margin).bound() <= optimum,
            "seed {seed}"
        );
        (all, equal) = (all + 1, equal + usize::from(whole > labeled - 1e-6));
    }
    assert!(10 * equal > 7 * all, "{equal} of {all}");
}

#[test]
fn the_soft_counts_are_the_slopes_of_the_soft_value_on_any_vectors() {
    const TEMPERATURE: f64 = 4.0;
    const NUDGE: f64 = 0.1;
    let stop = Stop::default();
    for (seed, (instance, _)) in (0..600).filter_map(|seed| Some((seed, draw(seed)?))) {
        let scale =
            (0..instance.jobs().len()).map(|job| instance.steepest(job)).max().unwrap().max(1)
                as f64;
        let worth = Worth::new(&instance, (instance.latest_end(), |_, _| 1.0), 1 << 26).unwrap();
        let duals = any_duals(&instance, &mut Draws::new(seed));
        let (windows, mut stream) =
            (worth.windows(&instance, &duals, ALL_STARTS, Threads::ONE), SoftStream::default());
        stream.load(&instance, (&windows, &worth), 1 + seed as i64 % 2, means(&stop));
        let mut value = |job: usize, nudge: f64, arch| {
            let mut duals = duals.clone();
            duals[job] += nudge * scale;
            stream
                .label(&instance, &duals, TEMPERATURE * scale, Means { arch, ..means(&stop) })
                .unwrap()
                / scale
        };
        let mut counts = Vec::from_iter((0..duals.len()).map(|job| {
            (value(job, -NUDGE, Arch::new()) - value(job, NUDGE, Arch::new())) / (2.0 * NUDGE)
        }));
        assert_eq!(value(0, 0.0, Arch::Scalar), value(0, 0.0, Arch::new()), "seed {seed}");
        let total: f64 = counts.iter().sum();
        stream.flow(&instance, &[], means(&stop)).unwrap();
        stream.masses(&instance, |mass| counts[mass.job] -= mass.count);
        assert!(
            counts.iter().all(|miss| miss.abs() < 0.02 * (1.0 + total)),
            "seed {seed}: {counts:?} of {total}"
        );
    }
}
