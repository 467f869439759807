//! Among plans of one cost, and among those that may cost more.

use pwc::Format;

use crate::{check, json, read, written};

#[test]
fn ties_go_to_the_old_order_the_old_starts_little_changeover_time_and_early_ends() {
    let (jobs, late) =
        ("job,duration,due\na,5,99\nb,1,99\nc,2,99", "machines=1|objective=tardiness");
    let old = format!("{late}|now=0|keep=job,machine,start\na,1,0\nb,1,7\nc,1,20");
    check(&[
        (jobs, late, "b 1 0-1, c 1 1-3, a 1 3-8", ""),
        (jobs, &old, "a 1 0-5, b 1 7-8, c 1 20-22", ""),
        (&format!("{jobs}\nrush,3,3"), &old, "rush 1 0-3, a 1 3-8, b 1 8-9, c 1 20-22", ""),
        ("job,duration,due\na,5,99\nb,1,99\nc,2,7", &old, "a 1 0-5, c 1 5-7, b 1 7-8", ""),
    ]);
    for objective in ["tardiness", "late-jobs", "lateness", "just-in-time"] {
        let jobs =
            "job,duration,due,family,earliness\nz,1,1,P,0\na,1,99,Q,0\nb,8,99,P,0\nc,2,99,Q,0";
        let settings = format!("machines=1|changeovers=1|objective={objective}");
        let rows = read(jobs, &settings, None).unwrap().solve().unwrap().rows();
        assert_eq!(
            Vec::from_iter(rows.iter().map(|row| &row.job[..])),
            ["z", "b", "a", "c"],
            "{objective}"
        );
    }
}

#[test]
fn a_steady_plan_costs_at_most_its_share_more_and_says_so() {
    let (jobs, old) =
        ("job,duration\na,11\nb,10\nc,1", b"job,machine,start\na,1,0\nb,1,11\nc,1,21");
    for (steady, cost, reordered) in [(0, 34, 2), (2, 34, 2), (3, 35, 1), (58, 35, 1), (59, 54, 0)]
    {
        let settings = format!("machines=1|now=0|steady={steady}");
        let result = json(&read(jobs, &settings, Some(old)).unwrap().solve().unwrap());
        assert_eq!(
            [&result["objective"], &result["lower_bound"], &result["reordered_jobs"]],
            [cost, 34, reordered]
        );
        assert_eq!(result["status"] == "optimal", cost == 34);
        assert_eq!(result["stop_reason"] == "proved", cost == 34);
    }
}

#[test]
fn under_each_objective_planning_again_moves_nothing() {
    let mut jobs = String::from("job,duration,weight,release,due,family");
    jobs.extend((0..8).map(|it| {
        format!(
            "\nj{it},{},{},{},{},F{}",
            it * 5 % 7,
            1 + it % 3,
            it * 3 % 5,
            4 + it * 7 % 19,
            it % 3
        )
    }));
    for objective in
        ["completion", "tardiness", "late-jobs", "lateness", "makespan", "just-in-time"]
    {
        let settings = format!("machines=2|changeovers=2|objective={objective}|now=0");
        let old = written(&read(&jobs, &settings, None).unwrap().solve().unwrap(), Format::Csv);
        let again =
            read(&jobs, &format!("{settings}|seed=7"), Some(&old)).unwrap().solve().unwrap();
        assert_eq!(json(&again)["moved_jobs"], 0, "{objective}");
    }
}
