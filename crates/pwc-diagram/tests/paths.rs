//! The diagram and each kind of label on it, against the enumeration of its paths.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;
use std::sync::Arc;

use bitvec::vec::BitVec;
use pwc_diagram::*;
use pwc_model::testing::Draws;
use pwc_model::{Cost, Instance, Job, Schedule, Stop, Time};
use pwc_search::Threads;

/// The rows that a path counts, each with its start.
type Path = Vec<(usize, Time)>;

struct Case {
    instance: Instance,
    windows: Vec<RangeInclusive<Time>>,
    diagram: Diagram,
    /// Whole numbers, so that sums are exact.
    duals: Vec<f64>,
}

impl Case {
    fn new(seed: u64) -> Self {
        let mut draws = Draws::new(seed);
        let mut draw = |low, high| draws.between(low, high);
        let mut jobs: Vec<_> =
            (0..draw(3, 5)).map(|_| Job::new(draw(1, 4), draw(1, 3), draw(0, 6))).collect();
        if seed >= 200 {
            jobs.iter_mut().for_each(|job| job.due = draw(0, 12));
        }
        jobs.sort_by(|a, b| a.due.cmp(&b.due).then(a.wspt_cmp(b)));
        let instance = Instance::new(draw(2, 3) as usize, jobs).unwrap();
        let window = |job: &Job| match seed % 2 {
            0 => job.release..=instance.horizon() - job.length,
            _ => job.release + draw(0, 3) / 3..=job.release + draw(0, 7),
        };
        let windows: Vec<_> = instance.jobs().iter().map(window).collect();
        // Some windows come in two parts.
        let halves = windows.iter().enumerate().flat_map(|(job, window)| {
            let middle = (window.start() + seed as Time % 3).min(*window.end());
            [(job, *window.start()..=middle), (job, middle + 1..=*window.end())]
        });
        let diagram =
            Diagram::ordered(instance.jobs(), &Vec::from_iter(halves), 1 << 20, &Stop::default())
                .unwrap();
        let duals = instance
            .jobs()
            .iter()
            .map(|job| job.cost_at(job.release + draw(0, 5)) as f64)
            .collect();
        Self { instance, windows, diagram, duals }
    }

    /// Every machine schedule that obeys the two rules, straight from their wording.
    fn by_the_rules(&self, path: &mut Path, all: &mut BTreeSet<Path>) {
        all.insert(path.clone());
        let jobs = self.instance.jobs();
        let last = path.last().map(|&(job, start)| (job, start, start + jobs[job].length));
        for (id, job) in jobs.iter().enumerate() {
            for start in self.windows[id].clone() {
                let at_release = start == job.release && last.is_none_or(|(.., end)| end <= start);
                let directly = last.is_some_and(|(i, s, end)| {
                    let kept = jobs[i].cost_at(s) + job.cost_at(end);
                    let swapped = job.cost_at(s) + jobs[i].cost_at(s + job.length);
                    end == start && (job.release > s || (kept, i) < (swapped, id))
                });
                if at_release || directly {
                    path.push((id, start));
                    self.by_the_rules(path, all);
                    path.pop();
                }
            }
        }
    }

    /// A random cut, and its bases.
    fn capacity_cut(&self, seed: u64) -> (Arc<CapacityCut>, Vec<Time>) {
        let mut draws = Draws::new(seed);
        loop {
            let bases: Vec<_> =
                self.instance.jobs().iter().map(|job| draws.between(0, job.length)).collect();
            let from = draws.between(0, 6);
            let span = from..from + draws.between(1, 8);
            if let Some(cut) =
                CapacityCut::new(&self.instance, span, bases.clone(), draws.between(2, 5))
            {
                return (Arc::new(cut), bases);
            }
        }
    }

    fn with_cut(&self, diagram: &Diagram, (cut, _): &(Arc<CapacityCut>, Vec<Time>)) -> Diagram {
        diagram
            .clone()
            .with_capacity_cuts(self.instance.jobs(), std::slice::from_ref(cut), 1 << 20)
            .unwrap()
    }

