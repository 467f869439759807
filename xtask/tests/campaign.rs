//! `cargo xtask bench-table`, end to end.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

const XTASK: &str = env!("CARGO_BIN_EXE_xtask");

#[test]
fn the_eight_tables_in_each_format() {
    for format in ["markdown", "latex", "csv"] {
        let text = printed(bench_table(&stored_records(), "--redraw --format").arg(format));
        insta::assert_snapshot!(format, text);
    }
}

#[test]
fn a_released_campaign_still_draws_its_tables() {
    let records = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/version-1-campaign");
    let tables = printed(&mut bench_table(&records, "--redraw"));
    assert!(tables.starts_with("592 runs of commit 87177f8"), "{tables}");
    assert_eq!(tables.matches("### Table").count(), 8);
    // Table 1's mean bounds of LC_A and LC_2l, as that release printed them.
    assert!(tables.contains(" 96253.0 ") && tables.contains("**96268.5**"), "{tables}");
}

#[test]
fn the_shipped_tables_are_those_of_the_shipped_records() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../data/campaign");
    let shipped = fs::read_to_string(folder.join("tables.md")).unwrap();
    assert!(
        printed(&mut bench_table(&folder, "--redraw")) == shipped,
        "run `cargo xtask bench-table --records data/campaign --redraw > data/campaign/tables.md`"
    );
}

#[test]
fn filters_choose_among_the_records() {
    let flags = "--redraw --table 3,7 --p-max 1000 -m 10 --alpha 2 --method af,bp-1";
    insta::assert_snapshot!(printed(&mut bench_table(&stored_records(), flags)));
}

#[test]
fn the_plot_counts_each_methods_proofs() {
    let folder = tempfile::tempdir().unwrap();
    let plot = folder.path().join("plot.svg");
    printed(bench_table(&stored_records(), "--redraw -n 20 --p-max 100 --plot").arg(&plot));
    assert!(fs::read_to_string(plot).unwrap().contains("B&amp;P_h: 4 of 4"));
}

