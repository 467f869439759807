//! The `pwc` binary of a build without HiGHS.
#![cfg(not(feature = "highs"))]

use std::process::{Command, Output};

fn pwc(line: &str) -> Output {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("jobs"), "2 1\n3 1 0\n2 5 1\n").unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_pwc"));
    command.args(line.split(' ')).current_dir(folder.path()).output().unwrap()
}

#[test]
fn the_methods_in_pure_rust_solve() {
    for (method, cost) in [("auto", 21), ("ils", 21), ("wspt", 28)] {
        let output = pwc(&format!("solve jobs --method {method} --format json"));
        let result: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
        assert_eq!(result["objective"], cost);
    }
}

#[test]
fn what_needs_highs_says_how_to_get_it() {
    let methods = ["bp-h", "bp-1", "af", "ti"].map(|name| format!("solve jobs --method {name}"));
    let commands = ["bound jobs --pricing lc-a", "bound --help", "export --model ti jobs -o a.lp"];
    for line in methods.iter().map(String::as_str).chain(commands) {
        let output = pwc(line);
        let message = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(2), "{line}");
        assert!(message.contains("needs the HiGHS") && message.contains("cargo xtask build"));
    }
}
