//! Telling a list that is itself a plan, with the results of an earlier solve in it.

use pwc_table::Cell;

/// Those that every form of a plan has.
const COLUMNS: [&str; 7] = ["job", "machine", "start", "end", "duration", "weight", "release"];
/// Those that a solve fills in. A plan has at least one of the last two.
const RESULTS: [&str; 5] = ["machine", "start", "end", "wait", "tardiness"];
/// Where machines are named, a solve fills in this one too.
const MACHINE_NAME: &str = "machinename";

/// In JSON: a key that only a plan has, and that of its list.
pub(crate) const MARK: &str = "format_version";
pub(crate) const LIST_KEY: &str = "schedule";

/// The columns with the earlier results, if this is the header of a plan. Its own columns come first.
pub(crate) fn results<'a>(row: &[Cell<'a>]) -> Option<Vec<Cell<'a>>> {
    let first = |name: &str| row.iter().copied().find(|cell| cell.key() == name);
    let results = Vec::from_iter(RESULTS.into_iter().filter_map(first));
    (results.len() > 3 && COLUMNS.into_iter().all(|name| first(name).is_some())).then(|| {
        results
            .into_iter()
            .chain(first(MACHINE_NAME))
            .chain(first("changeover"))
            .chain(first("change"))
            .chain(first("previousfamily"))
            .chain(first("earliness").and(first("early")))
            .collect()
    })
}