    /// What a path counts of a cut.
    fn counted(&self, (cut, bases): &(Arc<CapacityCut>, Vec<Time>), path: &Path) -> i64 {
        let count = |&(job, start): &(usize, Time)| {
            cut.round(-bases[job]) + cut.count_within(job, &self.instance.jobs()[job], start)
        };
        path.iter().map(count).sum()
    }

    fn value(&self, path: &Path) -> Cost {
        path.iter()
            .map(|&(job, start)| self.instance.jobs()[job].cost_at(start) - self.duals[job] as Cost)
            .sum()
    }
}

/// A schedule is listed once for each of its ways through the diagram.
fn paths(diagram: &Diagram) -> Vec<Path> {
    fn from(diagram: &Diagram, at: VertexId) -> Vec<Path> {
        if at == DEAD || at == END {
            return vec![Path::new(); at as usize];
        }
        let vertex = diagram.vertices()[at as usize];
        let mut paths = from(diagram, vertex.take);
        if vertex.row != NO_ROW {
            paths
                .iter_mut()
                .for_each(|path| path.insert(0, (vertex.row as usize, vertex.start.into())));
        }
        paths.extend(from(diagram, vertex.skip));
        paths
    }
    from(diagram, diagram.root())
}

fn distinct(diagram: &Diagram) -> BTreeSet<Path> {
    paths(diagram).into_iter().collect()
}

fn cases() -> impl Iterator<Item = Case> {
    (0..400).map(Case::new)
}

#[test]
fn the_paths_are_the_schedules_that_obey_the_rules() {
    for case in cases() {
        let mut expected = BTreeSet::new();
        case.by_the_rules(&mut Path::new(), &mut expected);
        assert_eq!(distinct(&case.diagram), expected);
        assert!(expected.iter().all(|path| path.len() <= case.diagram.depth()));
    }
}

#[test]
fn labels_give_the_bound_and_fixing_keeps_just_the_arcs_within_it() {
    for case in cases() {
        let all = distinct(&case.diagram);
        let shortest = all.iter().map(|path| case.value(path)).min().unwrap();
        let bound =
            case.duals.iter().sum::<f64>() as Cost + case.instance.machines() as Cost * shortest;
        let labels = Labels::new(&case.instance, &case.diagram, &case.duals);
        assert_eq!((labels.value(), labels.bound()), (bound as f64, bound.max(0)));
        for slack in [-1, 0, 1, 4] {
            let cheap: BTreeSet<_> =
                all.iter().filter(|path| case.value(path) <= shortest + slack).cloned().collect();
            let kept = distinct(&labels.fix(&case.diagram, bound + slack));
            assert!(cheap.is_subset(&kept));
            let starts =
                |paths: &BTreeSet<Path>| paths.iter().flatten().copied().collect::<BTreeSet<_>>();
            assert_eq!(starts(&kept), starts(&cheap));
        }
    }
}

