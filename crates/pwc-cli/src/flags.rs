//! From flags to the options of the libraries.

use std::iter;
use std::path::Path;

use clap::{Args, FromArgMatches};
use pwc_instance::job_list::ReadOptions;
use pwc_instance::{DueDates, Generator, Instance, Planted};
use pwc_report::Format;
use pwc_search::Settings;

use crate::args::{GenerateArgs, Input, SolveArgs};
use crate::failure::Failure;
use crate::tables::MachinesFlag;

/// The flags of `pwc solve`.
pub struct Flags(SolveArgs);

impl Flags {
    /// Reads flags such as `--machines=2`, without the job list's name.
    pub fn parse(flags: impl IntoIterator<Item = impl Into<String>>) -> Result<Self, Failure> {
        parse(iter::once("-".into()).chain(flags.into_iter().map(Into::into))).map(Self)
    }

    /// How to read the job list, and a schedule of it.
    pub fn read_options(&self) -> ReadOptions {
        read_options(&self.0.input)
    }

    /// The files of the machines, the rates and the changeovers, as far as they have their own. No result may
    /// replace one.
    pub fn table_files(&self) -> impl Iterator<Item = &Path> {
        self.0.input.table_files()
    }

    /// How to solve, without the warm start and the old plan.
    pub fn settings(&self) -> Settings {
        settings(&self.0)
    }

    /// The form of the result, if the flags name one.
    pub fn format(&self) -> Option<Format> {
        self.0.format
    }
}

/// The instance that `pwc generate` prints with these flags.
pub fn generate(flags: impl IntoIterator<Item = impl Into<String>>) -> Result<Instance, Failure> {
    generator(&parse(flags.into_iter().map(Into::into))?).generate().map_err(Failure::bad_input)
}

/// What it prints.
pub fn generate_text(
    flags: impl IntoIterator<Item = impl Into<String>>,
) -> Result<String, Failure> {
    generator(&parse(flags.into_iter().map(Into::into))?).text().map_err(Failure::bad_input)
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

pub(crate) fn read_options(input: &Input) -> ReadOptions {
    let mut options = ReadOptions::default();
    match &input.machines {
        Some(MachinesFlag::Count(count)) => options.machines = Some(*count),
        Some(MachinesFlag::Named(own)) => options.named_machines = Some(own.value.clone()),
        None => {}
    }
    options.objective = input.objective;
    options.from.clone_from(&input.from);
    [options.keep, options.rates] =
        [&input.keep, &input.rates].map(|own| Some(own.as_ref()?.value.clone()));
    options.changeovers = input.changeovers.as_ref().map(|own| own.value.clone());
    (options.skip, options.only) = (input.skip.clone(), input.only.clone());
    options.hours.clone_from(&input.hours);
    options.closed = input.closed.clone().unwrap_or_default();
    options.zone.clone_from(&input.zone);
    options.due_at = input.due_at;
    options.weights.clone_from(&input.weights);
    options.unit = input.unit;
    options.columns = input.columns.clone().unwrap_or_default();
    options.sheet.clone_from(&input.sheet);
    options.round = input.round;
    options.date_order = input.date_order;
    options.decimal = input.decimal;
    options.encoding.clone_from(&input.encoding);
    options
}

pub(crate) fn settings(args: &SolveArgs) -> Settings {
    let mut settings = Settings::default();
    settings.method = args.method;
    settings.gap = args.gap;
    settings.threads = args.threads;
    settings.seed = args.seed;
    settings.without = args.without.clone();
    settings.memory_limit = args.limits.memory_limit;
    settings.time_limit = args.limits.time_limit;
    settings
}

pub(crate) fn generator(args: &GenerateArgs) -> Generator {
    let mut generator = Generator::new(args.jobs, args.machines, args.alpha.unwrap_or_default());
    (generator.load, generator.shape) = (args.load, args.shape);
    (generator.p_min, generator.p_max) = (args.p_min, args.p_max);
    (generator.w_min, generator.w_max) = (args.w_min, args.w_max);
    generator.seed = args.seed;
    generator.due_dates = args.tardiness_factor.map(|factor| DueDates::new(factor, args.due_range));
    generator.differences.clone_from(&args.differ);
    (generator.families, generator.lead_times) = (args.families, args.lead_times.clone());
    let planted = Planted::new(args.fixed.unwrap_or(0.0), args.promised.unwrap_or(0.0));
    generator.planted = args.fixed.or(args.promised).map(|_| planted);
    generator
}
