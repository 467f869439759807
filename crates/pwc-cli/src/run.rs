//! From the arguments to the exit status.

use std::ffi::OsString;
use std::time::Instant;

use clap::{CommandFactory, Parser};
use pwc_instance::DrawOptions;

use crate::command::{Cli, Command};
use crate::failure::Failure;
use crate::flags::Typed;
use crate::input::Files;
#[cfg(feature = "highs")]
use crate::paper;
use crate::{output, serve, solve, terminal};

/// Runs the command on these arguments, of which the first is its name, and ends the process.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> ! {
    let started = Instant::now();
    let cli = Cli::parse_from(arguments);
    terminal::start_log(cli.verbose, started);
    let result = match cli.command {
        Command::Solve(args) => solve::run(&args, started),
        Command::Serve(args) => serve::run(&args),
        Command::Promise(args) => solve::promise(&args),
        Command::Check(args) => solve::check(&args),
        #[cfg(feature = "highs")]
        Command::Export(args) => paper::export::run(&args),
        #[cfg(feature = "highs")]
        Command::Bound(args) => paper::bound::run(&args, started),
        #[cfg(not(feature = "highs"))]
        Command::Export(_) | Command::Bound(_) => {
            Err(pwc::Error::needs_highs("this command").into())
        }
        Command::Generate(flags) => generate(&flags),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "pwc", &mut script);
            output::print(|out| out.write_all(&script))
        }
    };
    if let Err(failure) = &result {
        terminal::tell("error", &failure.to_string());
    }
    // Exiting here does not wait for a solver thread that is still winding down.
    std::process::exit(result.map_or_else(|failure| failure.exit_status(), |()| 0));
}

fn generate(flags: &Typed<DrawOptions>) -> Result<(), Failure> {
    let generator = flags.options(&mut Files::default())?.generator().map_err(pwc::Error::from)?;
    let text = generator.text().map_err(Failure::bad_input)?;
    output::print(|out| out.write_all(text.as_bytes()))
}
