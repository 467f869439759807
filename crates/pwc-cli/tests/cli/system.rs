//! Signals, links and descriptors.

use std::fs;
use std::io::{BufRead, BufReader};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
use std::os::unix::process::CommandExt;
use std::process::{Child, Command};

use crate::TWO_JOBS;
use crate::desk::{Desk, generated};

fn send(signal: &str, child: &Child) {
    let kill = format!("kill -{signal} {}", child.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
}

/// Sends the signal once the search has begun, and returns the result.
fn after_signal(desk: &Desk, mut command: Command, signal: &str) -> String {
    let mut child = command.spawn().unwrap();
    // The first line of the log shows that the search has begun.
    let mut log = BufReader::new(child.stderr.take().unwrap()).lines();
    log.next().unwrap().unwrap();
    send(signal, &child);
    log.for_each(drop);
    assert!(child.wait().unwrap().success());
    desk.out("check jobs plan.json");
    desk.read("plan.json")
}

#[test]
fn a_signal_returns_the_best_schedule() {
    let desk = generated(2000);
    for signal in ["INT", "TERM"] {
        let command = desk.command("solve jobs --method ils -vv -o plan.json");
        assert!(after_signal(&desk, command, signal).contains(r#""stop_reason": "interrupted""#));
    }
}

#[test]
fn a_hang_up_that_is_ignored_stays_so() {
    let desk = generated(2000);
    let command =
        desk.shell("trap '' HUP; exec \"$PWC\" solve jobs -vv --time-limit 1 -o plan.json");
    assert!(after_signal(&desk, command, "HUP").contains(r#""stop_reason": "time_limit""#));
}

#[test]
fn an_interrupted_export_leaves_no_file() {
    let desk = generated(150);
    let mut child = desk.command("export jobs --model ti -o model.lp").spawn().unwrap();
    let files = || fs::read_dir(desk.path("")).unwrap().flatten();
    let is_begun = |file: fs::DirEntry| {
        file.file_name() != "jobs" && file.metadata().is_ok_and(|file| file.len() > 0)
    };
    while !files().any(is_begun) {
        assert!(child.try_wait().unwrap().is_none());
    }
    send("TERM", &child);
    assert_eq!((child.wait().unwrap().code(), files().count()), (Some(130), 1));
}

#[test]
fn one_file_under_two_names_is_not_overwritten() {
    let desk = Desk::with(TWO_JOBS);
    fs::create_dir(desk.path("sub")).unwrap();
    symlink("a.svg", desk.path("dangling")).unwrap();
    for line in [
        "solve jobs -o sub/../a.svg --gantt a.svg",
        "solve jobs -o dangling --gantt a.svg",
        "solve - -o jobs",
    ] {
        assert!(desk.run(line, 2)[1].contains("also uses that file"), "{line}");
    }
    assert_eq!(
        desk.shell("\"$PWC\" solve jobs --gantt b.svg > b.svg").status().unwrap().code(),
        Some(2)
    );
    desk.out("solve jobs -o dangling");
    assert!(desk.path("dangling").is_symlink() && desk.read("a.svg").contains("proved"));
    assert_eq!(desk.read("jobs"), TWO_JOBS);
}

#[cfg(target_os = "linux")]
#[test]
fn a_link_to_a_descriptor_is_a_stream() {
    let desk = Desk::with(TWO_JOBS);
    symlink("/proc/self/fd/1", desk.path("one")).unwrap();
    symlink("/proc/self/fd/7", desk.path("seven")).unwrap();
    for line in [
        "echo before > log; SOLVE one >> log; echo after >> log",
        "echo before > log; SOLVE seven 7>> log; echo after >> log",
        "{ echo before; SOLVE one; echo after; } > log",
        "{ echo before >&7; SOLVE seven; echo after >&7; } 7> log",
        "exec 7> gone 8< gone; rm gone; SOLVE seven; { echo before; cat <&8; echo after; } > log",
    ] {
        let line = line.replace("SOLVE", "\"$PWC\" solve jobs --format csv -o");
        assert!(desk.shell(&line).status().unwrap().success());
        let log = desk.read("log");
        assert!(log.starts_with("before\njob,") && log.ends_with(",3\nafter\n"), "{line}: {log}");
        assert!(desk.path("one").is_symlink() && desk.path("seven").is_symlink());
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_descriptor_that_is_not_for_the_plan_is_refused() {
    let desk = Desk::with(TWO_JOBS);
    for line in
        ["- -o /dev/stdin < jobs", "jobs -o /dev/fd/3 3>> jobs", "jobs -o /dev/stdin < /dev/null"]
    {
        assert_eq!(desk.shell(&format!("\"$PWC\" solve {line}")).status().unwrap().code(), Some(2));
        assert_eq!(desk.read("jobs"), TWO_JOBS);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_plan_that_cannot_be_written_goes_elsewhere() {
    let desk = Desk::with(TWO_JOBS);
    for target in ["-o /dev/full", "> /dev/full"] {
        let line = format!("TMPDIR=$PWD \"$PWC\" solve jobs --format csv {target}");
        let output = desk.shell(&line).output().unwrap();
        let said = String::from_utf8(output.stderr).unwrap();
        let (_, path) = said.strip_suffix(" instead\n").unwrap().rsplit_once(' ').unwrap();
        assert_eq!(output.status.code(), Some(1));
        assert!(desk.out(&format!("check jobs {path}")).ends_with("costs 21\n"));
    }
}

/// Only root can make the files of other users, and be them.
#[test]
fn a_shared_plan_keeps_its_owner_also_in_a_sticky_folder() {
    let desk = Desk::with(TWO_JOBS);
    desk.write("plan.csv", "old");
    if chown(desk.path("plan.csv"), Some(4001), Some(4002)).is_err() {
        return;
    }
    fs::copy(env!("CARGO_BIN_EXE_pwc"), desk.path("pwc")).unwrap();
    for (name, mode) in [("", 0o1777), ("jobs", 0o644), ("plan.csv", 0o660), ("pwc", 0o755)] {
        fs::set_permissions(desk.path(name), fs::Permissions::from_mode(mode)).unwrap();
    }
    for user in [0, 4003] {
        desk.write("plan.csv", "old");
        assert!(
            desk.shell("./pwc solve jobs -o plan.csv")
                .uid(user)
                .gid(4002)
                .status()
                .unwrap()
                .success()
        );
        let plan = fs::metadata(desk.path("plan.csv")).unwrap();
        assert_eq!((plan.uid(), plan.gid(), plan.mode() & 0o777), (4001, 4002, 0o660));
        assert!(desk.read("plan.csv").starts_with("job,"));
        assert_eq!(fs::read_dir(desk.path("")).unwrap().count(), 3);
    }
}
