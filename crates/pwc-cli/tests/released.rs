//! The flags and JSON fields of commit fda0123. Every later release must take and give them, so
//! this file is never edited: a later release gets a file of its own.

use std::path::Path;
use std::process::Command;

use serde_json::Value;

const READING: &str = "jobs.csv --machines 1 --unit h --columns job=Part --sheet A --round 0.5 \
    --date-order dmy --decimal point --encoding utf-8 --verbose";
const LIMITS: &str = "--time-limit 600 --memory-limit 1G";

fn pwc(folder: &Path, line: &str) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_pwc"));
    let output = command.args(line.split(' ')).current_dir(folder).output().unwrap();
    assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn with_fields(json: &str, names: &str) -> Value {
    let result: Value = serde_json::from_str(json).unwrap();
    for name in names.split_whitespace() {
        assert!(result.get(name).is_some(), "{name} is missing from {json}");
    }
    result
}

#[test]
fn every_flag_is_taken_and_every_field_is_given() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("jobs.csv"), "Part,p,w,r\na,3,1,0\nb,2,5,1").unwrap();
    let pwc = |line: &str| pwc(folder.path(), line);

    pwc(&format!("solve {READING} --output plan.csv --gantt plan.svg"));
    assert!(pwc(&format!("check {READING} plan.csv")).ends_with("costs 21\n"));
    let table = pwc("solve jobs.csv -m 1 -v -o - --format csv --gantt plan.html");
    assert_eq!(table.lines().next(), Some("job,machine,start,end,duration,weight,release,wait"));
    assert!(pwc("solve jobs.csv -m 1 --format text").contains("proved optimal"));
    for method in ["auto", "bp-h", "bp-1", "af", "ti", "ils", "wspt"] {
        let search = "--gap 0 --threads 1 --seed 1 --warm-start plan.csv --format json";
        let result = with_fields(
            &pwc(&format!("solve {READING} {LIMITS} --method {method} {search}")),
            "format_version status stop_reason objective lower_bound gap flow_time flow_time_bound
             flow_time_gap mean_wait max_wait machine_use method seconds nodes root_bound jobs
             machines unit schedule",
        );
        assert_eq!((&result["objective"], &result["method"]), (&21.into(), &method.into()));
        with_fields(&result["schedule"][0].to_string(), "job machine start end");
    }

    for (pricing, heuristic) in
        [("lc-a", "none"), ("lc-p", "elem"), ("lc-2l", "1-cycle"), ("ordered", "none")]
    {
        let choice = format!("--pricing {pricing} --heuristic {heuristic}");
        with_fields(
            &pwc(&format!("bound {READING} {LIMITS} {choice} --format json")),
            "format_version lower_bound converged stop_reason pricing heuristic columns
             exact_columns seconds lp_seconds pricing_seconds",
        );
    }
    assert!(pwc("bound jobs.csv -m 1 --format text").contains("21.0"));
    for (model, file) in [("af", "a.mps"), ("ti", "a.lp"), ("af", "a.dot"), ("af", "a.gv")] {
        pwc(&format!("export {READING} --model {model} --memory-limit 1G --output {file}"));
        assert!(folder.path().join(file).exists());
    }
    for unit in ["ms", "s", "min", "d", "wk"] {
        pwc(&format!("solve jobs.csv -m 1 --unit {unit} --date-order mdy --decimal comma"));
    }
    assert_eq!(
        pwc("generate --jobs 3 --machines 2 --alpha 1 --p-max 100 --w-max 10 --seed 7"),
        "3 2\n100 8 2\n45 6 4\n78 7 41\n"
    );
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        assert!(pwc(&format!("completions {shell}")).contains("warm-start"));
    }
}
