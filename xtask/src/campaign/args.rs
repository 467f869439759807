//! The flags of `cargo xtask bench-table`, and the three sizes of campaign.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::value_parser;

use super::method::Method;
use super::record::{Record, Settings};
use super::shard::Shard;
use crate::grid::{Case, Grid, PAPER, PAPER_DRAWS, Selection};
use crate::table::Format;
use crate::{host, watch};

#[derive(clap::Parser)]
#[command(args_override_self = true)]
pub(crate) struct BenchTable {
    /// All eight tables on a few small cells, in under a minute
    #[arg(long, conflicts_with = "full")]
    pub(super) quick: bool,
    /// The paper's campaign: months of processor time
    #[arg(long)]
    full: bool,
    /// Run nothing, and draw the tables from the records
    #[arg(long, conflicts_with_all = ["shard", "retry_crashed"])]
    pub(super) redraw: bool,
    /// Only these of the tables 1 to 8
    #[arg(long, value_delimiter = ',', value_parser = value_parser!(u8).range(1..=8))]
    pub(super) table: Vec<u8>,
    /// Only these methods
    #[arg(long, value_delimiter = ',')]
    pub(super) method: Vec<Method>,
    /// Instances in each cell [default: 1; with --full, 5 in the pricing tables]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..100))]
    draws: Option<u32>,
    /// The limit on each run [default: 30; with --full, 1800]
    #[arg(long, value_name = "SECONDS", value_parser = watch::seconds)]
    time_limit: Option<f64>,
    /// The limit in the pricing tables [default: --time-limit; with --full, 28800]
    #[arg(long, value_name = "SECONDS", value_parser = watch::seconds)]
    root_time_limit: Option<f64>,
    /// The limit on each run, such as 512M [default: 2G; with --full, 32G]
    #[arg(long, value_name = "SIZE", value_parser = watch::bytes)]
    memory_limit: Option<u64>,
    /// The solver's seed [default: 0]
    #[arg(long)]
    seed: Option<u64>,
    /// Runs at a time [default: half the cores, at most 4; with --full, 1]
    #[arg(long, value_name = "N")]
    pub(super) parallel: Option<NonZeroUsize>,
    /// Make only the I-th of N equal shares of the runs, counted from 1
    #[arg(long, value_name = "I/N")]
    pub(super) shard: Option<Shard>,
    /// Where the records are kept [default: records; with --quick, nowhere]
    #[arg(long, value_name = "FOLDER")]
    records: Option<PathBuf>,
    /// Make the runs that crashed again
    #[arg(long)]
    pub(super) retry_crashed: bool,
    /// The format of the tables
    #[arg(long, default_value = "markdown")]
    pub(super) format: Format,
    /// Where the plot goes [default after a run: solved.svg beside the records]
    #[arg(long, value_name = "FILE.svg")]
    pub(super) plot: Option<PathBuf>,
    #[command(flatten)]
    pub(super) binary: host::Binary,
    #[command(flatten)]
    pub(super) selection: Selection,
}

/// What the flags leave open.
struct Size {
    grid: Grid<'static>,
    root_draws: u32,
    time_limit: f64,
    root_time_limit: Option<f64>,
    memory_limit: u64,
}

const LAPTOP: Size = Size {
    grid: Grid { n: &[20, 50, 125], m: &[3, 10], alpha: &[0.2, 1.0, 2.0], ..PAPER },
    root_draws: 1,
    time_limit: 30.0,
    root_time_limit: None,
    memory_limit: 2 << 30,
};

const QUICK: Size = Size {
    grid: Grid { n: &[20, 125], m: &[10], alpha: &[2.0], ..PAPER },
    time_limit: 2.0,
    memory_limit: 1 << 30,
    ..LAPTOP
};

/// The paper sets no limit in the pricing tables, where its slowest row averages 8,930 s.
const FULL: Size = Size {
    grid: PAPER,
    root_draws: PAPER_DRAWS,
    time_limit: 1800.0,
    root_time_limit: Some(28_800.0),
    memory_limit: 32 << 30,
};

impl BenchTable {
    pub(super) fn cases(&self) -> Result<Vec<Case>> {
        self.selection.cases(self.size().grid, self.draws(Method::LcA))
    }

    pub(super) fn draws(&self, method: Method) -> u32 {
        self.draws.unwrap_or(if method.is_root() { self.size().root_draws } else { 1 })
    }

    pub(super) fn settings(&self, method: Method) -> Settings {
        let size = self.size();
        let size_limit = size.root_time_limit.filter(|_| method.is_root());
        Settings {
            time_limit: self.given_time_limit(method).or(size_limit).unwrap_or(size.time_limit),
            memory_limit: self.memory_limit.unwrap_or(size.memory_limit),
            seed: self.seed.unwrap_or(0),
        }
    }

    /// Whether a record has the settings that the flags ask for, where they ask at all.
    pub(super) fn admits(&self, record: &Record) -> bool {
        let (method, settings) = (record.method, record.settings);
        let draw = record.instance.generated.map_or(1, |generated| generated.draw);
        self.given_time_limit(method).is_none_or(|limit| limit == settings.time_limit)
            && self.memory_limit.is_none_or(|limit| limit == settings.memory_limit)
            && self.seed.is_none_or(|seed| seed == settings.seed)
            && self.draws.is_none_or(|draws| draw <= draws)
            && (!(self.quick || self.full) || settings == self.settings(method))
    }

    pub(super) fn parallel(&self) -> usize {
        let default = if self.full { 1 } else { (host::cores() / 2).clamp(1, 4) };
        self.parallel.map_or(default, usize::from)
    }

    /// None for a quick run, which should show today's solver and not an earlier one's records.
    pub(super) fn records_folder(&self) -> Option<&Path> {
        let is_throwaway = self.quick && !self.redraw && self.shard.is_none();
        self.records.as_deref().or((!is_throwaway).then_some(Path::new(DEFAULT_RECORDS)))
    }

    pub(super) fn plot_path(&self) -> Option<PathBuf> {
        let beside_records = self.records_folder().map(|folder| folder.join("solved.svg"));
        self.plot.clone().or(beside_records.filter(|_| !self.redraw))
    }

    fn given_time_limit(&self, method: Method) -> Option<f64> {
        self.root_time_limit.filter(|_| method.is_root()).or(self.time_limit)
    }

    fn size(&self) -> &'static Size {
        match (self.quick, self.full) {
            (true, _) => &QUICK,
            (_, true) => &FULL,
            _ => &LAPTOP,
        }
    }
}

pub(super) const DEFAULT_RECORDS: &str = "records";
