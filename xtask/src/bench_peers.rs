//! `cargo xtask bench-peers`: `auto` beside the general solvers that a user would try instead.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail};
use pwc_instance::{Cost, Difference, Instance, Objective};
use serde::Deserialize;

use crate::answer::{Answer, gap};
use crate::grid::{Case, DueDateFlags, Extras, Grid, LinkFlags, Selection};
use crate::host::{self, Pwc};
use crate::plot::{self, Curve};
use crate::table::{Cell, Group, Row, Table, geometric_mean, mean};
use crate::watch::{self, Ending};
use crate::{files, python, shell};

#[derive(clap::Args)]
pub(crate) struct BenchPeers {
    /// The solvers to run beside auto
    #[arg(long, value_delimiter = ',', default_value = "highs,cp-sat")]
    peers: Vec<Peer>,
    /// The limit on each run
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = watch::seconds)]
    time_limit: f64,
    /// The memory of each run
    #[arg(long, value_name = "SIZE", default_value = "4G", value_parser = watch::bytes)]
    memory_limit: u64,
    /// CP-SAT's threads; it needs 8 for its whole portfolio. The others get one
    #[arg(long, value_name = "N", default_value_t = 8)]
    cp_sat_workers: u16,
    /// How the machines differ, as in `pwc generate`. The arc-flow model cannot take that, and is left out
    #[arg(long, value_name = "WAYS", value_delimiter = ',', value_parser = |text: &str| named(text, Difference::ALL, Difference::name), conflicts_with = "instances")]
    differ: Vec<Difference>,
    /// What to minimise, as in `pwc solve`; by default the tardiness if there are due dates. The arc-flow model takes only that and completion time
    #[arg(long, value_parser = |text: &str| named(text, Objective::ALL, Objective::name))]
    objective: Option<Objective>,
    /// Where the plot goes
    #[arg(long, value_name = "FILE.svg", default_value = "target/peers.svg")]
    plot: PathBuf,
    #[command(flatten)]
    binary: host::Binary,
    #[command(flatten)]
    selection: Selection,
    #[command(flatten)]
    due_dates: DueDateFlags,
    #[command(flatten)]
    links: LinkFlags,
}

const DEFAULT_GRID: Grid = Grid { p_max: &[100], n: &[20], m: &[2, 5], alpha: &[0.2, 1.0, 2.0] };

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Peer {
    Highs,
    CpSat,
}

/// What a solver did with one instance.
#[derive(Deserialize)]
struct Attempt {
    objective: Option<Cost>,
    lower_bound: Cost,
    seconds: f64,
}

impl BenchPeers {
    pub(crate) fn run(&self) -> Result<()> {
        let cases = self.selection.cases_with(
            DEFAULT_GRID,
            1,
            Extras {
                due_dates: self.due_dates.get(),
                differences: &self.differ,
                linking: self.links.get(),
            },
        )?;
        let under = |case: &Case| {
            case.instance
                .clone()
                .try_with_objective(self.objective.unwrap_or(case.instance.objective()))
        };
        let instances = cases.iter().map(under).collect::<Result<Vec<_>, _>>()?;
        let is_plain = |(case, own): (&Case, &Instance)| own.is_core() && *own == case.instance;
        let is_core = cases.iter().zip(&instances).all(is_plain);
        let peers = Vec::from_iter(
            self.peers.iter().copied().filter(|&peer| is_core || peer == Peer::CpSat),
        );
        let scratch = tempfile::tempdir()?;
        let pwc = self.binary.keep_in(scratch.path())?;
        // One environment each: both packages bring a HiGHS library of their own.
        let install = |peer: &Peer| python::environment(peer.key(), &[peer.package()]);
        let pythons = peers.iter().map(install).collect::<Result<Vec<_>>>()?;
        let names: Vec<_> =
            ["auto"].into_iter().chain(peers.iter().map(|peer| peer.name())).collect();

        let mut results = Vec::new();
        for (number, (case, instance)) in (1..).zip(cases.iter().zip(&instances)) {
            let (name, file) = (&case.label.name, case.write_into(scratch.path())?);
            let mut attempts = vec![
                self.run_auto(&pwc, &file, instance).with_context(|| format!("auto on {name}"))?,
            ];
            for (&peer, python) in peers.iter().zip(&pythons) {
                attempts.push(self.run_peer(peer, python, &file, instance.objective())?);
            }
            let bound = attempts
                .iter()
                .filter(|attempt| attempt.objective.is_some())
                .map(|attempt| attempt.lower_bound)
                .max();
            let cost = attempts.iter().filter_map(|attempt| attempt.objective).min();
            if let Some((bound, cost)) = bound.zip(cost).filter(|(bound, cost)| bound > cost) {
                bail!(
                    "the solvers contradict each other on {name}: a bound of {bound} is above a cost of {cost}"
                );
            }
            let times: Vec<_> = names
                .iter()
                .zip(&attempts)
                .map(|(name, attempt)| format!("{name} {attempt}"))
                .collect();
            eprintln!("[{number}/{}] {name}: {}", cases.len(), times.join(", "));
            results.push(attempts);
        }

        self.table(&cases, &names, &results).print(self.preface(&pwc, &peers))?;
        let curve = |(solver, &name): (usize, _)| {
            let proofs =
                results.iter().map(|attempts| &attempts[solver]).filter(|own| own.is_proof());
            Curve { name, attempts: results.len(), proofs: proofs.map(|own| own.seconds).collect() }
        };
        let curves: Vec<_> = names.iter().enumerate().map(curve).collect();
        files::write(&self.plot, &plot::solved_against_time(&curves, self.time_limit)?)?;
        eprintln!("The plot of instances solved against time is {}.", self.plot.display());
        Ok(())
    }

