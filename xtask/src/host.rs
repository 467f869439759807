//! What a measurement was made with.

use std::env::{self, consts};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{fs, thread};

use anyhow::{Context, Result};
use pwc_instance::Objective;

use crate::{files, setup, shell};

/// The `pwc` to measure.
#[derive(clap::Args)]
pub(crate) struct Binary {
    /// Run this pwc instead of building one
    #[arg(long, value_name = "PATH")]
    pwc: Option<PathBuf>,
    /// The commit that --pwc was built from [default: its checksum stands in]
    #[arg(long, requires = "pwc")]
    commit: Option<String>,
}

pub(crate) struct Pwc {
    pub(crate) path: PathBuf,
    pub(crate) commit: String,
}

impl Binary {
    /// Copies the program into `folder`, so that a later build cannot change it under a long run.
    pub(crate) fn keep_in(&self, folder: &Path) -> Result<Pwc> {
        let (source, commit) = match &self.pwc {
            Some(path) => (path.clone(), self.commit.clone()),
            None => {
                let describe = ["describe", "--always", "--dirty", "--abbrev=10"];
                (setup::build_pwc()?, shell::read(shell::at_root("git").args(describe)).ok())
            }
        };
        let path = folder.join(format!("pwc{}", consts::EXE_SUFFIX));
        fs::copy(&source, &path).with_context(|| format!("cannot copy {}", source.display()))?;
        shell::read(Command::new(&path).arg("--version"))?;
        let commit = match commit {
            Some(commit) => commit,
            None => format!("unknown (binary {:.10})", files::sha256(fs::read(&path)?)),
        };
        Ok(Pwc { path, commit })
    }
}

impl Pwc {
    /// `pwc solve` for one result as JSON.
    pub(crate) fn solve(&self, file: &Path, objective: Objective, time_limit: f64) -> Command {
        let mut command = Command::new(&self.path);
        command.args(["solve", "--format=json"]).arg(file);
        // The first release has no such flag, and --pwc may name it.
        if objective != Objective::default() {
            command.args(["--objective", objective.name()]);
        }
        command.arg(format!("--time-limit={time_limit}"));
        command
    }

    /// What a benchmark's preface begins with.
    pub(crate) fn conditions(&self, time_limit: f64) -> String {
        format!("Commit {} on {}; {time_limit} s a run", self.commit, hardware())
    }
}

pub(crate) fn cores() -> usize {
    thread::available_parallelism().map_or(1, usize::from)
}

/// The processor and the system, such as `Apple M2, macos aarch64`.
pub(crate) fn hardware() -> String {
    let from_linux = || {
        let text = fs::read_to_string("/proc/cpuinfo").ok()?;
        let line = text.lines().find(|line| line.starts_with("model name"))?;
        Some(line.split_once(':')?.1.trim().to_owned())
    };
    let processor = from_linux()
        .or_else(|| env::var("PROCESSOR_IDENTIFIER").ok())
        .or_else(|| {
            shell::read(Command::new("sysctl").args(["-n", "machdep.cpu.brand_string"])).ok()
        })
        .unwrap_or_else(|| "unknown processor".into());
    format!("{processor}, {} {}", consts::OS, consts::ARCH)
}
