//! Makes runs, each in a process of its own, and records each as it ends.

use std::process::Command;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use indicatif::{HumanDuration, ProgressBar, ProgressStyle};

use super::plan::Run;
use super::record::{Outcome, Record, Root, Solve, VERSION};
use super::store::Journal;
use crate::answer::Answer;
use crate::host::{self, Pwc};
use crate::watch::{self, Ending};

pub(super) fn run_all(runs: &[Run], pwc: &Pwc, parallel: usize, journal: Journal) -> Result<()> {
    let journal = Mutex::new(journal);
    let hardware = host::hardware();
    let bar = progress_bar(runs, parallel)?;
    let next = AtomicUsize::new(0);
    let make = |run: &Run| {
        let (seconds, result) = execute(run, pwc)?;
        let record = Record {
            version: VERSION,
            instance: run.case.label.clone(),
            method: run.method,
            settings: run.settings,
            commit: pwc.commit.clone(),
            hardware: hardware.clone(),
            parallel,
            seconds,
            result,
        };
        let mut journal = journal.lock().expect("no worker panics");
        journal.append(&record).map(|()| show(&bar, run, &record))
    };
    // After a failure no run starts, but those under way are still recorded.
    let work = || {
        while let Some(run) = runs.get(next.fetch_add(1, Relaxed)) {
            make(run)
                .inspect_err(|_| next.store(runs.len(), Relaxed))
                .with_context(|| format!("stopped at {run}; the same command resumes"))?;
        }
        Ok(())
    };
    let ending = thread::scope(|scope| {
        let workers: Vec<_> = (0..parallel.min(runs.len())).map(|_| scope.spawn(work)).collect();
        workers.into_iter().try_for_each(|worker| worker.join().expect("no worker panics"))
    });
    bar.finish_and_clear();
    ending
}

/// The run's seconds and its outcome.
fn execute(run: &Run, pwc: &Pwc) -> Result<(f64, Outcome)> {
    let scratch = tempfile::tempdir()?;
    let mut command = command(run, pwc);
    command.arg(run.case.write_into(scratch.path())?);
    let finished = watch::run(&mut command, run.settings.time_limit, run.settings.memory_limit)?;
    let seconds = (finished.seconds * 1e6).round() / 1e6;
    let (seconds, outcome) = match finished.ending {
        Ending::Printed(json) => read(run, &json)
            .unwrap_or_else(|fault| (seconds, Outcome::Crashed(format!("{fault:#}")))),
        Ending::OutOfMemory => (seconds, Outcome::OutOfMemory),
        Ending::Crashed(cause) => (seconds, Outcome::Crashed(cause)),
    };
    if let Outcome::Solve(Solve { stop_reason, .. }) | Outcome::Root(Root { stop_reason, .. }) =
        &outcome
    {
        ensure!(stop_reason != "interrupted", "a run was interrupted");
    }
    Ok((seconds, outcome))
}

fn command(run: &Run, pwc: &Pwc) -> Command {
    let (name, settings) = (run.method.name(), run.settings);
    let mut command = Command::new(&pwc.path);
    if run.method.is_root() {
        let (pricing, heuristic) = name.split_once('+').unwrap_or((&name, "none"));
        command.args(["bound", "--pricing", pricing, "--heuristic", heuristic]);
    } else {
        command.args([
            "solve",
            "--method",
            &name,
            "--threads=1",
            &format!("--seed={}", settings.seed),
        ]);
    }
    command.arg(format!("--time-limit={}", settings.time_limit));
    command.arg(format!("--memory-limit={}", settings.memory_limit)).arg("--format=json");
    command
}

/// The seconds are the solver's own, which count from the start of its process.
fn read(run: &Run, json: &str) -> Result<(f64, Outcome)> {
    #[derive(serde::Deserialize)]
    struct Timed {
        seconds: f64,
    }
    if run.method.is_root() {
        let Timed { seconds } = serde_json::from_str(json).context("unreadable output")?;
        return Ok((seconds, Outcome::Root(serde_json::from_str(json)?)));
    }
    let Answer { objective, lower_bound, root_bound, nodes, stop_reason, seconds, .. } =
        Answer::checked(json, &run.case.instance)?;
    Ok((seconds, Outcome::Solve(Solve { objective, lower_bound, root_bound, nodes, stop_reason })))
}

fn progress_bar(runs: &[Run], parallel: usize) -> Result<ProgressBar> {
    let limits: f64 = runs.iter().map(|run| run.settings.time_limit).sum();
    let worst = HumanDuration(Duration::from_secs_f64(limits / parallel as f64));
    eprintln!(
        "Making {} runs, {parallel} at a time: {worst} if each reaches its limit.",
        runs.len()
    );
    let style = ProgressStyle::with_template("{elapsed_precise} {bar:24} {pos}/{len} {wide_msg}")?;
    let bar = ProgressBar::new(runs.len() as u64).with_style(style);
    bar.enable_steady_tick(Duration::from_secs(1));
    Ok(bar)
}

fn show(bar: &ProgressBar, run: &Run, record: &Record) {
    bar.inc(1);
    let (done, all) = (bar.position(), bar.length().unwrap_or(0));
    let left = HumanDuration(bar.elapsed().mul_f64((all - done) as f64 / done as f64));
    let ending =
        record.crash().map_or(record.stop_reason().into(), |cause| format!("crashed ({cause})"));
    let message = format!("about {left} left; {run}: {ending}, {:.2} s", record.seconds);
    if bar.is_hidden() || record.crash().is_some() {
        bar.suspend(|| eprintln!("[{done}/{all}] {message}"));
    }
    bar.set_message(message);
}
