//! The paper's tables, from records alone.

use std::collections::{BTreeMap, BTreeSet};

use super::columns::{BestCosts, CUT_SHORT, Column};
use super::layout::Layout;
use super::method::Method;
use super::record::{Outcome, Record};
use crate::grid::admits;
use crate::plot::Curve;
use crate::table::{Cell, Group, Report, Row, Table};

const LEGEND: &str = "Figures are means over a row's instances, except opt, which counts proofs; \
    the best are bold. A gap is 100 (UB - LB) / UB. In gap_lp, LB is the root LP's value and UB the best \
    cost of any method; it is blank unless every run solved that LP. In gap, both are the method's own. t.lim: every run reached the time limit. \
    m.lim: a run reached the memory limit.";

/// The records must be of distinct runs, with one set of settings in each table.
pub(super) fn draw(records: &[Record], numbers: &[u8]) -> Report {
    let mut best = BestCosts::new();
    for (record, solve) in records.iter().filter_map(|record| Some((record, record.solve()?))) {
        let cost = best.entry(&record.instance.sha256).or_insert(solve.objective);
        *cost = solve.objective.min(*cost);
    }
    let tables = group_by(records, |record| Layout::of(&record.instance, record.method))
        .into_iter()
        .filter(|(layout, _)| admits(numbers, layout.number()))
        .map(|(layout, runs)| table(layout, &runs, &best));
    Report { preface: vec![provenance(records), LEGEND.into()], tables: tables.collect() }
}

pub(super) fn curves(records: &[Record]) -> Vec<Curve> {
    let solves = records.iter().filter(|record| !record.method.is_root());
    let curve = |(method, runs): (Method, Vec<&Record>)| Curve {
        name: method.heading(),
        attempts: runs.len(),
        proofs: runs.iter().filter(|run| run.is_optimal()).map(|run| run.seconds).collect(),
    };
    group_by(solves, |record| record.method).into_iter().rev().map(curve).collect()
}

fn table(layout: Layout, runs: &[&Record], best: &BestCosts) -> Table {
    let methods = Vec::from_iter(BTreeSet::from_iter(runs.iter().map(|run| run.method)));
    let shape = Shape { methods, columns: Column::of(layout.kind), best };
    let cells = group_by(runs.iter().copied(), |run| (run.instance.n, run.instance.m));
    let mut rows: Vec<_> = cells
        .iter()
        .map(|((n, m), runs)| shape.row([n.to_string(), m.to_string()], runs))
        .collect();

    let sizes = BTreeSet::from_iter(cells.values().map(|runs| instance_count(runs)));
    let size = match (sizes.first(), sizes.last()) {
        (Some(least), Some(most)) if least < most => format!("{least} to {most}"),
        (least, _) => least.unwrap_or(&0).to_string(),
    };
    let mut notes = vec![format!("Instances in a row: {size}; {}.", runs[0].settings)];

    let total = if runs[0].method.is_root() { "Avg." } else { "Sum/Avg." };
    let (whole, broken): (Vec<_>, Vec<_>) = cells
        .iter()
        .partition(|(_, runs)| shape.methods.iter().all(|&method| has_all_results(method, runs)));
    if !broken.is_empty() && !whole.is_empty() {
        let shared: Vec<_> = whole.iter().flat_map(|(_, runs)| runs.iter().copied()).collect();
        rows.push(shape.total(format!("{total}*"), &shared));
        let left_out: Vec<_> = broken.iter().map(|((n, m), _)| format!("({n}, {m})")).collect();
        notes.push(format!(
            "* Without (n, m) = {}, where a method has no result.",
            left_out.join(", ")
        ));
    }
    rows.push(shape.total(total.into(), runs));

    if runs.iter().any(|run| run.root().is_some_and(|root| !root.converged)) {
        notes.push(format!(
            "{CUT_SHORT} Includes runs that a limit stopped, with their Vanderbeck-Wolsey bound."
        ));
    }
    let mut crashes: Vec<_> = runs
        .iter()
        .filter_map(|run| {
            Some(format!(
                "Crash of {} on {}: {}.",
                run.method.heading(),
                run.instance.name,
                run.crash()?
            ))
        })
        .collect();
    crashes.sort();
    notes.extend(crashes);

    let group = |&method: &Method| {
        let columns = shape.columns.iter().filter(|column| column.suits(method));
        Group { name: method.heading(), columns: columns.map(|column| column.heading()).collect() }
    };
    let groups = shape.methods.iter().map(group).collect();
    Table { title: layout.title(), keys: vec!["n", "m"], groups, rows, notes }
}

