//! The columns of the paper's tables, and how each sums up a method's runs.

use std::collections::BTreeMap;

use pwc_instance::Cost;

use super::layout::Kind;
use super::method::Method;
use super::record::{Record, Root};
use crate::answer::gap;
use crate::table::{Cell, mean};

/// The least cost that any method found, by the instance's checksum.
pub(super) type BestCosts<'a> = BTreeMap<&'a str, Cost>;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Column {
    RootBound,
    Columns,
    ExactShare,
    Optimal,
    RootGap,
    Gap,
    Nodes,
    Seconds,
}

impl Column {
    pub(super) fn of(kind: Kind) -> &'static [Self] {
        match kind {
            Kind::ExactPricing => &[Self::RootBound, Self::Columns, Self::Seconds],
            Kind::HeuristicPricing => &[Self::Columns, Self::ExactShare, Self::Seconds],
            _ => &[Self::Optimal, Self::RootGap, Self::Gap, Self::Nodes, Self::Seconds],
        }
    }

    /// `auto` stops improving its duals once it has a proof, so its root bound is no LP value.
    pub(super) fn suits(self, method: Method) -> bool {
        (self, method) != (Self::RootGap, Method::Auto)
    }

    pub(super) fn heading(self) -> &'static str {
        match self {
            Self::RootBound => "lb_lp",
            Self::Columns => "cols",
            Self::ExactShare => "%cols_e",
            Self::Optimal => "opt",
            Self::RootGap => "gap_lp (%)",
            Self::Gap => "gap (%)",
            Self::Nodes => "nd",
            Self::Seconds => "t (s)",
        }
    }

    /// A mean is blank unless every run has its figure: a mean of the survivors would flatter.
    pub(super) fn cell(self, runs: &[&Record], best: &BestCosts) -> Cell {
        let count = |reason| runs.iter().filter(|run| run.stop_reason() == reason).count();
        match self {
            Self::Optimal => {
                Cell::number(runs.iter().filter(|run| run.is_optimal()).count() as f64, 0)
            }
            Self::Seconds if count("crashed") > 0 => Cell::mark("crash"),
            Self::Seconds if count("memory_limit") > 0 => Cell::mark("m.lim"),
            Self::Seconds if count("time_limit") == runs.len() => Cell::mark("t.lim"),
            _ => {
                let figures: Option<Vec<_>> =
                    runs.iter().map(|run| self.figure(run, best)).collect();
                let Some(figures) = figures else { return Cell::default() };
                let mut cell = Cell::number(mean(figures), self.decimals());
                let is_cut_short =
                    runs.iter().any(|run| run.root().is_some_and(|root| !root.converged));
                if is_cut_short {
                    cell.text.push(CUT_SHORT);
                }
                cell
            }
        }
    }

    /// Marks the best among the methods' cells in this column, and all that read the same.
    pub(super) fn mark_best(self, cells: &mut [&mut Cell]) {
        let sign = if matches!(self, Self::RootBound | Self::Optimal) { -1.0 } else { 1.0 };
        let rivals = cells.iter().filter(|cell| !cell.text.ends_with(CUT_SHORT));
        let best = rivals
            .filter_map(|cell| Some((sign * cell.value?, cell.text.clone())))
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .filter(|(value, _)| cells.len() > 1 && (self != Self::Optimal || *value != 0.0));
        if let Some((_, text)) = best {
            cells.iter_mut().for_each(|cell| cell.is_best = cell.text == text);
        }
    }

    fn figure(self, run: &Record, best: &BestCosts) -> Option<f64> {
        let exact_share =
            |root: &Root| 100.0 * root.exact_columns as f64 / root.columns.max(1) as f64;
        match self {
            Self::RootBound => run.root().map(|root| root.lower_bound),
            Self::Columns => run.root().map(|root| root.columns as f64),
            Self::ExactShare => run.root().map(exact_share),
            Self::Optimal => None,
            Self::RootGap => {
                let solve = run.solve().filter(|_| self.suits(run.method))?;
                // Branch-and-price that stops within its root reports its best bound so far.
                let is_by_columns = matches!(run.method, Method::BpH | Method::Bp1);
                let is_solved = !is_by_columns || solve.nodes > 0 || run.is_optimal();
                let bound = solve.root_bound.filter(|_| is_solved)?;
                Some(gap(best[run.instance.sha256.as_str()] as f64, bound))
            }
            Self::Gap => {
                run.solve().map(|solve| gap(solve.objective as f64, solve.lower_bound as f64))
            }
            Self::Nodes => run.solve().map(|solve| solve.nodes as f64),
            Self::Seconds => Some(run.seconds),
        }
    }

    fn decimals(self) -> usize {
        match self {
            Self::RootGap | Self::Gap => 3,
            Self::Seconds => 2,
            _ => 1,
        }
    }
}

/// Follows a figure that includes a column generation which a limit stopped.
pub(super) const CUT_SHORT: char = '†';
