//! `pwc bound`.

use std::time::Instant;

use clap::{Args, ValueEnum};
use pwc::SolveOptions;
use pwc_bnp::{BoundSettings, Heuristic, Pricing};
use pwc_instance::job_list::setting::{Choices, name_of};
use pwc_report::{FORMAT_VERSION, stop_name, stop_words};

use crate::args::{Input, read_aloud};
use crate::failure::Failure;
use crate::flags::{Offer, Typed, choice};
use crate::input::Files;
use crate::{output, signals, terminal};

#[derive(Args)]
pub(crate) struct BoundArgs {
    /// The exact pricing algorithm
    #[arg(long, default_value = "lc-2l", value_parser = choice(PRICINGS))]
    pricing: Pricing,
    /// The heuristic pricing that runs first
    #[arg(long, default_value = "none", value_parser = choice(HEURISTICS))]
    heuristic: Heuristic,
    #[command(flatten)]
    limits: Typed<SolveOptions, Limits>,
    /// The form of the result
    #[arg(long, default_value = "text")]
    format: BriefFormat,
    #[command(flatten)]
    input: Input,
}

struct Limits;

impl Offer for Limits {
    fn has(name: &str) -> bool {
        name.ends_with("-limit")
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum BriefFormat {
    Text,
    Json,
}

const PRICINGS: Choices<Pricing> = &[
    ("lc-a", Pricing::LcA, "A column may repeat jobs freely"),
    ("lc-p", Pricing::LcP, "No job directly follows itself; a label for each last job"),
    ("lc-2l", Pricing::Lc2l, "The bound of lc-p, with two labels"),
    ("ordered", Pricing::Ordered, "The ordering rules of auto; at least the bound of lc-2l"),
];

const HEURISTICS: Choices<Heuristic> = &[
    ("none", Heuristic::None, "Exact pricing from the start"),
    ("elem", Heuristic::Elem, "No job twice"),
    ("1-cycle", Heuristic::OneCycle, "No job directly after itself"),
];

pub(crate) fn run(args: &BoundArgs, started: Instant) -> Result<(), Failure> {
    let files = &mut Files::default();
    let mut request = args.input.request(files)?;
    args.limits.apply(&mut request.solving, files)?;
    let problem = read_aloud(request)?;
    let (list, limits) = (problem.list(), &problem.solving);
    let mut settings = BoundSettings::default();
    settings.pricing = args.pricing;
    settings.heuristic = args.heuristic;
    settings.memory_limit = limits.memory_limit;
    settings.time_limit = limits.time_limit.saturating_sub(started.elapsed());
    signals::cancel(settings.cancel.clone());

    let line = terminal::progress_line();
    line.set_message("generating columns  (Ctrl-C stops here)");
    let root = pwc_bnp::bound(list.instance(), &settings);
    line.finish_and_clear();
    let root = root?;

    let bound = list.units().fractional_cost(root.lower_bound);
    let [seconds, lp, pricing] =
        [started.elapsed(), root.lp_time, root.pricing_time].map(|time| time.as_secs_f64());
    let (reason, why) = (stop_name(root.stop_reason), stop_words(root.stop_reason));
    output::print(|out| match args.format {
        BriefFormat::Json => {
            let result = serde_json::json!({
                "format_version": FORMAT_VERSION,
                "lower_bound": bound,
                "converged": root.converged,
                "stop_reason": reason,
                "pricing": name_of(PRICINGS, args.pricing),
                "heuristic": name_of(HEURISTICS, args.heuristic),
                "columns": root.columns,
                "exact_columns": root.exact_columns,
                "seconds": seconds,
                "lp_seconds": lp,
                "pricing_seconds": pricing,
            });
            writeln!(out, "{result}")
        }
        BriefFormat::Text => {
            let state = if root.converged { "converged" } else { why };
            writeln!(out, "Lower bound  {bound:.4} ({state})")?;
            writeln!(
                out,
                "Columns      {} ({} by exact pricing)",
                root.columns, root.exact_columns
            )?;
            writeln!(out, "Time         {seconds:.3} s (master {lp:.3} s, pricing {pricing:.3} s)")
        }
    })
}
