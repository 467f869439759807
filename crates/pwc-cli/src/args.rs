//! The commands and their flags.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{ArgAction, Args, Parser, Subcommand, ValueEnum};
use pwc_bnp::{Heuristic, Method, Part, Pricing};
use pwc_instance::job_list::{Columns, DateOrder, DecimalMark, Step, Unit};
use pwc_milp::Formulation;

const EXAMPLES: &str = "\
Examples:
  pwc solve jobs.csv --machines 3
  pwc solve week.xlsx --machines 3 --unit min --output plan.csv --gantt plan.html
  pwc solve orders.csv --machines 2 --columns job=Order,duration=Hours --time-limit 10
  pwc check jobs.csv plan.csv --machines 3
  pwc generate --jobs 50 --machines 3 --alpha 0.6 | pwc solve - --format json

Exit status: 0 with a result, also at a limit; 1 when `check` rejects a schedule or the solver
fails; 2 for bad usage or bad input.";

/// Schedules jobs with release dates on identical machines, at the least total weighted
/// completion time, and proves how good the schedule is.
#[derive(Parser)]
#[command(name = "pwc", version, after_help = EXAMPLES)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
    /// Log the search on standard error; -vv and -vvv say more, and RUST_LOG filters
    #[arg(short, long, global = true, action = ArgAction::Count, display_order = 100)]
    pub(crate) verbose: u8,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Find the best schedule, with a lower bound on its cost
    #[command(after_help = EXAMPLES)]
    Solve(SolveArgs),
    /// Check a schedule against its jobs, and print its cost
    #[command(after_help = "Example:\n  pwc check jobs.csv plan.csv --machines 3")]
    Check(CheckArgs),
    /// Write a MILP model for another solver, or the arc-flow graph for Graphviz
    #[command(after_help = "Example:\n  pwc export instance.txt --model af --output model.mps")]
    Export(ExportArgs),
    /// Compute the root bound of branch-and-price alone
    #[command(after_help = "Example:\n  pwc bound instance.txt --pricing lc-2l --heuristic elem")]
    Bound(BoundArgs),
    /// Print a random instance, drawn as by Kramer, Dell'Amico, Feillet and Iori (2020)
    #[command(after_help = "Example:\n  pwc generate --jobs 50 --machines 3 --alpha 0.6 --seed 1")]
    Generate(GenerateArgs),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(pwc completions bash)")]
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub(crate) struct SolveArgs {
    /// How to solve
    #[arg(long, default_value = "auto", value_parser = choice(METHODS))]
    pub(crate) method: Method,
    #[command(flatten)]
    pub(crate) limits: Limits,
    /// Stop once the cost is proved to be within this percentage of the best
    #[arg(long, value_name = "PERCENT", default_value = "0", value_parser = percent)]
    pub(crate) gap: f64,
    /// The threads to use
    #[arg(long, value_name = "N", default_value = "1", value_parser = threads)]
    pub(crate) threads: NonZeroUsize,
    /// The seed of all random choices
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub(crate) seed: u64,
    /// For benchmarks: switch these parts of auto off. They may change between releases
    #[arg(long, hide = true, value_name = "PARTS", value_delimiter = ',', value_parser = choice(PARTS))]
    pub(crate) without: Vec<Part>,
    /// Start from this schedule, as `solve` writes it in JSON or CSV
    #[arg(long, value_name = "SCHEDULE")]
    pub(crate) warm_start: Option<PathBuf>,
    /// Draw the schedule: FILE.svg is a picture, FILE.html a page with zoom and details
    #[arg(long, value_name = "FILE")]
    pub(crate) gantt: Option<PathBuf>,
    /// The form of the result [default: by the ending of --output, else text]
    #[arg(long)]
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
    /// The schedule, as `solve` writes it in JSON or CSV; - is standard input
    #[arg(help_heading = None::<&str>)]
    pub(crate) schedule: PathBuf,
}