#[test]
fn soft_labels_and_covariance_match_the_weighted_paths() {
    const TEMPERATURE: f64 = 3.0;
    for (seed, case) in (0..).zip(cases()) {
        let (jobs, cut) = (case.diagram.jobs(), case.capacity_cut(seed));
        let diagram = case.with_cut(&case.diagram, &cut);
        let (paths, duals, rows) = (paths(&diagram), [&case.duals[..], &[-2.0]].concat(), jobs + 1);
        let count = |path: &Path, row| match row == jobs {
            true => case.counted(&cut, path) as f64 / diagram.cuts()[0].unit() as f64,
            false => path.iter().filter(|&&(job, _)| job == row).count() as f64,
        };
        let weight = |path: &Path| {
            (-(case.value(path) as f64 + 2.0 * count(path, jobs)) / TEMPERATURE).exp2()
        };
        let total: f64 = paths.iter().map(weight).sum();
        let mean = |of: &dyn Fn(&Path) -> f64| {
            paths.iter().map(|path| weight(path) * of(path)).sum::<f64>() / total
        };
        let close =
            |a: f64, b: f64| assert!((a - b).abs() < 1e-5 * (1.0 + b.abs()), "{a} is not {b}");

        let mut labels = SoftLabels::default();
        close(
            labels.label((&case.instance, &diagram), &duals, TEMPERATURE, Arch::new()),
            -TEMPERATURE * total.log2(),
        );
        let (counts, cost) = labels.flow(&case.instance, &diagram);
        let cost_at =
            |&(job, start): &(usize, Time)| case.instance.jobs()[job].cost_at(start) as f64;
        close(cost, mean(&|path| path.iter().map(cost_at).sum()));
        (0..rows).for_each(|job| close(counts[job], mean(&|path| count(path, job))));
        let mut covariance = Covariance::default();
        covariance.load(&diagram, &labels, 1e-10);
        for (cell, found) in covariance
            .matrix(Arch::new(), Threads::ONE)
            .into_iter()
            .enumerate()
            .filter(|(cell, _)| cell % rows <= cell / rows)
        {
            let (a, b) = (cell / rows, cell % rows);
            let product = mean(&|path| count(path, a) * count(path, b));
            close(found, product - mean(&|path| count(path, a)) * mean(&|path| count(path, b)));
        }
    }
}

#[test]
fn the_vector_kernels_give_the_bits_of_the_scalar_ones() {
    let mut jobs = pwc_instance::Generator::new(40, 3, 0.6).generate().unwrap().jobs().to_vec();
    jobs.sort_by(Job::wspt_cmp);
    let windows: Vec<_> =
        jobs.iter().map(|job| job.release..=job.release + 400).enumerate().collect();
    let diagram = Diagram::ordered(&jobs, &windows, 1 << 20, &Stop::default()).unwrap();
    let duals: Vec<f64> = jobs.iter().map(|job| job.cost_at(job.release + 90) as f64).collect();
    let instance = Instance::new(3, jobs).unwrap();
    let run = |arch, threads| {
        let (mut labels, mut covariance) = (SoftLabels::default(), Covariance::default());
        let value = labels.label((&instance, &diagram), &duals, 70.0, arch);
        let flow = labels.flow(&instance, &diagram);
        covariance.load(&diagram, &labels, 1e-9);
        (value, flow, covariance.matrix(arch, threads))
    };
    let scalar = run(Arch::Scalar, Threads::ONE);
    assert!(scalar.2.iter().filter(|cell| **cell != 0.0).count() > 33 * 17, "more than one tile");
    assert_eq!(Threads::with(2, |threads| run(Arch::new(), threads)), scalar);
}

