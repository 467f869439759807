//! The `pwc` binary, end to end.

mod desk;
mod keep;
mod machines;
mod objectives;
mod orders;
mod plans;
#[cfg(unix)]
mod system;

use serde_json::json;

use crate::desk::{Desk, generated};

const EXACT: [&str; 5] = ["auto", "bp-h", "bp-1", "af", "ti"];
/// Best on one machine is to wait for the heavy job: 5 * 3 + 6.
const TWO_JOBS: &str = "2 1\n3 1 0\n2 5 1\n";

#[test]
fn exact_methods_prove_the_optimum() {
    for method in EXACT {
        let result = Desk::with(TWO_JOBS).json(&format!("solve - --method {method}"));
        let fields = ["status", "stop_reason", "objective", "lower_bound", "flow_time", "method"];
        assert_eq!(
            json!(fields.map(|field| &result[field])),
            json!(["optimal", "proved", 21, 21, 16, method])
        );
        let first = json!({"job": "2", "machine": 1, "start": 1, "end": 3, "due": null, "tardiness": 0,
"duration": 2, "weight": 5, "release": 1});
        assert_eq!(result["schedule"][0], first);
    }
}

#[test]
fn every_method_takes_zeros_no_jobs_and_spare_machines() {
    for (jobs, cost) in [("job,p\n", 0), ("[]", 0), ("p,w,r\n0,2,3\n4,0,0\n1,1,1", 8)] {
        for method in EXACT.into_iter().chain(["ils", "wspt"]) {
            let result = Desk::with(jobs).json(&format!("solve jobs -m 5 --method {method}"));
            assert_eq!(result["objective"], cost, "{method}");
        }
    }
}

#[test]
fn a_limit_still_gives_a_checked_schedule_and_a_bound() {
    let desk = generated(300);
    for (flag, reason) in [("--time-limit 0", "time_limit"), ("--gap 99", "gap_reached")] {
        let result = desk.json(&format!("solve jobs {flag}"));
        assert_eq!([&result["status"], &result["stop_reason"]], ["feasible", reason]);
        assert!(result["lower_bound"].as_i64().unwrap() < result["objective"].as_i64().unwrap());
        desk.write("plan", &result.to_string());
        assert!(desk.out("check jobs plan").ends_with(&format!("costs {}\n", result["objective"])));
    }
}

#[test]
fn plans_in_the_users_terms_are_read_back() {
    for (jobs, row, cost) in [
        ("job,p,w\n=1+1,0.1,0.2", "'=1+1,1,0,0.1,0.1,0.2,0,0", "0.02"),
        ("job;p;w\nTür;1,125;0,5", "Tür;1;0;1,125;1,125;0,5;0;0", "0.5625"),
        (
            "job,hours,r\n\"a,\"\"b\",0:20,23:50",
            "\"a,\"\"b\",1,23:50,24:10,0.3333333333,1,23:50,0",
            "0.3333333333",
        ),
        (
            "days,r\n1.5,2028-02-28",
            "1,1,2028-02-28T00:00:00,2028-02-29T12:00:00,1.5,1,2028-02-28T00:00:00,0",
            "1.5",
        ),
    ] {
        let desk = Desk::with(jobs);
        for plan in ["plan.csv", "plan.json", "plan.xlsx"] {
            assert_eq!(desk.out(&format!("solve jobs -m 1 --output {plan}")), "");
            assert!(
                desk.out(&format!("check jobs {plan} -m 1")).ends_with(&format!("costs {cost}\n"))
            );
        }
        assert_eq!(desk.read("plan.csv").lines().nth(1), Some(row));
    }
}

#[test]
fn the_summary_comes_before_the_schedule() {
    let [text, log] = Desk::with(TWO_JOBS).run("solve jobs --method bp-h --unit h", 0);
    assert!(text.starts_with("2 jobs on 1 machine: proved optimal (bp-h, "));
    let expected = "
Cost          21 h (total weighted completion time)
Lower bound   21 h (gap 0%)
Flow time     16 h (weighted, from release to end; gap 0%)
Waiting       1 of 2 jobs; mean of all 1.50 h, longest 3 h (job 1)
Machine use   83% from 0 to 6

Machine  Job  Start  End  Release  Wait  Weight
      1  2        1    3        1     0       5
      1  1        3    6        0     3       1
";
    assert_eq!((text.split_once('\n').unwrap().1, log.as_str()), (expected, ""));
}

/// Best on one machine is to start with the light job, and have the heavy one late by one.
const ORDERS: &str = "job,p,w,r,due\nlid,3,4,0,3\npin,2,5,1,4\nspare,1,1,0,";

#[test]
fn every_method_and_command_minimises_tardiness() {
    let (desk, flags) = (Desk::with(ORDERS), "jobs -m 1 --objective tardiness");
    for method in EXACT.into_iter().chain(["ils", "wspt"]) {
        let result = desk.json(&format!("solve {flags} --method {method}"));
        let fields = ["objective_kind", "objective", "late_jobs", "max_tardiness", "flow_time_gap"];
        assert_eq!(json!(fields.map(|field| &result[field])), json!(["tardiness", 5, 1, 1, null]));
        assert!(result["status"] == "optimal" || !EXACT.contains(&method));
        let late = json!({"job": "pin", "machine": 1, "start": 3, "end": 5, "due": 4, "tardiness": 1,
            "duration": 2, "weight": 5, "release": 1});
        assert_eq!(result["schedule"][1], late);
    }
    desk.out(&format!("solve {flags} -o plan.csv --gantt plan.svg"));
    assert!(desk.read("plan.csv").ends_with("pin,1,3,5,2,5,1,2,4,1\nspare,1,5,6,1,1,0,5,,0\n"));
    let marks = ["\"due\"", "\"late\""].map(|class| desk.read("plan.svg").matches(class).count());
    assert_eq!(marks, [2, 1]);
    assert!(desk.out(&format!("check {flags} plan.csv")).ends_with("costs 5\n"));
    assert!(desk.json(&format!("bound {flags}"))["lower_bound"].as_f64().unwrap() < 5.001);
    desk.out(&format!("export {flags} --model ti -o model.mps"));
    assert!(desk.read("model.mps").contains("x_2_2 cost 0\n"));
    assert!(desk.read("model.mps").contains("x_2_3 cost 5\n"));
}

