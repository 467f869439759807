//! `cargo xtask bench-scale`: `auto` on instances far beyond the paper's.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use pwc_instance::{DueDates, Generator, Instance, Objective, Time};
use serde::Deserialize;

use crate::answer::Answer;
use crate::grid::{DueDateFlags, admits};
use crate::host::{self, Pwc};
use crate::table::{Cell, Group, Row, Table};
use crate::{files, watch};

#[derive(clap::Args)]
pub(crate) struct BenchScale {
    /// Only the generated cases with these numbers of jobs; 0 for none
    #[arg(long, value_name = "N", value_delimiter = ',')]
    jobs: Vec<usize>,
    /// Also solve this job list or instance
    #[arg(long)]
    file: Option<PathBuf>,
    /// The machine counts to solve --file with, such as 1,2,4
    #[arg(long, value_name = "M", value_delimiter = ',', requires = "file")]
    machines: Vec<usize>,
    /// The limit on each run
    #[arg(long, value_name = "SECONDS", default_value = "20", value_parser = watch::seconds)]
    time_limit: f64,
    /// The memory of each run
    #[arg(long, value_name = "SIZE", default_value = "2G", value_parser = watch::bytes)]
    memory_limit: u64,
    /// The seed of the generated cases
    #[arg(long, default_value_t = 1)]
    seed: u64,
    #[command(flatten)]
    binary: host::Binary,
    #[command(flatten)]
    due_dates: DueDateFlags,
}

struct Workload {
    jobs: usize,
    machines: usize,
    /// The work released, as a percentage of what the machines can do meanwhile.
    load: i64,
    p_max: Time,
}

const WORKLOADS: [Workload; 5] = [
    Workload { jobs: 300, machines: 3, load: 150, p_max: 1_000_000 },
    Workload { jobs: 2_000, machines: 8, load: 200, p_max: 3_600 },
    Workload { jobs: 10_000, machines: 4, load: 50, p_max: 100 },
    Workload { jobs: 100_000, machines: 20, load: 200, p_max: 100 },
    Workload { jobs: 1_000_000, machines: 20, load: 200, p_max: 100 },
];

/// The fields of `pwc solve --format json` that do not depend on the user's units.
#[derive(Deserialize)]
struct Summary {
    status: String,
    gap: f64,
    flow_time_gap: Option<f64>,
    jobs: usize,
    machines: usize,
}

struct Measured {
    summary: Summary,
    seconds: f64,
    peak_memory: Option<u64>,
}

impl BenchScale {
    pub(crate) fn run(&self) -> Result<()> {
        let scratch = tempfile::tempdir()?;
        let pwc = self.binary.keep_in(scratch.path())?;
        let mut rows = Vec::new();
        if let Some(file) = &self.file {
            let name = file.file_name().unwrap_or_default().to_string_lossy();
            let counts = self.machines.iter().map(|count| Some(format!("--machines={count}")));
            for flag in counts.chain(self.machines.is_empty().then_some(None)) {
                rows.push(self.row(&name, &pwc, file, flag.as_deref(), None)?);
            }
        }
        for workload in WORKLOADS.iter().filter(|workload| admits(&self.jobs, workload.jobs)) {
            let (instance, file) = (
                workload.generate(self.seed, self.due_dates.get())?,
                scratch.path().join("case.txt"),
            );
            files::write(&file, &instance.to_string())?;
            let name = format!("load {}%, p up to {}", workload.load, workload.p_max);
            rows.push(self.row(&name, &pwc, &file, None, Some(&instance))?);
        }
        ensure!(
            !rows.is_empty(),
            "the cases have {:?} jobs",
            WORKLOADS.map(|workload| workload.jobs)
        );

        let note = "Gaps are on weighted flow time, or on tardiness. Times are of the whole process, with reading and \
                    writing. The first schedule is a separate run with --time-limit 0.";
        let table = Table {
            title: "auto on large instances".into(),
            keys: vec!["case", "jobs", "machines"],
            groups: vec![
                Group { name: "", columns: vec!["status", "gap (%)", "t (s)", "peak MiB"] },
                Group { name: "first schedule", columns: vec!["gap (%)", "t (s)", "peak MiB"] },
            ],
            rows,
            notes: vec![note.into()],
        };
        table.print(format!("{}, one thread, seed {}.", pwc.conditions(self.time_limit), self.seed))
    }

    /// Checks the schedules too, if it is given the instance.
    fn row(
        &self,
        name: &str,
        pwc: &Pwc,
        file: &Path,
        flag: Option<&str>,
        instance: Option<&Instance>,
    ) -> Result<Row> {
        eprintln!("Solving {name} {}", flag.unwrap_or_default());
        let objective =
            self.due_dates.get().map_or(Objective::Completion, |_| Objective::Tardiness);
        let solve = |time_limit: f64| {
            let mut command = pwc.solve(file, objective, time_limit);
            command.arg(format!("--memory-limit={}", self.memory_limit)).args(flag);
            measure(&mut command, time_limit, instance).with_context(|| name.to_owned())
        };
        let (first, last) = (solve(0.0)?, solve(self.time_limit)?);
        let figures = |run: &Measured| {
            vec![
                Cell::number(run.summary.flow_time_gap.unwrap_or(run.summary.gap), 3),
                Cell::number(run.seconds, 3),
                Cell::mebibytes(run.peak_memory),
            ]
        };
        let Summary { status, jobs, machines, .. } = &last.summary;
        Ok(Row {
            keys: vec![name.into(), jobs.to_string(), machines.to_string()],
            cells: vec![[vec![Cell::mark(status)], figures(&last)].concat(), figures(&first)],
        })
    }
}

fn measure(
    command: &mut Command,
    time_limit: f64,
    instance: Option<&Instance>,
) -> Result<Measured> {
    // Memory is measured here, not enforced.
    let watch::Finished { ending, seconds, peak_memory } =
        watch::run(command, time_limit, u64::MAX)?;
    let json = ending.printed()?;
    if let Some(instance) = instance {
        Answer::checked(&json, instance)?;
    }
    Ok(Measured { summary: serde_json::from_str(&json)?, seconds, peak_memory })
}

impl Workload {
    fn generate(&self, seed: u64, due_dates: Option<DueDates>) -> Result<Instance> {
        let mut generator = Generator::new(self.jobs, self.machines, 0.0);
        (generator.load, generator.p_max) = (Some(self.load as f64 / 100.0), self.p_max);
        (generator.seed, generator.due_dates) = (seed, due_dates);
        Ok(generator.generate()?)
    }
}
