//! Set-up, checks, campaigns and tables. It runs `pwc` as a process and never links HiGHS.

mod answer;
mod bench_families;
mod bench_peers;
mod bench_scale;
mod campaign;
mod checks;
mod families;
mod files;
mod grid;
mod host;
mod instances;
mod plot;
mod python;
mod release_check;
mod setup;
mod shell;
mod table;
mod textbook;
mod watch;
mod wheel;

use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;

/// The project's tasks. Each installs what it needs.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Build pwc without C++, and solve an example
    Demo,
    /// Build all of pwc, with the paper's exact methods on HiGHS
    Build,
    /// Run every check: formatting, lints, tests and documentation
    Test,
    /// Run the property tests on many more instances
    Soak(checks::Soak),
    /// Write the 1,440 instances of the paper's scheme
    Instances(instances::Instances),
    /// Run a campaign and print the paper's eight tables
    BenchTable(Box<campaign::BenchTable>),
    /// Submit a campaign to Slurm as a job array
    BenchSlurm(campaign::BenchSlurm),
    /// Time `auto` beside HiGHS arc-flow and OR-Tools CP-SAT
    BenchPeers(bench_peers::BenchPeers),
    /// Run `auto` on lists like real ones: long queues, batches, fine time, ties and many machines
    BenchFamilies(bench_families::BenchFamilies),
    /// Run `auto` on very many jobs and very long horizons
    BenchScale(bench_scale::BenchScale),
    /// Time the Python package beside the command
    BenchPython,
    /// Time the board in a browser, with 2,000 and 20,000 orders
    BenchBoard,
    /// Check that pwc and its Python package install, and its crates build, outside this checkout
    ReleaseCheck,
}

fn main() -> ExitCode {
    let result = match Task::parse() {
        Task::Demo => demo(),
        Task::Build => setup::build_pwc().map(drop),
        Task::Test => checks::run_all(),
        Task::Soak(task) => task.run(),
        Task::Instances(task) => task.run(),
        Task::BenchTable(task) => task.run(),
        Task::BenchSlurm(task) => task.run(),
        Task::BenchPeers(task) => task.run(),
        Task::BenchFamilies(task) => task.run(),
        Task::BenchScale(task) => task.run(),
        Task::BenchPython => wheel::bench(),
        Task::BenchBoard => bench_board(),
        Task::ReleaseCheck => release_check::run(),
    };
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn bench_board() -> Result<()> {
    let (pwc, browser, python) = (setup::build_pwc()?, setup::browser()?, python::with_browser()?);
    shell::run(shell::at_root(python).arg("xtask/bench_board.py").args([pwc, browser]))
}

fn demo() -> Result<()> {
    let is_whole = setup::is_highs_built()?;
    let pwc = if is_whole { setup::build_pwc()? } else { setup::build_pwc_without_highs()? };
    let example = ["solve", "data/examples/week.csv", "--machines=3", "--objective=tardiness"];
    shell::run(shell::at_root(&pwc).args(example).arg("--hours=Mon-Fri 06:00-12:00,12:30-16:00"))?;
    eprintln!("\nThe command is {}.", pwc.display());
    if !is_whole {
        eprintln!(
            "This quick build has the default method, and is slow to read and write large lists.\n\
             `cargo xtask build` makes the whole one, with the paper's exact methods (bp-h, bp-1, af, ti),\n\
             `pwc bound` and `pwc export`. It compiles HiGHS once, which takes some minutes."
        );
    }
    Ok(())
}
