//! The settings for solving, by name.

use std::num::NonZeroUsize;
use std::time::Duration;

use pwc_instance::job_list::setting::{Choices, Form, Setting, chosen, described};
use pwc_instance::job_list::{Given, ReadOptions};
use pwc_search::{Method, Part, Settings};
use pwc_table::ReadError;

/// A setting of one value, which `read` takes from a text and `write` turns into one.
macro_rules! plain {
    ($name:literal $value_name:ident => $field:ident, $read:expr, $write:expr, $help:literal) => {
        Setting {
            name: $name,
            value_name: stringify!($value_name),
            help: $help,
            form: Form::One,
            choices: Vec::new,
            set: |settings, given| {
                settings.$field = $read(given.text()?.trim()).map_err(ReadError::new)?;
                Ok(())
            },
            get: |settings| Some(Given::Text($write(&settings.$field))),
        }
    };
}

/// The fields of [`Settings`] that a user may give.
pub const SOLVING: &[Setting<Settings>] = &[
    Setting {
        name: "method",
        value_name: "METHOD",
        help: "How to solve",
        form: Form::One,
        choices: || described(METHODS),
        set: |settings, given| chosen(METHODS, given).map(|method| settings.method = method),
        get: |settings| Some(settings.method.name().into()),
    },
    plain!("time-limit" SECONDS => time_limit, seconds, |limit: &Duration| limit.as_secs_f64().to_string(),
        "Return the best result so far after this long, reading and writing included"),
    plain!("memory-limit" SIZE => memory_limit, size, size_text,
        "The memory that the search may take, such as 512M or 4G"),
    plain!("gap" PERCENT => gap, percent, f64::to_string,
        "Stop once the cost is proved to be within this percentage of the best"),
    plain!("steady" PERCENT => steady, percent, f64::to_string,
        "A new plan may cost this much more than the best one found, if it re-orders fewer jobs of the old plan"),
    plain!("threads" N => threads, threads, NonZeroUsize::to_string, "The threads to use"),
    plain!("seed" N => seed, seed, u64::to_string, "The seed of all random choices"),
    Setting {
        name: "without",
        value_name: "PARTS",
        help: "",
        form: Form::Several,
        choices: || described(PARTS),
        set: |settings, given| {
            let names = given.text()?;
            let parts = names.split(',').map(|name| chosen(PARTS, &name.into()));
            parts.collect::<Result<_, _>>().map(|parts| settings.without = parts)
        },
        get: |_| None,
    },
];

/// The settings that differ from their defaults, each with its value.
pub(crate) fn given(reading: &ReadOptions, solving: &Settings) -> Vec<(&'static str, Given)> {
    fn changed<T: Default>(settings: &[Setting<T>], options: &T) -> Vec<(&'static str, Given)> {
        let usual = T::default();
        let values =
            settings.iter().filter_map(|it| Some((it.name, (it.get)(options)?, (it.get)(&usual))));
        let differs = |(_, value, usual): &(_, Given, Option<Given>)| {
            usual.as_ref().is_none_or(|usual| usual.to_string() != value.to_string())
        };
        values.filter(differs).map(|(name, value, _)| (name, value)).collect()
    }
    [changed(ReadOptions::SETTINGS, reading), changed(SOLVING, solving)].concat()
}

const METHODS: Choices<Method> = &[
    (Method::Auto.name(), Method::Auto, "The fast exact method, for any size"),
    (Method::BpH.name(), Method::BpH, "The paper's branch-and-price with H_elem"),
    (Method::Bp1.name(), Method::Bp1, "The paper's branch-and-price with H_1-cycle"),
    (Method::ArcFlow.name(), Method::ArcFlow, "The arc-flow model on HiGHS"),
    (Method::TimeIndexed.name(), Method::TimeIndexed, "The time-indexed model on HiGHS"),
    (Method::Ils.name(), Method::Ils, "Iterated local search alone"),
    (Method::Wspt.name(), Method::Wspt, "Dispatch alone: by WSPT, or by apparent tardiness cost"),
];

const PARTS: Choices<Part> = &[
    ("blocks", Part::Blocks, ""),
    ("price-ascent", Part::PriceAscent, ""),
    ("beams", Part::Beams, ""),
    ("openings", Part::Openings, ""),
    ("refinement", Part::Refinement, ""),
    ("stream", Part::Stream, ""),
    ("narrow", Part::Narrow, ""),
    ("buckets", Part::Buckets, ""),
    ("capacity-cuts", Part::CapacityCuts, ""),
    ("memories", Part::Memories, ""),
    ("local-search", Part::LocalSearch, ""),
    ("diagram", Part::Diagram, ""),
    ("newton", Part::Newton, ""),
    ("cuts", Part::Cuts, ""),
    ("frontier", Part::Frontier, ""),
    ("lookahead", Part::Lookahead, ""),
    ("tree", Part::Tree, ""),
    ("vectors", Part::Vectors, ""),
    ("one-stage", Part::OneStage, ""),
];

/// Each is 1024 times the one before.
const SIZE_PREFIXES: [&str; 5] = ["", "K", "M", "G", "T"];

fn not_negative(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|&value: &f64| value >= 0.0)
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let value = not_negative(text.strip_suffix('s').unwrap_or(text));
    let value = value.ok_or("expected seconds, such as 60 or 0.5")?;
    // Thirty years is no limit, and still fits every platform's clock.
    Ok(Duration::from_secs_f64(value.min(1e9)))
}

fn percent(text: &str) -> Result<f64, &'static str> {
    not_negative(text.strip_suffix('%').unwrap_or(text)).ok_or("expected a percentage, such as 0.5")
}

fn threads(text: &str) -> Result<NonZeroUsize, &'static str> {
    let count = text.parse().ok().filter(|count: &NonZeroUsize| count.get() <= 1024);
    count.ok_or("expected a number from 1 to 1024")
}

fn size(text: &str) -> Result<u64, &'static str> {
    let text = text.to_ascii_uppercase();
    let (number, suffix) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let prefix = suffix.trim_end_matches('B').trim_end_matches('I');
    let power = SIZE_PREFIXES.iter().position(|&known| known == prefix);
    let bytes = not_negative(number).zip(power).map(|(n, power)| n * 1024_f64.powi(power as i32));
    match bytes {
        Some(bytes) if bytes >= 1024.0 || !suffix.is_empty() => Ok(bytes as u64),
        _ => Err("expected a size with its unit, such as 512M or 4G"),
    }
}

fn size_text(&bytes: &u64) -> String {
    let power = (bytes.trailing_zeros() as usize / 10).min(SIZE_PREFIXES.len() - 1);
    format!("{}{}", bytes >> (10 * power), if power == 0 { "B" } else { SIZE_PREFIXES[power] })
}

fn seed(text: &str) -> Result<u64, &'static str> {
    text.parse().or(Err("expected a whole number, zero or more"))
}
