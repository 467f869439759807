//! From the arguments to the exit status.

use std::ffi::OsString;
use std::time::Instant;

use clap::{CommandFactory, Parser};

use crate::command::{Cli, Command};
use crate::failure::Failure;
#[cfg(feature = "highs")]
use crate::paper;
use crate::{check, flags, output, solve, terminal};

/// Runs the command on these arguments, of which the first is its name, and ends the process.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> ! {
    let started = Instant::now();
    let cli = Cli::parse_from(arguments);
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
        Command::Generate(args) => {
            let text = flags::generator(&args).text().map_err(Failure::bad_input);
            text.and_then(|text| output::print(|out| out.write_all(text.as_bytes())))
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "pwc", &mut script);
            output::print(|out| out.write_all(&script))
        }
    };
    // Exiting here does not wait for a solver thread that is still winding down.
    std::process::exit(result.map_or_else(Failure::report, |()| 0));
}
