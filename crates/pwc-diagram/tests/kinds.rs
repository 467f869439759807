//! The diagram on machines that differ, against the wording of its rules, and soft labels on it.

use std::collections::BTreeSet;

use pwc_diagram::{Arch, Covariance, Diagram, END, SoftLabels, VertexId};
use pwc_model::testing::Sketch;
use pwc_model::{Instance, JobId, Kind, Run, Stop, Time};
use pwc_search::{Reduction, Threads};

const TEMPERATURE: f64 = 3.0;
const NUDGE: f64 = 1e-3;

const LAST_START: Time = 12;

fn shop(seed: u64, bits: u32) -> (Instance, Diagram) {
    let instance = Reduction::new(&Sketch::draw(5, seed).instance()).instance().clone();
    let windows = Vec::from_iter(
        (0..instance.jobs().len()).map(|job| (job, instance.jobs()[job].release..=LAST_START)),
    );
    let (windows, buckets) = (vec![windows; instance.kinds().len()], (bits, |_, _| 1.0));
    let diagram = Diagram::on_kinds(&instance, &windows, buckets, 1 << 20, &Stop::default());
    (instance, diagram.unwrap())
}

/// The starts that a vertex offers next, each with the vertex after it.
fn offers(diagram: &Diagram, at: VertexId) -> Vec<((JobId, Time), VertexId)> {
    let Some(vertex) = (at > END).then(|| &diagram.vertices()[at as usize]) else { return vec![] };
    let own = diagram.start_of(vertex).map(|start| vec![(start, vertex.take)]);
    [own.unwrap_or_else(|| offers(diagram, vertex.take)), offers(diagram, vertex.skip)].concat()
}

fn may_follow(kind: &Kind, last: Option<(JobId, Time)>, (job, start): (JobId, Time)) -> bool {
    let (instance, starts_at) = (kind.instance(), |free| kind.run(job, free).map(|run| run.start));
    let rate = |order: [JobId; 2], free: Time| {
        let first = kind.run(order[0], free)?;
        let runs = [first, kind.run(order[1], first.end)?];
        let sum = |of: &dyn Fn(JobId, Run) -> i128| of(order[0], runs[0]) + of(order[1], runs[1]);
        let tie = |id, run: Run| {
            Instance::tie_cost((id, instance.jobs().len()), kind.length(id).unwrap(), run.end)
        };
        Some((runs[1].end, (sum(&|id, run| instance.cost(id, run).into()), sum(&tie))))
    };
    let free = last.map_or(0, |(id, start)| kind.run(id, start).unwrap().end);
    let keeps_order = |(other, from)| {
        let kept = rate([other, job], from).unwrap();
        other != job && rate([job, other], from).is_none_or(|new| new.0 > kept.0 || new.1 >= kept.1)
    };
    let opens = starts_at(start - 1) == Some(start);
    start >= free
        && starts_at(start) == Some(start)
        && (opens || start == free && last.is_some_and(keeps_order))
}

/// A pair that the rules bar may be left in, if a quicker test cannot tell.
#[test]
fn a_job_is_followed_by_all_that_the_rules_admit_and_by_few_others() {
    let (mut admitted, mut offered) = (0, 0);
    for seed in 0..1500 {
        let (instance, diagram) = shop(seed, 0);
        for (kind, &root) in instance.kinds().zip(diagram.roots()) {
            let (mut open, mut seen) = (vec![(None, root)], BTreeSet::new());
            while let Some((last, at)) = open.pop() {
                let next = offers(&diagram, at);
                let starts = BTreeSet::from_iter(next.iter().map(|own| own.0));
                let all =
                    (0..diagram.jobs()).flat_map(|job| (0..=LAST_START).map(move |at| (job, at)));
                for start in all.filter(|&start| may_follow(&kind, last, start)) {
                    assert!(starts.contains(&start), "seed {seed}: {start:?} after {last:?}");
                    admitted += 1;
                }
                offered += starts.len();
                let new = next.into_iter().filter(|own| seen.insert(own.0));
                open.extend(new.map(|(start, at)| (Some(start), at)));
            }
        }
    }
    assert!(offered * 100 < admitted * 105, "{offered} for {admitted}");
}

#[test]
fn counts_and_covariance_are_the_derivatives_of_the_soft_minimum() {
    let mut several = 0;
    for seed in 0..200 {
        let (instance, diagram) = shop(seed, seed as u32 % 2);
        let (jobs, rows) = (instance.jobs(), instance.jobs().len());
        several += usize::from(diagram.roots().len() > 1);

        let at = |row: usize, nudge: f64| {
            let mut duals = Vec::from_iter(jobs.iter().map(|job| job.cost_at(4) as f64));
            duals[row] += nudge;
            let mut labels = SoftLabels::default();
            let value = labels.label((&instance, &diagram), &duals, TEMPERATURE, Arch::new());
            (value, labels.flow(&instance, &diagram).0, labels)
        };
        let close = |a: f64, b: f64| assert!((a - b).abs() < 1e-3, "seed {seed}: {a} is not {b}");
        for row in 0..rows {
            let [below, (_, counts, labels), above] = [-NUDGE, 0.0, NUDGE].map(|by| at(row, by));
            close(counts[row], (below.0 - above.0) / (2.0 * NUDGE));
            let mut covariance = Covariance::default();
            covariance.load(&diagram, &labels, 1e-10);
            let matrix = covariance.matrix(Arch::new(), Threads::ONE);
            for other in 0..=row {
                let slope = (above.1[other] - below.1[other]) / (2.0 * NUDGE);
                close(matrix[row * rows + other], slope * TEMPERATURE / std::f64::consts::LN_2);
            }
        }
    }
    assert!(several > 50, "{several}");
}