#[test]
fn records_with_other_settings_are_never_mixed_in() {
    let folder = tempfile::tempdir().unwrap();
    let (own, record) = (folder.path(), sample_record());
    let other = record.replace(r#""seed":0"#, r#""seed":5"#).replace("bp-h", "bp-1");
    fs::write(own.join("a.jsonl"), record + &other).unwrap();
    assert!(complaint(&mut bench_table(own, "--redraw")).contains("different settings"));
    let chosen = printed(&mut bench_table(own, "--redraw --seed 5"));
    assert!(chosen.contains("B&P_1") && !chosen.contains("B&P_h"), "{chosen}");
}

#[test]
fn a_contradiction_stops_the_tables() {
    let folder = tempfile::tempdir().unwrap();
    let record = sample_record();
    let mut other: serde_json::Value = serde_json::from_str(&record).unwrap();
    other["method"] = "af".into();
    let cost = &mut other["result"]["solve"]["objective"];
    *cost = (cost.as_i64().unwrap() - 1).into();
    fs::write(folder.path().join("a.jsonl"), format!("{record}{other}\n")).unwrap();
    let complaint = complaint(&mut bench_table(folder.path(), "--redraw"));
    assert!(complaint.contains("contradict each other on p100-n20-"), "{complaint}");
}

#[cfg(unix)]
mod with_the_solver {
    use std::collections::BTreeSet;
    use std::os::unix::fs::PermissionsExt;
    use std::process::Stdio;
    use std::thread;
    use std::time::Duration;

    use super::*;

    const SIX_RUNS: &str =
        "-n 6 -m 2 --alpha 0.2,1 --p-max 100 --method lc-a,bp-h,auto --parallel 1";

    #[test]
    fn a_killed_campaign_resumes_with_nothing_lost_or_run_twice() {
        let lab = Lab::new();
        lab.at_run(4, "touch held; while [ -e held ]; do sleep 0.05; done; exit 1");
        let mut campaign = lab.campaign(SIX_RUNS).stderr(Stdio::null()).spawn().unwrap();
        while !lab.path("held").exists() {
            assert!(campaign.try_wait().unwrap().is_none(), "the campaign ended too soon");
            thread::sleep(Duration::from_millis(10));
        }
        let second = complaint(&mut lab.campaign(SIX_RUNS));
        campaign.kill().unwrap();
        campaign.wait().unwrap();
        fs::remove_file(lab.path("held")).unwrap();
        assert!(second.contains("another campaign is running"), "{second}");
        fs::write(lab.path("records/torn.jsonl"), r#"{"version":1,"instance":{"na"#).unwrap();

        let tables = printed(&mut lab.campaign(SIX_RUNS));
        assert!(tables.starts_with("6 runs of"), "{tables}");
        // Only the run that was under way starts again.
        let mut started = lab.started();
        assert_eq!(started.remove(3), started[3]);
        assert_eq!((started.len(), BTreeSet::from_iter(&started).len()), (6, 6));

        assert_eq!(printed(&mut lab.campaign(SIX_RUNS)), tables);
        assert_eq!(printed(&mut bench_table(&lab.path("records"), "--redraw")), tables);
        assert_eq!(lab.started().len(), 7);
    }

    #[test]
    fn a_crash_is_shown_and_an_interruption_is_not_recorded() {
        let lab = Lab::new();
        lab.at_run(1, "kill -KILL $$");
        lab.at_run(2, "kill -TERM $$");
        assert!(complaint(&mut lab.campaign(SIX_RUNS)).contains("interrupted"));
        let tables = printed(&mut lab.campaign(SIX_RUNS));
        assert!(tables.contains(" crash |") && tables.matches("Crash of").count() == 1, "{tables}");
        assert!(!printed(lab.campaign(SIX_RUNS).arg("--retry-crashed")).contains("crash"));
        assert_eq!(lab.started().len(), 8);
    }

    #[test]
    fn the_tasks_of_a_job_array_merge_into_one_table() {
        let lab = Lab::new();
        fs::create_dir(lab.path("it's mine")).unwrap();
        fs::write(lab.path("it's mine/a.txt"), "3 2\n3 1 0\n2 5 1\n4 2 0").unwrap();
        let mut slurm = Command::new(XTASK);
        slurm.current_dir(lab.path("")).args(["bench-slurm", "--shards=2", "--dry-run", "--"]);
        printed(slurm.args(["--instances", "it's mine", "--method=af,bp-h,auto", "--pwc=pwc"]));
        let job = fs::read_dir(lab.path("records")).unwrap().next().unwrap().unwrap().path();
        for (task, runs) in [("1", "2 runs"), ("2", "3 runs")] {
            printed(Command::new("sh").arg(job.join("array.sh")).env("SLURM_ARRAY_TASK_ID", task));
            let tables = printed(&mut bench_table(&lab.path("records"), "--redraw"));
            assert!(tables.starts_with(runs) && tables.contains("own instances"), "{tables}");
        }
        assert_eq!(lab.started().len(), 3);
    }

    /// A folder with a `pwc` that notes each run, and can be told to misbehave at one.
    struct Lab(tempfile::TempDir);

    impl Lab {
        fn new() -> Self {
            let lab = Self(tempfile::tempdir().unwrap());
            let real = Path::new(XTASK).with_file_name("pwc");
            assert!(real.exists(), "these tests need pwc: run `cargo xtask test`");
            let script = format!(
                r#"#!/bin/sh
[ "$1" = --version ] && exit
for file; do :; done
echo "$3 ${{file##*/}}" >> started
fault=./fault-$(($(wc -l < started)))
[ -e $fault ] && . $fault
exec '{}' "$@"
"#,
                real.display()
            );
            fs::write(lab.path("pwc"), script).unwrap();
            fs::set_permissions(lab.path("pwc"), fs::Permissions::from_mode(0o755)).unwrap();
            lab
        }

        fn at_run(&self, number: usize, fault: &str) {
            fs::write(self.path(&format!("fault-{number}")), fault).unwrap();
        }

        fn campaign(&self, flags: &str) -> Command {
            let mut command = bench_table(&self.path("records"), flags);
            // A killed campaign cannot clear its scratch files away.
            command.current_dir(self.0.path()).env("TMPDIR", self.0.path()).arg("--pwc=pwc");
            command
        }

        fn started(&self) -> Vec<String> {
            fs::read_to_string(self.path("started")).unwrap().lines().map(String::from).collect()
        }

        fn path(&self, name: &str) -> PathBuf {
            self.0.path().join(name)
        }
    }
}

fn stored_records() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/records")
}

/// A proof by `bp-h`.
fn sample_record() -> String {
    include_str!("version-1.jsonl").split_inclusive('\n').next().unwrap().to_owned()
}

fn bench_table(records: &Path, flags: &str) -> Command {
    let mut command = Command::new(XTASK);
    command.args(["bench-table", "--records"]).arg(records).args(flags.split(' '));
    command
}

fn printed(command: &mut Command) -> String {
    let Output { status, stdout, stderr } = command.output().unwrap();
    assert!(status.success(), "{}", String::from_utf8_lossy(&stderr));
    String::from_utf8(stdout).unwrap()
}

fn complaint(command: &mut Command) -> String {
    let Output { status, stdout, stderr } = command.output().unwrap();
    assert_eq!((status.code(), stdout), (Some(1), vec![]));
    String::from_utf8(stderr).unwrap()
}
