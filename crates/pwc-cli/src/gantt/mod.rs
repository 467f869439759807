//! Gantt charts: an SVG picture, or one HTML page with zoom and details on hover.

mod axis;
mod html;
mod svg;

use std::io;
use std::path::Path;

use crate::failure::Failure;
use crate::output::{self, Sink};
use crate::report::{Report, percent};

/// Fills of the bars, from the lightest jobs to the heaviest, each with its label's colour.
const SHADES: [(&str, &str); 5] = [
    ("#cfe1f2", "#14283c"),
    ("#a3c6e6", "#14283c"),
    ("#72a7d6", "#0b1a29"),
    ("#3674b3", "#ffffff"),
    ("#1b4a80", "#ffffff"),
];

#[derive(Clone, Copy)]
pub(crate) enum Kind {
    Svg,
    Html,
}

impl Kind {
    pub(crate) fn of(path: &Path) -> Result<Self, Failure> {
        match output::ending(path).as_str() {
            "svg" => Ok(Self::Svg),
            "html" | "htm" => Ok(Self::Html),
            _ => Err(Failure::bad_input("the name after --gantt must end in .svg or .html")),
        }
    }

    pub(crate) fn write(self, report: &Report, out: &mut Sink) -> io::Result<()> {
        match self {
            Self::Svg => svg::write(report, out),
            Self::Html => html::write(report, out),
        }
    }
}

/// The distinct weights, rising. Shades go by rank, so that one huge weight does not pale the rest.
struct Weights(Vec<i64>);

impl Weights {
    fn new(report: &Report) -> Self {
        let mut weights: Vec<_> = report.runs.iter().map(|run| run.job.weight).collect();
        weights.sort_unstable();
        weights.dedup();
        Self(weights)
    }

    fn shade(&self, weight: i64) -> usize {
        let rank = self.0.partition_point(|&other| other < weight);
        let top = self.0.len().saturating_sub(1);
        (rank * (SHADES.len() - 1) + top / 2).checked_div(top).unwrap_or(SHADES.len() / 2)
    }

    fn legend(&self, report: &Report) -> String {
        let weight = |&weight| report.list.units().weight(weight);
        match self.0.as_slice() {
            [] => "no jobs".to_owned(),
            [only] => format!("weight {}", weight(only)),
            [least, .., most] => format!("weight {} to {}", weight(least), weight(most)),
        }
    }
}

fn figures(report: &Report) -> String {
    let (outcome, units) = (report.outcome, report.list.units());
    let (cost, bound, unit) =
        (units.cost(outcome.cost), units.cost(outcome.lower_bound), report.unit_suffix());
    let (first, last) = (report.readable(report.span.0), report.readable(report.span.1));
    format!(
        "Cost {cost}{unit} · lower bound {bound}{unit} · gap {} · {first} to {last}",
        percent(outcome.gap())
    )
}
