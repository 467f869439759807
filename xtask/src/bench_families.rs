//! `cargo xtask bench-families`: `auto` on lists like real ones.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::answer::Answer;
use crate::families::{self, Family, List};
use crate::grid::{DueDateFlags, admits};
use crate::host::{self, Pwc};
use crate::table::{Cell, Group, Row, Table, geometric_mean, mean};
use crate::watch::{self, Finished};
use crate::{files, textbook};

#[derive(clap::Args)]
pub(crate) struct BenchFamilies {
    /// Only these of long, ready, seconds, shop, ties, wide, backlog, daily, unequal, changeovers, presses, limits,
    /// just-in-time and late-jobs
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    family: Vec<String>,
    /// The limit on each run
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = watch::seconds)]
    time_limit: f64,
    /// The seed of the draws
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Draw this many times the jobs
    #[arg(long, value_name = "N", default_value_t = 1)]
    scale: usize,
    /// How many families to run at once
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u8).range(1..))]
    parallel: u8,
    /// Where the lists are written
    #[arg(long, value_name = "FOLDER", default_value = "target/families")]
    output: PathBuf,
    #[command(flatten)]
    binary: host::Binary,
    #[command(flatten)]
    due_dates: DueDateFlags,
    /// More flags for `pwc solve`, such as --method ils
    #[arg(last = true, value_name = "FLAGS")]
    flags: Vec<String>,
}

struct Run {
    gap: f64,
    /// Its cost over that of the textbook's rule, if that keeps the hard limits.
    share_of_rule: Option<f64>,
    seconds: f64,
    peak_memory: Option<u64>,
}

impl BenchFamilies {
    pub(crate) fn run(&self) -> Result<()> {
        let mut chosen = Vec::from(families::all());
        let names = Vec::from_iter(chosen.iter().map(|family| family.name));
        ensure!(
            self.family.iter().all(|name| names.contains(&&**name)),
            "the families are {}",
            names.join(", ")
        );
        chosen.retain(|family| admits(&self.family, family.name.into()));
        let scratch = tempfile::tempdir()?;
        let pwc = self.binary.keep_in(scratch.path())?;
        let mut results = Vec::new();
        for together in chosen.chunks(self.parallel.into()) {
            std::thread::scope(|scope| {
                let pwc = &pwc;
                let start = |family| scope.spawn(move || self.run_family(pwc, family));
                let threads = Vec::from_iter(together.iter().map(start));
                results.extend(
                    threads.into_iter().map(|thread| thread.join().expect("it returns its errors")),
                );
            });
        }
        let results = results.into_iter().collect::<Result<Vec<_>>>()?;

        let mut rows = Vec::from_iter(
            chosen.iter().zip(&results).map(|(family, runs)| row(family.name, runs)),
        );
        rows.push(row("All", &Vec::from_iter(results.into_iter().flatten())));
        let table = Table {
            title: "Lists like real ones".into(),
            keys: vec!["family", "lists"],
            groups: vec![Group {
                name: "",
                columns: vec![
                    "opt",
                    "mean gap (%)",
                    "worst gap (%)",
                    "mean of rule (%)",
                    "worst of rule (%)",
                    "t (s)",
                    "peak MiB",
                ],
            }],
            rows,
            notes: vec![
                "Gaps are on weighted flow time, or on tardiness; no plan counts as 100. t is a geometric mean.".into(),
                "The rule is one pass of ATCS, or with hard limits of due dates into gaps.".into(),
            ],
        };
        let (conditions, flags) = (pwc.conditions(self.time_limit), self.flags.join(" "));
        table.print(format!("{conditions}, seed {}. {flags}", self.seed).trim_end().into())
    }

    fn run_family(&self, pwc: &Pwc, family: &Family) -> Result<Vec<Run>> {
        let mut runs = Vec::new();
        for (number, list) in (1..).zip(family.draw(self.seed, self.scale, self.due_dates.get())) {
            let list = list?;
            let (jobs, machines) = (list.instance.jobs().len(), list.instance.machines());
            let name =
                format!("{}-{number:02}-n{jobs}-m{machines}.{}", family.name, list.extension);
            let run = self.solve(pwc, &self.output.join(&name), &list);
            let run = run.with_context(|| name.clone())?;
            let share =
                run.share_of_rule.map(|share| format!(", at {:.1}% of the rule", 100.0 * share));
            eprintln!(
                "{name}: gap {:.3}% after {:.2} s{}",
                run.gap,
                run.seconds,
                share.unwrap_or_default()
            );
            runs.push(run);
        }
        Ok(runs)
    }

    fn solve(&self, pwc: &Pwc, file: &Path, List { instance, text, .. }: &List) -> Result<Run> {
        files::write(file, text)?;
        let mut command = pwc.solve(file, instance.objective(), self.time_limit);
        command.args(&self.flags);
        let Finished { ending, peak_memory, .. } =
            watch::run(&mut command, self.time_limit, u64::MAX)?;
        let rule = textbook::cost(instance);
        if ending.has_no_plan() {
            let share_of_rule = rule.map(|_| f64::INFINITY);
            return Ok(Run { gap: 100.0, share_of_rule, seconds: self.time_limit, peak_memory });
        }
        let Answer { objective, gap, flow_time_gap, seconds, .. } =
            Answer::checked(&ending.printed()?, instance)?;
        let released = flow_time_gap.map_or(0, |_| instance.weighted_releases());
        let share_of_rule =
            rule.map(|rule| (objective - released).max(1) as f64 / (rule - released).max(1) as f64);
        Ok(Run { gap: flow_time_gap.unwrap_or(gap), share_of_rule, seconds, peak_memory })
    }
}

fn row(name: &str, runs: &[Run]) -> Row {
    let gaps = || runs.iter().map(|run| run.gap);
    let shares = || runs.iter().filter_map(|run| Some(100.0 * run.share_of_rule?));
    let cells = vec![
        Cell::number(gaps().filter(|&gap| gap == 0.0).count() as f64, 0),
        Cell::number(mean(gaps()), 3),
        Cell::number(gaps().fold(0.0, f64::max), 3),
        Cell::number(mean(shares()), 1),
        Cell::number(shares().fold(0.0, f64::max), 1),
        Cell::number(geometric_mean(runs.iter().map(|run| run.seconds)), 2),
        Cell::mebibytes(runs.iter().filter_map(|run| run.peak_memory).max()),
    ];
    Row { keys: vec![name.into(), runs.len().to_string()], cells: vec![cells] }
}
