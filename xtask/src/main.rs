//! Set-up, checks, campaigns and tables. It runs `pwc` as a process and never links HiGHS.

mod checks;
mod python;
mod setup;
mod shell;

use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;

/// The project's tasks. Each installs what it needs.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Build pwc and solve an example
    Demo,
    /// Run every check: formatting, lints, tests and documentation
    Test,
    /// Run the property tests on many more instances
    Soak(checks::Soak),
}

fn main() -> ExitCode {
    let result = match Task::parse() {
        Task::Demo => demo(),
        Task::Test => checks::run_all(),
        Task::Soak(soak) => soak.run(),
    };
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn demo() -> Result<()> {
    let pwc = setup::build_pwc()?;
    shell::run(shell::at_root(pwc).args(["solve", "data/examples/workshop.csv", "--machines", "3"]))
}
