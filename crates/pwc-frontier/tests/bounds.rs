//! The search under arbitrary duals, cuts and buckets, against enumeration. With the optimum as its
//! last unit of budget, any slack that is counted twice loses it.

use std::sync::Arc;

use pwc_diagram::{Arch, CapacityCut, Diagram, Labels, SoftLabels};
use pwc_frontier::{Aim, Frontier};
use pwc_model::testing::{Draws, Family, Sketch, optimum, with_due_dates};
use pwc_model::{Cost, Instance, Job, Kind, Stop, Time};
use pwc_search::Reduction;

struct Case {
    instance: Instance,
    optimum: Cost,
    diagram: Diagram,
    duals: Vec<f64>,
}

/// Two of three are shops, under any objective.
fn cases() -> impl Iterator<Item = (u64, Case)> {
    (0..16_000).filter_map(|seed| {
        let family =
            [Family::Ties, Family::Crowded, Family::OneRelease, Family::Identical, Family::Batches];
        let drawn = family[seed as usize % 5].instance(7, seed);
        let drawn = if seed % 3 == 0 { with_due_dates(&drawn, seed) } else { drawn };
        let (drawn, optimum) = match seed / 4 % 3 {
            0 => (drawn.clone(), optimum(&drawn)),
            _ => {
                let sketch = Sketch::draw_all(7, seed);
                (sketch.instance(), sketch.optimum()?)
            }
        };
        let reduction = drawn.objective().is_sum().then(|| Reduction::new(&drawn))?;
        let [zero, one] = [0.0, 1.0].map(|cost| reduction.original_value(cost));
        let optimum = ((optimum as f64 - zero) / (one - zero)) as Cost;
        let instance = Some(reduction.instance().clone()).filter(|own| own.jobs().len() > 2)?;
        Some((seed, Case::new(instance, optimum, seed)))
    })
}

impl Case {
    fn new(instance: Instance, optimum: Cost, seed: u64) -> Self {
        let (mut draws, stop) = (Draws::new(seed), Stop::default());
        let mut draw = |low, high| draws.between(low, high);
        let jobs = instance.jobs();
        let windows = |kind: Kind| {
            let last = |id| Some(kind.start_to_end_by((id, kind.length(id)?), kind.horizon()));
            Vec::from_iter(
                (0..jobs.len()).filter_map(|id| Some((id, kind.job(id)?.release..=last(id)?))),
            )
        };
        let windows = Vec::from_iter(instance.kinds().map(windows));
        let horizon = instance.kinds().map(|kind| kind.horizon()).max().unwrap();
        let price = draw(0, 6) as f64;
        // With changeovers, no job is shorter than a bucket.
        let shortest =
            jobs.iter().map(|job| job.length.ilog2()).min().filter(|_| instance.has_changeovers());
        let buckets = (shortest.unwrap_or(3).min(draw(0, 3) as u32), |kind, _| price + kind as f64);
        let diagram = Diagram::on_kinds(&instance, &windows, buckets, 1 << 20, &stop);
        let mut cut = || {
            let from = draw(0, horizon / 3);
            let bases = jobs.iter().map(|job| draw(0, 1) * job.length).collect();
            CapacityCut::new(&instance, from..from + draw(1, horizon), bases, draw(2, 9))
                .map(Arc::new)
        };
        let cuts: Vec<_> = (0..seed % 4).filter_map(|_| cut()).collect();
        let diagram = diagram.unwrap().with_capacity_cuts_on(&instance, &cuts, 1 << 20).unwrap();
        let dual = |job: &Job| {
            job.cost_at(job.release + draw(0, horizon / 2)) as f64 + price * job.length as f64
        };
        let mut duals: Vec<f64> = jobs.iter().map(dual).collect();
        duals.extend(diagram.cuts().iter().map(|cut| (-cut.unit() * draw(0, 3)) as f64));
        Self { instance, optimum, diagram, duals }
    }

    /// The cost of what a whole search finds on a diagram below `target`.
    fn search(&self, diagram: &Diagram, target: i64, lookahead_from: Option<usize>) -> Option<i64> {
        let mut search = Frontier::new(&self.instance, Aim::Bound, 1 << 16);
        search.lookahead_from = lookahead_from;
        let labels = Labels::new(&self.instance, diagram, &self.duals);
        let findings = search.on_diagram(diagram, &labels, target, &Stop::default()).unwrap();
        findings.schedule.map(|schedule| schedule.check(&self.instance).unwrap())
    }
}

#[test]
fn the_optimum_is_within_its_own_budget() {
    for (seed, case) in cases() {
        let optimum = case.optimum;
        for lookahead_from in [None, Some(1)] {
            assert_eq!(
                case.search(&case.diagram, optimum + 1, lookahead_from),
                Some(optimum),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn a_narrow_pass_bounds_the_optimum_and_its_openings_keep_it() {
    let mut narrowed = 0;
    for (seed, case) in cases() {
        let optimum = case.optimum;
        let labels = Labels::new(&case.instance, &case.diagram, &case.duals);
        let search = Frontier::new(&case.instance, Aim::Bound, 2 + seed as usize % 7);
        let findings =
            search.on_diagram(&case.diagram, &labels, optimum + 9, &Stop::default()).unwrap();
        let found = findings.schedule.map(|schedule| schedule.check(&case.instance).unwrap());
        assert!(findings.bound <= optimum || found == Some(optimum), "seed {seed}");
        if let Some(openings) = findings.openings {
            let left = openings.narrow(&case.diagram);
            narrowed += usize::from(left.size() < case.diagram.size());
            assert_eq!(case.search(&left, optimum + 1, None), Some(optimum), "seed {seed}");
        }
    }
    assert!(narrowed > 200, "{narrowed}");
}

#[test]
fn a_wide_beam_along_a_warm_distribution_finds_the_optimum() {
    // Of the starts in a bucket that a job may wait for, a beam tries one.
    let has_every_start = |(_, case): &(u64, Case)| {
        case.diagram.grain() == 1 || !case.instance.objective().rewards_waiting()
    };
    for (seed, case) in cases().filter(has_every_start).take(500) {
        let mut distribution = SoftLabels::default();
        distribution.label((&case.instance, &case.diagram), &case.duals, 100.0, Arch::new());
        distribution.flow(&case.instance, &case.diagram);
        let beam = Frontier::new(&case.instance, Aim::Schedule, 5000);
        let findings = beam
            .on_distribution(&case.diagram, &distribution, |job| job as Time, &Stop::default())
            .unwrap();
        assert_eq!(
            findings.schedule.unwrap().check(&case.instance),
            Ok(case.optimum),
            "seed {seed}"
        );
    }
}