#[derive(Args)]
pub(crate) struct ExportArgs {
    /// The model
    #[arg(long, default_value = "af", value_parser = choice(MODELS))]
    pub(crate) model: Formulation,
    /// The file to write; its ending, .mps, .lp or .dot, gives the format
    #[arg(short, long, value_name = "FILE")]
    pub(crate) output: PathBuf,
    /// The memory that the model may take, such as 512M or 4G
    #[arg(long, value_name = "SIZE", default_value = "2G", value_parser = size)]
    pub(crate) memory_limit: u64,
    #[command(flatten)]
    pub(crate) input: Input,
}

#[derive(Args)]
pub(crate) struct BoundArgs {
    /// The exact pricing algorithm
    #[arg(long, default_value = "lc-2l", value_parser = choice(PRICINGS))]
    pub(crate) pricing: Pricing,
    /// The heuristic pricing that runs first
    #[arg(long, default_value = "none", value_parser = choice(HEURISTICS))]
    pub(crate) heuristic: Heuristic,
    #[command(flatten)]
    pub(crate) limits: Limits,
    /// The form of the result
    #[arg(long, default_value = "text")]
    pub(crate) format: BriefFormat,
    #[command(flatten)]
    pub(crate) input: Input,
}

#[derive(Args)]
pub(crate) struct GenerateArgs {
    /// The number of jobs
    #[arg(long, value_name = "N")]
    pub(crate) jobs: usize,
    /// The number of machines
    #[arg(short, long, value_name = "M")]
    pub(crate) machines: usize,
    /// Release dates are drawn from 0 to 50.5 A N / M
    #[arg(long, value_name = "A")]
    pub(crate) alpha: f64,
    /// The longest processing time
    #[arg(long, value_name = "P", default_value_t = 100)]
    pub(crate) p_max: i64,
    /// The largest weight
    #[arg(long, value_name = "W", default_value_t = 10)]
    pub(crate) w_max: i64,
    /// The same seed gives the same instance on every platform
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub(crate) seed: u64,
}

#[derive(Args)]
pub(crate) struct Limits {
    /// Return the best result so far after this long, counted from the start of the process
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    pub(crate) time_limit: Duration,
    /// The memory that the search may take, such as 512M or 4G
    #[arg(long, value_name = "SIZE", default_value = "2G", value_parser = size)]
    pub(crate) memory_limit: u64,
}