    fn run_auto(&self, pwc: &Pwc, file: &Path, instance: &Instance) -> Result<Attempt> {
        let mut command = pwc.solve(file, instance.objective(), self.time_limit);
        command.arg(format!("--memory-limit={}", self.memory_limit));
        let finished = watch::run(&mut command, self.time_limit, self.memory_limit)?;
        let Answer { objective, lower_bound, seconds, .. } =
            Answer::checked(&finished.ending.printed()?, instance)?;
        Ok(Attempt { objective: Some(objective), lower_bound, seconds })
    }

    /// A peer that runs out of memory, or far past its time, counts as one that found nothing.
    fn run_peer(
        &self,
        peer: Peer,
        python: &Path,
        file: &Path,
        objective: Objective,
    ) -> Result<Attempt> {
        let mut command = Command::new(python);
        command.arg(shell::root().join("xtask/peers.py")).arg(peer.key()).arg(file);
        command.arg(format!("--objective={}", objective.name()));
        command.arg(format!("--workers={}", self.cp_sat_workers));
        command.arg(format!("--time-limit={}", self.time_limit));
        let finished = watch::run(&mut command, self.time_limit, self.memory_limit)?;
        match finished.ending {
            Ending::Printed(json) => Ok(serde_json::from_str(&json)?),
            Ending::Crashed(cause) if finished.seconds < watch::most_seconds(self.time_limit) => {
                bail!("{} crashed: {cause}", peer.name())
            }
            _ => Ok(Attempt {
                objective: None,
                lower_bound: 0,
                seconds: finished.seconds.min(self.time_limit),
            }),
        }
    }

    fn preface(&self, pwc: &Pwc, peers: &[Peer]) -> String {
        format!(
            "{}, with {}. CP-SAT has {} workers, and the others one thread. \
             The time of auto is its whole process; a peer's is its solve alone, without building the model.",
            pwc.conditions(self.time_limit),
            Vec::from_iter(peers.iter().map(|peer| peer.package())).join(", "),
            self.cp_sat_workers,
        )
    }

