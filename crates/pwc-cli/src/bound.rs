//! `pwc bound`.

use std::io::Write;
use std::time::Instant;

use pwc_bnp::BoundSettings;

use crate::args::{BoundArgs, BriefFormat, HEURISTICS, PRICINGS, name_of};
use crate::failure::Failure;
use crate::report::{FORMAT_VERSION, stop_reason};
use crate::{input, output, terminal};

pub(crate) fn run(args: &BoundArgs, started: Instant) -> Result<(), Failure> {
    let list = input::job_list(&args.input)?;
    let mut settings = BoundSettings::default();
    settings.pricing = args.pricing;
    settings.heuristic = args.heuristic;
    settings.memory_limit = args.limits.memory_limit;
    settings.time_limit = args.limits.time_limit.saturating_sub(started.elapsed());
    terminal::cancel_on_signal(settings.cancel.clone());

    let line = terminal::progress_line();
    line.set_message("generating columns  (Ctrl-C stops here)");
    let root = pwc_bnp::bound(list.instance(), &settings);
    line.finish_and_clear();
    let root = root?;

    let bound = list.units().fractional_cost(root.lower_bound);
    let [seconds, lp, pricing] =
        [started.elapsed(), root.lp_time, root.pricing_time].map(|time| time.as_secs_f64());
    let (reason, why) = stop_reason(root.stop_reason);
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
