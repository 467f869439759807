//! Released functions that the crate `pwc` has replaced.

use std::iter;
use std::path::Path;

use clap::{Args, FromArgMatches};
use pwc::{Error, Format, ReadOptions};
#[doc(hidden)]
#[cfg(not(feature = "highs"))]
pub use pwc_auto::solve_with_progress;
#[doc(hidden)]
#[cfg(feature = "highs")]
pub use pwc_bnp::solve_with_progress;
use pwc_instance::job_list::JobList;
use pwc_instance::{Cost, DrawOptions, Generator, Instance, Schedule};
use pwc_search::{Settings, SolveError};

use crate::args::SolveArgs;
use crate::failure::Failure;
use crate::flags::Typed;
use crate::input::Files;

/// The flags of `pwc solve`, without the job list's name.
#[doc(hidden)]
pub struct Flags(ReadOptions, Settings, Option<Format>, Files);

impl Flags {
    pub fn parse(flags: impl IntoIterator<Item = impl Into<String>>) -> Result<Self, Failure> {
        let args: SolveArgs =
            parse(iter::once("-".into()).chain(flags.into_iter().map(Into::into)))?;
        let mut files = Files::default();
        let reading = args.input.reading.options(&mut files)?;
        Ok(Self(reading, args.solving.options(&mut files)?, args.format, files))
    }

    pub fn read_options(&self) -> ReadOptions {
        self.0.clone()
    }

    pub fn table_files(&self) -> impl Iterator<Item = &Path> {
        self.3.kept.iter().map(|(named, _)| named.as_path())
    }

    pub fn settings(&self) -> Settings {
        let mut settings = self.1.clone();
        settings.cancel = Default::default();
        settings
    }

    pub fn format(&self) -> Option<Format> {
        self.2
    }
}

impl Failure {
    pub fn is_bad_input(&self) -> bool {
        self.exit_status() == 2
    }

    pub fn is_no_plan(&self) -> bool {
        self.exit_status() == 3
    }

    pub fn of_solve(error: SolveError, list: &JobList) -> Self {
        Self(Error::of_solve(error, list))
    }
}

#[doc(hidden)]
pub fn generate(flags: impl IntoIterator<Item = impl Into<String>>) -> Result<Instance, Failure> {
    generator(flags)?.generate().map_err(Failure::bad_input)
}

#[doc(hidden)]
pub fn generate_text(
    flags: impl IntoIterator<Item = impl Into<String>>,
) -> Result<String, Failure> {
    generator(flags)?.text().map_err(Failure::bad_input)
}

#[doc(hidden)]
pub fn read_jobs(path: &Path, options: &ReadOptions) -> Result<JobList, Failure> {
    let jobs = Files::default().table(path)?;
    Ok(JobList::of(&jobs, options).map_err(|error| Error::from(error).within(jobs.name()))?)
}

#[doc(hidden)]
pub fn read_schedule(
    path: &Path,
    list: &JobList,
    options: &ReadOptions,
) -> Result<(Schedule, Cost), Failure> {
    let plan = Files::default().plan(path)?;
    Ok(list
        .schedule_of(&plan, options, &mut Default::default())
        .map_err(|error| Error::from(error).within(plan.name()))?)
}

fn generator(flags: impl IntoIterator<Item = impl Into<String>>) -> Result<Generator, Failure> {
    let flags: Typed<DrawOptions> = parse(flags.into_iter().map(Into::into))?;
    Ok(flags.options(&mut Files::default())?.generator().map_err(Error::from)?)
}

fn parse<T: Args + FromArgMatches>(flags: impl Iterator<Item = String>) -> Result<T, Failure> {
    let command = T::augment_args(clap::Command::new("pwc").no_binary_name(true));
    let parsed =
        command.try_get_matches_from(flags).and_then(|matches| T::from_arg_matches(&matches));
    parsed.map_err(|error| {
        // The paragraphs after the first are about the command line.
        let text = error.to_string();
        Failure::bad_input(
            text.trim_start_matches("error: ").split("\n\n").next().unwrap_or_default(),
        )
    })
}
