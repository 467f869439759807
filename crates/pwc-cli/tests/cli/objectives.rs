//! The objectives beyond completion time and tardiness, from the flag to each form of the plan.

use serde_json::{Value, json};

use crate::desk::Desk;

/// In halves of an hour and of a weight, so that each objective has its own scale.
const JOBS: &str =
    "job,duration (h),weight,due,earliness\na,2,1.5,3,0.5\nb,1.5,2.5,3,\nc,1,1,9,4\n";

fn runs(result: &Value) -> Value {
    result["schedule"]
        .as_array()
        .unwrap()
        .iter()
        .map(|run| json!([run["job"], run["start"]]))
        .collect()
}

#[test]
fn each_has_its_optimum_in_its_own_unit_and_every_plan_reads_back() {
    let desk = Desk::with(JOBS);
    for (objective, cost, line) in [
        ("just-in-time", json!(1.75), "1.75 h (total weighted time early and late)"),
        ("late-jobs", json!(1.5), "1.5 (total weight of the late jobs)"),
        ("lateness", json!(0.5), "0.5 h (largest lateness)"),
        ("makespan", json!(4.5), "4.5 h (last end)"),
    ] {
        let flags = format!("-m 1 --objective {objective}");
        for method in ["auto", "ti", "ils"] {
            let result = desk.json(&format!("solve jobs {flags} --method {method}"));
            assert_eq!(
                [&result["objective_kind"], &result["objective"]],
                [&json!(objective), &cost]
            );
            assert!(method == "ils" || result["lower_bound"] == cost, "{result}");
        }
        assert!(desk.out(&format!("solve jobs {flags}")).contains(line), "{objective}");
        for plan in ["plan.csv", "plan.json", "plan.xlsx"] {
            desk.out(&format!("solve jobs {flags} --output {plan}"));
            assert!(
                desk.out(&format!("check jobs {plan} {flags}"))
                    .ends_with(&format!("costs {cost}\n"))
            );
            assert_eq!(desk.json(&format!("solve {plan} {flags}"))["objective"], cost, "{plan}");
            desk.out(&format!("check jobs {plan} -m 1"));
        }
        let [_, error] = desk.run(&format!("solve jobs {flags} --method bp-h"), 2);
        assert!(error.contains(&format!("cannot take the objective `{objective}`")), "{error}");
    }
}

#[test]
fn just_in_time_a_job_waits_and_the_time_early_is_shown() {
    let desk = Desk::with(JOBS);
    let flags = "-m 1 --objective just-in-time";
    let result = desk.json(&format!("solve jobs {flags} --gantt plan.svg"));
    assert_eq!(runs(&result), json!([["a", 0], ["b", 2], ["c", 8]]));
    assert_eq!(json!([result["early_jobs"], result["schedule"][0]["early"]]), json!([1, 1]));
    assert!(desk.read("plan.svg").contains(r#"class="early""#));
    assert!(
        desk.out(&format!("solve jobs {flags}"))
            .contains("1 of 3 jobs, by 1 h in all; most 1 h (job a)")
    );
}

#[test]
fn a_lateness_may_be_negative() {
    let desk = Desk::with("duration,release,due\n9,0,30\n2,1,13\n1,0,\n");
    let result = desk.json("solve jobs -m 1 --objective lateness");
    assert_eq!(
        json!(["objective", "lower_bound", "gap"].map(|key| &result[key])),
        json!([-10, -10, 0.0])
    );
}

#[test]
fn among_equal_plans_heavy_jobs_go_first_and_late_ones_as_soon_as_they_fit() {
    let desk = Desk::with(
        "job,duration,weight,release,due\nlight,2,1,0,50\nheavy,2,9,0,50\nlate,3,2,0,1\nlast,1,1,20,21\n",
    );
    for (objective, starts) in [
        ("late-jobs", json!([["heavy", 0], ["late", 2], ["light", 5], ["last", 20]])),
        ("makespan", json!([["heavy", 0], ["late", 2], ["light", 5], ["last", 20]])),
        ("lateness", json!([["late", 0], ["heavy", 3], ["light", 5], ["last", 20]])),
    ] {
        assert_eq!(runs(&desk.json(&format!("solve jobs -m 1 --objective {objective}"))), starts);
    }
}

#[test]
fn each_plans_again_in_working_hours_on_machines_that_differ() {
    let desk = Desk::with(
        "job,hours,due,latest end\na,6,2027-03-01 12:00,\nb,8,2027-03-02 12:00,\nc,4,2027-03-09,2027-03-03\n",
    );
    desk.write("shop.csv", "machine,speed,hours\nFast,2,Mon-Fri 08:00-10:00\nSlow,1,\n");
    for objective in ["just-in-time", "late-jobs", "lateness", "makespan"] {
        let flags = format!("-m shop.csv --objective {objective} --hours Mon-Fri~08:00-16:00");
        desk.out(&format!("solve jobs {flags} --from 2027-03-01~08:00 -o plan.csv"));
        let again = format!("solve jobs {flags} --keep plan.csv --from 2027-03-01~09:00");
        let [auto, ti] = ["auto", "ti"].map(|by| desk.json(&format!("{again} --method {by}")));
        assert_eq!(json!([auto["status"], auto["moved_jobs"]]), json!(["optimal", 0]), "{auto}");
        assert!(auto["kept_jobs"] != 0 && auto["objective"] == ti["objective"], "{auto}");
    }
}