#[test]
fn memories_forbid_repeats_and_count_pairs() {
    let (mut forbidden, mut counted, mut forgotten) = (0, 0, 0);
    for (seed, case) in (0..).zip(cases()) {
        let jobs = case.diagram.jobs();
        let kept_across: BitVec = (0..jobs).map(|job| job != seed % 7).collect();
        let memory = |visited: &[usize]| Memory {
            visits: visited.iter().map(|&job| (job, 1..=8)).collect(),
            kept_across: kept_across.clone(),
        };
        // The path with `row` after each visit that completes a pair.
        let mark_pairs = |path: &Path, visited: &[usize], row: usize| {
            let (mut open, mut marked) = (false, Path::new());
            for &(job, start) in path {
                marked.push((job, start));
                let visit = visited.contains(&job) && (1..=8).contains(&start);
                marked.extend((visit && open).then_some((row, 0)));
                open = open != visit && (visited.contains(&job) || kept_across[job]);
            }
            marked
        };
        let all = distinct(&case.diagram);
        let shortest = all.iter().map(|path| case.value(path)).min().unwrap();
        let allowed: Vec<_> =
            all.iter().filter(|path| mark_pairs(path, &[2], jobs) == **path).collect();
        let expected = |slack: Cost| -> BTreeSet<Path> {
            let cheap = allowed.iter().filter(|path| case.value(path) <= shortest + slack);
            cheap.map(|path| mark_pairs(path, &[0, 1, 2], jobs)).collect()
        };
        forbidden += all.len() - allowed.len();
        counted += expected(1000).difference(&all).count();

        let labels = Labels::new(&case.instance, &case.diagram, &case.duals);
        let expand = |slacks: [Cost; 2]| {
            let limits = slacks.map(|slack| labels.path_limit(labels.value() as Cost + slack));
            case.diagram
                .remembering(
                    &[memory(&[2]), memory(&[0, 1, 2])],
                    &labels,
                    limits,
                    1 << 20,
                    &Stop::default(),
                )
                .unwrap()
        };
        assert!(expected(2).is_subset(&distinct(&expand([2, 2]))));
        let whole = expand([1000, 1000]);
        // A dear path may forget, but it stays, and counts no pair that it lacks.
        let forgetful = distinct(&expand([2, 1000]));
        assert!(expected(2).is_subset(&forgetful));
        for path in expected(1000) {
            let bare =
                |path: &Path| Path::from_iter(path.iter().copied().filter(|step| step.0 < jobs));
            let own = forgetful.iter().find(|own| bare(own) == bare(&path)).expect("it stays");
            let visits = path.iter().filter(|(job, start)| *job < 3 && (1..=8).contains(start));
            assert!(own.len() - bare(own).len() <= visits.count() / 2);
            forgotten += usize::from(own.len() < path.len());
        }
        assert_eq!(distinct(&whole), expected(1000));
        assert_eq!(distinct(&whole.with_cuts(&[true]).merged()), expected(1000));
        assert_eq!(distinct(&whole.with_cuts(&[false])), allowed.into_iter().cloned().collect());

        // A cut is an inequality, so a positive dual must not lift the bound.
        let bound = |dual| {
            Labels::new(&case.instance, &whole, &[&case.duals[..], &[dual]].concat()).value()
        };
        assert_eq!(bound(5.0), bound(0.0));
    }
    assert!(forbidden > 20 && counted > 20 && forgotten > 5, "{forbidden}, {counted}, {forgotten}");
}

#[test]
fn no_schedule_violates_a_capacity_cut_and_some_fill_it() {
    let mut filled = 0;
    for (seed, case) in (0..).zip(cases()) {
        let (cut, mut draws) = (case.capacity_cut(seed), Draws::new(seed));
        let limit = Cut::Capacity(cut.0.clone()).limit();
        let mut counts = (0..40).map(|_| {
            let keys: Vec<_> = (0..case.diagram.jobs()).map(|_| draws.between(0, 99)).collect();
            let schedule = Schedule::from_starts(&case.instance, |job| keys[job]);
            case.counted(
                &cut,
                &schedule.placements().iter().map(|at| at.start).enumerate().collect(),
            )
        });
        let most = counts.by_ref().max().unwrap();
        assert!(most <= limit, "seed {seed}");
        filled += usize::from(most == limit);
    }
    assert!(filled > 20, "{filled}");
}

#[test]
fn tolls_survive_every_change_of_the_diagram() {
    for (seed, case) in (0..).zip(cases()) {
        let (cut, other) = (case.capacity_cut(seed), case.capacity_cut(seed + 1000));
        let both = case.with_cut(&case.with_cut(&case.diagram, &other), &cut);
        let diagram = both.with_cuts(&[false, true]).filter(|_, vertex| [vertex.start != 3, true]);
        let Some(unit) = diagram.cuts().first().map(Cut::unit) else { panic!("a cut is left") };
        let duals = [&case.duals[..], &[-unit as f64]].concat();
        let labels = Labels::new(&case.instance, &diagram, &duals);
        let memory =
            Memory { visits: vec![(1, 0..=99)], kept_across: BitVec::repeat(true, diagram.jobs()) };
        let limits = [labels.path_limit(1000); 2];
        let once =
            diagram.remembering(&[memory], &labels, limits, 1 << 20, &Stop::default()).unwrap();
        for diagram in [diagram, once.merged(), once] {
            let shortest = paths(&diagram)
                .iter()
                .map(|path| case.value(path) + case.counted(&cut, path))
                .min();
            let owed = case.duals.iter().sum::<f64>() as Cost - diagram.cuts()[0].limit();
            let expected = owed + case.instance.machines() as Cost * shortest.unwrap();
            assert_eq!(
                Labels::new(&case.instance, &diagram, &duals).value(),
                expected as f64,
                "seed {seed}"
            );
        }
    }
}

