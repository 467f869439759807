//! The arguments of the commands, beside the flags that are settings.

use std::path::PathBuf;

use clap::Args;
use pwc::{Error, Format, Problem, ReadOptions, Request, SolveOptions};

use crate::flags::{Typed, choice};
use crate::input::Files;
use crate::output::FORMATS;
use crate::terminal;

#[derive(Args)]
pub(crate) struct SolveArgs {
    #[command(flatten)]
    pub(crate) solving: Typed<SolveOptions>,
    /// Start from this schedule, as `solve` writes it in JSON, CSV or xlsx
    #[arg(long, value_name = "SCHEDULE")]
    pub(crate) warm_start: Option<PathBuf>,
    /// Draw the schedule: FILE.svg is a picture, FILE.html a page with zoom and details
    #[arg(long, value_name = "FILE")]
    pub(crate) gantt: Option<PathBuf>,
    /// The form of the result [default: by the ending of --output, else text]
    #[arg(long, value_parser = choice(FORMATS))]
    pub(crate) format: Option<Format>,
    /// Write the result to this file
    #[arg(short, long, value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) input: Input,
}

#[derive(Args)]
pub(crate) struct CheckArgs {
    #[command(flatten)]
    pub(crate) input: Input,
    /// The schedule, as `solve` writes it in JSON, CSV or xlsx; - is standard input
    pub(crate) schedule: PathBuf,
}

#[derive(Args)]
pub(crate) struct PromiseArgs {
    /// The new order, which is a job of the list
    #[arg(long, value_name = "NAME")]
    pub(crate) job: String,
    /// The date that is wanted [default: its due date, or else the earliest that it can end]
    #[arg(long, value_name = "TIME")]
    pub(crate) by: Option<String>,
    /// The plan that the other jobs have [default: that of --keep, or else the best that is found]
    #[arg(long, value_name = "SCHEDULE")]
    pub(crate) plan: Option<PathBuf>,
    /// The form of the answer
    #[arg(long, value_parser = choice(&FORMATS[..2]), default_value = "text")]
    pub(crate) format: Format,
    /// Write the plan that keeps the promise to this file
    #[arg(short, long, value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) solving: Typed<SolveOptions>,
    #[command(flatten)]
    pub(crate) input: Input,
}

#[derive(Args)]
pub(crate) struct ServeArgs {
    /// A list to open. It is never changed
    pub(crate) file: Option<PathBuf>,
    /// The port on 127.0.0.1; 0 takes a free one
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub(crate) port: u16,
    /// Only print the address, and do not open the browser
    #[arg(long)]
    pub(crate) no_open: bool,
}

/// A command that this build lacks takes any flags, and then says how to get it.
#[cfg(not(feature = "highs"))]
#[derive(Args)]
#[command(disable_help_flag = true)]
pub(crate) struct IgnoredArgs {
    #[arg(hide = true, trailing_var_arg = true, allow_hyphen_values = true)]
    flags: Vec<std::ffi::OsString>,
}

#[derive(Args)]
pub(crate) struct Input {
    /// A job list (CSV, TSV, xlsx, xls, ods, JSON) or a text instance; - is standard input
    file: PathBuf,
    /// Take the settings in this file: a table of `setting` and `value`, or JSON. They beat the list's own, and flags beat both
    #[arg(long, value_name = "FILE")]
    settings: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) reading: Typed<ReadOptions>,
}

impl Input {
    pub(crate) fn request(&self, files: &mut Files) -> Result<Request, Error> {
        let mut request = Request::new(files.table(&self.file)?)?;
        if let Some(path) = &self.settings {
            request.set_from(&files.table(path)?)?;
        }
        self.reading.apply(&mut request.reading, files).map(|()| request)
    }
}

/// Reads the request, and says on standard error how it was read.
pub(crate) fn read_aloud(request: Request) -> Result<Problem, Error> {
    let problem = request.read()?;
    terminal::tell_all(problem.remarks());
    Ok(problem)
}
