//! The values that flags take, and how they are read.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use pwc_instance::job_list::{DateOrder, DecimalMark, DueAt, Unit};
use pwc_instance::{Difference, Objective, Shape};
use pwc_report::Format;
use pwc_search::{Method, Part};
use std::num::NonZeroUsize;
use std::time::Duration;

/// The name, value and help text of each choice of a flag.
pub(crate) type Choices<T> = &'static [(&'static str, T, &'static str)];

pub(crate) const OBJECTIVES: Choices<Objective> = &[
    (Objective::Completion.name(), Objective::Completion, "The sum of weight times end"),
    (
        Objective::Tardiness.name(),
        Objective::Tardiness,
        "The sum of weight times the time past the due date",
    ),
    (
        Objective::JustInTime.name(),
        Objective::JustInTime,
        "That, and earliness times the time before the due date",
    ),
    (Objective::LateJobs.name(), Objective::LateJobs, "The total weight of the jobs that are late"),
    (
        Objective::Lateness.name(),
        Objective::Lateness,
        "The largest end less its due date, which may be negative",
    ),
    (Objective::Makespan.name(), Objective::Makespan, "The last end"),
];

pub(crate) const SHAPES: Choices<Shape> = &[
    ("uniform", Shape::Uniform, "Each from its range, as in the paper"),
    ("equal-ratios", Shape::EqualRatios, "The weight is the length"),
    ("near-ratios", Shape::NearRatios, "The weight is within 5 of the length"),
    ("few-lengths", Shape::FewLengths, "Lengths are 17, 30, 45 or 120"),
    ("shop", Shape::Shop, "Five-minute steps, three priorities, and a batch every 480 minutes"),
];

pub(crate) const DIFFERENCES: Choices<Difference> = &[
    (
        Difference::Unrelated.name(),
        Difference::Unrelated,
        "A job's duration is drawn anew for each machine",
    ),
    (
        Difference::Speeds.name(),
        Difference::Speeds,
        "The machines take turns at speeds of 1, 1.5 and 2",
    ),
    (
        Difference::Eligible.name(),
        Difference::Eligible,
        "A job can run on about half of the machines",
    ),
    (Difference::Busy.name(), Difference::Busy, "Each machine is busy at first, and down once"),
];

pub(crate) const FORMATS: Choices<Format> = &[
    ("text", Format::Text, ""),
    ("json", Format::Json, ""),
    ("csv", Format::Csv, ""),
    ("xlsx", Format::Xlsx, ""),
];

pub(crate) const METHODS: Choices<Method> = &[
    (Method::Auto.name(), Method::Auto, "The fast exact method, for any size"),
    (Method::BpH.name(), Method::BpH, "The paper's branch-and-price with H_elem"),
    (Method::Bp1.name(), Method::Bp1, "The paper's branch-and-price with H_1-cycle"),
    (Method::ArcFlow.name(), Method::ArcFlow, "The arc-flow model on HiGHS"),
    (Method::TimeIndexed.name(), Method::TimeIndexed, "The time-indexed model on HiGHS"),
    (Method::Ils.name(), Method::Ils, "Iterated local search alone"),
    (Method::Wspt.name(), Method::Wspt, "Dispatch alone: by WSPT, or by apparent tardiness cost"),
];

pub(crate) const PARTS: Choices<Part> = &[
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
];

pub(crate) const UNITS: Choices<Unit> = &[
    ("ms", Unit::Millisecond, ""),
    ("s", Unit::Second, ""),
    ("min", Unit::Minute, ""),
    ("h", Unit::Hour, ""),
    ("d", Unit::Day, ""),
    ("wk", Unit::Week, ""),
];

pub(crate) const DATE_ORDERS: Choices<DateOrder> =
    &[("dmy", DateOrder::DayFirst, "3 April"), ("mdy", DateOrder::MonthFirst, "4 March")];

pub(crate) const DUE_AT: Choices<DueAt> = &[
    ("day-end", DueAt::DayEnd, "They are days, and a job is due at the end of its day"),
    ("midnight", DueAt::Midnight, "They are moments, and a job is due as its day begins"),
];

pub(crate) const MARKS: Choices<DecimalMark> =
    &[("point", DecimalMark::Point, "1,234.5"), ("comma", DecimalMark::Comma, "1.234,5")];

pub(crate) fn choice<T: Copy + Send + Sync>(
    choices: Choices<T>,
) -> impl TypedValueParser<Value = T> {
    let names = choices.iter().map(|&(name, _, help)| match help {
        "" => PossibleValue::new(name),
        _ => PossibleValue::new(name).help(help),
    });
    PossibleValuesParser::new(names).map(move |name| {
        choices.iter().find(|choice| choice.0 == name).expect("clap has checked the name").1
    })
}

pub(crate) fn not_negative(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|&value: &f64| value >= 0.0)
}

pub(crate) fn seconds(text: &str) -> Result<Duration, &'static str> {
    let value = not_negative(text.strip_suffix('s').unwrap_or(text));
    let value = value.ok_or("expected seconds, such as 60 or 0.5")?;
    // Thirty years is no limit, and still fits every platform's clock.
    Ok(Duration::from_secs_f64(value.min(1e9)))
}

pub(crate) fn percent(text: &str) -> Result<f64, &'static str> {
    not_negative(text.strip_suffix('%').unwrap_or(text)).ok_or("expected a percentage, such as 0.5")
}

pub(crate) fn threads(text: &str) -> Result<NonZeroUsize, &'static str> {
    let count = text.parse().ok().filter(|count: &NonZeroUsize| count.get() <= 1024);
    count.ok_or("expected a number from 1 to 1024")
}

pub(crate) fn size(text: &str) -> Result<u64, &'static str> {
    let text = text.to_ascii_lowercase();
    let (number, suffix) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let prefix = suffix.trim_end_matches('b').trim_end_matches('i');
    let power = ["", "k", "m", "g", "t"].iter().position(|&known| known == prefix);
    let bytes = not_negative(number).zip(power).map(|(n, power)| n * 1024_f64.powi(power as i32));
    match bytes {
        Some(bytes) if bytes >= 1024.0 || !suffix.is_empty() => Ok(bytes as u64),
        _ => Err("expected a size with its unit, such as 512M or 4G"),
    }
}
