//! The commands.

use clap::{ArgAction, Parser, Subcommand};
use pwc_instance::DrawOptions;

use crate::args::{CheckArgs, PromiseArgs, ServeArgs, SolveArgs};
#[cfg(not(feature = "highs"))]
use crate::args::{IgnoredArgs as BoundArgs, IgnoredArgs as ExportArgs};
use crate::flags::Typed;
#[cfg(feature = "highs")]
use crate::paper::{bound::BoundArgs, export::ExportArgs};

const EXAMPLES: &str = "\
Examples:
  pwc serve shop.xlsx
  pwc solve shop.xlsx
  pwc solve jobs.csv --machines 3
  pwc solve week.xlsx --machines 3 --unit min --output plan.xlsx --gantt plan.html
  pwc solve orders.csv --machines 2 --columns job=Order,duration=Hours --time-limit 10
  pwc solve orders.csv --machines 3 --objective tardiness --hours \"Mon-Fri 06:00-16:00\"
  pwc solve orders.csv --machines 2 --rates rates.csv --changeovers 30min --skip status=Done
  pwc solve shop.xlsx --keep plan.xlsx --from \"2027-03-04 10:00\" --output plan.xlsx
  pwc check jobs.csv plan.csv --machines 3
  pwc generate --jobs 50 --machines 3 --alpha 0.6 | pwc solve - --format json

Exit status: 0 with a result, also at a limit; 1 when `check` rejects a schedule or the solver
fails; 2 for bad usage or bad input; 3 without a plan that keeps the hard limits.";

/// Schedules jobs with release dates on parallel machines, at the least total weighted
/// completion time, tardiness or other cost, and proves how good the schedule is.
#[derive(Parser)]
#[command(name = "pwc", version, after_help = EXAMPLES)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
    /// Log the search on standard error; -vv and -vvv say more, and RUST_LOG filters
    #[arg(short, long, global = true, action = ArgAction::Count, display_order = 100)]
    pub(crate) verbose: u8,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Find the best schedule, with a lower bound on its cost
    #[command(after_help = EXAMPLES)]
    Solve(SolveArgs),
    /// Open the planning board in the browser
    #[command(after_help = "Example:\n  pwc serve shop.xlsx")]
    Serve(ServeArgs),
    /// Find the earliest end for a new order that makes no other order late or later
    #[command(after_help = "Example:\n  pwc promise shop.xlsx --job A-117 --plan plan.xlsx")]
    Promise(PromiseArgs),
    /// Check a schedule against its jobs, and print its cost
    #[command(after_help = "Example:\n  pwc check jobs.csv plan.csv --machines 3")]
    Check(CheckArgs),
    /// Write a MILP model for another solver, or the arc-flow graph for Graphviz
    #[command(after_help = "Example:\n  pwc export instance.txt --model af --output model.mps")]
    Export(ExportArgs),
    /// Compute the root bound of branch-and-price alone
    #[command(after_help = "Example:\n  pwc bound instance.txt --pricing lc-2l --heuristic elem")]
    Bound(BoundArgs),
    /// Print a random instance, drawn as by Kramer, Dell'Amico, Feillet and Iori (2020)
    ///
    /// Where the text format cannot say it all, as with machines that differ, families, hard limits or
    /// links, it prints a job list in JSON.
    #[command(after_help = "Example:\n  pwc generate --jobs 50 --machines 3 --alpha 0.6 --seed 1")]
    Generate(Typed<DrawOptions>),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(pwc completions bash)")]
    Completions { shell: clap_complete::Shell },
}