    fn table(&self, cases: &[Case], names: &[&'static str], results: &[Vec<Attempt>]) -> Table {
        let mut cells = BTreeMap::<_, Vec<_>>::new();
        for (Case { label, .. }, attempts) in cases.iter().zip(results) {
            cells.entry((label.p_max(), label.n, label.m)).or_default().push(attempts.as_slice());
        }
        let mut rows = Vec::new();
        for ((p_max, n, m), results) in &cells {
            let p_max = p_max.map_or("own".into(), |p_max| p_max.to_string());
            rows.push(row([p_max, n.to_string(), m.to_string()], results));
        }
        rows.push(row(
            ["All", "", ""].map(String::from),
            &Vec::from_iter(cells.into_values().flatten()),
        ));
        let group = |(solver, &name): (usize, _)| {
            let ratio = (solver > 0).then_some("ratio");
            Group { name, columns: ["opt", "gap (%)", "t (s)"].into_iter().chain(ratio).collect() }
        };
        let note = "gap is the mean of 100 (UB - LB) / UB, and 100 without a schedule. t is a geometric mean. \
                    ratio is the geometric mean of the peer's time over auto's, on the instances that auto \
                    proved; after > it is too low, because the peer stopped without a proof.";
        Table {
            title: "auto beside general solvers".into(),
            keys: vec!["p_max", "n", "m", "instances"],
            groups: names.iter().enumerate().map(group).collect(),
            rows,
            notes: vec![note.into()],
        }
    }
}

fn named<T: Copy>(text: &str, all: &[T], name: fn(T) -> &'static str) -> Result<T, String> {
    let names = || Vec::from_iter(all.iter().copied().map(name)).join(", ");
    all.iter()
        .copied()
        .find(|&own| name(own) == text)
        .ok_or_else(|| format!("expected {}", names()))
}

/// `results` holds each instance's attempts, with that of `auto` first.
fn row(keys: [String; 3], results: &[&[Attempt]]) -> Row {
    let group = |solver: usize| {
        let own = || results.iter().map(|attempts| &attempts[solver]);
        let mut cells = vec![
            Cell::number(own().filter(|attempt| attempt.is_proof()).count() as f64, 0),
            Cell::number(mean(own().map(Attempt::gap)), 3),
            Cell::number(geometric_mean(own().map(|attempt| attempt.seconds)), 4),
        ];
        cells.extend((solver > 0).then(|| ratio(solver, results)));
        cells
    };
    let keys = keys.into_iter().chain([results.len().to_string()]).collect();
    Row { keys, cells: (0..results[0].len()).map(group).collect() }
}

fn ratio(peer: usize, results: &[&[Attempt]]) -> Cell {
    let proved: Vec<_> = results.iter().filter(|attempts| attempts[0].is_proof()).collect();
    if proved.is_empty() {
        return Cell::default();
    }
    let ratio =
        geometric_mean(proved.iter().map(|attempts| attempts[peer].seconds / attempts[0].seconds));
    let is_exact = proved.iter().all(|attempts| attempts[peer].is_proof());
    Cell::mark(format!("{}{ratio:.1}", if is_exact { "" } else { ">" }))
}

impl Peer {
    fn name(self) -> &'static str {
        match self {
            Self::Highs => "HiGHS AF",
            Self::CpSat => "CP-SAT",
        }
    }

    fn key(self) -> &'static str {
        match self {
            Self::Highs => "highs",
            Self::CpSat => "cp-sat",
        }
    }

    fn package(self) -> &'static str {
        match self {
            Self::Highs => "highspy==1.16.1",
            Self::CpSat => "ortools==9.15.6755",
        }
    }
}

impl Attempt {
    fn is_proof(&self) -> bool {
        self.objective == Some(self.lower_bound)
    }

    fn gap(&self) -> f64 {
        self.objective.map_or(100.0, |cost| gap(cost as f64, self.lower_bound as f64))
    }
}

impl std::fmt::Display for Attempt {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.is_proof() {
            true => write!(out, "{:.3} s", self.seconds),
            false => write!(out, "gap {:.3}%", self.gap()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_ratio_is_geometric_and_admits_a_cut_off_peer() {
        let proof = |seconds| Attempt { objective: Some(9), lower_bound: 9, seconds };
        let open = |seconds| Attempt { lower_bound: 8, ..proof(seconds) };
        let (twice, eight_times) = ([proof(1.0), proof(2.0)], [proof(0.5), proof(4.0)]);
        assert_eq!(ratio(1, &[&twice, &eight_times]).text, "4.0");
        assert_eq!(ratio(1, &[&twice, &[proof(1.0), open(8.0)]]).text, ">4.0");
        assert_eq!(ratio(1, &[&twice, &[open(8.0), open(8.0)]]).text, "2.0");
    }
}
