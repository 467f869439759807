//! The runs of a campaign, and which of them are still to be made.

use anyhow::{Result, ensure};
use clap::ValueEnum;

use super::args::BenchTable;
use super::layout::Layout;
use super::method::Method;
use super::record::{Key, Settings};
use super::store::Store;
use crate::files;
use crate::grid::{Case, admits};

#[derive(Clone, Copy)]
pub(super) struct Run<'a> {
    pub(super) case: &'a Case,
    pub(super) method: Method,
    pub(super) settings: Settings,
}

/// The runs in a fixed but shuffled order. Hard and easy ones then mix, which evens out the
/// shards and makes the pace so far a fair guide to the time left.
pub(super) fn runs<'a>(flags: &BenchTable, cases: &'a [Case]) -> Result<Vec<Run<'a>>> {
    let mut runs = Vec::new();
    for case in cases {
        let label = &case.label;
        for &method in Method::value_variants() {
            let is_wanted = match flags.method.as_slice() {
                [] => Layout::is_usual(label, method),
                named => {
                    named.contains(&method)
                        && (!method.is_root() || Layout::is_usual(label, method))
                }
            };
            if is_wanted
                && admits(&flags.table, Layout::of(label, method).number())
                && label.generated.is_none_or(|generated| generated.draw <= flags.draws(method))
            {
                runs.push(Run { case, method, settings: flags.settings(method) });
            }
        }
    }
    ensure!(
        !runs.is_empty(),
        "these flags leave no run: tables 1 to 4 have p_max 100 and 5 to 8 have p_max 1000; \
         tables 4 and 8 have n above 100, and the others n up to 100"
    );
    runs.sort_by_cached_key(|run| files::sha256(run.to_string()));
    Ok(runs)
}

pub(super) fn pending<'a>(runs: &[Run<'a>], store: &Store, retry_crashed: bool) -> Vec<Run<'a>> {
    let is_pending = |run: &&Run| {
        store.find(&run.key()).is_none_or(|record| retry_crashed && record.crash().is_some())
    };
    runs.iter().filter(is_pending).copied().collect()
}

impl Run<'_> {
    pub(super) fn key(&self) -> Key {
        Key::new(&self.case.label, self.method, self.settings)
    }
}

impl std::fmt::Display for Run<'_> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "{} on {}", self.method.name(), self.case.label.name)
    }
}

#[cfg(test)]
mod tests {
    use clap::Parser;

    use super::*;

    #[test]
    fn the_full_campaign_is_the_papers() {
        let flags = BenchTable::parse_from(["bench-table", "--full"]);
        let cases = flags.cases().unwrap();
        let mut in_table = [0; 8];
        for run in runs(&flags, &cases).unwrap() {
            in_table[usize::from(Layout::of(&run.case.label, run.method).number()) - 1] += 1;
            assert!(run.method.is_root() || run.settings.time_limit == 1800.0);
        }
        // Twelve rows of 30 instances, or of 6, times the column groups with `auto`.
        assert_eq!(in_table, [360 * 3, 360 * 4, 72 * 4, 72 * 4, 360 * 3, 360 * 4, 72 * 5, 72 * 4]);
    }
}
