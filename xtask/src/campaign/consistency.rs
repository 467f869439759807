//! Refuses records that cannot all be true, or that should not stand in one table.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Result, bail, ensure};

use super::record::Record;

/// Fails if two runs on one instance contradict each other, whatever their settings.
pub(super) fn check(records: &[Record]) -> Result<()> {
    let mut by_instance = BTreeMap::<_, Vec<_>>::new();
    for record in records {
        by_instance.entry(&record.instance.sha256).or_default().push(record);
    }
    for runs in by_instance.values() {
        for (first, second) in runs.iter().flat_map(|a| runs.iter().map(move |b| (a, b))) {
            if let Some(fault) = contradiction(first, second) {
                let [a, b] = [first, second]
                    .map(|run| format!("{} (commit {})", run.method.name(), run.commit));
                bail!("{a} and {b} contradict each other on {}: {fault}", first.instance.name);
            }
        }
    }
    Ok(())
}

pub(super) fn check_settings(records: &[Record]) -> Result<()> {
    for is_root in [true, false] {
        let of_kind = records.iter().filter(|record| record.method.is_root() == is_root);
        let settings = BTreeSet::from_iter(of_kind.map(|record| record.settings.to_string()));
        ensure!(
            settings.len() <= 1,
            "the records have different settings; choose with --time-limit, --root-time-limit, \
             --memory-limit or --seed:\n  {}",
            Vec::from_iter(settings).join("\n  ")
        );
    }
    Ok(())
}

/// How a bound of `first` passes a value of `second` that limits it.
fn contradiction(first: &Record, second: &Record) -> Option<String> {
    // LP values carry the solver's tolerance; whole bounds are exact.
    let passes = |bound: &f64, limit: f64| *bound > limit + 1e-6 * limit.abs() + 1e-3;
    if let Some(cost) = second.solve().map(|solve| solve.objective) {
        let whole = first.solve().map(|solve| solve.lower_bound).filter(|&bound| bound > cost);
        let lp = first
            .root()
            .map(|root| root.lower_bound)
            .or(first.solve().and_then(|solve| solve.root_bound));
        let bound = whole.map(|bound| bound as f64).or(lp.filter(|lp| passes(lp, cost as f64)))?;
        return Some(format!("the bound {bound} is above the cost {cost} of a schedule"));
    }
    // Forbidding 1-cycles can only raise the LP value, and the heuristics do not change it.
    let is_no_stronger = first.method.allows_one_cycles() || !second.method.allows_one_cycles();
    let (bound, lp) = (first.root()?.lower_bound, second.root()?);
    (is_no_stronger && lp.converged && passes(&bound, lp.lower_bound))
        .then(|| format!("the root bound {bound} is above the LP value {}", lp.lower_bound))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::campaign::method::Method::{self, *};
    use crate::campaign::record::tests::sample;
    use crate::campaign::record::{Outcome, Root, Solve};

    fn solve(lower_bound: i64, objective: i64) -> Record {
        let record = sample().remove(0);
        let solve =
            Solve { lower_bound, objective, root_bound: None, ..record.solve().unwrap().clone() };
        Record { result: Outcome::Solve(solve), ..record }
    }

    fn root(method: Method, lower_bound: f64, converged: bool) -> Record {
        let root = Root { lower_bound, converged, ..sample()[1].root().unwrap().clone() };
        Record { method, result: Outcome::Root(root), ..sample().remove(0) }
    }

    #[test]
    fn finds_each_kind_of_contradiction() {
        for (pair, agrees) in [
            ([solve(100, 100), solve(90, 110)], true),
            ([solve(100, 100), solve(101, 101)], false),
            ([solve(90, 100), root(LcA, 100.0, true)], true),
            ([solve(90, 100), root(LcA, 100.1, false)], false),
            ([root(LcA, 99.0, true), root(Lc2l, 100.0, true)], true),
            ([root(LcA, 101.0, true), root(Lc2l, 100.0, true)], false),
            ([root(LcP, 99.0, false), root(Lc2lElem, 100.0, true)], true),
            ([root(LcP, 99.0, true), root(Lc2lElem, 100.0, true)], false),
            ([root(LcA, 99.0, true), root(LcAElem, 100.0, true)], false),
        ] {
            assert_eq!(check(&pair).is_ok(), agrees, "{pair:#?}");
        }
    }
}
