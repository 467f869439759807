//! Promises, reasons for lateness and moves by hand, against every plan of small lists.

use pwc::{Format, Inquiry, Plan, Problem, Request, Source};
use rand::{RngExt, SeedableRng};

/// The length, the release and the due date. Job 0 is the new one.
type Order = [i64; 3];

fn problem_of(csv: &str, settings: &[(&str, &str)]) -> Problem {
    let mut request = Request::new(Source::of_file("jobs", csv.as_bytes())).unwrap();
    for (name, value) in [("objective", "tardiness")].iter().chain(settings) {
        request.set(name, *value).unwrap();
    }
    request.read().unwrap()
}

fn drawn(seed: u64) -> (Vec<Order>, Problem) {
    let mut draw = rand_chacha::ChaCha8Rng::seed_from_u64(seed);
    let mut order = |_| [1..8, 0..8, 3..16].map(|range| draw.random_range(range));
    let orders = Vec::from_iter((0..6).map(&mut order));
    let rows = orders
        .iter()
        .enumerate()
        .map(|(id, [length, release, due])| format!("j{id},{length},{release},{due}\n"));
    let problem = problem_of(
        &format!("job,duration,release,due\n{}", String::from_iter(rows)),
        &[("machines", "2")],
    );
    (orders, problem)
}

fn ends(plan: &Plan) -> Vec<i64> {
    let mut rows = plan.rows();
    rows.sort_by_key(|row| row.job.clone());
    rows.iter().map(|row| row.end.number().unwrap() as i64).collect()
}

/// The ends of the jobs in every plan without needless waits.
fn all_plans(orders: &[Order], ends: &mut Vec<i64>, free: [i64; 2], visit: &mut dyn FnMut(&[i64])) {
    if !ends.contains(&0) {
        return visit(ends);
    }
    for (job, machine) in (0..orders.len()).flat_map(|job| [(job, 0), (job, 1)]) {
        if ends[job] == 0 {
            ends[job] = free[machine].max(orders[job][1]) + orders[job][0];
            all_plans(orders, ends, [free[1 - machine], ends[job]], visit);
            ends[job] = 0;
        }
    }
}

#[test]
fn a_promise_is_the_earliest_end_that_spares_the_others() {
    let mut with_displaced = 0;
    for seed in 0..40 {
        let (orders, problem) = drawn(seed);
        let (old, mut table) = (problem.solve().unwrap(), Vec::new());
        old.write(Format::Csv, &mut table).unwrap();
        let mut inquiry = Inquiry::new("j0");
        inquiry.plan = Some(Source::of_file("plan", table));
        let promise = problem.promise(&inquiry).unwrap();

        let limits =
            Vec::from_iter(ends(&old).iter().zip(&orders).map(|(&end, order)| end.max(order[2])));
        let excess =
            |ends: &[i64]| (1..ends.len()).map(|job| (ends[job] - limits[job]).max(0)).sum::<i64>();
        let (mut earliest, mut least_excess) = (i64::MAX, None::<i64>);
        all_plans(&orders, &mut vec![0; orders.len()], [0; 2], &mut |ends| {
            earliest = if excess(ends) == 0 { earliest.min(ends[0]) } else { earliest };
            least_excess = least_excess
                .into_iter()
                .chain((ends[0] <= orders[0][2]).then(|| excess(ends)))
                .min();
        });
        let promised = ends(&promise.plan);
        assert_eq!(
            (promised[0], excess(&promised), promise.is_earliest),
            (earliest, 0, true),
            "seed {seed}"
        );
        assert_eq!(promise.end.number(), Some(earliest as f64));
        assert_eq!(promise.earlier.is_some(), earliest > orders[0][2]);
        if let Some(earlier) = promise.earlier {
            assert_eq!(earlier.plan.map(|plan| excess(&ends(&plan))), least_excess, "seed {seed}");
            assert_eq!(
                earlier.displaced.iter().map(|it| it.by.number() as i64).sum::<i64>(),
                least_excess.unwrap_or(0)
            );
            with_displaced += earlier.displaced.len().min(1);
        }
    }
    assert!(with_displaced > 3);
}

#[test]
fn a_reason_accounts_for_all_the_time_of_each_machine() {
    let mut counted = 0;
    for seed in 0..200 {
        let (orders, problem) = drawn(seed);
        let plan = problem.solve().unwrap();
        let late =
            Vec::from_iter((0..orders.len()).filter(|&job| ends(&plan)[job] > orders[job][2]));
        assert_eq!(plan.why_late().len(), late.len());
        for (name, reason) in plan.why_late() {
            let [length, release, due] = orders[name[1..].parse::<usize>().unwrap()];
            assert_eq!(reason.contains("too little time"), release + length > due, "{reason}");
            let Some((_, machines)) = reason.split_once("In that time, ") else { continue };
            for words in machines.split("; ") {
                let machine = words["Machine ".len()..][..1].parse::<usize>().unwrap();
                let within = |row: &pwc::Row| {
                    row.end.number().unwrap().min(due as f64)
                        - row.start.number().unwrap().max(release as f64)
                };
                let others =
                    plan.rows().into_iter().filter(|row| row.machine == machine && row.job != name);
                let work = others.map(|row| within(&row).max(0.0)).sum::<f64>();
                assert_eq!(words.contains(&format!("works {work} on")), work > 0.0, "{reason}");
                counted += 1;
            }
        }
    }
    assert!(counted > 50);
}

#[test]
fn a_move_shifts_the_others_or_says_which_rule_it_breaks() {
    let csv =
        "job,duration,release,due,latest end,machines\na,4,0,4,7,Saw\nb,2,1,6,,\nc,5,0,5,,Mill";
    let plan = problem_of(csv, &[("machines", "Saw,Mill")]).solve().unwrap();
    assert_eq!(ends(&plan), [4, 6, 5]);
    assert_eq!(ends(&plan.moved("b", "Saw", "1").unwrap()), [7, 3, 5]);
    assert_eq!(ends(&plan.moved("b", "Mill", "9").unwrap()), [4, 11, 5]);
    for (job, machine, start, cause) in [
        ("a", "Mill", "0", "Mill"),
        ("a", "Saw", "9", "latest end"),
        ("b", "Saw", "0", "release"),
        ("z", "Saw", "0", "no job"),
    ] {
        let error = plan.moved(job, machine, start).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
