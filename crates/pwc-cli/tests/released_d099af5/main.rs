//! What commit d099af5 has beyond b5ff3f7: tables of machines, rates and changeovers, six objectives, and the plans
//! that name them. This must pass in every later release, so nothing in this folder is ever edited.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::Value;

const ORDERS: &str = "orders.csv|--machines=machines.csv|--rates=rates.csv|\
    --changeovers=changeovers.csv|--skip=status=done";
const WORKBOOK: &str = "shop.xlsx|--objective=tardiness|--hours=Mon-Fri 08:00-16:00";
const FORMATS: [&str; 3] = ["json", "csv", "xlsx"];
/// Each objective, with the optimum of `orders.csv` and that of `shop.json`.
const OPTIMA: [(&str, i64, i64); 6] = [
    ("completion", 1803, 137),
    ("tardiness", 14, 28),
    ("just-in-time", 153, 30),
    ("late-jobs", 1, 4),
    ("lateness", 7, 7),
    ("makespan", 166, 21),
];

fn stored() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released_d099af5/stored")
}

/// Runs among the stored files. A `|` parts the words.
fn run(line: &str) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_pwc"));
    command.args(line.split('|')).current_dir(stored()).output().unwrap()
}

fn pwc(line: &str) -> String {
    let output = run(line);
    assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn json(line: &str) -> Value {
    serde_json::from_str(&pwc(&format!("{line}|--format=json"))).unwrap()
}

fn read(file: &str) -> String {
    std::fs::read_to_string(stored().join(file)).unwrap()
}

#[test]
fn the_stored_lists_keep_their_optima() {
    for (objective, of_orders, of_shop) in OPTIMA {
        for (list, optimum) in [(ORDERS, of_orders), ("shop.json", of_shop)] {
            let result = json(&format!("solve|{list}|--objective={objective}"));
            let found = [&result["objective"], &result["lower_bound"]];
            assert_eq!(found, [optimum; 2], "{list} under {objective}");
        }
    }
    assert_eq!(json(&format!("solve|{WORKBOOK}"))["objective"], 0);
}

#[test]
fn the_stored_plans_open_and_keep_their_cost() {
    let of_orders = OPTIMA.map(|(objective, cost, _)| {
        (format!("{ORDERS}|--objective={objective}"), format!("plan-{objective}"), cost)
    });
    for (list, plan, cost) in
        of_orders.into_iter().chain([(WORKBOOK.into(), "shop-plan".into(), 0)])
    {
        for plan in FORMATS.map(|format| format!("{plan}.{format}")) {
            let verdict = pwc(&format!("check|{list}|{plan}"));
            assert!(verdict.ends_with(&format!("costs {cost}\n")), "{plan}: {verdict}");
            let result = json(&format!("solve|{list}|--method=wspt|--warm-start={plan}"));
            assert_eq!(result["objective"], cost, "{plan}");
        }
    }
}

#[test]
fn a_stored_plan_is_kept_up_to_a_time() {
    assert!(pwc(&format!("check|{WORKBOOK}|shop-kept.json")).ends_with("costs 0\n"));
    for format in FORMATS {
        let result =
            json(&format!("solve|{WORKBOOK}|--keep=shop-plan.{format}|--from=2027-03-01 12:00"));
        let counts = ["objective", "kept_jobs", "new_jobs", "dropped_jobs"].map(|key| &result[key]);
        assert_eq!(counts, [0, 4, 0, 0], "{format}");
    }
}

#[test]
fn every_field_of_the_stored_results_is_given() {
    let kept = format!("{WORKBOOK}|--keep=shop-plan.xlsx|--from=2027-03-01 12:00");
    let just_in_time = format!("{ORDERS}|--objective=just-in-time");
    for (list, plan) in [(&kept, "shop-kept.json"), (&just_in_time, "plan-just-in-time.json")] {
        let stored: Value = serde_json::from_str(&read(plan)).unwrap();
        let result = json(&format!("solve|{list}"));
        for (old, new) in [(&stored, &result), (&stored["schedule"][0], &result["schedule"][0])] {
            for (key, value) in old.as_object().unwrap() {
                assert!(new.get(key).is_some_and(|new| value.is_null() || !new.is_null()), "{key}");
            }
        }
        assert_eq!(result["machine_names"], stored["machine_names"]);
    }
    let new = pwc(&format!("solve|{just_in_time}|--format=csv"));
    assert!(new.starts_with(read("plan-just-in-time.csv").lines().next().unwrap()));
}

#[test]
fn every_flag_is_taken() {
    let named = "solve|orders.csv|--machines=Old,New,Spare|--rates=rates.csv|--changeovers=10min|\
        --only=product=Lid|--objective=makespan";
    assert_eq!(json(named)["objective"], 95);
    let zoned = json(&format!("solve|{WORKBOOK}|--zone=Europe/Berlin|--due-at=day-end"));
    assert_eq!(zoned["zone"], "Europe/Berlin");
    let draw = "generate|--jobs=3|-m2|--load=1.2|--tardiness-factor=0.4|--seed=3|\
        --differ=unrelated,speeds,eligible,busy";
    assert_eq!(pwc(draw), read("drawn.json"));
}

#[test]
fn a_list_without_any_plan_ends_with_status_three() {
    assert_eq!(run("solve|no-plan.json").status.code(), Some(3));
}
