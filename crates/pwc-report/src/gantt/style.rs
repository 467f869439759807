//! What the picture and the page have in common.

use crate::report::Report;
use crate::summary::meaning_of_cost;
use crate::words::{counted, percent};

/// Fills of the bars, from the lightest jobs to the heaviest, each with its label's colour.
pub(super) const SHADES: [(&str, &str); 5] = [
    ("#cfe1f2", "#14283c"),
    ("#a3c6e6", "#14283c"),
    ("#72a7d6", "#0b1a29"),
    ("#3674b3", "#ffffff"),
    ("#1b4a80", "#ffffff"),
];

/// Fills for the first families. All bear dark labels, and none is the green of a kept job.
const FAMILY_FILLS: [&str; 10] = [
    "#8fbce6", "#f4b978", "#c9a9e0", "#7fd1cb", "#f0a3b8", "#ece07a", "#c9ab94", "#b3bdf5",
    "#ffd9c2", "#d2ecf7",
];
pub(super) const FAMILY_INK: &str = "#14283c";
pub(super) const CHANGEOVER_COLOUR: &str = "#3d4650";
/// The line at the start of a plan that has a past.
pub(super) const NOW_COLOUR: &str = "#2b7a3d";
/// Those of a job that has begun.
pub(super) const KEPT_SHADE: (&str, &str) = ("#bfd9b8", "#1d3318");

/// Beyond the first, hues are a golden angle apart, and three degrees of lightness take turns.
pub(super) fn family_fill(family: usize) -> String {
    let later = || {
        format!(
            "hsl({:.0},{}%,{}%)",
            family as f64 * 137.508 % 360.0,
            [62, 45][family % 2],
            [68, 78, 86][family % 3]
        )
    };
    FAMILY_FILLS.get(family).map_or_else(later, |&fill| fill.into())
}

/// The distinct weights, rising. Shades go by rank, so that one huge weight does not pale the rest.
pub(super) struct Weights(Vec<i64>);

impl Weights {
    pub(super) fn new(report: &Report) -> Self {
        let mut weights: Vec<_> = report.runs.iter().map(|run| run.job.weight).collect();
        weights.sort_unstable();
        weights.dedup();
        Self(weights)
    }

    pub(super) fn shade(&self, weight: i64) -> usize {
        let rank = self.0.partition_point(|&other| other < weight);
        let top = self.0.len().saturating_sub(1);
        (rank * (SHADES.len() - 1) + top / 2).checked_div(top).unwrap_or(SHADES.len() / 2)
    }

    pub(super) fn legend(&self, report: &Report) -> String {
        let weight = |&weight| report.list.units().weight(weight);
        match self.0.as_slice() {
            [] => "no jobs".to_owned(),
            [only] => format!("weight {}", weight(only)),
            [least, .., most] => format!("weight {} to {}", weight(least), weight(most)),
        }
    }
}

pub(super) fn figures(report: &Report) -> String {
    let (outcome, units) = (report.outcome, report.list.units());
    let (cost, bound) = (report.cost(outcome.cost), report.cost(outcome.lower_bound));
    let time = if units.calendar().is_some() { " · in working time" } else { "" };
    let late = report.has_due_dates().then(|| format!(" · {} late", report.late_runs().count()));
    let early =
        report.counts_earliness().then(|| format!(" · {} early", report.early_runs().count()));
    let late = late.unwrap_or_default() + &early.unwrap_or_default();
    let changeovers =
        report.changeovers().map(|(count, _)| format!(" · {}", counted(count, "changeover")));
    let late = late + &changeovers.unwrap_or_default();
    let objective = report.list.instance().objective();
    let meaning = match objective.is_ramp() {
        true => String::new(),
        false => format!(" ({})", meaning_of_cost(report)),
    };
    format!(
        "Cost {cost}{meaning} · lower bound {bound} · gap {}{late} · {}{time}",
        percent(report.gap()),
        report.period()
    )
}

/// Due dates, and the late part of a bar.
pub(super) const LATE_COLOUR: &str = "#c92a2a";

/// The time from an end to its due date, where that costs.
pub(super) const EARLY_COLOUR: &str = "#7b3fb5";

/// The folds that stand for closed time.
pub(super) const CLOSED_COLOUR: &str = "#9aa7b4";
/// More folds than these in view would hide the jobs, so none are drawn.
pub(super) const MOST_FOLDS: usize = 150;

/// The time in which a machine is closed, busy or down, and the word on it.
pub(super) const OUTAGE_COLOURS: (&str, &str) = ("#e3e0da", "#5b554a");

pub(super) const STOCK_COLOUR: &str = "#8a9bb0";
