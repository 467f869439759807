//! Which headers may stand for which role.

use pwc_table::Cell;

use super::options::{Columns, ROLES, ReadOptions};
use super::slurm::Listing;
use crate::Objective;

/// For each role, tiers of names, as [`Cell::key`] writes them. The first tier with a match counts.
const NAMES: [&[&str]; ROLES.len()] = [
    &[
        "job",
        "jobid jobno jobnr jobnumber",
        "id",
        "jobname",
        "taskid",
        "name",
        "task taskname",
        "order orderid orderno ordernumber workorder",
        "activity operation item label j",
        LOOSE_IDS,
        ROW_LABELS,
    ],
    &[
        "duration processingtime processtime proctime processing p pj runtime jobduration taskduration dur",
        "length joblength servicetime bursttime executiontime estimatedduration",
        "time milliseconds seconds minutes mins hours hrs days weeks",
        "burst cpuburst elapsed elapsedtime",
        "timelimit walltime",
    ],
    &["weight weights w wj jobweight wt"],
    &[
        "release releasedate releasetime releasedatetime released releasedat releaseat r rj ready \
         readytime readydate readyat arrival arrivaltime arrivaldate arrives earlieststart",
        "available availablefrom availableat earliest notbefore submit submitted submittime",
        "arrive arrived arrivetime arrivedate",
    ],
    &[
        "due duedate duetime duedatetime dueat dueby dueon datedue d dj deadline deadlinedate",
        "deliverydate promisedate promiseddate promised requireddate requiredby needby needdate \
         finishby targetdate shipdate",
    ],
    &["earliness earlinessweight earlinesscost earlinesspenalty earlyweight"],
];
/// These need not differ from job to job.
const LOOSE_IDS: &str = "jobidraw pid process processid processname";
/// What the Python package calls a frame's index that has no name. These need not differ either.
const ROW_LABELS: &str = "rowlabel";
/// Where words stand for the weights, these come before the weights' own names.
const PRIORITIES: &str = "priority prio priorität prioritylevel urgency importance";
/// From this tier on, the durations of a Slurm listing go first.
const VAGUE_DURATIONS: usize = 2;
pub(super) const DURATION: usize = 1;
pub(super) const WEIGHT: usize = 2;
pub(super) const RELEASE: usize = 3;
pub(super) const DUE: usize = 4;
pub(super) const EARLINESS: usize = 5;

/// Whether the objective has a use for the role.
pub(super) fn counts(role: usize, objective: Objective) -> bool {
    match role {
        DUE => objective.uses_due_dates(),
        EARLINESS => objective == Objective::JustInTime,
        _ => true,
    }
}

/// How many roles the row would fill as a header.
pub(super) fn roles_named(row: &[Cell], options: &ReadOptions) -> usize {
    let roles = (0..ROLES.len()).filter(|&role| counts(role, options.objective));
    roles.filter(|&role| !candidates(row, role, options).is_empty()).count()
}

pub(super) fn wanted(asked: &Columns, role: usize) -> Option<&str> {
    let Columns { job, duration, weight, release, due, earliness } = asked;
    [job, duration, weight, release, due, earliness][role].as_deref()
}

fn short<'a>(row: &[Cell<'a>]) -> impl Iterator<Item = Cell<'a>> {
    row.iter().copied().filter(|cell| cell.text().len() <= 200)
}

pub(super) fn matching<'a>(row: &[Cell<'a>], name: &str) -> Vec<Cell<'a>> {
    let exact =
        Vec::from_iter(short(row).filter(|cell| cell.text().to_lowercase() == name.to_lowercase()));
    if exact.is_empty() { short(row).filter(|cell| cell.is_named(name)).collect() } else { exact }
}

fn is_among(key: &str, names: &str) -> bool {
    names.split(' ').any(|name| name == key)
}

pub(super) fn candidates<'a>(
    row: &[Cell<'a>],
    role: usize,
    options: &ReadOptions,
) -> Vec<Cell<'a>> {
    let asked = &options.columns;
    if let Some(name) = wanted(asked, role) {
        return matching(row, name);
    }
    let names = (0..ROLES.len()).filter_map(|other| wanted(asked, other));
    let parts = names.clone().flat_map(|name| name.split('+'));
    let taken = Vec::from_iter(names.chain(parts).flat_map(|name| matching(row, name.trim())));
    let free = short(row).filter(|cell| taken.iter().all(|other| other.column() != cell.column()));
    let keyed = Vec::from_iter(free.map(|cell| (cell.key(), cell)));
    let in_tier = |tier| {
        Vec::from_iter(keyed.iter().filter(|(key, _)| is_among(key, tier)).map(|pair| pair.1))
    };
    let priorities = (role == WEIGHT && options.weights.is_some()).then_some(PRIORITIES);
    let mut tiers =
        priorities.into_iter().chain(NAMES[role].iter().copied()).map(in_tier).enumerate();
    match (
        tiers.find(|(_, cells)| !cells.is_empty()),
        Listing::of(row).filter(|_| role == DURATION),
    ) {
        (None | Some((VAGUE_DURATIONS.., _)), Some(listing)) => vec![listing.duration],
        (found, _) => found.unwrap_or_default().1,
    }
}

pub(super) fn is_loose_id(header: &str) -> bool {
    [LOOSE_IDS, ROW_LABELS].iter().any(|names| is_among(&Cell::of(header).key(), names))
}
