//! The flags and JSON fields, and the files that this release wrote.

use std::path::Path;
use std::process::Command;

use serde_json::Value;

const WEEK: &str = "week.csv|--machines=3|--objective=tardiness|--closed=2027-03-08|\
    --hours=Mon-Fri 06:00-12:00,12:30-16:00";

/// Runs among the stored files. A `|` parts the words.
fn pwc(line: &str) -> String {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released_b5ff3f7/stored");
    let mut command = Command::new(env!("CARGO_BIN_EXE_pwc"));
    let output = command.args(line.split('|')).current_dir(folder).output().unwrap();
    assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn json(line: &str) -> Value {
    serde_json::from_str(&pwc(&format!("{line}|--format=json"))).unwrap()
}

#[test]
fn the_stored_plans_open_and_keep_their_cost() {
    for plan in ["plan.xlsx", "plan.csv", "plan.json"] {
        assert!(pwc(&format!("check|{WEEK}|{plan}")).ends_with("costs 81\n"), "{plan}");
        let warm = json(&format!("solve|{WEEK}|--method=wspt|--warm-start={plan}"));
        assert_eq!(warm["objective"], 81, "{plan}");
    }
    let text = "instance.txt|--objective=tardiness";
    assert_eq!(json(&format!("solve|{text}"))["objective"], 9);
    assert!(pwc(&format!("check|{text}|instance.json")).ends_with("costs 9\n"));
}

#[test]
fn every_field_of_the_stored_result_is_given() {
    let stored: Value = serde_json::from_str(include_str!("stored/plan.json")).unwrap();
    let result = json(&format!("solve|{WEEK}"));
    for (old, new) in [(&stored, &result), (&stored["schedule"][0], &result["schedule"][0])] {
        old.as_object().unwrap().keys().for_each(|key| assert!(new.get(key).is_some(), "{key}"));
    }
    for key in ["objective_kind", "objective", "lower_bound", "working_hours", "closed_days"] {
        assert_eq!(result[key], stored[key]);
    }
    let (old, new) = (include_str!("stored/plan.csv"), pwc(&format!("solve|{WEEK}|--format=csv")));
    assert!(new.starts_with(old.lines().next().unwrap()));
}

#[test]
fn every_flag_is_taken() {
    let folder = tempfile::tempdir().unwrap();
    let (plan, model) = (folder.path().join("plan"), folder.path().join("model.lp"));
    pwc(&format!("solve|{WEEK}|--format=xlsx|--output={}", plan.display()));
    assert!(std::fs::read(plan).unwrap().starts_with(b"PK"));

    let words = "words.csv|-m1|--objective=tardiness|--from=2027-03-01 08:00|\
        --weights=low=1,high=5|--columns=due=Wanted";
    for method in ["auto", "bp-h", "bp-1", "af", "ti", "ils", "wspt"] {
        assert_eq!(json(&format!("solve|{words}|--method={method}"))["objective"], 2);
    }
    assert_eq!(json(&format!("bound|{words}"))["lower_bound"], 2.0);
    pwc(&format!("export|{words}|--model=ti|--output={}", model.display()));
    assert!(model.exists());

    let shapes = ["uniform", "equal-ratios", "near-ratios", "few-lengths", "shop"];
    let draw = "generate|--jobs=4|-m2|--load=1.5|--p-min=5|--w-min=2|--tardiness-factor=0.6|\
        --due-range=0.4|--seed=3|--shape";
    let drawn = shapes.map(|shape| pwc(&format!("{draw}={shape}")));
    assert_eq!(drawn.concat(), include_str!("stored/drawn.txt"));
}
