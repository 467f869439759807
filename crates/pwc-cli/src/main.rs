//! The pwc command: provably good schedules for jobs with release dates on identical machines.

mod args;
mod check;
mod command;
mod failure;
mod input;
mod output;
#[cfg(feature = "highs")]
mod paper;
mod signals;
mod solve;
mod terminal;

use std::time::Instant;

use clap::{CommandFactory, Parser};
use pwc_instance::{DueDates, Generator};

use crate::args::GenerateArgs;
use crate::command::{Cli, Command};
use crate::failure::Failure;

fn main() {
    let started = Instant::now();
    let cli = Cli::parse();
    terminal::start_log(cli.verbose, started);
    let result = match cli.command {
        Command::Solve(args) => solve::run(&args, started),
        Command::Check(args) => check::run(&args),
        #[cfg(feature = "highs")]
        Command::Export(args) => paper::export::run(&args),
        #[cfg(feature = "highs")]
        Command::Bound(args) => paper::bound::run(&args, started),
        #[cfg(not(feature = "highs"))]
        Command::Export(_) | Command::Bound(_) => Err(Failure::needs_highs("this command")),
        Command::Generate(args) => generate(&args),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "pwc", &mut script);
            output::print(|out| out.write_all(&script))
        }
    };
    // Exiting here does not wait for a solver thread that is still winding down.
    std::process::exit(result.map_or_else(Failure::report, |()| 0));
}

fn generate(args: &GenerateArgs) -> Result<(), Failure> {
    let mut generator = Generator::new(args.jobs, args.machines, args.alpha.unwrap_or_default());
    (generator.load, generator.shape) = (args.load, args.shape);
    (generator.p_min, generator.p_max) = (args.p_min, args.p_max);
    (generator.w_min, generator.w_max) = (args.w_min, args.w_max);
    generator.seed = args.seed;
    generator.due_dates = args.tardiness_factor.map(|factor| DueDates::new(factor, args.due_range));
    let instance = generator.generate().map_err(Failure::bad_input)?;
    output::print(|out| write!(out, "{instance}"))
}