struct Shape<'a> {
    methods: Vec<Method>,
    columns: &'static [Column],
    best: &'a BestCosts<'a>,
}

impl Shape<'_> {
    fn row(&self, keys: [String; 2], runs: &[&Record]) -> Row {
        self.compare(keys, |method| {
            let own = runs_of(method, runs);
            if own.len() == instance_count(runs) {
                return self.cells(&own);
            }
            let mut cells = self.blanks();
            cells[self.columns.len() - 1] = Cell::mark("not run");
            cells
        })
    }

    /// As in the paper, only a method with a result on every instance has a total.
    fn total(&self, name: String, runs: &[&Record]) -> Row {
        self.compare([name, String::new()], |method| match has_all_results(method, runs) {
            true => self.cells(&runs_of(method, runs)),
            false => self.blanks(),
        })
    }

    fn compare(&self, keys: [String; 2], cells_of: impl Fn(Method) -> Vec<Cell>) -> Row {
        let mut cells: Vec<_> = self.methods.iter().map(|&method| cells_of(method)).collect();
        for (at, column) in self.columns.iter().enumerate() {
            column.mark_best(&mut cells.iter_mut().map(|group| &mut group[at]).collect::<Vec<_>>());
        }
        for (group, &method) in cells.iter_mut().zip(&self.methods) {
            let mut columns = self.columns.iter();
            group.retain(|_| columns.next().is_some_and(|column| column.suits(method)));
        }
        Row { keys: keys.into(), cells }
    }

    fn cells(&self, runs: &[&Record]) -> Vec<Cell> {
        self.columns.iter().map(|column| column.cell(runs, self.best)).collect()
    }

    fn blanks(&self) -> Vec<Cell> {
        vec![Cell::default(); self.columns.len()]
    }
}

fn has_all_results(method: Method, runs: &[&Record]) -> bool {
    let has_result = |run: &&&Record| matches!(run.result, Outcome::Solve(_) | Outcome::Root(_));
    runs_of(method, runs).iter().filter(has_result).count() == instance_count(runs)
}

/// By name, so that a sum does not depend on the order in which the runs were made.
fn runs_of<'a>(method: Method, runs: &[&'a Record]) -> Vec<&'a Record> {
    let mut own: Vec<_> = runs.iter().copied().filter(|run| run.method == method).collect();
    own.sort_by_key(|run| &run.instance.name);
    own
}

fn instance_count(runs: &[&Record]) -> usize {
    BTreeSet::from_iter(runs.iter().map(|run| (&run.instance.name, &run.instance.sha256))).len()
}

fn provenance(records: &[Record]) -> String {
    let origins = group_by(records, |run| (run.commit.clone(), run.hardware.clone(), run.parallel));
    let describe = |((commit, hardware, parallel), runs): (_, Vec<_>)| {
        format!("{} runs of commit {commit} on {hardware}, {parallel} at a time", runs.len())
    };
    origins.into_iter().map(describe).collect::<Vec<_>>().join("; ") + ". One thread a run."
}

fn group_by<'a, K: Ord>(
    records: impl IntoIterator<Item = &'a Record>,
    key: impl Fn(&Record) -> K,
) -> BTreeMap<K, Vec<&'a Record>> {
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for record in records {
        groups.entry(key(record)).or_default().push(record);
    }
    groups
}
