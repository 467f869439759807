//! Flags, made from the libraries' tables of settings.

use std::marker::PhantomData;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};
use pwc::solving::SOLVING;
use pwc::{Error, Given, ReadOptions, SolveOptions, set_by_name};
use pwc_instance::DrawOptions;
use pwc_instance::job_list::setting::{Choices, Form, Setting, chosen, described};

use crate::input::Files;

/// Options whose settings are flags.
pub(crate) trait Flagged: Default + 'static {
    const SETTINGS: &[Setting<Self>];
    /// In the help.
    const HEADING: Option<&str> = None;
}

impl Flagged for ReadOptions {
    const SETTINGS: &[Setting<Self>] = Self::SETTINGS;
    const HEADING: Option<&str> = Some("Reading the jobs");
}

impl Flagged for SolveOptions {
    const SETTINGS: &[Setting<Self>] = SOLVING;
}

impl Flagged for DrawOptions {
    const SETTINGS: &[Setting<Self>] = Self::SETTINGS;
}

/// Those flags of the options `T` that the command line has, each with its values.
pub(crate) struct Typed<T, O = All>(Vec<(&'static str, Form, Vec<String>)>, PhantomData<(T, O)>);

/// Which settings a command offers.
pub(crate) trait Offer {
    fn has(name: &str) -> bool;
}

pub(crate) struct All;

impl Offer for All {
    fn has(_: &str) -> bool {
        true
    }
}

impl<T: Flagged, O> Typed<T, O> {
    /// Sets them in the options. The tables that they name are opened here, and not while they are parsed.
    pub(crate) fn apply(&self, options: &mut T, files: &mut Files) -> Result<(), Error> {
        self.0.iter().try_for_each(|&(name, form, ref texts)| {
            let given = match form {
                Form::Several | Form::Repeated => Given::from_iter(texts.iter().cloned()),
                _ => files.value(name, &texts[0], form)?,
            };
            set_by_name(T::SETTINGS, options, name, &given)
        })
    }

    /// The default options with these flags.
    pub(crate) fn options(&self, files: &mut Files) -> Result<T, Error> {
        let mut options = T::default();
        self.apply(&mut options, files).map(|()| options)
    }
}

impl<T: Flagged, O: Offer> Args for Typed<T, O> {
    fn augment_args(command: Command) -> Command {
        command.args(T::SETTINGS.iter().filter(|setting| O::has(setting.name)).map(flag))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<T: Flagged, O> FromArgMatches for Typed<T, O> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let typed = T::SETTINGS.iter().filter_map(|setting| {
            let texts = matches.try_get_many::<String>(setting.name).ok()??;
            Some((setting.name, setting.form, texts.cloned().collect()))
        });
        Ok(Self(typed.collect(), PhantomData))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|typed| *self = typed)
    }
}

fn flag<T: Flagged>(setting: &Setting<T>) -> Arg {
    let default = (setting.get)(&T::default()).map(|value| format!(" [default: {value}]"));
    let choices = (setting.choices)();
    let flag = Arg::new(setting.name)
        .long(setting.name)
        .short((setting.name == "machines").then_some('m'))
        .value_name(setting.value_name)
        .help(setting.help.trim_end_matches('.').to_owned() + &default.unwrap_or_default())
        .help_heading(T::HEADING.filter(|_| setting.name != "objective"))
        .hide(setting.help.is_empty())
        .value_delimiter((setting.form == Form::Several).then_some(','))
        .action(match setting.form {
            Form::Several | Form::Repeated => ArgAction::Append,
            _ => ArgAction::Set,
        });
    if choices.is_empty() { flag } else { flag.value_parser(one_of(choices)) }
}

/// For a flag that is the command's own.
pub(crate) fn choice<T: Copy + Send + Sync>(
    choices: Choices<T>,
) -> impl TypedValueParser<Value = T> {
    one_of(described(choices)).try_map(move |name| chosen(choices, &name.into()))
}

fn one_of(choices: Vec<(&'static str, &'static str)>) -> PossibleValuesParser {
    let described = |(name, help): (_, &'static str)| match help {
        "" => PossibleValue::new(name),
        _ => PossibleValue::new(name).help(help),
    };
    PossibleValuesParser::new(choices.into_iter().map(described))
}
