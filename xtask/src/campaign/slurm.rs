//! `cargo xtask bench-slurm`: a campaign as a job array, one shard to a task.

use std::path::{self, Path};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use clap::Parser;

use super::args::{BenchTable, DEFAULT_RECORDS};
use super::shard::Shard;
use super::{plan, sbatch};
use crate::{files, shell, watch};

/// What Slurm's default `MaxArraySize` allows.
const MOST_TASKS: usize = 1000;

#[derive(clap::Args)]
pub(crate) struct BenchSlurm {
    /// The number of tasks in the array
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    shards: u16,
    /// An option for sbatch, such as --sbatch=--partition=long; may be repeated
    #[arg(long, value_name = "OPTION", allow_hyphen_values = true)]
    sbatch: Vec<String>,
    /// Write the script, but do not submit it
    #[arg(long)]
    dry_run: bool,
    /// The flags of bench-table, such as --full
    #[arg(last = true, value_name = "FLAGS")]
    campaign: Vec<String>,
}

impl BenchSlurm {
    pub(crate) fn run(&self) -> Result<()> {
        let name = "cargo xtask bench-table".to_owned();
        let flags = BenchTable::parse_from([&name].into_iter().chain(&self.campaign));
        ensure!(
            flags.shard.is_none() && !flags.redraw,
            "an array takes neither --shard nor --redraw"
        );
        let parallel = flags.parallel.map_or(1, usize::from);
        let (count, minutes, mebibytes) = self.needs(&flags, parallel)?;

        if count > MOST_TASKS {
            eprintln!(
                "warning: Slurm refuses an array of more than {MOST_TASKS} tasks unless its MaxArraySize \
                 was raised; see `scontrol show config`, or give --shards {MOST_TASKS}"
            );
        }

        // The tasks may start weeks from now, so they get copies of both programs.
        let records = path::absolute(flags.records_folder().unwrap_or(Path::new(DEFAULT_RECORDS)))?;
        let options = sbatch::directives(&self.sbatch, mebibytes)?;
        ensure!(
            !records.to_string_lossy().contains(['\\', '\n']),
            "Slurm cannot log to a path with a backslash or a line break; give other --records"
        );
        let job = fs::create_dir_all(&records)
            .and_then(|()| tempfile::Builder::new().prefix("slurm-").tempdir_in(&records))
            .with_context(|| format!("cannot write in {}", records.display()))?;
        let pwc = flags.binary.keep_in(job.path())?;
        fs::copy(env::current_exe()?, job.path().join("xtask"))?;
        let job = job.keep();

        let path = |path: &Path| quote(&path.to_string_lossy());
        let (here, records) = (path(&env::current_dir()?), path(&records));
        let (log, xtask) = (sbatch::log_pattern(&job), path(&job.join("xtask")));
        let (commit, pwc) = (quote(&pwc.commit), path(&pwc.path));
        let campaign: String = self.campaign.iter().map(|flag| quote(flag) + " ").collect();
        let script = format!(
            r#"#!/bin/sh
#SBATCH --job-name=pwc
#SBATCH --array=1-{count}
#SBATCH --cpus-per-task={parallel}
#SBATCH --time={minutes}
#SBATCH --output={log}
#SBATCH --open-mode=append
{options}cd {here} || exit
exec {xtask} bench-table {campaign}\
    --records {records} --parallel {parallel} --shard "$SLURM_ARRAY_TASK_ID/{count}" \
    --pwc {pwc} --commit {commit}
"#
        );
        let file = job.join("array.sh");
        files::write(&file, &script)?;
        eprintln!("Wrote {}. Submitted again, it resumes where it stopped.", file.display());
        if !self.dry_run {
            shell::run(Command::new("sbatch").arg(&file))?;
        }
        eprintln!("Draw the tables, at any time, with:\n  {name} --redraw --records {records}");
        Ok(())
    }

    /// The tasks, and the most minutes and mebibytes that one can take.
    fn needs(&self, flags: &BenchTable, parallel: usize) -> Result<(usize, u64, u64)> {
        let cases = flags.cases()?;
        let runs = plan::runs(flags, &cases)?;
        let count = usize::from(self.shards).min(runs.len());
        let limits: Vec<_> =
            runs.iter().map(|run| watch::most_seconds(run.settings.time_limit)).collect();
        let seconds = (1..=count).map(|index| {
            let own = Shard { index, count }.share_of(limits.clone());
            own.iter().sum::<f64>() / parallel as f64 + own.into_iter().fold(0.0, f64::max)
        });
        let minutes = (seconds.fold(0.0, f64::max) / 60.0).ceil() as u64;
        let each = watch::most_memory(runs[0].settings.memory_limit) >> 20;
        Ok((count, minutes, each.saturating_mul(parallel as u64).saturating_add(128)))
    }
}

/// As one word for the shell.
fn quote(word: &str) -> String {
    let is_plain = |letter: char| letter.is_ascii_alphanumeric() || "%+,-./=_".contains(letter);
    if !word.is_empty() && word.chars().all(is_plain) {
        return word.to_owned();
    }
    format!("'{}'", word.replace('\'', r#"'"'"'"#))
}