/// The least slack with which a machine that is free at `free` can follow `path` from a vertex.
fn slack_along(
    case: &Case,
    (diagram, labels): (&Diagram, &Labels),
    at: VertexId,
    free: Time,
    path: &[(usize, Time)],
) -> Option<i64> {
    if at == DEAD || at == END {
        return (at == END && path.is_empty()).then_some(0);
    }
    let vertex = &diagram.vertices()[at as usize];
    let onward = |at, free, path| slack_along(case, (diagram, labels), at, free, path);
    let taken = match (diagram.start_of(vertex), path) {
        (None, _) => onward(vertex.take, free, path),
        (Some((id, first)), [(next, start), later @ ..]) if id == *next => {
            let job = &case.instance.jobs()[id];
            let exact = diagram.exact_start(job, first, free).filter(|exact| exact.start == *start);
            exact.and_then(|exact| {
                Some(labels.slack_of(&exact) + onward(vertex.take, start + job.length, later)?)
            })
        }
        _ => None,
    };
    let [take, skip] = labels.slacks(at as usize, vertex);
    let skipped = onward(vertex.skip, free, path).map(|slack| slack + skip);
    taken.map(|slack| slack + take).into_iter().chain(skipped).min()
}

#[test]
fn a_coarse_diagram_has_each_schedule_at_no_higher_cost() {
    let mut tight = 0;
    for (seed, case) in (0..).zip(cases()) {
        let (bits, cut) = (1 + seed as u32 % 3, case.capacity_cut(seed));
        let price =
            |span: RangeInclusive<Time>| ((span.start() * 7 + seed as Time) % 5) as f64 / 2.0;
        let windows: Vec<_> = case.windows.iter().cloned().enumerate().collect();
        let coarse =
            Diagram::coarse(&case.instance, &windows, (bits, price), 1 << 20, &Stop::default())
                .unwrap();
        let coarse = case.with_cut(&coarse, &cut);
        let dual = (seed % 2) as Cost;
        let duals = [&case.duals[..], &[(-dual * coarse.cuts()[0].unit()) as f64]].concat();
        let labels = Labels::new(&case.instance, &coarse, &duals);
        let owed = case.duals.iter().sum::<f64>() - (dual * coarse.cuts()[0].limit()) as f64;
        let shortest = (labels.value() - owed) / case.instance.machines() as f64;
        let (scale, kept) = (
            (labels.budget(9001) - labels.budget(9000)) as f64,
            coarse.windows(case.instance.jobs()),
        );
        for path in distinct(&case.diagram) {
            // A bucket has room for each short job once.
            if BTreeSet::from_iter(path.iter().map(|(job, _)| job)).len() == path.len() {
                let slack = slack_along(&case, (&coarse, &labels), coarse.root(), 0, &path);
                let relaxed = shortest + slack.expect("the schedule is there") as f64 / scale;
                let exact = (case.value(&path) + dual * case.counted(&cut, &path)) as f64;
                let last_end =
                    path.last().map_or(0, |&(job, start)| start + case.instance.jobs()[job].length);
                // Without the cut, only the last end's credit is lost.
                let is_tight = dual == 0 && (last_end + 1) % coarse.grain() == 0;
                assert!(
                    relaxed <= exact + 1e-9 && (!is_tight || relaxed > exact - 1e-9),
                    "seed {seed}: {path:?}"
                );
                assert!(path.iter().all(|(job, start)| {
                    kept.iter().any(|(id, starts)| id == job && starts.contains(start))
                }));
                tight += usize::from(is_tight);
            }
        }
    }
    assert!(tight > 100, "{tight}");
}