#[test]
fn the_summary_says_which_jobs_are_late() {
    let desk = Desk::with(ORDERS);
    let expected = "
Cost          5 h (total weighted tardiness)
Lower bound   5 h (gap 0%)
Late          1 of 3 jobs, by 1 h in all; most 1 h (job pin)
Flow time     38 h (weighted, from release to end)
Waiting       2 of 3 jobs; mean of all 2.33 h, longest 5 h (job spare)
Machine use   100% from 0 to 6

Machine  Job    Start  End  Release  Wait  Weight  Due  Late
      1  lid        0    3        0     0       4    3
      1  pin        3    5        1     2       5    4     1
      1  spare      5    6        0     5       1
";
    let text = desk.out("solve jobs -m 1 --objective tardiness --unit h");
    assert_eq!(text.split_once('\n').unwrap().1, expected);
    let [text, log] = desk.run("solve jobs -m 1", 0);
    assert!(text.contains("\nLate  ") && log.contains("--objective tardiness would use"));
}

#[test]
fn generated_due_dates_are_solved() {
    let draw = "generate --jobs 12 --machines 2 --alpha 0.2 --tardiness-factor 0.6 --due-range 0.4";
    let result = Desk::with(&Desk::with("").out(draw)).json("solve - --objective tardiness");
    assert!(result["status"] == "optimal" && result["late_jobs"].as_i64().unwrap() > 0);
}

#[test]
fn a_warm_start_is_used_and_a_false_claim_is_rejected() {
    let desk = Desk::with(TWO_JOBS);
    desk.write("plan", "job,machine,start\n2,1,1\n1,1,3");
    let mut result = desk.json("solve jobs --method wspt --warm-start plan");
    assert_eq!(result["objective"], 21);
    result["objective"] = json!(20);
    desk.write("plan", &result.to_string());
    assert!(desk.run("check jobs plan", 1)[1].contains("but the schedule costs 21"));
    desk.run("solve jobs --warm-start plan", 2);
}

#[test]
fn bad_usage_and_bad_input_exit_with_two() {
    let desk = Desk::with(TWO_JOBS);
    desk.write("short", "2 1\n3 1 0\n2 5");
    desk.write("list", "job,p\na,1");
    desk.write("long", "3 1\n900000007 1 0\n800000011 5 1\n700000001 2 3");
    for (line, message) in [
        ("solve short", "short: line 3: expected 3 numbers"),
        ("solve list", "--machines"),
        ("solve jobs --objective tardiness", "needs due dates"),
        ("solve absent", "absent: "),
        ("solve short --output no/plan.csv", "its folder does not exist"),
        ("solve jobs --output jobs", "also uses that file"),
        ("solve jobs --gantt plan.png", ".svg or .html"),
        ("solve jobs --time-limit nan", "expected seconds"),
        ("solve jobs --memory-limit 4", "with its unit"),
        ("solve long --method ti", "memory limit"),
        ("check jobs list", "expected the columns job, machine and start"),
        ("export jobs --model ti --output graph.dot", "only --model af"),
        ("generate --jobs 5 --machines 0 --alpha 1", "number of machines"),
    ] {
        let [result, error] = desk.run(line, 2);
        assert!(result.is_empty() && error.contains(message), "{line}: {error}");
    }
    assert_eq!(desk.read("jobs"), TWO_JOBS);
}

#[test]
fn bound_export_and_completions() {
    let desk = Desk::with("p,w,r\n1.5,1,0\n1,5,0.5");
    let root = desk.json("bound jobs -m 1 --pricing lc-2l --heuristic 1-cycle");
    assert_eq!(root["converged"], true);
    assert!((root["lower_bound"].as_f64().unwrap() - 10.5).abs() < 1e-6);
    for (file, mark) in [("af.mps", "ENDATA"), ("af.lp", "job_2:"), ("af.dot", "digraph")] {
        assert!(
            desk.run(&format!("export jobs -m 1 --model af --output {file}"), 0)[1]
                .contains("its cost 1 is 0.5")
        );
        assert!(desk.read(file).contains(mark));
    }
    assert!(desk.out("completions bash").contains("--warm-start"));
}

#[test]
fn charts_escape_names() {
    let desk = Desk::with("job,p\n</script><b>&,3");
    for (file, name) in
        [("a.svg", "&lt;/script&gt;&lt;b&gt;&amp;"), ("a.html", "\\u003c/script>\\u003cb>&")]
    {
        desk.out(&format!("solve jobs -m 1 --gantt {file}"));
        assert!(desk.read(file).contains(name) && !desk.read(file).contains("<b>"));
    }
}

#[test]
fn a_closed_pipe_is_no_error() {
    let desk = generated(20_000);
    let mut child = desk.command("solve jobs --method wspt").spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}