#[derive(Args)]
#[command(next_help_heading = "Reading the jobs")]
pub(crate) struct Input {
    /// A job list (CSV, TSV, xlsx, JSON) or a text instance; - is standard input
    #[arg(help_heading = None::<&str>)]
    pub(crate) file: PathBuf,
    /// The number of machines; it replaces the file's own
    #[arg(short, long, value_name = "M", value_parser = clap::value_parser!(u32).range(1..=pwc_instance::Instance::MAX_MACHINES as i64))]
    pub(crate) machines: Option<u32>,
    /// The unit of the results, and of numbers whose cell and header name none
    #[arg(long, value_parser = choice(UNITS))]
    pub(crate) unit: Option<Unit>,
    /// Your own headers: job=NAME,duration=NAME,weight=NAME,release=NAME, or some of them
    #[arg(long, value_name = "ROLE=NAME,...")]
    pub(crate) columns: Option<Columns>,
    /// The sheet of a workbook
    #[arg(long, value_name = "NAME")]
    pub(crate) sheet: Option<String>,
    /// Round durations and releases to the nearest multiple of this, such as 0.01 or 1/60
    #[arg(long, value_name = "STEP")]
    pub(crate) round: Option<Step>,
    /// How to read a date such as 03/04/2027
    #[arg(long, value_name = "ORDER", value_parser = choice(DATE_ORDERS))]
    pub(crate) date_order: Option<DateOrder>,
    /// The decimal mark, for a number such as 1,250
    #[arg(long, value_name = "MARK", value_parser = choice(MARKS))]
    pub(crate) decimal: Option<DecimalMark>,
    /// The encoding of text that is not Unicode, such as windows-1250 [default: windows-1252]
    #[arg(long, value_name = "NAME")]
    pub(crate) encoding: Option<String>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(crate) enum Format {
    Text,
    Json,
    Csv,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum BriefFormat {
    Text,
    Json,
}

/// The name, value and help text of each choice of a flag.
type Choices<T> = &'static [(&'static str, T, &'static str)];

pub(crate) const METHODS: Choices<Method> = &[
    ("auto", Method::Auto, "The fast exact method, for any size"),
    ("bp-h", Method::BpH, "The paper's branch-and-price with H_elem"),
    ("bp-1", Method::Bp1, "The paper's branch-and-price with H_1-cycle"),
    ("af", Method::ArcFlow, "The arc-flow model on HiGHS"),
    ("ti", Method::TimeIndexed, "The time-indexed model on HiGHS"),
    ("ils", Method::Ils, "Iterated local search alone"),
    ("wspt", Method::Wspt, "Dispatch by weighted shortest processing time alone"),
];

const PARTS: Choices<Part> = &[
    ("blocks", Part::Blocks, ""),
    ("price-ascent", Part::PriceAscent, ""),
    ("beams", Part::Beams, ""),
    ("diagram", Part::Diagram, ""),
    ("newton", Part::Newton, ""),
    ("cuts", Part::Cuts, ""),
    ("frontier", Part::Frontier, ""),
    ("lookahead", Part::Lookahead, ""),
    ("tree", Part::Tree, ""),
    ("vectors", Part::Vectors, ""),
];

pub(crate) const PRICINGS: Choices<Pricing> = &[
    ("lc-a", Pricing::LcA, "A column may repeat jobs freely"),
    ("lc-p", Pricing::LcP, "No job directly follows itself; a label for each last job"),
    ("lc-2l", Pricing::Lc2l, "The bound of lc-p, with two labels"),
    ("ordered", Pricing::Ordered, "The ordering rules of auto; at least the bound of lc-2l"),
];

pub(crate) const HEURISTICS: Choices<Heuristic> = &[
    ("none", Heuristic::None, "Exact pricing from the start"),
    ("elem", Heuristic::Elem, "No job twice"),
    ("1-cycle", Heuristic::OneCycle, "No job directly after itself"),
];

const MODELS: Choices<Formulation> =
    &[("af", Formulation::ArcFlow, "Arc-flow"), ("ti", Formulation::TimeIndexed, "Time-indexed")];

const UNITS: Choices<Unit> = &[
    ("ms", Unit::Millisecond, ""),
    ("s", Unit::Second, ""),
    ("min", Unit::Minute, ""),
    ("h", Unit::Hour, ""),
    ("d", Unit::Day, ""),
    ("wk", Unit::Week, ""),
];

const DATE_ORDERS: Choices<DateOrder> =
    &[("dmy", DateOrder::DayFirst, "3 April"), ("mdy", DateOrder::MonthFirst, "4 March")];

const MARKS: Choices<DecimalMark> =
    &[("point", DecimalMark::Point, "1,234.5"), ("comma", DecimalMark::Comma, "1.234,5")];

pub(crate) fn name_of<T: PartialEq>(choices: Choices<T>, value: T) -> &'static str {
    choices.iter().find(|choice| choice.1 == value).expect("the value came from these choices").0
}

fn choice<T: Copy + Send + Sync>(choices: Choices<T>) -> impl TypedValueParser<Value = T> {
    let names = choices.iter().map(|&(name, _, help)| match help {
        "" => PossibleValue::new(name),
        _ => PossibleValue::new(name).help(help),
    });
    PossibleValuesParser::new(names).map(move |name| {
        choices.iter().find(|choice| choice.0 == name).expect("clap has checked the name").1
    })
}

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
